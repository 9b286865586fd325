use brewin_base::limits::TREE_DEPTH;
use brewin_base::wording::shortened;
use brewin_base::{Code, Diagnostic};

use super::tokens::Token;
use crate::SyntaxKind::{self, *};
use crate::lexer::MOST_ERRORS;

enum Stop {
    Misfit(Box<Diagnostic>),
    TooDeep,
}

type Step = Result<(), Stop>;

struct Reader<'t> {
    text: &'t str,
    /// Ends with `Eof`, which is never taken.
    tokens: &'t [Token],
    position: usize,
    depth: u32,
}

pub(super) fn errors(text: &str, tokens: &[Token]) -> Vec<Diagnostic> {
    let (mut reader, mut errors) = (Reader { text, tokens, position: 0, depth: 0 }, Vec::new());
    while reader.skip_newlines() != Eof && errors.len() < MOST_ERRORS {
        match reader.listed_statement() {
            Ok(()) => {}
            Err(Stop::TooDeep) => break,
            Err(Stop::Misfit(error)) => {
                errors.push(*error);
                reader.skip_to_statement();
            }
        }
    }
    errors
}

fn misfit(token: Token, message: String) -> Stop {
    Stop::Misfit(Box::new(Diagnostic::error(Code::SyntaxError, token.range, message)))
}

impl Reader<'_> {
    fn current(&self) -> Token {
        self.tokens[self.position]
    }

    fn take(&mut self) -> Token {
        let token = self.current();
        self.position += usize::from(token.kind != Eof);
        token
    }

    fn eat(&mut self, kind: SyntaxKind) -> bool {
        self.current().kind == kind && self.take().kind == kind
    }

    fn skip_newlines(&mut self) -> SyntaxKind {
        while self.eat(Newline) {}
        self.current().kind
    }

    /// After an error, reading goes on at the top level, even if a block was open.
    fn skip_to_statement(&mut self) {
        while !matches!(self.take().kind, Newline | Eof)
            && !matches!(self.current().kind, VarKw | IfKw | WhileKw | PrintKw)
        {}
    }

    fn expected(&self, what: &str, token: Token) -> Stop {
        let found = match token.kind {
            Eof => "the end of the file".to_owned(),
            Newline => "the end of the line".to_owned(),
            _ => format!("`{}`", shortened(&self.text[token.range], 20)),
        };
        misfit(token, format!("expected {what}, found {found}"))
    }

    fn expect(&mut self, kind: SyntaxKind, what: &str) -> Step {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what, self.current())) }
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Step) -> Step {
        if self.depth > TREE_DEPTH {
            return Err(Stop::TooDeep);
        }
        self.depth += 1;
        let step = rule(self);
        self.depth -= 1;
        step
    }

    fn listed_statement(&mut self) -> Step {
        if !self.eat(VarKw) {
            return self.statement();
        }
        self.expect(Ident, "a variable name")?;
        if self.eat(Gets) {
            self.expression()?;
        }
        self.end_of_statement()
    }

    fn statement(&mut self) -> Step {
        if self.eat(LBrace) {
            while !matches!(self.skip_newlines(), RBrace | Eof) {
                self.nested(Self::listed_statement)?;
            }
            self.expect(RBrace, "`}`")
        } else if self.eat(WhileKw) {
            self.condition()?;
            self.body()
        } else if self.eat(IfKw) {
            self.condition()?;
            self.body()?;
            self.skip_newlines();
            if self.eat(ElseKw) { self.body() } else { Ok(()) }
        } else {
            self.eat(PrintKw);
            self.expression()?;
            self.end_of_statement()
        }
    }

    fn condition(&mut self) -> Step {
        self.expect(LParen, "`(`")?;
        self.skip_newlines();
        self.expression()?;
        self.skip_newlines();
        self.expect(RParen, "`)`")
    }

    fn body(&mut self) -> Step {
        self.skip_newlines();
        self.nested(Self::statement)
    }

    fn end_of_statement(&mut self) -> Step {
        match self.current().kind {
            Eof => Ok(()),
            RBrace if self.depth > 0 => Ok(()),
            _ => self.expect(Newline, "the end of the line or an operator"),
        }
    }

    /// Precedence never decides whether an expression is valid, so all operators are alike here.
    fn expression(&mut self) -> Step {
        let (start, first) = (self.position, self.current());
        self.operand()?;
        while self.current().kind.is_operator() && !matches!(self.current().kind, Bang | Gets) {
            self.take();
            self.operand()?;
        }
        let is_variable = first.kind == Ident && self.position == start + 1;
        let sign = self.current();
        if self.eat(Gets) {
            self.nested(Self::expression)?;
            if !is_variable {
                return Err(misfit(sign, "only a variable can be assigned to".to_owned()));
            }
        }
        Ok(())
    }

    fn operand(&mut self) -> Step {
        while self.eat(Minus) || self.eat(Bang) {}
        let token = self.take();
        match token.kind {
            Ident | Float | Str | TrueKw | FalseKw | NilKw => Ok(()),
            LParen => {
                self.nested(Self::expression)?;
                self.expect(RParen, "`)`")
            }
            _ => Err(self.expected("an expression", token)),
        }
    }
}
