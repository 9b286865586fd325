//! The clauses for the start and the end of a call or of the run.

use brewin_base::wording::{counted, listed};
use brewin_interp::Outcome;
use brewin_interp::watch::{Binding, Call, Point, Role};

use super::{Clause, LONGEST_CODE, Scene, Weight, code};

/// Of more parameters, those with plain values go unmentioned first.
const MOST_PARAMETERS: usize = 3;

impl Scene<'_> {
    pub(super) fn start(&self) -> String {
        match self.after.calls.first().filter(|call| !call.is_script) {
            Some(call) => format!("the run starts in {}", code(&call.name)),
            None => "the run starts".to_owned(),
        }
    }

    pub(super) fn entered_call(&self) -> Option<Clause> {
        let call = self.after.calls.last()?;
        if self.before.calls.last().is_some_and(|earlier| earlier.serial >= call.serial) {
            return None;
        }
        if call.is_forcing {
            return Some((Weight::Call, self.forcing(call)?));
        }
        let bindings = call.scopes.iter().flat_map(|scope| &scope.bindings);
        let mut given: Vec<(bool, String)> = bindings.filter_map(|it| self.argument(it)).collect();
        let cut = given.len().checked_sub(MOST_PARAMETERS + 1).filter(|&count| count > 0);
        while cut.is_some() && given.len() > MOST_PARAMETERS {
            given.remove(given.iter().rposition(|it| it.0).unwrap_or(given.len() - 1));
        }
        let given =
            given.into_iter().map(|it| it.1).chain(cut.map(|count| format!("{} more", count + 1)));
        let (name, given) = (code(&call.name), listed(given, "and"));
        let with = if given.is_empty() { "" } else { " with " };
        let alias = self.other_name(call).map(|it| format!(" as {it}")).unwrap_or_default();
        Some((Weight::Call, format!("{name} was called{alias}{with}{given}")))
    }

    /// The variable or the field that the call went through, unless the function has that name.
    fn other_name(&self, call: &Call) -> Option<String> {
        let text = self.source.excerpt(call.called_as?, LONGEST_CODE);
        let is_name = text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '.'));
        (is_name && !text.is_empty() && text != call.name).then(|| code(&text))
    }

    /// Whether the parameter has a plain value, and the words for it.
    fn argument(&self, binding: &Binding) -> Option<(bool, String)> {
        let (held, name) = (&binding.held, code(&binding.held.name));
        let slot = self.after.slot(self.after.id_at(&binding.address)?)?;
        let home = slot.shares.as_ref().and_then(|home| self.cell_name(self.after, home));
        Some(match (held.role, home) {
            (Role::Reference, Some(home)) => (false, format!("{name} sharing the cell of {home}")),
            (Role::Reference, None) if !self.after.has_folds => {
                (false, format!("{name} = {} in a cell of its own", self.introduce(held.value)))
            }
            (Role::Reference | Role::Receiver | Role::Parameter, _) => {
                (slot.to.is_none(), format!("{name} = {}", self.introduce(held.value)))
            }
            _ => return None,
        })
    }

    pub(super) fn caught(&self, exception: &str, ended: usize) -> Option<String> {
        let exception = code(&format!("\"{exception}\""));
        if ended == 0 {
            return Some(format!("{exception} was caught"));
        }
        let (catcher, ended) = (code(&self.after.calls.last()?.name), counted(ended, "frame"));
        Some(format!("{exception} was caught in {catcher}, which cut {ended} short"))
    }

    pub(super) fn exit(&self) -> Option<Clause> {
        let call = || self.after.calls.last().filter(|call| !call.is_script);
        let text = match self.point {
            Point::Exit(_, Some(result)) => {
                let is_copied = self.watch.copies_result() && self.box_of(*result).is_some();
                let sequel = if is_copied { ", and its caller gets a copy" } else { "" };
                format!("{} returns {}{sequel}", code(&call()?.name), self.introduce(*result))
            }
            Point::Exit(..) => {
                let whose = call().map_or("the program".to_owned(), |call| code(&call.name));
                return Some((Weight::Aside, format!("{whose} ends")));
            }
            Point::Raise { exception, is_caught, .. } => {
                let fate = if *is_caught { "" } else { ", and no `catch` waits for it" };
                format!("{} is raised{fate}", code(&format!("\"{exception}\"")))
            }
            Point::End(Outcome::Finished) => "the run has finished".to_owned(),
            Point::End(_) => "the run was cut short here".to_owned(),
            Point::Statement(_) => return None,
        };
        Some((Weight::Call, text))
    }
}
