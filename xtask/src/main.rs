//! Tasks for people who work on the project. Each is one file with an `Args` and a `run`.

mod bench;
mod code_server;
mod conformance;
mod demo;
mod dist;
mod extension;
mod install;
mod lint;
mod project;
mod test;
mod tools;
mod wheel;

use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Tasks for people who work on the project")]
enum Task {
    /// Build the tools and open an example in an editor, leaving your configuration alone
    Demo(demo::Args),
    /// Run the tests, after installing what they need under target/
    Test(test::Args),
    /// Check formatting and run every linter
    Lint(lint::Args),
    /// Install the programs and, where VS Code is present, the extension
    Install(install::Args),
    /// Build the archive, the wheel and the .vsix in target/dist
    Dist(dist::Args),
    /// Run the public test suites and the mutation measure through the built program
    Conformance(conformance::Args),
    /// Measure the server beside ty and the interpreter beside Lua
    Bench(bench::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Demo(args) => demo::run(&args),
        Task::Test(args) => test::run(&args),
        Task::Lint(args) => lint::run(&args),
        Task::Install(args) => install::run(&args),
        Task::Dist(args) => dist::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Conformance(args) => conformance::run(&args),
    }
}
