//! The calls of a stopped run, and the values to show beside each one's code.

use std::collections::BTreeMap;

use brewin_base::wording::{counted, shortened};
use brewin_base::{TextRange, TextSize};
use serde_json::{Value, json};

use crate::protocol::{self, Refusal};
use crate::run::Run;
use crate::script::Script;

/// The frames in one answer, for a client that names no number, and whatever number it names.
const PAGE: usize = 1_000;
const LARGEST_PAGE: usize = 10_000;

/// Bounds on the values beside the code.
const MOST_LINES: u32 = 200;
const MOST_IN_LINE: usize = 6;
const MOST_CHARACTERS: usize = 50;

/// A frame's id is its level plus one.
pub(crate) fn level_of(frame_id: usize, run: &Run) -> Result<usize, Refusal> {
    let level = frame_id.checked_sub(1).filter(|&level| level < run.machine.depth());
    level.ok_or_else(|| format!("there is no frame {frame_id}").into())
}

/// Where the call at `level` stands.
fn place(run: &Run, level: usize) -> Option<TextSize> {
    let before = run.progress.before.filter(|_| level == 0).map(|point| point.start);
    before.or_else(|| Some(run.machine.stack_entry(level)?.range.start()))
}

pub(crate) fn trace(run: &Run, script: &Script, asked: &protocol::StackTrace) -> Value {
    let (first, depth) = (asked.start_frame.unwrap_or(0), run.machine.depth());
    let levels = asked.levels.filter(|&count| count > 0);
    let wanted_end = levels.map_or(depth, |count| first.saturating_add(count).min(depth));
    let end = wanted_end.min(first.saturating_add(levels.map_or(PAGE, |_| LARGEST_PAGE)));
    let frame = |level: usize| {
        let mut name = run.machine.call_name(level)?;
        if level + 1 == end && end < wanted_end {
            name += &format!(" (and {} below)", counted(depth - end, "more call"));
        }
        // A frame has no end: VS Code would select up to it, and the next key would replace that.
        let (line, column) = script.position(place(run, level)?);
        let source = &script.source;
        Some(
            json!({"id": level + 1, "name": name, "source": source, "line": line, "column": column}),
        )
    };
    let mut trace = json!({"totalFrames": depth});
    trace["stackFrames"] = (first..end).filter_map(frame).collect();
    trace
}

/// A text for each line of the frame's function that names a value, down to where it stands.
pub(crate) fn inline_values(
    run: &Run,
    script: &Script,
    asked: &protocol::Frame,
) -> Result<Value, Refusal> {
    let (machine, level) = (&run.machine, level_of(asked.frame_id, run)?);
    let (last, _) = script.position(place(run, level).unwrap_or_default());
    let start = script.offset(last.saturating_sub(MOST_LINES), 0);
    let within = TextRange::new(start, script.offset(last, u32::MAX));
    let shown = |value| shortened(&machine.describe(value, false), MOST_CHARACTERS);
    let mut lines: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    for (range, value) in machine.mentions(level, within) {
        let name = script.text()[range].split_whitespace().collect::<Vec<_>>().join(" ");
        let text = format!("{name} = {}", shown(value));
        let line = lines.entry(script.position(range.start()).0).or_default();
        if line.len() < MOST_IN_LINE && !line.contains(&text) {
            line.push(text);
        }
    }
    if let Some(value) = run.returned(level) {
        lines.entry(last).or_default().push(format!("returns {}", shown(value)));
    }
    let values = lines.iter().map(|(line, texts)| json!({"line": line, "text": texts.join(", ")}));
    Ok(json!({"values": values.collect::<Value>()}))
}
