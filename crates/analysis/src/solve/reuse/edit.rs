//! Where two versions of a program start to differ for the solver.

use brewin_hir::{Features, FnId, Function, FunctionId, FunctionKind, Param, VarId};

use crate::facts::{CalleeName, Constant, Name, Step, StepId, Verdict};
use crate::solve::Solver;
use crate::solve::program::{Item, Program};

/// The steps that end every function: its last `return`, and its exit.
const CLOSING_STEPS: usize = 2;

/// A change within one item.
#[derive(Debug)]
pub(super) struct Edit {
    pub(super) item: usize,
    /// For each of the item's functions, the first step that is not as it was.
    stops: Vec<StepId>,
}

fn is_untouched(old: Item<'_>, new: Item<'_>) -> bool {
    std::ptr::eq(old.facts, new.facts) || old.facts == new.facts
}

/// An interface names the fields that it asks for by their text.
fn finds_same_members(old: &Program<'_>, new: &Program<'_>) -> bool {
    let outlines = old.items.iter().map(|item| &item.facts.outline);
    let types = outlines.filter(|outline| outline.root().kind == FunctionKind::Type);
    let mut members = types.flat_map(|outline| outline.variables.values());
    !old.rules.has(Features::INTERFACES)
        || members.all(|member| old.links.find(&member.name) == new.links.find(&member.name))
}

impl Edit {
    /// `None` unless the change is inside the body of one function. A script is one item, which
    /// an edit parses and lowers anew; its solve starts afresh too.
    pub(super) fn between(old: &Program<'_>, new: &Program<'_>) -> Option<Edit> {
        let pairs = old.items.iter().zip(&new.items);
        let mut changed = pairs.filter(|&(&old, &new)| !is_untouched(old, new));
        let (&before, &after) = changed.next()?;
        let is_alone = old.items.len() == new.items.len() && changed.next().is_none();
        let stops = Pair(before, after).stops().filter(|_| is_alone && !new.rules.has_globals)?;
        Some(Edit { item: after.number as usize, stops })
    }

    /// Whether all that comes before this edit's steps in `old` is the same in `new`, with the
    /// same numbers.
    pub(super) fn covers(&self, old: &Program<'_>, new: &Program<'_>) -> bool {
        let is_kept = |(&old, &new): (&Item<'_>, &Item<'_>)| {
            old.number as usize == self.item || (is_untouched(old, new) && old.names == new.names)
        };
        let is_no_earlier = |stops: Vec<StepId>| stops.iter().zip(&self.stops).all(|(a, b)| a >= b);
        (old.rules, old.items.len(), old.expr_count) == (new.rules, new.items.len(), new.expr_count)
            && old.items.iter().zip(&new.items).all(is_kept)
            && Pair(old.items[self.item], new.items[self.item]).stops().is_some_and(is_no_earlier)
            && old.links.binds_like(new.links)
            && finds_same_members(old, new)
    }

    pub(super) fn functions(&self, program: &Program<'_>) -> impl Iterator<Item = FnId> {
        let first = program.links.root_of(self.item as u32).0;
        (first..first + self.stops.len() as u32).map(FnId)
    }

    /// Whether the solver is about to take a changed step.
    pub(super) fn is_next_for(&self, solver: &Solver<'_>) -> bool {
        solver.item.number as usize == self.item && {
            let frame = solver.stack.frame();
            frame.next >= self.stops[position(solver.program.links.function(frame.function).local)]
        }
    }
}

fn position(function: FunctionId) -> usize {
    function.into_raw().into_u32() as usize
}

/// One item, before and after.
#[derive(Clone, Copy)]
struct Pair<'p>(Item<'p>, Item<'p>);

impl Pair<'_> {
    /// `None` if other items can tell the two apart without calling them.
    fn stops(self) -> Option<Vec<StepId>> {
        let (old, new) = (self.0.facts, self.1.facts);
        let is_same_item = old.functions.len() == new.functions.len()
            && self.has_same_head(old.outline.root(), new.outline.root());
        is_same_item.then(|| old.outline.functions.iter().map(|(id, _)| self.stop_in(id)).collect())
    }

    fn stop_in(self, function: FunctionId) -> StepId {
        if !self.starts_alike(function) {
            return StepId::new(0);
        }
        let [old, new] = [self.0, self.1].map(|item| {
            let range = &item.facts.functions[position(function)];
            &item.facts.steps[range.start.index()..range.end.index()]
        });
        let same = old.iter().zip(new).take_while(|&(old, new)| old == new && self.means_same(old));
        let same = match same.count() {
            all if all == old.len() && all == new.len() => all,
            some => some.min(old.len().min(new.len()) - CLOSING_STEPS),
        };
        StepId::new(self.0.facts.functions[position(function)].start.index() + same)
    }

    /// Whether a closure of the function is made and entered in the same way.
    fn starts_alike(self, function: FunctionId) -> bool {
        let (old, new) = (self.0.facts, self.1.facts);
        old.functions[position(function)].start == new.functions[position(function)].start
            && self
                .has_same_head(&old.outline.functions[function], &new.outline.functions[function])
    }

    fn has_same_head(self, old: &Function, new: &Function) -> bool {
        fn head(own: &Function) -> impl PartialEq {
            let variables = (own.name, own.receiver, &own.params);
            (own.kind, own.expr, variables, &own.result, own.has_whole_signature)
        }
        let params = old.params.iter().map(|&Param { id, .. }| id);
        let mut variables = params.chain(old.name).chain(old.receiver);
        head(old) == head(new) && variables.all(|variable| self.is_same_variable(variable))
    }

    fn is_same_variable(self, variable: VarId) -> bool {
        let [old, new] = [self.0, self.1].map(|item| {
            let own = &item.facts.outline.variables[variable];
            (item.name(variable), &own.name, &own.ty)
        });
        old == new
    }

    fn is_same_name(self, name: Name) -> bool {
        let candidates = self.0.facts.candidates_of(name);
        let mut variables =
            candidates.iter().flat_map(|own| std::iter::once(own.variable).chain(own.member));
        candidates == self.1.facts.candidates_of(name)
            && variables.all(|variable| self.is_same_variable(variable))
    }

    /// Whether what a step of both points to, in their tables, is the same.
    fn means_same(self, step: &Step) -> bool {
        let (old, new) = (self.0.facts, self.1.facts);
        match *step {
            Step::Push(_, constant) | Step::Catch { word: constant, .. } => match constant {
                Constant::Str(Some(word)) => old.strings[word.index()] == new.strings[word.index()],
                _ => true,
            },
            Step::Read(name)
            | Step::ReadCallee { name, .. }
            | Step::Write { name, .. }
            | Step::Check(_, Verdict::IsVariable(name)) => self.is_same_name(name),
            Step::Field { name, .. }
            | Step::Method { name, .. }
            | Step::SetField { name, .. }
            | Step::StartField(name)
            | Step::Fresh(name)
            | Step::NewClass { environment: name, .. } => self.is_same_variable(name),
            Step::CheckCall(site) | Step::PlaceCallee(site) | Step::Call(site) => {
                match site.callee {
                    CalleeName::Variable(name) | CalleeName::Field(name) => {
                        self.is_same_variable(name)
                    }
                    CalleeName::Other => true,
                }
            }
            Step::Check(_, Verdict::Fits(id)) => old.types[id.index()] == new.types[id.index()],
            Step::NewClosure(function) => self.starts_alike(function),
            // Listed in full, so that a new kind of step has to be placed.
            Step::Check(..)
            | Step::Broken(_)
            | Step::Builtin(..)
            | Step::Pop
            | Step::Swap
            | Step::NewObject(_)
            | Step::Declared(_)
            | Step::NewList(..)
            | Step::Unary(..)
            | Step::Binary(..)
            | Step::Truth(_)
            | Step::Imply(..)
            | Step::EnterScope
            | Step::ExitScope
            | Step::Branch(_)
            | Step::Else { .. }
            | Step::Merge { .. }
            | Step::LoopStart { .. }
            | Step::LoopTest(..)
            | Step::LoopEnd
            | Step::SkipStart { .. }
            | Step::SkipEnd
            | Step::TryStart { .. }
            | Step::TryEnd
            | Step::CatchEnd
            | Step::TryMerge
            | Step::Raise(_)
            | Step::RaiseAgain
            | Step::DelayStart { .. }
            | Step::DelayEnd
            | Step::Force(_)
            | Step::Argument { .. }
            | Step::Return { .. }
            | Step::End => true,
        }
    }
}
