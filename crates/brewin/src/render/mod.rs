//! Messages for a terminal. They are always styled; the streams of `anstream` drop the colour.

mod listing;

use std::fmt::Display;
use std::io::{self, Write};

use annotate_snippets::{Group, Level, Renderer};
use anstream::adapter::strip_str;
use anstream::stream::RawStream;
use brewin_base::{Diagnostic, Severity};
use brewin_hir::Rules;
use brewin_interp::RuntimeError;
pub(crate) use listing::Listing;
use listing::Mark;

use crate::{Status, options};

/// More related places than this would bury the message.
const MOST_LABELS: usize = 8;

fn render(groups: &[Group<'_>]) -> String {
    // A listing has already cut its long lines.
    let text = Renderer::styled().term_width(1000).render(groups);
    // Its excerpts have no path, from which the library would work out a column in the cut line.
    // The library announces them all the same.
    let announces_nothing = |line: &str| strip_str(line).to_string().trim() == ":::";
    text.lines().filter(|line| !announces_nothing(line)).flat_map(|line| [line, "\n"]).collect()
}

fn help(text: impl Into<String>) -> Group<'static> {
    Group::with_title(Level::HELP.secondary_title(text.into()))
}

/// A buffered stream that keeps colour only if `stream` should have it.
pub(crate) fn buffered<S: RawStream + 'static>(stream: S) -> impl Write {
    let choice = anstream::AutoStream::choice(&stream);
    anstream::AutoStream::new(Box::new(io::BufWriter::new(stream)) as Box<dyn Write>, choice)
}

fn send(mut stream: impl Write, text: &str) -> io::Result<()> {
    stream.write_all(text.as_bytes())?;
    stream.flush()
}

pub(crate) fn to_stdout(text: &str) -> io::Result<()> {
    send(buffered(io::stdout()), text)
}

/// There is nowhere to report a failure of this stream.
pub(crate) fn to_stderr(text: &str) {
    _ = send(buffered(io::stderr()), text);
}

/// Reports wrong usage, or a file that cannot be read or written.
pub(crate) fn trouble(message: impl Display) -> Status {
    to_stderr(&render(&[Group::with_title(Level::ERROR.primary_title(message.to_string()))]));
    Status::Trouble
}

/// `text` with its control characters spelt out, so that a terminal shows them and obeys none.
pub(crate) fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && !matches!(c, '\n' | '\t') {
            shown.extend(c.escape_debug());
        } else {
            shown.push(c);
        }
    }
    shown
}

pub(crate) fn diagnostic(listing: &Listing, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let primary = Mark { range: diagnostic.range, label: diagnostic.consequence() };
    let labels = diagnostic.labels.iter().take(MOST_LABELS);
    let related =
        labels.map(|label| Mark { range: label.range, label: Some(label.message.clone()) });
    let title = level.primary_title(&diagnostic.message).id(diagnostic.code.name());
    let fix = || diagnostic.fixes.first().map(|fix| lower_first(&fix.title));
    let mut groups = vec![title.elements(listing.excerpt(primary, related))];
    groups.extend(diagnostic.help.clone().or_else(fix).map(|text| help(visible(&text))));
    render(&groups)
}

fn lower_first(text: &str) -> String {
    let mut rest = text.chars();
    rest.next().into_iter().flat_map(char::to_lowercase).chain(rest).collect()
}

/// Reports the errors that keep a program from running.
pub(crate) fn refusal(listing: &Listing, errors: &[Diagnostic]) -> Status {
    let rendered: Vec<String> = errors.iter().map(|error| diagnostic(listing, error)).collect();
    to_stderr(&rendered.join("\n"));
    Status::Failure
}

/// `listings` are the texts that the machine was given, in order.
pub(crate) fn runtime_error(listings: &[Listing], rules: &Rules, error: &RuntimeError) -> String {
    let kind = format!("{}{}", rules.error_prefix, error.kind);
    let title = Level::ERROR.primary_title(&error.message).id(kind);
    let primary = Mark { range: error.range, label: None };
    let mut text = render(&[title.elements(listings[error.source].excerpt(primary, []))]);
    // A script's top level is no call.
    if rules.entry_function.is_some() || error.stack.len() > 1 {
        for line in error.stack_lines(|entry| listings[entry.source].location(entry.range.start()))
        {
            text += &format!("  {}\n", visible(&line));
        }
    }
    if let Some(flag) = error.limit.and_then(options::flag_of) {
        text += &render(&[help(format!("`{flag}` changes this limit"))]);
    }
    text
}
