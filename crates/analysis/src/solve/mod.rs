//! The solver: it follows the whole program as a run would, but for all inputs at once.
//!
//! # Terms
//!
//! | Term | Meaning |
//! |---|---|
//! | *step* | One instruction of a function's [`Facts`]. |
//! | *check* | What an operation needs, such as the types of its operands. It *passes* or *fails*. |
//! | *value* | All that an expression may be: types, a *span* of numbers, the instances it refers to. |
//! | *join* | A value that covers two others. To *widen* is to join so that a growing bound jumps to its limit. |
//! | *cell* | A variable or a field. A *binding* ties a name to cells. |
//! | *instance* | An object, array, class or closure. |
//! | *site* | A place in the code: a call, a loop, or what made a binding or field (its definition). |
//! | *visit* | One evaluation of an expression. Calls are followed into the callee, so there may be many. |
//! | *junction* | Where paths part and meet again: a branch, a loop, a call's exits. Values are joined there. |
//! | *real*, *lost* | Said of a path that a run may take, or that none takes; see [`Reach`](crate::solution::Reach). A lost one is followed once so that its names resolve, then undone. |
//! | *turn*, *round* | One iteration of a loop; one that stands for all the later ones. The code says *pass* for either. |
//! | *summary* | One instance that stands for all those alike that a loop or a recursion makes. |
//! | *entry* | In a recursion, one function with the join of all its arguments and results. |
//! | *blurred* | Said of a function or loop that the budget did not let the solver follow. |
//!
//! # An example
//!
//! ```text
//! total = "";  i = 0;
//! while (i < inputi()) { total = total + i;  i = i + 1; }
//! ```
//!
//! 1. `total` is a string, and `i` an integer with the span 0..0.
//! 2. The condition may go either way. One path leaves, and waits at the loop's junction. The
//!    other takes the first turn (`test_loop` in `steps/loops.rs`).
//! 3. `total + i` fails on this visit (`operate` in `steps/operators.rs`). The solver logs that
//!    (`fail` in `steps/checks.rs`), and goes on with a *failed* value, so that it finds other
//!    mistakes too. `i` becomes 1..1.
//! 4. Now it goes in rounds. After each, `end_round` joins the cells with what they held before it:
//!    `i` widens to 1..∞. In the next round nothing grows, so the rounds have covered every later turn.
//! 5. In those rounds `total + i` met only the failed value, which neither fails nor passes. No
//!    visit passed, so `diagnostics/faults.rs` makes the line an error. Had one passed, it would be
//!    a warning about the first turn, if `credibility` believes that a run can get there.
//!
//! While constants decide a loop's condition, its turns are followed one by one instead, and so are
//! the calls of a recursion. Past that, a recursion is solved like a loop: its entries are followed
//! again until nothing grows.
//!
//! # The parts
//!
//! | Part | What it guards |
//! |---|---|
//! | [`Memory`] | Its cells cover all that a run on this path can hold. |
//! | [`Scopes`] | No branch changes a binding for the code after it. |
//! | [`Path`] | Only paths that a run may take arrive at a junction. |
//! | [`Stack`] | Calls live here and not on the Rust stack, so they can nest to any depth. |
//! | [`Budget`] | The work is at most proportional to the program. |
//! | [`Blur`] | What code that was not followed may have changed is no longer trusted. |
//! | [`Pendings`] | Every place that may force a thunk is recorded. |
//! | [`Log`] | Every visit that can pass a check is recorded, so an error is never false. |
//!
//! The files in `steps` say what each [`Step`] does with these parts. After an edit, `reuse` spares
//! the work that comes before the first changed step.

mod blur;
mod budget;
mod credibility;
mod log;
mod memory;
mod path;
mod pending;
mod program;
mod reuse;
mod scopes;
mod span;
mod stack;
mod steps;
#[cfg(test)]
mod tests;
mod values;

use std::sync::Arc;

use blur::Blur;
use brewin_hir::Rules;
use budget::{Budget, Limits};
use log::Log;
use memory::Memory;
use path::Path;
pub(crate) use pending::PendingId;
use pending::Pendings;
use program::{Item, Program};
pub(crate) use reuse::Memo;
use reuse::Version;
use scopes::Scopes;
use stack::Stack;
use steps::{Recursion, Roots};

use crate::facts::{Facts, Step};
use crate::solution::Solution;

const STEPS_BETWEEN_CANCEL_CHECKS: u32 = 2048;

struct Solver<'p> {
    program: &'p Program<'p>,
    /// That of the newest frame.
    item: Item<'p>,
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

/// The solution is the same whatever `memo` holds.
pub(crate) fn solve(
    rules: &'static Rules,
    facts: Arc<[Arc<Facts>]>,
    memo: &Memo,
    check_cancelled: &dyn Fn(),
) -> Solution {
    solve_within(Limits::USUAL, rules, facts, memo, check_cancelled)
}

fn solve_within(
    limits: Limits,
    rules: &'static Rules,
    facts: Arc<[Arc<Facts>]>,
    memo: &Memo,
    check_cancelled: &dyn Fn(),
) -> Solution {
    let version = Version { rules, links: Arc::new(program::link(rules, &facts)), facts };
    let program = version.program();
    let mut solver = memo.solver_for(&version, &program, limits, check_cancelled);
    solver.run(|_| false, check_cancelled);
    let mut findings = solver.log.finish(&program, solver.memory.sets, solver.budget.spent());
    solver.pendings.finish(&mut findings);
    Solution { links: Arc::clone(&version.links), first_exprs: program.first_exprs(), findings }
}

impl<'p> Solver<'p> {
    fn new(program: &'p Program<'p>, limits: Limits) -> Self {
        Solver {
            program,
            item: Item::default(),
            memory: Memory::default(),
            scopes: Scopes::new(program.links.names().len()),
            path: Path::default(),
            stack: Stack::new(program.links.functions().len()),
            budget: Budget::new(program, limits),
            blur: Blur::default(),
            log: Log::new(program),
            pendings: Pendings::default(),
            recursion: None,
            roots: Roots::default(),
        }
    }

    /// Takes steps until none is left or, which gives true, until it `pauses` before one.
    fn run(&mut self, pauses: impl Fn(&Self) -> bool, check_cancelled: &dyn Fn()) -> bool {
        let mut steps = 0u32;
        while self.stack.depth() > 0 || self.open_next_root() {
            if pauses(self) {
                return true;
            }
            let step = self.stack.next_step();
            self.take(&self.item.facts.steps[step.index()]);
            self.budget.spend(1 + self.memory.take_work(), self.path.is_real());
            steps = steps.wrapping_add(1);
            if steps.is_multiple_of(STEPS_BETWEEN_CANCEL_CHECKS) {
                check_cancelled();
            }
        }
        false
    }

    fn take(&mut self, step: &Step) {
        let item = self.item;
        match *step {
            Step::Push(expr, constant) => self.push_constant(item.key(expr), constant),
            Step::Broken(expr) => self.push_broken(item.key(expr)),
            Step::Builtin(expr, builtin) => self.push_builtin(item.key(expr), builtin),
            Step::Pop => _ = self.stack.pop(),
            Step::Swap => self.stack.swap(),
            Step::Read(name) => self.read_name(name, false),
            Step::ReadCallee { name, count, is_complete } => {
                self.read_callee(name, count as usize, is_complete);
            }
            Step::Write { name, declares } => self.write_name(name, declares),
            Step::Field { expr, name } => self.read_field(item.key(expr), item.name(name)),
            Step::Method { expr, name } => self.read_method(item.key(expr), item.name(name)),
            Step::SetField { expr, name } => self.write_field(item.key(expr), item.name(name)),
            Step::NewObject(expr) => self.new_object(item.key(expr)),
            Step::StartField(name) => self.start_field(item.name(name)),
            Step::Check(expr, verdict) => self.check(item.key(expr), verdict),
            Step::Declared(kind) => self.know_declared(kind),
            Step::NewList(expr, count) => self.push_list(item.key(expr), count as usize),
            Step::NewClosure(local) => {
                self.new_closure(self.program.links.function_id(item.number, local));
            }
            Step::NewClass { expr, parent, environment } => {
                self.new_class(item.key(expr), item.key(parent), item.name(environment));
            }
            Step::Unary(expr, op) => self.unary(item.key(expr), op),
            Step::Binary(expr, op) => self.binary(item.key(expr), op),
            Step::Truth(expr) => self.last_operand(item.key(expr)),
            Step::Imply(implication, op) => self.imply(implication, op),
            Step::EnterScope => self.scopes.enter_block(),
            Step::Fresh(variable) => self.bind_fresh(item.name(variable)),
            Step::ExitScope => self.scopes.exit_block(),
            Step::Branch(branch) => self.branch(branch),
            Step::Else { .. } => self.other_arm(),
            Step::Merge { has_value } => self.merge(has_value),
            Step::LoopStart { expr, end_at, has_return } => {
                self.start_loop(item.key(expr), end_at, has_return);
            }
            Step::LoopTest(expr, question) => self.test_loop(item.key(expr), question),
            Step::LoopEnd => self.end_turn(),
            Step::SkipStart { end_at } => self.start_skipping(end_at),
            Step::SkipEnd => _ = self.close_junction(),
            Step::TryStart { body_end, end_at } => self.start_try(body_end, end_at),
            Step::TryEnd => self.end_try_block(),
            Step::Catch { word, end_at } => self.start_catch(word, end_at),
            Step::CatchEnd => self.end_catch(),
            Step::TryMerge => self.end_try(),
            Step::Raise(expr) => self.raise(item.key(expr)),
            Step::RaiseAgain => self.raise_again(),
            Step::DelayStart { expr, end_at } => self.start_thunk(item.key(expr), end_at),
            Step::DelayEnd => self.end_thunk(),
            Step::Force(expr) => self.force(item.key(expr)),
            Step::CheckCall(site) => self.check_call(site),
            Step::PlaceCallee(site) => self.place_callee(site),
            Step::Argument { expr, position, needs_copy, kind } => {
                self.argument(item.key(expr), position as usize, needs_copy, kind);
            }
            Step::Call(site) => self.call(site),
            Step::Return { needs_copy } => self.return_value(needs_copy),
            Step::End => self.end_function(),
        }
    }
}
