//! The parser core that the five grammars share: a cursor over tokens, errors and limits.

use brewin_base::limits::TREE_DEPTH;
use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange, TextSize};

use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, GreenElement, Marker};
use crate::grammar::Grammar;
use crate::lexer::{self, MOST_ERRORS, Token};
use crate::lexicon::Lexicon;

/// A token that is not trivia, with its place on its line.
#[derive(Clone, Copy)]
pub(crate) struct Word {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
    pub(crate) starts_line: bool,
    /// The width of the white space that starts the line.
    pub(crate) indent: u32,
    /// The lexer reported this token, or trivia that touches it on both sides.
    is_flawed: bool,
    token: u32,
}

pub(crate) struct Parser<'t> {
    pub(crate) grammar: &'static Grammar,
    pub(crate) lexicon: &'static Lexicon,
    pub(crate) text: &'t str,
    tokens: Vec<Token>,
    /// Ends with an `Eof` word.
    words: Vec<Word>,
    position: usize,
    /// Words from here on read as `Eof`.
    end: usize,
    emitted_tokens: usize,
    builder: Builder<'t>,
    errors: Vec<Diagnostic>,
    /// The current statement has its error already.
    is_quiet: bool,
    last_error_position: Option<usize>,
    recursion: u32,
    too_deep_at: Option<TextRange>,
    /// Opening brackets less closing ones in the part being parsed. It decides whether
    /// indentation may close a block, and falls as missing brackets are reported.
    pub(crate) unclosed: i32,
}

fn indent_at(text: &str, offset: usize) -> (bool, u32) {
    let line = text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
    let space = &line[..line.len() - line.trim_start().len()];
    (space.len() == line.len(), space.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum())
}

fn words(text: &str, tokens: &[Token]) -> Vec<Word> {
    let mut words = Vec::with_capacity(tokens.len() * 2 / 3);
    let (mut on_new_line, mut indent, mut after_flaw) = (true, 0, false);
    let eof = Token { kind: Eof, range: TextRange::empty(TextSize::of(text)), is_flawed: false };
    for (index, token) in tokens.iter().chain([&eof]).enumerate() {
        let Token { kind, range, is_flawed } = *token;
        if !kind.is_trivia() {
            let mut starts_line = false;
            if on_new_line {
                (starts_line, indent) = indent_at(text, range.start().into());
            }
            let is_flawed = is_flawed || after_flaw;
            words.push(Word { kind, range, starts_line, indent, is_flawed, token: index as u32 });
            on_new_line = kind == Newline;
            after_flaw = false;
        } else {
            on_new_line |= text[range].contains(['\n', '\r']);
            after_flaw = is_flawed;
        }
    }
    words
}

impl<'t> Parser<'t> {
    /// A parser for `text[start..]`.
    pub(crate) fn new(lexicon: &'static Lexicon, text: &'t str, start: usize) -> Self {
        let lexed = lexer::lex(lexicon, text, start);
        let words = words(text, &lexed.tokens);
        Parser {
            grammar: Grammar::of(lexicon.language),
            lexicon,
            text,
            tokens: lexed.tokens,
            end: words.len() - 1,
            words,
            position: 0,
            emitted_tokens: 0,
            builder: Builder::default(),
            errors: lexed.errors,
            is_quiet: false,
            last_error_position: None,
            recursion: 0,
            too_deep_at: None,
            unclosed: 0,
        }
    }

    pub(crate) fn finish(mut self) -> (Vec<GreenElement>, Vec<Diagnostic>) {
        self.emit_until(self.tokens.len());
        self.errors.sort_by_key(|error| error.range.start());
        (self.builder.finish(), self.errors)
    }

    pub(crate) fn word(&self, ahead: usize) -> Word {
        let index = (self.position + ahead).min(self.end);
        let word = self.words[index];
        if index == self.end || self.too_deep_at.is_some() {
            Word { kind: Eof, ..word }
        } else {
            word
        }
    }

    pub(crate) fn nth(&self, ahead: usize) -> SyntaxKind {
        self.word(ahead).kind
    }

    pub(crate) fn current(&self) -> SyntaxKind {
        self.nth(0)
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    pub(crate) fn range(&self) -> TextRange {
        self.word(0).range
    }

    pub(crate) fn nth_text(&self, ahead: usize) -> &'t str {
        if self.nth(ahead) == Eof { "" } else { &self.text[self.word(ahead).range] }
    }

    /// The word last taken, or the first one at the start.
    pub(crate) fn previous(&self) -> Word {
        self.words[self.position.saturating_sub(1)]
    }

    /// From `start` to the end of the word last taken.
    pub(crate) fn range_from(&self, start: TextRange) -> TextRange {
        start.cover(self.previous().range)
    }

    pub(crate) fn position(&self) -> usize {
        self.position
    }

    /// The words that are left.
    pub(crate) fn upcoming(&self) -> &[Word] {
        &self.words[self.position..self.end]
    }

    fn emit_until(&mut self, end: usize) {
        for token in self.tokens.get(self.emitted_tokens..end).unwrap_or_default() {
            self.builder.token(token.kind, &self.text[token.range]);
        }
        self.emitted_tokens = self.emitted_tokens.max(end);
    }

    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current());
    }

    pub(crate) fn bump_as(&mut self, kind: SyntaxKind) {
        let word = self.word(0);
        if word.kind != Eof {
            self.emit_until(word.token as usize);
            self.builder.token(kind, &self.text[word.range]);
            self.emitted_tokens += 1;
            self.position += 1;
            self.is_quiet |= word.is_flawed;
        }
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Starts a node at the current word, which the caller must go on to take.
    pub(crate) fn open(&mut self) -> Marker {
        if !self.at(Eof) {
            self.emit_until(self.word(0).token as usize);
        }
        self.builder.marker()
    }

    pub(crate) fn close(&mut self, marker: Marker, kind: SyntaxKind) {
        if self.builder.close(marker, kind) > TREE_DEPTH && self.too_deep_at.is_none() {
            self.too_deep_at = Some(self.previous().range);
        }
    }

    /// Wraps the current word in a node.
    pub(crate) fn leaf(&mut self, kind: SyntaxKind) {
        let marker = self.open();
        self.bump();
        self.close(marker, kind);
    }

    /// Holds the place of a node that has no text.
    pub(crate) fn placeholder(&mut self, kind: SyntaxKind) {
        let marker = self.builder.marker();
        self.builder.token(Missing, "");
        self.close(marker, kind);
    }

    /// Runs a rule that may recurse, unless the tree is too deep already.
    pub(crate) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> T) -> T {
        self.recursion += 1;
        // A level of the tree takes at most three nested rules.
        if self.recursion > 3 * TREE_DEPTH && self.too_deep_at.is_none() {
            self.too_deep_at = Some(self.range());
        }
        let result = rule(self);
        self.recursion -= 1;
        result
    }

    /// Runs a rule that may report one error of its own.
    pub(crate) fn recovering(&mut self, rule: impl FnOnce(&mut Self)) {
        let was_quiet = std::mem::take(&mut self.is_quiet);
        self.nested(rule);
        self.is_quiet = was_quiet;
    }

    /// Runs a rule on the next `length` words alone. If the result nests too deeply, those words
    /// become one flat error node.
    pub(crate) fn part(&mut self, length: usize, rule: impl FnOnce(&mut Self)) {
        let outer_end = std::mem::replace(&mut self.end, self.position + length);
        let marker = self.open();
        let saved = (self.position, self.emitted_tokens, self.errors.len());
        let (opener, closer) = self.grammar.brackets;
        let balance = |word: &Word| i32::from(word.kind == opener) - i32::from(word.kind == closer);
        self.unclosed = self.upcoming().iter().map(balance).sum();
        self.recovering(rule);
        if let Some(range) = self.too_deep_at.take() {
            self.builder.discard_from(marker);
            (self.position, self.emitted_tokens) = (saved.0, saved.1);
            self.errors.truncate(saved.2);
            let message = "this code nests deeper than the limit of 1,000 levels";
            let help = "each operator in a chain is a level; move parts of it into variables";
            self.errors
                .push(Diagnostic::error(Code::LimitExceeded, range, message).with_help(help));
            self.skip_until(|_| false);
        }
        self.end = outer_end;
    }

    /// Wraps the words before `stop` holds in an error node.
    pub(crate) fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        if !self.at(Eof) && !stop(self) {
            let marker = self.open();
            while !self.at(Eof) && !stop(self) {
                self.bump();
            }
            self.close(marker, Error);
        }
    }

    /// Whether an error now would be the first of its statement and at its place.
    pub(crate) fn may_report(&self) -> bool {
        !self.is_quiet
            && self.last_error_position != Some(self.position)
            && self.errors.len() < MOST_ERRORS
    }

    pub(crate) fn report(&mut self, error: Diagnostic) {
        if self.may_report() {
            self.errors.push(error);
            self.last_error_position = Some(self.position);
        }
        self.is_quiet = true;
    }

    /// Reports nothing more in the current statement.
    pub(crate) fn silence(&mut self) {
        self.is_quiet = true;
    }

    /// Reports something wrong with the current word, unless the lexer has.
    pub(crate) fn report_here(&mut self, error: Diagnostic) {
        self.is_quiet |= self.word(0).is_flawed;
        self.report(error);
    }

    /// Reports a habit from another language, which leaves the parser in step.
    pub(crate) fn report_habit(&mut self, error: Diagnostic) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    pub(crate) fn expected(&mut self, what: &str) {
        let word = self.word(0);
        let found = match word.kind {
            Eof if word.range.is_empty() => "the end of the file".to_owned(),
            Newline => "the end of the line".to_owned(),
            _ => format!("`{}`", shortened(&self.text[word.range], 20)),
        };
        let range =
            if matches!(word.kind, Eof | Newline) { self.previous().range } else { word.range };
        let message = format!("expected {what}, found {found}");
        self.report_here(Diagnostic::error(Code::SyntaxError, range, message));
    }

    /// The error for punctuation that belongs after the word last taken.
    pub(crate) fn missing(&self, spelling: &str) -> Diagnostic {
        let previous = self.previous().range;
        let space = if spelling.starts_with([';', ')', ',', '(']) { "" } else { " " };
        let fix = TextEdit::insert(previous.end(), format!("{space}{spelling}"));
        let message =
            format!("missing `{spelling}` after `{}`", shortened(&self.text[previous], 20));
        Diagnostic::error(Code::MissingToken, previous, message)
            .with_fix(format!("Insert `{spelling}`"), [fix])
    }

    pub(crate) fn expect(&mut self, kind: SyntaxKind, spelling: &str) -> bool {
        let found = self.eat(kind);
        if !found {
            self.report_here(self.missing(spelling));
        }
        found
    }

    /// Takes the bracket that closes `opener`, or reports that it is missing.
    pub(crate) fn expect_closer(&mut self, kind: SyntaxKind, spelling: &str, opener: TextRange) {
        if !self.eat(kind) {
            let label = format!("this `{}` is not closed", &self.text[opener]);
            self.report_here(self.missing(spelling).with_label(opener, label));
        }
    }

    /// Whether the layout shows that the bracket opened on the line of `opener` ends here.
    pub(crate) fn is_dedented(&self, opener: Word, first_inside: Word) -> bool {
        let word = self.word(0);
        let is_laid_out = !first_inside.starts_line || first_inside.indent > opener.indent;
        let is_closer = word.kind == self.grammar.brackets.1;
        self.unclosed > 0
            && is_laid_out
            && word.starts_line
            && word.kind != Newline
            && (word.indent < opener.indent || (word.indent == opener.indent && !is_closer))
    }
}
