//! `workspace/executeCommand`.

use std::sync::Arc;

use brewin_base::wording::listed;
use brewin_base::{Dialect, Edition};
use brewin_runner::Loaded;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{ExecuteCommandParams, Url};

use super::state::Server;
use crate::command_names::{ALL, BLESS, RUN, SET_DIALECT};
use crate::errors::request_failed;
use crate::settings::word;
use crate::uri::{Key, file_of};
use crate::view::View;
use crate::worker::on_worker;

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

/// The arguments after the URI: a dialect, a year, or both, apart or as a comment has them.
fn edition_and_dialect(
    params: &ExecuteCommandParams,
) -> Result<(Option<Edition>, Option<Dialect>)> {
    let given = params.arguments.iter().skip(1).filter(|value| !value.is_null());
    let given = Vec::from_iter(given.map(word)).join(" ");
    let edition = given.split_whitespace().find_map(Edition::from_id);
    let dialect = given.split_whitespace().find_map(Dialect::from_id);
    let understood = usize::from(edition.is_some()) + usize::from(dialect.is_some());
    if understood == 0 || understood < given.split_whitespace().count() {
        let years = listed(Edition::ALL.iter().map(|edition| edition.id()), "and");
        let message = format!("the dialects are v1, v2, v3 and v4, and the editions {years}");
        return Err(Error::invalid_params(message));
    }
    Ok((edition, dialect))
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
            SET_DIALECT if !view.rules().has_dialects() => {
                Err(request_failed("only Brewin has dialects"))
            }
            SET_DIALECT => {
                let (edition, dialect) = edition_and_dialect(&params)?;
                let edits =
                    view.loaded.name_in_comment(edition, dialect).map_err(request_failed)?;
                Ok(self.apply(view.workspace_edit(&edits)))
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
            let loaded = Loaded::from_file(&path, &settings.choices)
                .map_err(|error| request_failed(error.to_string()))?;
            Ok(View::of_file(uri, loaded, client, settings))
        })
        .await?
    }
}
