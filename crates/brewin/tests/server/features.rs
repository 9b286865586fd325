//! One test for each feature. `brewin-ide` tests what they find; these test how it is sent.

use serde_json::{Value, json};

use crate::client::{Client, capable};
use crate::{URI, applied, at, document, each, merged, position, span};

const PROGRAM: &str = "\
/* Adds
   one. */
func bump(ref n) {
  n = n + step;
}
func main() {
  step = 1;
  o = @;
  o.count = 0;
  bump(o.count);
}
";

/// A client that declares no capability.
fn plain(text: &str) -> Client {
    let mut client = Client::with(json!({}));
    client.open(URI, text);
    client
}

#[test]
fn diagnostics_have_codes_related_places_and_tags() {
    let text = "func main() { if (true) { t = 1; } print(t); u = 1; }";
    let found = Client::editing(text).diagnostics(URI, 0);
    let by_code =
        |code: &str| found.as_array().unwrap().iter().find(|item| item["code"] == code).unwrap();
    let error = by_code("undefined-variable");
    assert_eq!((&error["severity"], &error["range"]), (&json!(1), &span(0, 41, 42)));
    assert!(error["message"].as_str().unwrap().contains("NAME_ERROR"));
    assert_eq!(error["relatedInformation"][0]["location"]["range"], span(0, 26, 27));
    assert_eq!(by_code("unused-variable")["tags"], json!([1]));
    let bare = plain(text).diagnostics(URI, 0).to_string();
    assert!(!bare.contains("relatedInformation") && !bare.contains("tags"));
}

#[test]
fn hover() {
    let rich = Client::editing(PROGRAM).request("textDocument/hover", at(URI, 9, 3));
    let markdown = "```brewin\nfunc bump(ref n) -> nil\n```\n\nAdds  \none.";
    assert_eq!(
        rich,
        json!({ "contents": { "kind": "markdown", "value": markdown }, "range": span(9, 2, 6) })
    );
    let text = plain(PROGRAM).request("textDocument/hover", at(URI, 9, 3));
    assert_eq!(
        text["contents"],
        json!({ "kind": "plaintext", "value": "func bump(ref n) -> nil\n\nAdds\none." })
    );
}

#[test]
fn definition() {
    let links = Client::editing(PROGRAM).request("textDocument/definition", at(URI, 3, 10));
    assert_eq!(each(&links, "/targetSelectionRange"), json!([span(6, 2, 6)]));
    let locations = plain(PROGRAM).request("textDocument/definition", at(URI, 3, 10));
    assert_eq!(locations, json!([{ "uri": URI, "range": span(6, 2, 6) }]));
}

#[test]
fn references_and_highlights() {
    let mut client = Client::editing(PROGRAM);
    for (with_definition, lines) in [(true, json!([3, 6])), (false, json!([3]))] {
        let params =
            merged(at(URI, 6, 2), json!({ "context": { "includeDeclaration": with_definition } }));
        assert_eq!(
            each(&client.request("textDocument/references", params), "/range/start/line"),
            lines
        );
    }
    assert_eq!(
        each(&client.request("textDocument/documentHighlight", at(URI, 3, 2)), "/kind"),
        json!([3, 3, 2])
    );
}

#[test]
fn completion() {
    let rich = Client::editing(PROGRAM).request("textDocument/completion", at(URI, 9, 4));
    assert_eq!(
        each(&rich["items"], "/textEdit"),
        json!([{ "range": span(9, 2, 6), "newText": "bump" }])
    );
    let text = PROGRAM.replace("bump(o.count);", "bu");
    let item = |client: &mut Client| {
        client.request("textDocument/completion", at(URI, 9, 4))["items"][0].clone()
    };
    let snippet = item(&mut Client::editing(&text));
    assert_eq!(
        (&snippet["textEdit"]["newText"], &snippet["insertTextFormat"]),
        (&json!("bump(${1:n})$0"), &json!(2))
    );
    assert_eq!(item(&mut plain(&text))["textEdit"]["newText"], "bump");
}

#[test]
fn signature_help() {
    let label = |mut client: Client| {
        client.request("textDocument/signatureHelp", at(URI, 9, 7))["signatures"][0]["parameters"]
            [0]["label"]
            .clone()
    };
    assert_eq!(label(Client::editing(PROGRAM)), json!([10, 15]));
    assert_eq!(label(plain(PROGRAM)), "ref n");
}

#[test]
fn a_space_opens_signature_help_only_where_it_separates_arguments() {
    let mut client = Client::editing("func main() { print(1 + ); }");
    client.open("file:///a.spy", "(+ 1 )");
    let context =
        json!({ "context": { "triggerKind": 2, "triggerCharacter": " ", "isRetrigger": false } });
    let mut help =
        |params| client.request("textDocument/signatureHelp", merged(params, context.clone()));
    assert_eq!(help(at(URI, 0, 24)), Value::Null);
    assert_eq!(help(at("file:///a.spy", 0, 5))["activeParameter"], 1);
}

#[test]
fn the_outline_is_nested_or_flat() {
    let nested = Client::editing(PROGRAM).request("textDocument/documentSymbol", document(URI));
    assert_eq!(nested[1]["children"][1]["children"][0]["name"], "count");
    let flat = plain(PROGRAM).request("textDocument/documentSymbol", document(URI));
    assert_eq!(each(&flat, "/name"), json!(["bump", "main", "step", "o", "count"]));
    assert_eq!(each(&flat, "/containerName"), json!([null, null, "main", "main", "o"]));
}

#[test]
fn workspace_symbols_cover_files_that_are_not_open() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().to_str().unwrap().replace('\\', "/");
    let root = format!("file:///{}", path.trim_start_matches('/'));
    std::fs::write(folder.path().join("a.br"), "func zebra() { return; }").unwrap();
    std::fs::write(folder.path().join("b.spy"), "(def zero () 0)").unwrap();
    let mut client = Client::initialized(json!({ "capabilities": {}, "rootUri": root }));
    let names = |client: &mut Client| {
        each(&client.request("workspace/symbol", json!({ "query": "ZR" })), "/name")
    };
    assert_eq!(names(&mut client), json!(["zero", "zebra"]));
    client.open(&format!("{root}/a.br"), "func zither() { return; }");
    std::fs::write(folder.path().join("b.spy"), "(def zr () 0)").unwrap();
    assert_eq!(names(&mut client), json!(["zr", "zither"]));
    let event = json!({ "added": [], "removed": [{ "uri": root, "name": "" }] });
    client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(names(&mut client), json!(["zither"]));
}

#[test]
fn call_hierarchy() {
    let mut client = Client::editing(PROGRAM);
    let bump = client.request("textDocument/prepareCallHierarchy", at(URI, 2, 5))[0].clone();
    let callers = client.request("callHierarchy/incomingCalls", json!({ "item": bump }));
    assert_eq!(each(&callers, "/fromRanges"), json!([[span(9, 2, 6)]]));
    let callees =
        client.request("callHierarchy/outgoingCalls", json!({ "item": callers[0]["from"] }));
    assert_eq!(each(&callees, "/to"), json!([bump]));
}

#[test]
fn folding_ranges() {
    assert_eq!(
        Client::editing(PROGRAM).request("textDocument/foldingRange", document(URI)),
        json!([{ "startLine": 0, "endLine": 1, "kind": "comment" }, { "startLine": 2, "endLine": 3 }, { "startLine": 5, "endLine": 9 }])
    );
}

#[test]
fn selection_ranges() {
    let params = merged(document(URI), json!({ "positions": [position(3, 11), position(99, 0)] }));
    let found = Client::editing(PROGRAM).request("textDocument/selectionRange", params);
    assert_eq!(found.as_array().unwrap().len(), 2);
    assert_eq!(
        [&found[0]["range"], &found[0]["parent"]["range"]],
        [&span(3, 10, 14), &span(3, 6, 14)]
    );
}

#[test]
fn rename() {
    let mut client =
        Client::with(json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }));
    client.open(URI, PROGRAM);
    assert_eq!(client.request("textDocument/prepareRename", at(URI, 6, 3))["range"], span(6, 2, 6));
    let edit =
        client.request("textDocument/rename", merged(at(URI, 6, 3), json!({ "newName": "by" })));
    let change = &edit["documentChanges"][0];
    assert_eq!(change["textDocument"], json!({ "uri": URI, "version": 0 }));
    assert_eq!(applied(PROGRAM, &change["edits"]), PROGRAM.replace("step", "by"));
}

#[test]
fn a_rename_to_a_visible_name_or_one_that_a_callee_assigns_is_refused() {
    let mut client =
        Client::editing("func f() { t = 0; }\nfunc main() { y = 1; x = 2; f(); print(x, y); }");
    for (name, reason) in [("y", "already visible"), ("t", "the `t` on line 1")] {
        let error = client
            .refusal("textDocument/rename", merged(at(URI, 1, 21), json!({ "newName": name })));
        assert_eq!(error["code"], -32803);
        assert!(error["message"].as_str().unwrap().contains(reason), "{error}");
    }
}

#[test]
fn semantic_tokens_split_a_comment_by_line() {
    let mut client = Client::editing(PROGRAM);
    let legend = client.announced["capabilities"]["semanticTokensProvider"]["legend"].clone();
    let index = |list: &str, name: &str| {
        legend[list].as_array().unwrap().iter().position(|own| own == name).unwrap()
    };
    let (comment, variable) = (index("tokenTypes", "comment"), index("tokenTypes", "variable"));
    let all = client.request("textDocument/semanticTokens/full", document(URI));
    assert_eq!(
        json!(all["data"].as_array().unwrap()[..10]),
        json!([0, 0, 7, comment, 0, 1, 0, 10, comment, 0])
    );
    let part = client.request(
        "textDocument/semanticTokens/range",
        merged(document(URI), json!({ "range": span(3, 10, 14) })),
    );
    assert_eq!(part["data"], json!([3, 10, 4, variable, 1 << index("tokenModifiers", "caller")]));
}

#[test]
fn inlay_hints() {
    let params = merged(document(URI), json!({ "range": span(9, 0, 99) }));
    let hints = Client::editing(PROGRAM).request("textDocument/inlayHint", params);
    assert_eq!(each(&hints, "/label"), json!(["ref", "n:"]));
    assert_eq!(hints[0]["position"], position(9, 7));
}

const MISSPELT: &str = "func main() { total = 1; print(totl); }";

fn actions(client: &mut Client, only: Value) -> Value {
    let params = json!({ "range": span(0, 0, 0), "context": { "diagnostics": [], "only": only } });
    client.request("textDocument/codeAction", merged(document(URI), params))
}

#[test]
fn quick_fixes() {
    let mut client = Client::editing(MISSPELT);
    let fix = actions(&mut client, json!(["quickfix"]))[0].clone();
    assert_eq!(fix["diagnostics"][0]["code"], "undefined-variable");
    assert_eq!(applied(MISSPELT, &fix["edit"]["changes"][URI]), MISSPELT.replace("totl", "total"));
    assert_eq!(
        each(&actions(&mut client, json!(["source"])), "/command/command"),
        json!(["brewin.bless", "brewin.run"])
    );
}

#[test]
fn a_client_without_code_action_literals_gets_commands() {
    let mut client = Client::with(json!({ "workspace": { "applyEdit": true } }));
    client.open(URI, MISSPELT);
    let fix = actions(&mut client, json!(["quickfix"]))[0].clone();
    client.command(fix["command"].as_str().unwrap(), fix["arguments"].clone());
    let edit = client.receive("workspace/applyEdit");
    assert_eq!(
        applied(MISSPELT, &edit["params"]["edit"]["changes"][URI]),
        MISSPELT.replace("totl", "total")
    );
}

fn format_params(tab_size: u8, insert_spaces: bool) -> Value {
    merged(
        document(URI),
        json!({ "options": { "tabSize": tab_size, "insertSpaces": insert_spaces } }),
    )
}

#[test]
fn formatting_honours_the_options_and_the_range() {
    let text = "func main(){\nx=1;\ny=2;\n}\n";
    let mut client = Client::editing(text);
    let edits = client.request("textDocument/formatting", format_params(8, false));
    assert_eq!(applied(text, &edits), "func main() {\n\tx = 1;\n\ty = 2;\n}\n");
    let edits = client.request(
        "textDocument/rangeFormatting",
        merged(format_params(3, true), json!({ "range": span(2, 0, 4) })),
    );
    assert_eq!(applied(text, &edits), "func main(){\nx=1;\n   y = 2;\n}\n");
}

#[test]
fn formatting_keeps_a_comment_between_any_two_tokens() {
    let tokens = "func f ( ref a , b ) { if ( ! a ) { a . b = - 1 ; } else { return lambda ( ) { f ( @ , 2 ) ; } ; } }";
    let text: String = tokens
        .split(' ')
        .enumerate()
        .map(|(number, token)| format!("{token}/*{number}*/"))
        .collect();
    let edits = Client::editing(&text).request("textDocument/formatting", format_params(2, true));
    let formatted = applied(&text, &edits);
    assert_ne!(formatted, text);
    assert_eq!(formatted.split_whitespace().collect::<String>(), text);
}

#[test]
fn formatting_leaves_a_broken_file_alone_and_logs_why() {
    let mut client = Client::editing("func main(){\nx=1\n}");
    assert_eq!(client.request("textDocument/formatting", format_params(2, true)), Value::Null);
    let message = client.receive("window/logMessage")["params"]["message"].to_string();
    assert!(message.contains("syntax error on line 2"), "{message}");
    client.shut_down();
    assert!(!client.has_unread("window/showMessage"));
}

#[test]
fn code_lenses_name_the_commands_that_the_client_has() {
    let options = json!({ "clientCommands": ["brewin.runFile", "brewin.debugFile"] });
    let mut client =
        Client::initialized(json!({ "capabilities": capable(), "initializationOptions": options }));
    client.open(URI, PROGRAM);
    let lenses = client.request("textDocument/codeLens", document(URI));
    assert_eq!(each(&lenses, "/command/command"), options["clientCommands"]);
    assert_eq!(
        (&lenses[1]["range"], &lenses[1]["command"]["arguments"]),
        (&span(5, 5, 9), &json!([URI]))
    );
}

#[test]
fn the_syntax_tree_has_a_range_for_each_line() {
    let tree = Client::editing(PROGRAM).request("brewin/syntaxTree", document(URI));
    let lines: Vec<&str> = tree["text"].as_str().unwrap().lines().collect();
    assert_eq!(lines.len(), tree["ranges"].as_array().unwrap().len());
    let name = lines.iter().position(|line| line.trim() == "Ident \"bump\"").unwrap();
    assert_eq!(tree["ranges"][name], span(2, 5, 9));
}

#[test]
fn completion_inside_a_word_replaces_it_or_lets_the_editor_choose() {
    let item = json!({ "insertReplaceSupport": true, "snippetSupport": true });
    let mut client =
        Client::with(json!({ "textDocument": { "completion": { "completionItem": item } } }));
    client.open(URI, "func main() { valid = 1; value = 2;\nvalue\n}");
    let items = client.request("textDocument/completion", at(URI, 1, 3))["items"].take();
    let edit = |label: &str| {
        items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap()["textEdit"]
            .clone()
    };
    assert_eq!(edit("value"), json!({ "range": span(1, 0, 5), "newText": "value" }));
    assert_eq!(
        edit("valid"),
        json!({ "insert": span(1, 0, 3), "replace": span(1, 0, 5), "newText": "valid" })
    );
}
