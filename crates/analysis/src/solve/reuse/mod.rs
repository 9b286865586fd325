//! Sparing the work that an edit cannot reach.
//!
//! All that the solver does before it first gets to a changed step is the same before and after
//! the edit. So it keeps a *checkpoint*, a copy of itself from just before that step. Edits come in
//! runs, and the next one to the same place, or further down in the function, starts from there.
//!
//! Invariant: a solve from a checkpoint takes the very steps that a fresh one would. For that, the
//! solver must not have looked at code that it had not got to, and each number that it holds must
//! still mean the same. `edit.rs` compares the two programs for both.

mod edit;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use brewin_hir::{Links, Rules};
use edit::Edit;

use super::Solver;
use super::blur::Blur;
use super::budget::{Budget, Limits};
use super::log::Log;
use super::memory::Memory;
use super::path::Path;
use super::pending::Pendings;
use super::program::Program;
use super::scopes::Scopes;
use super::stack::Stack;
use super::steps::{Recursion, Roots};
use crate::facts::{Facts, StepId};

/// The program at one moment.
#[derive(Clone)]
pub(super) struct Version {
    pub(super) rules: &'static Rules,
    pub(super) facts: Arc<[Arc<Facts>]>,
    pub(super) links: Arc<Links>,
}

impl Version {
    pub(super) fn program(&self) -> Program<'_> {
        Program::new(self.rules, &self.links, &self.facts)
    }
}

/// What one solve of a file leaves for the next.
#[derive(Default)]
pub(crate) struct Memo(Mutex<Kept>);

#[derive(Default)]
struct Kept {
    last: Option<Version>,
    checkpoint: Option<Checkpoint>,
    /// How many solves have started from a checkpoint.
    resumed: usize,
}

impl Memo {
    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A solver that has done as much of `program` as the latest edits left alone.
    pub(super) fn solver_for<'p>(
        &self,
        version: &Version,
        program: &'p Program<'p>,
        limits: Limits,
        check_cancelled: &dyn Fn(),
    ) -> Solver<'p> {
        let checkpoint = self.kept().checkpoint.take();
        let last = self.kept().last.replace(version.clone());
        if let Some(checkpoint) = checkpoint
            && let Some(solver) = checkpoint.resume(program)
        {
            let mut kept = self.kept();
            (kept.checkpoint, kept.resumed) = (Some(checkpoint), kept.resumed + 1);
            return solver;
        }
        let mut solver = Solver::new(program, limits);
        if let Some(edit) = last.and_then(|last| Edit::between(&last.program(), program))
            && solver.run(|solver| edit.is_next_for(solver), check_cancelled)
            && !solver.blur.has_read_ahead()
        {
            let checkpoint = Checkpoint::of(&solver, version.clone(), edit);
            self.kept().checkpoint = Some(checkpoint);
        }
        solver
    }
}

/// A solver's parts, from just before its first step that `edit` had changed.
struct Checkpoint {
    version: Version,
    edit: Edit,
    memory: Memory,
    scopes: Scopes,
    path: Path,
    stack: Stack,
    budget: Budget,
    blur: Blur,
    log: Log,
    pendings: Pendings,
    recursion: Option<Box<Recursion>>,
    roots: Roots,
}

impl Checkpoint {
    fn of(solver: &Solver<'_>, version: Version, edit: Edit) -> Checkpoint {
        Checkpoint {
            version,
            edit,
            memory: solver.memory.clone(),
            scopes: solver.scopes.clone(),
            path: solver.path.clone(),
            stack: solver.stack.clone(),
            budget: solver.budget.clone(),
            blur: solver.blur.clone(),
            log: solver.log.clone(),
            pendings: solver.pendings.clone(),
            recursion: solver.recursion.clone(),
            roots: solver.roots.clone(),
        }
    }

    fn holds_for(&self, old: &Program<'_>, new: &Program<'_>) -> bool {
        let has_same_rank = |id| old.links.function(id).rank == new.links.function(id).rank;
        // The budget has gone by the length of a function that was called while it was open.
        let has_same_cost =
            |id| !self.log.is_recursive(id) || old.steps(id).len() == new.steps(id).len();
        self.edit.covers(old, new)
            && Budget::size_of(old) == Budget::size_of(new)
            && self.edit.functions(old).all(has_same_cost)
            && (!self.roots.has_used_ranks() || old.links.functions().all(has_same_rank))
    }

    fn resume<'p>(&self, new: &'p Program<'p>) -> Option<Solver<'p>> {
        let old = self.version.program();
        if !self.holds_for(&old, new) {
            return None;
        }
        let mut solver = Solver {
            program: new,
            item: new.item_of(self.stack.frame().function),
            memory: self.memory.clone(),
            scopes: self.scopes.clone(),
            path: self.path.clone(),
            stack: self.stack.clone(),
            budget: self.budget.clone(),
            blur: self.blur.clone(),
            log: self.log.clone(),
            pendings: self.pendings.clone(),
            recursion: self.recursion.clone(),
            roots: self.roots.clone(),
        };
        solver.scopes.resize(new.links.names().len());
        solver.budget.resize_item(old.items[self.edit.item], new.items[self.edit.item]);
        let last_step =
            |program: &Program<'_>, id| StepId::new(program.step_range(id).end.index() - 1);
        let is_edited = |id| new.links.function(id).item as usize == self.edit.item;
        for frame in solver.stack.frames_mut().iter_mut().filter(|own| is_edited(own.function)) {
            let end = last_step(new, frame.function);
            solver.path.junctions[frame.exit].arm_end = end;
            // A lost path has jumped there.
            if frame.next == last_step(&old, frame.function) {
                frame.next = end;
            }
        }
        Some(solver)
    }
}
