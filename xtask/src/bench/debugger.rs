//! Stepping back through the adapter, in a program with a large heap.

use std::io::BufReader;
use std::path::Path;
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, anyhow, ensure};
use brewin_base::framing::{read_frame, write_frame};
use serde_json::{Value, json};

use super::{median_ms, memory_mib};
use crate::project;

const STEPS: usize = 5;

struct Adapter {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    sent: u64,
}

impl Adapter {
    fn send(&mut self, command: &str, arguments: Value) -> anyhow::Result<()> {
        self.sent += 1;
        let request = json!({"seq": self.sent, "type": "request", "command": command, "arguments": arguments});
        Ok(write_frame(&mut self.input, &serde_json::to_vec(&request)?)?)
    }

    /// The body of the next event or response of this name.
    fn hear(&mut self, name: &str) -> anyhow::Result<Value> {
        loop {
            let frame = read_frame(&mut self.output).context("the adapter ended")?;
            let mut message: Value = serde_json::from_slice(&frame.map_err(|why| anyhow!(why))?)?;
            let has_failed = message["success"] == false || message["event"] == "terminated";
            ensure!(!has_failed, "the adapter sent {message} and no `{name}`");
            if message["event"] == name || message["command"] == name {
                return Ok(message["body"].take());
            }
        }
    }

    fn check_line(&mut self, wanted: usize) -> anyhow::Result<()> {
        self.send("stackTrace", json!({"threadId": 1}))?;
        let line = self.hear("stackTrace")?["stackFrames"][0]["line"].take();
        ensure!(line == wanted, "the debugger stopped at line {line}, not {wanted}");
        Ok(())
    }
}

pub(super) fn measure(brewin: &Path) -> anyhow::Result<()> {
    let program = project::root().join("tests/bench/probes/large_heap.br");
    let text = std::fs::read_to_string(&program)?;
    let last = 1 + text.lines().position(|line| line.contains("print")).context("no `print`")?;
    let mut process =
        Command::new(brewin).arg("dap").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let mut adapter = Adapter {
        input: process.stdin.take().context("no stdin")?,
        output: BufReader::new(process.stdout.take().context("no stdout")?),
        sent: 0,
    };
    adapter.send("initialize", json!({"adapterID": "brewin"}))?;
    adapter.send("launch", json!({"program": program}))?;
    adapter.hear("initialized")?;
    let breakpoints = json!({"source": {"path": program}, "breakpoints": [{"line": last}]});
    adapter.send("setBreakpoints", breakpoints)?;
    let started = Instant::now();
    adapter.send("configurationDone", json!({}))?;
    adapter.hear("stopped")?;
    let forward = started.elapsed().as_secs_f64();
    adapter.check_line(last)?;
    let mut times = Vec::new();
    for step in 1..=STEPS {
        let started = Instant::now();
        adapter.send("stepBack", json!({"threadId": 1}))?;
        adapter.hear("stopped")?;
        times.push(started.elapsed());
        adapter.check_line(last - step)?;
    }
    let slowest = times.iter().max().copied().unwrap_or_default().as_millis();
    println!(
        "\nA step back with a heap of 100 MiB, after a run of {forward:.1} s: {:.0} ms, and {slowest} ms for the slowest of {STEPS}. The adapter's peak memory: {:.0} MiB.",
        median_ms(times),
        memory_mib(process.id(), "VmHWM")
    );
    process.kill()?;
    process.wait()?;
    Ok(())
}
