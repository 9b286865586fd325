//! Running a loaded program.

use brewin_base::{Diagnostic, TextRange};
use brewin_hir::Fault;
use brewin_interp::{
    BufferHost, Host, Input, Limit, Limits, Machine, Outcome, Purpose, RuntimeError,
};

use crate::Loaded;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// As the language spells it.
    pub kind: &'static str,
    pub message: String,
    pub range: TextRange,
    /// Each call in progress and where it is, innermost first.
    pub stack: Vec<(String, TextRange)>,
    /// The program was refused, or stopped by a limit, so this is no result of its own.
    pub is_inconclusive: bool,
    /// The program read past the end of its input.
    pub lacks_input: bool,
    /// The last line that it read is not what it needs there.
    pub rejects_input: bool,
    pub cause: Cause,
}

/// A failure in full.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The first error that kept the program from starting.
    Refused(Box<Diagnostic>),
    Raised(Box<RuntimeError>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ran {
    pub output: String,
    pub failure: Option<Failure>,
    /// How many lines of the input it read.
    pub lines_read: usize,
}

/// Whether a run on a small budget only used that up, so that what a full run does is unknown.
/// The limit on calls is the same for both.
pub fn is_cut_off(error: &RuntimeError) -> bool {
    error.limit.is_some_and(|limit| limit != Limit::CallDepth)
}

impl Failure {
    fn refused(kind: &'static str, error: Diagnostic) -> Failure {
        Failure {
            kind,
            message: error.message.clone(),
            range: error.range,
            stack: Vec::new(),
            is_inconclusive: true,
            lacks_input: false,
            rejects_input: false,
            cause: Cause::Refused(Box::new(error)),
        }
    }

    fn raised(error: Box<RuntimeError>, has_run_dry: bool) -> Failure {
        Failure {
            kind: error.kind,
            message: error.message.clone(),
            range: error.range,
            stack: error.stack.iter().map(|entry| (entry.function.clone(), entry.range)).collect(),
            is_inconclusive: error.limit.is_some(),
            lacks_input: has_run_dry,
            rejects_input: error.fault == Fault::BadInput && !has_run_dry,
            cause: Cause::Raised(error),
        }
    }
}

struct FixedInput<'c> {
    buffer: BufferHost,
    lines_read: usize,
    has_run_dry: bool,
    is_cancelled: &'c dyn Fn() -> bool,
}

impl Host for FixedInput<'_> {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.buffer.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        let input = self.buffer.read_line();
        self.has_run_dry |= input == Input::End;
        self.lines_read += usize::from(!self.has_run_dry);
        input
    }

    fn is_cancelled(&mut self) -> bool {
        (self.is_cancelled)()
    }
}

impl Loaded {
    /// A machine that is ready to run, for a caller with a host of its own: a terminal, a debugger.
    ///
    /// # Errors
    ///
    /// What keeps the program from running at all.
    pub fn start(&self, purpose: Purpose, limits: Limits) -> Result<Machine, Vec<Diagnostic>> {
        Ok(Machine::new(self.lower()?, purpose, limits))
    }

    /// Runs to the end. Without `input`, the `*IN*` block is the input. Returns `None` if the run
    /// was cancelled.
    pub fn run(
        &self,
        input: Option<Vec<String>>,
        limits: Limits,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Option<Ran> {
        let buffer = BufferHost::new(input.or_else(|| self.block_input()).unwrap_or_default());
        let mut host = FixedInput { buffer, lines_read: 0, has_run_dry: false, is_cancelled };
        let outcome = self.start(Purpose::Run, limits).map(|mut machine| machine.run(&mut host));
        let failure = match outcome {
            Ok(Outcome::Finished) => None,
            Ok(Outcome::Failed(error)) => Some(Failure::raised(error, host.has_run_dry)),
            Ok(Outcome::Cancelled | Outcome::Paused | Outcome::NeedsInput) => return None,
            Err(errors) => {
                Some(Failure::refused(self.rules().refusal_kind, errors.into_iter().next()?))
            }
        };
        Some(Ran { output: host.buffer.output, failure, lines_read: host.lines_read })
    }
}
