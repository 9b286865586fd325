//! Builds what a release offers for this platform.

use std::path::Path;

use anyhow::Result;
use xshell::cmd;

use crate::{extension, project, tools};

/// Each shell, and the name under which it looks for completions.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "brewin.bash"),
    ("zsh", "_brewin"),
    ("fish", "brewin.fish"),
    ("powershell", "_brewin.ps1"),
];
const CONTENTS: [&str; 5] = ["LICENSE", "README.md", "docs", "examples", "editors/nvim"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Build only the archive, which needs no Node.js
    #[arg(long)]
    no_extension: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    if !args.no_extension {
        tools::npm()?;
    }
    let (shell, destination) = (project::shell()?, tools::scratch("dist"));
    let brewin = project::build(true)?;
    let programs = project::folder_of(&brewin);
    let name = format!("brewin-{}-{}", env!("CARGO_PKG_VERSION"), extension::platform());
    let staging = destination.join(&name);
    shell.remove_path(&destination)?;

    extension::copy_programs(&shell, programs, &staging)?;
    for part in CONTENTS {
        extension::copy_into(&shell, Path::new(part), &staging)?;
    }
    for (kind, file) in COMPLETIONS {
        let script = cmd!(shell, "{brewin} completions {kind}").output()?.stdout;
        shell.write_file(staging.join("completions").join(file), script)?;
    }

    // Windows has come with tar since 2018.
    let archive = format!("{name}.tar.gz");
    shell.change_dir(&destination);
    cmd!(shell, "tar -czf {archive} {name}").quiet().run()?;
    shell.remove_path(&staging)?;
    println!("{}", destination.join(archive).display());
    if !args.no_extension {
        println!("{}", extension::package(programs, &destination)?.display());
    }
    Ok(())
}
