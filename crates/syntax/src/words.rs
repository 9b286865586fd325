//! The tokens that the grammars see, with the layout that guides recovery.

use brewin_base::{TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::lexer::Token;

/// A token that is not trivia, with its place on its line.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) kind: SyntaxKind,
    /// The kind of the first word from here on that is no `Newline`.
    pub(crate) kind_past_newlines: SyntaxKind,
    pub(crate) range: TextRange,
    pub(crate) starts_line: bool,
    /// The width of the white space that starts the line.
    pub(crate) indent: u32,
    /// The lexer reported this token, or trivia that joins it to the word before.
    pub(crate) is_flawed: bool,
    pub(crate) token: u32,
}

/// What stands before `offset` on its line.
pub(crate) fn line_before(text: &str, offset: TextSize) -> &str {
    text[..offset.into()].rsplit(['\n', '\r']).next().unwrap_or_default()
}

pub(crate) fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// Ends with an `Eof` word.
pub(crate) fn words(text: &str, tokens: &[Token]) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::with_capacity(tokens.len() * 2 / 3);
    let (mut starts_line, mut indent, mut flaw) = (true, 0, None::<TextRange>);
    let eof = Token { kind: Eof, range: TextRange::empty(TextSize::of(text)), is_flawed: false };
    for (index, &Token { kind, range, is_flawed }) in tokens.iter().chain([&eof]).enumerate() {
        if kind.is_trivia() {
            starts_line |= text[range].contains(['\n', '\r']);
            flaw = is_flawed.then_some(range);
            continue;
        }
        if starts_line {
            let space = indentation(line_before(text, range.start()));
            indent = space.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
        }
        // An invisible character cuts a word in two, and an open comment hides the rest.
        let follows_flaw = flaw.take().is_some_and(|flaw| {
            kind == Eof || words.last().is_some_and(|last| last.range.end() == flaw.start())
        });
        let (is_flawed, token) = (is_flawed || follows_flaw, index as u32);
        let kind_past_newlines = kind;
        words.push(Word { kind, kind_past_newlines, range, starts_line, indent, is_flawed, token });
        starts_line = kind == Newline;
    }
    let mut next = Eof;
    for word in words.iter_mut().rev() {
        next = if word.kind == Newline { next } else { word.kind };
        word.kind_past_newlines = next;
    }
    words
}
