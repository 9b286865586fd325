use brewin_base::{Code, Diagnostic, Language, TextRange, TextSize};

use crate::Lexicon;
use crate::SyntaxKind::{self, *};
use crate::lexer::{MOST_ERRORS, describe_character};

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub(super) kind: SyntaxKind,
    pub(super) range: TextRange,
}

/// Each comes before any that is a prefix of it.
const SYMBOLS: &[(&str, SyntaxKind)] = &[
    ("==", Equal),
    ("!=", NotEqual),
    ("<=", LessEqual),
    (">=", GreaterEqual),
    ("<", Less),
    (">", Greater),
    ("=", Gets),
    ("!", Bang),
    ("+", Plus),
    ("-", Minus),
    ("*", Star),
    ("/", Slash),
    ("(", LParen),
    (")", RParen),
    ("{", LBrace),
    ("}", RBrace),
    (" ", Whitespace),
    ("\t", Whitespace),
    ("\n", Newline),
    ("\r", Newline),
];

fn run_of(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

/// The length of the number that `text` starts with, or 0.
fn number_length(text: &str) -> usize {
    let digits = |text| run_of(text, |c| c.is_ascii_digit());
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map_or(0, digits) {
        0 => whole,
        fraction => whole + 1 + fraction,
    }
}

/// The kind and length of what `rest`, whose first character is `first`, starts with.
fn next(rest: &str, first: char) -> (SyntaxKind, usize) {
    match first {
        '/' if rest.starts_with("//") => (Comment, run_of(rest, |c| !matches!(c, '\n' | '\r'))),
        '\r' if rest.starts_with("\r\n") => (Whitespace, 1),
        '"' => rest[1..].find('"').map_or((Unknown, rest.len()), |inside| (Str, inside + 2)),
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = run_of(rest, |c| c.is_ascii_alphanumeric() || c == '_');
            (Lexicon::of(Language::Beeline).keyword(&rest[..length]).unwrap_or(Ident), length)
        }
        _ if let length @ 1.. = number_length(rest) => (Float, length),
        _ => SYMBOLS
            .iter()
            .find(|(symbol, _)| rest.starts_with(symbol))
            .map_or((Unknown, first.len_utf8()), |&(symbol, kind)| (kind, symbol.len())),
    }
}

fn error(first: char, range: TextRange) -> Diagnostic {
    let (code, message) = match first {
        '"' => (Code::UnclosedText, "this string is never closed".to_owned()),
        '.' => (Code::InvalidLiteral, "a digit must follow the decimal point".to_owned()),
        _ => (
            Code::InvalidCharacter,
            format!("{} has no meaning in Beeline", describe_character(first)),
        ),
    };
    Diagnostic::error(code, range, message)
}

/// The tokens that are not trivia, and then `Eof`.
pub(super) fn cut(text: &str) -> Result<Vec<Token>, Vec<Diagnostic>> {
    let (mut tokens, mut errors) = (Vec::new(), Vec::new());
    let mut rest = text.strip_prefix('\u{feff}').unwrap_or(text);
    while let Some(first) = rest.chars().next().filter(|_| errors.len() < MOST_ERRORS) {
        let (kind, length) = next(rest, first);
        let start = TextSize::of(text) - TextSize::of(rest);
        let range = TextRange::at(start, TextSize::of(&rest[..length]));
        match kind {
            Unknown => errors.push(error(first, range)),
            Whitespace | Comment => {}
            _ => tokens.push(Token { kind, range }),
        }
        rest = &rest[length..];
    }
    tokens.push(Token { kind: Eof, range: TextRange::empty(TextSize::of(text)) });
    if errors.is_empty() { Ok(tokens) } else { Err(errors) }
}
