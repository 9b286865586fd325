//! Where the settings come from. Each source is kept apart, so that news from one of them does
//! not undo what another has said.

use serde_json::Value;

use crate::settings::{self, Settings};

#[derive(Default)]
pub(crate) struct Sources {
    /// The last notification that named the section `brewin`.
    named: Value,
    /// The last answer to `workspace/configuration`.
    pulled: Value,
    /// The last notification with settings of ours outside the section. They may be another tool's.
    bare: Value,
    /// Pulls are numbered, so that a late answer does not undo a newer one.
    last_asked: u64,
    last_answered: u64,
    /// The pull that the last notification with settings of ours caused.
    last_pushed: u64,
    /// What the user has been told is wrong, and still is.
    problems: Vec<String>,
}

impl Sources {
    /// Takes a notification's settings. Returns whether any were ours.
    pub(crate) fn push(&mut self, settings: Value) -> bool {
        let mut keys = settings.as_object().into_iter().flat_map(|fields| fields.keys());
        if keys.any(|key| key.split('.').next() == Some("brewin")) {
            self.named = settings;
        } else if settings::holds_any(&settings) {
            self.bare = settings;
        } else {
            return false;
        }
        self.last_pushed = self.last_asked + 1;
        true
    }

    /// Takes the answer to pull `number`. With `is_whole`, the client has said that anything may
    /// have changed.
    pub(crate) fn answer(&mut self, number: u64, section: Value, is_whole: bool) {
        if number < self.last_answered {
            return;
        }
        if number > self.last_pushed && (is_whole || section != self.pulled) {
            (self.named, self.bare) = (Value::Null, Value::Null);
        }
        (self.pulled, self.last_answered) = (section, number);
    }

    /// The number of a new pull.
    pub(crate) fn ask(&mut self) -> u64 {
        self.last_asked += 1;
        self.last_asked
    }

    /// The settings now, and what is newly wrong with them. `options` are those of `initialize`.
    pub(crate) fn read(&mut self, options: &Value) -> (Settings, Vec<String>) {
        let (settings, mut problems) =
            Settings::read(&[&self.named, &self.pulled, &self.bare, &options["settings"], options]);
        let known = std::mem::replace(&mut self.problems, problems.clone());
        problems.retain(|problem| !known.contains(problem));
        (settings, problems)
    }
}
