//! Packs the programs as a wheel, so that pip installs them where there is no Rust.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::cmd;

use crate::{project, tools};

const MATURIN: &str = "maturin==1.16.0\n";

/// Installs maturin if need be.
pub(crate) fn maturin() -> Result<PathBuf> {
    Ok(tools::python_environment("maturin", MATURIN)?.join("maturin"))
}

/// Writes a wheel into `destination`. What cargo has already built for the profile is reused.
pub(crate) fn package(is_release: bool, destination: &Path) -> Result<PathBuf> {
    let (shell, maturin) = (project::shell()?, maturin()?);
    let (profile, staging) = (is_release.then_some("--release"), shell.create_temp_dir()?);
    let out = staging.path();
    cmd!(shell, "{maturin} build {profile...} --out {out}").quiet().run()?;
    let built = shell.read_dir(out)?.pop().context("maturin wrote no wheel")?;
    let wheel = shell.create_dir(destination)?.join(built.file_name().unwrap_or_default());
    shell.copy_file(built, &wheel)?;
    Ok(wheel)
}
