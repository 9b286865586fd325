use std::time::Duration;

use annotate_snippets::renderer::{AnsiColor, Style};
use brewin_base::wording::{counted, shortened};
use similar::{ChangeTag, TextDiff};

use crate::render;

const MOST_LINES: usize = 60;
const MOST_COLUMNS: usize = 300;

/// The line, in quotes and with escapes if the eye could miss something in it.
pub(super) fn legible(line: &str, most: usize) -> String {
    let kept: String = line.chars().take(most).collect();
    let quoted = format!("{kept:?}");
    let is_hidden = |c: char| !matches!(c, '"' | '\'' | '\\') && c.escape_debug().len() > 1;
    if line.is_empty() || line.trim() != line || kept.contains(is_hidden) {
        quoted + if kept.len() < line.len() { "…" } else { "" }
    } else {
        render::visible(&shortened(line, most))
    }
}

fn style_of(tag: ChangeTag) -> (char, Style) {
    match tag {
        ChangeTag::Equal => (' ', Style::new()),
        ChangeTag::Delete => ('-', AnsiColor::Red.on_default()),
        ChangeTag::Insert => ('+', AnsiColor::Green.on_default()),
    }
}

fn styled(tag: ChangeTag, text: &str) -> String {
    let (sign, style) = style_of(tag);
    format!("{style}{sign} {text}{style:#}")
}

/// The lines that differ, with a few equal ones around them.
pub(super) fn diff(expected: &[String], actual: &[String]) -> String {
    let old: Vec<&str> = expected.iter().map(String::as_str).collect();
    let new: Vec<&str> = actual.iter().map(String::as_str).collect();
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(&old, &new);
    let legend = [styled(ChangeTag::Delete, "expected"), styled(ChangeTag::Insert, "actual")];
    let (mut lines, mut left_out) = (vec![legend.join("  ")], 0);
    for group in diff.grouped_ops(3) {
        if group.first().is_some_and(|op| op.old_range().start > 0) && left_out == 0 {
            lines.push("  …".to_owned());
        }
        for change in group.iter().flat_map(|op| diff.iter_changes(op)) {
            match lines.len() < MOST_LINES {
                true => lines.push(styled(change.tag(), &legible(change.value(), MOST_COLUMNS))),
                false => left_out += 1,
            }
        }
    }
    lines.extend((left_out > 0).then(|| format!("  … and {}", counted(left_out, "more line"))));
    lines.join("\n") + "\n"
}
