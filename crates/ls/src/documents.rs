//! An open document, and how it follows edits.

use std::sync::Arc;

use brewin_analysis::Database;
use brewin_base::{ColumnUnit, Language, TextEdit, TextRange, TextSize};
use brewin_ide::{Exploration, Live};
use brewin_runner::{Loaded, Origin};
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, TextDocumentItem};

use crate::convert::Text;
use crate::settings::Settings;
use crate::uri::origin_of;
use crate::view::LiveHints;
use crate::worker::CancelOnDrop;

pub(crate) struct Document {
    pub(crate) text: Text,
    pub(crate) version: i32,
    pub(crate) loaded: Loaded,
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
    origin: Origin,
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
        let (origin, mut choices) = (origin_of(&item.uri), settings.choices);
        choices.language = Language::from_id(&item.language_id);
        let loaded = Loaded::from_text(&item.text, &origin, &choices);
        Document {
            text: Text::new(item.uri, loaded.parse.clone(), unit),
            version: item.version,
            db: Database::new(loaded.parse.clone(), loaded.dialect),
            loaded,
            revision: 0,
            live: None,
            explored: None,
            live_run: None,
            live_hints: Arc::default(),
            pulled: None,
            has_pushed: false,
            origin,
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
            self.text.lines = Arc::new(self.text.lines.after_edit(&edit, self.text.parse.text()));
        }
    }

    /// Brings the database up to date. Only a change of text or rules cancels the work on it.
    pub(crate) fn refresh(&mut self, revision: u64, settings: &Settings) {
        (self.revision, self.live, self.explored, self.live_run) = (revision, None, None, None);
        if !settings.shows_live_results {
            self.live_hints = Arc::default();
        }
        self.loaded = Loaded::from_parse(self.text.parse.clone(), &self.origin, &settings.choices);
        if self.loaded.parse.edition() != self.text.parse.edition() {
            (self.text.parse, self.live_hints) = (self.loaded.parse.clone(), Arc::default());
        }
        let parse = &self.text.parse;
        let is_same_text = std::ptr::eq(self.db.parse().text(), parse.text());
        if !is_same_text || self.db.rules() != self.loaded.rules() {
            self.db.set(parse.clone(), self.loaded.dialect);
        }
    }
}
