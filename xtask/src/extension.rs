//! Packages the VS Code extension with the programs inside.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::tools;

pub(crate) const FOLDER: &str = "editors/vscode";
const CONTENTS: [&str; 7] =
    ["package.json", "README.md", "languages", "media", "syntaxes", "walkthrough", "out"];
const SHARED: [&str; 3] =
    ["../../LICENSE", "../../docs/images/vscode.png", "../../examples/interpreterv1.py"];

/// This platform, as VS Code names it.
pub(crate) fn platform() -> String {
    let system = match OS {
        "macos" => "darwin",
        "windows" => "win32",
        "linux" if cfg!(target_env = "musl") => "alpine",
        other => other,
    };
    let processor = match ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        "arm" => "armhf",
        other => other,
    };
    format!("{system}-{processor}")
}

/// Copies a file or a folder into the folder `to`, with its permissions.
pub(crate) fn copy_into(shell: &Shell, from: &Path, to: &Path) -> Result<()> {
    let copy = shell.create_dir(to)?.join(from.file_name().context("nothing to copy")?);
    if !shell.current_dir().join(from).is_dir() {
        return Ok(shell.copy_file(from, copy)?);
    }
    shell.read_dir(from)?.iter().try_for_each(|entry| copy_into(shell, entry, &copy))
}

/// Copies both programs from the folder `programs` to `to/bin`.
pub(crate) fn copy_programs(shell: &Shell, programs: &Path, to: &Path) -> Result<()> {
    ["brewin", "brewin-ls"].iter().try_for_each(|name| {
        copy_into(shell, &programs.join(format!("{name}{EXE_SUFFIX}")), &to.join("bin"))
    })
}

/// Writes a .vsix into `destination`, holding the programs of the folder `programs`.
pub(crate) fn package(programs: &Path, destination: &Path) -> Result<PathBuf> {
    let (shell, node, npm) = (tools::npm_project(FOLDER)?, tools::node()?, tools::npm()?);
    cmd!(shell, "{npm} run --silent build").run()?;
    let vsce = shell.current_dir().join("node_modules/@vscode/vsce/vsce");

    let staging = shell.create_temp_dir()?;
    for part in CONTENTS.into_iter().chain(SHARED) {
        copy_into(&shell, Path::new(part), staging.path())?;
    }
    copy_programs(&shell, programs, staging.path())?;
    shell.write_file(staging.path().join(".vscodeignore"), "")?;

    let platform = platform();
    let name = format!("brewin-{}-{platform}.vsix", env!("CARGO_PKG_VERSION"));
    let vsix = shell.create_dir(destination)?.join(name);
    let flags = ["--no-dependencies", "--allow-missing-repository", "--target", &platform];
    shell.change_dir(staging.path());
    cmd!(shell, "{node} {vsce} package {flags...} --out {vsix}").quiet().ignore_stdout().run()?;
    Ok(vsix)
}
