//! Everything that goes to the client.

use std::io::Write;
use std::time::Instant;

use brewin_base::framing::write_frame;
use serde_json::{Value, json};

use crate::backlog::Backlog;
use crate::protocol::Refusal;
use crate::request::Request;

/// VS Code joins an event that ends within a line to the next, and draws them all again each time.
const MOST_JOINED_BYTES: usize = 4 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    Stdout,
    Stderr,
    /// The debugger's own words.
    Console,
}

pub(crate) struct Wire {
    client: Box<dyn Write>,
    seq: u64,
    backlog: Backlog,
    paced_at: Instant,
    /// The output since the last event that ended a line.
    joined_bytes: usize,
    is_closed: bool,
}

impl Wire {
    pub(crate) fn new(client: Box<dyn Write>) -> Wire {
        Wire {
            client,
            seq: 0,
            backlog: Backlog::new(),
            paced_at: Instant::now(),
            joined_bytes: 0,
            is_closed: false,
        }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn send(&mut self, mut message: Value) {
        self.seq += 1;
        message["seq"] = self.seq.into();
        self.is_closed |= write_frame(&mut self.client, message.to_string().as_bytes()).is_err();
    }

    /// Sends an event, after all that the program has printed.
    pub(crate) fn event(&mut self, event: &str, body: Value) {
        self.flush();
        tracing::debug!(event, "sent");
        let mut message = json!({"type": "event", "event": event});
        message["body"] = body;
        self.send(message);
    }

    /// A response does not wait for the program's output.
    pub(crate) fn respond(&mut self, request: &Request, result: Result<Value, Refusal>) {
        let mut message = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": result.is_ok(),
        });
        message["body"] = result.unwrap_or_else(|refusal| {
            message["message"] = refusal.code.unwrap_or(&refusal.text).into();
            // The text is no variable, since nvim-dap reads a `%` in one as an escape; and with no
            // variables, clients leave braces alone. VS Code would make a link of `[a](command:b)`.
            json!({"error": {
                "id": 1,
                "format": refusal.text.replace("](", "]\u{200b}("),
                "showUser": matches!(&*request.command, "launch" | "attach"),
            }})
        });
        self.send(message);
    }

    /// Takes what a running program or a logpoint prints, to be sent at a pace.
    pub(crate) fn print(&mut self, category: Category, text: &str) {
        self.backlog.push(category, text);
        if self.backlog.is_due() {
            self.pace();
        }
    }

    /// Sends the output whose time has come.
    pub(crate) fn pace(&mut self) {
        let since = std::mem::replace(&mut self.paced_at, Instant::now());
        for (category, text) in self.backlog.take_due(self.paced_at - since) {
            self.send_output(category, &text);
        }
    }

    /// The user is waiting, so a long backlog is not worth sending.
    pub(crate) fn cut_backlog(&mut self) {
        self.backlog.cut();
    }

    fn flush(&mut self) {
        for (category, text) in self.backlog.take_all() {
            self.send_output(category, &text);
        }
    }

    /// Sends the text now, after all that the program has printed.
    pub(crate) fn output(&mut self, category: Category, text: &str) {
        self.flush();
        self.send_output(category, text);
    }

    /// A line of the debugger's own.
    pub(crate) fn say(&mut self, line: &str) {
        self.output(Category::Console, &format!("{line}\n"));
    }

    fn send_output(&mut self, category: Category, output: &str) {
        let category = match category {
            Category::Stdout => "stdout",
            Category::Stderr => "stderr",
            Category::Console => "console",
        };
        let body = json!({"category": category, "output": output});
        self.send(json!({"type": "event", "event": "output", "body": body}));
        self.joined_bytes =
            if output.ends_with('\n') { 0 } else { self.joined_bytes + output.len() };
        if self.joined_bytes > MOST_JOINED_BYTES {
            // An empty event of another category ends the joining, and adds nothing to the text.
            self.joined_bytes = 0;
            self.send_output(Category::Console, "");
        }
    }
}
