//! Checks the form of every source file, in each language that the project is written in.

use anyhow::{Result, ensure};
use clap::ValueEnum;
use xshell::cmd;

use crate::{extension, project, tools};

const WORKSPACES: [&str; 2] = ["Cargo.toml", "fuzz/Cargo.toml"];
const PYTHON_LINTERS: &str = "ruff==0.17.8\nmypy==2.4.1\n";

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Linter {
    Rustfmt,
    Clippy,
    Eslint,
    Tsc,
    Luacheck,
    Ruff,
    Mypy,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The linters to run [default: all]
    linters: Vec<Linter>,
}

/// The project's files that match, committed or not.
fn files(patterns: &[&str]) -> Result<Vec<String>> {
    let shell = project::shell()?;
    let listing = cmd!(shell, "git ls-files -z --cached --others --exclude-standard {patterns...}");
    let mut found: Vec<String> = listing.read()?.split_terminator('\0').map(Into::into).collect();
    found.retain(|file| shell.path_exists(file));
    ensure!(!found.is_empty(), "no file matches {patterns:?}");
    Ok(found)
}

impl Linter {
    fn run(self) -> Result<()> {
        let (shell, cargo) = (project::shell()?, project::cargo());
        let node_tool = |script: &str| -> Result<_> {
            // The checks follow imports into each folder's packages.
            for manifest in files(&["*/package-lock.json"])? {
                tools::npm_project(manifest.trim_end_matches("/package-lock.json"))?;
            }
            Ok(shell
                .cmd(tools::node()?)
                .arg(format!("{}/node_modules/{script}", extension::FOLDER)))
        };
        let python_tool = |name: &str| -> Result<_> {
            Ok(shell.cmd(tools::python_environment("lint", PYTHON_LINTERS)?.join(name)))
        };
        match self {
            Linter::Rustfmt => {
                for manifest in WORKSPACES {
                    cmd!(shell, "{cargo} fmt --manifest-path {manifest} --all --check").run()?;
                }
            }
            Linter::Clippy => {
                let flags = ["--workspace", "--all-targets", "--target-dir", "target", "--locked"];
                for manifest in WORKSPACES {
                    cmd!(
                        shell,
                        "{cargo} clippy --manifest-path {manifest} {flags...} -- -D warnings"
                    )
                    .run()?;
                }
            }
            Linter::Eslint => node_tool("eslint/bin/eslint.js")?
                .args(["--config", "editors/vscode/eslint.config.mjs", "--max-warnings", "0"])
                .args(files(&["*.ts", "*.mts", "*.js", "*.mjs", "*.cjs"])?)
                .quiet()
                .run()?,
            Linter::Tsc => {
                for settings in files(&["*/tsconfig.json"])? {
                    node_tool("typescript/bin/tsc")?.args(["--noEmit", "-p", &settings]).run()?;
                }
            }
            Linter::Luacheck => {
                let (luacheck, sources) = (tools::find(&["luacheck"])?, files(&["*.lua"])?);
                let flags = ["--quiet", "--config", "editors/nvim/.luacheckrc"];
                cmd!(shell, "{luacheck} {flags...} {sources...}").quiet().run()?;
            }
            Linter::Ruff => {
                python_tool("ruff")?
                    .args(["check", "--no-cache"])
                    .args(files(&["*.py"])?)
                    .quiet()
                    .run()?;
            }
            Linter::Mypy => python_tool("mypy")?
                .args(["--strict", "--cache-dir", "target/mypy"])
                .args(files(&["*.py", ":!tests/*", ":!*/tests/*"])?)
                .run()?,
        }
        Ok(())
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let linters = if args.linters.is_empty() { Linter::value_variants() } else { &args.linters };
    let mut failures = Vec::new();
    for linter in linters {
        println!("== {linter:?} ==");
        if let Err(error) = linter.run() {
            eprintln!("{error:#}");
            failures.push(format!("{linter:?}"));
        }
    }
    ensure!(failures.is_empty(), "these failed: {}", failures.join(", "));
    Ok(())
}
