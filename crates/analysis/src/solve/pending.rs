//! What a value brings along besides itself: thunks that are not forced yet, and exceptions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::memory::Context;
use crate::sets::index;
use crate::solution::{ExprKey, Findings, Forcing, Note, Reach};

index! {
    pub(crate) PendingId
}

/// How likely a run is to raise an exception, once it gets to where the solver is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Doubt {
    None,
    /// A condition decides.
    Guarded,
    /// Nothing rules it out, as with a divisor that is not known.
    Conceivable,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Exception {
    /// The `raise` or the division.
    pub(super) site: ExprKey,
    /// The number of its string, if that is known.
    pub(super) word: Option<i32>,
    pub(super) doubt: Doubt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pending {
    /// The thunks that one expression makes for the same callers.
    Thunk(ExprKey, Context),
    /// Not in values: it stands for the calls of a function that a recursion shares.
    Entry(ExprKey),
    /// Forcing the value raises this.
    Raises(Exception),
    /// The call or the `try` block gave no value, but raised this.
    Raised(Exception),
}

#[derive(Clone, Copy, Debug)]
struct Demand {
    thunk: PendingId,
    by: ExprKey,
    is_real: bool,
    is_sure: bool,
}

/// Numbers them, and records which thunk forces which.
#[derive(Clone, Debug, Default)]
pub(super) struct Pendings {
    all: Vec<Pending>,
    ids: FxHashMap<Pending, PendingId>,
    /// What the code of each thunk forces, in order. `None` is the code outside any.
    demands: FxHashMap<Option<PendingId>, Vec<Demand>>,
    /// The delayed values that the code of each makes, and whether a run may do so.
    made: FxHashSet<(Option<PendingId>, ExprKey, bool)>,
}

impl Pendings {
    pub(super) fn id(&mut self, pending: Pending) -> PendingId {
        *self.ids.entry(pending).or_insert_with(|| {
            self.all.push(pending);
            PendingId::new(self.all.len() - 1)
        })
    }

    pub(super) fn get(&self, id: PendingId) -> Pending {
        self.all[id.index()]
    }

    pub(super) fn note_made(&mut self, owner: Option<PendingId>, delay: ExprKey, reach: Reach) {
        if matches!(reach, Reach::Real | Reach::Uncalled) {
            self.made.insert((owner, delay, reach == Reach::Real));
        }
    }

    pub(super) fn demand(
        &mut self,
        (owner, thunk): (Option<PendingId>, PendingId),
        by: ExprKey,
        reach: Reach,
        is_sure: bool,
    ) {
        let (demands, is_real) = (self.demands.entry(owner).or_default(), reach == Reach::Real);
        let is_same = |own: &Demand| (own.thunk, own.by, own.is_real) == (thunk, by, is_real);
        // A loop repeats its latest demands, and an occasional repeat does no harm.
        if !demands.iter().rev().take(32).any(is_same) {
            demands.push(Demand { thunk, by, is_real, is_sure });
        }
    }

    /// The places that may be the first to force each thunk, in the order of a run, and which
    /// thunks a run may force at all. With `is_real` false, lost paths count too.
    fn follow(&self, is_real: bool) -> (Vec<Forcing>, Vec<bool>) {
        let (mut found, mut is_forced) = (Vec::new(), vec![false; self.all.len()]);
        let mut is_settled = is_forced.clone();
        let demands_of = |owner| self.demands.get(&owner).map_or(&[][..], Vec::as_slice).iter();
        let mut open = vec![(demands_of(None), true)];
        while let Some((demands, is_owner_sure)) = open.last_mut() {
            let Some(&demand) = demands.find(|demand| demand.is_real || !is_real) else {
                open.pop();
                continue;
            };
            let (at, is_sure) = (demand.thunk.index(), *is_owner_sure && demand.is_sure);
            if let (Pending::Thunk(delay, _), false) = (self.all[at], is_settled[at]) {
                found.push(Forcing { delay, by: demand.by, is_real });
            }
            is_settled[at] |= is_sure;
            if !std::mem::replace(&mut is_forced[at], true) {
                open.push((demands_of(Some(demand.thunk)), is_sure));
            }
        }
        (found, is_forced)
    }

    /// Adds the forcings, and leaves a failure its thunk only if that is never forced.
    pub(super) fn finish(&self, findings: &mut Findings) {
        let ((forcings, by_runs), (others, by_any)) = (self.follow(true), self.follow(false));
        findings.forcings = [forcings, others].concat();
        findings.forcings.sort_by_key(|forcing| forcing.delay);
        let is_forced = |thunk: PendingId, is_real| {
            if is_real { by_runs[thunk.index()] } else { by_any[thunk.index()] }
        };
        for failure in &mut findings.failures {
            failure.thunk.take_if(|thunk| is_forced(*thunk, failure.reach == Reach::Real));
        }
        let forced: FxHashSet<_> =
            findings.forcings.iter().map(|own| (own.delay, own.is_real)).collect();
        let is_idle = |&&(owner, delay, is_real): &&(Option<PendingId>, ExprKey, bool)| {
            owner.is_none_or(|owner| is_forced(owner, is_real))
                && !forced.contains(&(delay, is_real))
        };
        findings
            .notes
            .extend(self.made.iter().filter(is_idle).map(|made| (made.1, Note::NeverForced)));
        findings.notes.sort_unstable();
        findings.notes.dedup();
    }
}
