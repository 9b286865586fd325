//! Renaming and formatting.

use brewin_analysis::Database;
use brewin_fmt::{Indent, Options};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types as lsp;

use crate::errors::request_failed;
use crate::view::View;

pub(crate) fn prepare_rename(
    view: &View,
    db: &Database,
    position: lsp::Position,
) -> Result<lsp::PrepareRenameResponse> {
    let range =
        brewin_ide::prepare_rename(db, view.text.offset(position)).map_err(request_failed)?;
    Ok(lsp::PrepareRenameResponse::RangeWithPlaceholder {
        range: view.text.range(range),
        placeholder: view.text.parse.text()[range].to_owned(),
    })
}

/// Trying a rename out cannot be interrupted, so it holds no snapshot for an edit to wait on.
pub(crate) fn rename(
    view: &View,
    position: lsp::Position,
    new_name: &str,
) -> Result<lsp::WorkspaceEdit> {
    let db = Database::new(view.text.parse.clone(), view.loaded.dialect);
    let edits =
        brewin_ide::rename(&db, view.text.offset(position), new_name).map_err(request_failed)?;
    Ok(view.workspace_edit(&edits))
}

/// The edits, or why the file is left alone.
pub(crate) fn format(
    view: &View,
    options: &lsp::FormattingOptions,
    range: Option<lsp::Range>,
) -> std::result::Result<Vec<lsp::TextEdit>, String> {
    let indent = if options.insert_spaces {
        Indent::Spaces(options.tab_size.clamp(1, 16) as u8)
    } else {
        Indent::Tabs
    };
    let options = Options { indent, width: view.settings.format_width };
    match brewin_fmt::edits(
        &view.text.parse,
        &options,
        range.map(|range| view.text.text_range(range)),
    ) {
        Ok(edits) => Ok(view.edits(&edits)),
        Err(error) => {
            let line = view.text.position(error.range.start()).line + 1;
            Err(match view.text.parse.has_errors() {
                true => format!("Not formatted, because of a syntax error on line {line}."),
                false => format!("Not formatted: {}.", error.message),
            })
        }
    }
}
