//! Running, blessing and choosing a dialect.

use serde_json::{Value, json};

use crate::client::{Client, capable};
use crate::{ENDLESS, URI, applied, at, document, each, span};

#[test]
fn a_file_of_each_language_is_edited_and_run() {
    // Each misspells `n` as `q` on its second line.
    let files = [
        ("file:///a.br", "func main() { n = 6;\nprint(q * 7); }", 6, "42\n"),
        ("file:///a.bee", "var n = 6\nprint \"\" + q * 7", 11, "42"),
        ("file:///a.minilang", "var n; n = 6;\nq * 7;", 0, "Result: 42\n"),
        ("file:///a.minila", "n := 6;\nm := q * 7;", 5, "{'n': 6, 'm': 42}\n"),
        ("file:///a.spy", "(set n 6)\n(* q 7)", 3, "42\n"),
    ];
    let mut client = Client::with(capable());
    for (uri, text, column, output) in files {
        let name = span(1, column, column + 1);
        client.open(uri, text);
        let mut errors = client.diagnostics(uri, 0);
        errors.as_array_mut().unwrap().retain(|diagnostic| diagnostic["severity"] == 1);
        assert_eq!(each(&errors, "/range"), json!([name]), "{uri}");
        assert_eq!(client.command("brewin.run", json!([uri]))["result"]["error"]["range"], name);
        client.edit(uri, 1, name, "n");
        assert_eq!(client.diagnostics(uri, 1), json!([]));
        let hover = client.request("textDocument/hover", at(uri, 1, column));
        assert!(hover["contents"]["value"].as_str().unwrap().contains("\nn: "));
        let targets = client.request("textDocument/definition", at(uri, 1, column));
        assert_eq!(each(&targets, "/targetSelectionRange/start/line"), json!([0]));
        assert_eq!(
            client.command("brewin.run", json!([uri]))["result"],
            json!({ "stdout": output, "error": null })
        );
    }
}

#[test]
fn a_code_lens_runs_on_the_server_for_a_client_with_no_extension() {
    let mut client = Client::with(json!({}));
    client.open(URI, "func main() { print(\"[hi](command:x)\"); }");
    let lens = client.request("textDocument/codeLens", document(URI))[0]["command"].clone();
    let commands = &client.announced["capabilities"]["executeCommandProvider"]["commands"];
    assert!(commands.as_array().unwrap().contains(&lens["command"]));
    let answer = client.command(lens["command"].as_str().unwrap(), lens["arguments"].clone());
    assert_eq!(answer["result"]["stdout"], "[hi](command:x)\n");
    assert_eq!(
        client.receive("window/showMessage")["params"]["message"],
        "[hi]\u{200b}(command:x)"
    );
}

#[test]
fn a_run_takes_given_input_or_the_in_block() {
    let mut client = Client::editing("func main() { print(inputi() + 1); }\n/*\n*IN*\n1\n*IN*\n*/");
    assert_eq!(client.command("brewin.run", json!([URI]))["result"]["stdout"], "2\n");
    assert_eq!(
        client.command("brewin.run", json!([URI, { "input": ["5"] }]))["result"]["stdout"],
        "6\n"
    );
    assert_eq!(
        client.command("brewin.run", json!([URI, { "input": [] }]))["result"]["error"]["kind"],
        "FAULT_ERROR"
    );
}

#[test]
fn a_file_that_is_not_open_runs_from_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.minila");
    std::fs::write(&path, "x := 1;").unwrap();
    let uri =
        format!("file:///{}", path.to_str().unwrap().replace('\\', "/").trim_start_matches('/'));
    assert_eq!(
        Client::with(json!({})).command("brewin.run", json!([uri]))["result"]["stdout"],
        "{'x': 1}\n"
    );
}

#[test]
fn wrong_commands_and_arguments_are_named() {
    let mut client = Client::editing(ENDLESS);
    client.open("file:///a.bee", "");
    for (command, arguments, reason) in [
        ("brewin.fly", json!([URI]), "no command brewin.fly"),
        ("brewin.run", json!([]), "argument 1"),
        ("brewin.run", json!([URI, { "input": 5 }]), "argument 2"),
        ("brewin.setDialect", json!([URI, "v9"]), "v1, v2, v3 and v4"),
        ("brewin.setDialect", json!(["file:///a.bee", "v2"]), "only Brewin"),
        ("brewin.bless", json!(["file:///a.bee"]), "only Brewin"),
    ] {
        let error = client.command(command, arguments)["error"]["message"].to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn each_limit_stops_a_run_and_is_named() {
    let cases = [
        (json!({ "maxTime": 0.2 }), ENDLESS, "time limit of 0.2 s"),
        (
            json!({ "maxOutput": 100 }),
            "func main() { while (true) { print(1); } }",
            "output limit of 100 bytes",
        ),
        (
            json!({ "maxHeap": 1 }),
            "func main() { s = \"s\"; while (true) { s = s + s; } }",
            "heap limit of 1 MiB",
        ),
        (json!({ "maxCallDepth": 50 }), "func main() { main(); }", "depth limit of 50"),
        (json!({ "maxTime": 80 }), "func main() { main(); }", "depth limit of 200,000"),
        (
            json!({ "maxTime": 80 }),
            "func main() { while (true) { print(\"a line of some length\"); } }",
            "output limit of 1 MiB",
        ),
    ];
    let mut client = Client::editing("");
    for (version, (limits, text, reason)) in (1..).zip(cases) {
        client.configure(json!({ "run": limits }));
        client.edit(URI, version, Value::Null, text);
        let error = client.command("brewin.run", json!([URI]))["result"]["error"].to_string();
        assert!(error.contains(reason) && error.contains("FAULT_ERROR"), "{error}");
    }
}

#[test]
fn bless_writes_the_block_through_the_client() {
    let text = "func main() { print(2); }\n/*\n*OUT*\n1\n*OUT*\n*/\n";
    let mut client = Client::editing(text);
    assert_eq!(client.request("brewin/fileInfo", document(URI))["isTest"], true);
    client.command("brewin.bless", json!([URI]));
    let request = client.receive("workspace/applyEdit");
    let blessed = applied(text, &request["params"]["edit"]["changes"][URI]);
    assert_eq!(blessed, text.replace("\n1\n", "\n2\n"));
    client.reply(&request, json!({ "applied": true }));
    client.edit(URI, 1, Value::Null, &blessed);
    assert_eq!(client.command("brewin.bless", json!([URI])).get("result"), Some(&Value::Null));
    assert_eq!(
        client.receive("window/showMessage")["params"]["message"],
        "The *OUT* block is up to date."
    );
}

#[test]
fn bless_refuses_what_a_block_cannot_hold() {
    for (text, reason) in [
        ("func main() { print(\"*/\"); }", "would end the comment"),
        ("func main() { main(); }", "depth limit"),
    ] {
        let error =
            Client::editing(text).command("brewin.bless", json!([URI]))["error"].to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn an_edit_that_the_client_does_not_make_is_reported() {
    let mut client = Client::editing(ENDLESS);
    client.command("brewin.setDialect", json!([URI, "v2"]));
    let request = client.receive("workspace/applyEdit");
    assert_eq!(
        applied(ENDLESS, &request["params"]["edit"]["changes"][URI]),
        format!("/* dialect: v2 */\n{ENDLESS}")
    );
    client.reply(&request, json!({ "applied": false, "failureReason": "read-only" }));
    assert_eq!(
        client.receive("window/showMessage")["params"]["message"],
        "The file was not changed: read-only"
    );

    let mut client = Client::with(json!({}));
    client.open(URI, ENDLESS);
    assert!(
        client.command("brewin.setDialect", json!([URI, "v2"]))["result"]["changes"][URI]
            .is_array()
    );
    assert!(
        client.receive("window/showMessage")["params"]["message"]
            .to_string()
            .contains("takes no edits")
    );
    assert!(!client.has_unread("workspace/applyEdit"));
}

#[test]
fn bless_asks_for_missing_input_and_then_writes_both_blocks() {
    let text = "func main() {\n  a = inputi(\"a?\");\n  print(a + inputi());\n}\n";
    let mut client = Client::editing(text);
    let refusal = client.command("brewin.bless", json!([URI]))["error"].take();
    let reason =
        "The *OUT* block was not written: line 2 reads input, but the file has no *IN* block";
    assert_eq!(refusal["message"], reason);
    assert_eq!(
        refusal["data"]["needsInput"],
        json!({ "line": 2, "input": [], "printed": "a?", "problem": null })
    );
    let mut bless = |input: Value| client.command("brewin.bless", json!([URI, { "input": input }]));
    let again = bless(json!(["1", "two"]))["error"]["data"]["needsInput"].take();
    assert_eq!((&again["line"], &again["input"]), (&json!(3), &json!(["1"])));
    assert_eq!(again["problem"], "the input `two` is not an integer");
    assert_eq!(
        applied(text, &bless(json!(["1", "2"]))["result"]["changes"][URI]),
        format!("{text}\n/*\n*IN*\n1\n2\n*IN*\n\n*OUT*\na?\n3\n*OUT*\n*/\n")
    );
}

#[test]
fn a_test_that_expects_the_end_of_its_input_is_up_to_date() {
    let text = "func main() { inputi(); }\n/*\n*OUT*\nErrorType.FAULT_ERROR\n*OUT*\n*/";
    let answer = Client::editing(text).command("brewin.bless", json!([URI]));
    assert_eq!(answer.get("result"), Some(&Value::Null));
}
