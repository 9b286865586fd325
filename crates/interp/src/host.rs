use std::collections::VecDeque;

use brewin_base::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// Without its ending.
    Line(String),
    End,
    /// Nothing yet. The run stops, and asks again when it is resumed.
    Pending,
}

/// A statement that is about to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Statement {
    pub range: TextRange,
    /// The number of calls in progress, the outermost included.
    pub depth: usize,
}

/// The world outside a run.
pub trait Host {
    /// Takes what the code at `origin` prints. Returning false cancels the run.
    fn write(&mut self, text: &str, origin: TextRange) -> bool;

    fn read_line(&mut self) -> Input;

    /// Asked many times a second.
    fn is_cancelled(&mut self) -> bool {
        false
    }

    /// Only a machine made for debugging asks.
    fn should_pause(&mut self, _statement: Statement) -> bool {
        false
    }

    /// Likewise, as a call is about to return or a script to end. The range is one of
    /// [`Machine::exits`](crate::Machine::exits).
    fn should_pause_at_exit(&mut self, _exit: Statement) -> bool {
        false
    }

    /// Likewise, as an exception is raised and before any call is left. [`Machine::raised`] then
    /// gives it.
    ///
    /// [`Machine::raised`]: crate::Machine::raised
    fn should_pause_at_raise(&mut self, _raise: Statement, _is_caught: bool) -> bool {
        false
    }

    /// Only a machine made for tracing tells: the name at `place` holds what `show` describes.
    fn observe(&mut self, _place: TextRange, _show: &dyn Fn() -> String) {}
}

/// A host with fixed input that keeps the output.
#[derive(Clone, Debug, Default)]
pub struct BufferHost {
    input: VecDeque<String>,
    pub output: String,
}

impl BufferHost {
    pub fn new(input: impl IntoIterator<Item = impl Into<String>>) -> BufferHost {
        BufferHost { input: input.into_iter().map(Into::into).collect(), output: String::new() }
    }
}

impl Host for BufferHost {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        self.output.push_str(text);
        true
    }

    fn read_line(&mut self) -> Input {
        self.input.pop_front().map_or(Input::End, Input::Line)
    }
}
