//! Opens the tour in an editor with the server attached. The editor's own files go under
//! `target/demo`, so the user's configuration is neither read nor changed.

use std::env;
use std::io::{IsTerminal, stdin, stdout};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use xshell::{Cmd, cmd};

use crate::tools::{self, Missing};
use crate::{extension, project};

const TOUR: &str = "examples/tour.br";

#[derive(Clone, Copy, clap::ValueEnum)]
enum Editor {
    Vscode,
    /// Installed under target/ if there is no recent one
    Neovim,
    /// Check and run the example in the terminal
    None,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The editor to open [default: the first that is found]
    #[arg(long)]
    editor: Option<Editor>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let editor = args.editor.unwrap_or_else(find_editor);
    eprintln!("Building brewin and brewin-ls. Only the first time takes long.");
    // The editor's downloads need no processor, so they go on meanwhile.
    let (brewin, fetched) = std::thread::scope(|scope| {
        let fetching = scope.spawn(|| match editor {
            Editor::Vscode => tools::npm_project(extension::FOLDER).map(drop),
            Editor::Neovim => tools::neovim().map(drop),
            Editor::None => Ok(()),
        });
        (project::build(false), fetching.join())
    });
    fetched.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    let brewin = brewin?;
    let programs = project::folder_of(&brewin);
    match editor {
        Editor::Vscode => open_vscode(programs),
        Editor::Neovim => open_neovim(programs),
        Editor::None => {
            let shell = project::shell()?;
            println!("$ brewin check {TOUR}");
            interact(cmd!(shell, "{brewin} check {TOUR}"))?;
            println!("$ brewin run {TOUR}");
            interact(cmd!(shell, "{brewin} run {TOUR}"))?;
            let brewin = brewin.strip_prefix(project::root()).unwrap_or(&brewin).display();
            println!("\nThat program is {TOUR}. Try these next:");
            println!("  {brewin} hunt examples/interpreterv1.py");
            println!("  {brewin} trace examples/linked_list.br --open");
            Ok(())
        }
    }
}

fn find_editor() -> Editor {
    let Err(no_vscode) = desktop_vscode() else { return Editor::Vscode };
    let no_neovim = match tools::neovim_on_path() {
        Ok(_) if stdin().is_terminal() && stdout().is_terminal() => return Editor::Neovim,
        Ok(_) => "this is not a terminal".to_owned(),
        Err(error) => error.to_string(),
    };
    println!("No editor to open (VS Code: {no_vscode}; Neovim: {no_neovim}).");
    println!("`cargo xtask demo --editor neovim` fetches a Neovim into target/.\n");
    Editor::None
}

fn desktop_vscode() -> Result<PathBuf> {
    let code = tools::vscode()?;
    let is_set = |name: &str| env::var_os(name).is_some_and(|value| !value.is_empty());
    // There `code` talks to the user's own window, and ignores the flags that keep us apart.
    if is_set("VSCODE_IPC_HOOK_CLI") || is_set("WSL_DISTRO_NAME") {
        return Err(Missing("it is remote; use `cargo xtask install`".to_owned()).into());
    }
    if cfg!(target_os = "linux") && !is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") {
        return Err(Missing("there is no display".to_owned()).into());
    }
    tools::npm()?;
    Ok(code)
}

fn open_vscode(programs: &Path) -> Result<()> {
    let (shell, code, home) = (project::shell()?, desktop_vscode()?, tools::scratch("demo"));
    let vsix = extension::package(programs, &home)?;
    let (data, extensions) = (home.join("data"), home.join("extensions"));
    let apart = || cmd!(shell, "{code} --user-data-dir {data} --extensions-dir {extensions}");
    apart().arg("--install-extension").arg(vsix).arg("--force").run()?;
    Ok(apart().args(["--disable-workspace-trust", "--skip-welcome", "examples", TOUR]).run()?)
}

fn open_neovim(programs: &Path) -> Result<()> {
    let (shell, nvim) = (project::shell()?, tools::neovim()?);
    shell.set_var("XDG_STATE_HOME", tools::scratch("demo"));
    shell.set_var("BREWIN_BIN_DIR", programs);
    let setup = "lua vim.opt.runtimepath:prepend(vim.fs.abspath('editors/nvim')) \
                 vim.g.brewin = { path = vim.env.BREWIN_BIN_DIR } \
                 vim.diagnostic.config({ virtual_text = true })";
    interact(cmd!(shell, "{nvim} --clean --cmd {setup} {TOUR}"))
}

/// Runs a command on this terminal; xshell would give it no input.
fn interact(command: Cmd<'_>) -> Result<()> {
    let mut command = Command::from(command);
    let status = command.status()?;
    ensure!(status.success(), "{} ended with {status}", command.get_program().display());
    Ok(())
}
