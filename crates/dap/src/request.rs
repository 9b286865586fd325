//! Reading a request, so that whatever has a number gets a response.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::protocol::Refusal;

pub(crate) struct Request {
    pub(crate) seq: i64,
    pub(crate) command: String,
    /// Or why they cannot be read.
    arguments: Result<Value, String>,
}

/// What can still be read of a message whose arguments nest too deeply or hold too large a number.
#[derive(Deserialize)]
struct Envelope {
    r#type: Option<Value>,
    seq: Option<Value>,
    command: Option<Value>,
}

/// The UTF-16 unit of the `\uXXXX` that the text starts with.
fn escaped_unit(text: &str) -> Option<u16> {
    u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok()
}

/// Puts U+FFFD for each half of a surrogate pair that stands alone. JSON allows them, and an editor
/// sends one for text that was cut within a character, but a Rust string cannot hold them.
fn without_lone_surrogates(mut rest: &str) -> String {
    let mut mended = String::with_capacity(rest.len());
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let (length, is_lone) = match (escaped_unit(rest), rest.get(6..).and_then(escaped_unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, false),
            (Some(0xD800..=0xDFFF), _) => (6, true),
            _ => (if rest.starts_with("\\\\") { 2 } else { 1 }, false),
        };
        mended += if is_lone { "\u{fffd}" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

impl Request {
    /// Fails if the message is no request, or has no number that a response could name.
    pub(crate) fn parse(body: &[u8]) -> Result<Request, String> {
        let text = without_lone_surrogates(&String::from_utf8_lossy(body));
        let (message, arguments) = match serde_json::from_str::<Value>(&text) {
            Ok(mut message) => {
                let arguments = message.get_mut("arguments").map(Value::take);
                (message, Ok(arguments.filter(|given| !given.is_null()).unwrap_or(json!({}))))
            }
            Err(error) => {
                let Envelope { r#type, seq, command } =
                    serde_json::from_str(&text).map_err(|_| format!("it is not JSON ({error})"))?;
                (json!({"type": r#type, "seq": seq, "command": command}), Err(error.to_string()))
            }
        };
        if message["type"] != "request" {
            return Err("it is not a request".to_owned());
        }
        Ok(Request {
            seq: message["seq"].as_i64().ok_or("it has no `seq` number")?,
            command: message["command"].as_str().unwrap_or_default().to_owned(),
            arguments,
        })
    }

    pub(crate) fn arguments<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        let read = self.arguments.as_ref().map_err(String::clone).and_then(|arguments| {
            serde_path_to_error::deserialize(arguments).map_err(|error| error.to_string())
        });
        read.map_err(|error| format!("wrong arguments for `{}`: {error}", self.command).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_lone_surrogate_is_replaced() {
        for (given, mended) in [
            (r"a\ud83d", "a\u{fffd}"),
            (r"\uDE00\ud83d\n", "\u{fffd}\u{fffd}\\n"),
            (r"\ud83d\ud83d\ude00", "\u{fffd}\\ud83d\\ude00"),
            (r"\\ud83d \\\ud83d", "\\\\ud83d \\\\\u{fffd}"),
            (r"\u00e9 \ué \", r"\u00e9 \ué \"),
        ] {
            assert_eq!(without_lone_surrogates(given), mended);
        }
    }
}
