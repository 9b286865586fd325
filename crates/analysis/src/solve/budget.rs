//! How much work each part of the program may take.
//!
//! The first call of each function is always followed. Further calls and rounds draw on a pool,
//! of which each call may use only a part, so that a tangle cannot drain it. When its part is used
//! up, each call or loop in the text still has a small allowance of its own. Following a loop or a
//! recursion turn by turn is a luxury with a fund apart. All of these are proportional to the
//! program, and so is the work.

use brewin_hir::FnId;
use rustc_hash::FxHashSet;

use super::program::{Item, Program, StepKey};
use crate::facts::StepId;
use crate::solution::ExprKey;

/// Amounts of work, in steps. The pool and the last two funds also grow with the program.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limits {
    /// Until so much is spent, nothing is refused.
    pub(super) carefree: usize,
    pub(super) pool: usize,
    pub(super) pool_per_step: usize,
    pub(super) per_site: usize,
    pub(super) luxury: usize,
    /// For code that no run reaches.
    pub(super) unreal: usize,
    /// How many instances and variables a deep copy may have, while carefree and after.
    pub(super) copied_parts: [usize; 2],
}

impl Limits {
    pub(super) const USUAL: Limits = Limits {
        carefree: 150_000,
        pool: 600_000,
        pool_per_step: 8,
        per_site: 1_000,
        luxury: 80_000,
        unreal: 20_000,
        copied_parts: [200, 24],
    };
}

/// What a call was given when it started.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ticket {
    started: usize,
    /// The real work up to which it may draw on the pool.
    ceiling: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    is_followed: bool,
    is_really_followed: bool,
    /// What its last call took, the calls in it included.
    cost: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Budget {
    limits: Limits,
    real_work: usize,
    unreal_work: usize,
    unreal_limit: usize,
    pool: usize,
    luxury: Luxury,
    functions: Vec<Record>,
    spent_by_site: Vec<u16>,
    /// The loops that were refused a round, on a real path or on another.
    refused_loops: FxHashSet<(ExprKey, bool)>,
    /// For each step at which a path can be lost, the call in which it was last passed.
    passed_in: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
struct Luxury {
    spent: usize,
    limit: usize,
    /// The loops and calls that are being unrolled, and how far the outermost may spend.
    users: u32,
    stop: usize,
}

impl Budget {
    pub(super) fn new(program: &Program<'_>, limits: Limits) -> Budget {
        let size = Budget::size_of(program);
        Budget {
            limits,
            real_work: 0,
            unreal_work: 0,
            unreal_limit: limits.unreal + size,
            pool: limits.pool + limits.pool_per_step * size,
            luxury: Luxury {
                limit: limits.luxury + limits.luxury.min(size / 2),
                ..Luxury::default()
            },
            functions: vec![Record::default(); program.links.functions().len()],
            spent_by_site: vec![0; program.expr_count],
            refused_loops: FxHashSet::default(),
            passed_in: vec![0; program.step_count],
        }
    }

    /// The size that the funds go by. It is rounded, so that most edits leave them as they are.
    pub(super) fn size_of(program: &Program<'_>) -> usize {
        program.step_count / 256 * 256
    }

    /// Follows an edit that has changed the number of an item's steps at their end.
    pub(super) fn resize_item(&mut self, old: Item<'_>, new: Item<'_>) {
        let end = |item: Item<'_>| item.step_key(StepId::new(item.facts.steps.len())).index();
        let kept = end(old).min(end(new));
        self.passed_in.splice(kept..end(old), std::iter::repeat_n(0, end(new) - kept));
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize, is_real: bool) {
        match is_real {
            false => self.unreal_work += work,
            true if self.is_in_luxury() => self.luxury.spent += work,
            true => self.real_work += work,
        }
    }

    pub(super) fn spent(&self) -> usize {
        self.real_work + self.unreal_work + self.luxury.spent
    }

    fn is_in_luxury(&self) -> bool {
        self.luxury.users > 0 && self.luxury.spent < self.luxury.stop
    }

    /// One loop or recursion may use a third of what is left of the fund.
    pub(super) fn may_unroll(&mut self) -> bool {
        let luxury = &mut self.luxury;
        if luxury.users == 0 {
            luxury.stop = luxury.spent + luxury.limit.saturating_sub(luxury.spent) / 3;
        }
        luxury.spent + 100 < luxury.stop
    }

    pub(super) fn start_unrolling(&mut self) {
        self.luxury.users += 1;
    }

    pub(super) fn stop_unrolling(&mut self) {
        self.luxury.users -= 1;
    }

    /// Whether there is work to spare for what makes the result finer but no safer.
    pub(super) fn is_ample(&self, ticket: Ticket) -> bool {
        self.is_in_luxury() || self.real_work < ticket.ceiling.max(self.limits.carefree)
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.real_work > self.pool
    }

    pub(super) fn most_copied_parts(&self) -> usize {
        self.limits.copied_parts[usize::from(self.real_work >= self.limits.carefree)]
    }

    /// Whether the call or loop at `site` may do work of about this cost once more.
    pub(super) fn affords(
        &mut self,
        site: ExprKey,
        cost: usize,
        by: Ticket,
        is_real: bool,
    ) -> bool {
        let is_pooled = match is_real {
            true => {
                self.is_in_luxury()
                    || self.real_work + 2 * cost <= by.ceiling.max(self.limits.carefree)
            }
            false => self.unreal_work + cost <= self.unreal_limit,
        };
        let spent = &mut self.spent_by_site[site.index()];
        let is_allowed = usize::from(*spent) + cost <= self.limits.per_site;
        if !is_pooled && is_allowed {
            *spent += cost as u16;
        }
        is_pooled || is_allowed
    }

    /// Asking again for each turn of the loops around it would take exponential time.
    pub(super) fn refuse_for_good(&mut self, own_loop: ExprKey, is_real: bool) {
        self.refused_loops.insert((own_loop, is_real));
    }

    pub(super) fn has_refused(&self, own_loop: ExprKey, is_real: bool) -> bool {
        self.refused_loops.contains(&(own_loop, is_real))
    }

    pub(super) fn ticket(&self, caller: Option<Ticket>) -> Ticket {
        let part =
            |caller: Ticket| self.real_work + caller.ceiling.saturating_sub(self.real_work) / 4 * 3;
        Ticket { started: self.real_work, ceiling: caller.map_or(self.pool, part) }
    }

    /// The work outside the luxury fund, to measure a cost with.
    pub(super) fn clock(&self, is_real: bool) -> usize {
        if is_real { self.real_work } else { self.unreal_work }
    }

    pub(super) fn note_visit(&mut self, function: FnId, is_real: bool) {
        let record = &mut self.functions[function.index()];
        record.is_followed = true;
        record.is_really_followed |= is_real;
    }

    pub(super) fn note_cost(&mut self, function: FnId, ticket: Ticket) {
        self.functions[function.index()].cost = self.real_work - ticket.started;
    }

    pub(super) fn cost(&self, function: FnId) -> usize {
        self.functions[function.index()].cost
    }

    pub(super) fn has_followed(&self, function: FnId, is_real: bool) -> bool {
        let record = self.functions[function.index()];
        if is_real { record.is_really_followed } else { record.is_followed }
    }

    pub(super) fn has_passed(&self, step: StepKey, call: Option<ExprKey>) -> bool {
        self.passed_in[step.index()] == call_number(call)
    }

    pub(super) fn note_passing(&mut self, step: StepKey, call: Option<ExprKey>) {
        self.passed_in[step.index()] = call_number(call);
    }
}

fn call_number(call: Option<ExprKey>) -> u32 {
    call.map_or(1, |call| call.index() as u32 + 2)
}
