//! The current values of the variables and fields that a function's text names.

use brewin_base::TextRange;
use brewin_hir::{Expr, ExprId};

use super::ValueRef;
use super::scope::Holder;
use crate::Machine;
use crate::code::Place;
use crate::value::Value;

struct Finder<'m> {
    machine: &'m Machine,
    /// The frame, counted from the outermost.
    index: usize,
    item: u32,
    holders: Vec<Holder>,
    within: TextRange,
    found: Vec<(TextRange, ValueRef)>,
}

impl Machine {
    /// Each variable and field that the function of the call at `level` names `within` that part
    /// of the text, with what it holds now. Those with no value, or with code as their value, are
    /// left out. In the order of the text.
    pub fn mentions(&self, level: usize, within: TextRange) -> Vec<(TextRange, ValueRef)> {
        let Some(index) = self.frames.len().checked_sub(level.saturating_add(1)) else {
            return Vec::new();
        };
        let id = self.frames[index].function;
        let (item, function) = (self.code.links.function(id).item, self.code.definition(id).1);
        let holders = self.holders(index);
        let mut finder = Finder { machine: self, index, item, holders, within, found: Vec::new() };
        function.params.iter().for_each(|param| finder.visit(param.expr));
        finder.visit(function.body);
        finder.found.sort_by_key(|(range, _)| range.start());
        finder.found
    }
}

impl Finder<'_> {
    fn visit(&mut self, expr: ExprId) {
        let code = &self.machine.code;
        let (body, range) = (code.body(self.item), code.range(Place { item: self.item, expr }));
        if range.intersect(self.within).is_none() || matches!(body[expr], Expr::Function(_)) {
            return;
        }
        match self.value(expr) {
            Some(Value::Closure(_) | Value::Builtin(_) | Value::Class(_)) | None => {
                body.for_each_child(expr, |child| self.visit(child));
            }
            Some(value) => self.found.push((range, ValueRef(value))),
        }
    }

    fn value(&self, expr: ExprId) -> Option<Value> {
        let (machine, code) = (self.machine, &self.machine.code);
        let body = code.body(self.item);
        let slot = match body[expr] {
            Expr::Var(var) => {
                let name = code.links.name(self.item, var.id);
                // Out of its block, a local may still be bound by an outer call of the function.
                let is_in_scope = |holder: &Holder| holder.name() == name;
                let is_visible = !code.links.is_local(name) || self.holders.iter().any(is_in_scope);
                is_visible.then(|| machine.slot_in(self.index, name))?
            }
            Expr::Field { object, name, .. } => {
                let holder = ValueRef(self.value(object)?);
                machine.field(holder, &body.outline.variables[name].name)?.0
            }
            _ => return None,
        };
        Some(machine.heap.known(slot)).filter(|value| !value.is_unbound())
    }
}
