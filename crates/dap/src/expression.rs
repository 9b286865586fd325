//! Expressions that the user types: watches, conditions and the parts of a log message.

use std::time::Duration;

use brewin_hir::{Expr, Mode, Program, Rules};
use brewin_interp::{Evaluated, Limits, Machine, Peeked, Scratch, ValueRef};
use brewin_syntax::Parse;

const LONGEST_EVALUATION: Duration = Duration::from_secs(2);
const MOST_OUTPUT_BYTES: usize = 64 << 10;

pub(crate) struct Expression {
    parse: Parse,
    program: Program,
}

fn lower(parse: &Parse, rules: &Rules) -> Result<Program, String> {
    Program::lower(parse, rules.dialect.unwrap_or_default(), Mode::Interactive)
        .map_err(|errors| errors.into_iter().map(|error| error.message).take(1).collect())
}

impl Expression {
    /// Takes statements too, and needs no final `;`.
    pub(crate) fn parse(text: &str, rules: &'static Rules) -> Result<Expression, String> {
        if text.trim().is_empty() {
            return Err("there is nothing to evaluate".to_owned());
        }
        let mut furthest: Option<(usize, String)> = None;
        for ending in ["", ";"] {
            let parse = Parse::interactive_of_edition(
                rules.language,
                rules.edition,
                &format!("{text}{ending}"),
            );
            let Some(error) = parse.errors().into_iter().next() else {
                let program = lower(&parse, rules)?;
                return Ok(Expression { parse, program });
            };
            let reach = usize::from(error.range.start());
            if furthest.as_ref().is_none_or(|&(best, _)| reach > best) {
                furthest = Some((reach, error.message));
            }
        }
        Err(furthest.unwrap_or_default().1)
    }

    pub(crate) fn assigns(&self) -> bool {
        let bodies = self.program.items.iter().map(|item| &item.lowered.body);
        let mut exprs = bodies.flat_map(|body| body.exprs.values());
        self.program.rules.has_assignment && exprs.any(|expr| matches!(expr, Expr::Assign { .. }))
    }
}

pub(crate) enum Answer<'m> {
    InPlace(&'m Machine, ValueRef),
    OnCopy(Box<Evaluated>),
}

impl Answer<'_> {
    /// The value, and the machine that it means something in.
    pub(crate) fn value(&self) -> (&Machine, ValueRef) {
        match self {
            Answer::InPlace(machine, value) => (machine, *value),
            Answer::OnCopy(evaluated) => (&evaluated.machine, evaluated.value),
        }
    }
}

/// Evaluates within limits, and without changing the run.
pub(crate) struct Evaluator {
    limits: Limits,
    scratch: Scratch,
}

impl Evaluator {
    pub(crate) fn new(rules: &'static Rules, mut limits: Limits) -> Evaluator {
        limits.time = Some(LONGEST_EVALUATION);
        limits.output_bytes = Some(MOST_OUTPUT_BYTES);
        Evaluator { limits, scratch: Scratch::new(rules, limits) }
    }

    pub(crate) fn evaluate<'m>(
        &'m mut self,
        expression: &Expression,
        machine: &'m Machine,
        level: usize,
    ) -> Result<Answer<'m>, String> {
        let Expression { parse, program } = expression;
        match machine.peek(level, program, &mut self.scratch) {
            Peeked::Value(holder, value) => Ok(Answer::InPlace(holder, value)),
            Peeked::Failed(message) => Err(message),
            Peeked::NeedsRun => {
                let input = lower(parse, program.rules)?;
                match machine.evaluate(level, input, self.limits) {
                    Ok(evaluated) => Ok(Answer::OnCopy(Box::new(evaluated))),
                    Err(error) if error.limit.is_some() => {
                        Err(error.message.replacen("the run", "the evaluation", 1))
                    }
                    Err(error) => Err(error.message),
                }
            }
        }
    }
}
