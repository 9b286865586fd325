use brewin_base::{Code, Diagnostic, TextEdit, TextRange, TextSize};

use super::{Lexer, is_line_break, lookalikes, open_quotes};
use crate::SyntaxKind::{self, *};
use crate::lexicon::StringStyle;

impl Lexer<'_> {
    /// A string that opens with `quote`, which may be the wrong kind of quote.
    pub(super) fn string(&mut self, quote: char) -> SyntaxKind {
        self.position += quote.len_utf8();
        let opener = self.range();
        let style = self.lexicon.strings;
        let closer = match quote {
            '"' if self.open_quotes.binary_search(&self.start).is_ok() => None,
            '"' => self.find_end(),
            _ => self.find_lookalike_end(quote),
        };
        let language = self.lexicon.language;
        let Some(closer) = closer else {
            return if quote == '"' { self.unclosed_string() } else { self.unknown(quote) };
        };
        self.position = closer.end().into();
        self.lacks_quote |= self.lexeme().contains(is_line_break)
            && !open_quotes::may_follow_string(self.lexicon, self.rest());
        if style == StringStyle::None {
            let message = format!("{language} has no strings");
            self.report(Diagnostic::error(Code::InvalidCharacter, self.range(), message));
        } else if quote != '"' {
            self.wrong_quotes(quote, &[opener, closer]);
        } else if style == StringStyle::Escaped {
            self.check_escapes();
        } else if self.lexeme().ends_with("\\\"") && !self.lexicon.is_bracketed {
            self.escaped_quote();
        }
        Str
    }

    /// Takes the rest of `"a \"word\" b"`. No valid program has a name straight after a string.
    fn escaped_quote(&mut self) {
        let line = self.nearby_line();
        let word =
            line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
        let closer = line.match_indices('"').find(|&(at, _)| !line[..at].ends_with('\\'));
        if let Some((at, _)) = closer
            && !word.is_empty()
            && self.lexicon.keyword(word).is_none()
        {
            let escape = TextRange::at(self.range().end() - TextSize::new(2), 2.into());
            self.position += at + 1;
            let message =
                format!("{} has no escapes, so a string cannot hold `\"`", self.lexicon.language);
            self.report(Diagnostic::error(Code::ForeignSyntax, escape, message));
        }
    }

    fn range_ahead(&self, offset: usize, c: char) -> TextRange {
        TextRange::at(TextSize::new((self.position + offset) as u32), TextSize::of(c))
    }

    /// The next quote that is not escaped, or a line break before it if that `ends_at_break`.
    fn find_stop(&self, ends_at_break: bool) -> Option<(usize, char)> {
        let mut is_escaped = false;
        self.rest().char_indices().find(|&(_, c)| {
            let ends = (c == '"' && !is_escaped) || (is_line_break(c) && ends_at_break);
            is_escaped = self.lexicon.has_escapes() && c == '\\' && !is_escaped;
            ends
        })
    }

    fn find_end(&self) -> Option<TextRange> {
        let (at, c) = self.find_stop(!self.lexicon.strings_span_lines())?;
        (c == '"').then(|| self.range_ahead(at, c))
    }

    fn find_lookalike_end(&self, quote: char) -> Option<TextRange> {
        let family = if "'‘’".contains(quote) { "'‘’" } else { "\"“”„" };
        self.nearby_line()
            .char_indices()
            .find(|&(_, c)| family.contains(c))
            .map(|(at, c)| self.range_ahead(at, c))
    }

    fn wrong_quotes(&mut self, quote: char, quotes: &[TextRange]) {
        let (code, found) = match quote {
            '\'' => (Code::ForeignSyntax, "single quotes".to_owned()),
            _ => (Code::InvalidCharacter, lookalikes::describe(quote)),
        };
        let message = format!("a string needs straight double quotes (`\"`), not {found}");
        let mut error = Diagnostic::error(code, quotes[0], message);
        let mut inside = self.lexeme().chars();
        let _quotes = (inside.next(), inside.next_back());
        // A straight quote inside would end the new string early.
        if !inside.as_str().contains('"') {
            error = error
                .with_fix("Use `\"`", quotes.iter().map(|&range| TextEdit::replace(range, "\"")));
        }
        self.report(error);
    }

    fn unclosed_string(&mut self) -> SyntaxKind {
        self.lacks_quote = self.lexicon.strings_span_lines();
        let rest = self.rest();
        let stop = self.find_stop(true).map_or(rest.len(), |(at, _)| at);
        let (inside, meets_quote) = (&rest[..stop], rest[stop..].starts_with('"'));
        // On a long line, many such strings would each have been searched to its end.
        if inside.len() <= self.nearby_line().len()
            && let Some(closer) =
                self.find_lookalike_end('"').filter(|&closer| &self.text[closer] != "\"")
        {
            self.position = closer.end().into();
            self.wrong_quotes(self.text[closer].chars().next().unwrap_or('"'), &[closer]);
            return Str;
        }
        // The punctuation before the line's end or the next string most likely is code.
        let code = match meets_quote {
            _ if self.lexicon.is_bracketed => " \t]}",
            true => " \t()+,=;",
            false => " \t);{}",
        };
        self.position += inside.trim_end_matches(|c| code.contains(c)).len();
        let error =
            Diagnostic::error(Code::UnclosedText, self.range(), "this string is never closed");
        self.report(
            error.with_fix("Close the string", [TextEdit::insert(self.range().end(), "\"")]),
        );
        Str
    }

    fn check_escapes(&mut self) {
        let mut chars = self.lexeme().char_indices();
        while let Some((at, _)) = chars.find(|&(_, c)| c == '\\') {
            if let Some((_, c)) = chars.next().filter(|(_, c)| !matches!(c, '"' | 'n' | 'r' | 't'))
            {
                let start = TextSize::new((self.start + at) as u32);
                let range = TextRange::at(start, TextSize::of('\\') + TextSize::of(c));
                let message = match is_line_break(c) {
                    true => "a `\\` at the end of a line is not an escape".to_owned(),
                    false => format!("`\\{c}` is not an escape"),
                };
                let error = Diagnostic::error(Code::InvalidLiteral, range, message);
                return self
                    .report(error.with_help(r#"the escapes are `\"`, `\n`, `\r` and `\t`"#));
            }
        }
    }
}
