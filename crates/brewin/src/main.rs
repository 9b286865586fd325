//! The command line.

mod assumptions;
mod commands;
mod console;
mod options;
mod render;
mod script;

use std::io;
use std::process::ExitCode;

use brewin_base::limits::THREAD_STACK_BYTES;

/// How a command ended. Of several files' statuses the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// The user's program failed or has an error, or a check or a test failed.
    Failure = 1,
    /// Wrong usage, or a file that cannot be read or written.
    Trouble = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// A thread with room for the deepest allowed tree.
fn deep_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(THREAD_STACK_BYTES)
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}

fn main() -> ExitCode {
    brewin_log::init();
    let result = match deep_thread().spawn(commands::dispatch) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(anyhow::Error::new(error).context("cannot start")),
    };
    result.unwrap_or_else(|error| match is_closed_pipe(&error) {
        true => ExitCode::SUCCESS,
        false => render::trouble(format_args!("{error:#}")).into(),
    })
}
