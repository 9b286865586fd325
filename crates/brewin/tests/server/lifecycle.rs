//! Starting, ending, and messages that break the rules.

use serde_json::{Value, json};

use crate::client::{Client, capable};
use crate::{ENDLESS, URI, at, document, each, merged, span};

#[test]
fn exit_ends_the_process_while_stdin_is_open() {
    Client::with(capable()).shut_down();
    let mut client = Client::with(capable());
    client.notify("exit", Value::Null);
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn a_closed_stdin_ends_the_process_even_during_a_run() {
    let mut client = Client::with_settings(json!({ "run": { "maxTime": 1000 } }));
    client.open(URI, ENDLESS);
    client.start_command("brewin.run", json!([URI]));
    client.stdin = None;
    assert_eq!(client.exit_code(), Some(1));
}

#[test]
fn shutdown_takes_any_empty_params() {
    for params in ["", r#","params":null"#, r#","params":{}"#] {
        let mut client = Client::with(capable());
        client.send_body(&format!(r#"{{"jsonrpc":"2.0","id":99,"method":"shutdown"{params}}}"#));
        assert_eq!(client.answer(99).get("result"), Some(&Value::Null));
    }
}

#[test]
fn shutdown_stops_a_run_and_later_requests_are_refused() {
    let mut client = Client::with_settings(json!({ "run": { "maxTime": 1000 } }));
    client.open(URI, ENDLESS);
    let run = client.start_command("brewin.run", json!([URI]));
    client.request("shutdown", Value::Null);
    assert_eq!(client.answer(run)["error"]["code"], -32800);
    assert_eq!(client.refusal("textDocument/hover", at(URI, 0, 0))["code"], -32600);
}

#[test]
fn requests_before_initialize_and_a_second_initialize_are_refused() {
    let mut client = Client::spawn();
    assert_eq!(client.refusal("textDocument/hover", at(URI, 0, 0))["code"], -32002);
    let announced = client.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(announced["serverInfo"]["name"], "brewin-ls");
    assert_eq!(client.refusal("initialize", json!({ "capabilities": {} }))["code"], -32600);
}

#[test]
fn odd_parts_of_initialize_do_not_fail_it() {
    let mut client = Client::initialized(json!({
        "capabilities": { "workspace": [], "textDocument": { "hover": { "contentFormat": ["markdown", "html"] } } },
        "rootUri": "",
        "workspaceFolders": [{ "uri": "not a uri", "name": "" }],
        "trace": "compact",
    }));
    client.open(URI, ENDLESS);
    assert_eq!(client.request("textDocument/hover", at(URI, 0, 6))["contents"]["kind"], "markdown");
}

#[test]
fn a_malformed_message_gets_an_error_and_the_session_goes_on() {
    let mut client = Client::editing(ENDLESS);
    let is_anonymous = |message: &Value| message.get("id") == Some(&Value::Null);
    for (body, code) in [("{\"id\": 1, ", -32700), ("", -32700), ("[]", -32600), ("{}", -32600)] {
        client.send_body(body);
        assert_eq!(client.wait_for(is_anonymous)["error"]["code"], code, "{body}");
    }
    client.send_bytes(b"Content-Length: many\r\n\r\n");
    assert_eq!(client.wait_for(is_anonymous)["error"]["code"], -32700);
    assert_eq!(client.request("brewin/fileInfo", document(URI))["language"], "brewin");
}

#[test]
fn unknown_methods_wrong_params_and_stray_replies() {
    let mut client = Client::editing(ENDLESS);
    client.notify("$/unknown", json!({}));
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    client.notify("$/cancelRequest", json!({ "id": 12345 }));
    client.reply(&json!({ "id": 777 }), Value::Null);
    assert_eq!(client.refusal("unknown", json!({}))["code"], -32601);
    assert_eq!(client.refusal("$/unknown", json!({}))["code"], -32601);
    assert_eq!(client.refusal("textDocument/hover", document(URI))["code"], -32602);
    client.shut_down();
}

#[cfg(unix)]
#[test]
fn the_server_ends_after_the_process_that_started_it() {
    let mut editor = Client::spawn();
    let params = json!({ "capabilities": {}, "processId": editor.process.id() });
    let mut client = Client::initialized(params.clone());
    editor.stdin = None;
    editor.exit_code();
    assert_eq!(client.exit_code(), Some(1));
    // From inside a container, the editor's process cannot be seen at all.
    Client::initialized(params).shut_down();
}

#[test]
fn odd_values_in_parts_that_are_not_used_fail_no_request() {
    let mut client = Client::with(capable());
    let item = json!({ "uri": URI, "version": null, "text": "func main() { print(1) }" });
    client.notify("textDocument/didOpen", json!({ "textDocument": item }));
    let mut ask = |method: &str, more: Value| {
        let place = merged(at(URI, 0, 20), json!({ "range": span(0, 0, 0), "workDoneToken": 0.5 }));
        client.request(&format!("textDocument/{method}"), merged(place, more))
    };
    let odd = json!({ "range": null, "codeDescription": { "href": "" } });
    let context = json!({ "diagnostics": [odd], "only": ["quickfix", 1], "triggerKind": "x" });
    let actions = ask("codeAction", json!({ "context": context }));
    assert_eq!(each(&actions, "/kind"), json!(["quickfix"]));
    let context = json!({ "activeSignatureHelp": { "signatures": [], "activeParameter": -1 } });
    assert!(ask("signatureHelp", json!({ "context": context }))["signatures"][0].is_object());
    assert!(ask("completion", json!({ "context": { "triggerKind": null } }))["items"].is_array());
    assert!(ask("references", json!({})).is_array());
    let change = json!({ "range": span(0, 22, 22), "rangeLength": -1, "text": ";" });
    let params = merged(document(URI), json!({ "contentChanges": [change] }));
    client.notify("textDocument/didChange", params);
    let options = json!({ "options": { "tabSize": 2.0, "insertSpaces": true, "other": [] } });
    assert!(client.request("textDocument/formatting", merged(document(URI), options)).is_array());
}
