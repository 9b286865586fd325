//! The log is set up once for a process, so each test starts this program again and reads its log.

use std::process::Command;
use std::{env, panic, thread};

const CHILD: &str = "BREWIN_LOG_TEST_CHILD";

#[inline(never)]
fn slice_inside_a_letter(program: &str) -> usize {
    program[..std::hint::black_box(1)].len()
}

fn be_the_child() {
    brewin_log::init();
    let _request = tracing::debug_span!(target: "brewin_ls", "request", method = "hover").entered();
    tracing::debug!(target: "brewin_ls", "our own event");
    tracing::error!(target: "tower_lsp", "a library's event");
    assert!(panic::catch_unwind(|| slice_inside_a_letter("é = secret;")).is_err());
}

/// The log of a child that runs the calling test. `None` in that child.
fn log_at(level: &str) -> Option<String> {
    if env::var_os(CHILD).is_some() {
        be_the_child();
        return None;
    }
    let mut child = Command::new(env::current_exe().unwrap());
    child.args(["--exact", thread::current().name().unwrap()]);
    let output = child.env(CHILD, "1").env("BREWIN_LOG", level).output().unwrap();
    assert!(output.status.success());
    Some(String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_panic_is_always_logged_with_its_request_place_and_functions() {
    for level in ["", "off"] {
        let Some(log) = log_at(level) else { return };
        let first = log.lines().next().unwrap();
        assert!(first.contains(r#"ERROR request{method="hover"}"#), "{log}");
        assert!(first.contains("log.rs:10:"), "{log}");
        assert!(log.contains("slice_inside_a_letter"), "{log}");
        assert!(!log.contains("secret") && !log.contains("event\n"), "{log}");
    }
}

#[test]
fn debug_adds_our_own_events_alone() {
    let Some(log) = log_at("debug") else { return };
    assert!(log.contains(r#"DEBUG request{method="hover"}: our own event"#), "{log}");
    assert!(!log.contains("a library's event") && !log.contains('é'), "{log}");
}

#[test]
fn trace_shows_what_a_panic_quotes() {
    let Some(log) = log_at("trace") else { return };
    assert!(log.contains('é'), "{log}");
}

#[test]
fn a_wrong_level_is_named() {
    let Some(log) = log_at("loud") else { return };
    assert!(log.contains("BREWIN_LOG must be error, warn, info, debug or trace, not `loud`"));
}
