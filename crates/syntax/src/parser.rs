//! The parser core that the five grammars share: a cursor over tokens, errors and limits.

use std::cell::OnceCell;

use brewin_base::limits::TREE_DEPTH;
use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use crate::SyntaxKind::{self, *};
use crate::builder::{Builder, GreenElement, Marker};
use crate::grammar::Grammar;
use crate::lexer::{self, MOST_ERRORS, Token};
use crate::lexicon::Lexicon;
use crate::line_ending;
use crate::words::{self, Word};

/// How many words recovery looks ahead. The bound keeps parsing linear.
const LOOKAHEAD: usize = 100;

/// The children of the root and what is known about them.
pub(crate) struct Output {
    pub(crate) elements: Vec<GreenElement>,
    pub(crate) errors: Vec<Diagnostic>,
    /// See [`Parser::mark_restart`].
    pub(crate) restarts: Vec<TextRange>,
}

pub(crate) struct Parser<'t> {
    pub(crate) grammar: &'static Grammar,
    pub(crate) lexicon: &'static Lexicon,
    pub(crate) text: &'t str,
    line_ending: OnceCell<&'static str>,
    tokens: Vec<Token>,
    /// Ends with an `Eof` word.
    words: Vec<Word>,
    position: usize,
    /// The last word taken that is no `Newline`.
    previous: usize,
    /// Words from here on read as `Eof`.
    end: usize,
    emitted_tokens: usize,
    builder: Builder<'t>,
    errors: Vec<Diagnostic>,
    restarts: Vec<TextRange>,
    /// The current statement has its error already.
    is_quiet: bool,
    last_error_position: Option<usize>,
    recursion: u32,
    too_deep_at: Option<TextRange>,
    /// Opening brackets less closing ones in the part being parsed. It decides whether
    /// indentation may close a block, and falls as missing brackets are reported.
    pub(crate) unclosed: i32,
    /// The function being parsed names its result's type, so fixes write types too.
    pub(crate) is_typed: bool,
}

impl<'t> Parser<'t> {
    /// A parser for `text[start..]`.
    pub(crate) fn new(lexicon: &'static Lexicon, text: &'t str, start: usize) -> Self {
        let lexed = lexer::lex(lexicon, text, start);
        let words = words::words(text, &lexed.tokens);
        Parser {
            grammar: Grammar::of(lexicon),
            lexicon,
            text,
            line_ending: OnceCell::new(),
            tokens: lexed.tokens,
            end: words.len() - 1,
            words,
            position: 0,
            previous: 0,
            restarts: Vec::new(),
            emitted_tokens: 0,
            builder: Builder::default(),
            errors: lexed.errors,
            is_quiet: false,
            last_error_position: None,
            recursion: 0,
            too_deep_at: None,
            unclosed: 0,
            is_typed: false,
        }
    }

    pub(crate) fn finish(mut self) -> Output {
        self.emit_until(self.tokens.len());
        self.errors.sort_by_key(|error| error.range.start());
        Output { elements: self.builder.finish(), errors: self.errors, restarts: self.restarts }
    }

    /// Notes that the next two words start an item whose parse owes nothing to the text before.
    /// The lexer looks along a line, so the item must start one.
    pub(crate) fn mark_restart(&mut self) {
        let first = self.word(0);
        if first.starts_line
            && words::line_before(self.text, first.range.start())
                .bytes()
                .all(|b| matches!(b, b' ' | b'\t'))
        {
            self.restarts.push(first.range.cover(self.word(1).range));
        }
    }

    pub(crate) fn word(&self, ahead: usize) -> Word {
        let index = (self.position + ahead).min(self.end);
        let word = self.words[index];
        if index == self.end || self.too_deep_at.is_some() {
            Word { kind: Eof, kind_past_newlines: Eof, ..word }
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

    /// Whether that word is of this kind, and on the line of the word before it.
    pub(crate) fn follows(&self, ahead: usize, kind: SyntaxKind) -> bool {
        self.nth(ahead) == kind && !self.word(ahead).starts_line
    }

    /// The current word with the space after it.
    pub(crate) fn range_to_next(&self) -> TextRange {
        self.range().cover_offset(self.word(1).range.start())
    }

    /// The word last taken, newlines apart, or the first one at the start.
    pub(crate) fn previous(&self) -> Word {
        self.words[self.previous]
    }

    /// From `start` to the end of the word last taken.
    pub(crate) fn range_from(&self, start: TextRange) -> TextRange {
        start.cover(self.previous().range)
    }

    /// The file's line ending. Finding it may take a pass over the text, so it is kept.
    pub(crate) fn line_ending(&self) -> &'static str {
        self.line_ending.get_or_init(|| line_ending(self.text))
    }

    pub(crate) fn position(&self) -> usize {
        self.position
    }

    /// The words that are left.
    pub(crate) fn upcoming(&self) -> &[Word] {
        &self.words[self.position..self.end]
    }

    /// The next few words.
    pub(crate) fn nearby(&self) -> impl Iterator<Item = &Word> {
        self.upcoming().iter().take(LOOKAHEAD)
    }

    /// Whether the statement here has more `(` than `)`.
    pub(crate) fn lacks_parenthesis(&self) -> bool {
        let is_inside = |word: &&Word| !matches!(word.kind, Semicolon | LBrace | RBrace | Newline);
        let before = self.words[..self.position].iter().rev().take(LOOKAHEAD);
        let all = before.take_while(is_inside).chain(self.nearby().take_while(is_inside));
        all.map(|word| i32::from(word.kind == LParen) - i32::from(word.kind == RParen)).sum::<i32>()
            > 0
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
            if word.kind != Newline {
                self.previous = self.position;
            }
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

    /// Takes words that belong to no node of their own.
    pub(crate) fn bump_many(&mut self, count: usize) {
        (0..count).for_each(|_| self.bump());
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
            self.too_deep_at = Some(self.previous().range);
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
        let (openers, closers) = self.grammar.brackets;
        let balance = |word: &Word| {
            i32::from(openers.contains(&word.kind)) - i32::from(closers.contains(&word.kind))
        };
        self.unclosed = self.upcoming().iter().map(balance).sum();
        self.is_typed = false;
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

    /// Whether nothing is wrong with the current statement so far.
    pub(crate) fn is_in_step(&self) -> bool {
        !self.is_quiet
    }

    pub(crate) fn has_reported(&self) -> bool {
        !self.errors.is_empty()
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
        let space = if spelling.starts_with([';', ')', ',', '(', ':']) { "" } else { " " };
        let fix = TextEdit::insert(previous.end(), format!("{space}{spelling}"));
        let message =
            format!("missing `{spelling}` after `{}`", shortened(&self.text[previous], 20));
        Diagnostic::error(Code::MissingToken, previous, message)
            .with_fix(format!("Insert `{spelling}`"), [fix])
    }

    pub(crate) fn missing_parenthesis(&mut self, opener: TextRange) {
        // Operators that seem to chain inside it most likely lack only this parenthesis.
        let is_consequence = |error: &mut Diagnostic| {
            error.code == Code::NeedsParentheses && error.range.start() > opener.start()
        };
        if self.is_quiet && self.errors.pop_if(is_consequence).is_some() {
            (self.is_quiet, self.last_error_position) = (false, None);
        }
        self.report_here(self.missing(")").with_label(opener, "this `(` is not closed"));
    }

    /// How the language writes a keyword that its grammar uses.
    pub(crate) fn spelling(&self, keyword: SyntaxKind) -> &'static str {
        let spelling = self.lexicon.spelling(keyword);
        debug_assert!(spelling.is_some(), "{} has no {keyword:?}", self.lexicon.language);
        spelling.unwrap_or_default()
    }

    pub(crate) fn expect_keyword(&mut self, keyword: SyntaxKind) {
        if !self.eat(keyword) {
            self.report_here(self.missing(self.spelling(keyword)));
        }
    }

    /// Reports that the `}`, `fi` or `od` for `opener` is missing, whatever else is wrong with
    /// the statement. The fix lines it up with `head`.
    pub(crate) fn unclosed_block(&mut self, spelling: &str, head: Word, opener: TextRange) {
        self.unclosed -= 1;
        if self.errors.len() >= MOST_ERRORS {
            return;
        }
        let label = format!("this `{}` is not closed", &self.text[opener]);
        let mut error = self.missing(spelling).with_label(opener, label);
        let end = self.previous().range.end();
        let rest = &self.text[end.into()..];
        if rest.starts_with(['\n', '\r'])
            && self.text[TextRange::new(head.range.start(), end)].contains(['\n', '\r'])
        {
            let indent = words::indentation(words::line_before(self.text, head.range.start()));
            error.fixes[0].edits[0].text = format!("{}{indent}{spelling}", line_ending(rest));
        }
        self.recovering(|p| p.report_here(error));
    }

    /// Whether the layout shows that what opened on the line of `head` ends here, unclosed.
    pub(crate) fn is_dedented(&self, head: Word, first_inside: Word) -> bool {
        let word = self.word(0);
        let is_closer = self.grammar.brackets.1.contains(&word.kind);
        let is_empty = is_closer && first_inside.range == word.range;
        let is_laid_out =
            is_empty || !first_inside.starts_line || first_inside.indent > head.indent;
        self.unclosed > 0
            && is_laid_out
            && word.starts_line
            && word.kind != Newline
            && (word.indent < head.indent || (word.indent == head.indent && !is_closer))
    }
}
