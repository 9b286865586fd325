//! When a breakpoint that is reached acts, and what a logpoint then says.

use brewin_hir::Rules;
use brewin_interp::Machine;

use crate::expression::{Demand, Evaluator, Expression};
use crate::protocol::SourceBreakpoint;

/// Tests the number of a hit against a number that the user gave.
type HitTest = fn(u64, u64) -> bool;

fn parse_hit_condition(text: &str) -> Result<(HitTest, u64), String> {
    let (operator, number) = text.split_at(text.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    let test: Option<HitTest> = match operator.trim() {
        "" | "=" | "==" => Some(|hit, number| hit == number),
        ">" => Some(|hit, number| hit > number),
        ">=" => Some(|hit, number| hit >= number),
        "<" => Some(|hit, number| hit < number),
        "<=" => Some(|hit, number| hit <= number),
        "%" => Some(|hit, number| hit.is_multiple_of(number)),
        _ => None,
    };
    test.zip(number.trim().parse().ok()).ok_or_else(|| {
        format!("The hit count `{text}` is not a number such as `5`, `>= 5`, `< 5` or `% 5`.")
    })
}

enum Piece {
    Text(String),
    Value(Expression),
}

/// The length of what stands before the `}` that closes an open brace.
fn enclosed_length(text: &str) -> Option<usize> {
    let (mut depth, mut is_in_string) = (1, false);
    text.bytes().position(|byte| {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'{' if !is_in_string => depth += 1,
            b'}' if !is_in_string => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

fn parse_message(mut rest: &str, rules: &'static Rules) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    while let Some((before, after)) = rest.split_once('{')
        && let Some(length) = enclosed_length(after)
    {
        let inside = &after[..length];
        let expression = Expression::parse(inside, rules)
            .map_err(|error| format!("In the message, `{{{inside}}}` has an error: {error}."))?;
        pieces.extend([Piece::Text(before.to_owned()), Piece::Value(expression)]);
        rest = &after[length + 1..];
    }
    pieces.push(Piece::Text(rest.to_owned()));
    Ok(pieces)
}

pub(crate) struct Trigger {
    condition: Option<Expression>,
    hit_condition: Option<(HitTest, u64)>,
    message: Option<Vec<Piece>>,
}

impl Trigger {
    pub(crate) fn parse(wish: &SourceBreakpoint, rules: &'static Rules) -> Result<Trigger, String> {
        fn given(text: &Option<String>) -> Option<&str> {
            text.as_deref().filter(|text| !text.trim().is_empty())
        }
        let condition = given(&wish.condition).map(|text| {
            Expression::parse(text, rules)
                .map_err(|error| format!("The condition has an error: {error}."))
        });
        Ok(Trigger {
            condition: condition.transpose()?,
            hit_condition: given(&wish.hit_condition).map(parse_hit_condition).transpose()?,
            message: given(&wish.log_message).map(|text| parse_message(text, rules)).transpose()?,
        })
    }

    pub(crate) fn counts_hits(&self) -> bool {
        self.hit_condition.is_some()
    }

    pub(crate) fn logs(&self) -> bool {
        self.message.is_some()
    }

    pub(crate) fn condition_holds(
        &self,
        machine: &Machine,
        evaluator: &mut Evaluator,
    ) -> Result<bool, String> {
        let Some(condition) = &self.condition else { return Ok(true) };
        let answer = evaluator.evaluate(condition, machine, 0, Demand::Value)?;
        let (holder, value) = answer.value();
        let shown = || holder.describe(value, true);
        holder.holds(value).ok_or_else(|| format!("{} is neither true nor false", shown()))
    }

    /// `hit` counts from 1.
    pub(crate) fn acts_on(&self, hit: u64) -> bool {
        self.hit_condition.is_none_or(|(test, number)| test(hit, number))
    }

    pub(crate) fn log_line(&self, machine: &Machine, evaluator: &mut Evaluator) -> String {
        let mut line = String::new();
        for piece in self.message.iter().flatten() {
            match piece {
                Piece::Text(text) => line += text,
                Piece::Value(expression) => {
                    match evaluator.evaluate(expression, machine, 0, Demand::Value) {
                        Ok(answer) => {
                            let (holder, value) = answer.value();
                            line += &holder.as_plain_text(value);
                        }
                        Err(error) => line += &format!("<{error}>"),
                    }
                }
            }
        }
        line
    }
}
