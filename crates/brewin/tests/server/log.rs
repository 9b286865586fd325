//! What the server writes on its standard error.

use std::process::Stdio;

use serde_json::json;

use crate::client::Client;
use crate::{URI, at, document};

fn log_of_a_session(level: &str) -> String {
    let mut client = Client::spawn_with(|command| {
        command.env("BREWIN_LOG", level).stderr(Stdio::piped());
    });
    let stderr = client.process.stderr.take().unwrap();
    let reader = std::thread::spawn(|| std::io::read_to_string(stderr).unwrap());
    client.request("initialize", json!({ "capabilities": {} }));
    client.open(URI, "func main() { secret = 1; print(secret); }");
    client.request("textDocument/hover", at(URI, 0, 15));
    client.refusal("textDocument/hover", document(URI));
    client.notify("textDocument/didChange", json!({ "textDocument": "secret" }));
    client.shut_down();
    reader.join().unwrap()
}

#[test]
fn nothing_is_logged_by_default() {
    assert_eq!(log_of_a_session(""), "");
}

#[test]
fn debug_gives_each_request_with_its_time_and_none_of_the_program() {
    let log = log_of_a_session("debug");
    let line = |start: &str| log.lines().find(|line| line.contains(start)).expect(&log);
    line(r#"request{method="textDocument/didOpen"}: handled time="#);
    line(r#"request{method="textDocument/hover" id=2}: handled time="#);
    assert!(line("id=3}").ends_with("error=-32602"), "{log}");
    assert!(!log.contains("secret"), "{log}");
}
