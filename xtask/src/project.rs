//! What every task needs: the checkout and its built programs.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::Context;
use serde_json::Value;
use xshell::{Shell, cmd};

pub(crate) fn root() -> &'static Path {
    // Cargo does not rebuild a checkout that has moved, so the path compiled in may be stale.
    static OWN: LazyLock<PathBuf> = LazyLock::new(|| {
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()).into()
    });
    OWN.parent().unwrap_or(&OWN)
}

/// A shell at the top of the checkout.
pub(crate) fn shell() -> anyhow::Result<Shell> {
    let shell = Shell::new()?;
    shell.change_dir(root());
    Ok(shell)
}

pub(crate) fn cargo() -> std::ffi::OsString {
    std::env::var_os("CARGO").unwrap_or("cargo".into())
}

pub(crate) fn folder_of(program: &Path) -> &Path {
    program.parent().unwrap_or(program)
}

/// Builds both programs and returns the path of `brewin`. `brewin-ls` is beside it.
pub(crate) fn build(is_release: bool) -> anyhow::Result<PathBuf> {
    let (shell, cargo) = (shell()?, cargo());
    let profile = is_release.then_some("--release");
    let format = "--message-format=json-render-diagnostics";
    let messages = cmd!(shell, "{cargo} build --package brewin {profile...} {format}").read()?;
    let artifacts = messages.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    artifacts
        .filter(|artifact| artifact["target"]["name"] == "brewin")
        .find_map(|artifact| artifact["executable"].as_str().map(PathBuf::from))
        .context("cargo built no program named brewin")
}
