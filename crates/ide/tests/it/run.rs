use brewin_base::Dialect;
use brewin_base::Language::{self, *};
use brewin_ide::Ran;
use brewin_interp::Limits;
use brewin_syntax::Parse;

use crate::check;

fn run(text: &str, input: Option<Vec<String>>) -> Ran {
    brewin_ide::run(&Parse::new(Brewin, text), Dialect::V4, input, Limits::default(), &|| false)
        .unwrap()
}

#[track_caller]
fn entry_point(language: Language, marked: &str) {
    check(language, &format!("$0{marked}"), |db, _| {
        Vec::from_iter(brewin_ide::entry_point(db.parse(), db.rules()))
    });
}

#[test]
fn given_input_replaces_the_in_block() {
    let text = "func main() { print(inputs()); }\n/*\n*IN*\nblock\n*IN*\n*/";
    assert_eq!(run(text, None).output, "block\n");
    assert_eq!(run(text, Some(vec!["given".to_owned()])).output, "given\n");
}

#[test]
fn a_failure_keeps_the_output_before_it() {
    let text = "func f() { print(x); } func main() { print(1); f(); }";
    let ran = run(text, None);
    let failure = ran.failure.unwrap();
    assert_eq!((&*ran.output, failure.kind, &text[failure.range]), ("1\n", "NAME_ERROR", "x"));
    assert_eq!(Vec::from_iter(failure.stack.iter().map(|entry| &entry.0)), ["f", "main"]);
    assert!(!failure.is_inconclusive);
}

#[test]
fn a_syntax_error_runs_nothing() {
    let ran = run("func main() { print(1); print( }", None);
    assert!(ran.output.is_empty() && ran.failure.unwrap().is_inconclusive);
}

#[test]
fn a_run_is_offered_where_it_starts() {
    entry_point(Brewin, "func main(a) { return; } func «main»() { return; }");
    entry_point(Brewin, "func f() { return; }");
    entry_point(Beeline, "// note\n\n«print» \"a\"");
    entry_point(Oospy, "");
}
