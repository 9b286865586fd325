//! A stopped run's scopes and values, as the client sees them.

mod change;

use std::collections::VecDeque;

use brewin_interp::{Machine, Origin, ValueRef, Variable};
use serde_json::{Value, json};

use crate::expression::{Answer, Demand, Evaluator, Expression};
use crate::path::{self, Access, Path};
use crate::protocol::{self, Refusal};
use crate::run::Run;
use crate::script::Script;
use crate::stack::level_of;
use crate::wire::Wire;

/// The name of what a call returns, among its locals and in an expression.
const RETURNED: &str = "(return value)";

/// A result is shown up to this length. Copying it gives all of it.
const LONGEST_RESULT: usize = 64 << 10;

/// The most elements in one answer, for a client that does not ask for pages.
const MOST_ELEMENTS: usize = 10_000;

/// Bounds on the copies of the machine that are kept for results to be expanded.
const MOST_COPIES: usize = 32;
const MOST_COPIED_BYTES: usize = 256 << 20;

const GONE: &str = "this value is no longer at hand; evaluate it again";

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

/// A line of the variables view.
#[derive(Clone)]
struct Row {
    label: String,
    value: ValueRef,
    path: Option<Path>,
    /// Among its frame's variables.
    position: Option<usize>,
}

impl Row {
    fn new(variable: &Variable, path: Option<Path>) -> Row {
        Row { label: path::label(variable), value: variable.value, path, position: None }
    }
}

/// What a `variablesReference` stands for.
enum Container {
    Scope {
        level: usize,
        rows: Vec<Row>,
    },
    /// A value in the run, or in the copy with this number.
    Value {
        value: ValueRef,
        copy: Option<usize>,
        path: Option<Path>,
    },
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
    fn present(
        &mut self,
        machine: &Machine,
        value: ValueRef,
        copy: Option<usize>,
        path: Option<Path>,
    ) -> Value {
        let reference = match machine.parts(value, 0, 1).is_empty() {
            true => 0,
            false => self.add(Container::Value { value, copy, path }),
        };
        let mut shown = json!({"variablesReference": reference});
        if let Some(count) = machine.element_count(value) {
            shown["indexedVariables"] = count.into();
        }
        if self.shows_types {
            shown["type"] = machine.struct_name(value).unwrap_or(machine.type_name(value)).into();
        }
        shown
    }
}

pub(crate) struct View {
    references: References,
    /// With their numbers, oldest first.
    copies: VecDeque<(usize, Machine)>,
    copies_made: usize,
    /// The frame whose scopes were shown last. A field's new value is worked out in it.
    level: usize,
}

impl View {
    pub(crate) fn new(shows_types: bool) -> View {
        let references = References { shows_types, ..References::default() };
        View { references, copies: VecDeque::new(), copies_made: 0, level: 0 }
    }

    /// The run moves on.
    pub(crate) fn expire(&mut self) {
        self.references.expired += std::mem::take(&mut self.references.containers).len();
        self.copies.clear();
        self.level = 0;
    }

    pub(crate) fn scopes(
        &mut self,
        run: &Run,
        script: &Script,
        asked: &protocol::Frame,
    ) -> Result<Value, Refusal> {
        let level = level_of(asked.frame_id, run)?;
        self.level = level;
        let variables = run.machine.variables(level);
        let paths = Path::of_variables(&variables, Access::of(script.rules, &variables));
        let mut scopes = Vec::new();
        for name in SCOPES {
            let all = variables.iter().zip(&paths).zip(0..);
            let mut within: Vec<Row> = all
                .filter(|((variable, _), _)| scope_of(&variable.origin) == name)
                .map(|((variable, path), at)| Row {
                    position: Some(at),
                    ..Row::new(variable, path.clone())
                })
                .collect();
            let is_locals = name == scope_of(&Origin::Local);
            if let Some(value) = run.returned(level).filter(|_| is_locals) {
                let path = Some(Path::of_expression(RETURNED));
                within.push(Row { label: RETURNED.to_owned(), value, path, position: None });
            }
            if within.is_empty() && !(is_locals && variables.is_empty()) {
                continue;
            }
            // The nearest caller comes first; a function's own names read best as they were made.
            if name != scope_of(&Origin::Caller(String::new())) {
                within.reverse();
            }
            let receiver = script.rules.receiver_name.filter(|_| name == scope_of(&Origin::This));
            let mut scope = json!({"name": receiver.unwrap_or(name), "namedVariables": within.len(), "expensive": false});
            scope["variablesReference"] =
                self.references.add(Container::Scope { level, rows: within }).into();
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
        let start = asked.start.unwrap_or(0);
        let count = asked.count.filter(|&count| count > 0).unwrap_or(usize::MAX);
        let container = self.references.get(asked.variables_reference).ok_or(GONE)?;
        let (mut machine, mut copy, mut length) = (&run.machine, None, None);
        let rows: Vec<Row> = match *container {
            Container::Scope { ref rows, .. } => {
                rows.iter().skip(start).take(count).cloned().collect()
            }
            Container::Value { value, copy: number, ref path } => {
                if let Some(number) = number {
                    machine = &self.copies.iter().find(|kept| kept.0 == number).ok_or(GONE)?.1;
                }
                (copy, length) = (number, machine.element_count(value));
                let count = count.min(length.map_or(count, |_| MOST_ELEMENTS));
                let row = |part| Row::new(part, path.as_ref().map(|whole| whole.to_part(part)));
                machine.parts(value, start, count).iter().map(row).collect()
            }
        };
        if asked.filter.as_deref() == Some(if length.is_some() { "named" } else { "indexed" }) {
            return Ok(json!({"variables": []}));
        }
        let present = |Row { label, value, path, .. }| {
            let mut shown = self.references.present(machine, value, copy, path.clone());
            shown["name"] = label.into();
            shown["value"] = machine.describe(value, true).into();
            if let Some(path) = path {
                shown["evaluateName"] = path.text.into();
            }
            shown
        };
        let mut shown: Vec<Value> = rows.into_iter().map(present).collect();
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
        let (text, returned) = (asked.expression.trim(), run.returned(level));
        let Run { machine, evaluator, .. } = run;
        // Only what is typed in the console forces a lone variable.
        let is_typed = asked.context.as_deref() == Some("repl");
        let mut failure = None;
        // The text is an expression, or failing that a path from one.
        for (whole, parts) in path::splits(text) {
            let demand = if is_typed && parts.is_empty() { Demand::Value } else { Demand::Look };
            let listed = returned.filter(|_| whole == RETURNED);
            let (answer, assigns) = match listed.or(path::hidden_variable(machine, level, whole)) {
                Some(value) => (Answer::InPlace(machine, value), false),
                None => match answer_to(whole, script, machine, evaluator, level, demand) {
                    Ok(answered) => answered,
                    Err(error) => {
                        failure.get_or_insert(error);
                        continue;
                    }
                },
            };
            let (holder, value) = answer.value();
            match path::follow(holder, value, parts) {
                Some(value) => return Ok(self.result(answer, value, assigns, asked, wire)),
                // In a chain of fields the language's error would be about the second dot.
                None if text.matches('.').count() > 1 && !text.contains(' ') => {
                    return Err(format!("`{whole}` has no part `{}`", &parts[1..]).into());
                }
                None => break,
            }
        }
        Err(failure.unwrap_or_else(|| format!("`{text}` is not there")).into())
    }

    /// Shows `value`, which is the answer's or a part of it.
    fn result(
        &mut self,
        answer: Answer,
        value: ValueRef,
        assigns: bool,
        asked: &protocol::Evaluate,
        wire: &mut Wire,
    ) -> Value {
        let (machine, _) = answer.value();
        let copy = matches!(answer, Answer::OnCopy(_)).then_some(self.copies_made);
        let path = Path::of_expression(&asked.expression);
        let mut shown = self.references.present(machine, value, copy, Some(path));
        shown["result"] = match asked.context.as_deref() {
            Some("clipboard") => machine.as_plain_text(value).into(),
            _ => machine.describe_at_length(value, LONGEST_RESULT).into(),
        };
        let Answer::OnCopy(evaluated) = answer else { return shown };
        if asked.context.as_deref() == Some("repl") {
            if !evaluated.output.is_empty() {
                wire.say(evaluated.output.strip_suffix('\n').unwrap_or(&evaluated.output));
            }
            if assigns {
                wire.say(
                    "That ran on a copy of the program, so its changes are not kept. \
                    To change a variable, use Set Value in the list of variables.",
                );
            }
        }
        if shown["variablesReference"] != 0 {
            self.keep(evaluated.machine);
        }
        shown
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

/// Also tells whether the text assigns to anything.
fn answer_to<'m>(
    text: &str,
    script: &Script,
    machine: &'m Machine,
    evaluator: &'m mut Evaluator,
    level: usize,
    demand: Demand,
) -> Result<(Answer<'m>, bool), String> {
    let expression = Expression::parse(text, script.rules)?;
    Ok((evaluator.evaluate(&expression, machine, level, demand)?, expression.assigns()))
}
