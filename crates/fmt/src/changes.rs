//! Turns new white space into small edits, so that cursors and marks stay where they are.

use brewin_base::{TextEdit, TextRange, TextSize};

pub(crate) const LINE_BREAKS: [char; 2] = ['\n', '\r'];

/// Adds the edits that turn the white space at `old` into `new`.
pub(crate) fn between(text: &str, old: TextRange, new: &str, edits: &mut Vec<TextEdit>) {
    match (by_line(&text[old]), by_line(new)) {
        // The parts lie on different lines, which a range may include or leave out.
        (Some(old_parts), Some(new_parts)) => {
            let mut start = old.start();
            for (old, new) in old_parts.into_iter().zip(new_parts) {
                edits.extend(difference(start, old, new));
                start += TextSize::of(old);
            }
        }
        _ => edits.extend(difference(old.start(), &text[old], new)),
    }
}

/// The space that ends a line, the line breaks with any blank lines, and the indentation.
fn by_line(space: &str) -> Option<[&str; 3]> {
    let (first, last) = (space.find(LINE_BREAKS)?, space.rfind(LINE_BREAKS)? + 1);
    Some([&space[..first], &space[first..last], &space[last..]])
}

fn difference(start: TextSize, old: &str, new: &str) -> Option<TextEdit> {
    if old == new {
        return None;
    }
    // An editor has no position between CR and LF.
    let splits_ending =
        |text: &str, at: usize| text[..at].ends_with('\r') && text[at..].starts_with('\n');
    let mut prefix = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    prefix -= usize::from(splits_ending(old, prefix) || splits_ending(new, prefix));
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let mut suffix = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    suffix -= usize::from([old, new].iter().any(|text| splits_ending(text, text.len() - suffix)));
    let length = TextSize::of(&old[..old.len() - suffix]);
    let range = TextRange::at(start + TextSize::new(prefix as u32), length);
    Some(TextEdit::replace(range, &new[..new.len() - suffix]))
}

/// The lines that `range` touches, without the last one's ending.
pub(crate) fn whole_lines(text: &str, range: TextRange) -> TextRange {
    let start = text.floor_char_boundary(range.start().into());
    let mut end = text.floor_char_boundary(range.end().into());
    // A selection of whole lines ends at the start of a line that it does not include.
    if end < text.len() {
        let selected = &text[start..end];
        let selected = selected.strip_suffix('\n').unwrap_or(selected);
        end = start + selected.strip_suffix('\r').unwrap_or(selected).len();
    }
    let start = text[..start].rfind(LINE_BREAKS).map_or(0, |at| at + 1);
    let end = text[end..].find(LINE_BREAKS).map_or(text.len(), |at| end + at);
    TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32))
}
