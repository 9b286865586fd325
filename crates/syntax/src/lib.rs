//! Lossless syntax trees for all five languages.
//!
//! Parsing never fails: any text gives a tree that prints back byte for byte, and a list of
//! errors. The tree's depth is bounded, so code that walks it may recurse.

mod annotations;
pub mod ast;
mod builder;
mod file_fixes;
mod grammar;
mod hoist;
mod kind;
mod lexer;
mod lexicon;
mod parse;
mod parser;
mod reparse;
mod strict_beeline;
mod words;

pub use annotations::TestBlock;
use brewin_base::TextSize;
pub use kind::{SyntaxKind, Tree};
pub use lexicon::{CommentStyle, Lexicon};
pub use parse::Parse;
pub use rowan::{GreenNode, NodeOrToken, WalkEvent};
pub use strict_beeline::strict_beeline_errors;

pub type SyntaxNode = rowan::SyntaxNode<Tree>;
pub type SyntaxToken = rowan::SyntaxToken<Tree>;
pub type SyntaxElement = rowan::SyntaxElement<Tree>;

/// The line ending that `text` uses first, or LF.
pub fn line_ending(text: &str) -> &'static str {
    match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

/// What separates a statement inserted at `offset` from the one there: a new line with the same
/// indentation, or a space if `offset` does not start its line.
pub fn statement_separator(text: &str, offset: TextSize) -> String {
    let before = words::line_before(text, offset);
    if before.trim().is_empty() { format!("{}{before}", line_ending(text)) } else { " ".to_owned() }
}
