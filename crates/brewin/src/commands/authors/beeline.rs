use std::fmt::Write;

use brewin_base::{Language, TextRange};

use super::{interpret, read, tokens};
use crate::Status;
use crate::options::LimitOptions;
use crate::render::{self, Listing};
use crate::script::Script;

const DEBUG: u8 = 1;
const ERROR: u8 = 4;

/// Run the Beeline program on the standard input, as its author's `beeline` does
#[derive(clap::Parser)]
#[command(name = "beeline", version, disable_version_flag = true)]
pub(crate) struct Args {
    /// 0 trace, 1 debug (both list tokens and statements), 2 info, 3 warning, 4 error, 5 fatal
    #[arg(short, long = "debug_level", value_name = "LEVEL", default_value_t = ERROR)]
    #[arg(value_parser = clap::value_parser!(u8).range(0..=5))]
    debug_level: u8,
    /// Print the version
    #[arg(short, long, action = clap::ArgAction::Version)]
    version: (),
    #[command(flatten)]
    limits: LimitOptions,
}

/// `LINE:FIRSTCOL-LASTCOL`, of the part of `range` on its first line.
fn span(script: &Script, listing: &Listing, range: TextRange) -> String {
    let (line, first) = listing.position(range.start());
    let length =
        script.parse.text()[range].chars().take_while(|c| !matches!(c, '\n' | '\r')).count();
    format!("{line}:{first}-{}", first + length.saturating_sub(1))
}

fn log_program(script: &Script, listing: &Listing) -> anyhow::Result<()> {
    let mut log = String::new();
    for token in tokens(&script.parse) {
        let place = span(script, listing, token.text_range());
        writeln!(log, "token {:?} {:?} at {place}", token.kind(), token.text())?;
    }
    for statement in script.parse.root().children() {
        let place = span(script, listing, statement.text_range());
        writeln!(log, "statement {:?} {:?} at {place}", statement.kind(), statement.to_string())?;
    }
    render::to_stderr(&log);
    Ok(())
}

pub(crate) fn run(args: &Args) -> anyhow::Result<Status> {
    let script = read(None, Language::Beeline)?;
    let listing = script.listing();
    if args.debug_level <= DEBUG {
        log_program(&script, &listing)?;
    }
    let mut problems = interpret(&script, args.limits)?;
    // It parses nothing until the whole text is cut into tokens.
    let is_lexical = problems.iter().any(|problem| problem.code.is_lexical());
    problems.retain(|problem| problem.code.is_lexical() == is_lexical);
    let refusal = if is_lexical { "BeelineSyntaxError" } else { script.rules().refusal_kind };
    for problem in problems.iter().filter(|_| args.debug_level <= ERROR) {
        let (kind, place) =
            (problem.kind.unwrap_or(refusal), span(&script, &listing, problem.range));
        render::to_stderr(&render::visible(&format!("{kind}: {} at {place}\n", problem.message)));
    }
    Ok(if problems.is_empty() { Status::Success } else { Status::Failure })
}
