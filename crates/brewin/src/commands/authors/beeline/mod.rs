mod errors;

use std::ffi::OsString;
use std::fmt::Write as _;
use std::io::{self, IsTerminal, Write as _};

use brewin_base::{Language, LineIndex};
use clap::{CommandFactory, Parser};
use errors::span;

use super::{interpret, read, tokens};
use crate::Status;
use crate::options::LimitOptions;
use crate::render;
use crate::script::Script;

const DEBUG: u8 = 1;
const ERROR: u8 = 4;

/// Run the Beeline program on the standard input, as its author's `beeline` does
#[derive(Parser)]
#[command(name = "beeline", version, infer_long_args = true)]
#[command(disable_version_flag = true, disable_help_flag = true)]
pub(crate) struct Args {
    /// 0 trace, 1 debug (both list tokens and statements), 2 info, 3 warning, 4 error, 5 fatal
    #[arg(short, long = "debug_level", value_name = "LEVEL", default_value_t = ERROR)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=5), allow_negative_numbers = true)]
    debug_level: u8,
    /// Print the version
    #[arg(short, long, conflicts_with = "help")]
    version: bool,
    /// Print help
    #[arg(short, long)]
    help: bool,
    #[command(flatten)]
    limits: LimitOptions,
    #[arg(hide = true)]
    ignored: Vec<OsString>,
}

impl Args {
    /// Reads the words after the command's name. A wrong flag ends the process as any error does.
    pub(crate) fn read(name: &str, words: impl Iterator<Item = OsString>) -> Args {
        let words = std::iter::once(name.into()).chain(words);
        Args::try_parse_from(words).unwrap_or_else(|error| {
            _ = error.print();
            std::process::exit(Status::Failure as i32)
        })
    }
}

fn log_program(script: &Script, lines: &LineIndex) -> anyhow::Result<()> {
    let mut log = String::new();
    for token in tokens(&script.parse) {
        let place = span(script, lines, token.text_range());
        writeln!(log, "token {:?} {:?} at {place}", token.kind(), token.text())?;
    }
    for statement in script.parse.root().children() {
        let place = span(script, lines, statement.text_range());
        writeln!(log, "statement {:?} {:?} at {place}", statement.kind(), statement.to_string())?;
    }
    render::to_stderr(&log);
    Ok(())
}

pub(crate) fn run(args: &Args) -> anyhow::Result<Status> {
    if args.help {
        Args::command().print_help()?;
        return Ok(Status::Success);
    }
    if args.version {
        write!(io::stdout(), "{}", Args::command().render_version())?;
        return Ok(Status::Success);
    }
    if !args.ignored.is_empty() && io::stdin().is_terminal() {
        render::to_stderr("beeline reads only the standard input: write `beeline < FILE`\n");
    }
    let script = read(None, Language::Beeline)?;
    let lines = LineIndex::new(script.parse.text());
    if args.debug_level <= DEBUG {
        log_program(&script, &lines)?;
    }
    let mut problems = errors::refusals(&script, &lines);
    if problems.is_empty() {
        problems = interpret(&script, args.limits)?;
    }
    for problem in problems.iter().filter(|_| args.debug_level <= ERROR) {
        let kind = problem.kind.unwrap_or(script.rules().refusal_kind);
        let place = span(&script, &lines, errors::culprit(&script.parse.root(), problem));
        render::to_stderr(&render::visible(&format!("{kind}: {} at {place}\n", problem.message)));
    }
    Ok(if problems.is_empty() { Status::Success } else { Status::Failure })
}
