//! Quick fixes and assists, as a user applies them.

use brewin_base::Language::{self, *};
use brewin_base::{Dialect, TextEdit};
use brewin_syntax::Parse;
use expect_test::{Expect, expect};

use crate::at_cursor;

/// Applies the first change that is offered at the cursor.
#[track_caller]
fn check(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let here =
        db.diagnostics().iter().filter(|diagnostic| diagnostic.range.contains_inclusive(cursor));
    let mut fixes = here
        .flat_map(|diagnostic| diagnostic.fixes.clone())
        .chain(brewin_ide::assists(&db, cursor));
    let applied = fixes.next().map(|fix| TextEdit::apply_all(db.parse().text(), &fix.edits));
    assert!(applied.iter().all(|text| !Parse::new(language, text).has_errors()), "{applied:?}");
    expected.assert_eq(applied.as_deref().unwrap_or("nothing"));
}

#[test]
fn habits_from_other_languages() {
    check(
        Brewin,
        "func main() { x = 1$0\n print(x); }",
        expect![[r#"
        func main() { x = 1;
         print(x); }"#]],
    );
    check(
        Brewin,
        "func main() { if (true) { return; } else $0if (false) { return; } }",
        expect!["func main() { if (true) { return; } else { if (false) { return; } } }"],
    );
    check(
        Brewin,
        "func main() { return; $0// done\n}",
        expect![[r#"
        func main() { return; /* done */
        }"#]],
    );
    check(Brewin, "func main() { x = 1; x $0+= 2; }", expect!["func main() { x = 1; x = x + 2; }"]);
    check(
        Brewin,
        "func main() { a = @; a.b = a; a.c = 1; print(a.b$0.c); }",
        expect!["func main() { a = @; a.b = a; a.c = 1; b1 = a.b; print(b1.c); }"],
    );
}

#[test]
fn names() {
    check(
        Brewin,
        "func main() { total = 1; print($0totl); }",
        expect!["func main() { total = 1; print(total); }"],
    );
    check(
        Brewin,
        "func main() { if (inputi()) { t = 1; } print($0t); }",
        expect!["func main() { t = nil; if (inputi()) { t = 1; } print(t); }"],
    );
    check(
        Brewin,
        "func main() { n = 1; $0helper(n, 2); }",
        expect![[r#"
        func main() { n = 1; helper(n, 2); }

        func helper(n, arg2) {
          return nil;
        }"#]],
    );
    check(Beeline, "$0count = 1", expect!["var count = 1"]);
    check(
        Minilang,
        "$0count = 1;",
        expect![[r#"
        var count;
        count = 1;"#]],
    );
    check(Minilang, "1 < 2 $0< 3;", expect!["(1 < 2) < 3;"]);
}

#[test]
fn making_a_parameter_ref() {
    check(
        Brewin,
        "func f($0n) { print(n); } func main() { f(1); }",
        expect!["func f(ref n) { print(n); } func main() { f(1); }"],
    );
    check(
        Brewin,
        "func f(n) { $0n = 2; } func main() { x = 1; f(x); print(x); }",
        expect!["func f(ref n) { n = 2; } func main() { x = 1; f(x); print(x); }"],
    );
    check(
        Brewin,
        "/* dialect: v2 */ func f($0n) { print(n); } func main() { f(1); }",
        expect!["nothing"],
    );
    check(Minilang, "function f($0n) { n; } f(1);", expect!["nothing"]);
}

#[test]
fn choosing_a_dialect_writes_or_rewrites_the_comment() {
    let chosen = |text: &str| {
        TextEdit::apply_all(
            text,
            &[brewin_ide::set_dialect(&Parse::new(Brewin, text), Dialect::V2)],
        )
    };
    assert_eq!(chosen("\u{feff}func\r\n"), "\u{feff}/* dialect: v2 */\r\nfunc\r\n");
    assert_eq!(chosen("func /*dialect:v3*/"), "func /* dialect: v2 */");
}
