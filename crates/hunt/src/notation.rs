//! The one notation in which shared probes and the generator are written, and its spelling in
//! each dialect with statements.
//!
//! It is Fall 2025's, with `for` as its loop. A name's last letter is its type, and a dialect that
//! does not type by letter drops it: `def fv(&ai)` is `func f(ref a)` in Fall 2023, and `var xo;`
//! is `var x: node;` where there are structs. So `fi` and `ff` are one name there.

use crate::traits::Traits;

/// The struct that stands for every object.
const NODE: &str = "struct node { n: int; t: string; k: bool; next: node; }";

const KEPT: &[&str] = &["if", "inputi", "inputs", "proto"];

/// Words, strings, and every other character alone.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    while let Some(first) = text.chars().next() {
        let length = match first {
            '"' => text[1..].find('"').map_or(text.len(), |end| end + 2),
            '&' if text.starts_with("&&") => 2,
            _ if is_in_word(first) => text.find(|it| !is_in_word(it)).unwrap_or(text.len()),
            _ => first.len_utf8(),
        };
        let (token, rest) = text.split_at(length);
        tokens.push(token);
        text = rest;
    }
    tokens
}

/// A name without its letter, and the type that the letter stands for.
fn split_name(word: &str) -> Option<(&str, &'static str)> {
    let named =
        [('i', "int"), ('s', "string"), ('b', "bool"), ('o', "node"), ('v', "void"), ('f', "")];
    let split = named.iter().find_map(|&(letter, name)| Some((word.strip_suffix(letter)?, name)));
    split.filter(|_| word.len() > 1 && !KEPT.contains(&word) && word != "def")
}

/// Turns each `for (a; c; u) { b }` into `a; while (c) { b u; }`.
fn without_for<'t>(tokens: &[&'t str]) -> Vec<&'t str> {
    let (mut result, mut updates, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(&token) = tokens.get(at) {
        at += 1;
        match token {
            "for" => {
                let length =
                    tokens[at..].windows(3).position(|it| it == [")", " ", "{"]).unwrap_or(0);
                let mut parts =
                    tokens[at..at + length].get(2..).unwrap_or_default().split(|it| *it == ";");
                let mut part = || parts.next().unwrap_or_default();
                result.extend([part(), &["; ", "while ("], part(), &[") {"]].concat());
                updates.push([part(), &["; "]].concat());
                at += length + 3;
                continue;
            }
            "{" => updates.push(Vec::new()),
            "}" => result.extend(updates.pop().unwrap_or_default()),
            _ => {}
        }
        result.push(token);
    }
    result
}

/// Any run of definitions or statements, as the dialect writes it.
pub(crate) fn spell(text: &str, traits: Traits) -> String {
    let has = |wanted| traits.contains(wanted);
    let mut tokens = tokens(text);
    if !has(Traits::FOR_LOOPS) {
        tokens = without_for(&tokens);
    }
    let (mut result, mut tokens) = (String::new(), tokens.into_iter());
    // The result type of the function whose header this is, and whether a `var` came last.
    let (mut header, mut declares): (Option<&str>, bool) = (None, false);
    while let Some(token) = tokens.next() {
        match (token, split_name(token).filter(|_| !has(Traits::LETTERS))) {
            ("var" | "bvar", _) if has(Traits::DYNAMIC_SCOPE) => _ = tokens.find(|it| *it == ";"),
            ("var" | "bvar", _) if !has(Traits::LETTERS) => {
                result += "var";
                declares = true;
            }
            ("def", _) if !has(Traits::FUNCTION_SCOPE) => {
                let name = tokens.nth(1).unwrap_or_default();
                let (name, result_type) = split_name(name).unwrap_or((name, "void"));
                result += &format!("func {name}");
                header = Some(result_type);
            }
            (")", _) if has(Traits::STRUCTS) && header.is_some() => {
                result += &format!("): {}", header.take().unwrap_or_default());
            }
            ("&", _) if !has(Traits::FUNCTION_SCOPE) => result += "ref ",
            ("@", _) if has(Traits::STRUCTS) => result += "new node",
            ("selfo", Some(_)) => result += "this",
            (_, Some((name, declared))) => {
                result += name;
                if has(Traits::STRUCTS) && (std::mem::take(&mut declares) || header.is_some()) {
                    result += &format!(": {declared}");
                }
            }
            _ => result += token,
        }
    }
    result
}

pub(crate) fn program(text: &str, traits: Traits) -> String {
    let text = spell(text, traits);
    match traits.contains(Traits::STRUCTS) && text.contains(" node") {
        true => format!("{NODE} {text}"),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str =
        "def fi(&ai, bo) { var xb; for (ai = 0; ai < 2 && xb; ai = ai + 1) { bo = @; } }";

    #[test]
    fn each_dialect_has_its_own_spelling() {
        assert_eq!(
            spell(TEXT, Traits::DYNAMIC_SCOPE),
            "func f(ref a, b) {  a = 0; while ( a < 2 && x) { b = @;  a = a + 1; } }"
        );
        assert_eq!(
            spell(&TEXT.replace("(&", "("), Traits::STRUCTS | Traits::FOR_LOOPS),
            "func f(a: int, b: node): int { var x: bool; for (a = 0; a < 2 && x; a = a + 1) { b = new node; } }"
        );
    }
}
