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

/// Starts the command, and returns once it has printed a line or ended.
fn first_line(command: &mut Command) -> anyhow::Result<(Duration, String, Child)> {
    let started = Instant::now();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut line = String::new();
    BufReader::new(child.stdout.take().context("no stdout")?).read_line(&mut line)?;
    Ok((started.elapsed(), line, child))
}

/// The median times of the two, run in turn. The first must print what the second prints.
fn race(commands: &mut [Command; 2], rounds: usize) -> anyhow::Result<[f64; 2]> {
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..rounds {
        let mut outputs = Vec::new();
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let (time, output, mut child) = first_line(command)?;
            ensure!(child.wait()?.success(), "{command:?} failed");
            times.push(time);
            outputs.push(output);
        }
        let mut words = outputs[0].split([' ', ',', '\r', '\n']);
        ensure!(words.any(|word| word == outputs[1].trim()), "{commands:?} disagree: {outputs:?}");
    }
    Ok(times.map(median_ms))
}

fn command(program: &Path, arguments: &[&Path]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

pub(super) fn measure(brewin: &Path, lua: &Path) -> anyhow::Result<()> {
    let folder = project::root().join("tests/bench");
    let ours = |file: &Path| command(brewin, &[Path::new("run"), file]);
    println!("| Program | Time | Lua | Ratio |\n|---|--:|--:|--:|");
    for language in Language::ALL {
        let mut files: Vec<PathBuf> = folder
            .join(language.id())
            .read_dir()?
            .map(|entry| Ok(entry?.path()))
            .collect::<anyhow::Result<_>>()?;
        files.retain(|file| Language::from_path(file).is_some());
        files.sort();
        let mut product = 1.0;
        for file in &files {
            // A program without a twin of its own shares that of its Brewin namesake.
            let (own_twin, name) =
                (file.with_extension("lua"), file.file_stem().unwrap_or_default());
            let twin = if own_twin.exists() {
                own_twin
            } else {
                folder.join("brewin").join(name).with_extension("lua")
            };
            let [time, peer] = race(&mut [ours(file), command(lua, &[&twin])], ROUNDS)?;
            println!(
                "| {language}: {} | {time:.0} ms | {peer:.0} ms | {:.2} |",
                name.display(),
                time / peer
            );
            product *= time / peer;
        }
        println!(
            "| **{language}, geometric mean** | | | **{:.2}** |",
            product.powf(1.0 / files.len() as f64)
        );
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
