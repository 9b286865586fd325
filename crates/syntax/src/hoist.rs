//! The fix for `a.b.c` and `f()()`: keep the inner value in a new variable.

use brewin_base::{Diagnostic, Language, TextEdit, TextRange};

use crate::SyntaxKind::*;
use crate::{Lexicon, SyntaxNode, ast, statement_separator};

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
    if !keeps_meaning(&node, &statement) {
        return None;
    }
    let stem = match ast::Field::cast(node) {
        Some(field) => field.name()?.text().to_owned(),
        None => "value".to_owned(),
    };
    let name = unused_name(text, &stem)?;
    let start = statement.text_range().start();
    let var = Lexicon::of(language).spelling(VarKw);
    let declaration = var.map_or(String::new(), |var| format!("{var} {name}; "));
    let line =
        format!("{declaration}{name} = {};{}", &text[value], statement_separator(text, start));
    Some([TextEdit::insert(start, line), TextEdit::replace(value, name)])
}

/// Whether `value` may be computed before `statement`, and kept in a variable until it is used.
fn keeps_meaning(value: &SyntaxNode, statement: &SyntaxNode) -> bool {
    let range = value.text_range();
    let has_call = |node: &SyntaxNode| node.descendants().any(|node| node.kind() == Call);
    // A loop's condition is evaluated again and again, and that of an `else if` perhaps never.
    let mut between = value.ancestors().take_while(|node| node != statement);
    if statement.kind() == While
        || between.any(|node| matches!(node.kind(), If | Error))
        || statement.kind() == Error
    {
        return false;
    }
    let is_unbraced =
        |parent: SyntaxNode| parent.kind() == Block && ast::tokens(&parent).next().is_none();
    if statement.parent().is_some_and(is_unbraced) {
        return false;
    }
    let has_effects = has_call(value);
    let conflicts = |node: SyntaxNode| {
        let is_earlier = node.text_range().end() <= range.start();
        let is_read = || {
            let head = match node.parent().map(ast::Node::new) {
                Some(ast::Node::Assign(assign)) => assign.target(),
                Some(ast::Node::Call(call)) => call.callee(),
                _ => None,
            };
            head.as_ref() != Some(&node)
        };
        match node.kind() {
            Call => is_earlier,
            NameRef => is_earlier && has_effects && is_read(),
            // The right side runs before the target is looked up.
            Assign
                if let Some(assign) = ast::Assign::cast(node.clone())
                    && assign.target().is_some_and(|to| to.text_range().contains_range(range)) =>
            {
                assign.value().is_some_and(|assigned| {
                    has_call(&assigned) || (has_effects && assigned.kind() != Literal)
                })
            }
            Assign => is_earlier,
            _ => false,
        }
    };
    !statement
        .descendants()
        .take_while(|node| node.text_range().start() < range.end())
        .any(conflicts)
}

/// Any variable of the same name, even a caller's, could be overwritten.
fn unused_name(text: &str, stem: &str) -> Option<String> {
    let number_at = |(at, _): (usize, &str)| {
        let rest = &text[at + stem.len()..];
        rest[..rest.bytes().take(10).take_while(u8::is_ascii_digit).count()].parse::<u64>().ok()
    };
    let highest = text.match_indices(stem).filter_map(number_at).max().unwrap_or(0);
    (!stem.is_empty()).then(|| format!("{stem}{}", highest + 1))
}
