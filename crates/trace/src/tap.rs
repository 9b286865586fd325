//! The recorded run's surroundings: it notes what is printed and read, and keeps the time.

use std::time::{Duration, Instant};

use brewin_base::TextRange;
use brewin_base::wording::shortened;
use brewin_interp::{Host, Input, Statement};

use crate::model::Traffic;

/// Of what one step prints or reads, only this much is kept.
const MOST_BYTES: usize = 4_000;
const MOST_ENTRIES: usize = 100;

pub(crate) struct Tap<'h> {
    outer: &'h mut dyn Host,
    traffic: Vec<Traffic>,
    deadline: Option<Instant>,
    pub(crate) has_run_dry: bool,
    /// How many points the run has passed, and at which the machine itself pauses.
    pub(crate) passed: u64,
    pause_at: u64,
}

fn tail(text: &str) -> &str {
    &text[text.ceil_char_boundary(text.len().saturating_sub(MOST_BYTES))..]
}

impl<'h> Tap<'h> {
    pub(crate) fn new(outer: &'h mut dyn Host, time: Option<Duration>, pause_at: u64) -> Tap<'h> {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Tap { outer, traffic: Vec::new(), deadline, has_run_dry: false, passed: 0, pause_at }
    }

    pub(crate) fn take_traffic(&mut self) -> Vec<Traffic> {
        let mut traffic = std::mem::take(&mut self.traffic);
        for entry in &mut traffic {
            if let Traffic::Printed(text) = entry
                && text.len() > MOST_BYTES
            {
                *text = format!("…{}", tail(text));
            }
        }
        traffic
    }

    fn note(&mut self, entry: Traffic) {
        if self.traffic.len() == MOST_ENTRIES {
            self.traffic.splice(..2, [Traffic::Printed("…\n".to_owned())]);
        }
        self.traffic.push(entry);
    }

    fn pass(&mut self) -> bool {
        self.passed += 1;
        self.passed == self.pause_at
    }
}

impl Host for Tap<'_> {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        if !matches!(self.traffic.last(), Some(Traffic::Printed(_))) {
            self.note(Traffic::Printed(String::new()));
        }
        if let Some(Traffic::Printed(kept)) = self.traffic.last_mut() {
            if text.len() > MOST_BYTES {
                *kept = format!("…{}", tail(text));
            } else if kept.len() > 4 * MOST_BYTES {
                *kept = format!("…{}{text}", tail(kept));
            } else {
                kept.push_str(text);
            }
        }
        self.outer.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        let (start, input) = (Instant::now(), self.outer.read_line());
        // The time that someone takes to type is not the run's.
        self.deadline = self.deadline.map(|deadline| deadline + start.elapsed());
        match &input {
            Input::Line(line) => self.note(Traffic::Read(shortened(line, MOST_BYTES))),
            _ => self.has_run_dry = true,
        }
        input
    }

    fn is_cancelled(&mut self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }

    fn should_pause(&mut self, _: Statement) -> bool {
        self.pass()
    }

    fn should_pause_at_raise(&mut self, _: Statement, _is_caught: bool) -> bool {
        self.pass()
    }

    fn should_pause_at_exit(&mut self, _: Statement) -> bool {
        self.pass()
    }
}
