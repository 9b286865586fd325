//! A client that waits for conditions, never for a time.

use std::collections::VecDeque;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use brewin_base::framing::{read_frame, write_frame};
use serde_json::{Value, json};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

pub(crate) struct Client {
    pub(crate) process: Child,
    pub(crate) stdin: Option<ChildStdin>,
    messages: Receiver<Value>,
    /// What has arrived and has not been asked for.
    pub(crate) unread: VecDeque<Value>,
    last_id: i64,
    /// The result of `initialize`.
    pub(crate) announced: Value,
}

/// The capabilities of an editor that takes pushed diagnostics and everything else.
pub(crate) fn capable() -> Value {
    json!({
        "workspace": { "applyEdit": true, "inlayHint": { "refreshSupport": true } },
        "textDocument": {
            "hover": { "contentFormat": ["markdown"] },
            "completion": { "completionItem": { "snippetSupport": true } },
            "signatureHelp": { "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } },
            "definition": { "linkSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "rename": { "prepareSupport": true },
            "publishDiagnostics": { "relatedInformation": true, "tagSupport": { "valueSet": [1] } },
        },
    })
}

impl Client {
    /// A server that has not been initialized.
    pub(crate) fn spawn() -> Client {
        Client::spawn_with(|_| {})
    }

    pub(crate) fn spawn_with(prepare: impl FnOnce(&mut Command)) -> Client {
        let mut command = Command::new(env!("CARGO_BIN_EXE_brewin-ls"));
        prepare(&mut command);
        command.arg("--stdio").env_remove("PATH").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let (stdin, mut stdout) =
            (process.stdin.take(), BufReader::new(process.stdout.take().unwrap()));
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while let Some(frame) = read_frame(&mut stdout) {
                _ = sender.send(serde_json::from_slice(&frame.unwrap()).unwrap());
            }
        });
        Client {
            process,
            stdin,
            messages,
            unread: VecDeque::new(),
            last_id: 0,
            announced: Value::Null,
        }
    }

    pub(crate) fn initialized(params: Value) -> Client {
        let mut client = Client::spawn();
        client.announced = client.request("initialize", params);
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn with(capabilities: Value) -> Client {
        Client::initialized(json!({ "capabilities": capabilities }))
    }

    pub(crate) fn with_settings(settings: Value) -> Client {
        Client::initialized(
            json!({ "capabilities": capable(), "initializationOptions": { "settings": settings } }),
        )
    }

    /// A capable client with this text open as [`crate::URI`].
    pub(crate) fn editing(text: &str) -> Client {
        let mut client = Client::with(capable());
        client.open(crate::URI, text);
        client
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        self.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub(crate) fn send_body(&mut self, body: &str) {
        write_frame(self.stdin.as_mut().unwrap(), body.as_bytes()).unwrap();
    }

    fn send(&mut self, message: Value) {
        self.send_body(&crate::merged(json!({ "jsonrpc": "2.0" }), message).to_string());
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Sends a request without waiting, and returns its id.
    pub(crate) fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        self.send(json!({ "id": self.last_id, "method": method, "params": params }));
        self.last_id
    }

    pub(crate) fn reply(&mut self, request: &Value, result: Value) {
        self.send(json!({ "id": request["id"], "result": result }));
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(index) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(index).unwrap();
        }
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.messages.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(message) if is_wanted(&message) => return message,
                Ok(message) => self.unread.push_back(message),
                Err(error) => panic!(
                    "{error}; the last messages: {:?}",
                    self.unread.iter().rev().take(5).collect::<Vec<_>>()
                ),
            }
        }
    }

    /// The next request or notification with this method.
    #[track_caller]
    pub(crate) fn receive(&mut self, method: &str) -> Value {
        self.wait_for(|message| message["method"] == method)
    }

    #[track_caller]
    pub(crate) fn answer(&mut self, id: i64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    #[track_caller]
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let answer = self.answer(id);
        answer.get("result").unwrap_or_else(|| panic!("{method} failed: {answer}")).clone()
    }

    /// The error that a request gets.
    #[track_caller]
    pub(crate) fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let answer = self.answer(id);
        answer.get("error").unwrap_or_else(|| panic!("{method} succeeded: {answer}")).clone()
    }

    pub(crate) fn start_command(&mut self, command: &str, arguments: Value) -> i64 {
        self.ask("workspace/executeCommand", json!({ "command": command, "arguments": arguments }))
    }

    /// The whole answer, with its result or its error.
    #[track_caller]
    pub(crate) fn command(&mut self, command: &str, arguments: Value) -> Value {
        let id = self.start_command(command, arguments);
        self.answer(id)
    }

    pub(crate) fn open_as(&mut self, uri: &str, language: &str, text: &str) {
        let item = json!({ "uri": uri, "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// The extension chooses the language.
    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        self.open_as(uri, "plaintext", text);
    }

    /// A null range replaces the whole text.
    pub(crate) fn edit(&mut self, uri: &str, version: i64, range: Value, text: &str) {
        let params = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "range": range, "text": text }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn close(&mut self, uri: &str) {
        self.notify("textDocument/didClose", crate::document(uri));
    }

    pub(crate) fn configure(&mut self, settings: Value) {
        self.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "brewin": settings } }),
        );
    }

    /// The next diagnostics that are pushed for this version.
    #[track_caller]
    pub(crate) fn diagnostics(&mut self, uri: &str, version: i64) -> Value {
        let message = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        });
        message["params"]["diagnostics"].clone()
    }

    pub(crate) fn has_unread(&self, method: &str) -> bool {
        self.unread.iter().any(|message| message["method"] == method)
    }

    /// Reads all that is left, until the server ends.
    #[track_caller]
    pub(crate) fn exit_code(&mut self) -> Option<i32> {
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(message) => self.unread.push_back(message),
                Err(RecvTimeoutError::Timeout) => panic!("the server does not end"),
                Err(RecvTimeoutError::Disconnected) => return self.process.wait().unwrap().code(),
            }
        }
    }

    #[track_caller]
    pub(crate) fn shut_down(&mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.exit_code(), Some(0));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
