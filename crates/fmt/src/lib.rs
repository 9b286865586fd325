//! Formats a syntax tree. Only white space between tokens changes.
//!
//! `layout` says what may stand between each two tokens, `document` fits the comments in,
//! `printer` chooses the line breaks, and `changes` compares the result with the text.

mod changes;
mod document;
mod layout;
mod printer;

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};
use brewin_syntax::Parse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    Spaces(u8),
    /// One tab a level. It counts as four columns.
    Tabs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    pub indent: Indent,
    /// Lines with more columns are wrapped where the grammar allows.
    pub width: usize,
}

impl Default for Options {
    fn default() -> Self {
        Options { indent: Indent::Spaces(2), width: 100 }
    }
}

/// The formatted text.
///
/// # Errors
///
/// The first syntax error, or a refusal if the result would pass the limit on a file's size.
pub fn format(parse: &Parse, options: &Options) -> Result<String, Box<Diagnostic>> {
    Ok(TextEdit::apply_all(parse.text(), &edits(parse, options, None)?))
}

/// The edits that format the text, in order. With a `range`, only those within its lines.
///
/// # Errors
///
/// As for [`format`].
pub fn edits(
    parse: &Parse,
    options: &Options,
    range: Option<TextRange>,
) -> Result<Vec<TextEdit>, Box<Diagnostic>> {
    if let Some(error) = parse.errors().into_iter().next() {
        return Err(Box::new(error));
    }
    let document = layout::lay_out(parse);
    let mut edits = Vec::new();
    let compare = |old, new: &str| changes::between(parse.text(), old, new, &mut edits);
    printer::print(&document, options, compare).map_err(|printer::TooLarge| {
        let message = "formatted, this file would be larger than the limit of 16 MiB";
        Diagnostic::error(Code::LimitExceeded, TextRange::default(), message)
    })?;
    if let Some(range) = range {
        let lines = changes::whole_lines(parse.text(), range);
        edits.retain(|edit| lines.contains_range(edit.range));
    }
    Ok(edits)
}
