//! Chooses the line breaks, in time linear in the size of the document.

use brewin_base::limits::SOURCE_BYTES;
use brewin_base::{TextRange, TextSize};
use unicode_width::UnicodeWidthStr;

use crate::changes::LINE_BREAKS;
use crate::document::{Document, Gap, Group, Item, Margin};
use crate::{Indent, Options};

const TAB_COLUMNS: usize = 4;

/// The width of what cannot stand on one line.
const TOO_WIDE: usize = usize::MAX;

/// Deep nesting can multiply a file's size, until the result could not be read again.
pub(crate) struct TooLarge;

#[derive(Clone, Copy, Default)]
struct Frame {
    outer: usize,
    inner: usize,
    /// Spaces after the indentation.
    padding: usize,
    is_broken: bool,
}

/// Calls `set_space` with each stretch between two tokens and the white space that belongs there.
pub(crate) fn print(
    document: &Document<'_>,
    options: &Options,
    mut set_space: impl FnMut(TextRange, &str),
) -> Result<(), TooLarge> {
    let (unit, unit_columns) = match options.indent {
        Indent::Spaces(count) => (" ".repeat(count.into()), count.into()),
        Indent::Tabs => ("\t".to_owned(), TAB_COLUMNS),
    };
    let mut widths = group_widths(document).into_iter();
    let (mut frame, mut frames) = (Frame::default(), Vec::new());
    let (mut space, mut column) = (String::new(), 0usize);
    let (mut end, mut size) = (document.start, usize::from(document.start));
    for &item in &document.items {
        match item {
            Item::Open(group) => {
                let width = widths.next().unwrap_or_default();
                let is_broken = width == TOO_WIDE || column + width > options.width;
                let inner = frame.inner
                    + usize::from(is_broken && matches!(group, Group::Indented | Group::Hugging));
                let padding = match group {
                    Group::Hanging => column.saturating_sub(inner * unit_columns),
                    _ => frame.padding,
                };
                frames.push(frame);
                frame = Frame { outer: frame.inner, inner, padding, is_broken };
            }
            Item::Close => frame = frames.pop().unwrap_or_default(),
            Item::HeadEnd => {}
            Item::Gap(gap, margin) if gap.always_breaks() || gap.may_break() && frame.is_broken => {
                let level = match margin {
                    Margin::Inner => frame.inner,
                    Margin::Outer => frame.outer,
                    Margin::Continuation => frame.inner + 1,
                };
                let lines = if gap == Gap::BlankLine { 2 } else { 1 };
                space.extend(std::iter::repeat_n(document.line_ending, lines));
                space.extend(std::iter::repeat_n(unit.as_str(), level));
                space.extend(std::iter::repeat_n(' ', frame.padding));
                column = level * unit_columns + frame.padding;
            }
            Item::Gap(gap, _) => {
                space.extend(gap.has_space().then_some(' '));
                column += usize::from(gap.has_space());
            }
            Item::Token(range) | Item::Comment { range, .. } => {
                let text = &document.text[range];
                column = match text.rsplit_once(LINE_BREAKS) {
                    Some((_, last_line)) => last_line.width(),
                    None => column + text.width(),
                };
                size += space.len() + text.len();
                if size > SOURCE_BYTES {
                    return Err(TooLarge);
                }
                set_space(TextRange::new(end, range.start()), &space);
                space.clear();
                end = range.end();
            }
        }
    }
    set_space(TextRange::new(end, TextSize::of(document.text)), &space);
    if size + space.len() > SOURCE_BYTES { Err(TooLarge) } else { Ok(()) }
}

/// A group that is being measured.
struct Measured {
    index: usize,
    is_hugging: bool,
    start: usize,
    forced_before: usize,
    is_settled: bool,
}

/// For each group, the columns that it needs on one line, with whatever follows it up to the
/// next possible break.
fn group_widths(document: &Document<'_>) -> Vec<usize> {
    let mut widths = Vec::new();
    let mut open: Vec<Measured> = Vec::new();
    let mut awaiting_break: Vec<(usize, usize)> = Vec::new();
    // Both count from the start of the file, as if it were one line.
    let (mut position, mut forced) = (0, 0);
    for &item in &document.items {
        let (ends_line, width) = match item {
            Item::Open(group) => {
                let (index, is_hugging) = (widths.len(), group == Group::Hugging);
                let (start, forced_before) = (position, forced);
                open.push(Measured { index, is_hugging, start, forced_before, is_settled: false });
                widths.push(TOO_WIDE);
                continue;
            }
            Item::HeadEnd | Item::Close => {
                if let Some(group) = open.last_mut()
                    && !std::mem::replace(&mut group.is_settled, true)
                    && group.forced_before == forced
                {
                    awaiting_break.push((group.index, group.start));
                }
                open.pop_if(|_| matches!(item, Item::Close));
                continue;
            }
            // The `)` of a hugging group mostly stays on the line of the `}` before it.
            Item::Gap(_, Margin::Outer) if open.last().is_some_and(|group| group.is_hugging) => {
                continue;
            }
            Item::Gap(gap, _) => {
                forced += usize::from(gap.always_breaks());
                (gap.may_break(), usize::from(gap.has_space()))
            }
            Item::Comment { is_measured: false, .. } => {
                // Nor does the space before it count.
                position = position.saturating_sub(1);
                (true, 1)
            }
            Item::Token(range) | Item::Comment { range, .. } => {
                let text = &document.text[range];
                let first_line = text.split(LINE_BREAKS).next().unwrap_or_default();
                let spans_lines = first_line.len() < text.len();
                forced += usize::from(spans_lines && matches!(item, Item::Comment { .. }));
                position += first_line.width();
                (spans_lines, 0)
            }
        };
        if ends_line {
            for (index, start) in awaiting_break.drain(..) {
                widths[index] = position.saturating_sub(start);
            }
        }
        position += width;
    }
    widths
}
