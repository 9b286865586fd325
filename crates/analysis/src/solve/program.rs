//! The program as the solver reads it. Nothing here changes during a solve.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use brewin_hir::{ExprId, FnId, Function, Links, NameId, Outline, Rules, Target, VarId};

use crate::facts::{Candidate, Facts, Step, StepId};
use crate::sets::index;
use crate::solution::ExprKey;

/// An item takes expression numbers in blocks, so that most edits renumber no other item.
const EXPR_BLOCK: usize = 16;

index! {
    /// A step anywhere in the program.
    pub(super) StepKey
}

/// All the variables, or all the fields, of one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    Variable(NameId),
    Field(NameId),
    /// The length and elements of any array.
    Arrays,
}

/// One item, with the means to turn its own numbers into program-wide ones.
#[derive(Clone, Copy)]
pub(super) struct Item<'p> {
    pub(super) facts: &'p Facts,
    pub(super) number: u32,
    pub(super) names: &'p [NameId],
    first_expr: ExprKey,
    first_step: StepKey,
}

impl Default for Item<'_> {
    fn default() -> Self {
        static NO_FACTS: LazyLock<Facts> = LazyLock::new(Facts::default);
        let (number, names, first_expr, first_step) = Default::default();
        Item { facts: &NO_FACTS, number, names, first_expr, first_step }
    }
}

impl Item<'_> {
    pub(super) fn key(self, expr: ExprId) -> ExprKey {
        ExprKey::new(self.first_expr.index() + expr.into_raw().into_u32() as usize)
    }

    pub(super) fn step_key(self, step: StepId) -> StepKey {
        StepKey::new(self.first_step.index() + step.index())
    }

    pub(super) fn name(self, variable: VarId) -> NameId {
        self.names[variable.into_raw().into_u32() as usize]
    }

    pub(super) fn place_of(self, candidate: Candidate) -> Place {
        match candidate.member {
            Some(member) => Place::Field(self.name(member)),
            None => Place::Variable(self.name(candidate.variable)),
        }
    }
}

pub(super) struct Program<'p> {
    pub(super) rules: &'static Rules,
    pub(super) links: &'p Links,
    pub(super) items: Vec<Item<'p>>,
    pub(super) expr_count: usize,
    pub(super) step_count: usize,
}

pub(super) fn link(rules: &Rules, facts: &[Arc<Facts>]) -> Links {
    let outlines: Vec<&Outline> = facts.iter().map(|facts| &*facts.outline).collect();
    Links::new(rules, &outlines)
}

impl<'p> Program<'p> {
    pub(super) fn new(rules: &'static Rules, links: &'p Links, facts: &'p [Arc<Facts>]) -> Self {
        let items = Vec::with_capacity(facts.len());
        let mut program = Program { rules, links, items, expr_count: 0, step_count: 0 };
        for (number, facts) in (0..).zip(facts) {
            program.items.push(Item {
                facts,
                number,
                names: links.names_in(number),
                first_expr: ExprKey::new(program.expr_count),
                first_step: StepKey::new(program.step_count),
            });
            program.expr_count += facts.expr_count.next_multiple_of(EXPR_BLOCK);
            program.step_count += facts.steps.len();
        }
        program
    }

    /// Where each item's expressions start, and the total.
    pub(super) fn first_exprs(&self) -> Vec<ExprKey> {
        let starts = self.items.iter().map(|item| item.first_expr);
        starts.chain([ExprKey::new(self.expr_count)]).collect()
    }

    /// The functions that are items themselves.
    pub(super) fn top_level(&self) -> impl Iterator<Item = FnId> {
        self.items.iter().map(|item| self.links.root_of(item.number))
    }

    /// Where a run starts.
    pub(super) fn start(&self) -> Option<FnId> {
        match (self.rules.entry_function.is_some(), self.links.main()) {
            (true, Target::Function(main)) => Some(main),
            (true, _) => None,
            (false, _) => self.top_level().next(),
        }
    }

    pub(super) fn item_of(&self, function: FnId) -> Item<'p> {
        self.items[self.links.function(function).item as usize]
    }

    pub(super) fn definition(&self, function: FnId) -> &'p Function {
        &self.item_of(function).facts.outline.functions[self.links.function(function).local]
    }

    /// The expression that is the function.
    pub(super) fn expr_of(&self, function: FnId) -> ExprKey {
        self.item_of(function).key(self.definition(function).expr)
    }

    pub(super) fn step_range(&self, function: FnId) -> Range<StepId> {
        let local = self.links.function(function).local.into_raw().into_u32();
        self.item_of(function).facts.functions[local as usize].clone()
    }

    pub(super) fn steps(&self, function: FnId) -> &'p [Step] {
        let Range { start, end } = self.step_range(function);
        &self.item_of(function).facts.steps[start.index()..end.index()]
    }

    /// Whether the expression is in the function's text.
    pub(super) fn holds(&self, function: FnId, expr: ExprKey) -> bool {
        let last = self.item_of(function).key(self.definition(function).body);
        (self.expr_of(function)..=last).contains(&expr)
    }

    /// Whether the name, in the function's text, may be a variable from before its call.
    pub(super) fn may_be_outer(&self, function: FnId, name: NameId) -> bool {
        let linked = self.links.function(function);
        linked.captures.binary_search(&name).is_ok()
            || if self.rules.finds_names_on_call_stack() {
                linked.inherits(name)
            } else {
                !self.links.is_local(name)
            }
    }

    pub(super) fn arity(&self, function: FnId) -> usize {
        self.links.function(function).arity
    }
}
