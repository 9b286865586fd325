//! Everything that goes to the client.

use std::io::{self, Stdout};

use brewin_base::framing::write_frame;
use serde_json::{Value, json};

use crate::protocol::{Refusal, Request};

/// Output beyond this is sent without waiting for more.
const BATCH_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Category {
    Stdout,
    Stderr,
    /// The debugger's own words.
    Console,
}

pub(crate) struct Wire {
    stdout: Stdout,
    seq: u64,
    /// Output is gathered here, and goes before any later message.
    batch: (Category, String),
    is_closed: bool,
}

impl Wire {
    pub(crate) fn new() -> Wire {
        let batch = (Category::Stdout, String::new());
        Wire { stdout: io::stdout(), seq: 0, batch, is_closed: false }
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn send(&mut self, mut message: Value) {
        self.flush();
        self.seq += 1;
        message["seq"] = self.seq.into();
        self.is_closed |= write_frame(&mut self.stdout, message.to_string().as_bytes()).is_err();
    }

    pub(crate) fn event(&mut self, event: &str, body: Value) {
        let mut message = json!({"type": "event", "event": event});
        message["body"] = body;
        self.send(message);
    }

    pub(crate) fn respond(&mut self, request: &Request, result: Result<Value, Refusal>) {
        let mut message = json!({
            "type": "response",
            "request_seq": request.seq,
            "command": request.command,
            "success": result.is_ok(),
        });
        message["body"] = result.unwrap_or_else(|refusal| {
            message["message"] = refusal.code.unwrap_or(&refusal.text).into();
            // Braces in the text itself would be taken for placeholders.
            json!({"error": {
                "id": 1,
                "format": "{reason}",
                "variables": {"reason": refusal.text},
                "showUser": matches!(&*request.command, "launch" | "attach"),
            }})
        });
        self.send(message);
    }

    pub(crate) fn output(&mut self, category: Category, text: &str) {
        if self.batch.0 != category {
            self.flush();
        }
        self.batch.0 = category;
        self.batch.1 += text;
        if self.batch.1.len() >= BATCH_BYTES {
            self.flush();
        }
    }

    /// A line of the debugger's own.
    pub(crate) fn say(&mut self, line: &str) {
        self.output(Category::Console, &format!("{line}\n"));
    }

    pub(crate) fn flush(&mut self) {
        if self.batch.1.is_empty() {
            return;
        }
        let category = match self.batch.0 {
            Category::Stdout => "stdout",
            Category::Stderr => "stderr",
            Category::Console => "console",
        };
        let output = std::mem::take(&mut self.batch.1);
        self.event("output", json!({"category": category, "output": output}));
    }
}
