use std::ops::Range;

use crate::{TextEdit, TextRange, TextSize};

/// A zero-based position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineCol {
    pub line: u32,
    pub column: u32,
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColumnUnit {
    Utf8,
    Utf16,
    Char,
}

impl ColumnUnit {
    pub fn measure(self, text: &str) -> u32 {
        text.chars().map(|c| self.width(c)).sum()
    }

    fn width(self, c: char) -> u32 {
        match self {
            ColumnUnit::Utf8 => c.len_utf8() as u32,
            ColumnUnit::Utf16 => c.len_utf16() as u32,
            ColumnUnit::Char => 1,
        }
    }
}

/// Splits after each LF, CRLF or lone CR.
pub fn lines_with_endings(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let end = match memchr::memchr2(b'\n', b'\r', rest.as_bytes()) {
            Some(at) if rest[at..].starts_with("\r\n") => at + 2,
            Some(at) => at + 1,
            None => rest.len(),
        };
        let line;
        (line, rest) = rest.split_at(end);
        (!line.is_empty()).then_some(line)
    })
}

/// The starts of the lines that follow an ending whose last byte is in `within`.
fn starts_after(text: &str, within: Range<usize>) -> impl Iterator<Item = TextSize> {
    let (bytes, first) = (text.as_bytes(), within.start);
    memchr::memchr2_iter(b'\n', b'\r', &bytes[within])
        .map(move |at| first + at)
        .filter(move |&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .map(|at| TextSize::new(at as u32 + 1))
}

/// Converts between offsets and positions. LF, CRLF and a lone CR all end a line.
///
/// The methods take the text that the index was built from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    starts: Vec<TextSize>,
    is_ascii: bool,
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let starts = std::iter::once(0.into()).chain(starts_after(text, 0..text.len()));
        LineIndex { starts: starts.collect(), is_ascii: text.is_ascii() }
    }

    /// The index of `edited`, which is what `edit` has made of this index's text.
    pub fn after_edit(&self, edit: &TextEdit, edited: &str) -> LineIndex {
        let (start, added) = (edit.range.start(), TextSize::of(&edit.text));
        // A CR just before the edit may gain or lose its LF.
        let changed = usize::from(start).saturating_sub(1)..usize::from(start + added);
        let before = self.starts.partition_point(|&own| own < start).max(1);
        let after = self.starts.partition_point(|&own| own <= edit.range.end());
        let mut starts = Vec::with_capacity(self.starts.len() + 1);
        starts.extend_from_slice(&self.starts[..before]);
        starts.extend(starts_after(edited, changed));
        starts.extend(self.starts[after..].iter().map(|&own| own - edit.range.len() + added));
        let unknown = if self.is_ascii { &edit.text } else { edited };
        LineIndex { starts, is_ascii: unknown.is_ascii() }
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// The line without its ending. A line past the last is empty, at the end of the text.
    pub fn line_range(&self, text: &str, line: u32) -> TextRange {
        let start_of = |line: usize| self.starts.get(line).copied().unwrap_or(TextSize::of(text));
        let whole = TextRange::new(start_of(line as usize), start_of(line as usize + 1));
        TextRange::at(whole.start(), TextSize::of(text[whole].trim_end_matches(['\n', '\r'])))
    }

    pub fn line_col(&self, text: &str, offset: TextSize, unit: ColumnUnit) -> LineCol {
        let offset = TextSize::new(text.floor_char_boundary(offset.into()) as u32);
        let line = self.line_of(offset);
        let before = &text[TextRange::new(self.starts[line as usize], offset)];
        let column = if self.is_ascii || unit == ColumnUnit::Utf8 {
            before.len() as u32
        } else {
            unit.measure(before)
        };
        LineCol { line, column }
    }

    /// A position past the end of its line, or inside a character, is moved back.
    pub fn offset(&self, text: &str, position: LineCol, unit: ColumnUnit) -> TextSize {
        let line = self.line_range(text, position.line);
        if self.is_ascii {
            return line.start() + line.len().min(position.column.into());
        }
        let mut column = 0;
        let past = text[line].char_indices().find(|&(_, c)| {
            column += unit.width(c);
            column > position.column
        });
        past.map_or(line.end(), |(at, _)| line.start() + TextSize::new(at as u32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn offset(text: &str, line: u32, column: u32, unit: ColumnUnit) -> u32 {
        LineIndex::new(text).offset(text, LineCol { line, column }, unit).into()
    }

    #[test]
    fn all_three_endings_end_a_line() {
        let text = "a\nb\r\nc\rd";
        assert_eq!([0, 1, 2, 3].map(|line| offset(text, line, 0, ColumnUnit::Utf16)), [0, 2, 5, 7]);
        assert_eq!(lines_with_endings(text).collect::<Vec<_>>(), ["a\n", "b\r\n", "c\r", "d"]);
    }

    #[test]
    fn every_edit_gives_the_index_of_the_new_text() {
        for text in ["", "\n", "a\r\nb\r\r\n\né\r", "a\rb\nc"] {
            let places = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
            let ranges = places().flat_map(|end| {
                places().take_while(move |&start| start <= end).map(move |start| (start, end))
            });
            for (start, end) in ranges {
                for new in ["", "x", "\n", "\r", "\r\n", "\né\r"] {
                    let range = TextRange::new((start as u32).into(), (end as u32).into());
                    let edit = TextEdit::replace(range, new);
                    let edited = TextEdit::apply_all(text, std::slice::from_ref(&edit));
                    let index = LineIndex::new(text).after_edit(&edit, &edited);
                    assert_eq!(index, LineIndex::new(&edited), "{text:?} {edit:?}");
                }
            }
        }
    }

    #[test]
    fn positions_past_the_end_are_clamped() {
        assert_eq!(offset("ab\r\ncd", 0, u32::MAX, ColumnUnit::Utf16), 2);
        assert_eq!(offset("aé\r\ncd", u32::MAX, 0, ColumnUnit::Utf16), 7);
    }

    #[test]
    fn columns_count_in_the_given_unit() {
        let text = "😀x";
        for (unit, column) in [(ColumnUnit::Utf8, 4), (ColumnUnit::Utf16, 2), (ColumnUnit::Char, 1)]
        {
            assert_eq!(offset(text, 0, column, unit), 4);
            assert_eq!(LineIndex::new(text).line_col(text, 4.into(), unit).column, column);
        }
        assert_eq!(offset(text, 0, 1, ColumnUnit::Utf16), 0);
    }
}
