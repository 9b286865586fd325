//! The arithmetic of closing a gap.

use super::input::Line;
use super::trial::Trial;
use super::watch::{Gap, Sample};

/// A number is moved together with one of so many lines before it.
const PARTNER_LINES: usize = 2;

/// A distance along an axis, and the gap there.
pub(super) type Point = (i64, i128);

/// A way to move a case: the number on one line, alone or with another.
#[derive(Clone, Copy)]
pub(super) struct Axis<'c> {
    case: &'c [Line],
    line: usize,
    /// The other line, and 1 if it moves the same way or -1 if the opposite way.
    partner: Option<(usize, i64)>,
}

impl<'c> Axis<'c> {
    pub(super) fn alone(case: &'c [Line], line: usize) -> Axis<'c> {
        Axis { case, line, partner: None }
    }

    /// Where the case has closed a gap, as in `a + b == 100`, moving one number would open it
    /// again. Moving two keeps their sum or their difference.
    pub(super) fn paired(case: &'c [Line], line: usize) -> impl Iterator<Item = Axis<'c>> {
        let others = line.saturating_sub(PARTNER_LINES)..line;
        let others = others.filter(|&other| matches!(case[other], Line::Int(_)));
        let partners = others.flat_map(|other| [(other, 1), (other, -1)]);
        partners.map(move |partner| Axis { case, line, partner: Some(partner) })
    }

    pub(super) fn moved_by(self, distance: i64) -> Vec<Line> {
        let mut input = self.case.to_vec();
        for (line, way) in [(self.line, 1)].into_iter().chain(self.partner) {
            if let Line::Int(number) = &mut input[line] {
                *number = number.saturating_add(distance.saturating_mul(way));
            }
        }
        input
    }
}

pub(super) fn gap_at(trial: &Trial, wanted: &Sample) -> Option<i128> {
    let is_same = |own: &&Sample| (own.target, own.visit) == (wanted.target, wanted.visit);
    match trial.record.samples.iter().find(is_same)?.gap {
        Gap::Ints(gap) => Some(gap),
        Gap::Texts(..) => None,
    }
}

/// Where the line through two points has no gap.
pub(super) fn root((x0, gap0): Point, (x1, gap1): Point) -> Option<i64> {
    let run = gap1.checked_mul(i128::from(x1) - i128::from(x0))?;
    let rise = gap1 - gap0;
    let (whole, rest) = (run.checked_div(rise)?, run.checked_rem(rise)?);
    let rounding = if 2 * rest.abs() >= rise.abs() { rest.signum() * rise.signum() } else { 0 };
    i128::from(x1).checked_sub(whole + rounding)?.try_into().ok()
}

/// What `line` would have to be for `side`, which holds it, to equal `other`.
pub(super) fn text_to_match<'o>(line: &str, side: &str, other: &'o str) -> Option<&'o str> {
    let fits = |(at, _)| other.strip_prefix(&side[..at])?.strip_suffix(&side[at + line.len()..]);
    side.match_indices(line).find_map(fits).filter(|text| *text != line)
}
