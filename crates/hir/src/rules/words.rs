//! What each language calls its parts, and how it writes them. Every text for a user asks here.

use std::fmt::Display;

use super::Rules;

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

impl Rules {
    /// `o.f`, or `(attr o f)`.
    pub fn spell_field(&self, object: impl Display, name: impl Display) -> String {
        match self.separates_with_commas {
            true => format!("{object}.{name}"),
            false => format!("(attr {object} {name})"),
        }
    }

    /// `f(a, b)`, or `(f a b)`.
    pub fn spell_call(&self, callee: &str, arguments: &[String]) -> String {
        match (self.separates_with_commas, arguments) {
            (true, _) => format!("{callee}{}", self.spell_list(arguments)),
            (false, []) => format!("({callee})"),
            (false, _) => format!("({callee} {})", arguments.join(" ")),
        }
    }

    /// `(a, b)`, or `(a b)`.
    pub fn spell_list(&self, items: &[String]) -> String {
        format!("({})", items.join(if self.separates_with_commas { ", " } else { " " }))
    }
}
