//! Deep, large and hostile files. They are sized so that quadratic work would not finish.

use brewin_base::Code;
use brewin_base::Language::{self, *};
use brewin_base::limits::{SOURCE_BYTES, THREAD_STACK_BYTES};
use brewin_syntax::Parse;

use crate::{in_main, only_error};

/// The language, and the text before, at the core of, and after each level; then the end.
type Nesting = (Language, [&'static str; 4]);

const NESTINGS: &[Nesting] = &[
    (Brewin, ["(", "1", ")", ";"]),
    (Brewin, ["1+", "1", "", ";"]),
    (Brewin, ["-", "1", "", ";"]),
    (Brewin, ["f(", "1", ")", ";"]),
    (Brewin, ["if(x){", "x;", "}", ""]),
    (Brewin, ["if(x){x;}else{", "x;", "}", ""]),
    (Brewin, ["while(x){", "x;", "}", ""]),
    (Brewin, ["lambda(){", "x;", "};", ""]),
    (Beeline, ["if(x){}else ", "x", "", ""]),
    (Beeline, ["while(x)", "x", "", ""]),
    (Beeline, ["{", "", "}", ""]),
    (Beeline, ["x=", "1", "", ""]),
    (Minilang, ["function(){", "x;", "};", ""]),
    (Minila, ["if x then else ", "", "fi ", ""]),
    (Minila, ["while x do ", "", "od ", ""]),
    (Oospy, ["(f ", "1", ")", ""]),
    (Oospy, ["(", "f", ")", ""]),
    (Oospy, ["(def f()", "1", ")", ""]),
];

fn nested((language, [open, core, close, end]): Nesting, depth: usize) -> String {
    let text = format!("{}{core}{}{end}", open.repeat(depth), close.repeat(depth));
    if language == Brewin { in_main(&text) } else { text }
}

fn on_a_thread(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(THREAD_STACK_BYTES).spawn(test);
    thread.unwrap().join().unwrap();
}

#[track_caller]
fn assert_too_deep(nesting: Nesting, depth: usize) {
    let error = only_error(nesting.0, &nested(nesting, depth));
    assert_eq!(error.code, Code::LimitExceeded, "{nesting:?}");
    assert!(error.message.contains("1,000"));
}

#[test]
fn the_depth_limit_holds_for_the_forms_of_later_years() {
    use brewin_base::Edition::{Fall2024, Fall2025};
    on_a_thread(|| {
        for (edition, nesting) in [
            (Fall2024, ["for(x=1;x;x=1){", "x;", "}", ""]),
            (Fall2024, ["try{", "x;", "}catch\"\"{x;}", ""]),
            (Fall2024, ["try{x;}catch\"\"{", "x;", "}", ""]),
            (Fall2024, ["", "x", ".y", ";"]),
            (Fall2025, ["int(", "1", ")", ";"]),
            (Fall2025, ["lambdav(){", "x;", "};", ""]),
        ] {
            let keyword = if edition == Fall2025 { "def" } else { "func" };
            let text = |depth| nested((Brewin, nesting), depth).replacen("func", keyword, 1);
            crate::valid(edition, &text(990));
            for depth in [1_001, 20_000] {
                assert_eq!(only_error(edition, &text(depth)).code, Code::LimitExceeded);
            }
        }
    });
}

#[test]
fn the_depth_limit_is_a_thousand() {
    on_a_thread(|| {
        for &nesting in NESTINGS {
            assert_eq!(Parse::new(nesting.0, &nested(nesting, 990)).errors(), [], "{nesting:?}");
            assert_too_deep(nesting, 1_001);
            assert_too_deep(nesting, 5_000);
        }
    });
}

#[test]
fn a_million_levels_give_one_error() {
    on_a_thread(|| assert_too_deep((Beeline, ["(", "", "", ""]), 1_000_000));
}

#[test]
fn deep_mistakes_give_one_error_too() {
    on_a_thread(|| {
        for open in
            ["if(x){x;}else ", "if(x)", "{", "for(;;){", "do{", "x=", "a.", "x+=(", "not ", "else{"]
        {
            let errors =
                Parse::new(Brewin, &nested((Brewin, [open, "x;", "", ""]), 5_000)).errors();
            assert_eq!(
                errors.iter().map(|error| error.code).collect::<Vec<_>>(),
                [Code::LimitExceeded],
                "{open}"
            );
        }
    });
}

#[test]
fn a_function_that_is_too_deep_leaves_the_others_whole() {
    on_a_thread(|| {
        let text = nested(NESTINGS[0], 2_000) + "\nfunc later() { x; }";
        let last = Parse::new(Brewin, &text).root().last_child().unwrap();
        assert_eq!(last.to_string(), "func later() { x; }");
    });
}

#[test]
fn a_file_past_the_size_limit_gives_one_error() {
    let text = " ".repeat(SOURCE_BYTES + 1);
    assert!(only_error(Beeline, &text).message.contains("16 MiB"));
    assert_eq!(Parse::new(Beeline, &text).root().text_range().len(), (text.len() as u32).into());
}

#[test]
fn one_long_line_of_mistakes() {
    let cases = [
        (Brewin, "", "x//"),
        (Brewin, "func f() {", "for(;"),
        (Brewin, "[", "] "),
        (Brewin, "func f() { b1; b2; ", "a.b.c;"),
        (Beeline, "", "/**/"),
        (Minilang, "", "\"”\\"),
        (Minilang, "", "function f x;"),
    ];
    on_a_thread(move || {
        for (language, start, piece) in cases {
            let text = format!("{start}{}", piece.repeat(100_000 / piece.len()));
            assert!((1..=201).contains(&Parse::new(language, &text).errors().len()), "{piece}");
        }
    });
}

#[test]
fn blank_lines_after_deep_statements() {
    on_a_thread(|| {
        let text = nested((Beeline, ["if(x)", "x", "", ""]), 990) + &"\n".repeat(200_000);
        assert!(!Parse::new(Beeline, &text).has_errors());
    });
}
