//! The tokens of a language where only spaces and parentheses divide them.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit};

use super::{Lexer, lookalikes};
use crate::SyntaxKind::{self, *};

/// As Python reads it: a float if it has a point, and with single `_` between digits.
fn number_kind(text: &str) -> Option<SyntaxKind> {
    let is_digit = |c: char| c.is_ascii_digit();
    let joins_digits =
        |(at, _)| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
    if !text.starts_with(is_digit) || !text.match_indices('_').all(joins_digits) {
        return None;
    }
    let digits = text.replace('_', "");
    match digits.contains('.') {
        true => digits.parse::<f64>().is_ok().then_some(Float),
        false => digits.chars().all(is_digit).then_some(Int),
    }
}

impl Lexer<'_> {
    pub(super) fn atom(&mut self, first: char) -> SyntaxKind {
        if matches!(first, '(' | ')') {
            return self.punctuation(first);
        }
        self.position += first.len_utf8();
        self.eat_while(|c| {
            !(c.is_whitespace() || matches!(c, '(' | ')') || lookalikes::is_invisible(c))
        });
        let atom = self.lexeme();
        match number_kind(atom.strip_prefix('-').unwrap_or(atom)) {
            Some(kind) => kind,
            None if first.is_ascii_digit() => self.malformed_number(),
            None => self.lexicon.keyword(atom).unwrap_or(Ident),
        }
    }

    fn malformed_number(&mut self) -> SyntaxKind {
        let atom = self.lexeme();
        let message = format!("`{}` is neither a number nor a name", shortened(atom, 20));
        let error = Diagnostic::error(Code::InvalidLiteral, self.range(), message);
        let with_point =
            atom.find(['e', 'E']).map(|at| format!("{}.0{}", &atom[..at], &atom[at..]));
        let error = match with_point.filter(|float| number_kind(float).is_some()) {
            Some(float) => error
                .with_help("a float needs a decimal point")
                .with_fix("Add a decimal point", [TextEdit::replace(self.range(), float)]),
            None => error.with_help("a name does not start with a digit"),
        };
        self.report(error);
        Unknown
    }
}
