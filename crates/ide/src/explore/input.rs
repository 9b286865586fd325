//! The input of a trial.

use std::fmt;
use std::rc::Rc;

/// What one read gets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Line {
    Int(i64),
    Text(Rc<str>),
}

impl Line {
    pub(super) const PLAIN_INT: i64 = 1;
    pub(super) const PLAIN_TEXT: &str = "a";

    pub(super) fn read(line: &str) -> Line {
        line.trim().parse().map_or_else(|_| Line::Text(line.into()), Line::Int)
    }

    /// The plain values weigh nothing, so that a 0 or an empty line in a report is one that matters.
    fn weight(&self) -> u128 {
        match self {
            Line::Int(Line::PLAIN_INT) => 0,
            Line::Int(number) => {
                2 * u128::from(number.unsigned_abs()) + 1 + u128::from(*number < 0)
            }
            Line::Text(text) if &**text == Line::PLAIN_TEXT => 0,
            Line::Text(text) => text.len() as u128 + 1,
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Line::Int(number) => number.fmt(f),
            Line::Text(text) => text.fmt(f),
        }
    }
}

/// Orders inputs from the shortest and plainest.
pub(super) fn size(input: &[Line]) -> (usize, u128) {
    (input.len(), input.iter().map(Line::weight).sum())
}

pub(super) fn with_line(input: &[Line], position: usize, line: Line) -> Vec<Line> {
    let mut changed = input.to_vec();
    changed[position] = line;
    changed
}
