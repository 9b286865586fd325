//! Which programs passed and which failed, and what that says of a bug's cause.
//!
//! A *cause* is a few facts of a failing program that no passing program has all of. Whatever else
//! has them is expected to fail for the same reason, so the hunt steers round it. A cause that was
//! drawn too wide meets a passing program sooner or later, and is then drawn again.

use rustc_hash::FxHashMap;

use crate::case::Case;
use crate::course::Course;
use crate::witness::Fact;

/// How many of the best pairs of facts are tried with a third.
const PAIRS_EXTENDED: usize = 6;

/// For each fact, the programs that have it, as bits.
#[derive(Default)]
struct Index {
    programs: usize,
    having: FxHashMap<Fact, Vec<u64>>,
}

impl Index {
    fn add(&mut self, facts: &[Fact]) {
        let (word, bit) = (self.programs / 64, self.programs % 64);
        for fact in facts {
            let bits = self.having.entry(fact.clone()).or_default();
            bits.resize(word + 1, 0);
            bits[word] |= 1 << bit;
        }
        self.programs += 1;
    }

    /// How many programs have all of one to three facts.
    fn count(&self, facts: &[Fact]) -> u32 {
        let bits = |at: usize| {
            facts
                .get(at)
                .or(facts.first())
                .and_then(|it| self.having.get(it))
                .map_or(&[][..], Vec::as_slice)
        };
        bits(0).iter().zip(bits(1)).zip(bits(2)).map(|((a, b), c)| (a & b & c).count_ones()).sum()
    }
}

#[derive(Clone, Copy, Default)]
struct Tally {
    passed: u32,
    failed: u32,
    /// Those that passed while a failing one was shrunk. They are much alike, so each counts less.
    near_misses: u32,
}

#[derive(Default)]
pub(crate) struct Evidence {
    passed: Index,
    failed: Index,
    /// For each rule, the examples of it that were tried.
    examples: FxHashMap<usize, Tally>,
}

impl Evidence {
    pub(crate) fn add(&mut self, case: &Case, has_passed: bool) {
        if has_passed { &mut self.passed } else { &mut self.failed }.add(&case.facts);
    }

    pub(crate) fn add_example(&mut self, course: &Course, case: &Case, has_passed: bool) {
        for rule in rules_shown(course, case) {
            let tally = self.examples.entry(rule).or_default();
            *if has_passed { &mut tally.passed } else { &mut tally.failed } += 1;
        }
    }

    pub(crate) fn add_near_miss(&mut self, course: &Course, case: &Case) {
        for rule in rules_shown(course, case) {
            self.examples.entry(rule).or_default().near_misses += 1;
        }
    }

    /// Whether most examples of the rule fail.
    pub(crate) fn is_broken(&self, rule: usize) -> bool {
        self.examples.get(&rule).is_some_and(|tally| tally.failed > tally.passed)
    }

    pub(crate) fn is_refuted(&self, cause: &[Fact]) -> bool {
        cause.len() <= 3 && self.passed.count(cause) > 0
    }

    /// The fewest of these facts that never passed together, and of those the most often seen to
    /// fail. All of them, if no three will do.
    pub(crate) fn cause(&self, facts: &[Fact]) -> Vec<Fact> {
        let mut level = vec![Vec::new()];
        for size in 1..=3 {
            let mut wider = Vec::new();
            for start in &level {
                let is_new = |fact: &&Fact| {
                    if size == 2 {
                        start.iter().all(|it| it < *fact)
                    } else {
                        !start.contains(*fact)
                    }
                };
                for fact in facts.iter().filter(is_new) {
                    let cause = [start, std::slice::from_ref(fact)].concat();
                    wider.push((self.passed.count(&cause), cause));
                }
            }
            let sure = wider.iter().filter(|(passed, _)| *passed == 0);
            if let Some((_, cause)) = sure.max_by_key(|(_, cause)| self.failed.count(cause)) {
                return cause.clone();
            }
            wider.sort_by_key(|(passed, _)| *passed);
            wider.truncate(if size == 1 { usize::MAX } else { PAIRS_EXTENDED });
            level = wider.into_iter().map(|(_, cause)| cause).collect();
        }
        facts.to_vec()
    }

    /// Of the rules that a failing program is an example of, the one whose examples fail most.
    pub(crate) fn blame(&self, course: &Course, case: &Case) -> Option<usize> {
        let suspicion = |rule: usize| {
            let Tally { passed, failed, near_misses } =
                self.examples.get(&rule).copied().unwrap_or_default();
            let odds = (f64::from(failed) + 1.0)
                / (f64::from(passed) + f64::from(near_misses) / 4.0 + 1.0);
            // A program that needs an advanced rule also uses basic ones, which stand earlier.
            let odds = odds * (1.0 + 3.0 * rule as f64 / course.rules.len() as f64);
            if case.rule == Some(rule) { 1.5 * odds } else { odds }
        };
        rules_shown(course, case).max_by(|&a, &b| suspicion(a).total_cmp(&suspicion(b)))
    }
}

pub(crate) fn rules_shown(course: &Course, case: &Case) -> impl Iterator<Item = usize> {
    (0..course.rules.len()).filter(|&rule| course.rules[rule].when.holds(&case.facts))
}
