//! What a command guessed about its files, told once however many there are.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use brewin_base::wording::listed;
use brewin_runner::{Basis, Loaded};

use crate::render;

#[derive(Default)]
struct Seen {
    guessed_editions: BTreeSet<String>,
    lines: BTreeSet<String>,
}

#[derive(Default)]
pub(crate) struct Assumptions(Mutex<Seen>);

impl Assumptions {
    pub(crate) fn add(&self, loaded: &Loaded) {
        let guessed = loaded.edition().filter(|_| loaded.edition_basis() == Basis::Text);
        let line = loaded.assumption();
        let mut seen = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        seen.guessed_editions.extend(guessed.map(|edition| edition.to_string()));
        seen.lines.extend(line);
    }

    pub(crate) fn tell(self) {
        let mut seen = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        if seen.guessed_editions.len() > 1 {
            render::to_stderr(&format!(
                "note: these files were guessed to be of {}; if they are of one year, name it \
                 with `--edition`\n",
                listed(&seen.guessed_editions, "and")
            ));
        }
        if let Some(line) = seen.lines.pop_last() {
            render::to_stderr(&format!("note: {line}\n"));
        }
    }
}
