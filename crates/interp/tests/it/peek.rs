//! Reading an expression in place gives what running it gives.

use brewin_base::{Dialect, Language};
use brewin_hir::{Mode, Program, Rules};
use brewin_interp::{BufferHost, Limits, Machine, Outcome, Peeked, Scratch};
use brewin_syntax::Parse;

/// Fills each form's `A` and `B` with every pair of operands, after `setup` has run.
fn compare(language: Language, setup: &str, operands: &str, forms: &[String]) {
    let (rules, limits) = (Rules::of(language, Dialect::V4), Limits::default());
    let lower = |text: &str| {
        Program::lower(&Parse::interactive(language, text), Dialect::V4, Mode::Interactive)
            .expect(text)
    };
    let (mut machine, mut scratch) = (Machine::prompt(rules, limits), Scratch::new(rules, limits));
    machine.enter(lower(setup));
    assert_eq!(machine.run(&mut BufferHost::default()), Outcome::Finished);
    for form in forms {
        let mut answered = 0;
        for (a, b) in operands.split(' ').flat_map(|a| operands.split(' ').map(move |b| (a, b))) {
            let text = form.replace('A', a).replace('B', b);
            let peeked = match machine.peek(0, &lower(&text), &mut scratch) {
                Peeked::Value(owner, value) => Some(owner.describe(value, false)),
                Peeked::Failed(_) => None,
                Peeked::NeedsRun => continue,
            };
            let ran = machine.evaluate(0, lower(&text), limits).ok();
            assert_eq!(peeked, ran.map(|ran| ran.machine.describe(ran.value, false)), "{text}");
            answered += usize::from(peeked.is_some());
        }
        assert!(answered > 0, "{form} never had a value");
    }
}

/// Each operator in the place of `?`, and then the other forms.
fn forms(shape: &str, operators: &str, others: &[&str]) -> Vec<String> {
    let binary = operators.split(' ').map(|operator| shape.replace('?', operator));
    binary.chain(others.iter().map(|&form| form.to_owned())).collect()
}

#[test]
fn brewin() {
    let setup = r#"s = "a"; big = 99999999999999999999; p = @; p.x = 1; o = @; o.proto = p;"#;
    let forms =
        forms("A ? B;", "+ - * / == != < >= && ||", &["-A;", "!A;", "o.x == A;", "o.proto == A;"]);
    compare(Language::Brewin, setup, r#"0 7 big true nil s "a" "b" o p"#, &forms);
}

#[test]
fn beeline() {
    let forms = forms("A ? B", "+ - * / == != < and or", &["-A", "!A"]);
    compare(Language::Beeline, r#"var s = "a""#, r#"0 1.5 true false null s "a""#, &forms);
}

#[test]
fn minilang() {
    let setup = r#"var s; var a; s = "né"; a = mkarr(5, s);"#;
    let forms = forms("A ? B;", "+ - * / == < && ||", &["len(A);", "strlen(A);", "get(A, B);"]);
    compare(Language::Minilang, setup, r#"0 1 2147483647 s "abc" a"#, &forms);
}

#[test]
fn minila() {
    compare(
        Language::Minila,
        "n := 0 - 7;",
        "0 2 n",
        &forms("A ? B", "+ - * / % = != < && ||", &[]),
    );
}

#[test]
fn oospy() {
    compare(Language::Oospy, "(set n 7)", "0 2 n True None", &forms("(? A B)", "+ - * /", &[]));
}
