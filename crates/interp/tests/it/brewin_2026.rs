//! The Brewin of Fall 2026.

use brewin_base::Dialect::{self, *};
use brewin_base::{Edition, Language};
use brewin_hir::{Mode, Program};
use brewin_interp::{Limit, Limits, Machine, Outcome, Purpose};
use brewin_syntax::Parse;

use crate::{result_of, run_to_end};

/// `text` is functions, then `main:` and the expressions of `main`; or only those.
fn parse(text: &str) -> Parse {
    let (functions, body) = text.split_once("main:").unwrap_or(("", text));
    let text = format!("{functions} [func main [] [seq [] {body}]]");
    Parse::of_edition(Language::Brewin, Edition::Fall2026, &text)
}

/// In what is expected, `|` stands for a line's end.
#[track_caller]
fn check(dialect: Dialect, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let actual =
            result_of(&parse(text), dialect, &[" -1_0 ", "1.5", "word"]).replace('\n', "|");
        assert_eq!(actual.trim_end_matches('|'), *expected, "{text}");
    }
}

const TYPE: &str = "!TYPE_ERROR";
const NAME: &str = "!NAME_ERROR";
const FAULT: &str = "!FAULT_ERROR";

#[test]
fn operators_coerce_nothing() {
    check(
        V3,
        &[
            (
                "[print [/ [- 0 7] 2] [+ \"a\" \"b\"] [* 4294967296 4294967296]]",
                "-4ab18446744073709551616",
            ),
            (
                "[print [== #t #t] [!= \"a\" \"a\"] [< \"Z\" \"a\"] [>= \"é\" \"z\"] [! #t]]",
                "#t#f#t#t#f",
            ),
            ("[+ 1 #t]", TYPE),
            ("[== 1 #t]", TYPE),
            ("[if [!= \"1\" 1] 1 2]", TYPE),
            ("[== {} {}]", TYPE),
            ("[== main main]", TYPE),
            ("[< #f #t]", TYPE),
            ("[< 1 \"a\"]", TYPE),
            ("[! 0]", TYPE),
            ("[if 1 2 3]", TYPE),
            ("[/ 1 0]", FAULT),
            ("[+ {} [print 1]]", "1|!TYPE_ERROR"),
            ("[if #f [print 1] [print 2]]", "2"),
        ],
    );
}

#[test]
fn a_name_is_bound_after_its_value() {
    check(
        V3,
        &[
            ("[seq [[x 1]] [seq [[x [+ x 1]] [y x]] [print x y]] [print x]]", "22|1"),
            ("[seq [[x 1] [x [print 2]]] x]", "2|!NAME_ERROR"),
            ("[seq [[x 1]] x] x", NAME),
            ("[func f [] x] main: [seq [[x 1]] [f]]", NAME),
            ("[func f [x] [seq [[x 2]] x]] main: [print [f 1]]", "2"),
            ("[seq [[f [lambda [] [f]]]] [f]]", NAME),
            ("[seq [[f [lambda [] y]] [y 1]] [f]]", NAME),
            ("[seq [[y 1]] [seq [[f [lambda [] y]] [y 2]] [print [f] y]]]", "12"),
            ("[print 1] [if #f [lambda [a a] 1] 0] [print 2] [lambda [a a] 1]", "1|2|!NAME_ERROR"),
            ("car", NAME),
        ],
    );
}

#[test]
fn a_call_looks_at_its_head_last() {
    check(
        V3,
        &[
            ("[nothing [print 1]]", "1|!NAME_ERROR"),
            ("[[seq [] [print 2] [lambda [a] a]] [print 1]]", "1|2"),
            ("[5 [print 1]]", "1|!TYPE_ERROR"),
            ("[car [print 1] 2]", "1|!NAME_ERROR"),
            ("[main [print 1]]", "1|!NAME_ERROR"),
            ("[[lambda [] 1] 2]", NAME),
            ("[print main [print 1]]", "1|!TYPE_ERROR"),
            ("[seq [[print 1]] [print 2]]", TYPE),
            ("[func f [] 1] main: [seq [[f [lambda [] 2]]] [print [f]]]", "2"),
            ("[func car [x] 7] main: [seq [[own car]] [print [car {1}] [own {1}]]]", "17"),
            (
                "[func f [] 0] [func f [a] a] main: [seq [[g f]] [print [g] [g 5]] [g 1 2]]",
                "05|!NAME_ERROR",
            ),
        ],
    );
}

#[test]
fn definitions_are_checked_before_the_run() {
    check(
        V3,
        &[
            ("[func f [a a] 1] main: [print 1]", NAME),
            ("[func f [a] 1] [func f [b] 1] main: [print 1]", NAME),
        ],
    );
    check(V2, &[("[func f [] 1] [func f [b] 1] main: [print 1]", NAME)]);
    check(
        V1,
        &[("[func f [] 1] main: [print 1]", NAME), ("[func main [a] 1] main: [print 1]", NAME)],
    );
}

#[test]
fn lists_and_input() {
    check(
        V3,
        &[
            ("[print {1 {\"a\" #t} {} {{2}} 3} [length {1 {2 3}}]]", "{1 {a #t} {} {{2}} 3}2"),
            ("[print [cons 0 {1}] [append {1 2} {3}] [car {4 5}] [cdr {4}]]", "{0 1}{1 2 3}4{}"),
            ("[car {}]", FAULT),
            ("[cdr {}]", FAULT),
            ("[cons 1 2]", TYPE),
            ("[append {} 2]", TYPE),
            ("[length \"a\"]", TYPE),
            ("[print 1 {2 {main}}]", TYPE),
            ("[inputi {main}]", TYPE),
            ("[print [cdr {main 1}]]", "{1}"),
            ("[print {[inputi {1}] [inputi] [inputs] [inputi] [inputs]}]", "{1}|{-10 0 word 0 }"),
        ],
    );
}

#[test]
fn v2_calls_only_names() {
    check(
        V2,
        &[
            ("[[print 2] [print 1]]", "1|!TYPE_ERROR"),
            ("[seq [[x 1]] [x]]", TYPE),
            ("main", NAME),
            ("[length 1]", NAME),
            ("[print [print]]", "|#t"),
            ("{}", "!needs-dialect"),
            ("[lambda [] 1]", "!needs-dialect"),
        ],
    );
}

#[test]
fn v1_has_one_scope_and_two_functions() {
    check(
        V1,
        &[
            ("[print [print [/ [* 2 3] 4]]]", "1|0"),
            ("[+ \"a\" \"b\"]", TYPE),
            ("[seq [[x 1]] x] [print x] [seq [[x [print 2]]] x]", "1|2|!NAME_ERROR"),
            ("[seq [[print 1]] [print print]]", "1"),
            ("[seq [[x 1]] [x]]", NAME),
            ("[main]", NAME),
            ("[inputs]", NAME),
            ("[[print 2] [print 1]]", "1|!NAME_ERROR"),
            ("#t", "!needs-dialect"),
            ("[< 1 2]", "!needs-dialect"),
            ("[if 1 2 3]", "!needs-dialect"),
        ],
    );
}

fn run_within(text: &str, heap_bytes: usize, steps: u64) -> (String, Outcome) {
    let mut limits = Limits::default();
    (limits.heap_bytes, limits.steps) = (heap_bytes, Some(steps));
    let program = Program::lower(&parse(text), V3, Mode::File).unwrap();
    run_to_end(Machine::new(program, Purpose::Run, limits), &[])
}

#[test]
fn long_lists_are_built_walked_printed_and_collected() {
    let text = "[func upto [n xs] [if [== n 0] xs [upto [- n 1] [cons n xs]]]]
        [func sum [xs] [if [== [length xs] 0] 0 [+ [car xs] [sum [cdr xs]]]]]
        [func nest [n] [if [== n 0] {} {[nest [- n 1]]}]]
        [func often [n] [if [== n 0] 0 [+ [length [upto 100000 {}]] [often [- n 1]]]]]
        main: [print [often 20]] [print [sum [upto 100000 {}]]] [print [upto 100000 {}]] [print [nest 100000]]";
    // All the lists together would take twice this heap.
    let (output, outcome) = run_within(text, 40 << 20, 20_000_000);
    assert_eq!(outcome, Outcome::Finished);
    let numbers: Vec<String> = (1..=100_000).map(|number| number.to_string()).collect();
    let nested = "{".repeat(100_001) + &"}".repeat(100_001);
    assert!(output == format!("2000000\n5000050000\n{{{}}}\n{nested}\n", numbers.join(" ")));
}

#[test]
fn a_list_that_doubles_stops_at_the_heap_limit() {
    for text in [
        "[func grow [xs] [grow [append xs xs]]] main: [grow {1}]",
        "[func grow [n xs] [if [== n 0] xs [grow [- n 1] {xs xs}]]] main: [print [grow 100 {}]]",
    ] {
        let (_, outcome) = run_within(text, 1 << 20, 1_000_000);
        assert!(matches!(outcome, Outcome::Failed(error) if error.limit == Some(Limit::Heap)));
    }
}

#[test]
fn a_stopped_lambda_shows_lists_and_only_what_it_captured() {
    let text = r#"[seq [[xs {1 {"a"} {}}] [f [lambda [n] [/ n 0]]] [later 2]] [f 1]]"#;
    let program = Program::lower(&parse(text), V3, Mode::File).unwrap();
    let mut machine = Machine::new(program, Purpose::Debug, Limits::default());
    machine.run(&mut brewin_interp::BufferHost::default());
    let show = |all: &[brewin_interp::Variable]| {
        Vec::from_iter(
            all.iter().map(|it| format!("{}={}", it.name, machine.describe(it.value, true))),
        )
    };
    let variables = machine.variables(0);
    assert_eq!(show(&variables), ["n=1", r#"xs={1 {"a"} {}}"#]);
    assert_eq!(machine.call_name(0).unwrap(), "f");
    assert_eq!(machine.element_count(variables[1].value), Some(3));
    assert_eq!(show(&machine.parts(variables[1].value, 1, 5)), [r#"1={"a"}"#, "2={}"]);
}
