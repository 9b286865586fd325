use brewin_base::Edition;
use serde_json::{Value, json};

use crate::client::Client;
use crate::{URI, applied, at, document, each, merged};

const BRACKETS: &str = "[func main [] [print 1]]\n";

fn reading(client: &mut Client) -> Value {
    let info = client.request("brewin/fileInfo", document(URI));
    json!([info["edition"], info["dialect"], info["editionFrom"]])
}

#[test]
fn the_edition_follows_the_text_and_the_setting() {
    let mut client = Client::editing("func main() { print(1); }");
    assert_eq!(reading(&mut client), json!(["2023", "v4", "text"]));
    client.edit(URI, 1, Value::Null, BRACKETS);
    assert_eq!(client.diagnostics(URI, 1), json!([]));
    assert_eq!(reading(&mut client), json!(["2026", "v3", "text"]));
    client.configure(json!({ "edition": 2023, "dialect": "v2" }));
    assert_eq!(reading(&mut client), json!(["2023", "v2", "setting"]));
    client.configure(json!({ "edition": "auto", "dialect": "auto" }));
    assert_eq!(reading(&mut client), json!(["2026", "v3", "text"]));
    assert!(!client.has_unread("window/showMessage"));
}

#[test]
fn set_dialect_takes_a_year_in_either_place() {
    for arguments in [json!([URI, "2026 v1"]), json!([URI, "v1", "2026"])] {
        let mut client = Client::editing(BRACKETS);
        let edit = &client.command("brewin.setDialect", arguments)["result"];
        let written = applied(BRACKETS, &edit["changes"][URI]);
        assert_eq!(written, format!("/* dialect: 2026 v1 */\n{BRACKETS}"));
    }
}

#[test]
fn an_unsupported_year_gets_one_diagnostic_and_no_other_answer() {
    for edition in Edition::ALL.iter().filter(|edition| !edition.is_supported()) {
        let text = format!("/* dialect: {} */\nfunc main() {{ print(x); }}", edition.id());
        let mut client = Client::editing(&text);
        assert_eq!(each(&client.diagnostics(URI, 0), "/code"), json!(["other-edition"]));
        assert_eq!(reading(&mut client), json!([edition.id(), null, "comment"]));
        assert_eq!(client.request("textDocument/hover", at(URI, 1, 15)), Value::Null);
        let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
        let edits = client.request("textDocument/formatting", merged(document(URI), options));
        assert_eq!(edits, Value::Null);
        let refusal = client.command("brewin.run", json!([URI]))["error"]["message"].to_string();
        assert!(refusal.contains("is not supported"), "{refusal}");
    }
}
