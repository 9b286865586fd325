//! lsp-types refuses a whole message for one odd value. So before it reads one, the parts that we
//! do not use are taken out, and those that have a harmless default get it.

use serde_json::{Map, Value, json};
use tower_lsp::lsp_types::Url;

pub(crate) fn repair(method: &str, params: &mut Value) {
    if !matches!(method, "initialize" | "workspace/didChangeConfiguration") {
        clamp_positions(params);
    }
    let Value::Object(fields) = params else { return };
    fields.retain(|key, _| !matches!(key.as_str(), "workDoneToken" | "partialResultToken"));
    let context = fields.remove("context").unwrap_or_default();
    let (key, value) = match method {
        "initialize" => return repair_initialize(fields),
        "textDocument/codeAction" => {
            let only = context["only"].as_array().map(|kinds| {
                kinds.iter().filter(|kind| kind.is_string()).cloned().collect::<Value>()
            });
            ("context", json!({ "diagnostics": [], "only": only }))
        }
        "textDocument/signatureHelp" => (
            "context",
            json!({
                "triggerKind": 1,
                "triggerCharacter": context["triggerCharacter"].as_str(),
                "isRetrigger": context["isRetrigger"] == true,
            }),
        ),
        "textDocument/references" => {
            ("context", json!({ "includeDeclaration": context["includeDeclaration"] != false }))
        }
        "textDocument/formatting" | "textDocument/rangeFormatting" => {
            let options = &params["options"];
            let size = options["tabSize"].as_f64().filter(|&size| size >= 1.0).unwrap_or(2.0);
            let has_spaces = options["insertSpaces"] != false;
            ("options", json!({ "tabSize": size as u32, "insertSpaces": has_spaces }))
        }
        "callHierarchy/incomingCalls" | "callHierarchy/outgoingCalls" => {
            let (uri, name) = (&params["item"]["uri"], &params["item"]["selectionRange"]);
            let item = json!({ "name": "", "kind": 12, "uri": uri, "range": name, "selectionRange": name });
            ("item", item)
        }
        "textDocument/diagnostic" => {
            fields.remove("identifier");
            ("previousResultId", params["previousResultId"].as_str().into())
        }
        "textDocument/didOpen" | "textDocument/didChange" => return repair_sync(fields),
        "workspace/didChangeConfiguration" => ("settings", params["settings"].take()),
        "workspace/didChangeWorkspaceFolders" => {
            let event = &params["event"];
            let (added, removed) = (folders(&event["added"]), folders(&event["removed"]));
            ("event", json!({ "added": added, "removed": removed }))
        }
        "workspace/executeCommand" if params["arguments"].is_null() => ("arguments", json!([])),
        _ => return,
    };
    params[key] = value;
}

fn is_uri(value: &Value) -> bool {
    value.as_str().is_some_and(|uri| Url::parse(uri).is_ok())
}

/// Those of the workspace folders whose URIs can be read.
fn folders(list: &Value) -> Value {
    let readable = list.as_array().into_iter().flatten().filter(|folder| is_uri(&folder["uri"]));
    readable.map(|folder| json!({ "uri": folder["uri"], "name": "" })).collect()
}

/// lsp-types also drops the capabilities that it does not know, and misspells one. So they travel
/// unread, as `experimental`.
fn repair_initialize(params: &mut Map<String, Value>) {
    let sent = Value::Object(std::mem::take(params));
    let from_path = || Url::from_file_path(sent["rootPath"].as_str()?).ok().map(String::from);
    let root = sent["rootUri"].as_str().filter(|_| is_uri(&sent["rootUri"])).map(str::to_owned);
    let repaired = [
        ("capabilities", json!({ "experimental": sent["capabilities"] })),
        ("clientInfo", json!({ "name": sent["clientInfo"]["name"].as_str().unwrap_or_default() })),
        ("initializationOptions", sent["initializationOptions"].clone()),
        ("processId", sent["processId"].as_u64().and_then(|id| u32::try_from(id).ok()).into()),
        ("rootUri", root.or_else(from_path).into()),
        ("workspaceFolders", folders(&sent["workspaceFolders"])),
    ];
    params.extend(repaired.map(|(key, value)| (key.to_owned(), value)));
}

/// Refusing one of these would leave the server with another text than the editor's.
fn repair_sync(params: &mut Map<String, Value>) {
    if let Some(document) = params.get_mut("textDocument").filter(|document| document.is_object()) {
        document["version"] = (document["version"].as_f64().unwrap_or_default() as i32).into();
        document["languageId"] = document["languageId"].as_str().unwrap_or_default().into();
    }
    let changes = params.get_mut("contentChanges").and_then(Value::as_array_mut);
    for change in changes.into_iter().flatten().filter_map(Value::as_object_mut) {
        change.remove("rangeLength");
    }
}

/// Clients write "the end of the line" as any huge number. Refusing one would lose an edit.
fn clamp_positions(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(fields) => {
            for (key, field) in fields {
                match field.as_f64().filter(|_| key == "line" || key == "character") {
                    Some(number) => *field = (number as u32).into(),
                    None => clamp_positions(field),
                }
            }
        }
        _ => {}
    }
}
