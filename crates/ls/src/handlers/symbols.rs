//! The outline, and symbols across the workspace.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use brewin_base::{ColumnUnit, Language};
use brewin_ide::{Symbol, SymbolKind, TypeKind};
use brewin_runner::{Choices, Loaded};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types as lsp;

use crate::abilities::Abilities;
use crate::convert::Text;
use crate::uri::file_of;
use crate::view::View;

const MOST_FOUND: usize = 1000;

const IN_DOCUMENT: &str = "/textDocument/documentSymbol/symbolKind/valueSet";
const IN_WORKSPACE: &str = "/workspace/symbol/symbolKind/valueSet";

/// `known` points at the client's list of the kinds that it takes for this request.
fn kind(symbol: &Symbol, client: &Abilities, known: &str) -> lsp::SymbolKind {
    // A client that lists no kinds knows only those of the protocol's first version.
    let [knows_objects, knows_structs] =
        [19, 23].map(|kind| client.list(known).contains(&kind.into()));
    match symbol.kind {
        _ if symbol.type_kind == Some(TypeKind::Struct) && knows_structs => lsp::SymbolKind::STRUCT,
        _ if symbol.type_kind == Some(TypeKind::Interface) => lsp::SymbolKind::INTERFACE,
        SymbolKind::Function => lsp::SymbolKind::FUNCTION,
        SymbolKind::Class => lsp::SymbolKind::CLASS,
        SymbolKind::Object if knows_objects => lsp::SymbolKind::OBJECT,
        SymbolKind::Object | SymbolKind::Variable => lsp::SymbolKind::VARIABLE,
        SymbolKind::Method => lsp::SymbolKind::METHOD,
        SymbolKind::Field => lsp::SymbolKind::FIELD,
    }
}

#[expect(deprecated, reason = "the protocol's types have no other way to be built")]
fn nested(view: &View, symbol: Symbol) -> lsp::DocumentSymbol {
    lsp::DocumentSymbol {
        kind: kind(&symbol, &view.client, IN_DOCUMENT),
        name: symbol.name,
        detail: symbol.detail,
        tags: None,
        deprecated: None,
        range: view.text.range(symbol.range),
        selection_range: view.text.range(symbol.focus),
        children: (!symbol.children.is_empty())
            .then(|| symbol.children.into_iter().map(|child| nested(view, child)).collect()),
    }
}

#[expect(deprecated, reason = "the protocol's types have no other way to be built")]
fn flatten(
    symbols: &[Symbol],
    container: Option<&Symbol>,
    describe: &impl Fn(&Symbol, bool) -> Option<(lsp::SymbolKind, lsp::Location)>,
    flat: &mut Vec<lsp::SymbolInformation>,
) {
    for symbol in symbols {
        if let Some((kind, location)) = describe(symbol, container.is_none()) {
            let container_name = container.map(|container| container.name.clone());
            flat.push(lsp::SymbolInformation {
                name: symbol.name.clone(),
                kind,
                tags: None,
                deprecated: None,
                location,
                container_name,
            });
        }
        flatten(&symbol.children, Some(symbol), describe, flat);
    }
}

pub(crate) fn outline(view: &View) -> lsp::DocumentSymbolResponse {
    let symbols = brewin_ide::outline(&view.text.parse);
    if view.client.has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        return lsp::DocumentSymbolResponse::Nested(
            symbols.into_iter().map(|symbol| nested(view, symbol)).collect(),
        );
    }
    let mut flat = Vec::new();
    flatten(
        &symbols,
        None,
        &|symbol, _| {
            Some((kind(symbol, &view.client, IN_DOCUMENT), view.text.location(symbol.range)))
        },
        &mut flat,
    );
    lsp::DocumentSymbolResponse::Flat(flat)
}

/// What is worth finding from another file: no function's local variables.
fn searchable(text: &Text, client: &Abilities) -> Vec<lsp::SymbolInformation> {
    let describe = |symbol: &Symbol, is_top_level: bool| {
        (is_top_level || symbol.kind != SymbolKind::Variable)
            .then(|| (kind(symbol, client, IN_WORKSPACE), text.location(symbol.focus)))
    };
    let mut flat = Vec::new();
    flatten(&brewin_ide::outline(&text.parse), None, &describe, &mut flat);
    flat
}

/// The symbols of files that are not open, with each file's time and size.
pub(crate) type SymbolCache = FxHashMap<PathBuf, ((SystemTime, u64), Vec<lsp::SymbolInformation>)>;

fn read_file(path: &Path, choices: &Choices, unit: ColumnUnit) -> Option<Text> {
    let parse = Loaded::from_file(path, choices).ok()?.parse;
    Some(Text::new(lsp::Url::from_file_path(path).ok()?, parse, unit))
}

/// Editors also open old revisions and previews, under schemes of their own.
fn is_in_workspace(uri: &lsp::Url, folders: &[lsp::Url]) -> bool {
    matches!(uri.scheme(), "file" | "untitled")
        || folders.iter().any(|folder| folder.scheme() == uri.scheme())
}

pub(crate) fn search(
    query: &str,
    open: &[Text],
    folders: &[lsp::Url],
    choices: &Choices,
    cache: &Mutex<SymbolCache>,
    client: &Abilities,
) -> Vec<lsp::SymbolInformation> {
    let query = query.to_lowercase();
    let matches = |symbol: &&lsp::SymbolInformation| {
        let mut letters = symbol.name.chars().flat_map(char::to_lowercase);
        query.chars().all(|wanted| letters.any(|letter| letter == wanted))
    };
    let mut found = Vec::new();
    // Links give one file several paths.
    let mut seen = FxHashSet::default();
    let mut is_new = |path: &Path| seen.insert(path.canonicalize().unwrap_or(path.to_owned()));
    for text in open.iter().filter(|text| is_in_workspace(&text.uri, folders)) {
        if file_of(&text.uri).is_none_or(|path| is_new(&path)) {
            found.extend(searchable(text, client).iter().filter(matches).cloned());
        }
    }
    let folders: Vec<PathBuf> = folders.iter().filter_map(file_of).collect();
    let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
    let mut earlier = std::mem::take(&mut *cache);
    for path in brewin_runner::discover(&folders, Language::ALL).into_iter().flatten() {
        let stamp = path.metadata().and_then(|metadata| Ok((metadata.modified()?, metadata.len())));
        let Some(stamp) = stamp.ok().filter(|_| is_new(&path)) else {
            continue;
        };
        let known = earlier.remove(&path).filter(|entry| entry.0 == stamp).map(|entry| entry.1);
        let symbols = known
            .or_else(|| Some(searchable(&read_file(&path, choices, client.encoding().1)?, client)))
            .unwrap_or_default();
        found.extend(symbols.iter().filter(matches).cloned());
        cache.insert(path, (stamp, symbols));
    }
    found.sort_by_cached_key(|symbol| {
        (!symbol.name.to_lowercase().starts_with(&query), symbol.name.len())
    });
    found.truncate(MOST_FOUND);
    found
}
