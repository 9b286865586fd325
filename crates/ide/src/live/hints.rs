//! The hints that a live run leaves at the ends of lines.

use std::collections::BTreeMap;

use brewin_base::wording::{counted, shortened};
use brewin_base::{LineIndex, TextEdit, TextRange, TextSize};
use brewin_interp::Limit;
use brewin_runner::Loaded;
use brewin_syntax::Parse;
use rustc_hash::FxHashSet;

use super::{Recorder, SHOWN_VALUES};
use crate::markup::on_one_line;
use crate::{InlayHint, InlayKind};

const LINE_BREAKS: [char; 2] = ['\n', '\r'];

fn end_of_line(text: &str, offset: TextSize) -> TextSize {
    let rest = &text[offset.into()..];
    offset + TextSize::of(rest.split(LINE_BREAKS).next().unwrap_or(rest))
}

fn beside(text: &str, offset: TextSize, label: String) -> InlayHint {
    InlayHint { offset: end_of_line(text, offset), kind: InlayKind::Output, label }
}

/// Says why the run went no further than the read at `place`.
pub(super) fn needs_input(loaded: &Loaded, place: TextRange) -> InlayHint {
    let advice = match loaded.can_be_a_test().then(|| loaded.input_block()) {
        None => "run the file to type it",
        Some(None) => "add an *IN* block",
        Some(Some(_)) => "add a line to the *IN* block",
    };
    beside(loaded.parse.text(), place.end(), format!("⋯ needs input: {advice}"))
}

pub(super) fn cut_off(parse: &Parse, limit: Limit, place: TextRange) -> InlayHint {
    let reason = match limit {
        Limit::Output => "it prints too much",
        Limit::Heap | Limit::Product => "it needs too much memory",
        _ => "it takes too long",
    };
    beside(parse.text(), place.start(), format!("⋯ live run cut off here: {reason}"))
}

fn shown(written: &str) -> String {
    let start = &written[..written.floor_char_boundary(400)];
    shortened(&on_one_line(start.strip_suffix('\n').unwrap_or(start)), 60)
}

/// The first of a line's writes, and their number if the run came back to that line.
fn summary(writes: &[(TextRange, &str)], is_over: bool) -> Option<String> {
    let (_, first) = *writes.first()?;
    let origins: FxHashSet<TextRange> = writes.iter().map(|write| write.0).collect();
    let count = format!("{}{}", writes.len(), if is_over { "" } else { "+" });
    // The limit on output may have cut the last write short.
    let is_cut = !is_over && writes.len() > SHOWN_VALUES;
    let whole = &writes[..writes.len() - usize::from(is_cut)];
    if origins.len() < writes.len() && whole.iter().all(|write| write.1 == first) {
        return Some(format!("{} ({count}×)", shown(first)));
    }
    let mut parts: Vec<String> = writes.iter().take(SHOWN_VALUES).map(|w| shown(w.1)).collect();
    // Without quotes, a reader could not tell where such a part ends.
    if parts.len() > 1 && parts.iter().any(|part| part.is_empty() || part.contains(',')) {
        parts = parts.iter().map(|part| format!("\"{part}\"")).collect();
    }
    parts.extend((writes.len() > SHOWN_VALUES).then(|| "…".to_owned()));
    let is_one_line = |written: &str| written.find('\n').map(|at| at + 1) == Some(written.len());
    let unit = if whole.iter().all(|write| is_one_line(write.1)) { "line" } else { "piece" };
    Some(match origins.len() < writes.len() {
        true if is_over => format!("{} ({})", parts.join(", "), counted(writes.len(), unit)),
        true => format!("{} ({count} {unit}s)", parts.join(", ")),
        false => parts.join(", "),
    })
}

/// With `has_ending`, the last write is what the language prints when a run ends.
pub(super) fn of_output(
    text: &str,
    recorder: &Recorder<'_>,
    is_over: bool,
    has_ending: bool,
) -> Vec<InlayHint> {
    let (lines, mut start) = (LineIndex::new(text), 0);
    let mut by_line: BTreeMap<u32, Vec<(TextRange, &str)>> = BTreeMap::new();
    for &(origin, end) in &recorder.writes {
        let written = &recorder.output[std::mem::replace(&mut start, end)..end];
        by_line.entry(lines.line_of(origin.end())).or_default().push((origin, written));
    }
    let last_line = recorder.writes.last().map(|(origin, _)| lines.line_of(origin.end()));
    let hint = |(line, mut writes): (u32, Vec<(TextRange, &str)>)| {
        let ending = writes.pop_if(|_| has_ending && last_line == Some(line));
        let parts = [summary(&writes, is_over), ending.map(|(_, written)| shown(written))];
        let label = format!("⇒ {}", Vec::from_iter(parts.into_iter().flatten()).join(", "));
        InlayHint { offset: lines.line_range(text, line).end(), kind: InlayKind::Output, label }
    };
    by_line.into_iter().map(hint).collect()
}

/// Keeps each hint at the end of its line when `edit` turns `old` into `new`. A line that is
/// deleted takes its hint with it.
pub fn follow_edit(hints: &mut Vec<InlayHint>, old: &str, edit: &TextEdit, new: &str) {
    let (start, end) = (edit.range.start(), edit.range.end());
    let inserted_end = start + TextSize::of(&edit.text);
    hints.retain_mut(|hint| {
        if hint.offset > end {
            hint.offset = hint.offset - end + inserted_end;
        } else if hint.offset >= start {
            let kept = &old[..start.into()];
            let kept_start = kept.rsplit(LINE_BREAKS).next().unwrap_or(kept);
            let is_first_line = end_of_line(old, start) == hint.offset;
            if !is_first_line || (kept_start.trim().is_empty() && edit.text.trim().is_empty()) {
                return false;
            }
            hint.offset = end_of_line(new, start);
        }
        true
    });
}
