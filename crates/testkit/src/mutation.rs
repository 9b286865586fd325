//! Damaged programs and noise. The product's own lexer is not used, so its faults cannot hide.

use brewin_base::{Edition, Language};
use fastrand::Rng;

use crate::samples_of;

/// Punctuation and words of the five languages, and of others that learners know.
const FRAGMENTS: &[&str] = &[
    "(", ")", "{", "}", ";", ",", ".", "=", "==", ":=", "!=", "<", "<=", ">=", "+", "-", "*", "/",
    "%", "!", "&&", "||", "&", "@", ":", "[", "]", "+=", "++", "\"", "'", "\\", "/*", "*/", "//",
    "#", "0", "1.5", ".5", "1.", "x", "func", "func f(", "function", "lambda", "ref", "return",
    "if", "else", "else if", "elif", "while", "for", "var", "int", "print", "and", "not", "def",
    "struct", "class", "fi", "od", "do", "then", "this", "proto", "nil", "*OUT*", "*IN*",
];

const ODD_CHARACTERS: &[&str] = &[
    "\0",
    "\u{1b}",
    "\u{c}",
    "\u{85}",
    "\u{a0}",
    "\u{200b}",
    "\u{2028}",
    "\u{feff}",
    "\u{fffd}",
    "\u{301}",
    "“",
    "”",
    "‘",
    "’",
    "–",
    "≤",
    "（",
    "；",
    "é",
    "ß",
    "٣",
    "变",
    "🐝",
    "👩‍🔬",
];

const SPACES: &[&str] = &[" ", " ", " ", "\n", "\n", "\n  ", "\n    ", "\t", "\r\n", "\r"];

/// `text` with one to three random changes.
pub fn mutate(rng: &mut Rng, text: &str) -> String {
    (0..rng.usize(1..=3)).fold(text.to_owned(), |text, _| mutate_once(rng, &text))
}

/// Up to about a hundred random words of `language`, mixed with foreign ones and odd characters.
pub fn arbitrary_text(rng: &mut Rng, language: Language) -> String {
    arbitrary_text_of(rng, language, Edition::default())
}

/// As [`arbitrary_text`], for any edition.
pub fn arbitrary_text_of(rng: &mut Rng, language: Language, edition: Edition) -> String {
    let vocabulary = words(pick(rng, samples_of(language, edition)));
    let mut text = String::new();
    for _ in 0..rng.usize(..100) {
        match rng.u8(..20) {
            0 => text.push(rng.char(..)),
            1..=5 => text.push_str(noise(rng)),
            6..=8 => {
                text.extend(vocabulary.iter().skip(rng.usize(..vocabulary.len())).take(8).copied())
            }
            _ => text.push_str(pick(rng, &vocabulary)),
        }
        if rng.bool() {
            text.push_str(pick(rng, SPACES));
        }
    }
    text
}

fn mutate_once(rng: &mut Rng, text: &str) -> String {
    let mut pieces = if rng.u8(..3) == 0 { characters(text) } else { words(text) };
    if pieces.is_empty() {
        return noise(rng).to_owned();
    }
    let (at, other) = (rng.usize(..pieces.len()), rng.usize(..pieces.len()));
    let run = at..pieces.len().min(at + rng.usize(2..20));
    match rng.u8(..16) {
        0..=3 => drop(pieces.remove(at)),
        4..=7 => pieces.insert(at, noise(rng)),
        8 => pieces[at] = noise(rng),
        9 => pieces.insert(at, pieces[other]),
        10 => pieces.swap(at, other),
        11 => pieces.swap(at, at.saturating_sub(1)),
        12 => drop(pieces.drain(run)),
        13 => drop(pieces.splice(other..other, pieces[run].to_vec())),
        14 => pieces.truncate(at),
        _ => return text.replace('\n', pick(rng, &["\r\n", "\r"])),
    }
    pieces.concat()
}

fn pick<'t>(rng: &mut Rng, choices: &[&'t str]) -> &'t str {
    choices[rng.usize(..choices.len())]
}

fn noise(rng: &mut Rng) -> &'static str {
    let choices = [FRAGMENTS, FRAGMENTS, FRAGMENTS, ODD_CHARACTERS, SPACES][rng.usize(..5)];
    pick(rng, choices)
}

fn characters(text: &str) -> Vec<&str> {
    text.split_inclusive(|_| true).collect()
}

/// Runs of letters and digits, runs of white space, and every other character alone.
pub(crate) fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = match first {
            _ if first.is_alphanumeric() => rest.find(|c: char| !c.is_alphanumeric()),
            _ if first.is_whitespace() => rest.find(|c: char| !c.is_whitespace()),
            _ => Some(first.len_utf8()),
        };
        let word;
        (word, rest) = rest.split_at(length.unwrap_or(rest.len()));
        words.push(word);
    }
    words
}
