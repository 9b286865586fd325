//! Delayed values and exceptions, as Fall 2024 has them.

use brewin_base::{Dialect, Edition, TextRange};
use brewin_interp::{
    BufferHost, Host, Input, Limit, Limits, Machine, Outcome, Purpose, Statement, ValueRef,
};

use crate::editions::{FAULT, NAME, TYPE, Year};
use crate::{PURPOSES, run_to_end};

const V4: Year = Year(Edition::Fall2024, Dialect::V4);

const HELPERS: &str = "func say(n) { print(n); return n; }
    func fail(e) { print(\"!\"); raise e; }
    func first(a, b) { return a; }";

#[test]
fn a_value_is_computed_once_and_only_when_it_is_needed() {
    V4.check_after(
        HELPERS,
        &[
            ("var x; x = say(1); print(2); print(x, x);", "2|1|11"),
            ("var x; var y; x = say(1); y = x; print(first(y, say(2))); print(x);", "1|1|1"),
            ("var x; x = lack(y) + \"a\" / 0; print(1); print(x);", "1|!NAME_ERROR"),
            ("y = 1;", NAME),
            ("func f() { print(1); return say(2); } main: f(); return say(3);", "1"),
            ("var x; var y; x = inputi(); y = inputs(); print(y); print(x);", "7|!FAULT_ERROR"),
            ("print(false && say(1), true || say(2), true && say(true));", "true|falsetruetrue"),
            ("print(true && 1);", TYPE),
        ],
    );
}

#[test]
fn a_thunk_sees_the_variables_as_they_were() {
    V4.check_after(
        HELPERS,
        &[
            ("var x; var y; x = say(1); y = x + 1; x = 10; x = x + y; print(x);", "1|12"),
            ("var x; x = y; var y; y = 1; print(x);", NAME),
            ("var x; if (true) { var y; y = say(4); x = y * 2; } print(x);", "4|8"),
        ],
    );
}

#[test]
fn arithmetic_that_a_run_computes_early_changes_no_result() {
    V4.check(&[
        ("var x; var y; x = \"a\"; y = x * 2; print(1); print(y);", "1|!TYPE_ERROR"),
        ("var x; var y; x = 0; y = 1 / x; y = (x < 1) + 1; y = !x; print(1);", "1"),
        ("var x; x = -7; x = x / 2; x = !(x < 0) || x == -4; print(x);", "true"),
        ("var x; x = 9223372036854775807; x = x + 1; print(x);", "9223372036854775808"),
        // Computed early, this would fill the heap.
        ("var x; var i; x = 2; for (i = 0; i < 99; i = i + 1) { x = x * x; } print(i);", "99"),
    ]);
}

#[test]
fn an_exception_goes_to_the_innermost_running_try_that_names_it() {
    V4.check_after(
        HELPERS,
        &[
            (
                r#"try { try { fail("b"); } catch "a" { print(1); } print(2); }
                   catch "b" { print(3); } catch "b" { print(4); } print(5);"#,
                "!|3|5",
            ),
            (r#"try { raise "a"; } catch "a" { raise "b"; } catch "b" { print(1); }"#, FAULT),
            (r#"var x; try { x = 1 / 0; } catch "div0" { print(1); } print(x);"#, FAULT),
            (r#"var x; x = 1 / 0; try { print(x); } catch "div0" { print(1); }"#, "1"),
            (r#"var x; x = 1; try { var x; x = 2; raise "a"; } catch "a" { print(x); }"#, "1"),
            (r#"try { raise fail("a"); } catch "a" { print(1); }"#, "!|1"),
            (r#"try { raise 1; } catch "1" { print(1); }"#, TYPE),
            (r#"try { print(y); } catch "NAME_ERROR" { print(1); }"#, NAME),
            (r#"func f() { try { return 1; } catch "a" { 1; } } main: f(); raise "a";"#, FAULT),
            (
                r#"func f(n) { var own; own = n; if (n == 0) { raise "a"; }
                     try { f(n - 1); } catch "a" { print(own); raise "a"; } }
                   main: try { f(2); } catch "a" { print(0); }"#,
                "1|2|0",
            ),
        ],
    );
}

#[test]
fn a_thunk_that_raises_runs_again() {
    let body = r#"var x; var i; x = say(1) + fail("a");
        for (i = 0; i < 2; i = i + 1) { try { print(x); } catch "a" { print(i); } }"#;
    V4.check_after(HELPERS, &[(body, "1|!|0|1|!|1")]);
}

#[test]
fn errors_name_their_cause() {
    V4.check_errors(&[
        (r#"raise "a" + "b";"#, r#"raise "a" + "b";"#, r#"nothing catches the exception "ab""#),
        ("var x; x = 1 / 0; print(x);", "1 / 0", r#"nothing catches the exception "div0""#),
        ("raise 1;", "raise 1;", "`raise` takes a string, not an int"),
    ]);
}

fn chain(links: usize, ending: &str) -> String {
    format!(
        "func one() {{ return 1; }}
         func build() {{ var s; var i; s = one();
           for (i = 0; i < {links}; i = i + 1) {{ s = s + 1; }} return s; }}
         main: {ending}"
    )
}

#[test]
fn a_chain_of_a_million_thunks_is_forced() {
    let machine = V4.machine(&chain(1_000_000, "print(build());"), Purpose::Run, Limits::default());
    assert_eq!(run_to_end(machine, &[]), ("1000001\n".to_owned(), Outcome::Finished));
}

#[test]
fn chains_are_collected_whether_or_not_they_were_forced() {
    let mut limits = Limits::default();
    (limits.heap_bytes, limits.call_depth) = (4 << 20, 1_000);
    let ending = "var i; for (i = 0; i < 12; i = i + 1) { build(); print(build()); }";
    for purpose in PURPOSES {
        let machine = V4.machine(&chain(5_000, ending), purpose, limits);
        assert_eq!(run_to_end(machine, &[]), ("5001\n".repeat(12), Outcome::Finished));
    }
}

#[test]
fn an_endless_recursion_of_thunks_meets_the_call_depth_limit() {
    let mut limits = Limits::default();
    limits.call_depth = 100;
    // Exceptions must give back the depth of the thunks that they end.
    let text = r#"func f(n) { return f(n); }
        main: var x; var i; x = 1 + 1 / 0;
        for (i = 0; i < 2000; i = i + 1) { try { print(x); } catch "div0" { 1; } }
        print(i); print(f(0));"#;
    for purpose in PURPOSES {
        let (output, outcome) = run_to_end(V4.machine(text, purpose, limits), &[]);
        let Outcome::Failed(error) = outcome else { panic!("{outcome:?}") };
        assert_eq!((&*output, error.limit), ("2000\n", Some(Limit::CallDepth)));
        assert!(error.message.contains("1,600 delayed values"), "{}", error.message);
    }
}

fn variable(machine: &Machine, name: &str) -> ValueRef {
    machine.variables(0).into_iter().find(|variable| variable.name == name).unwrap().value
}

/// It has no input yet, so a run stops at `inputi();`.
#[derive(Default)]
struct Waiting {
    seen: Vec<String>,
    raises: Vec<bool>,
}

impl Host for Waiting {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        self.seen.push(format!("prints {}", text.trim()));
        true
    }

    fn read_line(&mut self) -> Input {
        Input::Pending
    }

    fn should_pause_at_raise(&mut self, _raise: Statement, is_caught: bool) -> bool {
        self.raises.push(is_caught);
        true
    }

    fn observe(&mut self, _place: TextRange, show: &dyn Fn() -> String) {
        self.seen.push(show());
    }
}

#[test]
fn a_thunk_shows_its_expression_and_snapshot() {
    let text = r#"var a; var b; var x; a = 1 + 1; b = a * 3; print(a);
        x = -(a+b) * (f( "s",nil ) /* c */ - (1 - b)); a = 0; inputi();"#;
    let mut machine = V4.machine(text, Purpose::Debug, Limits::default());
    assert_eq!(machine.run(&mut Waiting::default()), Outcome::NeedsInput);
    let x = variable(&machine, "x");
    assert_eq!(machine.delayed(x).unwrap().text, r#"-(a + b) * (f("s", nil) - (1 - b))"#);
    let parts = machine.parts(x, 0, 9).into_iter();
    let parts = parts.map(|part| format!("{} = {}", part.name, machine.describe(part.value, true)));
    assert_eq!(parts.collect::<Vec<_>>(), ["a = 2", "b = <delayed: a * 3>"]);
}

#[test]
fn a_trace_forces_nothing() {
    let mut machine = V4.machine("var x; x = print(1);", Purpose::Trace, Limits::default());
    let mut host = Waiting::default();
    assert_eq!(machine.run(&mut host), Outcome::Finished);
    assert_eq!(host.seen, ["nil", "<delayed: print(1)>"]);
}

#[test]
fn a_debugger_can_pause_at_each_raise_before_any_call_is_left() {
    let text = r#"func f() { raise "a"; } main: try { f(); } catch "a" { print(1 / 0); }"#;
    let (mut machine, mut host) =
        (V4.machine(text, Purpose::Debug, Limits::default()), Waiting::default());
    for expected in [(Some("a"), 2), (Some("div0"), 1)] {
        assert_eq!(machine.run(&mut host), Outcome::Paused);
        assert_eq!((machine.raised(), machine.depth()), expected);
    }
    assert_eq!(host.raises, [true, false]);
    assert!(matches!(machine.run(&mut BufferHost::default()), Outcome::Failed(_)));
}
