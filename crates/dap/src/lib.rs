//! The debug adapter.
//!
//! One thread reads requests. Another answers them and, between them, runs the program in short
//! slices, so that nothing is shared and even an endless loop can be paused.

mod backlog;
mod breakpoints;
mod checkpoints;
mod completions;
mod debuggee;
mod expression;
mod host;
mod moment;
mod path;
mod protocol;
mod request;
mod run;
mod script;
mod session;
mod stack;
mod trigger;
mod view;
mod wire;

use std::process::ExitCode;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, panic, thread};

use brewin_base::framing::read_frame;
use brewin_base::limits::THREAD_STACK_BYTES;

use crate::request::Request;
use crate::session::Session;

/// How long the session may take to end once the client has left. One operation on huge integers
/// cannot be interrupted.
const GRACE: Duration = Duration::from_secs(5);

fn read_requests(requests: Sender<Result<Request, String>>) {
    let mut stdin = io::stdin().lock();
    while let Some(frame) = read_frame(&mut stdin) {
        let request = frame.and_then(|body| Request::parse(&body));
        let is_last = request.as_ref().is_ok_and(|request| request.command == "disconnect");
        if requests.send(request).is_err() || is_last {
            return;
        }
    }
}

/// Serves one debug session on the standard streams. The process should end afterwards.
pub fn serve_stdio() -> ExitCode {
    let (requests, inbox) = mpsc::channel();
    let (session_ended, ended) = mpsc::channel();
    let client_left = session_ended.clone();
    let reader = thread::Builder::new().spawn(move || {
        read_requests(requests);
        thread::sleep(GRACE);
        _ = client_left.send(ExitCode::SUCCESS);
    });
    let session = thread::Builder::new().stack_size(THREAD_STACK_BYTES).spawn(move || {
        let mut session = Session::new(Box::new(io::stdout()));
        let served = panic::catch_unwind(panic::AssertUnwindSafe(|| session.serve(&inbox)));
        // nvim-dap deletes the log of an adapter that succeeds.
        let is_sound = served.is_ok() && !session.has_panicked();
        _ = session_ended.send(if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    });
    if let Err(error) = reader.and(session) {
        eprintln!("error: cannot start the debug adapter: {error}");
        return ExitCode::FAILURE;
    }
    ended.recv().unwrap_or(ExitCode::FAILURE)
}
