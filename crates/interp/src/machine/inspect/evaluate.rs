//! Running any input in a stopped call, on a copy of the machine.

use std::sync::Arc;

use brewin_hir::{Expr, FunctionId, Hiding, Program, VarId, Variable};

use super::ValueRef;
use crate::value::Value;
use crate::{BufferHost, Limits, Machine, Outcome, Purpose, RuntimeError};

/// The result of an expression, with the copy of the machine that holds it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Evaluated {
    pub machine: Machine,
    pub value: ValueRef,
    pub output: String,
}

impl Machine {
    /// Runs interactive input as if it stood in the call at `level`. Nothing else may hold a
    /// part of `input`.
    pub fn evaluate(
        &self,
        level: usize,
        mut input: Program,
        limits: Limits,
    ) -> Result<Evaluated, Box<RuntimeError>> {
        let index = self.frames.len().saturating_sub(level.saturating_add(1));
        let borrowed = self.localise(index, &mut input).unwrap_or_default();
        let mut machine = Machine {
            code: Arc::clone(&self.code),
            heap: self.heap.clone(),
            constants: self.constants.clone(),
            bindings: self.bindings.clone(),
            function_values: self.function_values.clone(),
            kept_bindings: self.bindings_end(index),
            is_quiet: true,
            ..Machine::prompt(self.code.rules, limits)
        };
        Arc::make_mut(&mut machine.code).purpose = Purpose::Prompt;
        machine.enter(input);
        for (variable, slot) in borrowed {
            let item = machine.code.items.len() as u32 - 1;
            machine.bindings.bind(machine.code.links.name(item, variable), slot);
        }
        let mut host = BufferHost::default();
        match machine.run(&mut host) {
            Outcome::Failed(error) => Err(error),
            _ => Ok(Evaluated { value: ValueRef(machine.result), machine, output: host.output }),
        }
    }

    /// Gives the input a local of its own for each name that means a local or a class's member in
    /// the frame, so that globals and fields of that name stay as they are. Returns their slots.
    fn localise(&self, index: usize, input: &mut Program) -> Option<Vec<(VarId, Value)>> {
        let body = &mut input.items.last_mut()?.lowered.body;
        let outline = Arc::get_mut(&mut body.outline)?;
        let holders = self.holders(index);
        let free = outline.variables.iter().filter(|(_, variable)| variable.owner.is_none());
        let found: Vec<_> = free
            .filter_map(|(id, free)| Some((id, self.slot_among(index, &holders, &free.name)?)))
            .collect();
        // Then they stay the prompt's own: no function sees those, and a call can pass them by.
        if self.code.rules.variables_hide_functions != Hiding::Always {
            return Some(found);
        }
        let localise = |(free, slot)| {
            let original: &Variable = &outline.variables[free];
            let owner = Some(FunctionId::from_raw(0.into()));
            let local = Variable { owner, ..original.clone() };
            let local = outline.variables.alloc(local);
            for expr in body.exprs.values_mut() {
                if let Expr::Var(var) = expr
                    && var.id == free
                {
                    var.id = local;
                }
            }
            (local, slot)
        };
        Some(found.into_iter().map(localise).collect())
    }
}
