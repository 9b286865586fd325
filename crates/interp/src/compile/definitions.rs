//! Definitions that make a run fail, in a language that checks them.

use brewin_hir::{Fault, Features, FnId, FunctionKind, Overloading, Refusal, Target, refusals};
use rustc_hash::FxHashSet;

use super::Emitter;
use crate::Purpose;
use crate::code::{Code, Op, Place};

/// The first top-level function that the program may not have.
fn first_bad_definition(code: &Code) -> Option<(Fault, Place)> {
    let (rules, mut seen) = (code.rules, FxHashSet::default());
    code.links.functions().find_map(|id| {
        let (body, function) = code.definition(id);
        let name = function.name.filter(|_| function.kind == FunctionKind::TopLevel)?;
        let name = &body.outline.variables[name].name;
        let count = (rules.overloading == Overloading::ByCount).then_some(function.params.len());
        let (fault, expr) = if !rules.has(Features::FUNCTIONS) && !rules.is_entry_function(name) {
            (Fault::ExtraFunction, function.expr)
        } else if !seen.insert((name, count)) {
            (Fault::DuplicateDefinition, function.expr)
        } else {
            (Fault::DuplicateDefinition, function.repeated_parameter(&body.outline)?.expr)
        };
        Some((fault, Place { item: code.links.function(id).item, expr }))
    })
}

impl Code {
    /// The first declaration that keeps a whole program from starting.
    pub(crate) fn first_refusal(&self) -> Option<Refusal> {
        (0..self.items.len() as u32).find_map(|item| {
            refusals(item, self.body(item), &self.links, self.rules).into_iter().next()
        })
    }

    /// What is wrong with an item itself. At a prompt it may replace an earlier one.
    pub(crate) fn own_refusal(&self, item: u32) -> Option<Refusal> {
        let body = self.body(item);
        let mut all = refusals(item, body, &self.links, self.rules).into_iter();
        all.find(|refusal| refusal.expr != body.outline.root().expr)
    }
}

impl Emitter<'_, '_> {
    /// At the start of a function. A prompt may define a function again, and has no start.
    pub(super) fn check_definitions(&mut self, id: FnId) {
        if self.code.purpose == Purpose::Prompt {
            self.check_parameters(id);
            if self.code.links.root_of(self.item) == id
                && let Some(refusal) = self.code.own_refusal(self.item)
            {
                self.emit(Op::Fail(refusal.fault), refusal.expr);
            }
        } else if self.rules.checks_definitions
            && self.code.links.main() == Target::Function(id)
            && let Some((fault, place)) = first_bad_definition(self.code)
        {
            self.out.ops.push(Op::Fail(fault));
            self.out.places.push(place);
        }
    }

    pub(super) fn check_parameters(&mut self, id: FnId) {
        if self.rules.checks_definitions
            && let Some(param) = self.code.definition(id).1.repeated_parameter(&self.body.outline)
        {
            self.emit(Op::Fail(Fault::DuplicateDefinition), param.expr);
        }
    }
}
