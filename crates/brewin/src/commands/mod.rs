//! One file or folder for each command.

mod ast;
mod authors;
mod check;
mod explain;
mod fmt;
mod hunt;
mod repl;
mod run;
mod test;
mod trace;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use authors::{beeline, minilang, oospy};
use clap::{CommandFactory, Parser};

use crate::Status;

const EXIT_CODES: &str = "Exit codes: 0 success; 1 a program, a check or a test failed; \
                          2 wrong usage or an unreadable file.";

/// Tools for Brewin, Beeline, minilang, Minila and OOSpy
#[derive(Parser)]
#[command(name = "brewin", version, after_help = EXIT_CODES)]
enum Command {
    /// Run a program
    Run(run::Args),
    /// Find errors without running anything
    Check(check::Args),
    /// Format programs in place
    Fmt(fmt::Args),
    /// Run Brewin test files and compare with their *OUT* blocks
    Test(test::Args),
    /// Draw a run step by step, as a page for the browser
    Trace(trace::Args),
    /// Look for bugs in your Brewin interpreter
    Hunt(hunt::Args),
    /// Print a program's syntax tree
    Ast(ast::Args),
    /// Explain a diagnostic's code
    Explain(explain::Args),
    /// Type statements and see their results
    Repl(repl::Args),
    /// Be an editor's debug adapter, on the standard streams
    Dap,
    Beeline(beeline::Args),
    Minilang(minilang::Args),
    Oospy(oospy::Args),
    /// Print a script that completes these commands in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// A link named after an author's program is that command.
fn parse_command() -> Command {
    let program = PathBuf::from(std::env::args_os().next().unwrap_or_default());
    let words = |skipped| std::env::args_os().skip(skipped);
    match program.file_stem().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("beeline") => Command::Beeline(beeline::Args::read("beeline", words(1))),
        Some("minilang") => Command::Minilang(Parser::parse()),
        Some("oospy") => Command::Oospy(Parser::parse()),
        _ if words(1).next().is_some_and(|word| word == "beeline") => {
            Command::Beeline(beeline::Args::read("brewin beeline", words(2)))
        }
        _ => Command::parse(),
    }
}

fn print_completions(shell: clap_complete::Shell) -> anyhow::Result<Status> {
    // The generator panics if its stream fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "brewin", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}

pub(crate) fn dispatch() -> anyhow::Result<ExitCode> {
    let status = match parse_command() {
        Command::Run(args) => run::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Fmt(args) => fmt::run(&args),
        Command::Test(args) => test::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Hunt(args) => hunt::run(&args),
        Command::Ast(args) => ast::run(&args),
        Command::Explain(args) => explain::run(&args),
        Command::Repl(args) => repl::run(&args),
        Command::Dap => return Ok(brewin_dap::serve_stdio()),
        Command::Beeline(args) => beeline::run(&args),
        Command::Minilang(args) => minilang::run(&args),
        Command::Oospy(args) => oospy::run(&args),
        Command::Completions { shell } => print_completions(shell),
    };
    status.map(ExitCode::from)
}
