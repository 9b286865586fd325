//! The command that writes a test's blocks from a run.

use brewin_ide::{Failure, Ran};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::MessageType;

use crate::documents::{Key, View};
use crate::server::{Server, request_failed};

fn refused(reason: &str) -> Error {
    request_failed(format!("The *OUT* block was not written: {reason}"))
}

/// A refusal with what a client needs to ask the user for one more line, and to try again.
fn wants_input(view: &View, ran: &Ran, failure: &Failure, mut input: Vec<&str>) -> Error {
    let line = view.text.position(failure.range.start()).line as usize + 1;
    input.truncate(ran.lines_read.saturating_sub(failure.rejects_input.into()));
    let problem = failure.rejects_input.then_some(&failure.message);
    let reason = problem.cloned();
    let reason = reason.unwrap_or_else(|| brewin_runner::missing_input(&view.text.parse, line));
    let printed = ran.output.lines().next_back();
    let needs = json!({ "line": line, "input": input, "printed": printed, "problem": problem });
    Error { data: Some(json!({ "needsInput": needs })), ..refused(&reason) }
}

impl Server {
    /// With `typed`, that is the run's input and becomes the `*IN*` block.
    pub(super) async fn bless(&self, view: View, typed: Option<Vec<String>>) -> Result<Value> {
        if !view.rules().has_test_blocks {
            return Err(refused("only Brewin files have test blocks"));
        }
        let (parse, text) = (&view.text.parse, view.text.parse.text());
        let ran = self.run(&view, typed.clone()).await?;
        let input = match &typed {
            Some(lines) => lines.iter().map(String::as_str).collect(),
            None => parse.input_block().map(|block| block.text_lines(text)).unwrap_or_default(),
        };
        let expected_error = parse.output_block().and_then(|block| block.expected_error(text));
        if let Some(failure) = &ran.failure {
            if failure.is_inconclusive {
                return Err(refused(&failure.message));
            }
            // A test may be about bad input or its end, but a slip must not make it one.
            let is_slip = failure.lacks_input || (failure.rejects_input && typed.is_some());
            if is_slip && expected_error != Some(failure.kind) {
                return Err(wants_input(&view, &ran, failure, input));
            }
        }
        let kind = ran.failure.map(|failure| failure.kind);
        let edit = match typed {
            Some(_) => brewin_runner::bless_with_input(parse, &input, &ran.output, kind),
            None => brewin_runner::bless(parse, &ran.output, kind),
        };
        let edit = edit.map_err(|reason| refused(&reason))?;
        if view.version.is_some()
            && self.state().unchanged(&Key::of(&view.text.uri), view.revision).is_none()
        {
            return Err(Error::content_modified());
        }
        if edit.is_none() {
            self.show(MessageType::INFO, "The *OUT* block is up to date.".to_owned());
        }
        Ok(edit.map_or(Value::Null, |edit| self.apply(view.workspace_edit(&[edit]))))
    }
}
