//! Expressions that the user types: watches, conditions and the parts of a log message.

use std::time::Duration;

use brewin_hir::{Declarations, Expr, Mode, Program, Rules, Typing};
use brewin_interp::{Evaluated, Limits, Machine, Peeked, Scratch, ValueRef};
use brewin_syntax::Parse;

const LONGEST_EVALUATION: Duration = Duration::from_secs(2);
const MOST_OUTPUT_BYTES: usize = 64 << 10;

pub(crate) struct Expression {
    parse: Parse,
    program: Program,
}

fn lower(parse: &Parse, rules: &Rules, known: &Declarations) -> Result<Program, String> {
    Program::lower_among(parse, rules.dialect.unwrap_or_default(), Mode::Interactive, known)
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
                let program = lower(&parse, rules, &Declarations::default())?;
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

/// What becomes of a result that is a delayed value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Demand {
    /// It is shown as it is.
    Look,
    /// It is forced, on a copy of the machine.
    Value,
}

/// Evaluates within limits, and without changing the run.
pub(crate) struct Evaluator {
    limits: Limits,
    scratch: Scratch,
    /// The program's.
    declarations: Declarations,
}

impl Evaluator {
    pub(crate) fn new(
        rules: &'static Rules,
        declarations: Declarations,
        mut limits: Limits,
    ) -> Evaluator {
        limits.time = Some(LONGEST_EVALUATION);
        limits.output_bytes = Some(MOST_OUTPUT_BYTES);
        Evaluator { limits, scratch: Scratch::new(rules, limits), declarations }
    }

    pub(crate) fn evaluate<'m>(
        &'m mut self,
        expression: &Expression,
        machine: &'m Machine,
        level: usize,
        demand: Demand,
    ) -> Result<Answer<'m>, String> {
        let Expression { parse, program } = expression;
        let (rules, declarations) = (program.rules, &self.declarations);
        let lower_here = || {
            let mut known = declarations.clone();
            known.add(parse, rules);
            machine.declare_variables(level, &mut known);
            lower(parse, rules, &known)
        };
        // Even a comparison depends on the annotations of the variables in this frame.
        let annotated = (rules.typing == Typing::Annotated).then(lower_here).transpose()?;
        match machine.peek(level, annotated.as_ref().unwrap_or(program), &mut self.scratch) {
            Peeked::Value(holder, value)
                if demand == Demand::Look || holder.delayed(value).is_none() =>
            {
                Ok(Answer::InPlace(holder, value))
            }
            Peeked::Failed(message) => Err(message),
            Peeked::Value(..) | Peeked::NeedsRun => {
                let input = annotated.map_or_else(lower_here, Ok)?;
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
