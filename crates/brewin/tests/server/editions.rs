use serde_json::{Value, json};

use crate::client::Client;
use crate::{URI, applied, document, each};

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
fn another_years_word_gets_one_diagnostic() {
    let mut client = Client::editing("/* dialect: 2024 */\ndef f() { g(); }\ndef main() { f(); }");
    assert_eq!(each(&client.diagnostics(URI, 0), "/code"), json!(["other-edition"]));
    assert_eq!(reading(&mut client), json!(["2024", "v4", "comment"]));
}
