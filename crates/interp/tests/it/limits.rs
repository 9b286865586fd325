//! The limits on a run, and the collector that keeps it within them.

use std::time::Duration;

use brewin_base::{Dialect, Language};
use brewin_interp::{BufferHost, Limit, Limits, Machine, Outcome, RuntimeError};

use crate::{PURPOSES, lower, with_main};

const SMALL_HEAP: usize = 2 << 20;

fn limits(change: impl Fn(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    change(&mut limits);
    limits
}

/// These runs are long, so the host neither pauses nor looks.
fn runs(language: Language, text: &str, limits: Limits) -> [(String, Outcome); 3] {
    let text = if language == Language::Brewin { with_main(text) } else { text.to_owned() };
    PURPOSES.map(|purpose| {
        let mut host = BufferHost::default();
        let outcome =
            Machine::new(lower(language, Dialect::V4, &text), purpose, limits).run(&mut host);
        (host.output, outcome)
    })
}

#[track_caller]
fn brewin(text: &str, expected: &str) {
    fits(Language::Brewin, text, Limits::default(), expected);
}

#[track_caller]
fn passes(
    language: Language,
    text: &str,
    limits: Limits,
    limit: Limit,
) -> (String, Box<RuntimeError>) {
    let [first, ..] = runs(language, text, limits).map(|run| match run {
        (output, Outcome::Failed(error)) if error.limit == Some(limit) => (output, error),
        (_, other) => panic!("{other:?} in {text}"),
    });
    first
}

#[track_caller]
fn fits(language: Language, text: &str, limits: Limits, expected: &str) {
    for (output, outcome) in runs(language, text, limits) {
        assert_eq!((output.trim_end(), outcome), (expected, Outcome::Finished), "{text}");
    }
}

#[test]
fn the_call_depth_is_exact() {
    let down = |n: usize| {
        format!("func down(n) {{ if (n > 1) {{ down(n - 1); }} }} main: down({n}); print(1);")
    };
    let limits = limits(|limits| limits.call_depth = 50);
    fits(Language::Brewin, &down(49), limits, "1");
    let (_, error) = passes(Language::Brewin, &down(50), limits, Limit::CallDepth);
    assert_eq!(
        (error.kind, &*error.message),
        ("FAULT_ERROR", "the run passed the call depth limit of 50")
    );
    let listed: usize = error.stack.iter().map(|entry| 1 + entry.omitted_after).sum();
    assert_eq!(listed, 50);
    assert_eq!(error.stack.last().unwrap().function, "main");
}

#[test]
fn recursion_goes_100_000_deep_and_endless_recursion_stops() {
    brewin(
        "func depth(n) { if (n == 0) { return 0; } return 1 + depth(n - 1); } main: print(depth(100000));",
        "100000",
    );
    passes(Language::Brewin, "f = lambda() { f(); }; f();", Limits::default(), Limit::CallDepth);
    passes(Language::Minilang, "function f() { f(); } f();", Limits::default(), Limit::CallDepth);
    passes(Language::Oospy, "(def f () (f)) (f)", Limits::default(), Limit::CallDepth);
}

#[test]
fn a_list_of_300_000_objects_is_copied() {
    brewin(
        "func length(list) { n = 0; while (list != nil) { n = n + 1; list = list.next; } return n; }
         main: head = nil; i = 0;
         while (i < 300000) { node = @; node.next = head; head = node; i = i + 1; }
         print(length(head));",
        "300000",
    );
}

#[test]
fn deeply_nested_arrays_print() {
    let text = "var a; var i; a = mkarr(); while (i < 100000) { a = mkarr(a); i = i + 1; } a;";
    let expected = format!("Result: {}{}", "[".repeat(100_001), "]".repeat(100_001));
    fits(Language::Minilang, text, Limits::default(), &expected);
}

#[test]
fn everything_that_grows_counts_against_the_heap() {
    let limits = limits(|limits| limits.heap_bytes = SMALL_HEAP);
    let cases = [
        (Language::Brewin, r#"s = "ab"; while (true) { s = s + s; }"#),
        (Language::Brewin, "head = nil; while (true) { o = @; o.next = head; head = o; }"),
        (
            Language::Brewin,
            "func twice(a, b) { o = @; o.a = a; o.b = b; return o; } main: t = @; while (true) { t = twice(t, t); }",
        ),
        (Language::Brewin, "func f(a, b, c) { f(a, b, c); } main: f(1, 2, 3);"),
        (Language::Beeline, "var s = \"a\"\nwhile (true) s = s + s + 1"),
        (Language::Minilang, "var a; a = mkarr(); while (1) { push(a, 1); }"),
        (Language::Minilang, "var a; var i; while (i < 60) { a = mkarr(a, a); i = i + 1; } a;"),
    ];
    for (language, text) in cases {
        let (_, error) = passes(language, text, limits, Limit::Heap);
        assert!(error.message.contains("heap limit of 2 MiB"), "{}", error.message);
    }
}

#[test]
fn a_huge_product_is_refused() {
    let limits = limits(|limits| limits.heap_bytes = SMALL_HEAP);
    let (_, error) =
        passes(Language::Minila, "x := 3; while 1 do x := x * x; od", limits, Limit::Product);
    assert!(error.message.contains("8 KiB"), "{}", error.message);
}

#[test]
fn garbage_is_collected_cycles_included() {
    let limits = limits(|limits| limits.heap_bytes = SMALL_HEAP);
    let cycles = r#"i = 0; while (i < 50000) {
        o = @; o.me = o; o.m = lambda() { return o; }; o.s = "a long enough text" + " and more";
        o.n = i * 100000000000000000000; i = i + 1; } print(i);"#;
    fits(Language::Brewin, cycles, limits, "50000");
    let minilang = "var i; while (i < 50000) { var a; a = mkarr(1, 2, 3); push(a, function() { a; }); i = i + 1; } i;";
    fits(Language::Minilang, minilang, limits, "Result: 50000");
}

#[test]
fn the_collector_keeps_whatever_can_still_be_reached() {
    let text = r#"
        func churn(held) { i = 0; while (i < 30000) { junk = @; junk.s = "j" + "k"; i = i + 1; } return 1; }
        func make() { o = @; o.s = "in" + "flight"; return o; }
        func show(first, n) { print(first.s, n); }
        main:
        held = "hid" + "den"; big = 100000000000000000000 * 3;
        o = @; o.proto = make(); text = "cap" + "tured"; f = lambda() { print(text); }; text = 0;
        show(make(), churn(0)); f(); print(held, big, o.s, "literal");"#;
    brewin(text, "inflight1\ncaptured\nhidden300000000000000000000inflightliteral");
}

#[test]
fn an_endless_loop_stops_at_the_limit_on_steps_or_time() {
    let cases = [
        (Language::Brewin, "while (true) { x = 1; }"),
        (Language::Beeline, "while (true) {}"),
        (Language::Minila, "while 1 do od"),
        (Language::Minilang, "while (1) { 1; }"),
    ];
    for (language, text) in cases {
        passes(language, text, limits(|limits| limits.steps = Some(50_000)), Limit::Steps);
        let instant = limits(|limits| limits.time = Some(Duration::from_millis(1)));
        passes(language, text, instant, Limit::Time);
    }
}

#[test]
fn output_is_cut_at_its_limit_between_characters() {
    let limits = limits(|limits| limits.output_bytes = Some(7));
    fits(Language::Brewin, "print(123456);", limits, "123456");
    let (output, _) =
        passes(Language::Brewin, r#"while (true) { print("éé"); }"#, limits, Limit::Output);
    assert_eq!(output, "éé\né");
}

#[test]
fn garbage_does_not_take_the_room_that_printing_needs() {
    for scraps in (0..1000).step_by(125) {
        let text = format!(
            "kept = nil; i = 0;
            while (i < 13500) {{ node = @; node.next = kept; kept = node; i = i + 1; }}
            while (i < 13500 + {scraps}) {{ scrap = @; scrap.number = i; i = i + 1; }}
            print(7);"
        );
        fits(Language::Brewin, &text, limits(|it| it.heap_bytes = SMALL_HEAP), "7");
    }
}
