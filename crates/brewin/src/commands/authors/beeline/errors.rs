//! An error's kind and place, as the author's interpreter gives them.

use std::collections::HashMap;

use brewin_base::{Code, Diagnostic, LineIndex, TextRange};
use brewin_syntax::{SyntaxKind, SyntaxNode, ast};

use super::super::Problem;
use crate::script::Script;

/// `LINE:FIRSTCOL-LASTCOL`. Columns count bytes, and run on past the end of a line.
pub(super) fn span(script: &Script, lines: &LineIndex, range: TextRange) -> String {
    let line = lines.line_of(range.start());
    let start = lines.line_range(script.parse.text(), line).start();
    let first = usize::from(range.start() - start) + 1;
    format!("{}:{first}-{}", line + 1, first + usize::from(range.len()).saturating_sub(1))
}

/// The errors that stop the program from starting.
pub(super) fn refusals(script: &Script, lines: &LineIndex) -> Vec<Problem> {
    let (mut ours, mut open_line) = (HashMap::<u32, Diagnostic>::new(), None);
    for error in script.parse.errors() {
        if error.code == Code::LimitExceeded {
            return Vec::new();
        }
        let line = lines.line_of(error.range.start());
        open_line = open_line.or((error.code == Code::UnclosedText).then_some(line));
        ours.entry(line).or_insert(error);
    }
    let mut problems = Vec::new();
    for error in brewin_syntax::strict_beeline_errors(script.parse.text()) {
        let Diagnostic { code, range, .. } = error;
        let line = lines.line_of(range.start());
        // Our message for the same place says more.
        let own = ours.remove(&line);
        let message = own.filter(|own| own.range.contains_inclusive(range.start()));
        let mut message = message.map_or(error.message, |own| own.message);
        if let Some(open) = open_line.filter(|&open| code == Code::UnclosedText && open != line) {
            message += &format!(" (the quote is most likely missing in line {})", open + 1);
        }
        let kind = code.is_lexical().then_some("BeelineSyntaxError");
        let problem = |range| Problem { kind, code, limit: None, range, message: message.clone() };
        match code {
            Code::InvalidCharacter => problems.extend(bytes(range).map(problem)),
            _ => problems.push(problem(range)),
        }
    }
    problems
}

fn bytes(range: TextRange) -> impl Iterator<Item = TextRange> {
    (range.start().into()..range.end().into()).map(|at: u32| TextRange::at(at.into(), 1.into()))
}

/// The operator, keyword or name that an error of a run is blamed on.
pub(super) fn culprit(root: &SyntaxNode, problem: &Problem) -> TextRange {
    let owners: &[SyntaxKind] = match problem.code {
        Code::WrongOperandType | Code::DivisionByZero => &[SyntaxKind::Binary, SyntaxKind::Unary],
        Code::WrongConditionType => &[SyntaxKind::If, SyntaxKind::While],
        Code::NotPrintable => &[SyntaxKind::Print],
        _ => return problem.range,
    };
    let mut around = root.covering_element(problem.range).ancestors();
    let owner = around.find(|node| owners.contains(&node.kind()));
    owner.and_then(|node| ast::tokens(&node).next()).map_or(problem.range, |own| own.text_range())
}
