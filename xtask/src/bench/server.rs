//! From an edit to the answers that reflect it.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use super::client::Client;
use super::workloads::{self, MARK, UNMARKED};
use super::{median_ms, memory_mib};

const EDITS: usize = 60;
const MOVES: usize = 10;
const SOAK_EDITS: usize = 10_000;

/// A server with one open file, in which a letter is typed and deleted in turn. With the letter,
/// a name is undefined.
struct Session {
    client: Client,
    uri: String,
    /// The start of the last use of the marked variable.
    position: Value,
    /// The same for a variable in the last function or part.
    elsewhere: Value,
    edits: usize,
    first_open_ms: f64,
}

fn last_use(text: &str, name: &str) -> anyhow::Result<Value> {
    let lines = text.lines().enumerate().filter(|(_, line)| line.contains(name));
    let (line, content) = lines.last().with_context(|| format!("no line has `{name}`"))?;
    Ok(json!({ "line": line, "character": content.rfind(name) }))
}

impl Session {
    fn open(
        program: &Path,
        argument: &str,
        folder: &Path,
        file: &str,
        text: &str,
    ) -> anyhow::Result<Session> {
        std::fs::write(folder.join(file), text)?;
        let root = format!(
            "file:///{}",
            folder.to_string_lossy().replace('\\', "/").trim_start_matches('/')
        );
        let (position, elsewhere) = (last_use(text, MARK)?, last_use(text, UNMARKED)?);
        let (mut client, uri) =
            (Client::start(program, argument, &root)?, format!("{root}/{file}"));
        let (started, language) =
            (Instant::now(), if file.ends_with(".py") { "python" } else { "brewin" });
        client.notify("textDocument/didOpen", json!({ "textDocument": { "uri": uri, "languageId": language, "version": 0, "text": text } }))?;
        let mut session =
            Session { client, uri, position, elsewhere, edits: 0, first_open_ms: 0.0 };
        session.ask("diagnostic")?;
        session.first_open_ms = started.elapsed().as_secs_f64() * 1000.0;
        Ok(session)
    }

    fn edit(&mut self) -> anyhow::Result<()> {
        self.edits += 1;
        let (is_typing, mut end) = (self.edits % 2 == 1, self.position.clone());
        end["character"] = (end["character"].as_u64().unwrap_or(0) + u64::from(!is_typing)).into();
        let change = json!({ "range": { "start": self.position, "end": end }, "text": if is_typing { "z" } else { "" } });
        self.client.notify("textDocument/didChange", json!({ "textDocument": { "uri": self.uri, "version": self.edits }, "contentChanges": [change] }))
    }

    fn ask(&mut self, request: &str) -> anyhow::Result<()> {
        let answer = self.client.request(
            &format!("textDocument/{request}"),
            json!({ "textDocument": { "uri": self.uri }, "position": self.position }),
        )?;
        let is_broken = self.edits % 2 == 1;
        match answer["items"].as_array().filter(|_| request == "diagnostic") {
            Some(items) => ensure!(
                items.iter().any(|item| item["severity"] == 1) == is_broken,
                "the diagnostics do not reflect the edit: {answer}"
            ),
            None => ensure!(is_broken || !answer.is_null(), "{request} found nothing"),
        }
        Ok(())
    }

    fn time(&mut self, request: &str, edits: usize) -> anyhow::Result<f64> {
        let mut round = |_| {
            let started = Instant::now();
            self.edit()?;
            self.ask(request)?;
            Ok(self.client.heard_at - started)
        };
        (0..edits).map(&mut round).collect::<anyhow::Result<_>>().map(median_ms)
    }

    /// The first edit after the cursor has moved far, which can reuse the least.
    fn time_after_moves(&mut self) -> anyhow::Result<f64> {
        let mut round = |_| {
            std::mem::swap(&mut self.position, &mut self.elsewhere);
            let first = self.time("diagnostic", 1)?;
            self.time("diagnostic", 1)?;
            Ok(Duration::from_secs_f64(first / 1000.0))
        };
        (0..MOVES).map(&mut round).collect::<anyhow::Result<_>>().map(median_ms)
    }

    fn memory(&self, figure: &str) -> f64 {
        memory_mib(self.client.id(), figure)
    }
}

pub(super) fn measure(server: &Path, ty: &Path) -> anyhow::Result<()> {
    let folder = tempfile::tempdir()?;
    let ours = |text: &str| Session::open(server, "--stdio", folder.path(), "main.br", text);
    let cases = [
        ("1,000 lines", workloads::brewin_chain(1_000), workloads::python_chain(1_000)),
        ("10,000 lines", workloads::brewin_chain(10_000), workloads::python_chain(10_000)),
        ("100,000 lines", workloads::brewin_chain(100_000), workloads::python_chain(100_000)),
        (
            "one `main` of 10,000 lines",
            workloads::brewin_long_main(10_000),
            workloads::python_long_main(10_000),
        ),
        (
            "coursework, 300 lines",
            workloads::brewin_coursework(300),
            workloads::python_coursework(300),
        ),
        (
            "coursework, 10,000 lines",
            workloads::brewin_coursework(10_000),
            workloads::python_coursework(10_000),
        ),
        (
            "the same in Fall 2024 `v3`",
            workloads::typed_coursework(10_000),
            workloads::python_coursework(10_000),
        ),
    ];
    println!(
        "| File | Edit to diagnostics | ty | Ratio | After a move | First open | ty | Peak memory | ty |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|"
    );
    for (label, brewin, python) in &cases {
        let (mut own, mut peer) =
            (ours(brewin)?, Session::open(ty, "server", folder.path(), "main.py", python)?);
        let (time, moved) = (own.time("diagnostic", EDITS)?, own.time_after_moves()?);
        let peer_time = peer.time("diagnostic", EDITS / 3)?;
        println!(
            "| {label} | {time:.1} ms | {peer_time:.1} ms | {:.3} | {moved:.1} ms | {:.0} ms | {:.0} ms | {:.0} MiB | {:.0} MiB |",
            time / peer_time,
            own.first_open_ms,
            peer.first_open_ms,
            own.memory("VmHWM"),
            peer.memory("VmHWM"),
        );
    }

    let mut session = ours(&cases[1].1)?;
    println!("\n| At 10,000 lines, edit to | Time |\n|---|--:|");
    for request in ["diagnostic", "hover", "definition", "completion"] {
        println!("| {request} | {:.1} ms |", session.time(request, EDITS)?);
    }
    let before = session.memory("VmRSS");
    session.time("diagnostic", SOAK_EDITS)?;
    println!(
        "\nResident memory before and after {SOAK_EDITS} more edits: {before:.1} MiB, {:.1} MiB.\n",
        session.memory("VmRSS")
    );
    Ok(())
}
