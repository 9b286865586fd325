//! Small helpers that keep messages grammatical.

use std::fmt::Display;

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`, with the given conjunction.
pub fn listed(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// The first line of `text`, cut to `most` characters with an ellipsis.
pub fn shortened(text: &str, most: usize) -> String {
    let kept: String = text.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(most).collect();
    if kept.len() == text.len() { kept } else { kept + "…" }
}
