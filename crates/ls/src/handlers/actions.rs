//! Code actions and code lenses.

use brewin_analysis::Database;
use brewin_base::{Code, Fix};

use serde_json::{Value, json};
use tower_lsp::lsp_types::{self as lsp, CodeActionKind};

use super::{diagnostics, starter};
use crate::command_names;
use crate::view::View;

fn command(view: &View, title: &str, name: &str, more: Option<Value>) -> lsp::Command {
    let arguments = [json!(view.text.uri)].into_iter().chain(more).collect();
    lsp::Command::new(title.to_owned(), name.to_owned(), Some(arguments))
}

/// The client's own command, which runs in a terminal, or else the server's.
fn run_command(view: &View, title: &str) -> lsp::Command {
    let name = if view.client.implements("brewin.runFile") {
        "brewin.runFile"
    } else {
        command_names::RUN
    };
    command(view, title, name, None)
}

pub(crate) fn code_lenses(view: &View) -> Vec<lsp::CodeLens> {
    if let Some(fix) = starter::fix(view).filter(|_| view.settings.shows_code_lenses) {
        let edit = Some(json!(view.workspace_edit(&fix.edits)));
        let command = Some(command(view, &fix.title, command_names::APPLY_EDIT, edit));
        return vec![lsp::CodeLens { range: lsp::Range::default(), command, data: None }];
    }
    let Some(entry) = brewin_ide::entry_point(&view.text.parse, view.rules())
        .filter(|_| view.settings.shows_code_lenses)
    else {
        return Vec::new();
    };
    let debug = view
        .client
        .implements("brewin.debugFile")
        .then(|| command(view, "Debug", "brewin.debugFile", None));
    let visualize = view
        .client
        .implements("brewin.visualize")
        .then(|| command(view, "Visualize", "brewin.visualize", None));
    let offer = |is_apt: bool, title, name| {
        (is_apt && view.client.implements(name)).then(|| command(view, title, name, None))
    };
    let may_be_test = view.rules().has_test_blocks && view.loaded.output_block().is_none();
    let has_input = view.loaded.block_input().is_some();
    let lens = |command| lsp::CodeLens {
        range: view.text.range(entry),
        command: Some(command),
        data: None,
    };
    [run_command(view, "▶\u{fe0e} Run")]
        .into_iter()
        .chain(offer(has_input, "Type the input", "brewin.runWithTypedInput"))
        .chain(visualize)
        .chain(debug)
        .chain(offer(may_be_test, "Make a test", "brewin.makeTest"))
        .map(lens)
        .collect()
}

fn edit_action(view: &View, fix: &Fix, kind: CodeActionKind) -> lsp::CodeAction {
    lsp::CodeAction {
        title: fix.title.clone(),
        kind: Some(kind),
        edit: Some(view.workspace_edit(&fix.edits)),
        ..lsp::CodeAction::default()
    }
}

fn command_action(command: lsp::Command, kind: CodeActionKind) -> lsp::CodeAction {
    lsp::CodeAction {
        title: command.title.clone(),
        kind: Some(kind),
        command: Some(command),
        ..lsp::CodeAction::default()
    }
}

pub(crate) fn code_actions(
    view: &View,
    db: &Database,
    params: &lsp::CodeActionParams,
) -> lsp::CodeActionResponse {
    let range = view.text.text_range(params.range);
    // A cursor anywhere on the line finds the fix.
    let line =
        view.text.lines.line_range(db.parse().text(), view.text.lines.line_of(range.start()));
    let near = if range.is_empty() { line.cover(range) } else { range };
    let mut actions: Vec<lsp::CodeAction> = Vec::new();
    let mut bless_kind = CodeActionKind::SOURCE;
    for diagnostic in diagnostics::shown(view, db)
        .iter()
        .filter(|diagnostic| diagnostic.range.intersect(near).is_some())
    {
        for (position, fix) in diagnostic.fixes.iter().enumerate() {
            let is_preferred = view
                .client
                .has("/textDocument/codeAction/isPreferredSupport")
                .then_some(position == 0);
            let diagnostics = Some(vec![diagnostics::convert(view, diagnostic)]);
            actions.push(lsp::CodeAction {
                diagnostics,
                is_preferred,
                ..edit_action(view, fix, CodeActionKind::QUICKFIX)
            });
        }
        if diagnostic.code == Code::OutputMismatch {
            bless_kind = CodeActionKind::QUICKFIX;
        }
    }
    actions.extend(starter::fix(view).map(|fix| edit_action(view, &fix, CodeActionKind::QUICKFIX)));
    for assist in brewin_ide::assists(db, range.start()) {
        if actions.iter().all(|action| action.title != assist.title) {
            actions.push(edit_action(view, &assist, CodeActionKind::REFACTOR_REWRITE));
        }
    }
    if db.rules().has_test_blocks && !db.parse().has_errors() {
        let verb = if db.parse().output_block().is_some() { "Update" } else { "Write" };
        // The client's own command can ask for input that the run lacks.
        let name = if view.client.implements("brewin.blessFile") {
            "brewin.blessFile"
        } else {
            command_names::BLESS
        };
        let title = format!("{verb} the *OUT* block from a run (bless)");
        actions.push(command_action(command(view, &title, name, None), bless_kind));
    }
    actions.push(command_action(run_command(view, "Run this file"), CodeActionKind::SOURCE));

    let is_within = |kind: &str, wanted: &str| {
        wanted.is_empty()
            || kind
                .strip_prefix(wanted)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let is_wanted =
        |kind: &CodeActionKind| {
            params.context.only.as_ref().is_none_or(|only| {
                only.iter().any(|wanted| is_within(kind.as_str(), wanted.as_str()))
            })
        };
    actions.retain(|action| action.kind.as_ref().is_some_and(is_wanted));
    let takes_literals = view.client.has("/textDocument/codeAction/codeActionLiteralSupport");
    let convert = |action: lsp::CodeAction| match takes_literals {
        true => action.into(),
        false => action
            .command
            .unwrap_or_else(|| {
                command(view, &action.title, command_names::APPLY_EDIT, Some(json!(action.edit)))
            })
            .into(),
    };
    actions.into_iter().map(convert).collect()
}
