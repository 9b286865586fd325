//! Installs the programs and, where VS Code is present, the extension.

use std::path::PathBuf;

use anyhow::{Context, Result};
use xshell::cmd;

use crate::{extension, project, tools};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Put the programs in DIR/bin [default: where `cargo install` puts them]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// Leave VS Code alone
    #[arg(long)]
    no_extension: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let (shell, cargo) = (project::shell()?, project::cargo());
    let mut install = cmd!(shell, "{cargo} install --locked --force --path crates/brewin");
    if let Some(root) = &args.root {
        install = install.arg("--root").arg(std::path::absolute(root)?);
    }
    install.run()?;

    match tools::vscode() {
        _ if args.no_extension => {}
        Ok(code) => {
            let brewin = project::build(true)?;
            let vsix = extension::package(project::folder_of(&brewin), &tools::scratch("install"))
                .context("the programs are installed, but packaging the extension failed")?;
            cmd!(shell, "{code} --install-extension {vsix} --force").run()?;
        }
        Err(missing) => println!("The VS Code extension was not installed: {missing}."),
    }
    let plugin = project::root().join("editors").join("nvim");
    println!(
        "For Neovim, add this to init.lua:\n  vim.opt.runtimepath:append([[{}]])",
        plugin.display()
    );
    Ok(())
}
