//! A run's real input and output.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufWriter, IsTerminal, Read, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use brewin_base::limits::SOURCE_BYTES;
use brewin_base::{TextRange, lines_with_endings};
use brewin_interp::{Host, Input, Machine, Outcome};
use brewin_runner::Source;

/// The longest that printed text waits in the buffer of a busy program.
const LONGEST_WAIT: Duration = Duration::from_millis(30);

/// Set by a Ctrl-C that should stop only the run in progress.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The standard input, which is saved or piped in the same forms as programs are.
#[derive(Default)]
pub(crate) struct Lines {
    unread: VecDeque<String>,
}

impl Lines {
    pub(crate) fn read(&mut self) -> anyhow::Result<Input> {
        if self.unread.is_empty() {
            let (mut bytes, mut input) = (Vec::new(), io::stdin().lock().take(SOURCE_BYTES as u64));
            input.read_until(b'\n', &mut bytes).context("cannot read the input")?;
            // UTF-16 cannot be cut at a byte, and comes only from a file.
            if matches!(bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
                input.read_to_end(&mut bytes).context("cannot read the input")?;
            }
            let limit = SOURCE_BYTES >> 20;
            ensure!(input.limit() > 0, "a line of the input passes the limit of {limit} MiB");
            let text = Source::from_reader("the input".as_ref(), &bytes[..])?.text;
            let lines = lines_with_endings(&text).map(|line| line.trim_end_matches(['\n', '\r']));
            self.unread.extend(lines.map(str::to_owned));
        }
        Ok(self.unread.pop_front().map_or(Input::End, Input::Line))
    }
}

pub(crate) struct Console {
    output: BufWriter<Stdout>,
    is_terminal: bool,
    last_flush: Instant,
    is_mid_line: bool,
    /// `None` if whoever runs the machine supplies each line.
    lines: Option<Lines>,
    supplied: Option<Input>,
    failure: Option<anyhow::Error>,
}

impl Console {
    /// Without `lines`, a run stops with `Outcome::NeedsInput` until [`Console::supply`] is called.
    pub(crate) fn new(lines: Option<Lines>) -> Console {
        Console {
            output: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            last_flush: Instant::now(),
            is_mid_line: false,
            lines,
            supplied: None,
            failure: None,
        }
    }

    /// Runs the machine, and leaves nothing in the buffer. Fails if a stream does.
    pub(crate) fn run(&mut self, machine: &mut Machine) -> anyhow::Result<Outcome> {
        let outcome = machine.run(self);
        self.flush();
        self.failure.take().map_or(Ok(outcome), Err)
    }

    pub(crate) fn supply(&mut self, input: Input) {
        self.supplied = Some(input);
    }

    /// Whether the last thing printed left its line open. Asking forgets it.
    pub(crate) fn take_open_line(&mut self) -> bool {
        std::mem::take(&mut self.is_mid_line)
    }

    fn note(&mut self, written: io::Result<()>) {
        if let Err(error) = written.context("cannot write the output") {
            self.failure.get_or_insert(error);
        }
    }

    fn flush(&mut self) {
        let written = self.output.flush();
        self.note(written);
        self.last_flush = Instant::now();
    }
}

impl Host for Console {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        let written = self.output.write_all(text.as_bytes());
        self.note(written);
        if self.is_terminal {
            self.flush();
        }
        self.is_mid_line = text.bytes().last().map_or(self.is_mid_line, |last| last != b'\n');
        self.failure.is_none()
    }

    fn read_line(&mut self) -> Input {
        self.flush();
        match &mut self.lines {
            Some(lines) if self.failure.is_none() => lines.read().unwrap_or_else(|error| {
                self.failure = Some(error);
                Input::Pending
            }),
            _ => self.supplied.take().unwrap_or(Input::Pending),
        }
    }

    fn is_cancelled(&mut self) -> bool {
        if !self.output.buffer().is_empty() && self.last_flush.elapsed() > LONGEST_WAIT {
            self.flush();
        }
        self.failure.is_some() || INTERRUPTED.load(Ordering::Relaxed)
    }
}
