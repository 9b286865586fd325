//! Drives the built `brewin-ls` over its standard streams.

mod client;
mod commands;
mod declared;
mod documents;
mod editions;
mod exploring;
mod features;
mod lifecycle;
mod live;
mod log;
mod scheduling;
mod settings;
mod soak;
mod workspace;

use serde_json::{Value, json};

const URI: &str = "file:///project/test.br";
const ENDLESS: &str = "func main() { while (true) { x = 1; } }";

fn position(line: u64, character: u64) -> Value {
    json!({ "line": line, "character": character })
}

/// A range within one line.
fn span(line: u64, start: u64, end: u64) -> Value {
    json!({ "start": position(line, start), "end": position(line, end) })
}

fn document(uri: &str) -> Value {
    json!({ "textDocument": { "uri": uri } })
}

fn at(uri: &str, line: u64, character: u64) -> Value {
    merged(document(uri), json!({ "position": position(line, character) }))
}

fn merged(mut object: Value, more: Value) -> Value {
    object.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
    object
}

/// One part of each item of a list, by JSON pointer.
#[track_caller]
fn each(list: &Value, pointer: &str) -> Value {
    let items = list.as_array().unwrap_or_else(|| panic!("not a list: {list}"));
    items.iter().map(|item| item.pointer(pointer).cloned().unwrap_or_default()).collect()
}

/// Applies edits as a client does, to ASCII text with LF line endings.
fn applied(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        result.replace_range(range, edit["newText"].as_str().unwrap());
    }
    result
}
