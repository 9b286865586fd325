//! The main exports, used together as a grading script would use them.

use brewin_analysis::Database;
use brewin_base::{Code, Dialect, Language, TextEdit, TextSize};
use brewin_hir::{Mode, Program, choose_dialect};
use brewin_interp::{BufferHost, Limits, Machine, Outcome, Purpose};
use brewin_runner::{Source, bless, dialect_of_path, discover};
use brewin_syntax::Parse;

const DOUBLER: &str = "func main(){n=inputi();print(n*2);}";

#[test]
fn a_file_is_found_formatted_run_and_blessed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("double.br"), DOUBLER).unwrap();
    let path = discover(&[folder.path().to_owned()], Language::ALL).remove(0).unwrap();
    let (source, language) = (Source::read(&path).unwrap(), Language::from_path(&path).unwrap());

    let text =
        brewin_fmt::format(&Parse::new(language, &source.text), &Default::default()).unwrap();
    assert_eq!(text, "func main() {\n  n = inputi();\n  print(n * 2);\n}\n");

    let parse = Parse::new(language, &text);
    let dialect = choose_dialect(None, &parse, dialect_of_path(&path));
    let program = Program::lower(&parse, dialect, Mode::File).unwrap();
    let mut host = BufferHost::new(["21"]);
    let outcome = Machine::new(program, Purpose::Run, Limits::default()).run(&mut host);
    assert_eq!((outcome, host.output.as_str()), (Outcome::Finished, "42\n"));

    let edit = bless(&parse, &host.output, None).unwrap().unwrap();
    source.write(&path, &TextEdit::apply_all(&text, &[edit])).unwrap();
    let blessed = Parse::new(language, &Source::read(&path).unwrap().text);
    assert_eq!(blessed.output_block().unwrap().text_lines(blessed.text()), ["42"]);
}

#[test]
fn a_buffer_is_renamed_broken_checked_and_run() {
    let at = |needle| TextSize::new(DOUBLER.find(needle).unwrap() as u32);
    let mut db = Database::new(Parse::new(Language::Brewin, DOUBLER), Dialect::V4);
    assert_eq!(db.diagnostics(), []);
    assert_eq!(brewin_ide::definitions(&db, at("n*"))[0].focus.start(), at("n="));
    let edits = brewin_ide::rename(&db, at("n*"), "x").unwrap();
    assert_eq!(TextEdit::apply_all(DOUBLER, &edits), "func main(){x=inputi();print(x*2);}");

    let broken = db.parse().edited(&TextEdit::insert(at("n*"), "u"));
    db.set(broken, Dialect::V4);
    assert!(db.diagnostics().iter().any(|found| found.code == Code::UndefinedVariable));
    let input = Some(vec!["1".to_owned()]);
    let ran =
        brewin_ide::run(db.parse(), Dialect::V4, input, Limits::default(), &|| false).unwrap();
    assert_eq!(ran.failure.unwrap().kind, "NAME_ERROR");
}
