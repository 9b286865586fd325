use std::fs;
use std::path::Path;

use brewin_base::Edition::{self, *};
use brewin_base::{Dialect, TextEdit, TextSize};
use brewin_runner::{Basis, Choices, Loaded, Origin};

const BRACES: &str = "func main() { print(1); }\n";
const BRACKETS: &str = "[func main [] [print 1]]\n";

fn guessed(text: &str) -> Loaded {
    Loaded::from_text(text, &Origin::default(), &Choices::default())
}

fn write_lexer(folder: &Path, python: &str) {
    fs::create_dir_all(folder).unwrap();
    fs::write(folder.join("brewlex.py"), python).unwrap();
}

fn edition_at(path: &Path) -> Option<Edition> {
    let loaded = Loaded::from_text(BRACES, &Origin::of_file(path), &Choices::default());
    loaded.edition().filter(|_| loaded.edition_basis() == Basis::Lexer)
}

#[test]
fn each_source_of_the_edition_goes_before_the_next() {
    let root = tempfile::tempdir().unwrap();
    write_lexer(&root.path().join("tests"), "('FUNC', 'VAR')");
    write_lexer(&root.path().join("mine"), "('DEF', 'VAR')");
    let (nowhere, course) = (Origin::default(), Origin::of_file(&root.path().join("tests/a.br")));
    let chosen = |text: &str, origin, choices| {
        let loaded = Loaded::from_text(text, origin, &choices);
        (loaded.edition().unwrap(), loaded.edition_basis())
    };
    let (mut choices, commented) = (Choices::default(), "/* dialect: 2026 v2 */");
    assert_eq!(chosen(BRACKETS, &nowhere, choices), (Fall2026, Basis::Text));
    choices.default_edition = Some(Fall2023);
    assert_eq!(chosen(BRACKETS, &nowhere, choices), (Fall2023, Basis::Setting));
    assert_eq!(chosen(BRACKETS, &course, choices), (Fall2024, Basis::Lexer));
    choices.set_interpreter(&root.path().join("mine/interpreterv1.py"));
    assert_eq!(chosen("/* dialect: v2 */", &course, choices), (Fall2025, Basis::Lexer));
    assert_eq!(chosen(commented, &course, choices), (Fall2026, Basis::Comment));
    choices.edition = Some(Fall2023);
    assert_eq!(chosen(commented, &course, choices), (Fall2023, Basis::Flag));
}

#[test]
fn a_lexer_tells_its_year_by_its_quoted_keywords() {
    let root = tempfile::tempdir().unwrap();
    for (python, year) in [
        ("words = ['FUNC', 'WHILE', 'REF']  # no 'VAR' yet\ndef t_x(var): pass", Some(Fall2023)),
        ("words = (\"VAR\",\n\"FUNC\")", Some(Fall2024)),
        ("words = ('VAR', 'WHILE', 'DEF')", Some(Fall2025)),
        ("words = {'#t': 1, 'func': 'FUNC', 'seq': 'SEQ', 'try': 'TRY'}", Some(Fall2026)),
        ("import ply", None),
    ] {
        write_lexer(root.path(), python);
        assert_eq!(edition_at(&root.path().join("v1/tests/a.br")), year, "{python}");
    }
}

#[test]
fn the_nearest_lexer_above_the_file_counts() {
    let root = tempfile::tempdir().unwrap();
    write_lexer(root.path(), "('FUNC', 'WHILE')");
    write_lexer(&root.path().join("later"), "('FUNC', 'SEQ')");
    assert_eq!(edition_at(&root.path().join("later/a.br")), Some(Fall2026));
    assert_eq!(edition_at(&root.path().join("later/../a.br")), Some(Fall2023));
    assert_eq!(edition_at(&root.path().join("later/a.bee")), None);
}

#[test]
fn the_interpreters_name_goes_between_the_folder_and_the_setting() {
    let mut choices = Choices::default();
    choices.default_dialect = Some(Dialect::V1);
    choices.set_interpreter(Path::new("interpreterv3.py"));
    let dialect =
        |path| Loaded::from_text(BRACES, &Origin::of_label(Path::new(path)), &choices).dialect;
    assert_eq!((dialect("a.br"), dialect("v2/tests/a.br")), (Dialect::V3, Dialect::V2));
}

#[test]
fn a_copy_of_an_interpreter_names_its_dialect_too() {
    for (name, dialect) in [
        ("interpreterv3_alt.py", Dialect::V3),
        ("interpreterv2 (1).py", Dialect::V2),
        ("interpreterv21.py", Dialect::V4),
        ("interpreter.py", Dialect::V4),
    ] {
        let mut choices = Choices::default();
        choices.set_interpreter(Path::new(name));
        assert_eq!(Loaded::from_text(BRACES, &Origin::default(), &choices).dialect, dialect);
    }
}

#[test]
fn a_text_with_mistakes_is_guessed_to_be_of_its_own_year() {
    for (text, year) in [
        ("", Fall2023),
        ("func main() { var = 1; try = 2; struct = 3; def = 4; seq = 5; }", Fall2023),
        ("func main() { var x; x = 1; y = 2; }", Fall2023),
        ("func main() { var x; x = 1; while (x < 3) { x = x + 1; } }", Fall2023),
        ("func main() { for (i = 0; i < 3; i = i + 1) { print(i); } }", Fall2023),
        ("func main() { var x; x = 1; }", Fall2024),
        ("func main() { var x; x = 1 + \"a\"; print(y) }", Fall2024),
        ("func f() { print(x); } func main() { var x; var y; f(); }", Fall2024),
        ("func main() { var x; var y; while (x) { y = 1; } }", Fall2024),
        ("func main(): void { print(1); }", Fall2024),
        ("func main() { try { raise \"a\"; } catch \"a\" { print(1); } }", Fall2024),
        ("def main() { x = 1; for (;;) {} }", Fall2025),
        ("def a() { return; } def b() { return; } func main() { a(); }", Fall2025),
        ("func a() { return; } def b() { return; } func main() { a(); }", Fall2023),
        ("/* [func */ func main() { a = [1]; b = ; c = \"[func\" }", Fall2023),
        ("[func main [] [print -5] [+ 1 2 3] [if 1]", Fall2026),
        ("; a comment\n[func main [] (print 1)]", Fall2026),
        ("/* func main() { */\n[ func main [] 1]", Fall2026),
        ("[print 1]", Fall2026),
        ("[func a [] 1] [func b [] 2] [func main [] [a]] func c() { return; }", Fall2026),
        ("func a() { return; } func b() { return; } func main() { a(); } [func", Fall2023),
    ] {
        assert_eq!(guessed(text).edition(), Some(year), "{text}");
    }
}

#[test]
fn a_half_typed_file_keeps_its_edition() {
    for (program, year) in [(BRACES, Fall2023), (BRACKETS, Fall2026)] {
        let mut loaded = guessed("");
        for typed in program.chars().chain("[func f() {".chars()) {
            let edit = TextEdit::insert(TextSize::of(loaded.parse.text()), typed.to_string());
            let edited = loaded.parse.edited(&edit);
            loaded = Loaded::from_parse(edited, &Origin::default(), &Choices::default());
            assert_eq!(loaded.edition(), Some(year), "{}", loaded.parse.text());
        }
    }
}

fn edited(loaded: &Loaded, before: &str, typed: &str) -> Loaded {
    let at = TextSize::new(loaded.parse.text().rfind(before).unwrap() as u32);
    let parse = loaded.parse.edited(&TextEdit::insert(at, typed));
    Loaded::from_parse(parse, &Origin::default(), &Choices::default())
}

#[test]
fn typing_a_statement_changes_neither_the_year_nor_the_dialect() {
    for (program, statement, year, dialect) in [
        ("func main() { var x; var z; }", "y = x; while (y) { x = 1; }", Fall2024, Dialect::V4),
        ("func main(): void { var x: int; }", "if (x) { y = 1; }", Fall2024, Dialect::V3),
        ("func main() { x = 1; y = 2; }", "var z; for (;;) { f(); }", Fall2023, Dialect::V4),
        ("def main() { var x; var y; }", "while (x) { y = 1; }", Fall2025, Dialect::V2),
    ] {
        let mut loaded = guessed(program);
        for typed in statement.chars() {
            loaded = edited(&loaded, "}", &typed.to_string());
            let found = (loaded.edition(), loaded.dialect);
            assert_eq!(found, (Some(year), dialect), "{}", loaded.parse.text());
        }
    }
}

#[test]
fn a_new_file_has_its_year_from_its_first_word() {
    for (word, rest, year, dialect) in [
        ("struct t", " {\n  key: int;\n}\nfunc main(): void { f(); }", Fall2024, Dialect::V3),
        ("interface A", " {\n  keyi;\n}\ndef main() { f(); }", Fall2025, Dialect::V4),
    ] {
        let mut loaded = guessed("");
        for typed in [word.to_owned()].into_iter().chain(rest.chars().map(String::from)) {
            let edit = TextEdit::insert(TextSize::of(loaded.parse.text()), typed);
            let parse = loaded.parse.edited(&edit);
            loaded = Loaded::from_parse(parse, &Origin::default(), &Choices::default());
            let found = (loaded.edition(), loaded.dialect);
            assert_eq!(found, (Some(year), dialect), "{}", loaded.parse.text());
        }
    }
}

#[test]
fn the_first_form_of_fall_2024_that_is_typed_changes_the_year() {
    for (before, typed) in [("print", "var x; "), (" {", ": void")] {
        assert_eq!(edited(&guessed(BRACES), before, typed).edition(), Some(Fall2024), "{typed}");
    }
}

#[test]
fn the_dialect_is_guessed_from_the_syntax_and_the_types() {
    use Dialect::*;
    for (text, dialect, rival) in [
        ("func main() { var x; }", V4, Some(V2)),
        ("func main() { var x; raise x; }", V4, None),
        ("func main(): void { var x; }", V3, None),
        ("func main(): void { var x: int; raise x; }", V3, None),
        ("def main() { print(1); }", V4, None),
        ("def sum(a, b) { return a + b; } def main() { var i; }", V2, Some(V3)),
        ("def sumi(ai, bi) { return ai + bi; } def main() { var i; }", V4, Some(V2)),
        ("def sumi(ai, bi) { return ai + bi; } def main() { var total; }", V4, Some(V2)),
        ("def main() { var foo; foo = 1; }", V2, Some(V3)),
        ("def main() { var v; }", V2, Some(V3)),
        ("def gov() { return; } def main() { gov(); }", V4, Some(V2)),
        ("def main() { var x; x = @; }", V4, None),
        ("def main() { var i; if (true) { bvar i; } }", V4, Some(V3)),
    ] {
        let loaded = guessed(text);
        let told = loaded
            .assumption()
            .map(|line| line.split("--dialect ").nth(1).unwrap()[..2].to_owned());
        assert_eq!((loaded.dialect, told), (dialect, rival.map(|it| it.to_string())), "{text}");
    }
}

#[test]
fn only_a_guess_that_could_change_the_result_is_told() {
    assert_eq!(guessed(BRACES).assumption(), None);
    assert!(guessed(BRACKETS).assumption().unwrap().starts_with("Fall 2026 v3 was assumed"));
    assert_eq!(guessed("[func main [] [print {1}]]").assumption(), None);
    assert_eq!(guessed(&format!("/* dialect: v3 */{BRACKETS}")).assumption(), None);
    let later = guessed(&format!("/* dialect: v4 */{BRACKETS}")).assumption();
    assert_eq!(later.unwrap(), "Fall 2026 v4 is not supported, so v3 was assumed");
}

#[test]
fn a_new_choice_keeps_the_rest_of_the_comment() {
    let written = |text: &str, edition, dialect| {
        let edits = guessed(text).name_in_comment(edition, dialect)?;
        Ok::<_, String>(TextEdit::apply_all(text, &edits))
    };
    let v1 = Some(Dialect::V1);
    assert_eq!(written("", Some(Fall2026), v1).unwrap(), "/* dialect: 2026 v1 */\n");
    assert_eq!(written("/* dialect: 2026 */", None, v1).unwrap(), "/* dialect: 2026 v1 */");
    assert_eq!(written("/*dialect: v2*/", Some(Fall2026), None).unwrap(), "/* dialect: 2026 v2 */");
    assert_eq!(written("/* dialect: v4 */", Some(Fall2026), None).unwrap(), "/* dialect: 2026 */");
    let refusal = written(BRACKETS, None, Some(Dialect::V4)).unwrap_err();
    assert_eq!(refusal, "Fall 2026 v4 is not supported: choose v1, v2 or v3");
}
