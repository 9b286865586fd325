//! Moves messages between the standard streams and tower-lsp's service.
//!
//! tower-lsp's own loop can let a handler overtake an earlier one, stalls behind a few slow ones,
//! and ends the session at a malformed message or a panic. This one does none of that.

use std::panic::AssertUnwindSafe;
use std::pin::pin;
use std::process::ExitCode;
use std::sync::mpsc as sync_mpsc;
use std::time::{Duration, Instant};
use std::{io, thread};

use brewin_base::framing::{read_frame, write_frame};
use futures::future::{Either, select};
use futures::{FutureExt, SinkExt, StreamExt};
use tokio::sync::{mpsc, oneshot};
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_service::Service;
use tracing::Instrument;

use crate::client_process;
use crate::errors::internal_error;
use crate::wire::{Incoming, Spellings, decode};

/// How long the last answers may take to be computed, and then to be written, when the session ends.
const FLUSH_TIME: Duration = Duration::from_millis(500);

enum Outgoing {
    Response(Response),
    Request(Request),
    /// A document was opened or closed, in order with the messages about it.
    Spelling {
        uri: String,
        is_open: bool,
    },
    Flush(oneshot::Sender<()>),
}

fn read_stdin() -> mpsc::Receiver<Incoming> {
    let (sender, receiver) = mpsc::channel(64);
    let watch_client = |sender: mpsc::WeakSender<Incoming>, id| {
        client_process::watch(id, move || {
            let exit = Incoming::Request(Request::build("exit").finish());
            if let Some(sender) = sender.upgrade() {
                _ = sender.blocking_send(exit);
            }
        });
    };
    thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        while let Some(message) = read_frame(&mut stdin).map(decode) {
            if let Incoming::Request(request) = &message
                && request.method() == "initialize"
                && let Some(id) = request.params().and_then(|params| params["processId"].as_i64())
            {
                watch_client(sender.downgrade(), id);
            }
            if sender.blocking_send(message).is_err() {
                break;
            }
        }
    });
    receiver
}

fn write_stdout() -> sync_mpsc::Sender<Outgoing> {
    let (sender, receiver) = sync_mpsc::channel();
    thread::spawn(move || {
        let (mut stdout, mut spellings) = (io::stdout().lock(), Spellings::default());
        for outgoing in receiver {
            let message = match outgoing {
                Outgoing::Response(response) => spellings.encode(&response),
                Outgoing::Request(request) => spellings.encode(&request),
                Outgoing::Spelling { uri, is_open } => {
                    spellings.learn(uri, is_open);
                    continue;
                }
                Outgoing::Flush(done) => {
                    _ = done.send(());
                    continue;
                }
            };
            // If the client has gone, its closed input ends the session.
            _ = write_frame(&mut stdout, &message);
        }
    });
    sender
}

/// A panic fails the one request.
fn guarded<E>(
    id: Option<Id>,
    handler: impl Future<Output = Result<Option<Response>, E>>,
) -> impl Future<Output = Option<Response>> {
    AssertUnwindSafe(handler).catch_unwind().map(|outcome| {
        let answer = outcome.ok().map(|answer| answer.ok().flatten());
        let error = if answer.is_some() { Error::method_not_found() } else { internal_error() };
        answer.flatten().or_else(|| Some(Response::from_error(id?, error)))
    })
}

/// An error's message is left out, since it may quote the program.
fn log_end(started: Instant, answer: Option<&Response>) {
    let error = answer.and_then(Response::error).map(|error| error.code.code());
    tracing::debug!(time = ?started.elapsed(), error, "handled");
}

pub(crate) async fn serve() -> ExitCode {
    tracing::info!("brewin-ls {} has started", env!("CARGO_PKG_VERSION"));
    let (mut service, socket) = crate::server::service();
    let (mut to_client, mut from_client) = socket.split();
    let (mut incoming, outgoing) = (read_stdin(), write_stdout());
    let (mut has_shut_down, mut handlers) = (false, JoinSet::new());
    loop {
        // What a handler has sent goes out before the next message is taken, so a closed
        // document's last diagnostics still find its spelling.
        let message = match select(to_client.next(), pin!(incoming.recv())).await {
            Either::Left((Some(request), _)) => {
                _ = outgoing.send(Outgoing::Request(request));
                continue;
            }
            Either::Right((Some(message), _)) => message,
            Either::Left((None, _)) | Either::Right((None, _)) => break,
        };
        while handlers.try_join_next().is_some() {}
        let request = match message {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => request,
            Incoming::Response(response) => {
                _ = AssertUnwindSafe(from_client.send(response)).catch_unwind().await;
                continue;
            }
            Incoming::Malformed(answer) => {
                _ = outgoing.send(Outgoing::Response(answer));
                continue;
            }
        };
        has_shut_down |= request.method() == "shutdown";
        let is_open = request.method() == "textDocument/didOpen";
        if (is_open || request.method() == "textDocument/didClose")
            && let Some(uri) =
                request.params().and_then(|params| params.pointer("/textDocument/uri")?.as_str())
        {
            _ = outgoing.send(Outgoing::Spelling { uri: uri.to_owned(), is_open });
        }
        let outgoing = outgoing.clone();
        let (id, started) = (request.id().cloned(), Instant::now());
        let shown_id = id.as_ref().map(tracing::field::display);
        let span = tracing::debug_span!("request", method = request.method(), id = shown_id);
        let handler = guarded(id, service.call(request)).map(move |answer| {
            log_end(started, answer.as_ref());
            answer.map(|answer| outgoing.send(Outgoing::Response(answer)).is_ok())
        });
        let mut handler = Box::pin(handler.instrument(span));
        // The first poll happens now, so the handler sees the documents as the client did.
        if (&mut handler).now_or_never().is_none() {
            handlers.spawn(handler);
        }
    }
    // A script may send its requests and `exit` in one go.
    _ = tokio::time::timeout(FLUSH_TIME, handlers.join_all()).await;
    let (done, flushed) = oneshot::channel();
    _ = outgoing.send(Outgoing::Flush(done));
    _ = tokio::time::timeout(FLUSH_TIME, flushed).await;
    if has_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

#[cfg(test)]
mod tests {
    use tower_lsp::jsonrpc::ErrorCode;

    use super::*;

    #[test]
    fn a_panicking_handler_answers_with_an_internal_error() {
        let handler = futures::future::lazy(|_| -> Result<Option<Response>, ()> {
            panic!("a handler's fault")
        });
        let answer = guarded(Some(Id::Number(7)), handler).now_or_never().flatten().unwrap();
        assert_eq!(
            (answer.id(), answer.error().unwrap().code),
            (&Id::Number(7), ErrorCode::InternalError)
        );
    }
}
