//! A stopped run as the client sees it: frames, scopes and values.

use std::collections::VecDeque;

use brewin_interp::{Machine, Origin, ValueRef, Variable};
use serde_json::{Value, json};

use crate::expression::{Answer, Expression};
use crate::protocol::{self, Refusal};
use crate::run::Run;
use crate::script::Script;
use crate::wire::Wire;

/// The most elements in one answer, for a client that does not ask for pages.
const MOST_ELEMENTS: usize = 10_000;

/// Bounds on the copies of the machine that are kept for results to be expanded.
const MOST_COPIES: usize = 32;
const MOST_COPIED_BYTES: usize = 256 << 20;

const SCOPES: [&str; 6] = ["Locals", "this", "Captured", "Class", "From callers", "Globals"];

fn scope_of(origin: &Origin) -> &'static str {
    SCOPES[match origin {
        Origin::This => 1,
        Origin::Captured { .. } => 2,
        Origin::Class(_) => 3,
        Origin::Caller(_) => 4,
        Origin::Global => 5,
        _ => 0,
    }]
}

/// The name, and in parentheses whatever its scope does not tell.
fn label(variable: &Variable) -> String {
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

/// What a `variablesReference` stands for.
enum Container {
    Scope(Vec<Variable>),
    /// A value in the run, or in the copy with this number.
    Value(ValueRef, Option<usize>),
}

/// Numbers go on counting from stop to stop, so that a stale one names nothing.
#[derive(Default)]
struct References {
    expired: usize,
    containers: Vec<Container>,
    shows_types: bool,
}

impl References {
    fn add(&mut self, container: Container) -> usize {
        self.containers.push(container);
        self.expired + self.containers.len()
    }

    fn get(&self, reference: usize) -> Option<&Container> {
        self.containers.get(reference.checked_sub(self.expired + 1)?)
    }

    /// The fields that a variable and a result share.
    fn present(&mut self, machine: &Machine, value: ValueRef, copy: Option<usize>) -> Value {
        let reference = match machine.parts(value, 0, 1).is_empty() {
            true => 0,
            false => self.add(Container::Value(value, copy)),
        };
        let mut shown = json!({"variablesReference": reference});
        if let Some(count) = machine.element_count(value) {
            shown["indexedVariables"] = count.into();
        }
        if self.shows_types {
            shown["type"] = machine.type_name(value).into();
        }
        shown
    }
}

pub(crate) struct View {
    references: References,
    /// With their numbers, oldest first.
    copies: VecDeque<(usize, Machine)>,
    copies_made: usize,
}

/// A frame's id is its level plus one.
fn level_of(frame_id: usize, run: &Run) -> Result<usize, Refusal> {
    let level = frame_id.checked_sub(1).filter(|&level| level < run.machine.depth());
    level.ok_or_else(|| format!("there is no frame {frame_id}").into())
}

pub(crate) fn stack_trace(run: &Run, script: &Script, asked: &protocol::StackTrace) -> Value {
    let frame = |level| {
        let before = run.progress.before.filter(|_| level == 0).map(|statement| statement.range);
        let range = before.or(run.machine.stack_entry(level).map(|entry| entry.range))?;
        let (line, column) = script.position(range.start());
        let mut frame = json!({
            "id": level + 1,
            "name": run.machine.call_name(level)?,
            "source": script.source,
            "line": line,
            "column": column,
        });
        // Marking all of a loop or an `if` would hide where the run stands.
        if let (end_line, end_column) = script.position(range.end())
            && end_line == line
        {
            (frame["endLine"], frame["endColumn"]) = (line.into(), end_column.into());
        }
        Some(frame)
    };
    let levels = asked.start_frame.unwrap_or(0)..run.machine.depth();
    let count = asked.levels.filter(|&count| count > 0).unwrap_or(usize::MAX);
    let mut trace = json!({"totalFrames": run.machine.depth()});
    trace["stackFrames"] = levels.take(count).filter_map(frame).collect();
    trace
}

impl View {
    pub(crate) fn new(shows_types: bool) -> View {
        let references = References { shows_types, ..References::default() };
        View { references, copies: VecDeque::new(), copies_made: 0 }
    }

    /// The run moves on.
    pub(crate) fn expire(&mut self) {
        self.references.expired += std::mem::take(&mut self.references.containers).len();
        self.copies.clear();
    }

    pub(crate) fn scopes(&mut self, run: &Run, asked: &protocol::Scopes) -> Result<Value, Refusal> {
        let variables = run.machine.variables(level_of(asked.frame_id, run)?);
        let mut scopes = Vec::new();
        for name in SCOPES {
            let within = variables.iter().filter(|variable| scope_of(&variable.origin) == name);
            let mut within: Vec<Variable> = within.cloned().collect();
            let is_locals = name == scope_of(&Origin::Local);
            if within.is_empty() && !(is_locals && variables.is_empty()) {
                continue;
            }
            // The nearest caller comes first; a function's own names read best as they were made.
            if !matches!(within.first().map(|first| &first.origin), Some(Origin::Caller(_))) {
                within.reverse();
            }
            let mut scope =
                json!({"name": name, "namedVariables": within.len(), "expensive": false});
            scope["variablesReference"] = self.references.add(Container::Scope(within)).into();
            if is_locals {
                scope["presentationHint"] = "locals".into();
            }
            scopes.push(scope);
        }
        Ok(json!({"scopes": scopes}))
    }

    pub(crate) fn variables(
        &mut self,
        run: &Run,
        asked: &protocol::Variables,
    ) -> Result<Value, Refusal> {
        const GONE: &str = "this value is no longer at hand; evaluate it again";
        let start = asked.start.unwrap_or(0);
        let count = asked.count.filter(|&count| count > 0).unwrap_or(usize::MAX);
        let container = self.references.get(asked.variables_reference).ok_or(GONE)?;
        let (mut machine, mut copy, mut length) = (&run.machine, None, None);
        let is_scope = matches!(container, Container::Scope(_));
        let variables = match *container {
            Container::Scope(ref all) => all.iter().skip(start).take(count).cloned().collect(),
            Container::Value(value, number) => {
                if let Some(number) = number {
                    machine = &self.copies.iter().find(|kept| kept.0 == number).ok_or(GONE)?.1;
                }
                (copy, length) = (number, machine.element_count(value));
                machine.parts(value, start, count.min(length.map_or(count, |_| MOST_ELEMENTS)))
            }
        };
        if asked.filter.as_deref() == Some(if length.is_some() { "named" } else { "indexed" }) {
            return Ok(json!({"variables": []}));
        }
        let present = |variable: &Variable| {
            let mut shown = self.references.present(machine, variable.value, copy);
            shown["name"] = label(variable).into();
            shown["value"] = machine.describe(variable.value, true).into();
            if is_scope && !variable.is_hidden {
                shown["evaluateName"] = variable.name.as_str().into();
            }
            shown
        };
        let mut shown: Vec<Value> = variables.iter().map(present).collect();
        let left_out = length.map_or(0, |all| all.saturating_sub(start).min(count) - shown.len());
        if left_out > 0 {
            let value = format!("{left_out} more elements");
            shown.push(json!({"name": "…", "value": value, "variablesReference": 0}));
        }
        Ok(json!({"variables": shown}))
    }

    pub(crate) fn evaluate(
        &mut self,
        run: &mut Run,
        script: &Script,
        asked: &protocol::Evaluate,
        wire: &mut Wire,
    ) -> Result<Value, Refusal> {
        let outermost = run.machine.depth().saturating_sub(1);
        let level = asked.frame_id.map_or(Ok(outermost), |id| level_of(id, run))?;
        let expression = Expression::parse(&asked.expression, script.rules)?;
        let answer = run.evaluator.evaluate(&expression, &run.machine, level)?;
        let (machine, value) = answer.value();
        let copy = matches!(answer, Answer::OnCopy(_)).then_some(self.copies_made);
        let mut shown = self.references.present(machine, value, copy);
        shown["result"] = match asked.context.as_deref() {
            Some("clipboard") => machine.as_plain_text(value).into(),
            _ => machine.describe(value, true).into(),
        };
        let Answer::OnCopy(evaluated) = answer else { return Ok(shown) };
        if asked.context.as_deref() == Some("repl") {
            if !evaluated.output.is_empty() {
                wire.say(evaluated.output.strip_suffix('\n').unwrap_or(&evaluated.output));
            }
            if expression.assigns() {
                wire.say("That ran on a copy of the program, so its changes are not kept.");
            }
        }
        if shown["variablesReference"] != 0 {
            self.keep(evaluated.machine);
        }
        Ok(shown)
    }

    fn keep(&mut self, copy: Machine) {
        let bytes = |copies: &VecDeque<(usize, Machine)>| -> usize {
            copies.iter().map(|(_, machine)| machine.footprint()).sum()
        };
        self.copies.push_back((self.copies_made, copy));
        self.copies_made += 1;
        while self.copies.len() > MOST_COPIES
            || (self.copies.len() > 1 && bytes(&self.copies) > MOST_COPIED_BYTES)
        {
            self.copies.pop_front();
        }
    }
}
