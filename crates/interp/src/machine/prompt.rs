//! A machine that takes one input after another.

use std::sync::Arc;

use brewin_hir::{Expr, FunctionKind, Item, Links, Program, Rules};

use super::{Machine, Purpose};
use crate::Limits;
use crate::code::Place;
use crate::value::Value;

impl Machine {
    /// A machine with nothing to run until it is given input with [`Machine::enter`].
    pub fn prompt(rules: &'static Rules, limits: Limits) -> Machine {
        Machine::empty(rules, Links::empty(rules), Purpose::Prompt, limits)
    }

    /// Drops what was running, keeps the variables, and prepares to run interactive input.
    pub fn enter(&mut self, input: Program) {
        self.abandon();
        let source = self.code.items.iter().map(|(_, source)| source + 1).max().unwrap_or(0);
        let first = self.code.items.len() as u32;
        self.add(input.items, source);
        let end = self.code.items.len() as u32;
        (self.steps, self.written, self.result) = (0, 0, Value::Unbound);
        self.refusal = (first..end).find_map(|item| self.code.own_refusal(item));
        if self.refusal.is_none() && end > 0 {
            self.start(self.code.links.root_of(end - 1));
        }
    }

    /// Drops what was running, so that only the variables of the prompt are left.
    pub fn abandon(&mut self) {
        self.frames.clear();
        self.bindings.unbind_to(self.kept_bindings);
        (self.forcing, self.receiver, self.raised) = (0, Value::Unbound, None);
    }

    /// Takes the text with the number `source` again, lowered among newer declarations. Those of
    /// its functions that are still in force and now mean something else are replaced. Nothing of
    /// it runs.
    pub fn revise(&mut self, source: usize, input: Program) {
        let code = &self.code;
        let is_outdated = |new: &Item| {
            let is_same = |(old, from): &(Arc<Item>, usize)| {
                let kinds = [&**old, new].map(|item| item.lowered.body.outline.root().kind);
                (*from, old.offset, kinds) == (source, new.offset, [FunctionKind::TopLevel; 2])
            };
            code.items.iter().rposition(is_same).is_some_and(|item| {
                let (old, id) = (code.body(item as u32), code.links.root_of(item as u32));
                let name = old.outline.root().name.map(|name| code.links.name(item as u32, name));
                name.is_some_and(|name| code.links.overloads(name).contains(&id))
                    && *old != new.lowered.body
            })
        };
        let outdated: Vec<Item> = input.items.into_iter().filter(is_outdated).collect();
        if !outdated.is_empty() {
            self.add(outdated, source);
        }
    }

    fn add(&mut self, items: Vec<Item>, source: usize) {
        let links = &mut Arc::make_mut(&mut self.code).links;
        items.iter().for_each(|item| _ = links.add_item(&item.lowered.body.outline));
        self.compile(items, source);
    }

    /// A statement of the input has ended, so what it made survives an error in the next.
    pub(super) fn keep(&mut self) {
        self.kept_bindings = self.bindings.count();
        let Place { item, expr } = self.code.places[self.pc];
        let body = self.code.body(item);
        if let Expr::Assign { target, declares: true, .. } = body[expr]
            && let Expr::Var(var) = body[target]
        {
            let name = self.code.links.name(item, var.id);
            self.prompt_types.insert(name, body.type_of(target).clone());
        }
    }
}
