//! Fixes that reach to the top of the file. They are added after parsing, because the errors of
//! an item must not depend on the text around it.

use brewin_base::{Diagnostic, Edition, TextEdit, TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::{Parse, SyntaxNode, line_ending};

/// The help of a struct or interface that stands after a function.
pub(crate) const MOVE_TO_TOP: &str = "move it above the first function";

pub(crate) fn with_move_to_top(error: Diagnostic, root: &SyntaxNode, text: &str) -> Diagnostic {
    let is_misplaced = error.help.as_deref() == Some(MOVE_TO_TOP);
    match is_misplaced.then(|| move_to_top(error.range, root, text)).flatten() {
        Some(edits) => error.with_fix("Move it above the functions", edits),
        None => error,
    }
}

fn move_to_top(head: TextRange, root: &SyntaxNode, text: &str) -> Option<[TextEdit; 2]> {
    let definition = root.children().find(|item| item.text_range().contains_range(head))?;
    let function = root.children().find(|item| item.kind() == Func)?;
    let (moved, top) = (with_comments(&definition), with_comments(&function).start());
    let space = text[..moved.start().into()].trim_end();
    let ending = line_ending(text);
    (top < moved.start() && definition.last_token()?.kind() == RBrace).then(|| {
        [
            TextEdit::insert(top, format!("{}{ending}{ending}", &text[moved])),
            TextEdit::delete(moved.cover_offset(TextSize::of(space))),
        ]
    })
}

/// An item, with the comment on the lines just above it.
fn with_comments(item: &SyntaxNode) -> TextRange {
    let is_one_break = |text: &str| text.matches('\n').count() == 1;
    let comment = item
        .first_token()
        .and_then(|first| first.prev_token())
        .filter(|space| space.kind() == Whitespace && is_one_break(space.text()))
        .and_then(|space| space.prev_token())
        .filter(|comment| comment.kind() == Comment)
        .filter(|comment| comment.prev_token().is_none_or(|before| before.text().contains('\n')));
    comment.map_or(item.text_range(), |comment| comment.text_range().cover(item.text_range()))
}

/// Offers to name the year that has the word at which `error` starts.
pub(crate) fn with_edition_comments(error: Diagnostic, parse: &Parse) -> Diagnostic {
    let word = parse.text()[error.range].split(|c: char| !c.is_alphabetic()).next();
    let editions: &[Edition] = match word {
        Some("def" | "interface") => &[Edition::Fall2025],
        Some("struct" | "var") => &[Edition::Fall2024],
        Some("func") if parse.text().contains("var ") => &[Edition::Fall2024, Edition::Fall2023],
        Some("func") => &[Edition::Fall2023, Edition::Fall2024],
        _ => &[],
    };
    let is_fall_2022 = error.message.contains("endfunc");
    editions.iter().filter(|_| !is_fall_2022).fold(error, |error, &edition| {
        error.with_fix(format!("Read this file as {edition}"), [edition_comment(parse, edition)])
    })
}

fn edition_comment(parse: &Parse, edition: Edition) -> TextEdit {
    let dialect = parse.dialect_comment();
    let suffix = dialect.map_or(String::new(), |(dialect, _)| format!(" {dialect}"));
    let comment = format!("/* dialect: {}{suffix} */", edition.id());
    match parse.edition_comment().map(|(_, range)| range).or(dialect.map(|(_, range)| range)) {
        Some(range) => TextEdit::replace(range, comment),
        None => {
            let text = parse.text();
            let start = TextSize::of(text) - TextSize::of(text.trim_start_matches('\u{feff}'));
            TextEdit::insert(start, comment + line_ending(text))
        }
    }
}
