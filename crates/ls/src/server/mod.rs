//! The session: its state, and what each message does to it. Every file adds methods to `Server`.

mod bless;
mod capabilities;
mod commands;
mod configuration;
mod diagnostics;
mod extensions;
mod lifecycle;
mod live;
mod requests;
mod routes;
mod run;
mod state;
mod sync;

pub(crate) use routes::service;
