use brewin_base::{TextRange, TextSize};
use brewin_syntax::Parse;

use crate::tokens;

/// Ever larger ranges around `offset`. There is at least one.
pub fn selection_ranges(parse: &Parse, offset: TextSize) -> Vec<TextRange> {
    let Some(token) = tokens::at(parse, offset) else { return vec![TextRange::empty(offset)] };
    let nodes = token.parent_ancestors().map(|node| node.text_range());
    let mut ranges: Vec<TextRange> = [token.text_range()].into_iter().chain(nodes).collect();
    ranges.dedup();
    ranges
}
