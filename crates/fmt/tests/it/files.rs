//! Whole files: their forms, their limits, and the ones that are refused.

use brewin_base::Code;
use brewin_base::Language::{self, *};
use brewin_base::limits::THREAD_STACK_BYTES;
use brewin_fmt::{Indent, Options, format};
use brewin_syntax::Parse;
use brewin_testkit::samples;

fn formatted(language: Language, text: &str) -> String {
    crate::formatted(language, text, &Options::default())
}

#[test]
fn line_endings_and_a_byte_order_mark_are_kept() {
    for &language in Language::ALL {
        for sample in samples(language) {
            for (mark, ending) in [("", "\r\n"), ("", "\r"), ("\u{feff}", "\n")] {
                let saved = |text: &str| format!("{mark}{}", text.replace('\n', ending));
                let expected = saved(&formatted(language, sample));
                assert_eq!(formatted(language, &saved(sample)), expected);
            }
        }
    }
}

#[test]
fn mixed_endings_follow_the_first_outside_comments() {
    let result = formatted(Brewin, "/* a\r\nb */\nfunc f() {\r\nx;\r}");
    assert_eq!(result, "/* a\r\nb */\nfunc f() {\n  x;\n}\n");
}

#[test]
fn files_without_code() {
    assert_eq!(formatted(Beeline, ""), "");
    assert_eq!(formatted(Minila, "\u{feff} \n\n"), "\u{feff}");
    assert_eq!(formatted(Beeline, "\n  // a\n\n\n// b"), "// a\n\n// b\n");
}

#[test]
fn a_file_with_syntax_errors_is_refused_with_the_first() {
    let parse = Parse::new(Brewin, "func main() {\n  a = 1\n  b = ;\n}");
    let error = format(&parse, &Options::default()).unwrap_err();
    assert_eq!(error.message, "missing `;` after `1`");
}

#[test]
fn the_deepest_trees_are_formatted() {
    let nest = |open: &str, core: &str, close: &str| {
        format!("{}{core}{}", open.repeat(990), close.repeat(990))
    };
    let main = |body: String| (Brewin, format!("func main() {{ {body} }}"));
    let programs = [
        main(nest("(", "1", ")") + ";"),
        main(nest("1 + ", "1;", "")),
        main(nest("-", "1;", "")),
        main(nest("f(", "1", ")") + ";"),
        main(nest("if (x) {", "x;", "}")),
        main(nest("lambda() {", "x;", "};")),
        (Beeline, nest("if (x) x\nelse ", "x", "")),
        (Minila, nest("while x do ", "", " od")),
        (Oospy, nest("(f ", "1", ")")),
    ];
    let thread = std::thread::Builder::new().stack_size(THREAD_STACK_BYTES).spawn(move || {
        for (language, text) in programs {
            let result = formatted(language, &text);
            assert!(formatted(language, &result) == result);
        }
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn a_result_past_the_size_limit_is_refused() {
    let text = format!("{}{}{}", "{".repeat(50), "x\n".repeat(2_000), "}".repeat(50));
    let options = Options { indent: Indent::Spaces(200), width: 100 };
    let error = format(&Parse::new(Beeline, &text), &options).unwrap_err();
    assert_eq!(error.code, Code::LimitExceeded);
}

/// Quadratic work would not finish.
#[test]
fn a_very_long_line() {
    let text = format!("func f() {{ g({}0); }}", "a /**/ + 1, ".repeat(30_000));
    assert_eq!(formatted(Brewin, &text).lines().count(), 30_005);
}
