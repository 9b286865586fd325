//! Pausing at each exception, whatever the host would do.

use brewin_base::TextRange;

use crate::{Host, Input, Statement};

/// Passes input and output on to `host`.
pub(super) struct Listener<'h> {
    pub(super) host: &'h mut dyn Host,
    /// Where an exception was raised, and whether it will be caught.
    pub(super) raise: Option<(TextRange, bool)>,
}

impl Host for Listener<'_> {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.host.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        self.host.read_line()
    }

    fn is_cancelled(&mut self) -> bool {
        self.host.is_cancelled()
    }

    fn should_pause_at_raise(&mut self, raise: Statement, is_caught: bool) -> bool {
        self.raise = Some((raise.range, is_caught));
        true
    }
}
