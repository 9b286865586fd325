//! The tokens that are peculiar to the Brewin in square brackets, and Lisp's habits in it.

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::Lexer;
use crate::SyntaxKind::{self, *};

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Lexer<'_> {
    /// `None` for a token that the other languages spell the same.
    pub(super) fn bracketed(&mut self, first: char) -> Option<SyntaxKind> {
        let spellings = [("[", LBracket), ("]", RBracket), ("#t", TrueKw), ("#f", FalseKw)];
        if let Some((_, kind)) = spellings.into_iter().find(|(spelling, _)| self.eat(spelling)) {
            return Some(kind);
        }
        let word =
            self.rest().strip_prefix('#').and_then(|rest| rest.split(|c| !is_in_name(c)).next());
        if let Some(capital @ ("T" | "F" | "True" | "False" | "TRUE" | "FALSE")) = word {
            self.position += 1 + capital.len();
            let is_true = capital.starts_with('T');
            self.respell(if is_true { "#t" } else { "#f" });
            return Some(if is_true { TrueKw } else { FalseKw });
        }
        Some(match first {
            '0'..='9' => self.digits(),
            ',' => self.separator(),
            ';' => self.semicolon(),
            // The grammar says what to write instead.
            '&' | '|' => {
                self.eat_while(|c| c == first);
                if first == '&' { And } else { Or }
            }
            '/' if self.text[..self.start].ends_with('[') && self.eat("//") => {
                self.respell("/");
                Slash
            }
            _ if first == '_' || first.is_alphabetic() => {
                let kind = self.name();
                if self.lisp_name() { Ident } else { kind }
            }
            _ => return None,
        })
    }

    /// Takes the rest of `my-name` or `null?`. No valid program has `-` straight after a name.
    fn lisp_name(&mut self) -> bool {
        let plain_end = self.position;
        while self
            .rest()
            .strip_prefix('-')
            .is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        {
            self.eat("-");
            self.eat_while(is_in_name);
        }
        let is_question = self.eat("?");
        if self.position == plain_end {
            return false;
        }
        let name = self.lexeme();
        let stem = name.trim_end_matches('?').replace('-', "_");
        let wanted =
            if is_question && !stem.starts_with("is_") { format!("is_{stem}") } else { stem };
        let message = format!(
            "`{}` is not a name: a name has only letters, digits and `_`",
            shortened(name, 40)
        );
        let mut error = Diagnostic::error(Code::InvalidCharacter, self.range(), message);
        if let Some((a, b)) = name.split_once('-').filter(|(_, b)| b.chars().all(is_in_name)) {
            error = error.with_help(format!("write `{wanted}` or, to subtract, `[- {a} {b}]`"));
        }
        let title = format!("Write `{}`", shortened(&wanted, 40));
        self.report(error.with_fix(title, [TextEdit::replace(self.range(), wanted)]));
        true
    }

    /// A `,` or a `;` that stands where a space would do.
    fn separator(&mut self) -> SyntaxKind {
        self.position += 1;
        let found = self.lexeme();
        let is_apart = self.rest().chars().next().is_none_or(|c| c.is_whitespace() || c == ']');
        let fix = TextEdit::replace(self.range(), if is_apart { "" } else { " " });
        let message = format!("Brewin of Fall 2026 has no `{found}`: a space separates things");
        let error = Diagnostic::error(Code::ForeignSyntax, self.range(), message);
        self.report(error.with_fix(format!("Remove `{found}`"), [fix]));
        Whitespace
    }

    fn semicolon(&mut self) -> SyntaxKind {
        let follows_code = self.text[..self.start].ends_with(|c: char| !c.is_whitespace());
        let after = self.nearby_line()[1..].trim_start();
        if follows_code && (after.is_empty() || after.starts_with(['[', ']'])) {
            return self.separator();
        }
        self.position += self.rest_of_line().len();
        let text = self.lexeme().trim_start_matches(';').trim().replace("*/", "* /");
        let opener = TextRange::at(self.range().start(), 1.into());
        let message = "Brewin has no `;` comments: write `/* … */`";
        let fix = TextEdit::replace(self.range(), format!("/* {text} */"));
        let error = Diagnostic::error(Code::ForeignSyntax, opener, message);
        self.report(error.with_fix("Rewrite the comment", [fix]));
        Comment
    }
}
