use brewin_base::Language::{self, *};
use brewin_base::TextEdit;
use expect_test::{Expect, expect};

use crate::at_cursor;

#[track_caller]
fn check(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let items = brewin_ide::completions(&db, cursor).items;
    let labels: Vec<String> = items.into_iter().map(|item| item.label).collect();
    expected.assert_eq(&labels.join(" "));
}

#[track_caller]
fn check_details(language: Language, marked: &str, expected: Expect) {
    let (db, cursor) = at_cursor(language, marked);
    let line = |item: brewin_ide::Completion| {
        let (snippet, documentation) =
            (item.snippet.unwrap_or_default(), item.documentation.plain());
        format!("{:?} {} | {} | {snippet} | {documentation}", item.kind, item.label, item.detail)
            .trim_end_matches([' ', '|'])
            .to_owned()
            + "\n"
    };
    expected.assert_eq(
        &brewin_ide::completions(&db, cursor).items.into_iter().map(line).collect::<String>(),
    );
}

#[test]
fn items_have_types_owners_snippets_and_comments() {
    check_details(
        Brewin,
        "/* Zips. */\nfunc zip(a, ref b) { return 1; }\nfunc zip() { return; }\nfunc f(ref zed) { z$0 }\nfunc main() { zoo = \"s\"; f(1); }",
        expect![[r#"
            Variable zed | ref int
            Variable zoo | string (from the caller main)
            Function zip | func zip(a, ref b) -> int | zip(${1:a}, ${2:b})$0 | Zips.
            Function zip | func zip() -> nil | zip()$0
        "#]],
    );
    check_details(
        Brewin,
        "func main() { p = @; p.m = lambda(a) { return a; }; o = @; o.n = 1; o.proto = p; o.$0 }",
        expect![[r#"
            Field n | int
            Field proto | object
            Method m | lambda(a) (inherited) | m(${1:a})$0
        "#]],
    );
    check_details(
        Brewin,
        "func zip(a) { return; } func main() { zi$0(1); }",
        expect![[r#"
        Function zip | func zip(a) -> nil
    "#]],
    );
}

#[test]
fn a_long_list_is_cut_but_keeps_an_exact_match() {
    let variables: String = (0..300).map(|number| format!("v{number} = 1; ")).collect();
    let (db, cursor) = at_cursor(Brewin, &format!("func main() {{ {variables} v = 1; v$0 }}"));
    let found = brewin_ide::completions(&db, cursor);
    assert!(found.is_incomplete && found.items.len() < 300);
    assert!(found.items.iter().any(|item| item.label == "v"));
}

#[test]
fn keywords_fit_the_place() {
    check(Brewin, "$0", expect!["func"]);
    check(Brewin, "func main() { return; }\n$0", expect!["func"]);
    check(
        Brewin,
        "func main() { $0 }",
        expect!["print inputi inputs main return if while lambda true false nil"],
    );
    check(
        Brewin,
        "func main() { x = $0 }",
        expect!["print inputi inputs main lambda true false nil"],
    );
    check(Brewin, "func f($0) { return; }", expect!["ref"]);
    check(Brewin, "func f(a, ref $0) { return; }", expect![""]);
    check(Brewin, "func $0", expect![""]);
    check(Brewin, "/* dialect: v2 */ func main() { x = l$0 }", expect![""]);
    check(Brewin, "func main() { f = lambda() { th$0 }; }", expect!["this"]);
}

#[test]
fn else_follows_only_the_first_block_of_an_if() {
    check(Brewin, "func main() { if (true) { return; } el$0 }", expect!["else"]);
    check(Brewin, "func main() { if (true) { return; } else { return; } el$0 }", expect![""]);
    check(Brewin, "func main() { while (true) { return; } el$0 }", expect![""]);
    check(Beeline, "if (true) {\n}\nel$0", expect!["else"]);
}

#[test]
fn only_variables_in_scope_are_offered() {
    check(Brewin, "func main() { za = 1; if (za) { zb = 1; } z$0; zc = 1; }", expect!["za"]);
    check(Brewin, "func main() { za = 1; zb = z$0; }", expect!["za"]);
    check(Brewin, "func main() { za = 1; f = lambda(zb) { z$0 }; zc = 1; }", expect!["zb za"]);
    check(
        Brewin,
        "func f() { z$0 } func g(za) { f(); zb = 1; } func h(zc) { return; } func main() { zd = 1; g(1); }",
        expect!["za zd"],
    );
    check(Beeline, "var za\n{ var zb }\n{\n var zc\n z$0\n}\nvar zd", expect!["zc za"]);
    check(Minilang, "var za;z$0", expect!["za"]);
    check(Minilang, "function za(zb) { z$0 } function zc() { 1; } var zd;", expect!["zb za zc"]);
    check(Minila, "za := 1; if za then zb := 1; else zc := 1; fi zd := z$0", expect!["za zb zc"]);
    check(Oospy, "(set za 1) (def zf (zb) (+ z$0 1)) (set zc 1)", expect!["zb za zf zc"]);
}

#[test]
fn a_block_without_its_closer_goes_on() {
    check(
        Brewin,
        "func main() {\n  a = 1;\n  $0",
        expect!["a print inputi inputs main return if while lambda true false nil"],
    );
    check(
        Brewin,
        "func main() {\n  a = 1;\n  if (a) {\n    b = 1;\n  }\n  $0",
        expect!["a print inputi inputs main return if while lambda true false nil else"],
    );
    check(
        Brewin,
        "func main() {\n  a = 1;\n  /* next */ $0",
        expect!["a print inputi inputs main return if while lambda true false nil"],
    );
    check(
        Brewin,
        "func f(za) {\n  if (za) {\n    zb = 1;\n    print(z$0\n}\nfunc main() { return; }",
        expect!["zb za"],
    );
    check(Brewin, "func main() {\n  za = 1\n  z$0\n}", expect!["za"]);
    check(Brewin, "func main() {\n  za = 1;\n  while (z$0\n}", expect!["za"]);
    check(Minilang, "function f(za) {\n  var zb;\n  z$0", expect!["zb za"]);
    check(Oospy, "(def f (za)\n  (+ z$0", expect!["za"]);
}

#[test]
fn nothing_in_text_numbers_or_new_names() {
    check(Brewin, r#"func main() { print("p$0"); }"#, expect![""]);
    check(Brewin, r#"func main() { print("p$0"#, expect![""]);
    check(Brewin, "func main() { /* p$0 */ }", expect![""]);
    check(Brewin, "func main() { x = 1$0 }", expect![""]);
    check(Beeline, "// p$0", expect![""]);
    check(Beeline, "var $0", expect![""]);
    check(Beeline, "var a = 1.$0", expect![""]);
    check(Beeline, "var a = .$0", expect![""]);
    check(Oospy, "(def f (a $0) 1)", expect![""]);
}

#[test]
fn members_after_a_dot() {
    check(
        Brewin,
        "func main() {\n  o = @; o.a = 1; q = @; q.b = 1;\n  o.$0\n  print(1);\n}",
        expect!["a proto"],
    );
    check(
        Brewin,
        "func main() {\n  o = @; o.a = 1; q = @; q.b = 1;\n  o.$0\n  q.c = 1;\n}",
        expect!["a proto"],
    );
    check(Brewin, "func main() {\n  o = @; o.abc = 1; o.x = 1;\n  print(o.a$0", expect!["abc"]);
    check(
        Brewin,
        "func main() { o = @; o.a = 1; o.m = lambda() { this.$0 }; q = @; q.b = 1; o.m(); }",
        expect!["a m proto"],
    );
    check(
        Brewin,
        "func main() { o = @; o.a = 1; o.m = lambda() { this.$0 }; q = @; q.b = 1; }",
        expect!["a m proto"],
    );
    check(
        Brewin,
        "func f(p) { p.$0 } func main() { o = @; o.a = 1; q = @; q.b = 1; f(o); }",
        expect!["a proto"],
    );
    check(Brewin, "func f(p) { p.$0 } func main() { o = @; o.a = 1; }", expect!["a proto"]);
    check(Brewin, "func main() { o = @; o.a = 1; n = 1; n.$0 }", expect![""]);
}

#[test]
fn members_in_attr() {
    check(
        Oospy,
        "(class A None (set k 1)) (class B A (def m (self) 1)) (set b (B)) (attr b $0)",
        expect!["m k"],
    );
    check(Oospy, "(class A None (set k 1)) (class C None (set c 1)) (attr (A) $0", expect!["k"]);
    check(Oospy, "(class A None (set k 1) (def m (self) (attr self $0)))", expect!["k m"]);
}

#[test]
fn a_class_has_its_own_scope() {
    check(
        Oospy,
        "(class A None (set za 1)) (class B A (set zb 1) (def m (self) z$0))",
        expect!["zb za"],
    );
    check(Oospy, "(class A None (set k 1)) $0", expect!["A + - * / = True False None"]);
    check(Oospy, "(set zg 1) (def f (za) (class A None (set k z$0)))", expect!["zg"]);
    check(Oospy, "(def f (a) $0 1)", expect!["a f + - * / = True False None"]);
}

#[test]
fn the_other_languages() {
    check(Beeline, "var a = 1\n$0", expect!["a var print if while true false null"]);
    check(Beeline, "var a = true\nvar b = a $0", expect!["a b true false null and or"]);
    check(
        Minilang,
        "$0",
        expect![
            "print println readint mkarr len get set push pop substr strcat strlen var if while function function"
        ],
    );
    check(Minilang, "function f() { var a; a = str$0 }", expect!["substr strcat strlen"]);
    check(Minila, "$0", expect!["if while"]);
    check(Minila, "x := 1; if x $0", expect!["x then do"]);
    check(Minila, "x := 1; while x do x := 0; $0", expect!["x if while else fi od"]);
    check(Oospy, "($0", expect!["+ - * / = def set begin if class attr True False None"]);
    check(Oospy, "(de$0)", expect!["def"]);
}

/// The text once the offer with this label is taken, with its snippet as it is written.
#[track_caller]
fn accepted(language: Language, marked: &str, label: &str) -> String {
    let (db, cursor) = at_cursor(language, marked);
    let found = brewin_ide::completions(&db, cursor);
    let item = found.items.iter().chain(&found.templates).find(|item| item.label == label).unwrap();
    let edit = TextEdit::replace(found.word, item.snippet.as_ref().unwrap_or(&item.label));
    TextEdit::apply_all(db.parse().text(), &[edit])
}

#[test]
fn an_offer_repeats_nothing_that_is_written() {
    let in_main = |marked: &str, label| {
        let (start, end) = ("func foo(n) { return; } func main() { value = 1;\n", "\n}");
        let text = accepted(Brewin, &format!("{start}{marked}{end}"), label);
        text[start.len()..text.len() - end.len()].to_owned()
    };
    assert_eq!(in_main("print(val$0ue);", "value"), "print(value);");
    assert_eq!(in_main("fo$0 (1);", "foo"), "foo (1);");
    assert_eq!(in_main("f$0o(1);", "foo"), "foo(1);");
    assert_eq!(in_main("whi$0 (true) { return; }", "while"), "while (true) { return; }");
    assert_eq!(in_main("ret$0;", "return"), "return;");
    assert_eq!(in_main("ret$0 /* why */", "return"), "return $0; /* why */");
    assert_eq!(in_main("f = lam$0;", "lambda"), "f = lambda($1) {\n\t$0\n};");
    assert_eq!(accepted(Brewin, "func ma$0", "main"), "func main() {\n\t$0\n}");
    assert_eq!(accepted(Brewin, "func main$0", "main"), "func main() {\n\t$0\n}");
    assert_eq!(accepted(Brewin, "ma$0", "main"), "func main() {\n\t$0\n}");
    assert_eq!(accepted(Brewin, "fu$0 f() { return; }", "func"), "func f() { return; }");
    assert_eq!(accepted(Oospy, "(de$0 f (n) n)", "def"), "(def f (n) n)");
    assert_eq!(accepted(Oospy, "(cal$0)", "call"), "((attr ${1:object} ${2:method})$0)");
}

#[test]
fn templates_are_offered_only_where_they_fit() {
    for (language, marked, expected) in [
        (Brewin, "$0", "main test testinput testerror dialect"),
        (Brewin, "func main() { return; }\n$0", "test testinput testerror dialect"),
        (Brewin, "func main() { $0 }", "ifelse for method object"),
        (Brewin, "/* dialect: v2 */ func main() { $0 }", "ifelse for"),
        (Brewin, "func main() { x = $0 }", ""),
        (Brewin, "func main() { print(t$0) }", ""),
        (Brewin, "func main() { o = @; o.m$0 }", ""),
        (Brewin, "func ma$0() { return; }", ""),
        (Brewin, "func main() { return; } func ma$0", ""),
        (Brewin, "func f() t$0", ""),
        (Beeline, "fo$0", "for"),
        (Beeline, "var a = fo$0", ""),
        (Minilang, "$0", "ifelse for array"),
        (Minila, "x := f$0", ""),
        (Oospy, "($0)", "defclass call"),
        (Oospy, "(+ 1 $0)", ""),
    ] {
        let (db, cursor) = at_cursor(language, marked);
        let templates = brewin_ide::completions(&db, cursor).templates;
        let labels: Vec<&str> = templates.iter().map(|template| &*template.label).collect();
        assert_eq!(labels.join(" "), expected, "{marked}");
    }
}

#[test]
fn classes_are_offered_as_a_parent() {
    let classes = "(class Shape None (set k 1)) (set n 1) (def f (a) a)";
    for (rest, expected) in [
        ("(class Box $0", "Shape None"),
        ("(class Box $0)", "Shape None"),
        ("(class Box Sh$0 (set k 2))", "Shape"),
        ("(class Box $0 (set k 2))", "Shape None"),
        ("(def make () (class Box $0))", "Shape None"),
    ] {
        for text in [format!("{classes} {rest}"), format!("(begin {classes} {rest})")] {
            let (db, cursor) = at_cursor(Oospy, &text);
            let items = brewin_ide::completions(&db, cursor).items;
            let labels: Vec<&str> = items.iter().map(|item| &*item.label).collect();
            assert_eq!(labels.join(" "), expected, "{text}");
        }
    }
}

#[test]
fn details_are_in_the_languages_own_words() {
    check_details(
        Oospy,
        "(class A None (set k None) (def m (self n) n)) (class B A (set j 1)) (attr (B) $0)",
        expect![[r#"
            Field j | int (from the class B)
            Field k | None (from the class A)
            Method m | def m (self n) (from the class A)
        "#]],
    );
    check_details(
        Oospy,
        "(class Za None 1) (def zf (n) None) (set zi (Za)) z$0",
        expect![[r#"
        Class Za | class Za
        Function zf | def zf (n) -> None
        Variable zi | Za
    "#]],
    );
    check_details(
        Minilang,
        "function zf(n) { n; } var za; z$0",
        expect![[r#"
        Function zf | function zf(n) | zf(${1:n})$0
        Variable za | int
    "#]],
    );
    check_details(
        Beeline,
        "var za\nvar zb = 1\nz$0",
        expect![[r#"
        Variable za | null
        Variable zb | number
    "#]],
    );
}
