//! How structs, interfaces and delayed values are sent.

use serde_json::{Value, json};

use crate::client::Client;
use crate::{URI, at, document, each, merged, position, span};

const STRUCT: &str = "struct node { val: int; }\nfunc main(): void { var n: node; print(n); }";
const INTERFACE: &str = "interface A { vi; }\ndef main() { var xA; }";
const LAZY: &str = "/* dialect: 2024 v4 */ func main() { var x;\nx = inputi();\nprint(x); }";

fn opened(capabilities: Value, text: &str) -> Client {
    let mut client = Client::with(json!({ "textDocument": capabilities }));
    client.open(URI, text);
    client
}

#[test]
fn a_type_definition_is_a_link_only_for_a_client_that_takes_one_there() {
    let ask = |capabilities| {
        opened(capabilities, STRUCT).request("textDocument/typeDefinition", at(URI, 1, 39))
    };
    let links = ask(json!({ "typeDefinition": { "linkSupport": true } }));
    assert_eq!(each(&links, "/targetSelectionRange"), json!([span(0, 7, 11)]));
    let locations = ask(json!({ "definition": { "linkSupport": true } }));
    assert_eq!(locations, json!([{ "uri": URI, "range": span(0, 7, 11) }]));
}

#[test]
fn a_struct_is_a_class_to_a_client_that_knows_no_structs() {
    let first_kind = |known: &[u8], text| {
        let capabilities = json!({ "documentSymbol": { "symbolKind": { "valueSet": known } } });
        let mut client = opened(capabilities, text);
        client.request("textDocument/documentSymbol", document(URI))[0]["kind"].clone()
    };
    assert_eq!(first_kind(&[23], STRUCT), 23);
    assert_eq!(first_kind(&[], STRUCT), 5);
    assert_eq!(first_kind(&[], INTERFACE), 11);
}

#[test]
fn the_names_of_types_have_token_types_of_their_own() {
    let mut client = Client::spawn();
    let announced =
        client.request("initialize", json!({ "capabilities": {} }))["capabilities"].take();
    assert_eq!(announced["typeDefinitionProvider"], true);
    let legend = &announced["semanticTokensProvider"]["legend"]["tokenTypes"];
    let type_of = |text, token: usize| {
        let tokens =
            opened(json!({}), text).request("textDocument/semanticTokens/full", document(URI));
        &legend[tokens["data"][5 * token + 3].as_u64().unwrap() as usize]
    };
    assert_eq!(
        [type_of(STRUCT, 1), type_of(STRUCT, 3), type_of(INTERFACE, 1)],
        ["struct", "type", "interface"]
    );
}

#[test]
fn a_setting_turns_the_hints_about_delays_off() {
    let hints = |settings| {
        let mut client = Client::with_settings(settings);
        client.open(URI, LAZY);
        let range = json!({ "range": { "start": position(0, 0), "end": position(3, 0) } });
        client.request("textDocument/inlayHint", merged(document(URI), range))
    };
    let shown = hints(json!({ "liveResults.enabled": false }));
    assert_eq!(each(&shown, "/label"), json!(["delayed, first forced on line 3"]));
    assert_eq!(shown[0]["position"], position(1, 13));
    assert_eq!(
        hints(json!({ "liveResults.enabled": false, "inlayHints.delays": false })),
        json!([])
    );
}
