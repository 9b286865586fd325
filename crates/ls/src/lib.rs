//! The language server: documents, positions and scheduling. `brewin-ide` does the work.
//!
//! One thread takes the messages in order. Each handler applies its edit or takes its snapshot
//! before it first waits, and computes on a worker, so a slow request never holds up another.
//!
//! The modules form a line, and each uses only those before it: conversions, documents, handlers,
//! the server, the transport. `tests/order.rs` lists them.

mod abilities;
mod client_process;
mod command_names;
mod convert;
mod documents;
mod errors;
mod handlers;
mod leniency;
mod server;
mod setting_sources;
mod settings;
mod transport;
mod uri;
mod view;
mod wire;
mod worker;

use std::process::ExitCode;

use brewin_base::limits::THREAD_STACK_BYTES;

/// Serves one client on the standard streams, until it exits or closes them.
pub fn serve_stdio() -> ExitCode {
    let serve = || {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_time()
            .thread_stack_size(THREAD_STACK_BYTES)
            .build()?;
        let code = runtime.block_on(transport::serve());
        // A worker may be deep in a user's program.
        runtime.shutdown_background();
        std::io::Result::Ok(code)
    };
    let thread = std::thread::Builder::new().stack_size(THREAD_STACK_BYTES).spawn(serve);
    thread.and_then(|thread| thread.join().unwrap_or(Ok(ExitCode::FAILURE))).unwrap_or_else(
        |error| {
            eprintln!("brewin-ls: cannot start: {error}");
            ExitCode::FAILURE
        },
    )
}
