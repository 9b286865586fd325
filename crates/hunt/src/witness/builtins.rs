//! Printing, input and conversions.

use brewin_syntax::SyntaxNode;

use super::memory::Value;
use super::{NAME, Run, Stop, TYPE, Witness};
use crate::traits::Traits;

const MAX_LINES: usize = 40;

/// An integer as Python's `int` reads it.
fn integer(text: &str) -> Option<i64> {
    let text = text.trim();
    let groups = text.strip_prefix(['-', '+']).unwrap_or(text).split('_');
    let is_number =
        { groups }.all(|group| !group.is_empty() && group.bytes().all(|it| it.is_ascii_digit()));
    text.replace('_', "").parse().ok().filter(|_| is_number)
}

impl Witness<'_> {
    pub(super) fn is_builtin(&self, name: &str) -> bool {
        match name {
            "print" | "inputi" => true,
            "inputs" => self.has(Traits::CONTROL) || !self.has(Traits::FORMS),
            "int" | "str" | "bool" => self.has(Traits::LETTERS),
            "car" | "cdr" | "cons" | "append" | "length" => self.has(Traits::LISTS),
            _ => false,
        }
    }

    pub(super) fn builtin(&mut self, name: &str, nodes: &[SyntaxNode]) -> Run {
        if matches!(name, "int" | "str" | "bool") {
            let value = self.evaluate(super::part(nodes.first())?)?;
            let converted = self.conversion(name, &value)?;
            self.source = self.source.filter(|_| converted == value);
            return Ok(converted);
        }
        if self.peek(name).is_some() {
            return Err(Stop::Undefined);
        }
        // A solution lacks it, which also shows if its argument fails.
        self.note_if(name == "inputs", "inputs");
        if name != "print" && nodes.len() > 1 {
            let error = self.fail::<()>(NAME, "input-count").err().unwrap_or(Stop::Undefined);
            return self.fail_before(error, nodes);
        }
        let (mut line, printed) = (String::new(), self.account.lines.len());
        for (at, node) in nodes.iter().enumerate() {
            let value =
                self.evaluate_for(if name == "print" { "print" } else { "prompt" }, node)?;
            match self.show(name, &value) {
                Ok(text) => line += &text,
                Err(error) => return self.fail_before(error, &nodes[at + 1..]),
            }
        }
        self.note_if(printed != self.account.lines.len(), "print:nested");
        self.source = None;
        self.exchange(name, nodes.len(), line)
    }

    /// Writes the `line` made of so many arguments, and then reads one if the built-in does.
    pub(super) fn exchange(&mut self, name: &str, count: usize, line: String) -> Run {
        if self.account.lines.len() == MAX_LINES {
            return Err(Stop::TooHeavy);
        }
        if name == "print" || count > 0 {
            self.account.lines.push(line);
        }
        if name == "print" {
            self.note_of("print", ["nothing", "one", "several"][count.min(2)]);
            return Ok(match self.traits {
                it if it.contains(Traits::FORMS | Traits::CONTROL) => Value::Bool(true),
                it if it.contains(Traits::FORMS) => Value::Int(0),
                it if it.intersects(Traits::STRUCTS | Traits::LETTERS) => Value::Void,
                _ => Value::Nil(None),
            });
        }
        self.note(name);
        self.note_if(self.account.lines_read > 0, "input:again");
        let line = super::part(self.input.get(self.account.lines_read))?;
        self.account.lines_read += 1;
        match integer(line) {
            _ if name == "inputs" => Ok(Value::Str(line.into())),
            Some(number) => Ok(Value::Int(number)),
            None if self.has(Traits::FORMS) => {
                self.note("inputi:no-number");
                Ok(Value::Int(0))
            }
            None => Err(Stop::Undefined),
        }
    }

    /// An argument of `print`, or a prompt, as text.
    pub(super) fn show(&mut self, builtin: &str, value: &Value) -> Run<String> {
        self.note_of(if builtin == "print" { "print" } else { "prompt" }, value.sort());
        match value {
            Value::Void => self.fail(TYPE, "print-void"),
            Value::Nil(_) if self.has(Traits::STRUCTS) => Ok("nil".to_owned()),
            Value::List(elements) => {
                let shown: Run<Vec<_>> = elements.iter().map(|it| self.show(builtin, it)).collect();
                self.note_if(elements.iter().any(|it| it.sort() != "int"), "print:mixed-list");
                Ok(format!("{{{}}}", shown?.join(" ")))
            }
            &Value::Bool(truth) if self.has(Traits::FORMS) => {
                Ok(if truth { "#t" } else { "#f" }.to_owned())
            }
            Value::Bool(truth) => Ok(truth.to_string()),
            Value::Int(number) => Ok(number.to_string()),
            Value::Str(text) => Ok(text.to_string()),
            _ => Err(Stop::Undefined),
        }
    }

    fn conversion(&mut self, name: &str, value: &Value) -> Run {
        self.note(&format!("to-{name}:{}", value.sort()));
        let converted = match (name, value) {
            ("int", Value::Int(_)) | ("str", Value::Str(_)) | ("bool", Value::Bool(_)) => {
                Some(value.clone())
            }
            ("int", &Value::Bool(truth)) => Some(Value::Int(truth.into())),
            ("int", Value::Str(text)) => integer(text).map(Value::Int),
            ("str", Value::Int(number)) => Some(Value::Str(number.to_string().into())),
            ("str", Value::Bool(truth)) => Some(Value::Str(truth.to_string().into())),
            ("bool", &Value::Int(number)) => Some(Value::Bool(number != 0)),
            ("bool", Value::Str(text)) => Some(Value::Bool(!text.is_empty())),
            _ => None,
        };
        converted.map_or_else(|| self.fail(TYPE, "conversion"), Ok)
    }
}
