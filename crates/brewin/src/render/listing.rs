//! Positions in a text, and excerpts of it. An excerpt's cost does not grow with the text.

use std::cell::Cell;

use annotate_snippets::{AnnotationKind, Element, Origin, Snippet};
use brewin_base::{LineIndex, TextRange, TextSize};
use brewin_syntax::Parse;

/// The bytes of a line that are shown before and after its marks, and the most that one marks.
const REACH: usize = 80;
/// Marks that are more lines apart get excerpts of their own.
const MOST_LINES_APART: u32 = 30;

pub(super) struct Mark {
    pub(super) range: TextRange,
    pub(super) label: Option<String>,
}

/// A mark cut to its first line.
struct Placed {
    line: u32,
    start: usize,
    end: usize,
    kind: AnnotationKind,
    label: Option<String>,
}

/// A text with the name that messages give it.
pub(crate) struct Listing {
    name: String,
    parse: Parse,
    index: LineIndex,
    /// The last offset asked for and its column, so that one huge line is counted only once.
    last: Cell<(usize, usize)>,
}

impl Listing {
    pub(crate) fn new(name: &str, parse: &Parse) -> Listing {
        let index = LineIndex::new(parse.text());
        Listing { name: name.to_owned(), parse: parse.clone(), index, last: Cell::default() }
    }

    fn line_bounds(&self, line: u32) -> (usize, usize) {
        let range = self.index.line_range(self.parse.text(), line);
        (range.start().into(), range.end().into())
    }

    pub(crate) fn line(&self, offset: TextSize) -> usize {
        self.index.line_of(offset) as usize + 1
    }

    /// The line and the column, from 1. A column counts characters.
    pub(crate) fn position(&self, offset: TextSize) -> (usize, usize) {
        let text = self.parse.text();
        let (start, end) = self.line_bounds(self.index.line_of(offset));
        let at = text.floor_char_boundary(offset.into());
        let count = |from: usize, to: usize| text[from..to].chars().count();
        let column = match self.last.get() {
            (last, column) if (start..=at).contains(&last) => column + count(last, at),
            (last, column) if (at..=end).contains(&last) => column - count(at, last),
            _ => count(start, at),
        };
        self.last.set((at, column));
        (self.line(offset), column + 1)
    }

    /// `PATH:LINE:COL`
    pub(crate) fn location(&self, offset: TextSize) -> String {
        let (line, column) = self.position(offset);
        format!("{}:{line}:{column}", self.name)
    }

    fn place(&self, mark: Mark, kind: AnnotationKind) -> Placed {
        let (text, line) = (self.parse.text(), self.index.line_of(mark.range.start()));
        let line_end = self.line_bounds(line).1;
        let start = text.floor_char_boundary(line_end.min(mark.range.start().into()));
        let end =
            text.floor_char_boundary(line_end.min(mark.range.end().into()).min(start + REACH));
        Placed { line, start, end, kind, label: mark.label }
    }

    /// The location of `primary`, and the marked lines.
    pub(super) fn excerpt(
        &self,
        primary: Mark,
        related: impl IntoIterator<Item = Mark>,
    ) -> Vec<Element<'_>> {
        let (line, column) = self.position(primary.range.start());
        let mut marks = vec![self.place(primary, AnnotationKind::Primary)];
        marks.extend(related.into_iter().map(|mark| self.place(mark, AnnotationKind::Context)));
        marks.sort_by_key(|mark| mark.start);
        let are_near = |a: &Placed, b: &Placed| match b.line - a.line {
            0 => b.start <= a.end + REACH,
            apart => apart <= MOST_LINES_APART,
        };
        let origin = Origin::path(super::visible(&self.name)).line(line).char_column(column);
        let snippets = marks.chunk_by(are_near).map(|near| self.snippet(near));
        std::iter::once(origin.into()).chain(snippets).collect()
    }

    /// Copies the lines of `marks`, with LF endings and with the far ends of long lines cut.
    fn snippet(&self, marks: &[Placed]) -> Element<'static> {
        let text = self.parse.text();
        let (mut shown, mut annotations) = (String::new(), Vec::new());
        for line in marks[0].line..=marks[marks.len() - 1].line {
            let own = || marks.iter().filter(|mark| mark.line == line);
            let (start, end) = self.line_bounds(line);
            let first = own().map(|mark| mark.start).min().unwrap_or(start);
            let last = own().map(|mark| mark.end).max().unwrap_or(start);
            let (from, to) = match end - start > 2 * REACH {
                true => (
                    text.floor_char_boundary(first.saturating_sub(REACH / 2).max(start)),
                    text.floor_char_boundary((last + REACH / 2).min(end)),
                ),
                false => (start, end),
            };
            shown.extend((from > start).then_some('…'));
            let moved = |offset: usize| shown.len() + offset - from;
            annotations.extend(own().map(|mark| {
                mark.kind.span(moved(mark.start)..moved(mark.end)).label(mark.label.clone())
            }));
            shown += &text[from..to];
            shown += if to < end { "…\n" } else { "\n" };
        }
        Snippet::source(shown)
            .line_start(marks[0].line as usize + 1)
            .annotations(annotations)
            .into()
    }
}
