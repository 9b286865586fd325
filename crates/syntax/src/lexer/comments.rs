use brewin_base::{Code, Diagnostic, TextEdit, TextRange};

use super::{Lexer, is_line_break};
use crate::SyntaxKind::{self, *};
use crate::lexicon::CommentStyle;

impl<'t> Lexer<'t> {
    /// A comment in any common style, if one starts here.
    pub(super) fn comment(&mut self) -> Option<SyntaxKind> {
        let (style, text) = if self.eat("/*") {
            (CommentStyle::Block, self.block_comment())
        } else if self.rest().starts_with("//") && self.is_floor_division() {
            self.eat("//");
            self.respell("/");
            return Some(Slash);
        } else if self.eat("//") || self.eat("#") {
            let text = self.rest_of_line();
            self.position += text.len();
            let is_hash = self.lexeme().starts_with('#');
            (if is_hash { CommentStyle::None } else { CommentStyle::Line }, text)
        } else {
            return None;
        };
        if (style != self.lexicon.comments || style == CommentStyle::None) && !self.is_flawed {
            self.foreign_comment(text.trim());
        }
        Some(Comment)
    }

    fn block_comment(&mut self) -> &'t str {
        let opener = self.range();
        let rest = self.rest();
        let text = rest.find("*/").map_or(rest, |end| &rest[..end]);
        self.position += text.len();
        if !self.eat("*/") {
            let error =
                Diagnostic::error(Code::UnclosedText, opener, "this comment is never closed");
            self.report(error.with_help("end it with `*/`"));
        }
        text
    }

    /// Whether `//` stands between two operands, as Python's division does.
    fn is_floor_division(&self) -> bool {
        let mut before = self.lexed.tokens.iter().rev();
        let previous = before.find(|token| {
            token.kind != Whitespace || self.text[token.range].contains(is_line_break)
        });
        self.lexicon.comments != CommentStyle::Line
            && previous.is_some_and(|token| matches!(token.kind, Ident | Int | RParen))
            && self.nearby_line().trim_end().ends_with([';', '{'])
    }

    fn foreign_comment(&mut self, text: &str) {
        let language = self.lexicon.language;
        let opener = if self.lexeme().starts_with('#') { "#" } else { &self.lexeme()[..2] };
        let ends_line = self.nearby_line().trim().is_empty();
        let (message, rewritten) = match self.lexicon.comments {
            CommentStyle::None => (format!("{language} has no comments"), Some(String::new())),
            CommentStyle::Block => (
                format!("{language} has no `{opener}` comments: write `/* … */`"),
                Some(format!("/* {} */", text.replace("*/", "* /"))),
            ),
            CommentStyle::Line => (
                format!("{language} has no `{opener}` comments: write `// …`"),
                (ends_line && !text.contains(is_line_break)).then(|| format!("// {text}")),
            ),
        };
        let range = TextRange::at(self.range().start(), (opener.len() as u32).into());
        let mut error = Diagnostic::error(Code::ForeignSyntax, range, message);
        if let Some(rewritten) = rewritten {
            let title =
                if rewritten.is_empty() { "Remove the comment" } else { "Rewrite the comment" };
            error = error.with_fix(title, [TextEdit::replace(self.range(), rewritten)]);
        }
        self.report(error);
    }
}
