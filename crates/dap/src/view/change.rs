//! Giving a line of the variables view a new value.

use brewin_interp::Origin;
use serde_json::Value;

use super::{Container, GONE, View, answer_to};
use crate::expression::Demand;
use crate::path;
use crate::protocol::{Refusal, SetVariable};
use crate::run::Run;
use crate::script::Script;

impl View {
    pub(crate) fn set_variable(
        &mut self,
        run: &mut Run,
        script: &Script,
        asked: &SetVariable,
    ) -> Result<Value, Refusal> {
        if run.progress.before.is_none() {
            return Err("the run is in the midst of a statement; use Step Back first".into());
        }
        let (level, whole) = match *self.references.get(asked.variables_reference).ok_or(GONE)? {
            Container::Scope { level, .. } => (level, None),
            Container::Value { value, copy: None, .. } => (self.level, Some(value)),
            Container::Value { .. } => {
                return Err(
                    "this is a result in a copy of the program, not a part of the run".into()
                );
            }
        };
        let name = match whole {
            Some(_) => asked.name.clone(),
            None => changeable(run, level, &asked.name)?,
        };

        let Run { machine, evaluator, .. } = run;
        let mut changed = machine.snapshot();
        let (answer, _) =
            answer_to(&asked.value, script, machine, evaluator, level, Demand::Value)?;
        let (holder, value) = answer.value();
        let value = match std::ptr::eq(holder, machine) {
            true => value,
            false => changed.import(holder, value).ok_or(
                "the new value must be a number, a string, a boolean or nil, or what a variable or \
                 a field already holds",
            )?,
        };
        match whole {
            Some(whole) => changed.set_part(whole, &name, value)?,
            None => changed.set_variable(level, &name, value)?,
        }
        run.change_to(changed);
        self.read_scopes_again(run);

        let mut shown = self.references.present(&run.machine, value, None, None);
        shown["value"] = run.machine.describe(value, true).into();
        Ok(shown)
    }

    /// Any row may be an alias of the one that changed.
    fn read_scopes_again(&mut self, run: &Run) {
        for container in &mut self.references.containers {
            let Container::Scope { level, rows } = container else { continue };
            let variables = run.machine.variables(*level);
            for row in rows {
                let variable = row.position.and_then(|position| variables.get(position));
                row.value = variable.map_or(row.value, |variable| variable.value);
            }
        }
    }
}

/// The name of the variable with this label.
fn changeable(run: &Run, level: usize, label: &str) -> Result<String, String> {
    match run.machine.variables(level).into_iter().find(|it| path::label(it) == label) {
        Some(variable) if variable.is_hidden => Err(format!(
            "another `{}` hides this one; change it in a call that sees it",
            variable.name
        )),
        Some(variable) if variable.origin != Origin::This => Ok(variable.name),
        _ => Err(format!("`{label}` cannot be changed")),
    }
}
