//! One lexer for all languages, steered by a [`Lexicon`].
//!
//! What a learner plainly meant, such as a `//` comment or a curly quote, becomes that token
//! with an error beside it, so the parser reports nothing more.

mod atoms;
mod bracketed;
mod comments;
mod lookalikes;
mod open_quotes;
mod strings;

use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic, Language, TextEdit, TextRange, TextSize};
pub(crate) use lookalikes::describe as describe_character;

use crate::SyntaxKind::{self, *};
use crate::lexicon::{Lexicon, NameStyle};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: SyntaxKind,
    pub(crate) range: TextRange,
    /// The lexer has reported an error in this token.
    pub(crate) is_flawed: bool,
}

pub(crate) struct Lexed {
    pub(crate) tokens: Vec<Token>,
    pub(crate) errors: Vec<Diagnostic>,
}

/// More errors than this help nobody, and a binary file would make millions.
pub(crate) const MOST_ERRORS: usize = 200;

/// How many bytes a guess at what was meant may read. The bound keeps lexing linear.
const LOOKAHEAD: usize = 500;

struct Lexer<'t> {
    lexicon: &'t Lexicon,
    text: &'t str,
    start: usize,
    position: usize,
    is_flawed: bool,
    /// The offsets, in order, of the quotes to take as never closed.
    open_quotes: Vec<usize>,
    /// Strings may span lines, and their quotes pair up as those of no valid program do.
    lacks_quote: bool,
    lexed: Lexed,
}

/// Cuts `text[start..]` into tokens.
pub(crate) fn lex(lexicon: &Lexicon, text: &str, start: usize) -> Lexed {
    let first = Lexer::run(lexicon, text, start, Vec::new());
    if !first.lacks_quote {
        return first.lexed;
    }
    Lexer::run(lexicon, text, start, open_quotes::find(lexicon, text, start)).lexed
}

fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r')
}

impl<'t> Lexer<'t> {
    fn run(lexicon: &'t Lexicon, text: &'t str, start: usize, open_quotes: Vec<usize>) -> Self {
        let tokens = Vec::with_capacity((text.len() - start) / 3);
        let mut lexer = Lexer {
            lexicon,
            text,
            start,
            position: start,
            is_flawed: false,
            open_quotes,
            lacks_quote: false,
            lexed: Lexed { tokens, errors: Vec::new() },
        };
        while let Some(first) = lexer.rest().chars().next() {
            let kind = lexer.token(first);
            let is_flawed = std::mem::take(&mut lexer.is_flawed);
            lexer.lexed.tokens.push(Token { kind, range: lexer.range(), is_flawed });
            lexer.start = lexer.position;
        }
        lexer
    }

    fn rest(&self) -> &'t str {
        &self.text[self.position..]
    }

    fn rest_of_line(&self) -> &'t str {
        self.rest().split(is_line_break).next().unwrap_or_default()
    }

    /// The rest of the line, cut short if it is very long.
    fn nearby_line(&self) -> &'t str {
        let rest = self.rest();
        rest[..rest.floor_char_boundary(LOOKAHEAD)].split(is_line_break).next().unwrap_or_default()
    }

    fn range(&self) -> TextRange {
        TextRange::new(TextSize::new(self.start as u32), TextSize::new(self.position as u32))
    }

    fn lexeme(&self) -> &'t str {
        &self.text[self.start..self.position]
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.position += if found { expected.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) {
        let rest = self.rest();
        self.position += rest.find(|c| !wanted(c)).unwrap_or(rest.len());
    }

    fn report(&mut self, error: Diagnostic) {
        self.is_flawed = true;
        if self.lexed.errors.len() < MOST_ERRORS {
            self.lexed.errors.push(error);
        }
    }

    /// Reports the token so far as another language's way to write `wanted`.
    fn respell(&mut self, wanted: &str) {
        let (language, found) = (self.lexicon.language, self.lexeme());
        let message = format!("{language} writes `{wanted}`, not `{}`", shortened(found, 20));
        // A word must not run into its neighbours.
        let pad = |neighbour: Option<char>| {
            let touches = neighbour.is_some_and(|c| !c.is_whitespace());
            if touches && wanted.starts_with(char::is_alphabetic) { " " } else { "" }
        };
        let (before, after) =
            (self.text[..self.start].chars().next_back(), self.rest().chars().next());
        let fix =
            [TextEdit::replace(self.range(), format!("{}{wanted}{}", pad(before), pad(after)))];
        let error = Diagnostic::error(Code::InvalidCharacter, self.range(), message);
        self.report(error.with_fix(format!("Write `{wanted}`"), fix));
    }

    fn token(&mut self, first: char) -> SyntaxKind {
        let lexicon = self.lexicon;
        let is_space = |c| match c {
            '\x0b' | '\x0c' => lexicon.has_page_breaks,
            '\n' | '\r' => !lexicon.newline_ends_statement,
            _ => matches!(c, ' ' | '\t'),
        };
        if is_space(first) {
            self.eat_while(is_space);
            return Whitespace;
        }
        if is_line_break(first) {
            let _ = self.eat("\r\n") || self.eat("\n") || self.eat("\r");
            return Newline;
        }
        if !first.is_ascii()
            && let Some(kind) = self.lookalike(first)
        {
            return kind;
        }
        if self.lexicon.names == NameStyle::Atom {
            return self.atom(first);
        }
        if lexicon.is_bracketed
            && let Some(kind) = self.bracketed(first)
        {
            return kind;
        }
        match first {
            '0'..='9' => self.number(),
            '.' if self.at_fraction() => self.number(),
            '"' | '\'' => self.string(first),
            '_' => self.name(),
            _ if first.is_alphabetic() => self.name(),
            _ => self.comment().unwrap_or_else(|| self.punctuation(first)),
        }
    }

    fn name(&mut self) -> SyntaxKind {
        self.eat_while(|c| c.is_alphanumeric() || c == '_');
        let (name, language) = (self.lexeme(), self.lexicon.language);
        let (flaw, rule) = match self.lexicon.names {
            NameStyle::Alphanumeric => {
                (name.chars().find(|c| !c.is_ascii_alphanumeric()), "ASCII letters and digits")
            }
            NameStyle::Underscored => {
                (name.chars().find(|c| !c.is_ascii()), "ASCII letters, digits and `_`")
            }
            _ => (name.chars().next().filter(|c| !c.is_ascii()), "an ASCII letter or `_` first"),
        };
        if let Some(flaw) = flaw {
            let message = format!("`{flaw}` cannot stand here: a {language} name has {rule}");
            self.report(Diagnostic::error(Code::InvalidCharacter, self.range(), message));
        }
        self.lexicon.keyword(name).unwrap_or(Ident)
    }

    fn at_fraction(&self) -> bool {
        matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..])
    }

    fn number(&mut self) -> SyntaxKind {
        let kind = self.digits();
        let (digits_end, rest) = (self.position, self.rest());
        self.eat_while(|c| c.is_ascii_alphanumeric() || c == '_');
        let letters = &rest[..self.position - digits_end];
        if letters.is_empty() || self.lexicon.keyword(letters).is_some() {
            self.position = digits_end;
            return kind;
        }
        if !self.is_flawed {
            let message =
                format!("`{}` is neither a number nor a name", shortened(self.lexeme(), 20));
            let help = "a number has no letters, and a name does not start with a digit";
            self.report(
                Diagnostic::error(Code::InvalidLiteral, self.range(), message).with_help(help),
            );
        }
        Unknown
    }

    fn digits(&mut self) -> SyntaxKind {
        self.eat_while(|c| c.is_ascii_digit());
        let whole = self.lexeme();
        if !self.eat(".") {
            return Int;
        }
        self.eat_while(|c| c.is_ascii_digit());
        let language = self.lexicon.language;
        if !self.lexicon.has_floats {
            let message = format!("{language} has only integers, so a number has no decimal point");
            let error = Diagnostic::error(Code::ForeignSyntax, self.range(), message);
            let whole = if whole.is_empty() { "0" } else { whole };
            let fix = [TextEdit::replace(self.range(), whole)];
            self.report(error.with_fix("Drop the fraction", fix));
        } else if self.lexeme().ends_with('.') {
            let message = "a digit must follow the decimal point";
            let error = Diagnostic::error(Code::InvalidLiteral, self.range(), message);
            self.report(error.with_fix("Drop the point", [TextEdit::replace(self.range(), whole)]));
        }
        Float
    }

    fn punctuation(&mut self, first: char) -> SyntaxKind {
        self.position += first.len_utf8();
        match first {
            '(' => LParen,
            ')' => RParen,
            '{' => LBrace,
            '}' => RBrace,
            ',' => Comma,
            ';' => Semicolon,
            '.' => Dot,
            '+' => Plus,
            '-' => Minus,
            '*' => Star,
            '/' => Slash,
            '%' => Percent,
            '@' if self.lexicon.language == Language::Brewin => At,
            '<' if self.eat("=") => LessEqual,
            '<' => Less,
            '>' if self.eat("=") => GreaterEqual,
            '>' => Greater,
            '!' if self.eat("==") => {
                self.respell("!=");
                NotEqual
            }
            '!' if self.eat("=") => NotEqual,
            '!' => Bang,
            '=' => self.equals_sign(),
            ':' if self.eat("=") => {
                if !self.lexicon.assigns_with_colon {
                    self.respell("=");
                }
                Gets
            }
            ':' => Colon,
            '&' if self.marks_reference() => RefKw,
            '&' => self.logical("&&", And),
            '|' => self.logical("||", Or),
            _ => self.unknown(first),
        }
    }

    fn equals_sign(&mut self) -> SyntaxKind {
        self.eat_while(|c| c == '=');
        let equality = if self.lexicon.assigns_with_colon { "=" } else { "==" };
        match self.lexeme() {
            found if found == equality => {}
            "=" => return Gets,
            _ => self.respell(equality),
        }
        Equal
    }

    /// Whether the `&` just taken stands where no operand ends, as before a parameter.
    fn marks_reference(&self) -> bool {
        let previous = || self.lexed.tokens.iter().rev().find(|token| !token.kind.is_trivia());
        self.lexicon.language == Language::Brewin
            && !self.lexicon.is_bracketed
            && !self.rest().starts_with('&')
            && previous().is_some_and(|token| matches!(token.kind, LParen | Comma | ConversionKw))
    }

    fn logical(&mut self, symbol: &'static str, kind: SyntaxKind) -> SyntaxKind {
        self.eat(&symbol[1..]);
        let wanted = self.lexicon.spelling(kind).unwrap_or(symbol);
        if self.lexeme() != wanted {
            self.respell(wanted);
        }
        kind
    }

    fn unknown(&mut self, first: char) -> SyntaxKind {
        self.eat_while(|c| c == first || (c.is_control() && !c.is_whitespace()));
        let language = self.lexicon.language;
        let message = match first {
            '[' | ']' => format!("{language} has no `[…]` lists or indexing"),
            _ => format!("{} has no meaning in {language}", lookalikes::describe(first)),
        };
        // More brackets on the line would only say the same again.
        let last = self.lexed.errors.last().map(|error| error.range);
        let is_repeat = matches!(first, '[' | ']')
            && last.is_some_and(|last| {
                let since = &self.text[last.start().into()..self.start];
                since.starts_with('[') && since.len() < LOOKAHEAD && !since.contains(is_line_break)
            });
        self.is_flawed = true;
        if !is_repeat {
            self.report(Diagnostic::error(Code::InvalidCharacter, self.range(), message));
        }
        Unknown
    }
}
