//! Positions, line endings, URIs and the order of edits.

use serde_json::{Value, json};

use crate::client::{Client, capable};
use crate::{URI, at, document, each, merged, position, span};

const UNDEFINED: &str = "func main() { print(x); }";

#[test]
fn columns_after_an_emoji_count_in_the_negotiated_encoding() {
    for (offered, chosen, width) in [
        (json!(null), "utf-16", 2),
        (json!(["utf-8", "utf-16"]), "utf-8", 4),
        (json!(["utf-32"]), "utf-32", 1),
    ] {
        let mut client = Client::with(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(client.announced["capabilities"]["positionEncoding"], chosen);
        client.open(URI, "func main() { n = 1;\nprint(\"😀\", x); }");
        let name = span(1, 10 + width, 11 + width);
        assert_eq!(client.diagnostics(URI, 0)[1]["range"], name);
        client.edit(URI, 1, name.clone(), "n");
        assert_eq!(client.diagnostics(URI, 1), json!([]));
        assert_eq!(client.request("textDocument/hover", at(URI, 1, 10 + width))["range"], name);
    }
}

#[test]
fn half_a_surrogate_pair_keeps_the_columns_after_it() {
    let mut client = Client::with(capable());
    let item = json!({ "uri": URI, "languageId": "brewin", "version": 0, "text": "func main() { print(\"?\", x); }" });
    let message = json!({ "jsonrpc": "2.0", "method": "textDocument/didOpen", "params": { "textDocument": item } });
    client.send_body(&message.to_string().replace('?', "\\ud83d"));
    assert_eq!(client.diagnostics(URI, 0)[0]["range"], span(0, 25, 26));
}

#[test]
fn lf_crlf_and_a_lone_cr_all_end_a_line() {
    let mut client = Client::editing("func main() {\r\n  a = 1;\r  print(a);\n  print(x);\r}");
    assert_eq!(each(&client.diagnostics(URI, 0), "/range"), json!([span(3, 8, 9)]));
    client.edit(URI, 1, span(3, 8, 9), "a");
    assert_eq!(client.diagnostics(URI, 1), json!([]));
}

#[test]
fn positions_far_past_the_end_are_clamped() {
    let mut client = Client::editing("func main() {\r\n  print(1)\r\n");
    client.edit(URI, 1, span(1, 5_000, 9_007_199_254_740_991), ";");
    client.edit(URI, 2, span(1 << 40, 0, 0), "}");
    assert_eq!(client.diagnostics(URI, 2), json!([]));
    assert_eq!(
        client.request("textDocument/hover", at(URI, u32::MAX.into(), u64::MAX)),
        Value::Null
    );
}

#[test]
fn diagnostics_reach_each_uri_as_the_client_spelt_it() {
    let uris = [
        "file:///C:/course/a.br",
        "file:///c%3A/course/b.br",
        "file:///my%20files/caf%C3%A9.br",
        "file:///other files/thé.br",
        "file:///lower/caf%c3%a9.br",
        "file://LocalHost/a/../b.br",
        "untitled:Untitled-1",
    ];
    let mut client = Client::with(capable());
    for uri in uris {
        client.open(uri, "func f() { x = 1; } func main() { f(); print(y); }");
        assert!(
            each(&client.diagnostics(uri, 0), "/code")
                .as_array()
                .unwrap()
                .contains(&json!("undefined-variable"))
        );
        assert_eq!(client.request("textDocument/definition", at(uri, 0, 34))[0]["targetUri"], uri);
        let renamed = client
            .request("textDocument/rename", merged(at(uri, 0, 34), json!({ "newName": "g" })));
        assert_eq!(each(&renamed["changes"][uri], "/newText"), json!(["g", "g"]));
    }
    uris.iter().for_each(|uri| client.close(uri));
    for uri in uris {
        client.wait_for(|message| message["params"] == json!({ "uri": uri, "diagnostics": [] }));
    }
}

#[test]
fn two_spellings_of_a_windows_path_are_one_document() {
    let mut client = Client::with(capable());
    client.open("file:///c%3A/v2/tests/a.br", UNDEFINED);
    let info = client.request("brewin/fileInfo", document("file:///C:/v2/tests/a.br"));
    let fields = ["language", "edition", "dialect", "isTest"].map(|key| &info[key]);
    assert_eq!(json!(fields), json!(["brewin", "2023", "v2", false]));
}

#[test]
fn the_language_id_wins_over_the_extension() {
    let mut client = Client::with(capable());
    for (uri, id, language) in [
        ("file:///a.br", "minila", "minila"),
        ("file:///b.SPY", "", "oospy"),
        ("file:///c.txt", "text", "brewin"),
    ] {
        client.open_as(uri, id, "");
        assert_eq!(client.request("brewin/fileInfo", document(uri))["language"], language);
    }
}

fn formatting(uri: &str) -> Value {
    merged(document(uri), json!({ "options": { "tabSize": 2, "insertSpaces": true } }))
}

#[test]
fn a_byte_order_mark_is_ignored_and_kept_by_the_formatter() {
    let mut client = Client::editing("\u{feff}func main() {\nprint(1);\n}\n");
    assert_eq!(client.diagnostics(URI, 0), json!([]));
    let edits = client.request("textDocument/formatting", formatting(URI));
    assert!(
        each(&edits, "/range/start")
            .as_array()
            .unwrap()
            .iter()
            .all(|start| *start != position(0, 0))
    );
    assert_eq!(edits.as_array().unwrap().len(), 1);
}

#[test]
fn a_burst_of_edits_is_applied_in_order() {
    let mut client = Client::editing("");
    for (column, letter) in (0..).zip(UNDEFINED.chars()) {
        client.edit(URI, column as i64 + 1, span(0, column, column), &letter.to_string());
    }
    let last = UNDEFINED.len() as i64;
    assert_eq!(each(&client.diagnostics(URI, last), "/range"), json!([span(0, 20, 21)]));
    client.unread.clear();
    client.shut_down();
    assert!(client.unread.iter().all(|message| message["params"]["version"] == last));
}

#[test]
fn the_changes_of_one_notification_build_on_each_other() {
    let mut client = Client::editing("");
    let changes = json!([{ "text": "func main() {}" }, { "range": span(0, 13, 13), "text": "\n\n" }, { "range": span(1, 0, 0), "text": "print(x);" }]);
    client.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": URI, "version": 1 }, "contentChanges": changes }),
    );
    assert_eq!(each(&client.diagnostics(URI, 1), "/range"), json!([span(1, 6, 7)]));
}

#[test]
fn a_document_that_is_not_open_gets_empty_answers() {
    let mut client = Client::editing(UNDEFINED);
    client.close(URI);
    for uri in [URI, "untitled:never"] {
        client.edit(uri, 1, span(0, 0, 0), "x");
        client.close(uri);
        for (method, params) in crate::soak::requests(uri, position(0, 0)) {
            let result = client.request(method, params);
            assert!(
                result.is_null() || result == json!([]) || result["items"] == json!([]),
                "{method}: {result}"
            );
        }
        assert_eq!(client.command("brewin.run", json!([uri]))["error"]["code"], -32803);
    }
}

#[test]
fn a_client_that_pulls_gets_no_pushed_copy() {
    let mut client = Client::with(
        json!({ "textDocument": { "diagnostic": {} }, "workspace": { "inlayHint": { "refreshSupport": true } } }),
    );
    client.open(URI, "func main() { print(1); print(x); }");
    // The live run has met the same error by now.
    client.receive("workspace/inlayHint/refresh");
    let report = client.request("textDocument/diagnostic", document(URI));
    assert_eq!(each(&report["items"], "/code"), json!(["undefined-variable"]));
    let again = merged(document(URI), json!({ "previousResultId": report["resultId"] }));
    assert_eq!(client.request("textDocument/diagnostic", again.clone())["kind"], "unchanged");
    client.edit(URI, 1, span(0, 30, 31), "2");
    assert_eq!(client.request("textDocument/diagnostic", again)["items"], json!([]));
    client.close(URI);
    client.shut_down();
    assert!(!client.has_unread("textDocument/publishDiagnostics"));
}

#[test]
fn a_file_past_the_size_limit_gets_one_message_that_names_it() {
    let mut client = Client::editing(&" ".repeat((16 << 20) + 1));
    let messages = each(&client.diagnostics(URI, 0), "/message");
    assert_eq!(messages, json!(["this file is larger than the limit of 16 MiB"]));
    client.edit(URI, 1, Value::Null, UNDEFINED);
    assert_eq!(each(&client.diagnostics(URI, 1), "/code"), json!(["undefined-variable"]));
}

#[test]
fn the_deepest_tree_is_served_and_a_deeper_one_is_refused() {
    let nested = |depth| format!("func main() {{ x = 1; print({}x); }}", "-".repeat(depth));
    let mut client = Client::editing(&nested(990));
    assert_eq!(client.diagnostics(URI, 0), json!([]));
    for (method, params) in crate::soak::requests(URI, position(0, 27 + 990)) {
        client.request(method, params);
    }
    assert_eq!(client.command("brewin.run", json!([URI]))["result"]["stdout"], "1\n");
    client.edit(
        URI,
        1,
        Value::Null,
        &format!("func main() {{ print({}1); }}", "1+".repeat(50_000)),
    );
    assert_eq!(each(&client.diagnostics(URI, 1), "/code"), json!(["limit-exceeded"]));
    client.close(URI);
    client.shut_down();
}
