use brewin_analysis::{Database, Model};
use brewin_base::{TextRange, TextSize};
use brewin_hir::{FnId, FunctionKind};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallItem {
    pub name: String,
    pub detail: Option<String>,
    pub range: TextRange,
    /// Its name or keyword. The calls of an item are asked for by this.
    pub focus: TextRange,
}

/// A caller or a callee, with the calls between it and the function asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Calls {
    pub item: CallItem,
    pub ranges: Vec<TextRange>,
}

fn item(model: Model<'_>, id: FnId) -> CallItem {
    let loc = model.function_loc(id);
    let detail = (model.function(id).0.kind != FunctionKind::Script).then(|| model.signature(id));
    CallItem { name: model.label(id), detail, range: model.range(loc), focus: model.focus(loc) }
}

fn function_with_focus(model: Model<'_>, matches: impl Fn(TextRange) -> bool) -> Option<FnId> {
    let is_called =
        |&id: &FnId| !matches!(model.function(id).0.kind, FunctionKind::Thunk | FunctionKind::Type);
    model
        .links()
        .functions()
        .filter(is_called)
        .find(|&id| matches(model.focus(model.function_loc(id))))
}

/// The functions that the name or keyword at `offset` stands for.
pub fn call_item(db: &Database, offset: TextSize) -> Vec<CallItem> {
    let model = db.model();
    let functions = match model.name_at(offset) {
        Some(name) => model.functions(name),
        None => Vec::from_iter(function_with_focus(model, |focus| focus.contains(offset))),
    };
    functions.into_iter().map(|id| item(model, id)).collect()
}

/// `other_end` gives the far end of a call from one function to another, if it is of interest.
fn calls(
    db: &Database,
    focus: TextRange,
    other_end: impl Fn(FnId, FnId, FnId) -> Option<FnId>,
) -> Vec<Calls> {
    let model = db.model();
    let Some(own) = function_with_focus(model, |range| range == focus) else { return Vec::new() };
    let ends = model.calls().filter_map(|(call, callee)| {
        Some((other_end(own, model.enclosing_function(call), callee)?, model.focus(call)))
    });
    let mut ends: Vec<_> = ends.collect();
    ends.sort_by_key(|&(function, range)| (function, range.start()));
    let group = |calls: &[(FnId, TextRange)]| Calls {
        item: item(model, calls[0].0),
        ranges: calls.iter().map(|call| call.1).collect(),
    };
    ends.chunk_by(|a, b| a.0 == b.0).map(group).collect()
}

pub fn incoming_calls(db: &Database, focus: TextRange) -> Vec<Calls> {
    calls(db, focus, |own, caller, callee| (callee == own).then_some(caller))
}

pub fn outgoing_calls(db: &Database, focus: TextRange) -> Vec<Calls> {
    calls(db, focus, |own, caller, callee| (caller == own).then_some(callee))
}
