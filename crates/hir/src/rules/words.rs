//! What each language calls its parts. Every text for a user asks here.

/// Nouns in the singular, without an article.
#[derive(Debug)]
#[non_exhaustive]
pub struct Words {
    /// A named part of an object.
    pub field: &'static str,
    /// A field that is called.
    pub method: &'static str,
    pub object: &'static str,
    /// What an object or a class inherits from.
    pub prototype: &'static str,
    pub function: &'static str,
    /// Whatever a call may name.
    pub callable: &'static str,
    /// A function that the language supplies.
    pub builtin: &'static str,
    /// What holds variables for a while.
    pub scope: &'static str,
    /// Stands before the name of the function whose variable a closure shares.
    pub shared_from: &'static str,
}

pub(super) const BREWIN: Words = Words {
    field: "field",
    method: "method",
    object: "object",
    prototype: "prototype",
    function: "function",
    callable: "function",
    builtin: "built-in function",
    scope: "block",
    shared_from: "captured by reference from",
};

pub(super) const BREWIN_2026: Words =
    Words { scope: "scope", shared_from: "captured from", ..BREWIN };

pub(super) const BREWIN_2024: Words = Words { object: "struct", ..BREWIN_2026 };

pub(super) const BEELINE: Words = Words { builtin: "statement", ..BREWIN };

pub(super) const MINILANG: Words =
    Words { builtin: "intrinsic function", shared_from: "captured from", ..BREWIN };

pub(super) const MINILA: Words = Words { scope: "environment", ..BREWIN };

pub(super) const OOSPY: Words = Words {
    field: "attribute",
    object: "instance",
    prototype: "parent class",
    callable: "function or class",
    scope: "environment",
    shared_from: "from the environment of",
    ..BREWIN
};

/// `a field`, `an attribute`.
pub fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" })
}
