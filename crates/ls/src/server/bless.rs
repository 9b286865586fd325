//! The command that writes a test's blocks from a run.

use brewin_runner::{Failure, NotATest, Ran, Unblessed};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::MessageType;

use super::state::Server;
use crate::errors::request_failed;
use crate::uri::Key;
use crate::view::View;

fn refused(reason: &str) -> Error {
    request_failed(format!("The *OUT* block was not written: {reason}"))
}

fn not_a_test(fault: &NotATest) -> Error {
    match fault {
        NotATest::Language(_) => refused("only Brewin files have test blocks"),
        NotATest::Unclosed { marker, .. } => {
            refused(&format!("the `{marker}` block has no closing `{marker}` line"))
        }
    }
}

/// A refusal with what a client needs to ask the user for one more line, and to try again.
fn wants_input(view: &View, ran: &Ran, failure: &Failure, mut input: Vec<String>) -> Error {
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
        // A run may be long, so what rules out any result is told first.
        view.loaded.expectation().map_err(|fault| not_a_test(&fault))?;
        let ran = self.run(&view, typed.clone()).await?;
        let edit = view.loaded.bless(&ran, typed.as_deref()).map_err(|why| match why {
            Unblessed::NotATest(fault) => not_a_test(&fault),
            Unblessed::NoResult(why) if why.needs_input => {
                let input = typed.or_else(|| view.loaded.block_input()).unwrap_or_default();
                wants_input(&view, &ran, why.failure, input)
            }
            Unblessed::NoResult(why) => refused(&why.failure.message),
            Unblessed::Unfit(reason) => refused(&reason),
        })?;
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
