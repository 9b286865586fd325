//! Messages as JSON.

use rustc_hash::FxHashMap;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};
use tower_lsp::lsp_types::Url;

use crate::leniency;

pub(crate) enum Incoming {
    Request(Request),
    Response(Response),
    /// With the answer that it gets.
    Malformed(Response),
}

/// JavaScript clients can send half of a surrogate pair, which no Rust string can hold.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut repaired, mut rest) = (String::new(), json);
    while let Some(at) = rest.find('\\') {
        repaired += &rest[..at];
        rest = &rest[at..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        repaired += if is_lone { "\\ufffd" } else { &rest[..length] };
        rest = &rest[length..];
    }
    repaired + rest
}

fn malformed(id: Id, error: Error, reason: impl ToString) -> Incoming {
    Incoming::Malformed(Response::from_error(
        id,
        Error { message: reason.to_string().into(), ..error },
    ))
}

pub(crate) fn decode(frame: Result<Vec<u8>, String>) -> Incoming {
    let parse = |body: Vec<u8>| {
        let repaired =
            |_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)));
        serde_json::from_slice::<Value>(&body).or_else(repaired).map_err(|error| error.to_string())
    };
    let mut message = match frame.and_then(parse) {
        Ok(Value::Object(message)) => message,
        Ok(_) => {
            return malformed(
                Id::Null,
                Error::invalid_request(),
                "a message must be a JSON object",
            );
        }
        Err(reason) => return malformed(Id::Null, Error::parse_error(), reason),
    };
    let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
    let Some(Value::String(method)) = message.remove("method") else {
        let is_response = message.contains_key("result") || message.contains_key("error");
        return match serde_json::from_value(Value::Object(message)) {
            Ok(response) if is_response => Incoming::Response(response),
            _ if is_response => Incoming::Response(Response::from_error(
                id.unwrap_or(Id::Null),
                Error::parse_error(),
            )),
            _ => malformed(
                id.unwrap_or(Id::Null),
                Error::invalid_request(),
                "the message has no method",
            ),
        };
    };
    let mut params = message.remove("params").filter(|params| !params.is_null());
    match (method.as_str(), &mut params) {
        ("shutdown" | "exit", _) => params = None,
        ("initialized", None) => params = Some(Value::Object(Default::default())),
        (method, Some(params)) => leniency::repair(method, params),
        _ => {}
    }
    let mut request = Request::build(method);
    if let Some(id) = id {
        request = request.id(id);
    }
    Incoming::Request(match params {
        Some(params) => request.params(params).finish(),
        None => request.finish(),
    })
}

/// lsp-types normalises a URI, but a client knows its document only by its own spelling.
#[derive(Default)]
pub(crate) struct Spellings {
    by_normal_form: FxHashMap<String, String>,
    /// Kept until the next one closes, for the message that clears its diagnostics.
    last_closed: Option<String>,
}

impl Spellings {
    pub(crate) fn learn(&mut self, spelling: String, is_open: bool) {
        let Ok(normal) = Url::parse(&spelling).map(String::from) else { return };
        if is_open {
            self.last_closed.take_if(|closed| *closed == normal);
            self.by_normal_form.remove(&normal);
            self.by_normal_form.extend((normal != spelling).then_some((normal, spelling)));
        } else if let Some(earlier) = self.last_closed.replace(normal) {
            self.by_normal_form.remove(&earlier);
        }
    }

    pub(crate) fn encode(&self, message: &impl serde::Serialize) -> Vec<u8> {
        if self.by_normal_form.is_empty() {
            return serde_json::to_vec(message).unwrap_or_default();
        }
        let mut value = serde_json::to_value(message).unwrap_or_default();
        self.restore(&mut value);
        value.to_string().into_bytes()
    }

    fn restore(&self, value: &mut Value) {
        match value {
            Value::String(text) if let Some(spelling) = self.by_normal_form.get(text) => {
                text.clone_from(spelling)
            }
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                let restored = std::mem::take(fields).into_iter().map(|(key, mut field)| {
                    self.restore(&mut field);
                    (self.by_normal_form.get(&key).cloned().unwrap_or(key), field)
                });
                *fields = restored.collect();
            }
            _ => {}
        }
    }
}
