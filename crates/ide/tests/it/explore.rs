use std::cell::Cell;

use brewin_base::{Code, Diagnostic, Dialect, Language, Severity, TextEdit};
use brewin_ide::{Exploration, Finding, explore, live_results};
use brewin_interp::Limits;
use brewin_syntax::Parse;

use crate::database;

const SHARE: &str = "func main() { n = inputi(); print(100 / (n - 12)); }";

fn explored(language: Language, text: &str) -> Exploration {
    explore(&Parse::new(language, text), Dialect::V4, &|| false).unwrap()
}

/// Each failure's input, after checking that a run on it fails just there.
#[track_caller]
fn inputs(language: Language, text: &str) -> Vec<String> {
    let parse = Parse::new(language, text);
    let replayed = |Finding { diagnostic, input, .. }: Finding| {
        let ran = brewin_ide::run(&parse, Dialect::V4, input.clone(), Limits::default(), &|| false);
        let failure = ran.unwrap().failure.expect("the input makes nothing fail");
        assert_eq!((Some(failure.kind), failure.range), (diagnostic.raises, diagnostic.range));
        input.unwrap().join(",")
    };
    explored(language, text).findings.into_iter().map(replayed).collect()
}

#[track_caller]
fn of_main(body: &str) -> Vec<String> {
    inputs(Language::Brewin, &format!("func main() {{ {body} }}"))
}

#[track_caller]
fn only(text: &str) -> Diagnostic {
    let [finding] = &explored(Language::Brewin, text).findings[..] else { panic!("not just one") };
    finding.diagnostic.clone()
}

/// The text after the quick fix, whose live run must fail as the warning says.
#[track_caller]
fn fixed(text: &str) -> String {
    let warning = only(text);
    let new = TextEdit::apply_all(text, &warning.fixes[0].edits);
    let live = live_results(&Parse::new(Language::Brewin, &new), Dialect::V4, &|| false).unwrap();
    let error = &live.diagnostics[0];
    assert_eq!((error.severity, error.code), (Severity::Error, warning.code));
    assert_eq!(new[error.range], text[warning.range]);
    new
}

#[test]
fn a_failure_is_a_warning_with_its_input() {
    let warning = only(SHARE);
    assert_eq!(warning.message, "raises FAULT_ERROR when the input is 12: division by zero");
    assert_eq!((warning.severity, warning.code), (Severity::Warning, Code::DivisionByZero));
    assert_eq!(&SHARE[warning.range], "100 / (n - 12)");
}

#[test]
fn arithmetic_in_comparisons_is_solved() {
    let when = |condition| of_main(&format!("x = inputi(); if ({condition}) {{ x.f = 1; }}"));
    assert_eq!(when("x * 2 == 24"), ["12"]);
    assert_eq!(when("7 * x + 3 == -858"), ["-123"]);
    assert_eq!(when("x * x == 1369 && x > 0"), ["37"]);
    assert_eq!(when("x / 10 == 431"), ["4310"]);
    assert_eq!(when("x * 3 > 7000"), ["2334"]);
    assert_eq!(when("!(x * 5 - 85)"), ["17"]);
    assert_eq!(when("inputi() - x * 9 == 500 && x == 41"), ["41,869"]);
}

#[test]
fn two_numbers_are_solved_together() {
    let body = "a = inputi(); b = inputi(); if (a + b == 100) { if (a - b == 36) { a(); } }";
    assert_eq!(of_main(body), ["68,32"]);
}

#[test]
fn a_comparison_is_followed_into_a_call() {
    let text = "func cost(n) { return n * 13 + 4; }
        func main() { if (cost(inputi()) == 953) { print(nil); } }";
    assert_eq!(inputs(Language::Brewin, text), ["73"]);
}

#[test]
fn strings_and_integers_mix() {
    let body = r#"user = inputs("Who?"); pin = inputi();
        if (user + "@home" == "ada@home") { if (pin * 2 == 8642) { pin.x = 1; } }"#;
    assert_eq!(of_main(body), ["ada,4321"]);
}

#[test]
fn a_menu_is_worked_through_and_each_failure_has_its_shortest_input() {
    let body = r#"top = nil; size = 0; word = inputs();
        while (word != "quit") {
          if (word == "push") { e = @; e.v = inputi(); e.next = top; top = e; size = size + 1; }
          if (word == "pop" && size > 0) { top = top.next; }
          if (word == "mean" && size > 1) { print(top.v / size); }
          word = inputs();
        }"#;
    let [pop, mean] = &of_main(body)[..] else { panic!("not two failures") };
    assert_eq!(pop, "push,1,pop,pop");
    let shortest = ["push,1,push,1,pop,pop,mean", "push,1,pop,push,1,pop,mean"];
    assert!(shortest.contains(&mean.as_str()), "{mean}");
}

#[test]
fn minilang_overruns_an_array() {
    let off_by_one = "var a; var i; a = mkarr(9, 9, 9, 9, 9, 9, 9); i = readint();
        if (i >= 0 && i <= len(a)) { println(get(a, i)); }";
    assert_eq!(inputs(Language::Minilang, off_by_one), ["7"]);
    let fills_up = "var a; var n; a = mkarr(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        while (readint() == 7) { set(a, n, 1); n = n + 1; }";
    assert_eq!(inputs(Language::Minilang, fills_up), [["7"; 15].join(",")]);
    let warning = &explored(Language::Minilang, fills_up).findings[0].diagnostic;
    assert!(warning.message.contains("7, … (15 lines): "), "{}", warning.message);
    assert_eq!(warning.help, Some(format!("the whole input is {}", ["7"; 15].join(", "))));
    assert_eq!(warning.fixes, []);
}

#[test]
fn a_long_way_through_a_menu_is_found() {
    let text = "var g; var x; var y; var c;
        g = mkarr(mkarr(0, 0, 0), mkarr(0, 0, 0), mkarr(0, 0, 0), mkarr(0, 0, 0));
        while (c != 5) {
          c = readint();
          if (c == 8 && y < 3) { y = y + 1; }
          if (c == 6 && y == 3) { if (x < 3) { x = x + 1; } }
          if (c == 2 && y > 0) { y = y - 1; }
          set(get(g, y), x, 1);
        }";
    assert_eq!(inputs(Language::Minilang, text), ["8,8,8,6,6,6"]);
}

#[test]
fn a_program_that_reads_nothing_is_run_once() {
    let text = "var a = 3\nwhile (a > -1) {\n  print \"\" + 1 / a\n  a = a - 1\n}\n";
    let found = &explored(Language::Beeline, text).findings[0];
    assert!(found.diagnostic.message.starts_with("raises BeelineRuntimeError on every run: "));
    assert_eq!(found.input, Some(Vec::new()));
    assert_eq!(inputs(Language::Minila, "a := 2; while 1 do a := a - 1; b := 6 % a; od"), [""]);
    assert_eq!(only("func main() { print(1 / 0); }").fixes, []);
}

#[test]
fn a_recursion_fails_only_if_it_passes_the_limit_on_calls() {
    let text = |test| {
        format!(
            "func sum(n) {{ if ({test}) {{ return 0; }} return n + sum(n - 1); }}
            func main() {{ n = inputi(); if (n <= 50000) {{ print(sum(n)); }} }}"
        )
    };
    assert_eq!(inputs(Language::Brewin, &text("n == 0")), ["-1"]);
    assert_eq!(inputs(Language::Brewin, &text("n <= 0")), [""; 0]);
}

#[test]
fn no_input_and_no_budget_are_no_failure() {
    let harmless = [
        "while (true) { print(inputi() + 1, inputs()); }",
        "n = inputi(); while (n != 0) { n = n + 2; }",
        "n = inputi() + 2; while (true) { n = n * n; }",
        r#"s = inputs() + "x"; while (true) { s = s + s; }"#,
        "n = inputi(); if (n != 12) { print(100 / (n - 12)); }",
        "n = inputi(; print(1 / n);",
    ];
    for body in harmless {
        assert_eq!(of_main(body), [""; 0], "{body}");
    }
}

#[test]
fn extreme_constants_are_safe() {
    let body = "n = inputi(); if (n == 9223372036854775807) { n(); }
        if (n * 9223372036854775807 == -9223372036854775807 - 1) { print(99999999999999999999); }";
    assert_eq!(of_main(body), ["9223372036854775807"]);
}

#[test]
fn the_tests_own_input_is_a_starting_point() {
    // No line through two guesses leads to a cube's remainder.
    let text = "func main() { n = inputi(); h = n * n * n;
        if (h - h / 1000003 * 1000003 == 326130) { print(1 / (inputi() - 5)); } }";
    assert_eq!(inputs(Language::Brewin, text), [""; 0]);
    assert_eq!(
        inputs(Language::Brewin, &format!("{text}\n/*\n*IN*\n4321\n9\n*IN*\n*/")),
        ["4321,5"]
    );
}

#[test]
fn the_fix_writes_the_block_and_keeps_what_is_there() {
    let with = |rest: &str| fixed(&format!("{SHARE}{rest}")).replace(SHARE, "");
    assert_eq!(with(""), "\n\n/*\n*IN*\n12\n*IN*\n*/\n");
    assert_eq!(with("\r\n"), "\r\n\r\n/*\r\n*IN*\r\n12\r\n*IN*\r\n*/\r\n");
    assert_eq!(
        with("\n/* note\n*OUT*\n5\n*OUT*\n*/"),
        "\n/* note\n*IN*\n12\n*IN*\n\n*OUT*\n5\n*OUT*\n*/"
    );
    assert_eq!(
        with("\n/*\r\n*IN*\r\n1\r\n*IN*\r\nthen\r\n*IN*\r\n2\r\n*IN*\r\n*/"),
        "\n/*\r\n*IN*\r\n12\r\n*IN*\r\nthen\r\n*IN*\r\n*IN*\r\n*/"
    );
    assert_eq!(only(&format!("{SHARE}\n/*\n*IN*\n1\n*/")).fixes, []);
    assert_eq!(only(&format!("{SHARE}\n/*\n*IN*\n12\n*IN*\n*/")).fixes, []);
}

#[test]
fn the_fix_writes_text_as_text_or_not_at_all() {
    let program =
        |word| format!(r#"func main() {{ s = inputs(); if (s == "{word}") {{ s(); }} }}"#);
    for word in ["", " é🐝 ", "/* $1 `x` \\", "007"] {
        assert!(fixed(&program(word)).ends_with(&format!("*IN*\n{word}\n*IN*\n*/\n")), "{word}");
    }
    for word in ["a */ b", "*IN*", " *OUT*"] {
        assert_eq!(inputs(Language::Brewin, &program(word)), [word]);
        assert_eq!(only(&program(word)).fixes, []);
    }
}

#[test]
fn comments_and_expected_errors_are_respected() {
    let ignoring = |code| inputs(Language::Brewin, &format!("{SHARE} /* brewin: ignore {code} */"));
    assert_eq!(ignoring("division-by-zero"), [""; 0]);
    assert_eq!(ignoring("unused-variable"), ["12"]);
    let expecting = |kind| only(&format!("{SHARE}\n/*\n*OUT*\nErrorType.{kind}\n*OUT*\n*/"));
    assert_eq!(expecting("FAULT_ERROR").severity, Severity::Information);
    assert_eq!(expecting("NAME_ERROR").severity, Severity::Warning);
}

#[test]
fn a_failure_that_the_analysis_knows_is_told_once() {
    let merged = |text: &str| {
        let (exploration, db) =
            (explored(Language::Brewin, text), database(Language::Brewin, text));
        assert_eq!(exploration.findings.len(), 1);
        let failures = db.diagnostics().iter().filter(|known| known.raises.is_some());
        assert_eq!(failures.clone().count(), 1);
        let all = exploration.merged_with(failures).into_iter();
        Vec::from_iter(all.map(|it| (it.diagnostic.severity, it.input)))
    };
    let sure = "func main() { if (inputi() == 3) { print(nope); } }";
    assert_eq!(merged(sure), [(Severity::Error, None)]);
    let possible = "func main() { o = @; if (inputi() != 3) { o.f = 1; } print(o.f); }";
    assert_eq!(merged(possible), [(Severity::Warning, Some(vec!["3".to_owned()]))]);
}

#[test]
fn a_finding_keeps_the_notes_of_the_warning_that_it_replaces() {
    let (exploration, range) = (explored(Language::Brewin, SHARE), only(SHARE).range);
    let known = |code| Diagnostic::warning(code, range, "maybe").raising("FAULT_ERROR");
    let same = known(Code::DivisionByZero).with_label(range, "from here").with_fix("Guard it", []);
    let all = exploration.merged_with([&same, &known(Code::PrototypeCycle)]);
    let [other, merged] = &all[..] else { panic!("{all:#?}") };
    assert_eq!(other.diagnostic.code, Code::PrototypeCycle);
    assert_eq!((&merged.diagnostic.labels, merged.diagnostic.fixes.len()), (&same.labels, 2));
}

#[test]
fn of_nested_warnings_a_finding_replaces_its_own() {
    let known =
        |range| Diagnostic::warning(Code::DivisionByZero, range, "maybe").raising("FAULT_ERROR");
    let own = only(SHARE).range;
    let outer = known(own.cover_offset(0.into()));
    let all = explored(Language::Brewin, SHARE).merged_with([&outer, &known(own)]);
    assert_eq!((all.len(), &all[0].diagnostic), (2, &outer));
}

#[test]
fn it_repeats_and_can_be_cancelled() {
    let text = "func main() { sum = 0; while (sum < 50) { sum = sum + inputi(); } print(1 / (sum - 77)); }";
    assert_eq!(explored(Language::Brewin, text), explored(Language::Brewin, text));
    let asked = Cell::new(0);
    let is_cancelled = || asked.replace(asked.get() + 1) >= 5;
    assert_eq!(explore(&Parse::new(Language::Brewin, text), Dialect::V4, &is_cancelled), None);
}
