//! Files as people save and paste them.

use brewin_base::Code;
use brewin_base::Language::{self, *};
use brewin_testkit::samples;
use expect_test::expect;

use crate::{explain, fixed, in_main, only_error, valid};

#[test]
fn endings_marks_and_tabs_give_the_same_tree() {
    for &language in Language::ALL {
        let kinds = |text: &str| -> Vec<_> {
            valid(language, text).root().descendants().map(|node| node.kind()).collect()
        };
        for sample in samples(language) {
            for saved in [
                sample.replace('\n', "\r\n"),
                sample.replace('\n', "\r"),
                sample.replace("  ", "\t"),
                format!("\u{feff}{}", sample.trim_end()),
            ] {
                assert_eq!(kinds(&saved), kinds(sample));
            }
        }
    }
}

#[test]
fn pasted_characters_are_named_and_mended() {
    let cases = [
        "print(“hi”);",
        "print(\"hi”);",
        "print(‘hi’);",
        "x\u{a0}= 1;",
        "pri\u{200b}nt(1);",
        "x = 1;\u{200b}",
        "x = a – b;",
        "x = a ≤ b;",
        "x = 1；",
        "x = \0;",
        "x = 🐝;",
    ];
    expect![[r#"
        print(“hi”);
          [“] a string needs straight double quotes (`"`), not the curly quote `“` (U+201C)
          => print("hi");
        print("hi”);
          [”] a string needs straight double quotes (`"`), not the curly quote `”` (U+201D)
          => print("hi");
        print(‘hi’);
          [‘] a string needs straight double quotes (`"`), not the curly quote `‘` (U+2018)
          => print("hi");
        x\u{a0}= 1;
          [\u{a0}] a no-break space (U+00A0) cannot stand in code
          => x = 1;
        pri\u{200b}nt(1);
          [\u{200b}] a zero-width space (U+200B) cannot stand in code
          => print(1);
        x = 1;\u{200b}
          [\u{200b}] a zero-width space (U+200B) cannot stand in code
          => x = 1;
        x = a – b;
          [–] the en dash `–` (U+2013) cannot stand in code
          => x = a - b;
        x = a ≤ b;
          [≤] the sign `≤` (U+2264) cannot stand in code
          => x = a <= b;
        x = 1；
          [；] the full-width semicolon `；` (U+FF1B) cannot stand in code
          => x = 1;
        x = \u{0};
          [\u{0}] a control character (U+0000) has no meaning in Brewin
        x = 🐝;
          [🐝] `🐝` (U+1F41D) has no meaning in Brewin
    "#]]
    .assert_eq(&explain(Brewin, in_main, &cases));
}

#[test]
fn pasted_spaces_are_mended_in_every_language() {
    for &language in Language::ALL {
        let sample = samples(language)[1];
        for (pasted, name) in [("\u{a0}", "no-break space"), ("\u{200b} ", "zero-width space")] {
            let text = sample.replacen(' ', pasted, 1);
            let error = only_error(language, &text);
            assert!(error.message.contains(name), "{}", error.message);
            assert_eq!(fixed(language, &text, &error).unwrap(), sample);
        }
    }
}

#[test]
fn pasted_indentation_does_not_hide_other_errors() {
    let parse = brewin_syntax::Parse::new(Brewin, "func f() {\n\u{a0}\u{a0}x = ;\n}");
    let codes: Vec<_> = parse.errors().iter().map(|error| error.code).collect();
    assert_eq!(codes, [Code::InvalidCharacter, Code::SyntaxError]);
}

#[test]
fn another_years_brewin_gets_one_message() {
    for text in [
        "func main() {\n  var x;\n  var y;\n  for (x = 0; x < 2; x = x + 1) { print(x); }\n}",
        "struct s { a: int; }\nfunc main(): void {\n  var x: s;\n  x = new s;\n}",
        "def main() {\n  var x;\n}\ndef other() { return; }",
        "# greets\n(class main\n  (method main () (print \"hi\")))",
        "func main\n  assign x 5\nendfunc\nfunc other\n  return\nendfunc\n",
    ] {
        assert_eq!(only_error(Brewin, text).code, Code::OtherEdition, "{text}");
    }
}

#[test]
fn one_fix_removes_every_declaration() {
    let text = in_main("var x; var y: int;");
    assert_eq!(
        fixed(Brewin, &text, &only_error(Brewin, &text)),
        Some(in_main("x = nil; y = nil;"))
    );
}

#[test]
fn files_without_code() {
    expect![[r#"
        \n
          [] the file is empty: a Brewin program needs `func main() { … }`
        /* soon */
          [] the file holds no code: a Brewin program needs `func main() { … }`
        /* open
          [/*] this comment is never closed
    "#]]
    .assert_eq(&explain(Brewin, str::to_owned, &["\n", "/* soon */", "/* open"]));
    assert_eq!(only_error(Brewin, "").code, Code::EmptyFile);
    assert_eq!(only_error(Minilang, "\u{feff}").code, Code::EmptyFile);
}
