use brewin_student::{Error, Student};

use crate::{INTBASE, INTERPRETER, folder, job};

fn refusal(files: &[(&str, &str)]) -> String {
    let folder = folder(files);
    match Student::new(&folder.path().join("mine.py"), None).unwrap().workers(2) {
        Err(Error::Setup { message, detail }) => format!("{message}\n{detail}"),
        _ => panic!("{files:?} was imported"),
    }
}

#[test]
fn a_missing_import_names_the_importer_and_the_remedy() {
    let said = refusal(&[("mine.py", "import brewparse")]);
    assert!(said.starts_with("mine.py imports `brewparse`") && said.contains("starter"), "{said}");
    let said = refusal(&[("mine.py", "import brewparse"), ("brewparse.py", "import ply.gone")]);
    assert!(said.starts_with("brewparse.py imports `ply"), "{said}");
    assert!(said.contains("`pip install ply`"), "{said}");
    let said = refusal(&[("mine.py", "import env"), ("env.py", "import env_v9")]);
    assert!(
        said.starts_with("env.py imports `env_v9`") && said.contains("put env_v9.py"),
        "{said}"
    );
}

#[test]
fn any_other_failed_import_says_where() {
    for (text, expected) in [
        ("x = 1\ndef broken(:", "line 2, in <module>\n    def broken(:"),
        ("input()", "under `if __name__"),
        ("", "mine.py defines no class `Interpreter`"),
        ("import os; os._exit(4)", "ended before it had imported mine.py"),
    ] {
        let said = refusal(&[("mine.py", text)]);
        assert!(said.contains(expected), "{said}");
    }
}

#[test]
fn the_starter_may_be_in_the_folder_above_and_the_import_is_silent() {
    let folder = folder(&[
        ("intbase.py", INTBASE),
        ("old/mine.py", INTERPRETER),
        ("old/helper.py", "print('Generating LALR tables')\nx = 1 is 1"),
        ("old/json.py", "raise Exception('this is not the library')"),
    ]);
    let student = Student::new(&folder.path().join("old/mine.py"), None).unwrap();
    let mut worker = student.worker().unwrap();
    for _ in 0..2 {
        let outcome = worker.run(&job("out(str(1 is 1))")).unwrap();
        assert_eq!((outcome.lines, &*outcome.stray), (vec!["True".to_owned()], ""));
    }
    assert_eq!(folder.path().join("old").read_dir().unwrap().count(), 3);
}

/// What `ply.yacc` does with its tables, and no more.
const YACC: &str = r#"
import os
class LRTable:
    def read_pickle(self, path): return open(path).read()
class LRGeneratedTable:
    def write_table(self, *_): open("parsetab.py", "w").close()
    def pickle_table(self, path, signature): open(path, "w").write(signature)
def yacc(debugfile="parser.out", picklefile=None):
    try: return "kept " + LRTable().read_pickle(picklefile)
    except ImportError: pass
    open(os.path.join(os.getcwd(), debugfile), "w").close()
    LRGeneratedTable().write_table()
    LRGeneratedTable().pickle_table(picklefile, "tables")
    return "made"
"#;

const OWN_CACHE: &str = "import os
os.environ['XDG_CACHE_HOME'] = os.environ['LOCALAPPDATA'] = os.path.abspath('cache')
from brewparse import *";

#[test]
fn the_parsers_tables_are_made_once_and_kept_outside_the_folder() {
    let folder = folder(&[
        ("intbase.py", INTBASE),
        ("mine.py", INTERPRETER),
        ("ply/yacc.py", YACC),
        ("helper.py", OWN_CACHE),
        ("brewparse.py", "from ply import yacc\ntables = yacc.yacc()"),
    ]);
    let student = Student::new(&folder.path().join("mine.py"), None).unwrap();
    for expected in ["made", "kept tables"] {
        assert_eq!(student.run_fresh(&job("out(helper.tables)")).unwrap().lines, [expected]);
    }
    let names = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let mut names = Vec::from_iter(names);
    names.sort();
    assert_eq!(names, ["brewparse.py", "cache", "helper.py", "intbase.py", "mine.py", "ply"]);
}
