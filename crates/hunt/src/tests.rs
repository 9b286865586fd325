//! The files of rules, and the witness against the real machine.

use std::collections::{BTreeMap, BTreeSet};

use brewin_base::Edition;
use brewin_runner::supported_dialects;

use crate::case::{Case, standard_input};
use crate::course::Course;
use crate::programs::{self, Stream};

fn courses() -> impl Iterator<Item = Course> {
    let dialects = |&edition| supported_dialects(edition).into_iter().map(move |it| (edition, it));
    Edition::ALL.iter().flat_map(dialects).map(|(edition, it)| Course::new(edition, it).unwrap())
}

/// `BREWIN_CASES=50` makes fifty times as many.
fn stream(course: &Course, probes: &[Case], count: u64) -> Vec<Case> {
    let factor = std::env::var("BREWIN_CASES").map_or(1, |it| it.parse().unwrap());
    let stream = Stream { course, seed: 1, probes, own_tests: &[] };
    (0..count * factor).filter_map(|number| stream.case(number, &[])).collect()
}

#[test]
fn the_witness_and_the_machine_agree() {
    let mut wrong = Vec::new();
    for course in courses() {
        let probes = programs::probes(&course);
        let generated = stream(&course, &probes, 50);
        assert!(generated.len() > 15, "{} {}: {}", course.edition, course.dialect, generated.len());
        let mut differing = Vec::from_iter(
            probes.iter().chain(&generated).filter(|it| course.expectation(it).is_none()),
        );
        differing.sort_by_key(|case| case.parse.text().len());
        let shown = differing.iter().take(4).map(|it| (it.parse.text(), it.error));
        wrong.extend(shown.map(|it| {
            format!("{} {} ({}): {it:?}", course.edition, course.dialect, differing.len())
        }));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_rule_has_a_sentence_and_a_probe_that_shows_it() {
    let mut shown = BTreeMap::new();
    for course in courses() {
        for rule in &course.rules {
            assert!(
                rule.sentence.ends_with('.') && !rule.sentence.contains("*/"),
                "{}",
                rule.title
            );
            let is_shown = shown.entry((rule.title, rule.sentence)).or_insert(false);
            *is_shown = *is_shown
                || course.probes(rule).into_iter().any(|(text, line)| {
                    let input = line.map_or_else(standard_input, |line| vec![line]);
                    course
                        .case(course.parse(&text), &input)
                        .is_some_and(|it| rule.when.holds(&it.facts))
                });
        }
    }
    shown.retain(|_, is_shown| !*is_shown);
    assert!(shown.is_empty(), "{:#?}", shown.keys());
}

#[test]
fn generated_programs_succeed_and_end_in_each_kind_of_error() {
    for course in courses().filter(|it| it.dialect.id() == "v3") {
        let cases = stream(&course, &programs::probes(&course), 300);
        let endings = BTreeSet::from_iter(cases.iter().map(|case| case.error));
        let has_faults = course.edition != Edition::Fall2023;
        assert_eq!(endings.len(), 3 + usize::from(has_faults), "{}", course.edition);
        assert!(cases.iter().all(|case| !course.is_disputed(case)));
    }
}

#[test]
fn a_dispute_is_decided_by_what_the_run_does() {
    let course = Course::new(Edition::Fall2023, Default::default()).unwrap();
    let ground = |body: &str| {
        let case = course.case(course.parse(&format!("func main() {{ {body} }}")), &[])?;
        Some(course.is_disputed(&case))
    };
    assert_eq!(ground("x = 5; print(x + true);"), Some(true));
    assert_eq!(ground("x = 1; print(x + true);"), Some(false));
    assert_eq!(ground("if (false) { print(5 + true); }"), Some(false));
    assert_eq!(ground("x = 1; o = @; o.m = lambda(a) { print(a); }; x = 2; o.m(x);"), Some(true));
    assert_eq!(ground("x = 1; o = @; o.m = lambda(a) { print(a); }; o.m(x);"), Some(false));
    for undefined in
        ["print(nil);", "print(1 / 0);", "o = @; o.proto = o;", "this = 1;", "f(1 + \"a\");"]
    {
        assert_eq!(ground(undefined), None, "{undefined}");
    }
}
