//! The open documents, and views of them for workers.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use brewin_analysis::Database;
use brewin_base::{ColumnUnit, Dialect, Language, LineIndex, TextEdit, TextRange, TextSize};
use brewin_hir::Rules;
use brewin_ide::Live;
use brewin_syntax::Parse;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use crate::capabilities::Abilities;
use crate::convert::Text;
use crate::settings::Settings;

/// Equal for the spellings of one file's URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(String);

impl Key {
    pub(crate) fn of(uri: &Url) -> Key {
        let mut text =
            percent_encoding::percent_decode_str(uri.as_str()).decode_utf8_lossy().into_owned();
        if let Some(drive) = text
            .get_mut(.."file:///c:".len())
            .filter(|start| start.starts_with("file:///") && start.ends_with(':'))
        {
            drive.make_ascii_lowercase();
        }
        Key(text)
    }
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
    pub(crate) live_run: Option<CancelOnDrop>,
    pub(crate) live_delivery: LiveDelivery,
}

/// How a client that pulls diagnostics, but cannot be told to, got those of the live run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LiveDelivery {
    NotYet,
    /// They stay on its screen until they are taken back.
    Pushed,
    Pulled,
}

/// A document as it stood when a request arrived. It holds up no edit.
#[derive(Clone)]
pub(crate) struct View {
    pub(crate) text: Text,
    pub(crate) version: Option<i32>,
    pub(crate) revision: u64,
    pub(crate) dialect: Dialect,
    pub(crate) live: Option<Arc<Live>>,
    pub(crate) client: Arc<Abilities>,
    pub(crate) settings: Arc<Settings>,
}

impl View {
    pub(crate) fn rules(&self) -> &'static Rules {
        Rules::of(self.text.parse.language(), self.dialect)
    }
}

pub(crate) fn language_of(id: &str, uri: &Url) -> Language {
    Language::from_id(id).or_else(|| Language::from_path(&path_of(uri))).unwrap_or_default()
}

pub(crate) fn dialect_of(text: &Text, settings: &Settings) -> Dialect {
    brewin_hir::choose_dialect(
        None,
        &text.parse,
        Dialect::from_path(&path_of(&text.uri)).or(settings.dialect),
    )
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
        let db = Database::new(text.parse.clone(), dialect_of(&text, settings));
        Document {
            text,
            version: item.version,
            db,
            revision: 0,
            live: None,
            live_run: None,
            live_delivery: LiveDelivery::NotYet,
        }
    }

    pub(crate) fn apply(&mut self, changes: Vec<TextDocumentContentChangeEvent>) {
        for change in changes {
            let edit = match change.range {
                Some(range) => TextEdit::replace(self.text.text_range(range), change.text),
                None => difference(self.text.parse.text(), &change.text),
            };
            self.text.parse = self.text.parse.edited(&edit);
            self.text.lines = Arc::new(LineIndex::new(self.text.parse.text()));
        }
    }

    /// Brings the database up to date. Only a change of text or dialect cancels the work on it.
    pub(crate) fn refresh(&mut self, revision: u64, settings: &Settings) {
        (self.revision, self.live, self.live_run) = (revision, None, None);
        if self.live_delivery == LiveDelivery::Pulled {
            self.live_delivery = LiveDelivery::NotYet;
        }
        let (parse, dialect) = (&self.text.parse, dialect_of(&self.text, settings));
        let is_same_text = std::ptr::eq(self.db.parse().text(), parse.text());
        if !is_same_text || self.db.rules() != Rules::of(parse.language(), dialect) {
            self.db.set(parse.clone(), dialect);
        }
    }
}
