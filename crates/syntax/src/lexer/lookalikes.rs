//! Characters that come along when code is pasted from a PDF or a web page.

use brewin_base::{Code, Diagnostic, TextEdit};

use super::Lexer;
use crate::SyntaxKind::{self, *};
use crate::lexicon::NameStyle;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// Each character with its name and what was meant.
const LOOKALIKES: &[(char, &str, &str)] = &[
    ('\u{a0}', "a no-break space", " "),
    ('\u{202f}', "a narrow no-break space", " "),
    ('\u{ad}', "a soft hyphen", ""),
    ('\u{200b}', "a zero-width space", ""),
    ('\u{200c}', "a zero-width non-joiner", ""),
    ('\u{200d}', "a zero-width joiner", ""),
    ('\u{200e}', "a left-to-right mark", ""),
    ('\u{200f}', "a right-to-left mark", ""),
    ('\u{2060}', "a word joiner", ""),
    (BYTE_ORDER_MARK, "a zero-width no-break space", ""),
    ('“', "the curly quote `“`", "\""),
    ('”', "the curly quote `”`", "\""),
    ('„', "the curly quote `„`", "\""),
    ('‘', "the curly quote `‘`", "\""),
    ('’', "the curly quote `’`", "\""),
    ('‐', "the hyphen `‐`", "-"),
    ('–', "the en dash `–`", "-"),
    ('—', "the em dash `—`", "-"),
    ('−', "the minus sign `−`", "-"),
    ('×', "the multiplication sign `×`", "*"),
    ('∗', "the asterisk operator `∗`", "*"),
    ('≤', "the sign `≤`", "<="),
    ('≥', "the sign `≥`", ">="),
    ('≠', "the sign `≠`", "!="),
    ('；', "the full-width semicolon `；`", ";"),
    ('，', "the full-width comma `，`", ","),
    ('（', "the full-width parenthesis `（`", "("),
    ('）', "the full-width parenthesis `）`", ")"),
];

fn find(c: char) -> Option<(&'static str, &'static str)> {
    let known = LOOKALIKES.iter().find(|entry| entry.0 == c).map(|&(_, name, meant)| (name, meant));
    known.or_else(|| (c.is_whitespace() && !c.is_ascii()).then_some(("an unusual space", " ")))
}

pub(super) fn is_invisible(c: char) -> bool {
    !c.is_ascii() && find(c).is_some_and(|(_, meant)| meant.trim().is_empty())
}

pub(crate) fn describe(c: char) -> String {
    let name = match find(c) {
        None if c.is_ascii_graphic() => return format!("`{c}`"),
        Some((name, _)) => name.to_owned(),
        None if c.is_control() => "a control character".to_owned(),
        None => format!("`{c}`"),
    };
    format!("{name} (U+{:04X})", u32::from(c))
}

impl Lexer<'_> {
    pub(super) fn lookalike(&mut self, first: char) -> Option<SyntaxKind> {
        let (_, meant) = find(first)?;
        if first == BYTE_ORDER_MARK && self.position == 0 {
            self.position += first.len_utf8();
            return Some(Whitespace);
        }
        let kind = match meant {
            "" | " " => Whitespace,
            _ if self.lexicon.names == NameStyle::Atom => return None,
            "\"" => return Some(self.string(first)),
            _ => super::lex(self.lexicon, meant, 0).tokens.first()?.kind,
        };
        self.position += first.len_utf8();
        if kind == Whitespace {
            self.eat_while(|c| c == first);
        }
        let title = match meant {
            "" => "Remove it".to_owned(),
            " " => "Replace it with a space".to_owned(),
            _ => format!("Replace it with `{meant}`"),
        };
        let fix = TextEdit::replace(self.range(), meant.repeat(self.lexeme().chars().count()));
        let message = format!("{} cannot stand in code", describe(first));
        let error = Diagnostic::error(Code::InvalidCharacter, self.range(), message)
            .with_help("such characters come with text pasted from a PDF or a web page")
            .with_fix(title, [fix]);
        self.report(error);
        Some(kind)
    }
}
