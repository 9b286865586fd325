//! Failures that only some input brings about, in a file that has no input of its own.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{URI, applied, document, each, merged, span};

const PROGRAM: &str = "func main() {\n  n = inputi();\n  print(100 / (n - 12));\n}\n";

/// The first diagnostics of this version that name an input.
fn explored(client: &mut Client, version: i64) -> Value {
    let mut message = client.wait_for(|message| {
        message["params"]["version"] == version && message.to_string().contains("when the input is")
    });
    message["params"]["diagnostics"].take()
}

#[test]
fn the_warning_follows_the_live_results_and_its_fix_writes_the_input() {
    let mut client = Client::editing(PROGRAM);
    let found = explored(&mut client, 0);
    assert!(client.has_unread("workspace/inlayHint/refresh"));
    assert_eq!(each(&found, "/severity"), json!([2]));
    assert_eq!(found[0]["message"], "raises FAULT_ERROR when the input is 12: division by zero");

    let params = json!({ "range": span(2, 0, 0), "context": { "only": ["quickfix"] } });
    let fixes = client.request("textDocument/codeAction", merged(document(URI), params));
    let text = applied(PROGRAM, &fixes[0]["edit"]["changes"][URI]);
    assert_eq!(text, format!("{PROGRAM}\n/*\n*IN*\n12\n*IN*\n*/\n"));
    client.edit(URI, 1, Value::Null, &text);
    client.wait_for(|message| message["params"]["diagnostics"][0]["severity"] == 1);
}

#[test]
fn an_edit_takes_the_warning_away_and_the_new_text_is_explored() {
    let mut client = Client::editing(PROGRAM);
    explored(&mut client, 0);
    client.edit(URI, 1, span(2, 19, 21), "34");
    assert_eq!(client.diagnostics(URI, 1), json!([]));
    assert!(explored(&mut client, 1)[0]["message"].to_string().contains("input is 34"));
}

#[test]
fn what_the_analysis_reports_is_not_repeated() {
    let mut client = Client::editing(
        "func main() {\n  n = inputi();\n  if (n == 5) { print(nope); }\n  print(1 / (n - 2));\n}",
    );
    let found = explored(&mut client, 0);
    assert_eq!(each(&found, "/code"), json!(["undefined-variable", "division-by-zero"]));
    assert_eq!(each(&found, "/severity"), json!([1, 2]));
}

#[test]
fn a_file_with_input_of_its_own_is_not_explored() {
    let mut client = Client::with(
        json!({ "textDocument": { "diagnostic": {} }, "workspace": { "inlayHint": { "refreshSupport": true }, "diagnostics": { "refreshSupport": true } } }),
    );
    client.open(URI, &format!("{PROGRAM}/*\n*IN*\n*IN*\n*/"));
    client.receive("workspace/inlayHint/refresh");
    // Documents are explored in turn, so the first would be done before this one.
    let other = "file:///a.minilang";
    client.open(other, "println(1 / (readint() - 7));");
    client.receive("workspace/diagnostic/refresh");
    let mut pull = |uri| client.request("textDocument/diagnostic", document(uri))["items"].take();
    assert!(pull(other)[0]["message"].to_string().contains("when the input is 7"));
    assert_eq!(pull(URI), json!([]));
}
