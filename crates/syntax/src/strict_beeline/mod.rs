//! Beeline's errors where its author's interpreter puts them.
//!
//! The shared lexer and parser guess what was meant, and point at the cause. These guess nothing,
//! and point at the first character or token that does not fit. Both take the same programs.

mod grammar;
mod tokens;

use brewin_base::Diagnostic;

/// The lexing errors of a Beeline text or, if it has none, its parsing errors. Code that nests
/// too deeply ends the search, and is left for [`Parse`](crate::Parse) to report.
pub fn strict_beeline_errors(text: &str) -> Vec<Diagnostic> {
    tokens::cut(text).map_or_else(|errors| errors, |tokens| grammar::errors(text, &tokens))
}
