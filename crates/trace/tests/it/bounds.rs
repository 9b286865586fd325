//! Runs that are too long, too deep or too large to show whole.

use std::time::Duration;

use brewin_interp::Limit;
use brewin_trace::Ending;
use serde_json::json;

use crate::{Picture, Recording, items, load, options, text, trace_of};

const COUNTING: &str = "func main() {\n  i = 0;\n  while (true) {\n    i = i + 1;\n  }\n}";

fn last_picture(run: &Recording) -> Picture {
    let mut picture = Picture::default();
    run.steps().iter().for_each(|step| picture.apply(step));
    picture
}

#[test]
fn an_endless_run_says_where_it_stopped_and_stores_only_changes() {
    let run = Recording::of("a.br", COUNTING);
    assert_eq!(run.steps().len(), 2000);
    let message = "Stopped after 2000 steps, at line 3: that is the limit, and the run goes on.";
    assert_eq!(run.0["ending"], json!({"kind": "stopped", "message": message}));
    let set = run.steps()[1999]["set"].as_object().unwrap();
    assert_eq!((set.len(), text(&set["f1.0"]["text"])), (1, "999"));
}

#[test]
fn skipping_reaches_the_same_step() {
    let mut options = options();
    (options.skip, options.max_steps) = (1999, 1);
    let run = Recording::new(&trace_of(&load("a.br", COUNTING), &options));
    assert_eq!(run.steps()[0]["number"], 2000);
    assert_eq!(run.drawn("starts after 1999 steps"), "f1 main: i=999\n");

    let run = Recording::new(&trace_of(&load("a.br", "func main() { print(1); }"), &options));
    assert_eq!(run.steps().len(), 1);
    assert_eq!(run.steps()[0]["console"], json!([{"printed": "1\n"}]));
    assert_eq!(run.0["ending"]["kind"], "finished");
}

#[test]
fn a_page_stays_under_ten_mebibytes_however_much_each_step_changes() {
    // Each `<` takes six bytes in the page.
    let text = format!(
        "func copy(list) {{ return list; }}
         func main() {{ list = nil; while (true) {{ n = @; n.next = list; n.a = \"{}\"; n.b = n.a;
         n.c = n.a; n.d = n.a; list = copy(n); }} }}",
        "<".repeat(200)
    );
    let trace = trace_of(&load("a.br", &text), &options());
    assert!((8 << 20..10 << 20).contains(&trace.to_html().len()));
    assert!(
        matches!(trace.ending(), Ending::Stopped { message, .. } if message.contains("too large"))
    );
}

#[test]
fn a_limit_of_the_recording_is_no_failure_of_the_program() {
    let doubling =
        load("a.br", "func main() { s = \"ab\"; while (true) { s = s + s; print(s); } }");
    let mut options = options();
    options.limits.heap_bytes = 4 << 20;
    let trace = trace_of(&doubling, &options);
    assert!(matches!(trace.ending(), Ending::Stopped { limit: Some(Limit::Heap), .. }));
    assert!(trace.to_json().len() < 100_000);

    options.limits.time = Some(Duration::ZERO);
    for skip in [0, u64::MAX] {
        options.skip = skip;
        let trace = trace_of(&load("a.br", COUNTING), &options);
        assert!(matches!(trace.ending(), Ending::Stopped { limit: Some(Limit::Time), .. }));
    }
}

#[test]
fn the_middle_of_a_deep_stack_is_folded() {
    let mut options = options();
    (options.skip, options.max_steps) = (500, 1);
    let deep = load("a.br", "func f(n) { f(n + 1); } func main() { f(1); }");
    let drawn = last_picture(&Recording::new(&trace_of(&deep, &options))).to_string();
    let lines: Vec<&str> = drawn.lines().collect();
    assert_eq!(lines[..4], ["f1 main:", "f2 f: (n=1)", "gap 489 more calls:", "f492 f: (n=491)"]);
    assert_eq!(lines[12..], ["f501 f: n=500"]);
}

#[test]
fn what_is_far_from_any_variable_is_folded() {
    let mut options = options();
    (options.skip, options.max_steps) = (5000, 1);
    let list = "func main() { l = nil; while (true) { n = @; n.next = l; l = n; } }";
    let picture = last_picture(&Recording::new(&trace_of(&load("a.br", list), &options)));
    assert_eq!(picture.boxes().count(), 80);
    assert_eq!(picture.0["#80.next"]["style"], "folded");
}

#[test]
fn a_long_array_shows_its_ends_and_the_element_that_was_written() {
    let run = Recording::of(
        "a.minilang",
        "var a; a = mkarr(); while (len(a) < 100) { push(a, len(a)); } set(a, 50, 7);",
    );
    let (step, picture) = run.when("Element 50");
    assert_eq!(items(&step["changed"]), ["#1.50"]);
    let end = " 19=19 =29 more 49=49 50=7 51=51 =44 more 96=96 97=97 98=98 99=99\n";
    assert!(picture.to_string().ends_with(end), "{picture}");
}

#[test]
fn a_variable_that_is_folded_has_not_ended() {
    let statements: String = (0..62).map(|number| format!("v{number} = 0; ")).collect();
    let run = Recording::of("a.br", &format!("func main() {{ {statements} }}"));
    assert!(run.drawn("`v61`").starts_with("f1 main: =2 more v2=0 "));
    assert!(!run.sentences().contains("ended"), "{}", run.sentences());
}

#[test]
fn what_is_new_stands_out_among_folds() {
    let run = Recording::of(
        "a.minilang",
        "var a; a = mkarr(); while (len(a) < 40) { push(a, mkarr()); }",
    );
    let (step, _) = run.when("A new array (#41) was added");
    assert_eq!(items(&step["changed"]), ["#1.39", "#41"]);
}
