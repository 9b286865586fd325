//! Expressions that name a part of a value, so that the client can watch or copy it.
//!
//! A language's own syntax is used where it has any. It has none for a closure's captures, a hidden
//! variable or, in Brewin, a field of a field, so the debugger also reads `WHOLE.PART`, with the
//! names that the variables view shows.

use brewin_hir::{Builtin, Receiver, Rules};
use brewin_interp::{Machine, Origin, ValueRef, Variable};

/// A path is not followed further than this many parts from an expression.
const MOST_PARTS: usize = 200;

/// The name, and in parentheses whatever its scope does not tell.
pub(crate) fn label(variable: &Variable) -> String {
    let note = match &variable.origin {
        Origin::Reference | Origin::Captured { is_shared: true } => Some("by reference"),
        Origin::Captured { is_shared: false } => Some("copy"),
        Origin::Caller(owner) | Origin::Class(owner) => Some(owner.as_str()),
        _ => None,
    };
    let notes: Vec<&str> = note.into_iter().chain(variable.is_hidden.then_some("hidden")).collect();
    match notes[..] {
        [] => variable.name.clone(),
        _ => format!("{} ({})", variable.name, notes.join(", ")),
    }
}

/// How the language reaches into a value.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    /// With the built-in of this name, for an element.
    Call(&'static str),
    /// `(attr object field)`
    Attr,
    Dots,
}

impl Access {
    /// For a frame that sees these variables, one of which may hide the built-in.
    pub(crate) fn of(rules: &Rules, variables: &[Variable]) -> Access {
        let getter = rules.builtins.iter().find(|builtin| builtin.action == Builtin::Get);
        match getter.filter(|getter| variables.iter().all(|seen| seen.name != getter.name)) {
            Some(getter) => Access::Call(getter.name),
            None if rules.receiver == Receiver::FirstArgument => Access::Attr,
            None => Access::Dots,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Path {
    pub(crate) text: String,
    access: Access,
}

impl Path {
    pub(crate) fn of_expression(text: &str) -> Path {
        Path { text: text.trim().trim_end_matches(';').to_owned(), access: Access::Dots }
    }

    /// A path for each variable of a frame. Of hidden ones with one label, it names the first.
    pub(crate) fn of_variables(variables: &[Variable], access: Access) -> Vec<Option<Path>> {
        let mut labels = std::collections::HashSet::new();
        let path = |variable: &Variable| match variable.is_hidden {
            false => Some(Path { text: variable.name.clone(), access }),
            true => labels.insert(label(variable)).then(|| Path::of_expression(&label(variable))),
        };
        variables.iter().map(path).collect()
    }

    pub(crate) fn to_part(&self, part: &Variable) -> Path {
        let (whole, name) = (&self.text, &part.name);
        // `(class)` and `(parent)` are the debugger's words.
        let is_own = part.origin == Origin::Part && !name.starts_with('(');
        let (text, access) = match self.access {
            Access::Call(getter) if is_own => (format!("{getter}({whole}, {name})"), self.access),
            Access::Attr if is_own => (format!("(attr {whole} {name})"), self.access),
            _ => (format!("{whole}.{name}"), Access::Dots),
        };
        Path { text, access }
    }
}

/// Each way to read the text as a whole and the parts after it, the longest whole first. A part's
/// name has no spaces, so that a long evaluation that fails is not tried again in pieces.
pub(crate) fn splits(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let dots = text.rmatch_indices('.').map(|(dot, _)| dot).take(MOST_PARTS);
    let splits = [text.len()].into_iter().chain(dots).map(|end| text.split_at(end));
    splits.take_while(|(_, parts)| !parts.contains(char::is_whitespace))
}

/// The hidden variable of the frame that has this label.
pub(crate) fn hidden_variable(machine: &Machine, level: usize, text: &str) -> Option<ValueRef> {
    let variables = text.ends_with("hidden)").then(|| machine.variables(level))?;
    variables.iter().find(|variable| label(variable) == text).map(|variable| variable.value)
}

/// Follows `parts`, such as `.next.name`, from a value.
pub(crate) fn follow(machine: &Machine, mut value: ValueRef, parts: &str) -> Option<ValueRef> {
    let mut rest = parts;
    while let Some(names) = rest.strip_prefix('.') {
        let first = names.split('.').next()?;
        let candidates = match machine.element_count(value) {
            Some(_) => machine.parts(value, first.parse().ok()?, 1),
            None => machine.parts(value, 0, usize::MAX),
        };
        // A name may itself hold a dot, so the longest that fits is meant.
        let fitting = candidates.iter().filter_map(|part| {
            let after = names.strip_prefix(&part.name)?;
            (after.is_empty() || after.starts_with('.')).then_some((part.value, after))
        });
        let inherited = || Some((machine.field(value, first)?, &names[first.len()..]));
        (value, rest) = fitting.min_by_key(|(_, after)| after.len()).or_else(inherited)?;
    }
    Some(value)
}
