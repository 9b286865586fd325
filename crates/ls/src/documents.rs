//! The open documents, and views of them for workers.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use brewin_analysis::Database;
use brewin_base::{ColumnUnit, Dialect, Language, LineIndex, TextEdit, TextRange, TextSize};
use brewin_hir::Rules;
use brewin_ide::{Exploration, InlayHint, Live};
use brewin_syntax::Parse;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::convert::Text;
use crate::settings::Settings;

/// Equal for the spellings of one file's URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(Vec<u8>);

impl Key {
    pub(crate) fn of(uri: &Url) -> Key {
        // A file's name need not be UTF-8.
        let mut bytes: Vec<u8> = percent_encoding::percent_decode_str(uri.as_str()).collect();
        if let Some(drive) = bytes
            .get_mut(.."file:///c:".len())
            .filter(|start| start.starts_with(b"file:///") && start.ends_with(b":"))
        {
            drive.make_ascii_lowercase();
        }
        Key(bytes)
    }
}

/// The file on this machine that the URI names.
pub(crate) fn file_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

/// The path in a URI of any scheme, for its extension and its folders' names.
fn path_of(uri: &Url) -> PathBuf {
    Path::new(&*percent_encoding::percent_decode_str(uri.path()).decode_utf8_lossy()).to_owned()
}

/// Sets its flag when it is dropped.
#[derive(Debug, Default)]
pub(crate) struct CancelOnDrop(Arc<AtomicBool>);

impl CancelOnDrop {
    pub(crate) fn watcher(&self) -> impl Fn() -> bool + Send + Sync + use<> {
        let flag = Arc::clone(&self.0);
        move || flag.load(Ordering::Relaxed)
    }
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub(crate) struct Document {
    pub(crate) text: Text,
    pub(crate) version: i32,
    pub(crate) db: Database,
    /// Unique in the session for this text under these settings.
    pub(crate) revision: u64,
    pub(crate) live: Option<Arc<Live>>,
    pub(crate) explored: Option<Arc<Exploration>>,
    pub(crate) live_run: Option<CancelOnDrop>,
    /// Those of the last run that started. They follow edits until the next one has finished.
    pub(crate) live_hints: Arc<LiveHints>,
    /// What a client that pulls was given for this text.
    pub(crate) pulled: Option<Vec<Diagnostic>>,
    /// Pushed diagnostics stay on the client's screen until they are taken back.
    pub(crate) has_pushed: bool,
    folder_dialect: Option<Dialect>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LiveHints {
    pub(crate) hints: Vec<InlayHint>,
    /// The text as it is now cannot run, so no newer ones are coming.
    pub(crate) are_outdated: bool,
}

/// A document as it stood when a request arrived. It holds up no edit.
#[derive(Clone)]
pub(crate) struct View {
    pub(crate) text: Text,
    pub(crate) version: Option<i32>,
    pub(crate) revision: u64,
    pub(crate) dialect: Dialect,
    pub(crate) live: Option<Arc<Live>>,
    pub(crate) explored: Option<Arc<Exploration>>,
    pub(crate) live_hints: Arc<LiveHints>,
    /// The debugger shows the values of its own run, which those of a finished one would contradict.
    pub(crate) is_debugged: bool,
    pub(crate) client: Arc<Abilities>,
    pub(crate) settings: Arc<Settings>,
}

impl View {
    /// How many diagnostics the runs have given. Within a revision this only grows.
    pub(crate) fn found_by_runs(&self) -> usize {
        self.live.as_ref().map_or(0, |live| live.diagnostics.len())
            + self.explored.as_ref().map_or(0, |explored| explored.findings.len())
    }

    pub(crate) fn rules(&self) -> &'static Rules {
        Rules::of(self.text.parse.language(), self.dialect)
    }
}

pub(crate) fn language_of(id: &str, uri: &Url) -> Language {
    Language::from_id(id).or_else(|| Language::from_path(&path_of(uri))).unwrap_or_default()
}

pub(crate) fn folder_dialect(uri: &Url) -> Option<Dialect> {
    match file_of(uri) {
        Some(path) => brewin_runner::dialect_of_path(&path),
        None => Dialect::from_path(&path_of(uri)),
    }
}

pub(crate) fn dialect_of(
    parse: &Parse,
    of_folder: Option<Dialect>,
    settings: &Settings,
) -> Dialect {
    brewin_hir::choose_dialect(None, parse, of_folder.or(settings.dialect))
}

/// The one replacement that turns `old` into `new`.
fn difference(old: &str, new: &str) -> TextEdit {
    let common =
        |pairs: &mut dyn Iterator<Item = (u8, u8)>| pairs.take_while(|(a, b)| a == b).count();
    let start = old.floor_char_boundary(common(&mut old.bytes().zip(new.bytes())));
    let kept = common(&mut old[start..].bytes().rev().zip(new[start..].bytes().rev()));
    let end = old.ceil_char_boundary(old.len() - kept);
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    TextEdit::replace(range, &new[start..new.len() - (old.len() - end)])
}

impl Document {
    pub(crate) fn open(item: TextDocumentItem, unit: ColumnUnit, settings: &Settings) -> Document {
        let parse = Parse::new(language_of(&item.language_id, &item.uri), &item.text);
        let text = Text::new(item.uri, parse, unit);
        let folder_dialect = folder_dialect(&text.uri);
        let db =
            Database::new(text.parse.clone(), dialect_of(&text.parse, folder_dialect, settings));
        Document {
            text,
            version: item.version,
            db,
            revision: 0,
            live: None,
            explored: None,
            live_run: None,
            live_hints: Arc::default(),
            pulled: None,
            has_pushed: false,
            folder_dialect,
        }
    }

    pub(crate) fn apply(&mut self, changes: Vec<TextDocumentContentChangeEvent>) {
        for change in changes {
            let edit = match change.range {
                Some(range) => TextEdit::replace(self.text.text_range(range), change.text),
                None => difference(self.text.parse.text(), &change.text),
            };
            let edited = self.text.parse.edited(&edit);
            let hints = &mut Arc::make_mut(&mut self.live_hints).hints;
            brewin_ide::follow_edit(hints, self.text.parse.text(), &edit, edited.text());
            (self.text.parse, self.pulled) = (edited, None);
            self.text.lines = Arc::new(LineIndex::new(self.text.parse.text()));
        }
    }

    /// Brings the database up to date. Only a change of text or dialect cancels the work on it.
    pub(crate) fn refresh(&mut self, revision: u64, settings: &Settings) {
        (self.revision, self.live, self.explored, self.live_run) = (revision, None, None, None);
        if !settings.shows_live_results {
            self.live_hints = Arc::default();
        }
        let parse = &self.text.parse;
        let dialect = dialect_of(parse, self.folder_dialect, settings);
        let is_same_text = std::ptr::eq(self.db.parse().text(), parse.text());
        if !is_same_text || self.db.rules() != Rules::of(parse.language(), dialect) {
            self.db.set(parse.clone(), dialect);
        }
    }
}
