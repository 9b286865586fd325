//! Twin programs from `tests/bench`, each checked against the other's output.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use brewin_base::Language;

use super::{median_ms, memory_mib, workloads};
use crate::project;

const ROUNDS: usize = 7;
const STARTS: usize = 201;

const BREWIN_PROGRAMS: [&str; 6] = ["calls", "loops", "methods", "closures", "strings", "copies"];
/// The first four measure the machine alone. No mean has `copies`, whose twin copies in Lua code.
const MEANS_AFTER: [usize; 2] = [4, 5];

/// Starts the command, and returns once it has printed a line or ended.
fn first_line(command: &mut Command) -> anyhow::Result<(Duration, String, Child)> {
    let started = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut line = String::new();
    BufReader::new(child.stdout.take().context("no stdout")?).read_line(&mut line)?;
    Ok((started.elapsed(), line, child))
}

/// The median times of the commands, run in turn. The first must print what each other prints.
fn race<const N: usize>(commands: &mut [Command; N], rounds: usize) -> anyhow::Result<[f64; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        let mut outputs = Vec::new();
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let (time, output, mut child) = first_line(command)?;
            ensure!(child.wait()?.success(), "{command:?} failed");
            times.push(time);
            outputs.push(output);
        }
        let words = || outputs[0].split([' ', ',', '\r', '\n']);
        let agrees = |output: &String| words().any(|word| word == output.trim());
        ensure!(outputs[1..].iter().all(agrees), "{commands:?} disagree: {outputs:?}");
    }
    Ok(times.map(median_ms))
}

fn command(program: &Path, arguments: &[&Path]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// The programs in a folder of `tests/bench`, in order.
fn programs(folder: &Path) -> anyhow::Result<Vec<PathBuf>> {
    let mut files: Vec<PathBuf> =
        folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<_>>()?;
    files.retain(|file| Language::from_path(file).is_some());
    files.sort();
    Ok(files)
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

/// The Brewin of Fall 2023 beside Lua, LuaJIT's interpreter and LuaJIT's compiler.
fn beside_luajit(folder: &Path, brewin: &Path, lua: &Path, luajit: &Path) -> anyhow::Result<()> {
    println!("| Program | Time | Lua | Ratio | `luajit -joff` | Ratio | `luajit` | Ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    let mut rows = Vec::new();
    for (index, name) in BREWIN_PROGRAMS.into_iter().enumerate() {
        let file = folder.join(name).with_extension("br");
        // LuaJIT speaks an older Lua, so a program may have a twin for it alone.
        let twin = file.with_extension("lua");
        let older = Some(file.with_extension("luajit.lua")).filter(|older| older.exists());
        let older = older.as_ref().unwrap_or(&twin);
        let mut commands = [
            command(brewin, &[Path::new("run"), &file]),
            command(lua, &[&twin]),
            command(luajit, &[Path::new("-joff"), older]),
            command(luajit, &[older]),
        ];
        let [time, peers @ ..] = race(&mut commands, ROUNDS)?;
        let cells = peers.map(|peer| format!("{peer:.0} ms | {:.2}", time / peer));
        println!("| {name} | {time:.0} ms | {} |", cells.join(" | "));
        rows.push(peers.map(|peer| time / peer));
        if MEANS_AFTER.contains(&(index + 1)) {
            let mean = |peer| geometric_mean(&rows.iter().map(|row| row[peer]).collect::<Vec<_>>());
            let cells = [0, 1, 2].map(|peer: usize| format!("| **{:.2}**", mean(peer)));
            println!(
                "| **geometric mean of the {} above** | | {} |",
                rows.len(),
                cells.join(" | ")
            );
        }
    }
    Ok(())
}

pub(super) fn measure(brewin: &Path, lua: &Path, luajit: &Path) -> anyhow::Result<()> {
    let folder = project::root().join("tests/bench");
    let ours = |file: &Path| command(brewin, &[Path::new("run"), file]);
    beside_luajit(&folder.join(Language::Brewin.id()), brewin, lua, luajit)?;
    println!("\n| Program | Time | Lua | Ratio |\n|---|--:|--:|--:|");
    let others = Language::ALL.iter().copied().filter(|&language| language != Language::Brewin);
    for group in ["editions"].into_iter().chain(others.map(Language::id)) {
        for file in programs(&folder.join(group))? {
            // A program without a twin of its own shares that of its Brewin namesake.
            let (own_twin, name) =
                (file.with_extension("lua"), file.file_stem().unwrap_or_default());
            let twin = if own_twin.exists() {
                own_twin
            } else {
                folder.join("brewin").join(name).with_extension("lua")
            };
            let [time, peer] = race(&mut [ours(&file), command(lua, &[&twin])], ROUNDS)?;
            let (name, ratio) = (name.display(), time / peer);
            println!("| {group}: {name} | {time:.0} ms | {peer:.0} ms | {ratio:.2} |");
        }
    }
    let hello = folder.join("probes/hello.br");
    let [time, peer] =
        race(&mut [ours(&hello), command(lua, &[&hello.with_extension("lua")])], STARTS)?;
    println!("| Start-up to a first line | {time:.2} ms | {peer:.2} ms | {:.2} |", time / peer);

    let (_, _, mut waiting) = first_line(&mut ours(&folder.join("probes/cycles.br")))?;
    println!(
        "\nPeak memory with ten million short-lived cyclic objects: {:.1} MiB.",
        memory_mib(waiting.id(), "VmHWM")
    );
    waiting.kill()?;
    waiting.wait()?;

    let scratch = tempfile::tempdir()?;
    let (deep, shallow) = (scratch.path().join("deep.br"), scratch.path().join("shallow.br"));
    std::fs::write(&deep, workloads::hot_loop_under(100_000, 1_000))?;
    std::fs::write(&shallow, workloads::hot_loop_under(0, 0))?;
    let [deep, shallow] = race(&mut [ours(&deep), ours(&shallow)], ROUNDS)?;
    println!(
        "\nA loop of reads, calls and new lambdas: {shallow:.0} ms near `main`, {deep:.0} ms under 100,000 calls and 1,000 unused variables."
    );
    Ok(())
}
