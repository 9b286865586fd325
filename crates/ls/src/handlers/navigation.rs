use brewin_analysis::Database;
use brewin_ide as ide;
use tower_lsp::lsp_types as lsp;

use crate::view::View;

pub(crate) fn hover(view: &View, db: &Database, position: lsp::Position) -> Option<lsp::Hover> {
    let hover = ide::hover(
        db,
        view.text.offset(position),
        view.live.as_deref().filter(|_| !view.is_debugged),
    )?;
    let contents = lsp::HoverContents::Markup(
        view.markup(&hover.contents, "/textDocument/hover/contentFormat"),
    );
    Some(lsp::Hover { contents, range: Some(view.text.range(hover.range)) })
}

pub(crate) fn definition(
    view: &View,
    db: &Database,
    position: lsp::Position,
) -> Option<lsp::GotoDefinitionResponse> {
    let targets = ide::definitions(db, view.text.offset(position));
    places(view, &targets, "/textDocument/definition/linkSupport")
}

pub(crate) fn type_definition(
    view: &View,
    db: &Database,
    position: lsp::Position,
) -> Option<lsp::GotoDefinitionResponse> {
    let targets = ide::type_definitions(db, view.text.offset(position));
    places(view, &targets, "/textDocument/typeDefinition/linkSupport")
}

/// `takes_links` points at the capability that says so for this request.
fn places(
    view: &View,
    targets: &[ide::Target],
    takes_links: &str,
) -> Option<lsp::GotoDefinitionResponse> {
    let text = &view.text;
    let link = |target: &ide::Target| lsp::LocationLink {
        origin_selection_range: Some(text.range(target.origin)),
        target_uri: text.uri.clone(),
        target_range: text.range(target.range),
        target_selection_range: text.range(target.focus),
    };
    (!targets.is_empty()).then(|| match view.client.has(takes_links) {
        true => lsp::GotoDefinitionResponse::Link(targets.iter().map(link).collect()),
        false => lsp::GotoDefinitionResponse::Array(
            targets.iter().map(|target| text.location(target.focus)).collect(),
        ),
    })
}

pub(crate) fn references(
    view: &View,
    db: &Database,
    position: lsp::Position,
    with_definitions: bool,
) -> Vec<lsp::Location> {
    let found = ide::references(db, view.text.offset(position)).into_iter();
    found
        .filter(|reference| with_definitions || !reference.is_definition)
        .map(|reference| view.text.location(reference.range))
        .collect()
}

pub(crate) fn highlights(
    view: &View,
    db: &Database,
    position: lsp::Position,
) -> Vec<lsp::DocumentHighlight> {
    let highlight = |reference: ide::Reference| {
        let kind = if reference.is_write {
            lsp::DocumentHighlightKind::WRITE
        } else {
            lsp::DocumentHighlightKind::READ
        };
        lsp::DocumentHighlight { range: view.text.range(reference.range), kind: Some(kind) }
    };
    ide::references(db, view.text.offset(position)).into_iter().map(highlight).collect()
}

fn call_item(view: &View, item: ide::CallItem) -> lsp::CallHierarchyItem {
    lsp::CallHierarchyItem {
        name: item.name,
        kind: lsp::SymbolKind::FUNCTION,
        tags: None,
        detail: item.detail,
        uri: view.text.uri.clone(),
        range: view.text.range(item.range),
        selection_range: view.text.range(item.focus),
        data: None,
    }
}

pub(crate) fn call_items(
    view: &View,
    db: &Database,
    position: lsp::Position,
) -> Option<Vec<lsp::CallHierarchyItem>> {
    let items = ide::call_item(db, view.text.offset(position));
    (!items.is_empty()).then(|| items.into_iter().map(|item| call_item(view, item)).collect())
}

fn ends(
    view: &View,
    calls: Vec<ide::Calls>,
) -> impl Iterator<Item = (lsp::CallHierarchyItem, Vec<lsp::Range>)> {
    calls.into_iter().map(|calls| {
        (
            call_item(view, calls.item),
            calls.ranges.into_iter().map(|range| view.text.range(range)).collect(),
        )
    })
}

pub(crate) fn incoming_calls(
    view: &View,
    db: &Database,
    focus: lsp::Range,
) -> Vec<lsp::CallHierarchyIncomingCall> {
    let calls = ide::incoming_calls(db, view.text.text_range(focus));
    ends(view, calls)
        .map(|(from, from_ranges)| lsp::CallHierarchyIncomingCall { from, from_ranges })
        .collect()
}

pub(crate) fn outgoing_calls(
    view: &View,
    db: &Database,
    focus: lsp::Range,
) -> Vec<lsp::CallHierarchyOutgoingCall> {
    let calls = ide::outgoing_calls(db, view.text.text_range(focus));
    ends(view, calls)
        .map(|(to, from_ranges)| lsp::CallHierarchyOutgoingCall { to, from_ranges })
        .collect()
}
