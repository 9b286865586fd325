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
        if let Some(fix) = error.fixes.first() {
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
    for (language, edition) in
        [(Language::Brewin, Edition::Fall2024), (Language::Oospy, Edition::Fall2026)]
    {
        assert_eq!(Parse::of_edition(language, edition, "1"), Parse::new(language, "1"));
    }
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
    expect![[""]].assert_eq(&explain(IN_MAIN, &cases));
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
    expect![[""]].assert_eq(&explain(IN_MAIN, &cases));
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
    expect![[""]].assert_eq(&explain(IN_MAIN, &cases));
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
        "func main() { print(1); }",
    ];
    expect![[""]].assert_eq(&explain(("", ""), &cases));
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
