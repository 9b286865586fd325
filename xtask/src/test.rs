//! Runs every test, after installing what each kind needs.

use std::env::consts::EXE_SUFFIX;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use xshell::cmd;

use crate::tools::{self, Missing};
use crate::{code_server, conformance, extension, project, wheel};

const SUITES: &str = "../shared/suites";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Part {
    /// `cargo test --workspace`
    Rust,
    /// The mutation measure, and the public suites if they are in ../shared/suites
    Conformance,
    /// The language server, with pytest-lsp as the client
    Protocol,
    /// The debug adapter, with VS Code's test client
    Debugger,
    /// The extension's TextMate grammars
    Grammars,
    /// The page of `brewin trace` in a real browser
    Page,
    /// The server and the plugin in a real Neovim
    Neovim,
    /// The wheel, installed with pip and pipx outside the checkout
    Wheel,
    /// The packaged extension in a real VS Code
    Vscode,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// Test the `brewin` and `brewin-ls` in this folder instead of building them
    #[arg(long, value_name = "DIR")]
    programs: Option<PathBuf>,
}

/// The suites are other people's work and no part of the checkout, so even CI may lack them.
fn suites() -> Option<PathBuf> {
    Some(project::root().join(SUITES)).filter(|folder| folder.is_dir())
}

impl Part {
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }

    fn run(self, programs: &Path) -> Result<()> {
        let shell = project::shell()?;
        let npm_script = |folder: &str, script: &str, variables: &[(&str, &Path)]| -> Result<()> {
            let (shell, npm) = (tools::npm_project(folder)?, tools::npm()?);
            shell.set_var("BREWIN_BIN_DIR", programs);
            Ok(cmd!(shell, "{npm} run --silent {script}").envs(variables.iter().copied()).run()?)
        };
        match self {
            Part::Rust => {
                let cargo = project::cargo();
                Ok(cmd!(shell, "{cargo} test --workspace --no-fail-fast").run()?)
            }
            Part::Conformance => conformance::run(&conformance::Args {
                dir: suites(),
                program: Some(programs.join(format!("brewin{EXE_SUFFIX}"))),
                mutation: Default::default(),
            }),
            Part::Protocol => {
                let requirements = shell.read_file("tests/protocol/requirements.txt")?;
                let python = tools::python_environment("protocol", &requirements)?.join("python");
                shell.set_var("BREWIN_BIN_DIR", programs);
                Ok(cmd!(shell, "{python} -m pytest -q -p no:cacheprovider tests/protocol").run()?)
            }
            Part::Debugger => npm_script("tests/debugger", "test", &[]),
            Part::Grammars => npm_script("tests/editors", "test:grammars", &[]),
            Part::Page => {
                let browser = code_server::browser()?;
                npm_script("tests/editors", "test:page", &[("BREWIN_BROWSER", &browser)])
            }
            Part::Neovim => {
                let nvim = tools::neovim()?;
                shell.set_var("BREWIN_BIN_DIR", programs);
                shell.set_var("XDG_STATE_HOME", tools::scratch("editor-tests"));
                Ok(cmd!(shell, "{nvim} --clean --headless -l tests/editors/nvim/main.lua").run()?)
            }
            Part::Wheel => {
                let requirements = shell.read_file("tests/install/requirements.txt")?;
                let python = tools::python_environment("install", &requirements)?.join("python");
                shell.set_var("BREWIN_NEOVIM", tools::neovim()?);
                shell.set_var("BREWIN_WHEEL", wheel::package(false, &tools::scratch("wheel"))?);
                Ok(cmd!(shell, "{python} -m pytest -q -p no:cacheprovider tests/install").run()?)
            }
            Part::Vscode => {
                let (browser, entry) = (code_server::browser()?, code_server::install()?);
                let output = tools::scratch("editor-tests");
                let vsix = extension::package(programs, &output)?;
                let variables: [(&str, &Path); 4] = [
                    ("BREWIN_BROWSER", &browser),
                    ("BREWIN_CODE_SERVER", &entry),
                    ("BREWIN_VSIX", &vsix),
                    ("BREWIN_SCREENSHOTS", &output),
                ];
                npm_script("tests/editors", "test:vscode", &variables)
            }
        }
    }
}

/// A part that lacks a tool has tested nothing, so it fails too.
fn verdict(result: &Result<()>) -> String {
    match result {
        Ok(()) => "passed".to_owned(),
        Err(error) => match error.downcast_ref::<Missing>() {
            Some(missing) => format!("FAILED to start: {missing}"),
            None => format!("FAILED: {error:#}"),
        },
    }
}

/// The VS Code part is the longest and mostly waits, so it runs beside the others, in a process
/// of its own.
struct Aside {
    process: Child,
    log: PathBuf,
}

impl Aside {
    fn start(programs: &Path) -> Result<Aside> {
        let (shell, folder) = (project::shell()?, tools::scratch("vscode-part"));
        // `cargo test` may replace the programs, and other parts install the same packages.
        shell.remove_path(&folder)?;
        extension::copy_programs(&shell, programs, &folder)?;
        tools::npm_project("tests/editors")?;
        let log = folder.join("log.txt");
        let output = File::create(&log)?;
        let process = Command::new(std::env::current_exe()?)
            .args(["test", &Part::Vscode.name(), "--programs"])
            .arg(folder.join("bin"))
            .stdout(output.try_clone()?)
            .stderr(output)
            .spawn()?;
        Ok(Aside { process, log })
    }

    fn finish(mut self) -> Result<()> {
        println!("It began with the first part. Its output so far is in {}", self.log.display());
        let status = self.process.wait()?;
        print!("{}", String::from_utf8_lossy(&std::fs::read(&self.log)?));
        ensure!(status.success(), "its own summary is just above");
        Ok(())
    }
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let parts = if args.parts.is_empty() { Part::value_variants() } else { &args.parts };
    let programs = match &args.programs {
        Some(folder) => std::path::absolute(folder)?,
        None => project::folder_of(&project::build(false)?).to_owned(),
    };
    let (mut summary, mut failures) = (String::new(), Vec::new());
    let (first_start, mut aside) =
        (Instant::now(), args.parts.is_empty().then(|| Aside::start(&programs)));
    for &part in parts {
        let name = part.name();
        println!("\n== {name} ==");
        let (start, result) = match aside.take_if(|_| part == Part::Vscode) {
            Some(aside) => (first_start, aside.and_then(Aside::finish)),
            None => (Instant::now(), part.run(&programs)),
        };
        let mut words = verdict(&result);
        if part == Part::Conformance && suites().is_none() {
            words += &format!(
                "; the public suites were not run, as they are not in {SUITES} (see CONTRIBUTING.md)"
            );
        }
        summary += &format!("{name:<12}{:>4} s  {words}\n", start.elapsed().as_secs());
        failures.extend(result.is_err().then_some(name));
    }
    print!("\n{summary}");
    ensure!(
        failures.is_empty(),
        "to run the failed parts again: cargo xtask test {}",
        failures.join(" ")
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use anyhow::{Context, anyhow};

    use super::*;

    #[test]
    fn a_missing_tool_is_a_failure_that_names_it() {
        let missing = Err(Missing("no browser".to_owned())).context("installing");
        assert_eq!(verdict(&missing), "FAILED to start: no browser");
        assert_eq!(verdict(&Err(anyhow!("a test failed"))), "FAILED: a test failed");
    }
}
