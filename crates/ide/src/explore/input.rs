//! The input of a trial, and writing it as a test's `*IN*` block.

use std::fmt;
use std::rc::Rc;

use brewin_base::{TextEdit, TextSize};
use brewin_syntax::{Parse, line_ending};

const IN: &str = "*IN*";
const OUT: &str = "*OUT*";

/// What one read gets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Line {
    Int(i64),
    Text(Rc<str>),
}

impl Line {
    pub(super) const PLAIN_INT: i64 = 1;
    pub(super) const PLAIN_TEXT: &str = "a";

    pub(super) fn read(line: &str) -> Line {
        line.trim().parse().map_or_else(|_| Line::Text(line.into()), Line::Int)
    }

    /// The plain values weigh nothing, so that a 0 or an empty line in a report is one that matters.
    fn weight(&self) -> u128 {
        match self {
            Line::Int(Line::PLAIN_INT) => 0,
            Line::Int(number) => {
                2 * u128::from(number.unsigned_abs()) + 1 + u128::from(*number < 0)
            }
            Line::Text(text) if &**text == Line::PLAIN_TEXT => 0,
            Line::Text(text) => text.len() as u128 + 1,
        }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Line::Int(number) => number.fmt(f),
            Line::Text(text) => text.fmt(f),
        }
    }
}

/// Orders inputs from the shortest and plainest.
pub(super) fn size(input: &[Line]) -> (usize, u128) {
    (input.len(), input.iter().map(Line::weight).sum())
}

pub(super) fn with_line(input: &[Line], position: usize, line: Line) -> Vec<Line> {
    let mut changed = input.to_vec();
    changed[position] = line;
    changed
}

/// The edits that make `lines` a test's whole input. `None` if a block cannot hold them, or if
/// one that is there has no end, so that what belongs to it is unclear.
pub(super) fn block_edits(parse: &Parse, lines: &[String]) -> Option<Vec<TextEdit>> {
    let (text, blocks) = (parse.text(), parse.test_blocks(IN));
    let is_markup = |line: &String| line.contains("*/") || [IN, OUT].contains(&line.trim());
    if lines.iter().any(is_markup) || blocks.iter().any(|block| block.closer.is_none()) {
        return None;
    }
    let ending_after = |offset: TextSize| line_ending(&text[offset.into()..]);
    let written = |eol: &str| lines.iter().flat_map(|line| [line, eol]).collect::<String>();
    if let Some((first, others)) = blocks.split_first() {
        let filled = TextEdit::replace(first.content, written(ending_after(first.opener.end())));
        let emptied = others.iter().map(|block| TextEdit::delete(block.content));
        return Some([filled].into_iter().chain(emptied).collect());
    }
    let block = |eol: &str| format!("{IN}{eol}{}{IN}{eol}", written(eol));
    Some(vec![match parse.test_blocks(OUT).first() {
        Some(out) => TextEdit::insert(out.opener.start(), block(ending_after(out.opener.end()))),
        None => {
            let eol = line_ending(text);
            let gap = eol.repeat(if text.ends_with(['\n', '\r']) { 1 } else { 2 });
            TextEdit::insert(TextSize::of(text), format!("{gap}/*{eol}{}*/{eol}", block(eol)))
        }
    }])
}
