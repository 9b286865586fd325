//! Builds what a release offers for this platform.

use std::path::Path;

use anyhow::{Context, Result};
use xshell::cmd;

use crate::{extension, project, tools, wheel};

/// Each shell, and the name under which it looks for completions.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "brewin.bash"),
    ("zsh", "_brewin"),
    ("fish", "brewin.fish"),
    ("powershell", "_brewin.ps1"),
];
const CONTENTS: [&str; 6] =
    ["LICENSE", "README.md", "CONTRIBUTING.md", "docs", "examples", "editors/nvim"];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Leave out the .vsix, which needs Node.js
    #[arg(long)]
    no_extension: bool,
    /// Leave out the wheel, which needs Python
    #[arg(long)]
    no_wheel: bool,
    /// Pack the debug build, to try the packaging without waiting for a release build
    #[arg(long)]
    debug: bool,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    if !args.no_extension {
        tools::npm()?;
    }
    if !args.no_wheel {
        wheel::maturin().context("the wheel cannot be built; --no-wheel leaves it out")?;
    }
    let (shell, destination) = (project::shell()?, tools::scratch("dist"));
    let brewin = project::build(!args.debug)?;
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
    if !args.no_wheel {
        println!("{}", wheel::package(!args.debug, &destination)?.display());
    }
    Ok(())
}
