//! The outline, folding, selection ranges and the syntax tree.

use brewin_base::Language::{self, *};
use brewin_ide::Symbol;
use brewin_syntax::Parse;
use expect_test::{Expect, expect};

use crate::check;

fn listing(symbols: &[Symbol], depth: usize) -> String {
    let lines = |symbol: &Symbol| {
        let (indent, detail) = ("  ".repeat(depth), symbol.detail.as_deref().unwrap_or_default());
        format!(
            "{indent}{:?} {}{detail}\n{}",
            symbol.kind,
            symbol.name,
            listing(&symbol.children, depth + 1)
        )
    };
    symbols.iter().map(lines).collect()
}

#[track_caller]
fn outline(language: Language, text: &str, expected: Expect) {
    expected.assert_eq(&listing(&brewin_ide::outline(&Parse::new(language, text)), 0));
}

#[track_caller]
fn folds(language: Language, marked: &str) {
    check(language, &format!("$0{marked}"), |db, _| {
        brewin_ide::folds(db.parse()).iter().map(|fold| fold.range).collect()
    });
}

#[track_caller]
fn selections(language: Language, marked: &str) {
    check(language, marked, |db, cursor| brewin_ide::selection_ranges(db.parse(), cursor));
}

#[test]
fn the_outline_has_objects_with_their_members() {
    outline(
        Brewin,
        "func f(ref p) { p.seen = true; p = 1; }
         func main() { o = @; o.n = 1; o.n = 2; o.m = lambda(a) { t = a; }; g = lambda() { return; }; }",
        expect![[r#"
            Function f(ref p)
              Field p.seen
            Function main()
              Object o
                Field n
                Method m(a)
                  Variable t
              Function g()
        "#]],
    );
}

#[test]
fn the_outline_in_the_other_languages() {
    outline(
        Beeline,
        "var a = 1\na = 2\nb = 3\n{ var c }",
        expect![[r#"
        Variable a
        Variable c
    "#]],
    );
    outline(
        Minilang,
        "var n; var g; g = function(a) { n = a; }; function f(x) { var y; n = x; }",
        expect![[r#"
            Variable n
            Function g(a)
            Function f(x)
              Variable y
        "#]],
    );
    outline(
        Minila,
        "x := 1; while x do y := x; x := 0; od",
        expect![[r#"
        Variable x
        Variable y
    "#]],
    );
    outline(
        Oospy,
        "(class P None (set k 1) (def m (self) (set t 1))) (set p (P))",
        expect![[r#"
        Class P
          Field k
          Method m(self)
            Variable t
        Variable p
    "#]],
    );
    outline(
        Oospy,
        "(def init (self x) (set (attr self x) x))",
        expect![[r#"
        Function init(self x)
          Field (attr self x)
    "#]],
    );
}

#[test]
fn the_outline_of_unfinished_code() {
    outline(
        Brewin,
        "func f(a, {\n  x = \nfunc (\nfunc main() {\n  o = @;\n  o.",
        expect![[r#"
        Function f(a)
          Function x()
        Function main()
          Object o
    "#]],
    );
}

#[test]
fn a_fold_leaves_the_closer_in_view() {
    folds(Brewin, "«/* a\n b */»\nfunc main() «{\n  if (x) «{\n    f();»\n  } else { g(); }»\n}");
    folds(Brewin, "func main() «{\n  x = 1;»\n");
    folds(Beeline, "«// a\n// b»\n\n// c\nwhile (x) «{\r  x = 1»\r}");
    folds(Beeline, "«// a\r// b»\r\r// c");
    folds(Beeline, "x = 1 // a\n// b");
    folds(Minilang, "f«(1,\n  2»);");
    folds(Minila, "if x then«\n  y := 1;»\nelse«\n  y := 2;»\nfi");
    folds(Oospy, "«(def f (a)\n  (+ a 1)»)");
}

#[test]
fn a_selection_grows_node_by_node() {
    selections(Brewin, "«func main() «{ ««x = «1 + «$0y»»»;» }»»");
    selections(Oospy, "««(f ««a$0» b»)» 1»");
    selections(Minila, "«$0»");
}

#[test]
fn the_syntax_tree_has_a_line_for_each_node_and_token() {
    let lines = brewin_ide::syntax_tree(&Parse::new(Minila, "x := 1;"));
    let text: String = lines.iter().map(|(line, range)| format!("{line} {range:?}\n")).collect();
    expect![[r#"
        Root 0..7
          ExprStmt 0..7
            Assign 0..6
              NameRef 0..1
                Ident "x" 0..1
              Gets ":=" 2..4
              Literal 5..6
                Int "1" 5..6
            Semicolon ";" 6..7
    "#]]
    .assert_eq(&text);
}
