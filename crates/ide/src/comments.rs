//! Commenting lines out in a language whose only comments are `/* … */`, which do not nest.
//!
//! Each line gets a comment of its own. A `*/` in the line is written `*\/`, so that it does not
//! end that comment, and is restored with the line.

use brewin_base::{LineIndex, TextEdit, TextRange, TextSize};
use brewin_syntax::{CommentStyle, Lexicon, Parse, SyntaxKind};

use crate::tokens;

/// The edits that comment out the lines of each selection, or bring them back if all are comments.
/// `None` in a language that has no such comments.
pub fn toggle_comment(parse: &Parse, selections: &[TextRange]) -> Option<Vec<TextEdit>> {
    if Lexicon::of(parse.language()).comments != CommentStyle::Block {
        return None;
    }
    let (text, index) = (parse.text(), LineIndex::new(parse.text()));
    let mut groups: Vec<TextRange> =
        selections.iter().map(|&selection| whole_lines(parse, &index, selection)).collect();
    groups.sort_by_key(|group| group.start());
    groups.dedup_by(|next, group| {
        let overlaps = next.start() <= group.end();
        *group = if overlaps { group.cover(*next) } else { *group };
        overlaps
    });
    let mut edits = Vec::new();
    for group in groups {
        let lines: Vec<TextRange> = (index.line_of(group.start())..=index.line_of(group.end()))
            .map(|line| trimmed(text, index.line_range(text, line)))
            .filter(|line| !line.is_empty())
            .collect();
        let is_comment = |range: TextRange| {
            comment_around(parse, range.end()) == Some(range) && is_closed(&text[range])
        };
        let is_test = ["*IN*", "*OUT*"].iter().any(|marker| text[group].contains(marker));
        if lines.is_empty() {
            edits.push(TextEdit::insert(group.end(), "/*  */"));
        } else if lines.iter().all(|&line| is_comment(line)) {
            lines.iter().for_each(|&line| uncomment(text, line, &mut edits));
        } else if is_comment(trimmed(text, group)) && !is_test {
            uncomment(text, trimmed(text, group), &mut edits);
        } else {
            lines.iter().for_each(|&line| comment_out(text, line, &mut edits));
        }
    }
    Some(edits)
}

fn is_closed(comment: &str) -> bool {
    comment.strip_prefix("/*").is_some_and(|rest| rest.ends_with("*/"))
}

/// The comment that holds the character before `offset`.
fn comment_around(parse: &Parse, offset: TextSize) -> Option<TextRange> {
    let token = tokens::before(parse, offset)?;
    (token.kind() == SyntaxKind::Comment).then(|| token.text_range())
}

/// The selected lines, with all of any comment that lies partly in them.
fn whole_lines(parse: &Parse, index: &LineIndex, selection: TextRange) -> TextRange {
    let line_at = |offset| index.line_range(parse.text(), index.line_of(offset));
    // A selection of whole lines ends at the start of a line that it does not include.
    let takes_last = selection.is_empty() || line_at(selection.end()).start() < selection.end();
    let last = selection.end() - TextSize::new(u32::from(!takes_last));
    let mut lines = line_at(selection.start()).cover(line_at(last));
    loop {
        let ends = [lines.start(), lines.end()].into_iter();
        let wider =
            ends.filter_map(|end| comment_around(parse, end)).fold(lines, |all, comment| {
                all.cover(line_at(comment.start())).cover(line_at(comment.end()))
            });
        if wider == lines {
            return lines;
        }
        lines = wider;
    }
}

fn trimmed(text: &str, range: TextRange) -> TextRange {
    let rest = text[range].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    TextRange::at(range.end() - TextSize::of(rest), TextSize::of(rest.trim_end()))
}

/// For each `*/`, `*\/`, `*\\/` and so on: where its backslashes start, and their number.
fn closers(text: &str, range: TextRange) -> impl Iterator<Item = (TextSize, usize)> {
    let inside = &text[range];
    inside.match_indices('*').filter_map(move |(at, _)| {
        let after = &inside[at + 1..];
        let rest = after.trim_start_matches('\\');
        rest.starts_with('/').then(|| (range.end() - TextSize::of(after), after.len() - rest.len()))
    })
}

fn comment_out(text: &str, line: TextRange, edits: &mut Vec<TextEdit>) {
    edits.push(TextEdit::insert(line.start(), "/* "));
    edits.extend(closers(text, line).map(|(at, _)| TextEdit::insert(at, "\\")));
    edits.push(TextEdit::insert(line.end(), " */"));
}

fn uncomment(text: &str, comment: TextRange, edits: &mut Vec<TextEdit>) {
    let between = &text[comment][2..usize::from(comment.len()) - 2];
    let rest = between.strip_prefix(' ').unwrap_or(between);
    let start = comment.end() - TextSize::of("*/") - TextSize::of(rest);
    let inside = TextRange::at(start, TextSize::of(rest.strip_suffix(' ').unwrap_or(rest)));
    edits.push(TextEdit::delete(TextRange::new(comment.start(), inside.start())));
    let escaped = closers(text, inside).filter(|&(_, backslashes)| backslashes > 0);
    edits.extend(escaped.map(|(at, _)| TextEdit::delete(TextRange::at(at, 1.into()))));
    edits.push(TextEdit::delete(TextRange::new(inside.end(), comment.end())));
}
