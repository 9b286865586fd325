//! Strings that may span lines.

use brewin_base::Language::{self, *};
use brewin_base::{Code, TextEdit, TextRange, TextSize};
use brewin_syntax::{Parse, SyntaxKind};

use crate::{fixed, only_error, tokens, valid};

const BEELINE: &str = r#"var name = "Ada" // the "first"
print "Hello, " + name + "!"
print "
"
if (name == "Bob") {
  print "- a list, with (parentheses)"
} else print "a // b"
print ""
print "x = " + 1 + ", "
print "the last line
"
"#;

const MINILANG: &str = r#"var name;
name = "Ada";
println(strcat("Hello, ", name));
function greet(who) {
  print("say \"hi\"");
  println("");
  strcat("a", "b");
}
println("two
lines");
println(": done");
"#;

/// Each string on one line loses its closing quote in turn.
#[track_caller]
fn open_each_string(language: Language, text: &str) -> usize {
    let mut strings = tokens(&valid(language, text));
    strings.retain(|token| token.kind() == SyntaxKind::Str && !token.text().contains('\n'));
    for string in &strings {
        let closer = TextRange::at(string.text_range().end() - TextSize::new(1), 1.into());
        let broken = TextEdit::apply_all(text, &[TextEdit::delete(closer)]);
        let error = only_error(language, &broken);
        assert_eq!(error.code, Code::UnclosedText, "{broken}");
        assert_eq!(error.range.start(), string.text_range().start(), "{broken}");
    }
    strings.len()
}

#[test]
fn a_missing_quote_gives_one_error_at_its_string() {
    assert_eq!(open_each_string(Beeline, BEELINE), 9);
    assert_eq!(open_each_string(Minilang, MINILANG), 7);
}

#[test]
fn the_fix_closes_that_string() {
    for (language, text) in [
        (Beeline, "print \"one$\nprint \"two\"\nprint \"three\"\n"),
        (Beeline, "print \"one\n\"\nprint \"two$\n"),
        (Beeline, "print \"one$ + \"two\"\r\nprint \"\r\n\""),
        (Minilang, "println(\"one$);\nprintln(\"two\");"),
        (Minilang, "println(strcat(\"one$, \"two\"));"),
    ] {
        let broken = text.replace('$', "");
        let error = only_error(language, &broken);
        assert_eq!(fixed(language, &broken, &error), Some(text.replace('$', "\"")));
    }
}

#[test]
fn two_missing_quotes_do_not_make_one_string() {
    let text = "println(\"one);\nprintln(\"two);\nprintln(\"three\");";
    let errors = Parse::new(Minilang, text).errors();
    let places: Vec<&str> = errors.iter().map(|error| &text[error.range]).collect();
    assert_eq!(places, ["\"one", "\"two"]);
}

#[test]
fn a_string_that_spans_lines_is_not_blamed_for_the_error_after_it() {
    let text = "print \"one\n\" two";
    assert_eq!(&text[only_error(Beeline, text).range], "two");
}

#[test]
fn a_valid_string_may_hold_what_looks_like_code() {
    let strings = tokens(&valid(Beeline, "print \"a\nprint \"\n"));
    assert_eq!(strings[1].text(), "\"a\nprint \"");
}
