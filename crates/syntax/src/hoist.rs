//! The fix for `a.b.c` and `f()()`: keep the inner value in a new variable.

use brewin_base::{Diagnostic, Language, TextEdit, TextRange};

use crate::SyntaxKind::*;
use crate::{Lexicon, SyntaxNode, statement_separator};

/// Marks the value to move. The fix needs the whole tree, so it is added after parsing.
pub(crate) const LABEL: &str = "this needs a variable of its own";

pub(crate) fn with_fix(
    error: Diagnostic,
    root: &SyntaxNode,
    text: &str,
    language: Language,
) -> Diagnostic {
    let value = error.labels.iter().find(|label| label.message == LABEL).map(|label| label.range);
    match value.and_then(|value| edits(value, root, text, language)) {
        Some(edits) => error.with_fix("Keep the value in a new variable", edits),
        None => error,
    }
}

fn edits(
    value: TextRange,
    root: &SyntaxNode,
    text: &str,
    language: Language,
) -> Option<[TextEdit; 2]> {
    let node = root.covering_element(value).ancestors().next()?;
    let statement = node
        .ancestors()
        .find(|node| node.parent().is_some_and(|parent| matches!(parent.kind(), Block | Root)))?;
    // A loop's condition is evaluated again and again; a variable before it would not be.
    if statement.kind() == While {
        return None;
    }
    let field = node.last_child().filter(|_| node.kind() == Field);
    let stem = field.map_or("value".to_owned(), |name| name.to_string());
    // Any variable of that name, even a caller's, could be overwritten.
    let name = (1..).map(|number| format!("{stem}{number}")).find(|name| !text.contains(name))?;
    let start = statement.text_range().start();
    let declares = Lexicon::of(language).spelling(VarKw).is_some();
    let declaration = if declares { format!("var {name}; ") } else { String::new() };
    let line =
        format!("{declaration}{name} = {};{}", &text[value], statement_separator(text, start));
    Some([TextEdit::insert(start, line), TextEdit::replace(value, name)])
}
