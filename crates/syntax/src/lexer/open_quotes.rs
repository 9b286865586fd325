//! Where strings may span lines, a missing quote turns all later text inside out. The words
//! around each quote show which string lacks its end.

use super::is_line_break;
use crate::grammar::Grammar;
use crate::lexicon::{CommentStyle, Lexicon};

// How much each oddity counts against a way of pairing the quotes.
const UNUSUAL: u32 = 1;
const LEFT_OPEN: u32 = 2;
const IMPOSSIBLE: u32 = 4;

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a valid program may have `after` straight after a string.
pub(super) fn may_follow_string(lexicon: &Lexicon, after: &str) -> bool {
    let after = after.trim_start_matches([' ', '\t']);
    let word = after.split(|c| !is_word_part(c)).next().unwrap_or_default();
    after.chars().next().is_none_or(|c| is_line_break(c) || "+-*/<>=&|);}".contains(c))
        || (after.starts_with(',') && Grammar::of(lexicon).has_calls)
        || after.starts_with("!=")
        || lexicon.keyword(word).is_some_and(|kind| kind.is_operator())
}

/// How odd it is for a string to start after `before`.
fn opening_cost(lexicon: &Lexicon, before: &str) -> u32 {
    let before = before.trim_end_matches([' ', '\t']);
    let word = before.rsplit(|c| !is_word_part(c)).next().unwrap_or_default();
    match before.chars().next_back() {
        Some('+' | '=' | '(' | ',') => 0,
        _ if lexicon.keyword(word).is_some() => 0,
        Some(c) if is_word_part(c) || c == '"' => IMPOSSIBLE,
        _ => UNUSUAL,
    }
}

/// How odd it is for the quote at `closer` to end the string that starts at `opener`.
fn closing_cost(lexicon: &Lexicon, text: &str, opener: usize, closer: usize) -> u32 {
    let inside = &text[opener + 1..closer];
    let looks_like_code = inside.contains(is_line_break) && opening_cost(lexicon, inside) == 0;
    let is_impossible = !may_follow_string(lexicon, &text[closer + 1..]);
    u32::from(looks_like_code) * UNUSUAL + u32::from(is_impossible) * IMPOSSIBLE
}

/// The offsets of the quotes, less those that are escaped or seem to be in a comment.
fn quotes(lexicon: &Lexicon, text: &str, start: usize) -> Vec<usize> {
    let (mut found, mut is_inside) = (Vec::new(), false);
    let mut chars = text[start..].char_indices().map(|(at, c)| (start + at, c));
    while let Some((at, c)) = chars.next() {
        match c {
            '"' => {
                found.push(at);
                is_inside = !is_inside;
            }
            '\\' if lexicon.has_escapes() => _ = chars.next(),
            '/' if lexicon.comments == CommentStyle::Line
                && !is_inside
                && text[at..].starts_with("//") =>
            {
                chars.find(|&(_, c)| is_line_break(c));
            }
            _ => is_inside &= !is_line_break(c),
        }
    }
    found
}

/// The offsets, in order, of the quotes that have no partner in the least odd pairing.
pub(super) fn find(lexicon: &Lexicon, text: &str, start: usize) -> Vec<usize> {
    let quotes = quotes(lexicon, text, start);
    // For each quote, supposing that it starts a string: the least cost of the text from there
    // on, and whether that string is then left open.
    let mut best = vec![(0, false); quotes.len() + 1];
    for (index, &opener) in quotes.iter().enumerate().rev() {
        let open = (LEFT_OPEN + best[index + 1].0, true);
        let closed = quotes.get(index + 1).map(|&closer| {
            (closing_cost(lexicon, text, opener, closer) + best[index + 2].0, false)
        });
        let (rest, is_open) = closed.map_or(open, |closed| closed.min(open));
        best[index] = (opening_cost(lexicon, &text[..opener]) + rest, is_open);
    }
    let (mut open, mut index) = (Vec::new(), 0);
    while let Some(&quote) = quotes.get(index) {
        open.extend(best[index].1.then_some(quote));
        index += if best[index].1 { 1 } else { 2 };
    }
    open
}
