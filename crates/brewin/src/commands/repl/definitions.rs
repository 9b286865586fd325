//! The functions and types that earlier input has defined. With declared types, what a function
//! means depends on the others, so a new definition can change an old one.

use brewin_base::Diagnostic;
use brewin_hir::{Declarations, Mode, Program, Rules};
use brewin_interp::Machine;
use brewin_syntax::Parse;

#[derive(Default)]
pub(super) struct Definitions {
    declarations: Declarations,
    /// Each text that the machine was given, in order.
    inputs: Vec<Parse>,
}

impl Definitions {
    /// Gives the machine an input to run. One that is refused changes nothing.
    pub(super) fn enter(
        &mut self,
        parse: &Parse,
        rules: &Rules,
        machine: &mut Machine,
    ) -> Result<(), Vec<Diagnostic>> {
        let dialect = rules.dialect.unwrap_or_default();
        let lower =
            |parse, known: &_| Program::lower_among(parse, dialect, Mode::Interactive, known);
        let mut declarations = self.declarations.clone();
        declarations.add(parse, rules);
        let mut with_variables = declarations.clone();
        machine.declare_variables(0, &mut with_variables);
        let program = lower(parse, &with_variables)?;
        if declarations != self.declarations {
            for (source, earlier) in self.inputs.iter().enumerate() {
                if let Ok(again) = lower(earlier, &declarations) {
                    machine.revise(source, again);
                }
            }
        }
        machine.enter(program);
        self.declarations = declarations;
        self.inputs.push(parse.clone());
        Ok(())
    }
}
