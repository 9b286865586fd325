//! A run's real input and output.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::Context;
use brewin_base::{TextRange, lines_with_endings};
use brewin_interp::{Host, Input, Limits, Machine, Outcome};
use brewin_runner::Source;

/// The longest that printed text waits in the buffer of a busy program.
const LONGEST_WAIT: Duration = Duration::from_millis(30);

/// Set by a Ctrl-C that should stop only the run in progress.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) struct Console {
    output: BufWriter<Stdout>,
    is_terminal: bool,
    last_flush: Instant,
    /// The rest of a read in which lone carriage returns end the lines.
    unread: VecDeque<String>,
    longest_line: usize,
    failure: Option<anyhow::Error>,
    is_mid_line: bool,
}

impl Console {
    pub(crate) fn new(limits: &Limits) -> Console {
        Console {
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            last_flush: Instant::now(),
            unread: VecDeque::new(),
            longest_line: limits.heap_bytes.min(brewin_base::limits::SOURCE_BYTES),
            failure: None,
            is_mid_line: false,
        }
    }

    /// Runs the machine, and leaves nothing in the buffer. Fails if a stream does.
    pub(crate) fn run(&mut self, machine: &mut Machine) -> anyhow::Result<Outcome> {
        let outcome = machine.run(self);
        self.flush();
        self.failure.take().map_or(Ok(outcome), Err)
    }

    /// Whether the last thing printed left its line open. Asking forgets it.
    pub(crate) fn take_open_line(&mut self) -> bool {
        std::mem::take(&mut self.is_mid_line)
    }

    fn note(&mut self, result: io::Result<()>) {
        self.failure = self.failure.take().or(result.context("cannot write the output").err());
    }

    fn flush(&mut self) {
        let result = self.output.flush();
        self.note(result);
        self.last_flush = Instant::now();
    }

    fn fill(&mut self) -> anyhow::Result<()> {
        let mut bytes = Vec::new();
        io::stdin().lock().take(self.longest_line as u64 + 1).read_until(b'\n', &mut bytes)?;
        if bytes.len() > self.longest_line {
            anyhow::bail!("a line is longer than the limit of {} MiB", self.longest_line >> 20);
        }
        // Input is saved or piped with the same byte-order marks and code pages as programs.
        let text = Source::from_reader("a line".as_ref(), &bytes[..])?.text;
        let lines = lines_with_endings(&text).map(|line| line.trim_end_matches(['\n', '\r']));
        self.unread.extend(lines.map(str::to_owned));
        Ok(())
    }
}

impl Host for Console {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        if let Err(error) = self.output.write_all(text.as_bytes()) {
            self.note(Err(error));
        }
        if self.is_terminal {
            self.flush();
        }
        self.is_mid_line = text.bytes().last().map_or(self.is_mid_line, |last| last != b'\n');
        self.failure.is_none()
    }

    fn read_line(&mut self) -> Input {
        self.flush();
        if self.unread.is_empty() && self.failure.is_none() {
            self.failure = self.fill().context("the program's input is unusable").err();
        }
        if self.failure.is_some() || INTERRUPTED.load(Ordering::Relaxed) {
            return Input::Pending;
        }
        self.unread.pop_front().map_or(Input::End, Input::Line)
    }

    fn is_cancelled(&mut self) -> bool {
        if !self.output.buffer().is_empty() && self.last_flush.elapsed() > LONGEST_WAIT {
            self.flush();
        }
        self.failure.is_some() || INTERRUPTED.load(Ordering::Relaxed)
    }
}
