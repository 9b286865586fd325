//! Live results, as they reach each kind of client.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{ENDLESS, URI, at, document, each, merged, position, span};

/// The analysis does not follow numbers so large.
const FAILS_WHEN_RUN: &str =
    "func f(n) { return 1 / n; }\nfunc main() { f(9999999999 - 9999999999); }";

fn hints(client: &mut Client, uri: &str) -> Value {
    let range = json!({ "start": position(0, 0), "end": position(99, 0) });
    each(
        &client.request("textDocument/inlayHint", merged(document(uri), json!({ "range": range }))),
        "/label",
    )
}

fn pull(client: &mut Client) -> Value {
    each(&client.request("textDocument/diagnostic", document(URI))["items"], "/code")
}

#[test]
fn output_and_values_follow_an_edit() {
    let mut client = Client::editing("func main() { n = 20; print(n + 1); }");
    client.receive("workspace/inlayHint/refresh");
    assert_eq!(hints(&mut client, URI), json!(["⇒ 21"]));
    client.edit(URI, 1, span(0, 18, 20), "41");
    client.receive("workspace/inlayHint/refresh");
    assert_eq!(hints(&mut client, URI), json!(["⇒ 42"]));
    let hover = client.request("textDocument/hover", at(URI, 0, 28));
    assert!(hover["contents"]["value"].as_str().unwrap().ends_with("In the last run: `41`"));
}

#[test]
fn an_endless_buffer_does_not_keep_another_from_its_results() {
    let mut client = Client::editing(ENDLESS);
    client.open("file:///a.spy", "(* 6 7)");
    client.receive("workspace/inlayHint/refresh");
    assert_eq!(hints(&mut client, "file:///a.spy"), json!(["⇒ 42"]));
}

#[test]
fn a_run_time_error_is_pushed_with_its_call_stack() {
    let mut client = Client::editing(FAILS_WHEN_RUN);
    let message = client.wait_for(|message| message["params"]["diagnostics"][0].is_object());
    let error = &message["params"]["diagnostics"][0];
    assert_eq!((&error["code"], &error["range"]), (&json!("division-by-zero"), &span(0, 19, 24)));
    assert_eq!(each(&error["relatedInformation"], "/location/range"), json!([span(1, 14, 40)]));
}

#[test]
fn a_mismatch_with_the_out_block_offers_bless_as_its_fix() {
    let mut client = Client::editing("func main() { print(2); }\n/*\n*OUT*\n1\n*OUT*\n*/");
    client.wait_for(|message| message["params"]["diagnostics"][0]["code"] == "output-mismatch");
    let params =
        json!({ "range": span(3, 0, 0), "context": { "diagnostics": [], "only": ["quickfix"] } });
    let fixes = client.request("textDocument/codeAction", merged(document(URI), params));
    assert_eq!(each(&fixes, "/command/command"), json!(["brewin.bless"]));
}

#[test]
fn a_client_that_pulls_is_told_to_pull_again() {
    let mut client = Client::with(
        json!({ "textDocument": { "diagnostic": {} }, "workspace": { "diagnostics": { "refreshSupport": true } } }),
    );
    client.open(URI, FAILS_WHEN_RUN);
    client.receive("workspace/diagnostic/refresh");
    assert_eq!(pull(&mut client), json!(["division-by-zero"]));
    client.shut_down();
    assert!(!client.has_unread("textDocument/publishDiagnostics"));
}

#[test]
fn a_client_that_cannot_be_told_is_pushed_the_error_until_it_pulls_it() {
    let mut client = Client::with(json!({ "textDocument": { "diagnostic": {} } }));
    client.open(URI, FAILS_WHEN_RUN);
    assert_eq!(each(&client.diagnostics(URI, 0), "/code"), json!(["division-by-zero"]));
    assert_eq!(pull(&mut client), json!(["division-by-zero"]));
    assert_eq!(
        client.receive("textDocument/publishDiagnostics")["params"]["diagnostics"],
        json!([])
    );
    client.edit(URI, 1, span(1, 16, 39), "8888888888 - 8888888888");
    assert_eq!(each(&client.diagnostics(URI, 1), "/code"), json!(["division-by-zero"]));
    client.edit(URI, 2, span(1, 16, 39), "1");
    assert_eq!(client.diagnostics(URI, 2), json!([]));
}

#[test]
fn the_setting_takes_the_results_away_and_brings_them_back() {
    let mut client = Client::editing("func main() { print(1); }");
    client.receive("workspace/inlayHint/refresh");
    client.configure(json!({ "liveResults": { "enabled": false } }));
    client.receive("workspace/inlayHint/refresh");
    assert_eq!(hints(&mut client, URI), json!([]));
    client.configure(json!({ "liveResults": { "enabled": true } }));
    for _ in ["the settings", "the run"] {
        client.receive("workspace/inlayHint/refresh");
    }
    assert_eq!(hints(&mut client, URI), json!(["⇒ 1"]));
}

#[test]
fn hints_outlast_an_edit_and_say_when_the_text_cannot_run() {
    let mut client = Client::editing("func main() {\n  print(1);\n}");
    client.receive("workspace/inlayHint/refresh");
    client.edit(URI, 1, span(0, 13, 13), "\n  x =");
    assert!(hints(&mut client, URI)[0].as_str().unwrap().starts_with("⇒ 1"));
    client.receive("workspace/inlayHint/refresh");
    client.edit(URI, 2, span(1, 5, 5), " +");
    client.receive("workspace/inlayHint/refresh");
    assert_eq!(hints(&mut client, URI), json!(["⇒ 1 (earlier run)"]));
    client.edit(URI, 3, Value::Null, "func main() { return; }");
    assert_eq!(hints(&mut client, URI), json!([]));
}

#[test]
fn a_file_that_is_being_debugged_shows_no_finished_run() {
    let mut client = Client::editing("func main() { n = 1; print(n); }");
    client.receive("workspace/inlayHint/refresh");
    for (debugged, expected) in [(URI, json!([])), ("file:///other.br", json!(["⇒ 1"]))] {
        client.notify("brewin/debugging", json!({ "textDocuments": [{ "uri": debugged }] }));
        client.receive("workspace/inlayHint/refresh");
        assert_eq!(hints(&mut client, URI), expected);
        let hover = client.request("textDocument/hover", at(URI, 0, 27)).to_string();
        assert_eq!(hover.contains("In the last run"), debugged != URI);
    }
}
