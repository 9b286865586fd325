//! Nothing slow, and no silent client, holds up another request.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{ENDLESS, URI, at, document, each, span};

#[test]
fn endless_runs_delay_no_request_or_edit_and_can_be_cancelled() {
    let mut client = Client::with_settings(json!({ "run": { "maxTime": 1000 } }));
    client.open(URI, ENDLESS);
    // More than the four handlers that tower-lsp would run at a time.
    let runs: Vec<i64> = (0..6).map(|_| client.start_command("brewin.run", json!([URI]))).collect();
    assert_eq!(client.request("textDocument/hover", at(URI, 0, 29))["range"], span(0, 29, 30));
    client.edit(URI, 1, Value::Null, "func main() { print(y); }");
    assert_eq!(each(&client.diagnostics(URI, 1), "/code"), json!(["undefined-variable"]));
    for run in runs {
        client.notify("$/cancelRequest", json!({ "id": run }));
        assert_eq!(client.answer(run)["error"]["code"], -32800);
    }
    #[cfg(target_os = "linux")]
    linux::wait_until_idle(&mut client);
}

#[test]
fn a_request_sees_the_text_as_it_was_when_it_was_sent() {
    let mut client = Client::editing("");
    let mut runs = Vec::new();
    for version in 1..=30 {
        client.edit(URI, version, Value::Null, &format!("func main() {{ print({version}); }}"));
        runs.push(client.start_command("brewin.run", json!([URI])));
    }
    for (version, run) in (1..).zip(runs) {
        assert_eq!(client.answer(run)["result"]["stdout"], format!("{version}\n"));
    }
}

fn large_program() -> String {
    let functions =
        (0..600).map(|number| format!("func f{number}(a) {{ print(a); f{}(a); }}\n", number + 1));
    format!(
        "func main() {{ f0(1); }}\n{}func f600(a) {{ print(a); }}",
        functions.collect::<String>()
    )
}

#[test]
fn a_request_that_an_edit_overtakes_is_answered_and_a_pull_starts_over() {
    let mut client = Client::with(json!({ "textDocument": { "diagnostic": {} } }));
    client.open(URI, &large_program());
    let tokens = client.ask("textDocument/semanticTokens/full", document(URI));
    let pull = client.ask("textDocument/diagnostic", document(URI));
    client.edit(URI, 1, span(0, 17, 18), "2");
    let answer = client.answer(tokens);
    assert!(answer["error"]["code"] == -32801 || answer["result"]["data"].is_array(), "{answer}");
    assert_eq!(client.answer(pull)["result"]["items"], json!([]));
}

#[test]
fn typing_on_does_not_lose_the_suggestions() {
    let mut client = Client::editing(&large_program());
    let completion = client.ask("textDocument/completion", at(URI, 0, 16));
    client.edit(URI, 1, span(0, 16, 16), "0");
    assert_eq!(client.answer(completion)["result"]["items"][0]["label"], "f0");
}

#[test]
fn a_change_of_settings_fails_no_request() {
    let mut client = Client::editing(&large_program());
    let hover = client.ask("textDocument/hover", at(URI, 0, 14));
    client.configure(json!({ "codeLens": { "enabled": false } }));
    assert_eq!(client.answer(hover)["result"]["range"], span(0, 14, 16));
}

#[test]
fn a_client_that_answers_late_or_never_blocks_nothing() {
    let mut client =
        Client::with(json!({ "workspace": { "applyEdit": true, "configuration": true } }));
    client.open(URI, ENDLESS);
    for _ in 0..150 {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
        let command = client.start_command("brewin.setDialect", json!([URI, "v2"]));
        client.notify("$/cancelRequest", json!({ "id": command }));
        client.answer(command);
    }
    for _ in 0..150 {
        let request = client.receive("workspace/applyEdit");
        client.reply(&request, json!({ "applied": true }));
    }
    assert_eq!(client.request("textDocument/hover", at(URI, 0, 29))["range"], span(0, 29, 30));
    client.shut_down();
}

/// These read the kernel's figures for the server's process.
#[cfg(target_os = "linux")]
mod linux {
    use std::fs;

    use super::*;

    /// Until no worker thread is running: a cancelled run must stop, not just be answered.
    pub(super) fn wait_until_idle(client: &mut Client) {
        let threads = format!("/proc/{}/task", client.process.id());
        let is_running = |thread: fs::DirEntry| {
            fs::read_to_string(thread.path().join("status"))
                .is_ok_and(|status| status.contains("State:\tR"))
        };
        for _ in 0..20_000 {
            client.request("brewin/fileInfo", document(URI));
            if !fs::read_dir(&threads).unwrap().flatten().any(is_running) {
                return;
            }
        }
        panic!("the server stays busy");
    }

    fn resident_kib(client: &Client) -> u64 {
        let status = fs::read_to_string(format!("/proc/{}/status", client.process.id())).unwrap();
        let line = status.lines().find(|line| line.starts_with("RssAnon:")).unwrap();
        line.split_whitespace().nth(1).unwrap().parse().unwrap()
    }

    #[test]
    fn memory_stays_flat_over_thousands_of_edits_opens_and_closes() {
        // Keeping each text would take 24 MB.
        let padding = "x".repeat(8_000);
        let text = |number| {
            format!("func f{number}() {{ print(\"{padding}\"); }} func main() {{ f{number}(); }}")
        };
        let mut client = Client::editing("");
        let mut churn = |rounds: std::ops::Range<i64>| {
            for round in rounds {
                let other = format!("file:///other {round}.br");
                client.edit(URI, round, Value::Null, &text(round));
                client.open(&other, &text(round));
                client.diagnostics(&other, 0);
                client.diagnostics(URI, round);
                client.close(&other);
                client.unread.clear();
            }
            resident_kib(&client)
        };
        let (warm, later) = (churn(1..200), churn(200..1_700));
        assert!(later < warm + 6_000, "from {warm} KiB to {later} KiB");
    }
}
