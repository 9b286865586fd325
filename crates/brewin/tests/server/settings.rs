//! Settings apply without a restart, by whichever way they come.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{URI, applied, document, each, merged, span};

const LAMBDA: &str = "func f(ref a) { a = 2; } func main() { n = 1; g = lambda() { f(n); }; g(); }";

fn dialect(client: &mut Client) -> Value {
    client.request("brewin/fileInfo", document(URI))["dialect"].clone()
}

#[test]
fn the_dialect_and_disabled_codes_change_the_diagnostics() {
    let mut client = Client::editing("func main() { print(1 + true); }");
    assert_eq!(each(&client.diagnostics(URI, 0), "/code"), json!(["course-solution-differs"]));
    client.configure(json!({ "dialect": "v2" }));
    assert_eq!(client.diagnostics(URI, 0)[0]["code"], "wrong-operand-type");
    client.edit(URI, 1, Value::Null, "func main() { u = 1; }");
    assert_eq!(each(&client.diagnostics(URI, 1), "/code"), json!(["unused-variable"]));
    client.configure(json!({ "diagnostics": { "disabled": ["unused-variable"] } }));
    assert_eq!(client.diagnostics(URI, 1), json!([]));
}

#[test]
fn a_comment_wins_over_the_folder_and_that_over_the_setting() {
    let mut client = Client::with_settings(json!({ "dialect": "v1" }));
    for (uri, text, expected) in [
        (URI, "", "v1"),
        ("file:///v2/fails/a.br", "", "v2"),
        ("file:///v2/tests/a.br", "/* dialect: v3 */", "v3"),
    ] {
        client.open(uri, text);
        assert_eq!(client.request("brewin/fileInfo", document(uri))["dialect"], expected);
    }
}

#[test]
fn each_kind_of_inlay_hint_can_be_turned_off() {
    let mut client = Client::editing(LAMBDA);
    for (setting, left) in [
        ("parameterNames", ["captures n by copy", "ref"]),
        ("refArguments", ["captures n by copy", "a:"]),
        ("captures", ["ref", "a:"]),
    ] {
        client.configure(json!({ "inlayHints": { setting: false } }));
        client.receive("workspace/inlayHint/refresh");
        let hints = client.request(
            "textDocument/inlayHint",
            merged(document(URI), json!({ "range": span(0, 0, 999) })),
        );
        assert_eq!(each(&hints, "/label"), json!(left));
    }
}

#[test]
fn code_lenses_and_the_width() {
    let text = "func main() {\n  print(\"first\", \"second\", \"third\");\n}\n";
    let mut client = Client::editing(text);
    let format =
        merged(document(URI), json!({ "options": { "tabSize": 2, "insertSpaces": true } }));
    assert_eq!(client.request("textDocument/formatting", format.clone()), json!([]));
    client.configure(json!({ "codeLens.enabled": false, "format.width": 24 }));
    assert_eq!(client.request("textDocument/codeLens", document(URI)), json!([]));
    let wrapped = applied(text, &client.request("textDocument/formatting", format));
    assert!(wrapped.lines().all(|line| line.len() <= 24), "{wrapped}");
}

#[test]
fn settings_are_pulled_and_a_late_answer_does_not_undo_a_newer_one() {
    let mut client = Client::with(json!({ "workspace": { "configuration": true } }));
    client.open(URI, "");
    client.diagnostics(URI, 0);
    let first = client.receive("workspace/configuration");
    assert_eq!(first["params"]["items"], json!([{ "section": "brewin" }]));
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    let second = client.receive("workspace/configuration");
    client.reply(&second, json!([{ "dialect": "v2" }]));
    client.diagnostics(URI, 0);
    client.reply(&first, json!([{ "dialect": "v3" }]));
    assert_eq!([dialect(&mut client), dialect(&mut client)], ["v2", "v2"]);
}

#[test]
fn another_tools_settings_leave_ours_alone() {
    let mut client = Client::editing("");
    client.configure(json!({ "dialect": "v2" }));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "python": { "path": "" } } }),
    );
    assert_eq!(dialect(&mut client), "v2");
}

#[test]
fn a_wrong_setting_is_named_and_the_others_apply() {
    let mut client = Client::editing("");
    client.configure(json!({ "dialect": "v3", "run": { "maxTime": "long" } }));
    let message = client.receive("window/showMessage")["params"]["message"].clone();
    assert_eq!(message, "The setting brewin.run.maxTime must be a positive number, not \"long\".");
    assert_eq!(dialect(&mut client), "v3");
}

/// A client that has answered the first pull with `section`.
fn pulling(section: Value) -> Client {
    let mut client = Client::with(json!({ "workspace": { "configuration": true } }));
    client.open(URI, "");
    client.diagnostics(URI, 0);
    let pull = client.receive("workspace/configuration");
    client.reply(&pull, json!([section]));
    client.diagnostics(URI, 0);
    client
}

fn push(client: &mut Client, settings: Value) -> Value {
    client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    client.receive("workspace/configuration")
}

#[test]
fn news_of_other_settings_does_not_reset_a_pulled_one() {
    let mut client = pulling(json!({ "dialect": "v2" }));
    for settings in [
        json!({ "brewin": { "format": { "width": 80 } } }),
        json!({ "format": { "indent": 4 } }),
        json!({ "format": { "width": 90 }, "dialect": "postgres" }),
    ] {
        let pull = push(&mut client, settings);
        assert_eq!(dialect(&mut client), "v2");
        client.reply(&pull, json!([{ "dialect": "v2" }]));
        assert_eq!(dialect(&mut client), "v2");
    }
    client.shut_down();
    assert!(!client.has_unread("window/showMessage"));
}

#[test]
fn another_tools_format_does_not_reset_a_pushed_setting() {
    let mut client = Client::editing("");
    client.configure(json!({ "dialect": "v2" }));
    for format in [json!({ "indent": 4 }), json!({ "width": 90 })] {
        let params = json!({ "settings": { "format": format } });
        client.notify("workspace/didChangeConfiguration", params);
        assert_eq!(dialect(&mut client), "v2");
    }
}

#[test]
fn a_null_answer_removes_what_was_pulled_or_pushed_before() {
    let mut client = pulling(json!({ "dialect": "v2" }));
    let pull = push(&mut client, json!({ "brewin.format.width": 80 }));
    // A second change would supersede the diagnostics of the first, if they were not out yet.
    client.diagnostics(URI, 0);
    client.reply(&pull, json!([null]));
    client.diagnostics(URI, 0);
    assert_eq!(dialect(&mut client), "v4");

    // A dotted key is not in the section that is pulled.
    let pull = push(&mut client, json!({ "brewin.dialect": "v3" }));
    client.reply(&pull, json!([null]));
    client.diagnostics(URI, 0);
    let pull = push(&mut client, json!([]));
    assert_eq!(dialect(&mut client), "v3");
    client.reply(&pull, json!([null]));
    client.diagnostics(URI, 0);
    assert_eq!(dialect(&mut client), "v4");
}

#[test]
fn a_wrong_setting_warns_once_by_whichever_ways_it_comes() {
    let wrong = json!({ "dialect": "v9" });
    let mut client = Client::initialized(json!({
        "capabilities": { "workspace": { "configuration": true } },
        "initializationOptions": { "settings": wrong },
    }));
    client.receive("window/showMessage");
    let first = client.receive("workspace/configuration");
    client.reply(&first, json!([wrong]));
    let second = push(&mut client, json!({ "brewin": wrong }));
    client.reply(&second, json!([{ "dialect": "v9", "format.width": 0 }]));
    let message = client.receive("window/showMessage")["params"]["message"].clone();
    assert_eq!(message, "The setting brewin.format.width must be a positive number, not 0.");
}

#[test]
fn a_client_that_could_not_be_told_to_pull_is_pushed_instead() {
    let both = json!({ "textDocument": { "diagnostic": {}, "publishDiagnostics": {} } });
    let mut client = Client::with(both);
    assert_eq!(client.announced["capabilities"].get("diagnosticProvider"), None);
    client.open(URI, "func main() { u = 1; }");
    assert_eq!(each(&client.diagnostics(URI, 0), "/code"), json!(["unused-variable"]));
    client.configure(json!({ "diagnostics.disabled": ["unused-variable"] }));
    assert_eq!(client.diagnostics(URI, 0), json!([]));
}

#[test]
fn a_client_that_only_pulls_is_pushed_what_new_settings_find() {
    let mut client = Client::with(json!({ "textDocument": { "diagnostic": {} } }));
    client.open(URI, "func main() { u = 1 + true; }");
    client.request("textDocument/diagnostic", document(URI));
    client.configure(json!({ "dialect": "v2" }));
    assert_eq!(each(&client.diagnostics(URI, 0), "/code"), json!(["wrong-operand-type"]));
}
