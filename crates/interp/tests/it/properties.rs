//! A machine for a plain run optimises over the whole program, and one for debugging not at all.

use brewin_base::{Dialect, Edition, Language};
use brewin_hir::{Mode, Program};
use brewin_interp::{Limits, Machine, Outcome};
use brewin_syntax::Parse;
use brewin_testkit::{
    brewin_program, check_property, declaring_program, grammars, mutate, samples_of,
};
use fastrand::Rng;

use crate::{PURPOSES, run_to_end};

/// Whether the program ran, and ended within its budget.
fn purposes_agree(language: Language, edition: Edition, dialect: Dialect, text: &str) -> bool {
    let lower = || Program::lower(&Parse::of_edition(language, edition, text), dialect, Mode::File);
    if lower().is_err() {
        return false;
    }
    let mut limits = Limits::default();
    (limits.steps, limits.heap_bytes, limits.call_depth) = (Some(20_000), 8 << 20, 500);
    let numbers: Vec<String> = (1..500).map(|number| number.to_string()).collect();
    let input: Vec<&str> = numbers.iter().map(String::as_str).collect();
    let runs = PURPOSES.map(|purpose| {
        let machine = Machine::new(lower().unwrap(), purpose, limits);
        match run_to_end(machine, &input) {
            (_, Outcome::Failed(error)) if error.limit.is_some() => None,
            (output, Outcome::Failed(error)) => Some((output, Some((error.kind, error.range)))),
            (output, _) => Some((output, None)),
        }
    });
    let [Some(run), Some(trace), Some(debug)] = runs else { return false };
    assert_eq!(run, trace);
    assert_eq!(run, debug);
    true
}

fn is_compared(language: Language, edition: Edition, seed: u64, text: &str) -> bool {
    check_property(language, seed, text, |text| {
        purposes_agree(language, edition, Dialect::V4, text)
    })
}

#[test]
fn generated_programs_run_alike_for_every_purpose() {
    let program = |seed| brewin_program(&mut Rng::with_seed(seed));
    let compared = (0..60)
        .filter(|&seed| is_compared(Language::Brewin, Edition::default(), seed, &program(seed)))
        .count();
    assert!(compared > 45, "only {compared} programs were compared");
}

#[test]
fn generated_programs_that_declare_variables_run_alike_for_every_purpose() {
    for edition in [Edition::Fall2024, Edition::Fall2025] {
        for dialect in [Dialect::V2, Dialect::V3, Dialect::V4] {
            let agrees = |text: &str| purposes_agree(Language::Brewin, edition, dialect, text);
            let is_compared = |&seed: &u64| {
                let text = declaring_program(&mut Rng::with_seed(seed), edition, dialect);
                check_property(Language::Brewin, seed, &text, agrees)
            };
            let compared = (0..30).filter(is_compared).count();
            assert!(compared > 22, "only {compared} of {edition} {dialect} were compared");
        }
    }
}

#[test]
fn mutated_samples_run_alike_for_every_purpose() {
    for (language, edition) in grammars() {
        let compared = (0..300)
            .zip(samples_of(language, edition).iter().cycle())
            .filter(|&(seed, sample)| {
                is_compared(language, edition, seed, &mutate(&mut Rng::with_seed(seed), sample))
            })
            .count();
        assert!(compared > 5, "only {compared} {language} programs were compared");
    }
}
