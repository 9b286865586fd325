//! The log of both programs, on the standard error.
//!
//! Other crates use only the `tracing` macros. They handle each message inside a span named
//! `request`, which a panic's report then names, and they log no text of the user's program.

use std::backtrace::Backtrace;
use std::panic::{self, PanicHookInfo};
use std::{env, io};

use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::prelude::*;

const VARIABLE: &str = "BREWIN_LOG";
const DEFAULT_LEVEL: LevelFilter = LevelFilter::WARN;

/// Starts the log at the level that `BREWIN_LOG` names. A panic is logged at every level.
pub fn init() {
    let wanted = env::var_os(VARIABLE).filter(|value| !value.is_empty());
    let wanted = wanted.map(|value| value.to_string_lossy().trim().to_owned());
    let parsed = wanted.as_deref().map_or(Ok(DEFAULT_LEVEL), str::parse);
    let level = parsed.as_ref().map_or(DEFAULT_LEVEL, |level| LevelFilter::ERROR.max(*level));

    // The libraries' own events quote messages and programs. Spans are always kept, for panics.
    let filter = filter_fn(move |source| {
        source.target().starts_with("brewin") && (source.is_span() || *source.level() <= level)
    });
    let lines = tracing_subscriber::fmt::layer().with_writer(io::stderr).with_target(false);
    let subscriber = tracing_subscriber::registry()
        .with(lines)
        .with(filter.with_max_level_hint(level.max(LevelFilter::DEBUG)));
    if tracing::subscriber::set_global_default(subscriber).is_err() {
        return;
    }
    panic::set_hook(Box::new(move |panic| report(panic, level == LevelFilter::TRACE)));
    if let (Err(_), Some(wanted)) = (parsed, wanted) {
        tracing::warn!("{VARIABLE} must be error, warn, info, debug or trace, not `{wanted}`");
    }
}

fn report(panic: &PanicHookInfo<'_>, may_quote: bool) {
    let message = panic.payload_as_str().unwrap_or("no message");
    // A formatted message may quote the program, as the one for a bad slice of a string does.
    let quote = message.find(['`', '"', '\'']).filter(|_| !panic.payload().is::<&str>());
    let message = match quote.filter(|_| !may_quote) {
        Some(at) => format!("{}… ({VARIABLE}=trace shows the rest)", &message[..at]),
        None => message.to_owned(),
    };
    let place = panic.location().map_or("an unknown place".to_owned(), ToString::to_string);
    tracing::error!(
        "brewin {} has a bug: it panicked at {place}: {message}\n{}",
        env!("CARGO_PKG_VERSION"),
        Backtrace::force_capture()
    );
}
