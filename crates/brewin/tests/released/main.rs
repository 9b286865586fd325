//! A client of the library crates as version 0.1.0 released them. It must go on compiling as it is.
//!
//! Each module names one crate's exports with their full signatures and shapes, and is never run.
//! The shared form, the rules table and the syntax node wrappers are internals, and are left out.

#![allow(dead_code, clippy::type_complexity)]

macro_rules! implements {
    ($type:ty: $($bound:path),+) => {{
        fn check<T: $($bound +)+>() {}
        check::<$type>();
    }};
}

/// A struct's public fields. Unless it is `open`, a client can build it, so it has no others.
macro_rules! fields {
    (open $type:ty { $($field:ident: $field_type:ty),+ }) => {
        $(let _: fn($type) -> $field_type = |value| value.$field;)+
    };
    ($type:ident { $($field:ident: $field_type:ty),+ }) => {
        let _ = |$($field: $field_type),+| $type { $($field),+ };
    };
}

/// An enum's variants. Unless it is `open`, a client can match them all, so it has no others.
macro_rules! variants {
    (open $type:ident: $(
        $variant:ident $(($($part:ty),+))? $({ $($field:ident: $field_type:ty),+ })?
    ),+) => {$(
        let _: $(fn($($part),+) ->)? $(fn($($field_type),+) ->)? $type =
            $(|$($field),+|)? $type::$variant $({ $($field),+ })?;
    )+};
    ($type:ident: $($variant:ident $(($($part:ty),+))?),+) => {
        variants!(open $type: $($variant $(($($part),+))?),+);
        let _ = |value: $type| match value { $($type::$variant { .. })|+ => () };
    };
}

mod analysis;
mod base;
mod end_to_end;
mod fmt;
mod hir;
mod ide;
mod interp;
mod runner;
mod syntax;

const SERVERS: [fn() -> std::process::ExitCode; 2] =
    [brewin_dap::serve_stdio, brewin_ls::serve_stdio];
