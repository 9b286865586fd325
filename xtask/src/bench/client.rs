//! Just enough of a language client to time a server over its standard streams.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, anyhow, bail};
use brewin_base::framing::{read_frame, write_frame};
use serde_json::{Value, json};

pub(super) struct Client {
    process: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    last_id: u64,
    /// When the last message arrived. Decoding it is the client's time, not the server's.
    pub(super) heard_at: Instant,
}

impl Client {
    pub(super) fn start(program: &Path, argument: &str, root: &str) -> anyhow::Result<Client> {
        let mut process = Command::new(program)
            .arg(argument)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (input, output) = (
            process.stdin.take().context("no stdin")?,
            process.stdout.take().context("no stdout")?,
        );
        let mut client = Client {
            process,
            input,
            output: BufReader::new(output),
            last_id: 0,
            heard_at: Instant::now(),
        };
        let capabilities = json!({ "textDocument": { "diagnostic": {} } });
        client.request("initialize", json!({ "capabilities": capabilities, "workspaceFolders": [{ "uri": root, "name": "bench" }] }))?;
        client.notify("initialized", json!({}))?;
        Ok(client)
    }

    pub(super) fn id(&self) -> u32 {
        self.process.id()
    }

    fn send(&mut self, mut message: Value) -> anyhow::Result<()> {
        message["jsonrpc"] = "2.0".into();
        Ok(write_frame(&mut self.input, &serde_json::to_vec(&message)?)?)
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) -> anyhow::Result<()> {
        self.send(json!({ "method": method, "params": params }))
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> anyhow::Result<Value> {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }))?;
        loop {
            let frame = read_frame(&mut self.output)
                .context("the server ended")?
                .map_err(|reason| anyhow!(reason))?;
            self.heard_at = Instant::now();
            let mut message: Value = serde_json::from_slice(&frame)?;
            match (message.get("method"), message.get("id"), message.get("error")) {
                (Some(_), Some(id), _) => self.send(json!({ "id": id, "result": null }))?,
                (Some(_), None, _) => {}
                (None, _, Some(error)) => bail!("{method} failed: {error}"),
                (None, ..) => return Ok(message["result"].take()),
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
