//! `workspace/executeCommand`.

use std::sync::Arc;

use brewin_base::Dialect;
use brewin_ide::Ran;
use brewin_runner::Source;
use brewin_syntax::Parse;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, MessageType, Url, WorkspaceEdit};

use crate::convert::Text;
use crate::documents::{CancelOnDrop, Key, View, dialect_of, file_of, folder_dialect, language_of};
use crate::server::{Server, on_worker, request_failed};

pub(crate) const RUN: &str = "brewin.run";
pub(crate) const BLESS: &str = "brewin.bless";
pub(crate) const SET_DIALECT: &str = "brewin.setDialect";
/// Carries a fix to a client that takes only commands as code actions.
pub(crate) const APPLY_EDIT: &str = "brewin.applyEdit";
pub(crate) const ALL: [&str; 4] = [RUN, BLESS, SET_DIALECT, APPLY_EDIT];

/// How much of the output a message shows.
const SHOWN_BYTES: usize = 2000;

#[derive(Deserialize)]
struct RunOptions {
    input: Option<Vec<String>>,
}

fn argument<T: DeserializeOwned>(
    params: &ExecuteCommandParams,
    position: usize,
    wanted: &str,
) -> Result<T> {
    let value = params.arguments.get(position).cloned().unwrap_or_default();
    serde_json::from_value(value).map_err(|error| {
        Error::invalid_params(format!(
            "argument {} of {} must be {wanted}: {error}",
            position + 1,
            params.command
        ))
    })
}

fn summary(view: &View, ran: &Ran) -> (MessageType, String) {
    let shown = &ran.output[..ran.output.floor_char_boundary(SHOWN_BYTES)];
    let output =
        format!("{}{}", shown.trim_end(), if shown.len() < ran.output.len() { "\n…" } else { "" });
    match &ran.failure {
        Some(failure) => {
            let line = view.text.position(failure.range.start()).line + 1;
            (
                MessageType::ERROR,
                format!("{output}\n{} on line {line}: {}", failure.kind, failure.message)
                    .trim_start()
                    .to_owned(),
            )
        }
        None if output.is_empty() => {
            (MessageType::INFO, "The program ended without printing anything.".to_owned())
        }
        None => (MessageType::INFO, output),
    }
}

impl Server {
    pub(crate) async fn execute(&self, params: ExecuteCommandParams) -> Result<Value> {
        if !ALL.contains(&params.command.as_str()) {
            return Err(Error::invalid_params(format!("there is no command {}", params.command)));
        }
        let view = self.view_or_file(argument(&params, 0, "a document's URI")?).await?;
        match params.command.as_str() {
            RUN | BLESS => {
                let options: Option<RunOptions> =
                    argument(&params, 1, r#"{"input": ["line", …]}"#)?;
                let input = options.and_then(|options| options.input);
                match params.command == RUN {
                    true => self.run_and_show(view, input).await,
                    false => self.bless(view, input).await,
                }
            }
            SET_DIALECT if view.rules().dialect.is_none() => {
                Err(request_failed("only Brewin has dialects"))
            }
            SET_DIALECT => {
                let dialect = Dialect::from_id(&argument::<String>(&params, 1, "a dialect")?)
                    .ok_or(Error::invalid_params("the dialects are v1, v2, v3 and v4"))?;
                Ok(self.apply(
                    view.workspace_edit(&[brewin_ide::set_dialect(&view.text.parse, dialect)]),
                ))
            }
            _ => Ok(self.apply(argument(&params, 1, "a workspace edit")?)),
        }
    }

    /// The buffer if it is open, and otherwise the file.
    async fn view_or_file(&self, uri: Url) -> Result<View> {
        let (client, settings) = {
            let state = self.state();
            if let Some(view) = state.view(&Key::of(&uri)) {
                return Ok(view);
            }
            (Arc::clone(&state.client), Arc::clone(&state.settings))
        };
        let path = file_of(&uri).ok_or_else(|| request_failed(format!("{uri} is not open")))?;
        on_worker(move || {
            let source = Source::read(&path).map_err(|error| request_failed(error.to_string()))?;
            let parse = Parse::new(language_of("", &uri), &source.text);
            let text = Text::new(uri, parse, client.encoding().1);
            Ok(View {
                dialect: dialect_of(&text.parse, folder_dialect(&text.uri), &settings),
                text,
                version: None,
                revision: 0,
                live: None,
                explored: None,
                live_hints: Arc::default(),
                is_debugged: false,
                client,
                settings,
            })
        })
        .await?
    }

    /// Asks the client to make the edit, and returns it as the command's result too.
    pub(super) fn apply(&self, edit: WorkspaceEdit) -> Value {
        let (server, result) = (self.clone(), json!(edit));
        tokio::spawn(async move {
            let reason = if server.state().client.has("/workspace/applyEdit") {
                match server.client.apply_edit(edit).await {
                    Ok(answer) if answer.applied => return,
                    Ok(answer) => answer.failure_reason.unwrap_or("the editor refused".to_owned()),
                    Err(error) => error.message.into_owned(),
                }
            } else {
                "this editor takes no edits from a server".to_owned()
            };
            server.show(MessageType::WARNING, format!("The file was not changed: {reason}"));
        });
        result
    }

    pub(super) async fn run(&self, view: &View, input: Option<Vec<String>>) -> Result<Ran> {
        // Cancelling the request drops this future, and with it the guard.
        let guard = CancelOnDrop::default();
        let (is_dropped, has_shut_down) = (guard.watcher(), self.state().runs.watcher());
        let is_cancelled = move || is_dropped() || has_shut_down();
        let (parse, dialect, limits) =
            (view.text.parse.clone(), view.dialect, view.settings.run_limits);
        on_worker(move || brewin_ide::run(&parse, dialect, input, limits, &is_cancelled))
            .await?
            .ok_or_else(Error::request_cancelled)
    }

    async fn run_and_show(&self, view: View, input: Option<Vec<String>>) -> Result<Value> {
        let ran = self.run(&view, input).await?;
        let (kind, message) = summary(&view, &ran);
        self.show(kind, message);
        let error = ran.failure.map(|failure| {
            let stack = failure.stack.iter().map(|(function, range)| json!({ "function": function, "range": view.text.range(*range) }));
            json!({ "kind": failure.kind, "message": failure.message, "range": view.text.range(failure.range), "stack": stack.collect::<Vec<_>>() })
        });
        Ok(json!({ "stdout": ran.output, "error": error }))
    }
}
