use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use brewin_base::wording::shortened;

use crate::render;

const FIRST_SHOWN: Duration = Duration::from_millis(500);

/// How far a long run is, on the standard error: one line that a terminal redraws, or a line now
/// and then in a log.
pub(super) struct Progress {
    is_terminal: bool,
    due: Instant,
    /// The width of the line that is on the terminal.
    drawn: usize,
}

impl Progress {
    pub(super) fn new() -> Progress {
        let is_terminal = io::stderr().is_terminal();
        let due = Instant::now() + if is_terminal { FIRST_SHOWN } else { 4 * FIRST_SHOWN };
        Progress { is_terminal, due, drawn: 0 }
    }

    pub(super) fn show(&mut self, done: usize, total: usize, running: &Path) {
        if Instant::now() < self.due {
            return;
        }
        self.clear();
        let name = shortened(&running.file_name().unwrap_or_default().to_string_lossy(), 40);
        let line = format!("{done} of {total} done, running {}", render::visible(&name));
        if self.is_terminal {
            self.drawn = line.chars().count();
            self.due = Instant::now() + Duration::from_millis(100);
            _ = write!(io::stderr(), "{line}");
        } else {
            self.due = Instant::now() + Duration::from_secs(5);
            _ = writeln!(io::stderr(), "{line}");
        }
    }

    pub(super) fn clear(&mut self) {
        let width = std::mem::take(&mut self.drawn);
        if width > 0 {
            _ = write!(io::stderr(), "\r{:width$}\r", "");
        }
    }
}
