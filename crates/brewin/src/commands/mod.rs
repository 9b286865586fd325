//! One file or folder for each command.

mod check;
mod run;

use std::process::ExitCode;

use clap::Parser;

/// Tools for Brewin, Beeline, minilang, Minila and OOSpy
#[derive(Parser)]
#[command(name = "brewin", version)]
enum Command {
    /// Run a program
    Run(run::Args),
    /// Find errors without running anything
    Check(check::Args),
    /// Be an editor's debug adapter, on the standard streams
    Dap,
}

pub(crate) fn dispatch() -> anyhow::Result<ExitCode> {
    let status = match Command::parse() {
        Command::Run(args) => run::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Dap => return Ok(brewin_dap::serve_stdio()),
    };
    status.map(ExitCode::from)
}
