//! Tasks for people who work on the project. Each is one file with an `Args` and a `run`.

mod conformance;
mod project;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Tasks for people who work on the project")]
enum Task {
    /// Run the public test suites through the built program
    Conformance(conformance::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Conformance(args) => conformance::run(&args),
    }
}
