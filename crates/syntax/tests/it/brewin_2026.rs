//! The Brewin in square brackets: each slip gets one error, and a fix that leaves none.

use brewin_base::{Diagnostic, Dialect, Edition, Language, TextEdit};
use brewin_syntax::{Parse, SyntaxKind};
use brewin_testkit::samples_of;
use expect_test::expect;

use crate::tokens;

fn parse(text: &str) -> Parse {
    Parse::of_edition(Language::Brewin, Edition::Fall2026, text)
}

#[track_caller]
fn only_error(text: &str) -> Diagnostic {
    match <[Diagnostic; 1]>::try_from(parse(text).errors()) {
        Ok([error]) => error,
        Err(errors) => panic!("not one error in\n{text:.2000}\n{errors:#?}"),
    }
}

/// Each case, with the text and message of its only error, and what its fix makes of it.
fn explain((before, after): (&str, &str), cases: &[&str]) -> String {
    let mut report = String::new();
    for case in cases {
        let text = format!("{before}{case}{after}");
        let error = only_error(&text);
        report += &format!("{case}\n  «{}» {}\n", &text[error.range], error.message);
        if let Some(fix) = error.fixes.iter().find(|fix| !fix.title.starts_with("Read this")) {
            let fixed = TextEdit::apply_all(&text, &fix.edits);
            assert_eq!(parse(&fixed).errors(), [], "{fixed}");
            report += &format!("  => {}\n", &fixed[before.len()..fixed.len() - after.len()]);
        }
    }
    report
}

const IN_MAIN: (&str, &str) = ("[func main [] ", "\n]");

#[test]
fn a_parse_keeps_its_edition() {
    let edited = parse("[func main [] 1]").edited(&TextEdit::insert(15.into(), "2"));
    assert_eq!((edited.edition(), edited.has_errors()), (Edition::Fall2026, false));
    let oospy = Parse::of_edition(Language::Oospy, Edition::Fall2026, "1");
    assert_eq!(oospy, Parse::new(Language::Oospy, "1"));
}

#[test]
fn the_dialect_comment_may_name_a_year() {
    for (words, edition, dialect) in [
        ("2026 v2", Some(Edition::Fall2026), Some(Dialect::V2)),
        ("v2 2024", Some(Edition::Fall2024), Some(Dialect::V2)),
        ("2026", Some(Edition::Fall2026), None),
        ("v3", None, Some(Dialect::V3)),
        ("2027 v3", None, None),
        ("2026 v1 v2", None, None),
    ] {
        let parse = parse(&format!("/* dialect: {words} */"));
        let found =
            (parse.edition_comment().map(|it| it.0), parse.dialect_comment().map(|it| it.0));
        assert_eq!(found, (edition, dialect), "{words}");
    }
}

#[test]
fn tokens_need_no_space_between_them() {
    let parse = parse(r#"[func f[]{[-5 3]1x#true"a\"b"c"_é}]"#);
    assert_eq!(parse.errors(), []);
    let words: Vec<_> = tokens(&parse).iter().map(|token| token.text().to_owned()).collect();
    assert_eq!(words.join(" "), r#"[ func f [ ] { [ - 5 3 ] 1 x #t rue "a\" b "c" _é } ]"#);
}

#[test]
fn slips_with_operators() {
    let cases = [
        "[print -5]",
        "[f -x 1]",
        "[+ 1 -2]",
        "[- 5]",
        "[-5]",
        "[+ 1 2 3]",
        "[* 1 2 3 4]",
        "[< 1 2 3]",
        "[! a b]",
        "[map + xs]",
        "[fold + 0 xs]",
        "[if !done 1 2]",
        "[n + 1]",
        "[count - 1]",
        "[f n-1]",
        "[&& a b]",
        "[|| a b]",
        "[% a 2]",
        "[% [f a] 2]",
        "[= a b]",
        "[// a b]",
    ];
    expect![[r#"
        [print -5]
          «-5» `-` cannot stand before a value: write `[- 0 5]`
          => [print [- 0 5]]
        [f -x 1]
          «-x» `-` cannot stand before a value: write `[- 0 x]`
          => [f [- 0 x] 1]
        [+ 1 -2]
          «-2» `-` cannot stand before a value: write `[- 0 2]`
          => [+ 1 [- 0 2]]
        [- 5]
          «-» `-` takes exactly 2 operands, but gets 1
          => [- 0 5]
        [-5]
          «-» `-` takes exactly 2 operands, but gets 1
          => [- 0 5]
        [+ 1 2 3]
          «+» `+` takes exactly 2 operands, but gets 3
          => [+ [+ 1 2] 3]
        [* 1 2 3 4]
          «*» `*` takes exactly 2 operands, but gets 4
          => [* [* [* 1 2] 3] 4]
        [< 1 2 3]
          «<» `<` takes exactly 2 operands, but gets 3
        [! a b]
          «!» `!` takes exactly 1 operand, but gets 2
        [map + xs]
          «+» `+` is not a value: an operator comes straight after `[`
          => [map [lambda [a b] [+ a b]] xs]
        [fold + 0 xs]
          «+» `+` is not a value: an operator comes straight after `[`
          => [fold [lambda [a b] [+ a b]] 0 xs]
        [if !done 1 2]
          «!done» `!` cannot stand before a value: write `[! done]`
          => [if [! done] 1 2]
        [n + 1]
          «+» an operator comes first: write `[+ a b]`
          => [+ n 1]
        [count - 1]
          «-» an operator comes first: write `[- a b]`
          => [- count 1]
        [f n-1]
          «-» an operator comes first: write `[- n 1]`
          => [f [- n 1]]
        [&& a b]
          «&&» Brewin of Fall 2026 has no `&&`: write `[if a b #f]`
          => [if a b #f]
        [|| a b]
          «||» Brewin of Fall 2026 has no `||`: write `[if a #t b]`
          => [if a #t b]
        [% a 2]
          «%» Brewin of Fall 2026 has no `%`: write `[- a [* [/ a b] b]]`
          => [- a [* [/ a 2] 2]]
        [% [f a] 2]
          «%» Brewin of Fall 2026 has no `%`: write `[- a [* [/ a b] b]]`
          => [[lambda [a b] [- a [* [/ a b] b]]] [f a] 2]
        [= a b]
          «=» Brewin of Fall 2026 has no `=`: write `[== a b]`
          => [== a b]
        [// a b]
          «//» Brewin writes `/`, not `//`
          => [/ a b]
    "#]]
    .assert_eq(&explain(IN_MAIN, &cases));
}

#[test]
fn slips_with_tokens() {
    let cases = [
        "[my-name [my-name 1]]",
        "[null? xs]",
        "(print (+ 1 2))",
        "[print f(1)]",
        "[print(1)]",
        "[print {1, 2,3}]",
        "1 ; one",
        "[print 1];",
        "1 // one",
        "[print []]",
        "[print {1 2]]",
        "[print 1.5]",
        "[print 'a']",
        "[print \"a]",
        "[seq [[in 1]] in]",
    ];
    expect![[r#"
        [my-name [my-name 1]]
          «my-name» `my-name` is not a name: a name has only letters, digits and `_`
          => [my_name [my_name 1]]
        [null? xs]
          «null?» `null?` is not a name: a name has only letters, digits and `_`
          => [is_null xs]
        (print (+ 1 2))
          «(» Brewin of Fall 2026 writes `[…]`, not `(…)`
          => [print [+ 1 2]]
        [print f(1)]
          «f(» a call is written `[f a b]`, not `f(a, b)`
          => [print [f 1]]
        [print(1)]
          «print(» a call is written `[f a b]`, not `f(a, b)`
          => [print 1]
        [print {1, 2,3}]
          «,» Brewin of Fall 2026 has no `,`: a space separates things
          => [print {1 2 3}]
        1 ; one
          «;» Brewin has no `;` comments: write `/* … */`
          => 1 /* one */
        [print 1];
          «;» Brewin of Fall 2026 has no `;`: a space separates things
          => [print 1]
        1 // one
          «//» Brewin has no `//` comments: write `/* … */`
          => 1 /* one */
        [print []]
          «[]» `[]` is no expression: the empty list is `{}`
          => [print {}]
        [print {1 2]]
          «]» expected `}`, found `]`
          => [print {1 2}]
        [print 1.5]
          «1.5» Brewin has only integers, so a number has no decimal point
          => [print 1]
        [print 'a']
          «'» a string needs straight double quotes (`"`), not single quotes
          => [print "a"]
        [print "a]
          «"a» this string is never closed
          => [print "a"]
        [seq [[in 1]] in]
          «in» `in` is a reserved word, so it cannot be a name
          => [seq [[in_ 1]] in_]
    "#]]
    .assert_eq(&explain(IN_MAIN, &cases));
}

#[test]
fn slips_with_forms() {
    let cases = [
        "[if a 1]",
        "[if a 1 2 3]",
        "[seq [print 1] [print 2]]",
        "[seq [x 1] [print x]]",
        "[seq [[x 1]]]",
        "[seq [[x = 1]] x]",
        "[seq [[x]] x]",
        "[print 1] [print 2]",
        "[lambda [x] 1 2]",
        "[lambda [+ 1 2]]",
        "[seq [] [func g [] 1]]",
        "[try [throw \"a\"] [catch \"a\" [comp x [for x in xs] [when #t]]]]",
        "{[throw 1] [comp x [for x in xs]]}",
    ];
    expect![[r#"
        [if a 1]
          «if» the second branch is missing: write `[if condition then else]`
          => [if a 1 #f]
        [if a 1 2 3]
          «3» this is one part too many: write `[if condition then else]`
        [seq [print 1] [print 2]]
          «seq» the list of bindings is missing: write `[seq [[name value] …] body …]`
          => [seq [] [print 1] [print 2]]
        [seq [x 1] [print x]]
          «[x 1]» the bindings need brackets around them all: write `[seq [[name value] …] body …]`
          => [seq [[x 1]] [print x]]
        [seq [[x 1]]]
          «seq» the body is missing: write `[seq [[name value] …] body …]`
          => [seq [[x 1]] x]
        [seq [[x = 1]] x]
          «=» a binding has no `=`: write `[name value]`
          => [seq [[x 1]] x]
        [seq [[x]] x]
          «x» the value is missing: write `[name value]`
        [print 1] [print 2]
          «[print 2]» a function's body is one expression: put several in `[seq [] …]`
          => [seq [] [print 1] [print 2]]
        [lambda [x] 1 2]
          «2» a function's body is one expression: put several in `[seq [] …]`
          => [lambda [x] [seq [] 1 2]]
        [lambda [+ 1 2]]
          «lambda» the parameter list is missing: write `[lambda [parameters] body]`
          => [lambda [] [+ 1 2]]
        [seq [] [func g [] 1]]
          «func» a named function can only be defined at the top level
        [try [throw "a"] [catch "a" [comp x [for x in xs] [when #t]]]]
          «try» `comp`, `try` and `throw` belong to `v4` of Fall 2026, which is not supported
        {[throw 1] [comp x [for x in xs]]}
          «throw» `comp`, `try` and `throw` belong to `v4` of Fall 2026, which is not supported
    "#]]
    .assert_eq(&explain(IN_MAIN, &cases));
}

#[test]
fn slips_at_the_top_level() {
    let cases = [
        "",
        "[print 1]",
        "[func main [print \"a\"]]",
        "[func main() 1]",
        "[func main [] [f [g 1",
        "[func main [] 1]]",
        "[func main [] [if [f 1]] 2 3]]",
        "[func main [] [seq [] [f 1]] [f 2]]]",
        "[define sq [x] [* x x]]",
        "(define (sq x) (* x x))",
        "func main() { print(1); }",
    ];
    expect![[r#"

          «» the file is empty: a Brewin program needs `[func main [] …]`
        [print 1]
          «[» this is outside any function: a file holds only `[func …]` definitions
        [func main [print "a"]]
          «func» the parameter list is missing: write `[func name [parameters] body]`
          => [func main [] [print "a"]]
        [func main() 1]
          «(» Brewin of Fall 2026 writes `[…]`, not `(…)`
          => [func main[] 1]
        [func main [] [f [g 1
          «1» missing `]` after `1`
          => [func main [] [f [g 1]]]
        [func main [] 1]]
          «]» this `]` closes nothing
          => [func main [] 1]
        [func main [] [if [f 1]] 2 3]]
          «]» one `]` too many
          => [func main [] [if [f 1] 2 3]]
        [func main [] [seq [] [f 1]] [f 2]]]
          «]» one `]` too many
          => [func main [] [seq [] [f 1] [f 2]]]
        [define sq [x] [* x x]]
          «define» a function is written `[func name [parameters] body]`
          => [func sq [x] [* x x]]
        (define (sq x) (* x x))
          «define» a function is written `[func name [parameters] body]`
        func main() { print(1); }
          «func main» `func name(…)` belongs to another year's Brewin
    "#]]
    .assert_eq(&explain(("", ""), &cases));
}

#[test]
fn a_missing_or_doubled_bracket_gives_one_error_and_spoils_no_other_function() {
    let mut tried = 0;
    for text in samples_of(Language::Brewin, Edition::Fall2026) {
        let whole = parse(text);
        for token in tokens(&whole).iter().filter(|token| token.kind() == SyntaxKind::RBracket) {
            for instead in [" ", "]]"] {
                let broken =
                    TextEdit::apply_all(text, &[TextEdit::replace(token.text_range(), instead)]);
                only_error(&broken);
                let items: Vec<_> = parse(&broken).root().children().collect();
                for other in whole
                    .root()
                    .children()
                    .filter(|item| !item.text_range().contains_range(token.text_range()))
                {
                    assert!(items.iter().any(|item| item.green() == other.green()), "{broken}");
                }
                tried += 1;
            }
        }
    }
    assert!(tried > 100);
}

#[test]
fn too_deep_a_nesting_is_one_error() {
    let test = || {
        for opener in ["[", "{", "[seq [[x ", "[f !"] {
            let errors = parse(&format!("[func main [] {}", opener.repeat(20_000))).errors();
            assert!(
                matches!(&errors[..], [only] if only.message.contains("nests deeper")),
                "{opener}"
            );
        }
    };
    let thread = std::thread::Builder::new().stack_size(brewin_base::limits::THREAD_STACK_BYTES);
    thread.spawn(test).unwrap().join().unwrap();
}

#[test]
fn capital_booleans_and_bindings_that_are_closed_too_late() {
    let cases = [
        "[print #T]",
        "[if #False 1 2]",
        "[seq [[x 1] [print x]]]",
        "[seq [[x 1] [y 2] [print x y] [+ x y]]]",
        "[seq [[x 1] x]]",
    ];
    expect![[r#"
        [print #T]
          «#T» Brewin writes `#t`, not `#T`
          => [print #t]
        [if #False 1 2]
          «#False» Brewin writes `#f`, not `#False`
          => [if #f 1 2]
        [seq [[x 1] [print x]]]
          «[print x]» this is the body, so the list of bindings must be closed before it
          => [seq [[x 1]] [print x]]
        [seq [[x 1] [y 2] [print x y] [+ x y]]]
          «[print x y] [+ x y]» this is the body, so the list of bindings must be closed before it
          => [seq [[x 1] [y 2]] [print x y] [+ x y]]
        [seq [[x 1] x]]
          «x» this is the body, so the list of bindings must be closed before it
          => [seq [[x 1]] x]
    "#]]
    .assert_eq(&explain(IN_MAIN, &cases));
    assert_eq!(parse("[func main [] [seq [[x 1] [print x]] print]]").errors(), []);
}
