//! A test may split its input or its output over several blocks, to show the order of a dialogue.

use brewin_base::{TextRange, TextSize, lines_with_endings};
use brewin_syntax::{Parse, TestBlock};

pub(crate) const OUT: &str = "*OUT*";

pub(crate) fn blocks(parse: &Parse, marker: &str) -> Vec<TestBlock> {
    let mut found = Vec::new();
    for comment in parse.comments_containing(marker) {
        let (mut end, mut open) = (comment.text_range().start(), None::<TestBlock>);
        for line in lines_with_endings(comment.text()) {
            let range = TextRange::at(end, TextSize::of(line.trim_end_matches(['\n', '\r'])));
            end += TextSize::of(line);
            if line.trim() != marker {
                if let Some(block) = &mut open {
                    block.lines.push(range);
                    block.content = block.content.cover_offset(end);
                }
            } else if let Some(block) = open.take() {
                found.push(TestBlock { closer: Some(range), ..block });
            } else {
                let content = TextRange::empty(end);
                open = Some(TestBlock { lines: Vec::new(), content, opener: range, closer: None });
            }
        }
        found.extend(open);
    }
    found
}

/// The lines of all the blocks, with the markers of the first open one, or else of the last.
fn joined(parse: &Parse, marker: &str) -> Option<TestBlock> {
    blocks(parse, marker).into_iter().reduce(|mut all, next| {
        all.lines.extend(&next.lines);
        if all.closer.is_none() { all } else { TestBlock { lines: all.lines, ..next } }
    })
}

/// All the `*IN*` blocks as one.
pub fn test_input(parse: &Parse) -> Option<TestBlock> {
    joined(parse, "*IN*")
}

/// All the `*OUT*` blocks as one.
pub fn test_output(parse: &Parse) -> Option<TestBlock> {
    joined(parse, OUT)
}
