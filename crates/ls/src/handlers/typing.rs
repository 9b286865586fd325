//! What shows while typing: completion, signature help and inlay hints.

use brewin_analysis::Database;
use brewin_hir::CallNotation;
use brewin_ide::{self as ide, CompletionKind, InlayKind, TypeKind};
use tower_lsp::lsp_types as lsp;

use crate::view::View;

pub(crate) fn completion(
    view: &View,
    db: &Database,
    position: lsp::Position,
) -> lsp::CompletionResponse {
    let completions = ide::completions(db, view.text.offset(position));
    let takes_snippets = view.client.has("/textDocument/completion/completionItem/snippetSupport");
    let takes_both =
        view.client.has("/textDocument/completion/completionItem/insertReplaceSupport");
    let knows_structs = view
        .client
        .list("/textDocument/completion/completionItemKind/valueSet")
        .contains(&22.into());
    let (typed, word) = (view.text.range(completions.range), view.text.range(completions.word));
    let after_cursor = &db.parse().text()[completions.word][completions.range.len().into()..];
    let item = |(rank, (completion, is_template)): (usize, (ide::Completion, bool))| {
        let snippet = completion.snippet.filter(|_| takes_snippets);
        let kind = match completion.kind {
            _ if is_template => lsp::CompletionItemKind::SNIPPET,
            _ if completion.type_kind == Some(TypeKind::BuiltIn) => {
                lsp::CompletionItemKind::KEYWORD
            }
            _ if completion.type_kind.is_some() && knows_structs => lsp::CompletionItemKind::STRUCT,
            CompletionKind::Variable => lsp::CompletionItemKind::VARIABLE,
            CompletionKind::Field => lsp::CompletionItemKind::FIELD,
            CompletionKind::Method => lsp::CompletionItemKind::METHOD,
            CompletionKind::Function => lsp::CompletionItemKind::FUNCTION,
            CompletionKind::Class => lsp::CompletionItemKind::CLASS,
            CompletionKind::Keyword => lsp::CompletionItemKind::KEYWORD,
        };
        let insert_text_format = snippet.is_some().then_some(lsp::InsertTextFormat::SNIPPET);
        let new_text = snippet.unwrap_or_else(|| completion.label.clone());
        // The rest of the word may be another name, which the user can then choose to keep.
        let text_edit = match takes_both && !completion.label.ends_with(after_cursor) {
            true => lsp::InsertReplaceEdit { new_text, insert: typed, replace: word }.into(),
            false => lsp::TextEdit::new(word, new_text).into(),
        };
        lsp::CompletionItem {
            kind: Some(kind),
            detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
            documentation: view.documentation(
                &completion.documentation,
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            sort_text: Some(format!("{rank:04}")),
            insert_text_format,
            text_edit: Some(text_edit),
            label: completion.label,
            ..lsp::CompletionItem::default()
        }
    };
    // The list is narrowed to what has been typed, so deleting a letter needs a new one.
    let is_incomplete = completions.is_incomplete || !completions.range.is_empty();
    let names = completions.items.into_iter().map(|name| (name, false));
    let templates = completions.templates.into_iter().filter(|_| takes_snippets);
    let offers = names.chain(templates.map(|template| (template, true)));
    lsp::CompletionList { is_incomplete, items: offers.enumerate().map(item).collect() }.into()
}

pub(crate) fn signature_help(
    view: &View,
    db: &Database,
    position: lsp::Position,
    context: Option<lsp::SignatureHelpContext>,
) -> Option<lsp::SignatureHelp> {
    // A space opens the help only where it separates arguments.
    let is_opened_by_space = context.is_some_and(|context| {
        !context.is_retrigger && context.trigger_character.as_deref() == Some(" ")
    });
    if is_opened_by_space && db.rules().call_notation == CallNotation::Commas {
        return None;
    }
    const SUPPORT: &str = "/textDocument/signatureHelp/signatureInformation";
    let help = ide::signature_help(db, view.text.offset(position))?;
    let takes_offsets =
        view.client.has(&format!("{SUPPORT}/parameterInformation/labelOffsetSupport"));
    let signature = |signature: &ide::Signature| {
        let label = &signature.label;
        let parameter = |range: &std::ops::Range<usize>| {
            // Clients disagree on how these offsets count anything else.
            let label = match takes_offsets && label.is_ascii() {
                true => lsp::ParameterLabel::LabelOffsets([range.start as u32, range.end as u32]),
                false => lsp::ParameterLabel::Simple(label[range.clone()].to_owned()),
            };
            lsp::ParameterInformation { label, documentation: None }
        };
        lsp::SignatureInformation {
            label: label.clone(),
            documentation: view
                .documentation(&signature.documentation, &format!("{SUPPORT}/documentationFormat")),
            parameters: Some(signature.parameters.iter().map(parameter).collect()),
            active_parameter: view
                .client
                .has(&format!("{SUPPORT}/activeParameterSupport"))
                .then_some(signature.active_parameter as u32),
        }
    };
    Some(lsp::SignatureHelp {
        signatures: help.signatures.iter().map(signature).collect(),
        active_signature: Some(help.active as u32),
        active_parameter: Some(help.signatures[help.active].active_parameter as u32),
    })
}

pub(crate) fn inlay_hints(view: &View, db: &Database, range: lsp::Range) -> Vec<lsp::InlayHint> {
    let (range, settings) = (view.text.text_range(range), &view.settings);
    let mut hints = ide::inlay_hints(db, range);
    for hint in view.live_hints.hints.iter().filter(|hint| range.contains_inclusive(hint.offset)) {
        let mut hint = hint.clone();
        if view.live_hints.are_outdated {
            hint.label += " (earlier run)";
        }
        hints.push(hint);
    }
    hints.retain(|hint| match hint.kind {
        InlayKind::ParameterName => settings.hints_parameter_names,
        InlayKind::RefArgument => settings.hints_ref_arguments,
        InlayKind::Captures => settings.hints_captures,
        InlayKind::Output => !view.is_debugged,
    });
    let delays = if settings.hints_delays { ide::delay_hints(db, range) } else { Vec::new() };
    let others = hints.into_iter().map(|hint| {
        let precedes = matches!(hint.kind, InlayKind::ParameterName | InlayKind::RefArgument);
        (hint.offset, hint.label, precedes)
    });
    let mut hints: Vec<_> =
        delays.into_iter().map(|hint| (hint.offset, hint.label, false)).chain(others).collect();
    hints.sort_by_key(|&(offset, ..)| offset);
    let convert = |(offset, label, precedes): (_, String, bool)| lsp::InlayHint {
        position: view.text.position(offset),
        label: label.into(),
        kind: precedes.then_some(lsp::InlayHintKind::PARAMETER),
        text_edits: None,
        tooltip: None,
        padding_left: Some(!precedes),
        padding_right: Some(precedes),
        data: None,
    };
    hints.into_iter().map(convert).collect()
}
