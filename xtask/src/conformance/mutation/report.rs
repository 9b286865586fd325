//! Prints the measure's figures, and holds them to their targets.

use std::collections::BTreeMap;

use brewin_base::{Edition, Language};

use super::Measured;
use super::check::Verdict;

const TARGET_PERCENT: usize = 97;
const SLIPS: &str = "check: failing slips reported";
const ORIGINALS: &str = "check: right programs with no error or warning";

#[derive(Default)]
struct Tally {
    total: usize,
    reported: usize,
    on_failing_line: usize,
    errors: usize,
}

impl Tally {
    fn add(&mut self, verdict: Verdict) {
        self.total += 1;
        self.reported += usize::from(verdict.is_reported);
        self.on_failing_line += usize::from(verdict.is_on_failing_line);
        self.errors += usize::from(verdict.is_error);
    }

    fn meets_target(&self) -> bool {
        self.reported * 100 >= self.total * TARGET_PERCENT
    }

    /// Rounded down, so that a share below the target never reads as the target.
    fn percent(&self, count: usize) -> String {
        let tenths = count * 1000 / self.total.max(1);
        format!("{}.{}%", tenths / 10, tenths % 10)
    }

    fn print_row(&self, title: &str) {
        let [reported, on_line, errors] =
            [self.reported, self.on_failing_line, self.errors].map(|count| self.percent(count));
        println!("{title:<36}{:>6}{reported:>10}{on_line:>17}{errors:>11}", self.total);
    }
}

/// Returns the titles of the figures that are below their targets.
pub(super) fn print(all: &[Measured]) -> Vec<&'static str> {
    let (mut whole, mut kinds) = (Tally::default(), BTreeMap::<_, Tally>::new());
    for (mutant, verdict) in all.iter().flat_map(|one| &one.mutants) {
        whole.add(*verdict);
        kinds.entry(mutant.slip.kind).or_default().add(*verdict);
    }

    let quiet = all.iter().filter(|one| one.false_alarms.is_empty()).count();
    println!("{ORIGINALS:<50} {quiet:>3} of {}", all.len());
    for Measured { original, false_alarms, .. } in all {
        for message in false_alarms {
            println!("    {}:{}: {}", original.name(), message.line, message.text);
        }
    }
    println!("{SLIPS:<50} {:>3} of {}", whole.reported, whole.total);
    for one in all {
        for mutant in one.missed() {
            let (slip, failure) = (one.original.describe(&mutant.slip), &mutant.failure);
            println!("    {slip}  (line {}: {})", failure.line, failure.description);
        }
    }

    println!("\n{:<37}slips  reported  on failing line  as errors", "");
    let editions = |&language| Edition::ALL.iter().map(move |&edition| (language, edition));
    for (language, edition) in Language::ALL.iter().flat_map(editions) {
        let mut tally = Tally::default();
        let own = all
            .iter()
            .filter(|one| (one.original.language(), one.original.edition()) == (language, edition));
        own.flat_map(|one| &one.mutants).for_each(|(_, verdict)| tally.add(*verdict));
        if tally.total > 0 {
            let year = (edition != Edition::default()).then(|| format!(", {edition}"));
            tally.print_row(&format!("{language}{}", year.unwrap_or_default()));
        }
    }
    println!();
    kinds.iter().for_each(|(kind, tally)| tally.print_row(kind.title()));
    println!();
    whole.print_row(&format!("all (the target is {TARGET_PERCENT}% reported)"));

    let figures = [(ORIGINALS, quiet == all.len()), (SLIPS, whole.meets_target())];
    figures.into_iter().filter(|(_, is_met)| !is_met).map(|(title, _)| title).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_just_below_the_target_fails_and_reads_so() {
        let tally = |reported| Tally { total: 10_000, reported, ..Tally::default() };
        assert!(tally(9_700).meets_target());
        assert!(!tally(9_699).meets_target());
        assert_eq!(tally(9_699).percent(9_699), "96.9%");
    }
}
