//! Something in brackets: where it ends, and what to say if it has too few parts or too many.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::expression;
use crate::SyntaxKind::{self, *};
use crate::builder::Marker;
use crate::parser::Parser;
use crate::words::Word;

pub(super) const OPENERS: &[SyntaxKind] = &[LBracket, LBrace, LParen];
pub(super) const CLOSERS: &[SyntaxKind] = &[RBracket, RBrace, RParen];

/// A form whose opening bracket has been taken.
pub(super) struct Form {
    marker: Marker,
    opener: Word,
    head: Word,
    /// How the form is written, for errors.
    shape: &'static str,
}

impl Form {
    pub(super) fn open(p: &mut Parser<'_>, shape: &'static str) -> Form {
        let form = Form { marker: p.open(), opener: p.word(0), head: p.word(1), shape };
        p.bump();
        form
    }

    pub(super) fn is_over(&self, p: &Parser<'_>) -> bool {
        p.at(Eof) || CLOSERS.contains(&p.current()) || p.is_dedented(self.opener, self.head)
    }

    /// Reports that a part is missing here. `filler` is what a fix would put in its place.
    pub(super) fn lacks(&self, p: &mut Parser<'_>, what: &str, filler: Option<&str>) {
        let message = format!("{what} is missing: write `{}`", self.shape);
        let error = Diagnostic::error(Code::SyntaxError, self.head.range, message);
        let end = p.previous().range.end();
        p.report(match filler {
            _ if p.unclosed > 0 => error.with_help("a `]` is missing too"),
            _ if p.unclosed < 0 => error.with_help("a `]` too many may have ended it early"),
            Some(filler) => error.with_fix(
                format!("Insert `{filler}`"),
                [TextEdit::insert(end, format!(" {filler}"))],
            ),
            None => error,
        });
    }

    pub(super) fn part(
        &self,
        p: &mut Parser<'_>,
        what: &str,
        filler: Option<&str>,
    ) -> Option<TextRange> {
        if !self.is_over(p) {
            return Some(expression(p));
        }
        if p.unclosed < 0
            && CLOSERS.contains(&p.current())
            && !CLOSERS.contains(&p.nth(1))
            && p.nth(1) != Eof
        {
            extra_closer(p, p.range());
            p.bump();
            return Some(expression(p));
        }
        self.lacks(p, what, filler);
        p.placeholder(Error);
        None
    }

    pub(super) fn rest(&self, p: &mut Parser<'_>) {
        while !self.is_over(p) {
            expression(p);
        }
    }

    /// Takes the parts that a complete form has no place for, and returns their range. With a
    /// bracket missing there are none: a complete form is the likeliest to lack it.
    pub(super) fn surplus(&self, p: &mut Parser<'_>) -> Option<TextRange> {
        if self.is_over(p) || p.unclosed > 0 {
            return None;
        }
        if p.unclosed < 0 && CLOSERS.contains(&p.previous().kind) {
            extra_closer(p, p.previous().range);
        }
        let (marker, start) = (p.open(), p.range());
        self.rest(p);
        p.close(marker, Error);
        Some(p.range_from(start))
    }

    pub(super) fn refuse_surplus(&self, p: &mut Parser<'_>) {
        if let Some(range) = self.surplus(p) {
            let message = format!("this is one part too many: write `{}`", self.shape);
            p.report(Diagnostic::error(Code::SyntaxError, range, message));
        }
    }

    /// Takes the closing bracket, without making a node.
    pub(super) fn end(&self, p: &mut Parser<'_>) {
        let (closer, spelling) = match self.opener.kind {
            LBrace => (RBrace, "}"),
            LParen => (RParen, ")"),
            _ => (RBracket, "]"),
        };
        let label = format!("this `{}` is not closed", &p.text[self.opener.range]);
        if p.at(closer) && !p.is_dedented(self.opener, self.head) {
            if closer == RParen {
                let edits = [(self.opener.range, "["), (p.range(), "]")];
                let message = "Brewin of Fall 2026 writes `[…]`, not `(…)`";
                let error = Diagnostic::error(Code::ForeignSyntax, self.opener.range, message);
                let edits = edits.map(|(range, text)| TextEdit::replace(range, text));
                p.report_habit(error.with_fix("Use square brackets", edits));
            }
            p.bump();
        } else if CLOSERS.contains(&p.current()) && p.unclosed <= 0 {
            let message = format!("expected `{spelling}`, found `{}`", p.nth_text(0));
            let error = Diagnostic::error(Code::SyntaxError, p.range(), message)
                .with_label(self.opener.range, label)
                .with_fix(format!("Write `{spelling}`"), [TextEdit::replace(p.range(), spelling)]);
            p.report_here(error);
            p.bump();
        } else {
            // Forms that end together lack their brackets together.
            let count =
                if p.at(Eof) && closer == RBracket { p.unclosed.max(1) as usize } else { 1 };
            let mut error = p.missing(spelling).with_label(self.opener.range, label);
            error.fixes[0].edits[0].text = spelling.repeat(count);
            p.unclosed -= 1;
            p.report_here(error);
        }
    }

    pub(super) fn close(self, p: &mut Parser<'_>, kind: SyntaxKind) {
        self.end(p);
        p.close(self.marker, kind);
    }
}

fn extra_closer(p: &mut Parser<'_>, range: TextRange) {
    let found = &p.text[range];
    let error = Diagnostic::error(Code::SyntaxError, range, format!("one `{found}` too many"));
    p.report(error.with_fix(format!("Remove `{found}`"), [TextEdit::delete(range)]));
    p.unclosed += 1;
}
