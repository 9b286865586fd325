use std::sync::Arc;

use brewin_base::limits::SOURCE_BYTES;
use brewin_base::{Code, Diagnostic, Edition, Label, Language, TextRange, TextSize};
use rowan::{GreenNode, GreenToken};

use crate::grammar::{self, Grammar};
use crate::parser::{Output, Parser};
use crate::{Lexicon, SyntaxKind, SyntaxNode, file_fixes, hoist};

/// A text with its tree and syntax errors. Any text has one. Clones are cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    language: Language,
    edition: Edition,
    text: Arc<str>,
    green: GreenNode,
    pub(crate) errors: Arc<[Diagnostic]>,
    /// The heads of the items at which the parser can start afresh.
    pub(crate) restarts: Arc<[TextRange]>,
}

pub(crate) fn run(
    lexicon: &'static Lexicon,
    text: &str,
    start: TextSize,
    rule: fn(&mut Parser<'_>),
) -> Output {
    if text.len() > SOURCE_BYTES {
        let message = "this file is larger than the limit of 16 MiB";
        let error = Diagnostic::error(Code::LimitExceeded, TextRange::default(), message);
        let elements = vec![GreenToken::new(SyntaxKind::Unknown.into(), text).into()];
        return Output { elements, errors: vec![error], restarts: Vec::new() };
    }
    let mut parser = Parser::new(lexicon, text, start.into());
    rule(&mut parser);
    parser.finish()
}

impl Parse {
    /// Brewin is read as Fall 2023.
    pub fn new(language: Language, text: &str) -> Parse {
        Parse::of_edition(language, Edition::default(), text)
    }

    /// The edition counts as far as [`Edition::within`] says.
    pub fn of_edition(language: Language, edition: Edition, text: &str) -> Parse {
        let lexicon = Lexicon::of_edition(language, edition);
        let parsed = run(lexicon, text, 0.into(), Grammar::of(lexicon).root);
        Parse::assemble(lexicon, text.into(), parsed)
    }

    /// Parses another file in the same language and edition.
    pub fn with_text(&self, text: &str) -> Parse {
        Parse::of_edition(self.language, self.edition, text)
    }

    /// Parses text typed at a prompt. It may be empty, and may hold statements even in a
    /// language whose files hold only functions.
    pub fn interactive(language: Language, text: &str) -> Parse {
        Parse::interactive_of_edition(language, Edition::default(), text)
    }

    /// As [`Parse::interactive`], for any edition.
    pub fn interactive_of_edition(language: Language, edition: Edition, text: &str) -> Parse {
        let lexicon = Lexicon::of_edition(language, edition);
        Parse::assemble(lexicon, text.into(), run(lexicon, text, 0.into(), grammar::interactive))
    }

    pub(crate) fn assemble(lexicon: &Lexicon, text: Arc<str>, output: Output) -> Parse {
        let green = GreenNode::new(SyntaxKind::Root.into(), output.elements);
        Parse {
            language: lexicon.language,
            edition: lexicon.edition,
            text,
            green,
            errors: output.errors.into(),
            restarts: output.restarts.into(),
        }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// The default in a language without editions.
    pub fn edition(&self) -> Edition {
        self.edition
    }

    pub fn lexicon(&self) -> &'static Lexicon {
        Lexicon::of_edition(self.language, self.edition)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    pub fn root(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// How many syntax errors there are, before those with one cause are merged.
    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// The syntax errors, in the order of the text.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let is_other_edition = |error: &&Diagnostic| error.code == Code::OtherEdition;
        let mut other_edition = self.errors.iter().filter(is_other_edition).cloned();
        // One message says it all: every other error follows from the same cause.
        if let Some(mut first) = other_edition.next() {
            other_edition.for_each(|later| absorb(&mut first, &later));
            return vec![file_fixes::with_edition_comments(first, self)];
        }
        if self.lexicon().is_bracketed {
            return merged_habits(&self.errors);
        }
        let root = self.root();
        let with_fix = |error: &Diagnostic| match self.edition {
            Edition::Fall2023 => hoist::with_fix(error.clone(), &root, &self.text, self.language),
            // A new variable would need a type.
            _ => file_fixes::with_move_to_top(error.clone(), &root, &self.text),
        };
        self.errors.iter().map(with_fix).collect()
    }
}

/// Makes `first` point to `later` too, and its fix repair both.
fn absorb(first: &mut Diagnostic, later: &Diagnostic) {
    if let (Some(fix), Some(more)) = (first.fixes.first_mut(), later.fixes.first())
        && fix.title == more.title
    {
        fix.edits.extend(more.edits.iter().cloned());
    }
    first.labels.push(Label { range: later.range, message: "also here".to_owned() });
}

/// One error for each habit, however often the file has it.
fn merged_habits(errors: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut merged: Vec<Diagnostic> = Vec::new();
    for error in errors {
        let is_habit =
            matches!(error.code, Code::ForeignSyntax | Code::InvalidCharacter | Code::NeedsDialect);
        let is_same = |first: &&mut Diagnostic| {
            is_habit && first.message == error.message && !fixes_overlap(first, error)
        };
        match merged.iter_mut().find(is_same) {
            Some(first) => absorb(first, error),
            None => merged.push(error.clone()),
        }
    }
    for fix in merged.iter_mut().flat_map(|error| &mut error.fixes) {
        fix.edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    }
    merged
}

fn fixes_overlap(a: &Diagnostic, b: &Diagnostic) -> bool {
    let [a, b] = [a, b].map(|error| error.fixes.first().map_or(&[][..], |fix| &fix.edits));
    a.iter().any(|a| b.iter().any(|b| a.range.ordering(b.range).is_eq()))
}
