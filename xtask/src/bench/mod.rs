//! Measures the programs beside their peers, in one run, and prints ratios as Markdown tables.

mod client;
mod debugger;
mod interpreter;
mod server;
mod workloads;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use xshell::{Shell, cmd};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    Server,
    Interpreter,
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Measure only this part
    part: Option<Part>,
    /// The Lua to compare with
    #[arg(long, default_value = "lua5.4")]
    lua: PathBuf,
    /// The LuaJIT to compare with
    #[arg(long, default_value = "luajit")]
    luajit: PathBuf,
    /// The ty to compare with (`pip install ty`)
    #[arg(long, default_value = "ty")]
    ty: PathBuf,
}

pub(crate) fn run(args: &Args) -> anyhow::Result<()> {
    let shell = Shell::new()?;
    let brewin = crate::project::build(true)?;
    let server = brewin.with_file_name(format!("brewin-ls{}", std::env::consts::EXE_SUFFIX));
    let version = |peer: &PathBuf, flag: &str| {
        cmd!(shell, "{peer} {flag}")
            .read()
            .with_context(|| format!("cannot start the peer {}", peer.display()))
    };
    if args.part != Some(Part::Interpreter) {
        println!("## The server, beside {}\n", version(&args.ty, "--version")?);
        server::measure(&server, &args.ty)?;
    }
    if args.part != Some(Part::Server) {
        let (lua, luajit) = (version(&args.lua, "-v")?, version(&args.luajit, "-v")?);
        println!("## The interpreter, beside {lua} and {luajit}\n");
        interpreter::measure(&brewin, &args.lua, &args.luajit)?;
        debugger::measure(&brewin)?;
    }
    Ok(())
}

fn median_ms(mut times: Vec<Duration>) -> f64 {
    times.sort_unstable();
    times.get(times.len() / 2).map_or(f64::NAN, |time| time.as_secs_f64() * 1000.0)
}

/// A figure from the process's status, such as `VmHWM`. Not a number where there is no `/proc`.
fn memory_mib(process: u32, figure: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(figure));
    line.and_then(|line| line.split_whitespace().nth(1)?.parse::<f64>().ok())
        .map_or(f64::NAN, |kib| kib / 1024.0)
}
