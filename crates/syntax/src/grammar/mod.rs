//! The grammars. The four with infix operators share `expressions` and `statements`.

mod beeline;
mod blocks;
mod brewin;
mod brewin_2026;
mod brewin_habits;
mod declarations;
mod exceptions;
mod expressions;
mod for_loop;
mod functions;
mod loop_habits;
mod minila;
mod minilang;
mod oospy;
mod operator_habits;
mod statements;
mod type_definitions;
mod values;

use brewin_base::{Edition, PerLanguage};

use crate::parser::Parser;
use crate::{Lexicon, SyntaxKind};

/// One level of binary operators.
pub(crate) struct Level {
    operators: &'static [SyntaxKind],
    /// `a op b op c` is allowed, and groups to the left.
    chains: bool,
}

const fn chain(operators: &'static [SyntaxKind]) -> Level {
    Level { operators, chains: true }
}

pub(crate) struct Grammar {
    /// Parses a whole file.
    pub(crate) root: fn(&mut Parser<'_>),
    /// The openers and closers whose balance guides recovery.
    pub(crate) brackets: (&'static [SyntaxKind], &'static [SyntaxKind]),
    statement: fn(&mut Parser<'_>),
    /// What a prompt takes at the top level, besides functions.
    input: fn(&mut Parser<'_>),
    /// Loosest first.
    levels: &'static [Level],
    unary: &'static [SyntaxKind],
    assignment_is_expression: bool,
    lambda: Option<SyntaxKind>,
    pub(crate) has_calls: bool,
    has_fields: bool,
    /// A field may stand before a dot, as in `a.b.c`.
    has_paths: bool,
    /// A variable, a parameter and a result may have `: type`.
    has_types: bool,
    /// A body may be any statement but a declaration, or an empty block.
    has_free_bodies: bool,
}

static GRAMMARS: PerLanguage<Grammar> = PerLanguage {
    brewin: brewin::GRAMMAR,
    beeline: beeline::GRAMMAR,
    minilang: minilang::GRAMMAR,
    minila: minila::GRAMMAR,
    oospy: oospy::GRAMMAR,
};

impl Grammar {
    pub(crate) fn of(lexicon: &Lexicon) -> &'static Grammar {
        match lexicon.edition {
            Edition::Fall2024 => &brewin::GRAMMAR_2024,
            Edition::Fall2025 => &brewin::GRAMMAR_2025,
            Edition::Fall2026 => &brewin_2026::GRAMMAR,
            _ => GRAMMARS.get(lexicon.language),
        }
    }
}

/// A file that is a list of statements.
fn script(p: &mut Parser<'_>) {
    statements::script(p, p.grammar.statement);
}

/// Statements and definitions in any order.
pub(crate) fn interactive(p: &mut Parser<'_>) {
    statements::script(p, |p| match (p.current(), p.nth(1)) {
        (SyntaxKind::FuncKw, SyntaxKind::Ident)
            if p.grammar.lambda.is_some() || p.grammar.has_types =>
        {
            functions::function(p);
        }
        (SyntaxKind::StructKw | SyntaxKind::InterfaceKw, SyntaxKind::Ident) => {
            type_definitions::definition(p);
        }
        _ => (p.grammar.input)(p),
    });
}
