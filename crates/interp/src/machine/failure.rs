//! Why the machine stops, and the errors that it reports.

use brewin_base::TextRange;
use brewin_hir::{Check, Expr, ExprId, Fault, NameId};

use super::{Machine, Outcome};
use crate::code::{Op, Place};
use crate::value::Value;
use crate::{Limit, RuntimeError, StackEntry};

pub(super) enum Stop {
    Fault(Fault, Box<str>),
    /// It is in this part of the current expression.
    FaultAt(Fault, Box<str>, ExprId),
    Limit(Limit),
    Outcome(Outcome),
}

impl Stop {
    pub(super) fn fault(fault: Fault, message: String) -> Stop {
        Stop::Fault(fault, message.into())
    }

    pub(super) fn at(self, part: ExprId) -> Stop {
        match self {
            Stop::Fault(fault, message) => Stop::FaultAt(fault, message, part),
            other => other,
        }
    }
}

pub(super) fn division_by_zero() -> Stop {
    Stop::fault(Fault::DivisionByZero, "division by zero".to_owned())
}

const INNERMOST_SHOWN: usize = 12;
const OUTERMOST_SHOWN: usize = 4;

impl Machine {
    pub(super) fn outcome(&self, stop: Stop) -> Outcome {
        let mut blamed = None;
        let (fault, message, limit) = match stop {
            Stop::Outcome(outcome) => return outcome,
            Stop::Fault(fault, message) => (fault, message.into(), None),
            Stop::FaultAt(fault, message, part) => {
                blamed = Some(part);
                (fault, message.into(), None)
            }
            Stop::Limit(limit @ Limit::CallDepth)
                if matches!(self.code.ops.get(self.pc), Some(Op::Force { .. })) =>
            {
                (Fault::LimitExceeded, self.limits.forcing_exceeded(), Some(limit))
            }
            Stop::Limit(limit) => (Fault::LimitExceeded, self.limits.exceeded(limit), Some(limit)),
        };
        let depth = self.frames.len();
        let omitted = depth
            .checked_sub(INNERMOST_SHOWN + OUTERMOST_SHOWN)
            .filter(|&count| count > 1)
            .unwrap_or(0);
        let shown = (0..depth.min(INNERMOST_SHOWN)).chain(INNERMOST_SHOWN + omitted..depth);
        let mut stack: Vec<StackEntry> =
            shown.filter_map(|level| self.stack_entry(level)).collect();
        if omitted > 0 {
            stack[INNERMOST_SHOWN - 1].omitted_after = omitted;
        }
        // An open machine finds the callee as part of the call, but the fault is in the name alone.
        if fault == Fault::UndefinedFunction
            && let Expr::Call { callee, .. } = *self.current_expr()
        {
            blamed = Some(callee);
        }
        if let Some(expr) = blamed {
            stack[0].range = self.code.range(Place { expr, ..self.code.places[self.pc] });
        }
        let (range, source) = match (stack.first(), &self.refusal) {
            (Some(entry), _) => (entry.range, entry.source),
            (None, Some(refusal)) => {
                let (item, source) = &self.code.items[refusal.item as usize];
                (item.focus(refusal.expr), *source)
            }
            (None, None) => (TextRange::default(), 0),
        };
        let kind = self.code.rules.error_kind(fault);
        Outcome::Failed(Box::new(RuntimeError {
            fault,
            kind,
            message,
            limit,
            range,
            source,
            stack,
        }))
    }

    /// A call in progress. Level 0 is the innermost.
    pub fn stack_entry(&self, level: usize) -> Option<StackEntry> {
        let index = self.frames.len().checked_sub(level + 1)?;
        let place = self.code.places[self.pc_of(index)];
        Some(StackEntry {
            function: self.code.label(self.frames[index].function).to_string(),
            range: self.code.range(place),
            source: self.code.items[place.item as usize].1,
            omitted_after: 0,
        })
    }

    /// The instruction that a frame is executing. Index 0 is the outermost.
    pub(super) fn pc_of(&self, index: usize) -> usize {
        self.frames.get(index + 1).map_or(self.pc, |callee| callee.return_pc as usize - 1)
    }

    pub(super) fn current_expr(&self) -> &Expr {
        let Place { item, expr } = self.code.places[self.pc];
        &self.code.body(item)[expr]
    }

    /// What the current call calls, or whose field is looked for, for a message.
    pub(super) fn subject(&self) -> String {
        let Place { item, expr } = self.code.places[self.pc];
        let body = self.code.body(item);
        match body[expr] {
            Expr::Call { callee: inner, .. } | Expr::Field { object: inner, .. } => {
                body.subject(inner, self.code.rules)
            }
            _ => body.subject(expr, self.code.rules),
        }
    }

    pub(super) fn undefined(&self, name: NameId, is_callee: bool) -> Stop {
        let text = self.code.links.text(name);
        if is_callee {
            Stop::fault(Fault::UndefinedFunction, self.code.rules.no_function(text))
        } else {
            Stop::fault(Fault::UndefinedVariable, format!("`{text}` is not defined here"))
        }
    }

    pub(super) fn missing_field(&self, name: NameId, is_callee: bool) -> Stop {
        if matches!(self.current_expr(), Expr::Field { is_implicit: true, .. }) {
            return self.undefined(name, is_callee);
        }
        let fault = if is_callee { Fault::UndefinedMethod } else { Fault::UndefinedField };
        let name = self.code.links.text(name);
        Stop::fault(fault, self.code.rules.no_member(&self.subject(), name, is_callee))
    }

    pub(super) fn not_an_object(&self, value: Value, field: NameId) -> Stop {
        if value == Value::Nil && self.code.rules.nil_is_absent_object {
            let field = self.code.links.text(field);
            return Stop::fault(
                Fault::NilObject,
                self.code.rules.nil_object(&self.subject(), field),
            );
        }
        Stop::fault(
            Fault::NotAnObject,
            self.code.rules.not_an_object(&self.subject(), value.kind()),
        )
    }

    pub(super) fn invalid_proto(&self, value: Value) -> Stop {
        Stop::fault(Fault::InvalidProto, self.code.rules.invalid_proto(value.kind()))
    }

    /// A failure that the compiler saw coming.
    pub(super) fn foreseen(&self, fault: Fault) -> Stop {
        let Place { item, expr } = self.code.places[self.pc];
        let (body, links) = (self.code.body(item), &self.code.links);
        match body[expr] {
            Expr::Checked { check: Check::Fails(ref failure), .. } => {
                Stop::fault(fault, failure.message.clone())
            }
            Expr::Call { .. } if fault != Fault::NoMatchingFunction => {
                Stop::fault(fault, self.code.rules.refused_callee(&self.subject()))
            }
            Expr::Function(local) => {
                let function = &body.outline.functions[local];
                let name = function.label(&body.outline);
                Stop::fault(
                    fault,
                    match fault {
                        Fault::ExtraFunction => format!(
                            "this dialect has only one function, so it cannot have `{name}`"
                        ),
                        _ => self.code.rules.function_defined_twice(&name, function.params.len()),
                    },
                )
            }
            Expr::Call { callee, ref arguments, .. } => {
                let takes = match body[callee] {
                    Expr::Builtin(builtin) => vec![builtin.arity.clone()],
                    Expr::Var(var) => links.arities(links.name(item, var.id)),
                    _ => Vec::new(),
                };
                Stop::fault(
                    fault,
                    self.code.rules.wrong_count(&self.subject(), &takes, arguments.len()),
                )
            }
            Expr::Binary { .. } => division_by_zero(),
            Expr::Var(var) if fault != Fault::DuplicateDefinition => {
                self.undefined(links.name(item, var.id), fault == Fault::UndefinedFunction)
            }
            _ => {
                let name = body.name_of(expr).map_or("", |name| name);
                let mut params = body.outline.functions.values().flat_map(|own| &own.params);
                Stop::fault(
                    fault,
                    match params.any(|param| param.expr == expr) {
                        true => self.code.rules.repeated_parameter(name),
                        false => self.code.rules.defined_twice(name),
                    },
                )
            }
        }
    }
}
