//! Makes the input of each failure as short and as plain as it can.

use super::input::{Line, with_line};
use super::trial::{Bench, EndKey};

/// Shared among the failures.
const STEPS: u64 = 800_000;
/// A line that says how many follow is likely to be among the first few.
const COUNTING_LINES: usize = 3;
/// Lines that belong together, such as a command and its operands, are at most so many.
const SHORT_RUN: usize = 4;

fn without(input: &[Line], at: usize, length: usize) -> Vec<Line> {
    [&input[..at], &input[at + length..]].concat()
}

/// The input without one run of lines, the longest runs first.
fn shorter(input: &[Line]) -> impl Iterator<Item = Vec<Line>> {
    let is_tried = |length: &usize| *length <= SHORT_RUN || length.is_power_of_two();
    (1..input.len()).rev().filter(is_tried).flat_map(move |length| {
        let stride = if length <= SHORT_RUN { 1 } else { length / 2 };
        (0..=input.len() - length).step_by(stride).map(move |at| without(input, at, length))
    })
}

/// The input without one item of a list, and with one less on the line that counts them.
fn recounted(input: &[Line]) -> impl Iterator<Item = Vec<Line>> {
    let counts =
        input.iter().take(COUNTING_LINES).enumerate().filter_map(|(at, line)| match line {
            Line::Int(count @ 2..) => Some((at, with_line(input, at, Line::Int(count - 1)))),
            _ => None,
        });
    counts.flat_map(|(counter, input)| {
        let runs = (1..=SHORT_RUN)
            .flat_map(|length| (counter + 1..input.len()).map(move |at| (at, length)));
        let runs = runs.filter(|(at, length)| at + length <= input.len());
        Vec::from_iter(runs.map(|(at, length)| without(&input, at, length)))
    })
}

fn plainer_lines(line: &Line) -> Vec<Line> {
    let &Line::Int(number) = line else { return vec![Line::Text(Line::PLAIN_TEXT.into())] };
    let small = [Line::PLAIN_INT, 0, -1, 2, 3].into_iter();
    let cuts = std::iter::successors(Some(number / 2), |cut| Some(cut / 2));
    let nearer = cuts.take_while(|&cut| cut != 0).map(|cut| number - cut);
    let smaller = |other: &i64| other.unsigned_abs() <= number.unsigned_abs().max(1);
    small.filter(smaller).chain(nearer).map(Line::Int).collect()
}

/// The input with one line made plainer, or with all the lines that equal it.
fn plainer(input: &[Line]) -> impl Iterator<Item = Vec<Line>> {
    input.iter().enumerate().flat_map(move |(at, old)| {
        let others = plainer_lines(old).into_iter().filter(move |new| new != old);
        others.flat_map(move |new| {
            let all = input.iter().map(|line| if line == old { &new } else { line }.clone());
            let (all, one) = (Vec::from_iter(all), with_line(input, at, new));
            (all != one).then_some(all).into_iter().chain([one])
        })
    })
}

struct Shrinker<'s, 'b> {
    bench: &'s mut Bench<'b>,
    key: &'s EndKey,
    /// In steps of the bench.
    deadline: u64,
}

impl Shrinker<'_, '_> {
    fn input(&self) -> Vec<Line> {
        self.bench.smallest_input(self.key).unwrap_or_default().to_vec()
    }

    /// Tries the candidates until one of them is a smaller input for the same failure.
    fn improves(&mut self, candidates: impl Iterator<Item = Vec<Line>>) -> bool {
        let before = self.input();
        for candidate in candidates {
            if self.bench.spent > self.deadline || self.bench.is_cancelled() {
                break;
            }
            self.bench.try_input(&candidate);
            if self.bench.smallest_input(self.key) != Some(&before) {
                return true;
            }
        }
        false
    }

    fn run(&mut self) {
        loop {
            while self.improves(shorter(&self.input())) {}
            let before = self.input();
            while self.improves(plainer(&self.input())) {}
            while self.improves(recounted(&self.input())) {}
            if self.input() == before {
                return;
            }
        }
    }
}

pub(super) fn all(bench: &mut Bench<'_>) {
    let (keys, end) = (bench.bad_end_keys(), bench.spent + STEPS);
    for (done, key) in keys.iter().enumerate() {
        let Some(left) = end.checked_sub(bench.spent) else { return };
        let deadline = bench.spent + left / (keys.len() - done) as u64;
        Shrinker { bench, key, deadline }.run();
    }
}
