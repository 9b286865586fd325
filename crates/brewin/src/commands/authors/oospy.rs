use std::path::PathBuf;

use brewin_base::{Code, Dialect, Language};
use brewin_hir::Rules;
use brewin_interp::Limit;

use super::{Problem, interpret, read};
use crate::commands::repl::{self, Manner};
use crate::options::LimitOptions;
use crate::script::Script;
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

/// The exception that ends the author's interpreter, which is not always what Python itself
/// would raise for the same mistake.
fn kind(script: &Script, problem: &Problem) -> &'static str {
    match problem.code {
        Code::UndefinedField | Code::UndefinedMethod => "NameError",
        Code::NotAnObject | Code::NotCallable => "AttributeError",
        _ if problem.limit == Some(Limit::CallDepth) => "RecursionError",
        Code::MissingToken => "IndexError",
        Code::SyntaxError if &script.parse.text()[problem.range] == ")" => "IndexError",
        Code::SyntaxError | Code::InvalidLiteral => "ValueError",
        _ => problem.kind.unwrap_or(script.rules().refusal_kind),
    }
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
    let line = script.listing().line(first.range.start());
    render::to_stderr(&render::visible(&format!(
        "  File \"{}\", line {line}\n{}: {}\n",
        script.name,
        kind(&script, first),
        first.message
    )));
    Ok(Status::Failure)
}
