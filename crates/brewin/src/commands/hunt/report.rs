//! A hunt's findings, for a reader and as JSON.

use std::path::Path;
use std::time::Duration;

use brewin_base::wording::shortened;
use brewin_hunt::{Finding, Plan, Report};
use brewin_student::{Ending, Frame};
use clap::builder::styling::Style;
use serde_json::{Value, json};

use super::Args;
use crate::render::visible;

const BOLD: Style = Style::new().bold();
const MAX_FRAMES: usize = 3;
const MAX_LINES: usize = 8;
const MAX_RELATED: usize = 4;
const MAX_WIDTH: usize = 160;

pub(super) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// A path as one word of a command.
fn quoted(path: &Path) -> String {
    let text = visible(&path.to_string_lossy());
    let text = if text.starts_with('-') { format!("./{text}") } else { text };
    match text
        .chars()
        .all(|it| it.is_alphanumeric() || "_-./".contains(it) || it == std::path::MAIN_SEPARATOR)
    {
        true => text,
        false if cfg!(windows) => format!("\"{text}\""),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

/// A label, and lines that stand under each other after it.
fn labelled(label: &str, lines: &[String]) -> String {
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    String::from_iter(labels.zip(lines).map(|(label, line)| format!("  {label:10}{line}\n")))
}

fn as_text(lines: &[String]) -> String {
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

/// What a program printed, with nothing left invisible.
fn result(lines: &[String]) -> Vec<String> {
    let show = |line: &String| match line.trim() {
        "" if line.is_empty() => "(an empty line)".to_owned(),
        trimmed if trimmed != line => format!("{:?}", shortened(line, MAX_WIDTH)),
        _ => visible(&shortened(line, MAX_WIDTH)),
    };
    let mut shown = Vec::from_iter(lines.iter().map(show));
    if shown.len() > MAX_LINES + 2 {
        let more = format!("({} more lines)", shown.len() - MAX_LINES - 1);
        shown.splice(MAX_LINES..shown.len() - 1, [more]);
    }
    if shown.is_empty() { vec!["(no output)".to_owned()] } else { shown }
}

/// Where the student's code crashed, hung, or raised an error that was not due.
fn frames(finding: &Finding) -> &[Frame] {
    let all = &finding.outcome.frames;
    let count = match finding.outcome.ending {
        Ending::Raised { .. } if finding.actual.last() == finding.expected.last() => 0,
        Ending::Raised { .. } => 1,
        _ => MAX_FRAMES,
    };
    &all[all.len().saturating_sub(count)..]
}

pub(super) struct View<'v> {
    pub(super) args: &'v Args,
    pub(super) plan: &'v Plan,
    pub(super) report: &'v Report,
    /// Of each finding's test, unless it could not be written.
    pub(super) paths: &'v [Option<&'v Path>],
}

impl View<'_> {
    fn finding(&self, number: usize) -> String {
        let finding = &self.report.findings[number];
        let mut text = format!("{BOLD}{}. {}{BOLD:#}\n\n", number + 1, visible(&finding.title()));
        text.extend(
            finding
                .program
                .lines()
                .map(|line| format!("    {}", visible(line)).trim_end().to_owned() + "\n"),
        );
        text += "\n";
        text += &labelled("input:", &finding.input);
        text += &labelled("expected:", &result(&finding.expected));
        text += &labelled("yours:", &result(&finding.actual));
        let place = |frame: &Frame| {
            let file = frame.file.file_name().unwrap_or_default().to_string_lossy();
            visible(&format!(
                "{file}:{} in {}: {}",
                frame.line,
                frame.function,
                shortened(&frame.code, 90)
            ))
        };
        let places = frames(finding).iter().map(place).chain(self.same_line(number));
        text += &labelled("at:", &Vec::from_iter(places));
        text += &labelled("rule:", &[finding.rule.to_owned()]);

        let related = finding.related.iter().take(MAX_RELATED).map(|&topic| topic.to_owned());
        text += &labelled("likewise:", &Vec::from_iter(related));
        let trace = self.paths[number].map(|path| format!("brewin trace {} --open", quoted(path)));
        text + &labelled("draw it:", &Vec::from_iter(trace)) + "\n"
    }

    /// One line may report several slips, so such findings stay apart, each with its test.
    fn same_line(&self, number: usize) -> Option<String> {
        let findings = &self.report.findings;
        let line = frames(&findings[number]).last()?;
        let first = findings[..number].iter().position(|it| frames(it).last() == Some(line))?;
        Some(format!("(the same line as in {}, so one fix may mend both)", first + 1))
    }

    /// Most come with the course's own code, so they get little room.
    fn disputed(&self, number: usize) -> String {
        let finding = &self.report.findings[number];
        let path = self.paths[number].map(|path| format!("  {}\n", quoted(path)));
        format!(
            "- {}\n  {}\n{}",
            visible(&finding.title()),
            finding.dispute.unwrap_or_default(),
            path.unwrap_or_default()
        )
    }

    pub(super) fn text(&self, elapsed: Duration) -> String {
        let Report { findings, programs, .. } = self.report;
        let bugs = findings.iter().filter(|finding| finding.dispute.is_none()).count();
        let mut text = String::from_iter((0..bugs).map(|number| self.finding(number)));
        if bugs < findings.len() {
            text += &format!(
                "{BOLD}Disputed{BOLD:#}: these differ from our result, but may be no bugs. They are not counted.\n\n"
            );
            text.extend((bugs..findings.len()).map(|number| self.disputed(number)));
            text += "\n";
        }
        let interpreter = quoted(&self.args.interpreter);
        let found = if bugs == 0 { "Nothing".to_owned() } else { counted(bugs, "bug") };
        let disputed = Some(findings.len() - bugs).filter(|&count| count > 0);
        text += &format!(
            "{BOLD}{found} found{BOLD:#} in {interpreter} ({} {}){}. {} {} in {:.0} s with seed {}.\n",
            self.plan.edition,
            self.plan.dialect,
            disputed.map(|count| format!(", besides {count} disputed")).unwrap_or_default(),
            if self.report.is_interrupted { "Interrupted after" } else { "Tried" },
            counted(*programs, "program"),
            elapsed.as_secs_f64(),
            self.plan.seed,
        );
        if self.report.unparsed > 0 {
            text += &format!(
                "Your parser did not take {} of them, which were passed over.\n",
                self.report.unparsed
            );
        }
        if bugs == 0 {
            text += "That is no proof that there are no bugs: a longer --budget or another --seed tries other programs.\n";
        } else if self.paths.iter().all(Option::is_some) {
            let folder = quoted(&self.args.out.join(self.plan.dialect.id()));
            text +=
                &format!("Each is saved as a test: brewin test {folder} --against {interpreter}\n");
            if bugs > 1 {
                text += "Some may have one cause, so run those tests after each fix.\n";
            }
            text += "One bug can hide another, so hunt again once these pass.\n";
        }
        text
    }

    pub(super) fn json(&self) -> Value {
        let finding = |(finding, path): (&Finding, &Option<&Path>)| {
            let frame = |it: &Frame| json!({"file": it.file.to_string_lossy(), "line": it.line, "function": it.function});
            let is_placed = !frames(finding).is_empty();
            json!({
                "file": path.map(Path::to_string_lossy),
                "title": finding.title(),
                "expected": as_text(&finding.expected),
                "actual": as_text(&finding.actual),
                "disputed": finding.dispute.is_some(),
                "dispute": finding.dispute,
                "rule": finding.rule,
                "related": finding.related,
                "program": finding.program,
                "detail": is_placed.then(|| finding.outcome.traceback()),
                "frames": Vec::from_iter(finding.outcome.frames.iter().filter(|_| is_placed).map(frame)),
            })
        };
        json!({
            "programs": self.report.programs,
            "edition": self.plan.edition.id(),
            "dialect": self.plan.dialect.id(),
            "seed": self.plan.seed,
            "interrupted": self.report.is_interrupted,
            "findings": Vec::from_iter(self.report.findings.iter().zip(self.paths).map(finding)),
        })
    }
}
