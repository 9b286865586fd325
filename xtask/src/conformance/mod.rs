//! Holds the built program to its targets: on the public suites, and on slips in right programs.

mod editions;
mod mutation;
mod rewrites;
mod suites;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::project;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The public suites: the folder that holds `brewin`, `minilang`, `beeline`, `oospy` and a
    /// `brewin-YEAR` for each later edition. Without it, only the mutation measure runs
    pub(crate) dir: Option<PathBuf>,
    /// Test this `brewin` instead of building one
    #[arg(long)]
    pub(crate) program: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) mutation: mutation::Options,
}

fn files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("reading {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files_under(&path)?);
        } else {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let program = match &args.program {
        Some(program) => std::path::absolute(program)?,
        None => project::build(false)?,
    };
    let mut short: Vec<String> = Vec::new();
    if let Some(dir) = &args.dir {
        short.extend(suites::run(dir, &program)?);
        short.extend(editions::run(dir, &program)?);
    }
    short.extend(mutation::run(&args.mutation, &program)?.into_iter().map(str::to_owned));
    ensure!(short.is_empty(), "below the target: {}", short.join("; "));
    Ok(())
}
