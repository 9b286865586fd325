use std::path::PathBuf;

use brewin_base::{Dialect, Language};
use brewin_hir::Rules;

use super::{interpret, read};
use crate::commands::repl::{self, Manner};
use crate::options::LimitOptions;
use crate::{Status, render};

/// Run an OOSpy program and print its last value, as its author's interpreter does
#[derive(clap::Parser)]
#[command(name = "oospy", version)]
pub(crate) struct Args {
    /// The program. Without one, a shell opens: `env` shows the globals and `exit` leaves
    file: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<Status> {
    if args.file.is_none() {
        let rules = Rules::of(Language::Oospy, Dialect::default());
        return repl::converse(rules, args.limits, Manner::OospyShell);
    }
    let script = read(args.file.as_deref(), Language::Oospy)?;
    let problems = interpret(&script, args.limits)?;
    let Some(first) = problems.first() else { return Ok(Status::Success) };
    // The author's errors are Python's, so these end as a traceback does.
    let (line, kind) = (script.listing().line(first.range.start()), first.kind);
    render::to_stderr(&render::visible(&format!(
        "  File \"{}\", line {line}\n{}: {}\n",
        script.name,
        kind.unwrap_or(script.rules().refusal_kind),
        first.message
    )));
    Ok(Status::Failure)
}
