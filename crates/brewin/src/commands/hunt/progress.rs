use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use brewin_hunt::{Plan, Progress};

use super::report::counted;

/// How far a hunt is, on the standard error: one line that a terminal redraws, or a line now and
/// then in a log.
pub(super) struct Line {
    started: Instant,
    budget: Option<Duration>,
    is_terminal: bool,
    /// When the next is due, and the width of the one on the terminal.
    state: Mutex<(Instant, usize)>,
}

impl Line {
    pub(super) fn new(plan: &Plan) -> Line {
        let (started, is_terminal) = (Instant::now(), io::stderr().is_terminal());
        let due = started + Duration::from_secs(if is_terminal { 0 } else { 2 });
        Line { started, budget: plan.budget, is_terminal, state: Mutex::new((due, 0)) }
    }

    pub(super) fn show(&self, progress: Progress) {
        let Ok(mut state) = self.state.try_lock() else { return };
        let (now, (due, drawn)) = (Instant::now(), *state);
        if now < due {
            return;
        }
        let budget = self.budget.map(|it| format!(" of {}", it.as_secs_f64())).unwrap_or_default();
        let line = format!(
            "{}{budget} s: {} tried, {} found",
            (now - self.started).as_secs(),
            counted(progress.programs, "program"),
            counted(progress.findings, "bug"),
        );
        if self.is_terminal {
            *state = (now + Duration::from_millis(100), line.len().max(drawn));
            _ = write!(io::stderr(), "\r{line:drawn$}");
        } else {
            *state = (now + Duration::from_secs(5), 0);
            _ = writeln!(io::stderr(), "{line}");
        }
    }

    pub(super) fn clear(self) {
        if let Ok((_, width @ 1..)) = self.state.into_inner() {
            // A terminal has echoed any Ctrl+C after the line.
            _ = write!(io::stderr(), "\r{:1$}\r", "", width + 2);
        }
    }
}
