use brewin_base::Language::{self, *};
use brewin_base::{Severity, TextEdit};

use crate::database;

/// Applies the fix with this title, which must leave no error behind.
#[track_caller]
pub(crate) fn check(language: Language, text: &str, title: &str, expected: &str) {
    let db = database(language, text);
    let fixes: Vec<_> = db.diagnostics().iter().flat_map(|diagnostic| &diagnostic.fixes).collect();
    let fix = fixes.iter().find(|fix| fix.title == title).unwrap_or_else(|| panic!("{fixes:?}"));
    assert_eq!(TextEdit::apply_all(text, &fix.edits), expected);
    assert!(
        database(language, expected)
            .diagnostics()
            .iter()
            .all(|diagnostic| diagnostic.severity != Severity::Error)
    );
}

#[test]
fn misspelt_names() {
    check(
        Brewin,
        "func f() { print(totl); } func main() { total = 1; f(); }",
        "Change it to `total`",
        "func f() { print(total); } func main() { total = 1; f(); }",
    );
    check(Brewin, "func main() { prnt(1); }", "Change it to `print`", "func main() { print(1); }");
    check(Brewin, "func main() { x = None; }", "Change it to `nil`", "func main() { x = nil; }");
    check(
        Brewin,
        "func main() { p = @; p.size = 1; o = @; o.proto = p; print(o.szie); }",
        "Change it to `size`",
        "func main() { p = @; p.size = 1; o = @; o.proto = p; print(o.size); }",
    );
    check(Brewin, "func mian() { return; }", "Rename it to `main`", "func main() { return; }");
    check(Minilang, "var count; cuont;", "Change it to `count`", "var count; count;");
    check(Oospy, "(set width 1) (+ widht 1)", "Change it to `width`", "(set width 1) (+ width 1)");
}

#[test]
fn declaring_before_the_block() {
    check(
        Brewin,
        "func main() {\n  if (inputi()) { x = 1; }\n  print(x);\n}",
        "Declare `x` before the `if`",
        "func main() {\n  x = nil;\n  if (inputi()) { x = 1; }\n  print(x);\n}",
    );
    check(
        Beeline,
        "if (1 < 2) {\n  var s = \"a\"\n}\nprint s",
        "Declare `s` before the `if`",
        "var s\nif (1 < 2) {\n  s = \"a\"\n}\nprint s",
    );
    check(
        Minilang,
        "while (0) { var n; n = 1; }\nn;",
        "Declare `n` before the `while`",
        "var n;\nwhile (0) {  n = 1; }\nn;",
    );
}

#[test]
fn adding_var() {
    check(Beeline, "a = 1", "Declare `a` with `var`", "var a = 1");
    check(Minilang, "a = 1;", "Declare `a` with `var`", "var a;\na = 1;");
}

#[test]
fn creating_a_function() {
    check(
        Brewin,
        "func main() { n = 1; area(n, 2); }\n",
        "Create the function `area`",
        "func main() { n = 1; area(n, 2); }\n\nfunc area(n, arg2) {\n  return nil;\n}\n",
    );
}

#[test]
fn making_a_parameter_ref() {
    check(
        Brewin,
        "func f(n) { n = 1; } func main() { f(2); }",
        "Make `n` a `ref` parameter",
        "func f(ref n) { n = 1; } func main() { f(2); }",
    );
}

#[test]
fn converting_for_print() {
    check(Beeline, "print 1 + 2", "Convert it to a string", "print \"\" + (1 + 2)");
}

#[test]
fn a_later_assignment_is_no_bad_start() {
    let db = database(Brewin, "func main() { i = 0; while (true) { i = i + 1; i = \"a\"; } }");
    let wrong = db.diagnostics().iter().find(|own| own.raises.is_some()).unwrap();
    assert_eq!((&wrong.help, wrong.fixes.len()), (&None, 0));
}
