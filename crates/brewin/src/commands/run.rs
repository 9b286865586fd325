use std::io::{self, IsTerminal};
use std::path::PathBuf;

use brewin_interp::{Limits, Machine, Outcome, Purpose, RuntimeError};

use crate::assumptions::Assumptions;
use crate::console::{Console, Lines};
use crate::options::{LimitOptions, SourceOptions};
use crate::script::Script;
use crate::{Status, render};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The program, or `-` to read it from the standard input
    file: PathBuf,
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

/// Runs a program on the real streams. Returns the error that ended it, if one did.
pub(super) fn execute(mut machine: Machine) -> anyhow::Result<Option<Box<RuntimeError>>> {
    let mut console = Console::new(Some(Lines::default()));
    let outcome = console.run(&mut machine);
    // The process is about to end, which frees a large heap faster.
    std::mem::forget(machine);
    let Outcome::Failed(error) = outcome? else { return Ok(None) };
    if console.take_open_line() && io::stderr().is_terminal() {
        render::to_stderr("\n");
    }
    Ok(Some(error))
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let script = Script::read(&args.file, &args.source)?;
    let assumptions = Assumptions::default();
    assumptions.add(&script);
    assumptions.tell();
    let machine = match script.start(Purpose::Run, args.limits.over(Limits::default())) {
        Ok(machine) => machine,
        Err(errors) => return Ok(render::refusal(&script.listing(), &errors)),
    };
    let Some(error) = execute(machine)? else {
        return Ok(Status::Success);
    };
    render::to_stderr(&render::runtime_error(&[script.listing()], script.rules(), &error));
    Ok(Status::Failure)
}
