//! A recorded run, as `--format json` prints it. `page/types.d.ts` describes the same.

use std::collections::BTreeMap;

use brewin_interp::{Limit, RuntimeError};
use serde::Serialize;

/// Names a part of the picture for as long as it exists.
pub(crate) type Id = String;

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Trace {
    pub(crate) file: String,
    pub(crate) language: String,
    /// Each line of the program, as pieces with their style.
    pub(crate) lines: Vec<Vec<(&'static str, String)>>,
    pub(crate) has_input_block: bool,
    /// The program asked for a line after the last.
    pub(crate) lacks_input: bool,
    pub(crate) steps: Vec<Step>,
    pub(crate) ending: Ending,
}

impl Trace {
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub fn ending(&self) -> &Ending {
        &self.ending
    }
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Ending {
    Finished,
    Failed {
        message: String,
        #[serde(skip)]
        error: Box<RuntimeError>,
    },
    /// The recording ended before the run did. Without a limit, it had enough steps.
    Stopped {
        message: String,
        #[serde(skip)]
        limit: Option<Limit>,
    },
}

/// Counted from 1, with columns in UTF-16 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Span {
    pub(crate) line: u32,
    pub(crate) column: u32,
    pub(crate) end_line: u32,
    pub(crate) end_column: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum StepKind {
    Statement,
    Return,
    Raise,
    End,
    Error,
}

#[derive(Debug, Serialize)]
pub(crate) struct Step {
    /// Counted from the start of the run, as the debugger counts.
    pub(crate) number: u64,
    pub(crate) kind: StepKind,
    pub(crate) depth: usize,
    /// What is about to run, or what failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) at: Option<Span>,
    /// What the sentence is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) ran: Option<Span>,
    /// Code stands between backquotes, and one within it follows a backslash.
    pub(crate) sentence: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) console: Vec<Traffic>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) set: BTreeMap<Id, Part>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) unset: Vec<Id>,
    /// The slots and boxes that were written or made.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) changed: Vec<Id>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) lookups: Vec<Lookup>,
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Traffic {
    Printed(String),
    Read(String),
}

/// The way that the search for a name took to the slot `to`.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Lookup {
    /// From a frame, outwards through its callers.
    Caller { from: Id, to: Id },
    /// Along these slots, each of which holds a prototype or a class.
    Inherited { through: Vec<Id>, to: Id },
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Part {
    /// The frames, outermost first.
    Stack {
        frames: Vec<Id>,
    },
    Frame(Frame),
    Box(Figure),
    Slot(Slot),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Frame {
    pub(crate) title: String,
    /// It stands for calls that are left out.
    #[serde(skip_serializing_if = "is_false")]
    pub(crate) folded: bool,
    /// The call that it waits for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) at: Option<Span>,
    pub(crate) scopes: Vec<Scope>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Scope {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<String>,
    /// How many blocks are around its variables.
    pub(crate) level: usize,
    pub(crate) slots: Vec<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Form {
    Object,
    Class,
    Closure,
    Array,
    List,
    Thunk,
    /// A variable that has outlived its call, and that several closures share.
    Cell,
}

/// A box.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Figure {
    pub(crate) form: Form,
    pub(crate) title: String,
    /// Where its code is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) at: Option<Span>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) copy_of: Option<Id>,
    /// It is a thunk whose expression is running.
    #[serde(skip_serializing_if = "is_false")]
    pub(crate) forcing: bool,
    /// What a closure captured, but cannot use.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) unused: Vec<String>,
    pub(crate) slots: Vec<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Role {
    Variable,
    Parameter,
    Reference,
    Receiver,
    /// Captured, as a copy or as the variable itself.
    Copied,
    Shared,
    /// Held by a thunk, or captured where no variable ever changes.
    Captured,
    Field,
    Element,
    Parent,
    /// Where a list goes on in another box.
    Rest,
    /// What a call returns, or has returned to an expression that is not finished.
    Result,
    /// The thunk that a frame forces.
    Forced,
    /// It stands for slots that are left out.
    Folded,
}

impl Role {
    pub(crate) fn is_captured(self) -> bool {
        matches!(self, Role::Copied | Role::Shared | Role::Captured)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Slot {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) text: String,
    pub(crate) style: &'static str,
    /// The box that it points to, or the slot at which a list starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) to: Option<Id>,
    /// The slot whose cell this one is another name for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) shares: Option<Id>,
    #[serde(skip_serializing_if = "is_false")]
    pub(crate) hidden: bool,
}

fn is_false(flag: &bool) -> bool {
    !flag
}
