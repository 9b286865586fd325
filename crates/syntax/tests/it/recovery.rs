//! One missing token gives one error, and spoils nothing else.

use brewin_base::Language::{self, *};
use brewin_base::{Edition, LineIndex, TextEdit};
use brewin_syntax::{Parse, SyntaxKind};
use brewin_testkit::{samples, samples_of};

use crate::{Reader, fixed, only_error, tokens, valid};

fn delete_each_closer(language: impl Reader, text: &str) -> usize {
    let whole = valid(language, text);
    let (tokens, lines) = (tokens(&whole), LineIndex::new(text));
    let tokens: Vec<_> =
        tokens.iter().filter(|token| token.kind() != SyntaxKind::Comment).collect();
    let mut deleted = 0;
    for (index, token) in tokens.iter().enumerate() {
        if ![";", ")", "}", "fi", "od"].contains(&token.text()) {
            continue;
        }
        let blank = " ".repeat(token.text().len());
        let broken = TextEdit::apply_all(text, &[TextEdit::replace(token.text_range(), blank)]);
        let error = only_error(language, &broken);
        assert!(fixed(language, &broken, &error).is_some(), "no fix in\n{broken}");

        // Any closer in a run of equal ones may be the missing one.
        let differs = |other: &&&brewin_syntax::SyntaxToken| other.text() != token.text();
        let before = tokens[..index].iter().rfind(differs).unwrap();
        let last = tokens[index..].iter().take_while(|other| !differs(other)).last().unwrap();
        let [first, last] = [before, last].map(|token| lines.line_of(token.text_range().start()));
        let line = lines.line_of(error.range.start());
        assert!((first..=last).contains(&line), "an error on line {} of\n{broken}", line + 1);

        let items: Vec<_> = language.read(&broken).root().children().collect();
        for later in whole.root().children() {
            if later.text_range().start() > token.text_range().start() {
                let is_intact = items.iter().any(|item| item.green() == later.green());
                assert!(is_intact, "{later} is lost in\n{broken}");
            }
        }
        deleted += 1;
    }
    deleted
}

#[test]
fn each_missing_closer_gives_one_error_in_its_place() {
    for &language in Language::ALL {
        let deleted: usize =
            samples(language).iter().map(|text| delete_each_closer(language, text)).sum();
        assert!(deleted > 10);
    }
    for edition in [Edition::Fall2024, Edition::Fall2025] {
        for text in samples_of(Brewin, edition) {
            assert!(delete_each_closer(edition, text) > 10);
        }
    }
}

#[test]
fn a_wrapped_condition_does_not_hide_the_indentation() {
    delete_each_closer(Minilang, "if (a &&\n      b) {\n  c;\n}\nd;\n");
}

#[test]
fn a_missing_brace_is_put_on_its_own_line() {
    let text = "func f() {\r\n  if (a) {\r\n    b;\r\n  c;\r\n}";
    let result = fixed(Brewin, text, &only_error(Brewin, text));
    assert_eq!(result.unwrap(), "func f() {\r\n  if (a) {\r\n    b;\r\n  }\r\n  c;\r\n}");
}

#[test]
fn a_missing_opening_brace_gives_one_error() {
    for (language, text) in [
        (Brewin, "func f() {\n  if (a)\n    b;\n  }\n}"),
        (Minilang, "if (a) {\n  b;\n} else\n  if (c) {\n    d;\n  }\n}"),
        (Beeline, "if (a) b\nwhile (a)\n  b\n  c\n}"),
    ] {
        let error = only_error(language, text);
        assert!(error.message.starts_with("missing `{`"), "{}", error.message);
        assert!(fixed(language, text, &error).is_some());
    }
}

#[test]
fn a_missing_parenthesis_is_not_taken_for_a_chain() {
    let error = only_error(Minilang, "if ((a || b || c) { d; }");
    assert_eq!(error.message, "missing `)` after `)`");
}

#[test]
fn each_broken_statement_has_its_own_error() {
    let parse = Parse::new(Brewin, "func f() {\n  a = ;\n  b = 1\n  c(2;\n}\nfunc g( { d; }");
    let messages: Vec<_> = parse.errors().into_iter().map(|error| error.message).collect();
    let expected = [
        "expected an expression, found `;`",
        "missing `;` after `1`",
        "missing `)` after `2`",
        "missing `)` after `(`",
    ];
    assert_eq!(messages, expected);
}
