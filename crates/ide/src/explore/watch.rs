//! Watches trials: what each reaches that none did before, and how near it comes to each target.

use std::hash::BuildHasher;
use std::rc::Rc;

use brewin_base::TextRange;
use brewin_hir::BinaryOp;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::input::Line;
use super::survey::Term;

/// Between two reads, a place's value is looked at only so often.
const DESCRIBED_VISITS: u32 = 24;
/// Visits to a place are compared with earlier trials' only up to so many.
const COUNTED_VISITS: u32 = 16;
const SAMPLED_VISITS: u32 = 3;
const MOST_SAMPLES: usize = 400;
const MOST_TARGETS_OF_A_PLACE: usize = 16;
/// A longer description is slow to make, and of no value that an input could match.
const LONGEST_DESCRIPTION: usize = 100;
/// In steps, each of which is about as much work as counting one visit.
const COST_OF_DESCRIBING: u64 = 4;
const COST_OF_A_TARGET: u64 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TargetId(usize);

#[derive(Clone, Debug)]
pub(super) enum Gap {
    Ints(i128),
    Texts(Rc<str>, Rc<str>),
}

/// A gap at one visit to a target.
#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) target: TargetId,
    pub(super) visit: u32,
    /// Only so many lines can have had a part in it.
    pub(super) lines_read: usize,
    pub(super) gap: Gap,
}

/// What one trial did.
#[derive(Default)]
pub(super) struct Record {
    pub(super) samples: Vec<Sample>,
    /// How many lines it had read when it last reached a new place or came nearer to a target.
    pub(super) news_at: Option<usize>,
    /// Likewise, when it last passed a place more often than any trial before.
    pub(super) repeats_at: Option<usize>,
    /// It is past its planned input, where going round a menu once more is no merit of that input.
    pub(super) has_run_out: bool,
    /// A digest of the set of places that it reached.
    pub(super) path: u64,
    pub(super) steps: u64,
    lines_read: usize,
}

/// What a place needs besides, if some target needs its value.
#[derive(Default)]
struct Operand {
    /// The targets that can be worked out as soon as this place is passed.
    completes: Vec<TargetId>,
    value: Option<Line>,
    /// In the place's trial.
    is_too_long: bool,
}

#[derive(Default)]
struct Place {
    operand: Option<Box<Operand>>,
    most_visits: u32,
    /// The trial that the other fields are about.
    trial: u32,
    visits: u32,
    lines_read: usize,
    visits_since_read: u32,
}

/// How near any trial came to a target from below, at it, and from above.
type Nearest = [Option<u32>; 3];

pub(super) struct Watch<'s> {
    targets: &'s [[Term; 2]],
    nearest: Vec<Nearest>,
    places: FxHashMap<TextRange, Place>,
    trial: u32,
    pub(super) record: Record,
}

/// Exact for small amounts and ever coarser for large ones, so that progress comes in few stages.
fn stage(amount: u128, exact_below: u32) -> u32 {
    if amount < exact_below.into() { amount as u32 } else { exact_below + amount.ilog2() }
}

/// Reads back the machine's description of an integer, a string or an array.
fn value_of(description: &str) -> Option<Line> {
    if let Some(text) = description.strip_prefix('"') {
        return Some(Line::Text(text.strip_suffix('"')?.into()));
    }
    let length = description.strip_prefix("array(").and_then(|rest| rest.split(')').next());
    length.unwrap_or(description).parse().ok().map(Line::Int)
}

fn evaluate(term: &Term, places: &FxHashMap<TextRange, Place>) -> Option<Line> {
    let (op, left, right) = match term {
        Term::Constant(value) => return Some(value.clone()),
        Term::Place(place) => return places.get(place)?.operand.as_ref()?.value.clone(),
        Term::Binary(op, left, right) => (op, evaluate(left, places)?, evaluate(right, places)?),
    };
    match (left, right) {
        (Line::Int(a), Line::Int(b)) => match op {
            BinaryOp::Add => a.checked_add(b),
            BinaryOp::Subtract => a.checked_sub(b),
            BinaryOp::Multiply => a.checked_mul(b),
            BinaryOp::Divide => a.checked_div_euclid(b),
            _ => a.checked_rem_euclid(b),
        }
        .map(Line::Int),
        (Line::Text(a), Line::Text(b)) => Some(Line::Text(format!("{a}{b}").into())),
        _ => None,
    }
}

impl<'s> Watch<'s> {
    pub(super) fn new(targets: &'s [[Term; 2]]) -> Watch<'s> {
        let mut places = FxHashMap::<_, Place>::default();
        for (index, sides) in targets.iter().enumerate() {
            let needed: Vec<TextRange> = sides.iter().flat_map(Term::places).collect();
            for &place in &needed {
                places.entry(place).or_default().operand.get_or_insert_default();
            }
            if let Some(last) =
                needed.last().and_then(|last| places.get_mut(last)?.operand.as_mut())
                && last.completes.len() < MOST_TARGETS_OF_A_PLACE
            {
                last.completes.push(TargetId(index));
            }
        }
        let nearest = vec![Nearest::default(); targets.len()];
        Watch { targets, nearest, places, trial: 1, record: Record::default() }
    }

    pub(super) fn finish_trial(&mut self) -> Record {
        self.trial += 1;
        std::mem::take(&mut self.record)
    }

    pub(super) fn read(&mut self, call: TextRange, line: &str, as_text: bool) {
        self.record.lines_read += 1;
        self.visit(call, &|| if as_text { format!("\"{line}\"") } else { line.to_owned() });
    }

    pub(super) fn visit(&mut self, range: TextRange, describe: &dyn Fn() -> String) {
        let (place, record) = (self.places.entry(range).or_default(), &mut self.record);
        if place.trial != self.trial {
            (place.trial, place.visits) = (self.trial, 0);
            place.operand.iter_mut().for_each(|operand| operand.is_too_long = false);
            record.path ^= FxBuildHasher.hash_one(range);
        }
        if place.visits == 0 || place.lines_read != record.lines_read {
            (place.lines_read, place.visits_since_read) = (record.lines_read, 0);
        }
        record.steps += 1;
        place.visits += 1;
        place.visits_since_read += 1;
        if place.most_visits == 0 {
            (place.most_visits, record.news_at) = (1, Some(record.lines_read));
        } else if (place.most_visits + 1..=COUNTED_VISITS).contains(&place.visits)
            && !record.has_run_out
        {
            if stage(place.visits.into(), 4) > stage(place.most_visits.into(), 4) {
                record.repeats_at = Some(record.lines_read);
            }
            place.most_visits = place.visits;
        }
        let Some(operand) = &mut place.operand else { return };
        operand.value = None;
        if operand.is_too_long || place.visits_since_read > DESCRIBED_VISITS {
            return;
        }
        let description = describe();
        record.steps += COST_OF_DESCRIBING + description.len() as u64;
        (operand.value, operand.is_too_long) =
            (value_of(&description), description.len() > LONGEST_DESCRIPTION);
        self.measure_gaps(range);
    }

    fn measure_gaps(&mut self, range: TextRange) {
        let (places, record) = (&self.places, &mut self.record);
        let Some(place) = places.get(&range) else { return };
        for &target in place.operand.iter().flat_map(|operand| &operand.completes) {
            record.steps += COST_OF_A_TARGET;
            let (gap, distance) =
                match self.targets[target.0].each_ref().map(|side| evaluate(side, places)) {
                    [Some(Line::Int(a)), Some(Line::Int(b))] => {
                        let difference = i128::from(a) - i128::from(b);
                        (Gap::Ints(difference), difference)
                    }
                    [Some(Line::Text(a)), Some(Line::Text(b))] => {
                        let differ = a != b;
                        (Gap::Texts(a, b), differ.into())
                    }
                    _ => continue,
                };
            let nearest = &mut self.nearest[target.0];
            let (side, is_met) = ((distance.signum() + 1) as usize, nearest[1].is_some());
            let stage = stage(distance.unsigned_abs(), 16);
            if nearest[side].is_none_or(|nearest| stage < nearest && !is_met) {
                nearest[side] = Some(stage);
                record.news_at = Some(record.lines_read);
            }
            if place.visits_since_read <= SAMPLED_VISITS && record.samples.len() < MOST_SAMPLES {
                let (visit, lines_read) = (place.visits, record.lines_read);
                record.samples.push(Sample { target, visit, lines_read, gap });
            }
        }
    }
}
