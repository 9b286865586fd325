use std::sync::Arc;

use brewin_base::limits::SOURCE_BYTES;
use brewin_base::{Code, Diagnostic, Language, TextEdit, TextRange, TextSize};
use rowan::{GreenNode, GreenToken, NodeOrToken};

use crate::builder::GreenElement;
use crate::grammar::{self, Grammar};
use crate::lexer::MOST_ERRORS;
use crate::parser::Parser;
use crate::{Lexicon, SyntaxKind, SyntaxNode, hoist};

/// A text with its tree and syntax errors. Any text has one. Clones are cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    language: Language,
    text: Arc<str>,
    green: GreenNode,
    errors: Arc<[Diagnostic]>,
}

type Parsed = (Vec<GreenElement>, Vec<Diagnostic>);

fn run(language: Language, text: &str, start: TextSize, rule: fn(&mut Parser<'_>)) -> Parsed {
    if text.len() > SOURCE_BYTES {
        let message = "this file is larger than the limit of 16 MiB";
        let error = Diagnostic::error(Code::LimitExceeded, TextRange::default(), message);
        return (vec![GreenToken::new(SyntaxKind::Unknown.into(), text).into()], vec![error]);
    }
    let mut parser = Parser::new(Lexicon::of(language), text, start.into());
    rule(&mut parser);
    parser.finish()
}

impl Parse {
    pub fn new(language: Language, text: &str) -> Parse {
        let parsed = run(language, text, 0.into(), Grammar::of(language).root);
        Parse::assemble(language, text.into(), parsed)
    }

    /// Parses text typed at a prompt. It may be empty, and may hold statements even in a
    /// language whose files hold only functions.
    pub fn interactive(language: Language, text: &str) -> Parse {
        Parse::assemble(language, text.into(), run(language, text, 0.into(), grammar::interactive))
    }

    fn assemble(language: Language, text: Arc<str>, (elements, errors): Parsed) -> Parse {
        let green = GreenNode::new(SyntaxKind::Root.into(), elements);
        Parse { language, text, green, errors: errors.into() }
    }

    pub fn language(&self) -> Language {
        self.language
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

    /// The syntax errors, in the order of the text.
    pub fn errors(&self) -> Vec<Diagnostic> {
        let is_other_edition = |error: &&Diagnostic| error.code == Code::OtherEdition;
        let mut other_edition = self.errors.iter().filter(is_other_edition).cloned();
        // One message says it all: every other error follows from the same cause.
        if let Some(mut first) = other_edition.next() {
            for later in other_edition {
                if let (Some(fix), Some(more)) = (first.fixes.first_mut(), later.fixes.first()) {
                    fix.edits.extend(more.edits.iter().cloned());
                }
                first = first.with_label(later.range, "also here");
            }
            return vec![first];
        }
        let root = self.root();
        let with_fix =
            |error: &Diagnostic| hoist::with_fix(error.clone(), &root, &self.text, self.language);
        self.errors.iter().map(with_fix).collect()
    }

    /// The parse of the edited text. Where the grammar allows, only the functions that the edit
    /// touched and their neighbours are parsed again, and the rest of the tree is shared.
    pub fn edited(&self, edit: &TextEdit) -> Parse {
        let text = TextEdit::apply_all(&self.text, std::slice::from_ref(edit));
        match self.reparse(edit, &text) {
            Some(parsed) => Parse::assemble(self.language, text.into(), parsed),
            None => Parse::new(self.language, &text),
        }
    }

    /// The top-level functions with a name, where the parser starts afresh.
    fn restart_points(&self) -> Vec<(usize, TextRange)> {
        let mut offset = TextSize::new(0);
        let mut points = Vec::new();
        for (index, child) in self.green.children().enumerate() {
            let range = TextRange::at(offset, child.text_len());
            if child.as_node().is_some_and(|node| starts_item(node)) {
                points.push((index, range));
            }
            offset = range.end();
        }
        points
    }

    fn reparse(&self, edit: &TextEdit, text: &str) -> Option<Parsed> {
        let grammar = Grammar::of(self.language);
        if !grammar.has_independent_items || text.len() > SOURCE_BYTES {
            return None;
        }
        let moved = |offset: TextSize| offset + TextSize::of(&edit.text) - edit.range.len();
        let points = self.restart_points();
        // The window opens with a function that the edit left alone, since the edit may have
        // removed what ended it. It closes with one too, to see that the parser is back in step.
        let before = points.iter().rfind(|(_, range)| range.end() < edit.range.start());
        let after = points.iter().find(|(_, range)| {
            let gap = self.text.get(edit.range.end().into()..range.start().into());
            gap.is_some_and(|gap| gap.contains(['\n', '\r']))
        });
        let (first, start) = before.map_or((0, 0.into()), |&(index, range)| (index, range.start()));
        let end = after.map_or(text.len(), |(_, range)| moved(range.end()).into());
        let (mut elements, mut errors) = run(self.language, &text[..end], start, grammar.root);
        let mut last = self.green.children().len();
        let mut later_errors = Vec::new();
        if let Some(&(index, range)) = after {
            let sentinel = elements.pop()?.into_node()?;
            if sentinel.text_len() != range.len() || !starts_item(&sentinel) {
                return None;
            }
            last = index;
            errors.retain(|error| error.range.start() < moved(range.start()));
            let later = self.errors.iter().filter(|error| error.range.start() >= range.start());
            let shift = |range: TextRange| TextRange::at(moved(range.start()), range.len());
            later_errors.extend(later.map(|error| error.clone().map_ranges(shift)));
        }
        // An error at a function's keyword may come from the function before it.
        let is_on_edge = |error: &Diagnostic| {
            [before, after].iter().flatten().any(|(_, range)| error.range.start() == range.start())
        };
        let earlier = self.errors.iter().filter(|error| error.range.start() < start).cloned();
        let errors: Vec<_> = earlier.chain(errors).chain(later_errors).collect();
        if self.errors.iter().any(is_on_edge) || errors.len().max(self.errors.len()) >= MOST_ERRORS
        {
            return None;
        }
        let old = || self.green.children().map(|child| child.to_owned());
        Some((old().take(first).chain(elements).chain(old().skip(last)).collect(), errors))
    }
}

fn starts_item(node: &rowan::GreenNodeData) -> bool {
    let mut kinds = node.children().map(|child| match child {
        NodeOrToken::Node(node) => SyntaxKind::from(node.kind()),
        NodeOrToken::Token(token) => SyntaxKind::from(token.kind()),
    });
    node.kind() == SyntaxKind::Func.into()
        && kinds.next() == Some(SyntaxKind::FuncKw)
        && kinds.find(|kind| !kind.is_trivia()) == Some(SyntaxKind::Name)
}
