//! Folding and selection ranges.

use tower_lsp::lsp_types as lsp;

use crate::view::View;

/// A selection range nests its parents, and clients limit how deep JSON may nest.
const MOST_SELECTIONS: usize = 64;

pub(crate) fn folding_ranges(view: &View) -> Vec<lsp::FoldingRange> {
    let mut ranges: Vec<_> = brewin_ide::folds(&view.text.parse)
        .into_iter()
        .map(|fold| lsp::FoldingRange {
            start_line: view.text.lines.line_of(fold.range.start()),
            end_line: view.text.lines.line_of(fold.range.end()),
            kind: fold.is_comment.then_some(lsp::FoldingRangeKind::Comment),
            ..lsp::FoldingRange::default()
        })
        .collect();
    ranges.dedup_by_key(|range| range.start_line);
    ranges.truncate(
        view.client.number("/textDocument/foldingRange/rangeLimit").unwrap_or(usize::MAX),
    );
    ranges
}

pub(crate) fn selection_range(view: &View, position: lsp::Position) -> Option<lsp::SelectionRange> {
    let ranges = brewin_ide::selection_ranges(&view.text.parse, view.text.offset(position));
    let nest = |parent: Option<_>, range| {
        Some(lsp::SelectionRange { range: view.text.range(range), parent: parent.map(Box::new) })
    };
    ranges.into_iter().take(MOST_SELECTIONS).rfold(None, nest)
}
