//! Chooses the inputs: it varies each case by rule, and in between mixes cases at random.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use brewin_base::TextRange;
use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::gaps::{Axis, Point, gap_at, root, text_to_match};
use super::input::{Line, with_line};
use super::survey::Survey;
use super::trial::{Bench, Trial};
use super::watch::{Gap, Sample, TargetId};

const STEPS: u64 = 3_600_000;
/// The search ends early after so many random inputs in a row that did nothing new.
const PATIENCE: usize = 1_500;
const MIXES_BETWEEN_CASES: usize = 12;
/// A case keeps so many lines past its news, for the search to go on from.
const LINES_AHEAD: usize = 2;
/// Of a long case only the ends are varied by rule: it shares the middle with earlier cases.
const FIRST_LINES_VARIED: usize = 3;
const LAST_LINES_VARIED: usize = 7;
/// Each read is given all the constants in so many cases.
const SWEEPS_OF_A_READ: usize = 2;
const MOST_CONSTANTS_SWEPT: usize = 100;
const LONGEST_DEEP_CASE: usize = 32;
const MOST_MERE_PATHS: usize = 300;
/// The second sees through a division, which hides a small step.
const PROBING_STEPS: [i64; 2] = [1, 100];
const SOLVING_ROUNDS: usize = 12;
const VISITS_SOLVED: usize = 2;

/// Why an input became a case, the better reason first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    News,
    Repetition,
    /// It reached known places in a new combination.
    Path,
}

pub(super) struct Search<'s, 'b> {
    bench: &'s mut Bench<'b>,
    survey: &'s Survey,
    cases: Vec<Vec<Line>>,
    /// The cases yet to vary, by merit, length and position in `cases`.
    waiting: BTreeSet<(Merit, usize, usize)>,
    paths: FxHashSet<u64>,
    tried: FxHashSet<u64>,
    /// Digests of a gap at one visit, with the lines before the one that was moved to close it.
    /// Cases share their beginnings, and would repeat that work.
    handled: FxHashSet<u64>,
    sweeps: FxHashMap<TextRange, usize>,
    rng: Rng,
}

impl<'s, 'b> Search<'s, 'b> {
    pub(super) fn new(bench: &'s mut Bench<'b>, survey: &'s Survey) -> Self {
        let (cases, waiting, paths, tried, handled, sweeps) = Default::default();
        let rng = Rng::with_seed(0);
        Search { bench, survey, cases, waiting, paths, tried, handled, sweeps, rng }
    }

    /// `own_input` is the test's, if it has one, which shows a way deep into the program.
    pub(super) fn run(&mut self, own_input: &[Line]) {
        for input in [&[], own_input] {
            let trial = self.bench.try_patiently(input);
            self.keep_if_new(&trial);
        }
        let (mut idle, mut goes_deep) = (0, false);
        while idle < PATIENCE && !self.is_over() {
            if let Some(case) = self.next_case(goes_deep) {
                self.vary(&case);
                (idle, goes_deep) = (0, !goes_deep);
            }
            for _ in 0..MIXES_BETWEEN_CASES {
                let mixed = self.mixed();
                self.offer(&mixed);
            }
            idle += MIXES_BETWEEN_CASES;
        }
    }

    /// The shortest case gives the shortest failures, and the latest news leads on through a menu.
    fn next_case(&mut self, goes_deep: bool) -> Option<Vec<Line>> {
        let news = self.waiting.iter().take_while(|(merit, ..)| goes_deep && *merit == Merit::News);
        let news = news.filter(|(_, length, _)| *length <= LONGEST_DEEP_CASE);
        let next @ (.., case) = *news.max_by_key(|(.., case)| case).or(self.waiting.first())?;
        self.waiting.remove(&next);
        Some(self.cases[case].clone())
    }

    fn is_over(&self) -> bool {
        self.bench.spent > STEPS || self.bench.is_cancelled()
    }

    fn keep_if_new(&mut self, trial: &Trial) {
        let is_new_path =
            self.paths.len() < MOST_MERE_PATHS && self.paths.insert(trial.record.path);
        let (merit, lines) = match (trial.record.news_at, trial.record.repeats_at) {
            (Some(lines), _) => (Merit::News, lines),
            (_, Some(lines)) => (Merit::Repetition, lines),
            _ if is_new_path => (Merit::Path, trial.input.len()),
            _ => return,
        };
        let length = trial.input.len().min(lines + LINES_AHEAD);
        self.waiting.insert((merit, length, self.cases.len()));
        self.cases.push(trial.input[..length].to_vec());
    }

    /// `None` if the search is over, or if the program could not read such a number.
    fn attempt(&mut self, input: &[Line]) -> Option<Trial> {
        let largest = self.survey.largest_int.unsigned_abs();
        let is_too_large = |line: &Line| matches!(line, Line::Int(n) if n.unsigned_abs() > largest);
        if self.is_over() || input.iter().any(is_too_large) {
            return None;
        }
        self.tried.insert(FxBuildHasher.hash_one(input));
        let trial = self.bench.try_input(input);
        self.keep_if_new(&trial);
        Some(trial)
    }

    fn offer(&mut self, input: &[Line]) {
        if !self.tried.contains(&FxBuildHasher.hash_one(input)) {
            self.attempt(input);
        }
    }

    fn vary(&mut self, case: &[Line]) -> Option<()> {
        let base = self.attempt(case)?;
        let is_varied =
            |at: &usize| *at < FIRST_LINES_VARIED || at + LAST_LINES_VARIED >= case.len();
        for (at, &read) in (0..case.len()).zip(&base.reads).filter(|(at, _)| is_varied(at)) {
            let start = FxBuildHasher.hash_one(&case[..at]);
            let later = base.record.samples.iter().filter(|sample| sample.lines_read > at);
            let is_new = |sample: &&Sample| {
                self.handled.insert(FxBuildHasher.hash_one((start, sample.target, sample.visit)))
            };
            let (all, later) =
                (Vec::from_iter(later.clone()), Vec::from_iter(later.filter(is_new)));
            let mut others: Vec<Line> = match &case[at] {
                _ if later.is_empty() && !all.is_empty() => Vec::new(),
                &Line::Int(number) => {
                    self.solve(Axis::alone(case, at), &later, &[]);
                    let is_closed = |it: &&Sample| matches!(it.gap, Gap::Ints(0));
                    let closed = Vec::from_iter(all.iter().copied().filter(is_closed));
                    for axis in Axis::paired(case, at).filter(|_| !closed.is_empty()) {
                        self.solve(axis, &later, &closed);
                    }
                    [0, -1, number.saturating_sub(1)].map(Line::Int).into()
                }
                Line::Text(line) => {
                    let matches = later.iter().filter_map(|sample| match &sample.gap {
                        Gap::Texts(a, b) => text_to_match(line, a, b).or(text_to_match(line, b, a)),
                        Gap::Ints(_) => None,
                    });
                    matches.chain(["b"]).map(|text| Line::Text(text.into())).collect()
                }
            };
            if *self.sweeps.entry(read).and_modify(|n| *n += 1).or_insert(1) <= SWEEPS_OF_A_READ {
                others
                    .extend(self.survey.like(&case[at]).iter().take(MOST_CONSTANTS_SWEPT).cloned());
            }
            others.into_iter().for_each(|line| self.offer(&with_line(case, at, line)));
        }
        Some(())
    }

    /// Nudges the case along `axis`, and closes each gap that moves with it. The axis is of use
    /// only if the gaps in `closed` stay so.
    fn solve(&mut self, axis: Axis<'_>, samples: &[&Sample], closed: &[&Sample]) -> Option<()> {
        let mut solved = FxHashMap::<TargetId, usize>::default();
        for step in PROBING_STEPS {
            let probe = self.attempt(&axis.moved_by(step))?;
            if closed.iter().any(|sample| gap_at(&probe, sample) != Some(0)) {
                break;
            }
            for sample in samples {
                let (Gap::Ints(gap), Some(moved)) = (&sample.gap, gap_at(&probe, sample)) else {
                    continue;
                };
                let count = solved.entry(sample.target).or_default();
                if *gap != moved && *gap != 0 && *count < VISITS_SOLVED {
                    *count += 1;
                    self.close_gap(axis, sample, [(0, *gap), (step, moved)]);
                }
            }
        }
        Some(())
    }

    /// The secant method, which is exact at once where the gap is linear in the input.
    fn close_gap(&mut self, axis: Axis<'_>, sample: &Sample, mut points: [Point; 2]) -> Option<()> {
        for _ in 0..SOLVING_ROUNDS {
            let Some(next) = root(points[0], points[1]).filter(|&next| next != points[1].0) else {
                break;
            };
            let trial = self.attempt(&axis.moved_by(next))?;
            // A comparison that guards the target may have turned the run away from it.
            let Some(gap) = gap_at(&trial, sample) else { return Some(()) };
            points = [points[1], (next, gap)];
        }
        for neighbour in [points[1].0.checked_sub(1)?, points[1].0.checked_add(1)?] {
            self.offer(&axis.moved_by(neighbour));
        }
        Some(())
    }

    /// Drawn as a `u32`, so that the choice is the same on every platform.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound.max(1) as u32) as usize
    }

    fn some_case(&mut self) -> Vec<Line> {
        let index = self.below(self.cases.len());
        self.cases.get(index).cloned().unwrap_or_default()
    }

    /// A case with a few random changes.
    fn mixed(&mut self) -> Vec<Line> {
        let mut input = self.some_case();
        for _ in 0..=self.below(3) {
            let (at, other) = (self.below(input.len()), self.below(input.len()));
            let part = at..input.len().min(at + 1 + self.below(4));
            match (self.below(7), input.get(at)) {
                (0 | 1, Some(line)) => {
                    let constants = self.survey.like(line);
                    input[at] = constants[self.below(constants.len())].clone();
                }
                (2, Some(_)) => input[at] = input[other].clone(),
                (3, Some(_)) => _ = input.drain(part),
                (4, Some(_)) => {
                    let lines = input[part.clone()].to_vec();
                    let count = lines.len() * [1, 1, 2, 4, 12][self.below(5)];
                    input.splice(at..at, lines.into_iter().cycle().take(count));
                }
                // Moving two numbers at once keeps their sum or their difference.
                (5, Some(_)) => {
                    let amount = self.rng.i64(-8..=8);
                    for (at, amount) in [(at, amount), (other, [amount, -amount][self.below(2)])] {
                        if let Line::Int(number) = &mut input[at] {
                            *number = number.saturating_add(amount);
                        }
                    }
                }
                _ => {
                    let second = self.some_case();
                    input.truncate(at + 1);
                    input.extend_from_slice(&second[self.below(second.len())..]);
                }
            }
        }
        input
    }
}
