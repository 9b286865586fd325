//! The whole-program step: an abstract interpreter over the items' facts.
//!
//! It follows the program from its start as a run would, but takes both arms of each branch and
//! joins them. Calls are followed into the callee, and each object, closure and variable made on
//! the way is an *instance* of its own, so aliases, captures and `ref` parameters are exact.
//!
//! Two things make that finite. What a loop makes and keeps *escapes* to a *summary*, which
//! ignores order and stands for everything made at that place. And a call that is recursive, or
//! past a budget, goes to a *root*: one shared analysis of the callee, which sees only summaries
//! and is repeated when one that it read grows. Every summary only grows, so this ends.
//!
//! Code that no run reaches is followed as well, so that its names resolve, but it never changes
//! a summary.

mod builtins;
mod calls;
mod control;
mod copies;
mod escape;
mod heap;
mod names;
mod objects;
mod observe;
mod operators;
mod roots;
mod sets;
mod store;
mod summaries;
mod values;

use brewin_hir::{ExprId, FnId, Function, Links, NameId, Receiver, Rules, VarId};
pub(crate) use sets::{Set, Sets};
use store::Store;
use values::Value;
pub(crate) use values::{Bits, Ref, Site, SiteFlags};

use crate::facts::{Facts, Step};
use crate::solution::Solution;

/// A value on the stack.
#[derive(Clone, Copy, Debug, Default)]
struct Operand {
    value: Value,
    /// For an argument: what a plain parameter gets.
    copy: Value,
    /// The cells that it was read from, if it is a variable or field.
    cells: Set,
    /// The count of assignments when it was read.
    read_at: u32,
    /// The expression, for a name or an argument.
    expr: u32,
}

#[derive(Clone, Copy, Debug)]
struct Frame {
    function: FnId,
    item: u32,
    next_step: u32,
    /// The index of its exit among the open junctions.
    exit: usize,
    bindings: usize,
    /// The call that started it.
    call: Option<u32>,
    /// The function's previous value in `Solver::open_in_run`.
    was_open_in: u32,
}

/// The work allowed, beyond a fixed amount, for each step in the program.
const WORK_PER_STEP: usize = 100;
const LEAST_WORK: usize = 4_000_000;

struct Solver<'f> {
    rules: &'static Rules,
    facts: &'f [&'f Facts],
    links: &'f Links,
    /// Where each item's expressions start in the program-wide numbering.
    first_exprs: &'f [u32],
    /// The field that links an object to what it inherits from.
    proto: NameId,

    sets: Sets,
    store: Store,
    heap: heap::Heap,
    scopes: names::Scopes,
    summaries: summaries::Summaries,
    roots: roots::Roots,
    path: control::Path,
    inlining: calls::Inlining,
    seen: observe::Observations,

    stack: Vec<Operand>,
    frames: Vec<Frame>,
    calls: Vec<calls::PendingCall>,
    assignments: u32,
    work: usize,
    /// The program was too tangled to follow. Each function is read alone, once.
    is_cursory: bool,
}

pub(crate) fn solve(
    rules: &'static Rules,
    facts: &[&Facts],
    check_cancelled: &dyn Fn(),
) -> Solution {
    let outlines: Vec<_> = facts.iter().map(|facts| &*facts.outline).collect();
    let links = Links::new(rules, &outlines);
    let mut first_exprs = vec![0];
    for facts in facts {
        first_exprs.push(first_exprs[first_exprs.len() - 1] + facts.expr_count as u32);
    }
    let size: usize = facts.iter().map(|facts| facts.steps.len()).sum();
    let attempt = |is_cursory| {
        let mut solver = Solver::new(rules, facts, &links, &first_exprs, size, is_cursory);
        let most_work = if is_cursory { usize::MAX } else { LEAST_WORK + WORK_PER_STEP * size };
        solver.follow_everything(most_work, check_cancelled).then(|| solver.into_findings())
    };
    let findings = attempt(false).or_else(|| attempt(true)).unwrap_or_default();
    Solution { links, first_exprs, findings }
}

impl<'f> Solver<'f> {
    fn new(
        rules: &'static Rules,
        facts: &'f [&'f Facts],
        links: &'f Links,
        first_exprs: &'f [u32],
        size: usize,
        is_cursory: bool,
    ) -> Self {
        Solver {
            rules,
            facts,
            links,
            first_exprs,
            proto: if rules.receiver == Receiver::This { NameId::PROTO } else { heap::PARENT },
            sets: Sets::default(),
            store: Store::default(),
            heap: heap::Heap::default(),
            scopes: names::Scopes::new(links.names().len()),
            summaries: summaries::Summaries::default(),
            roots: roots::Roots::default(),
            path: control::Path::default(),
            inlining: calls::Inlining::new(links.functions().len(), size),
            seen: observe::Observations::new(
                first_exprs[first_exprs.len() - 1] as usize,
                links.functions().len(),
            ),
            stack: Vec::new(),
            frames: Vec::new(),
            calls: Vec::new(),
            assignments: 0,
            work: 0,
            is_cursory,
        }
    }

    /// Returns false if that takes more than `most_work`.
    fn follow_everything(&mut self, most_work: usize, check_cancelled: &dyn Fn()) -> bool {
        let mut unreached: Vec<FnId> =
            (0..self.facts.len() as u32).map(|item| self.links.root_of(item)).collect();
        // Callers come first, so that their callees are seen as they call them.
        unreached.sort_by_key(|&id| std::cmp::Reverse((self.links.function(id).rank, id)));
        self.add_start();
        let mut next_check = 0;
        while self.start_next_root(&mut unreached) {
            while let Some(frame) = self.frames.last_mut() {
                let step = self.facts[frame.item as usize].steps[frame.next_step as usize];
                frame.next_step += 1;
                self.work += 1;
                self.take(step);
                let work = self.work + self.store.work + self.sets.work;
                if work >= next_check {
                    check_cancelled();
                    next_check = work + 4096;
                    if work > most_work {
                        return false;
                    }
                }
            }
        }
        true
    }

    fn take(&mut self, step: Step) {
        match step {
            Step::Push(bits) => self.push(Value::plain(bits)),
            Step::Builtin(expr, builtin) => self.builtin_value(self.key(expr), builtin),
            Step::Pop => _ = self.pop(),
            Step::Read(name) => self.read_name(name, false),
            Step::ReadCallee { name, count, is_complete } => {
                self.read_callee(name, count as usize, is_complete)
            }
            Step::Write { name, declares } => self.write_name(name, declares),
            Step::Field { expr, name } => {
                let object = self.pop();
                let field = self.read_field(self.key(expr), object.value, self.name(name), false);
                self.stack.push(field);
            }
            Step::Method { expr, name } => self.read_method(self.key(expr), self.name(name)),
            Step::SetField { expr, name } => self.write_field(self.key(expr), self.name(name)),
            Step::NewObject(expr) => self.new_object(self.key(expr)),
            Step::NewClosure(local) => {
                self.new_closure(self.links.function_id(self.frame().item, local))
            }
            Step::NewClass { expr, parent, environment } => {
                self.new_class(self.key(expr), self.key(parent), self.name(environment));
            }
            Step::Unary(expr, op) => self.unary(self.key(expr), op),
            Step::Binary(expr, op) => self.binary(self.key(expr), op),
            Step::Truth(expr) => self.last_operand(self.key(expr)),
            Step::EnterScope => self.scopes.enter(),
            Step::Fresh(variable) => self.bind_fresh(self.name(variable)),
            Step::ExitScope => self.scopes.exit(),
            Step::Branch(expr, test) => self.branch(self.key(expr), test),
            Step::Else => self.other_arm(),
            Step::Merge => self.merge(),
            Step::LoopStart => self.start_loop(),
            Step::LoopTest(expr, test) => self.test_loop(self.key(expr), test),
            Step::LoopEnd { start } => self.end_loop(start),
            Step::SkipStart => self.start_skipping(),
            Step::SkipEnd => self.stop_skipping(),
            Step::CheckCall(site) => self.check_call(site),
            Step::Argument { expr, position, needs_copy } => {
                self.argument(self.key(expr), position as usize, needs_copy)
            }
            Step::Call(site) => self.call(site),
            Step::Return { needs_copy } => self.return_value(needs_copy),
            Step::End => self.end_function(),
        }
    }

    fn frame(&self) -> &Frame {
        &self.frames[self.frames.len() - 1]
    }

    /// The program-wide number of an expression of the current item.
    fn key(&self, expr: ExprId) -> u32 {
        self.key_in(self.frame().item, expr)
    }

    fn key_in(&self, item: u32, expr: ExprId) -> u32 {
        self.first_exprs[item as usize] + expr.into_raw().into_u32()
    }

    fn name(&self, variable: VarId) -> NameId {
        self.links.name(self.frame().item, variable)
    }

    fn definition(&self, id: FnId) -> &'f Function {
        let linked = self.links.function(id);
        &self.facts[linked.item as usize].outline.functions[linked.local]
    }

    fn push(&mut self, value: Value) {
        self.stack.push(Operand { value, ..Operand::default() });
    }

    fn pop(&mut self) -> Operand {
        self.stack.pop().unwrap_or_default()
    }

    fn top(&self) -> Operand {
        self.stack.last().copied().unwrap_or_default()
    }
}
