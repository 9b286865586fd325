use brewin_base::{Code, Diagnostic};

use super::{Grammar, script};
use crate::SyntaxKind::{self, *};
use crate::parser::Parser;
use crate::words::Word;

pub(super) const GRAMMAR: Grammar = Grammar {
    root: script,
    brackets: (&[LParen], &[RParen]),
    statement: form,
    input: form,
    levels: &[],
    unary: &[],
    assignment_is_expression: true,
    lambda: None,
    has_calls: true,
    has_fields: true,
    has_paths: false,
    has_types: false,
    has_free_bodies: true,
};

/// A form whose opening parenthesis has been taken.
struct Open {
    parenthesis: Word,
    head: Word,
    /// How the form is written, for errors.
    shape: &'static str,
    /// A part is missing, and so is a `)`: a form inside must have taken both.
    is_short: bool,
}

impl Open {
    fn at(p: &Parser<'_>, shape: &'static str) -> Open {
        Open { parenthesis: p.word(0), head: p.word(1), shape, is_short: false }
    }

    fn is_over(&self, p: &Parser<'_>) -> bool {
        matches!(p.current(), RParen | Eof) || p.is_dedented(self.parenthesis, self.head)
    }

    fn misshapen(&self, p: &mut Parser<'_>, problem: &str) {
        let message = format!("{problem}: write `{}`", self.shape);
        match self.is_over(p) {
            true => p.report(Diagnostic::error(Code::SyntaxError, self.head.range, message)),
            false => p.report_here(Diagnostic::error(Code::SyntaxError, p.range(), message)),
        }
    }

    fn part(&mut self, p: &mut Parser<'_>, what: &str) {
        if self.is_over(p) {
            self.is_short = p.unclosed > 0 && self.head.kind != RParen;
            if !self.is_short {
                self.misshapen(p, &format!("{what} is missing"));
            }
            p.placeholder(Error);
        } else {
            p.recovering(form);
        }
    }

    fn rest(&self, p: &mut Parser<'_>) {
        while !self.is_over(p) {
            p.recovering(form);
        }
    }

    fn arguments(&self, p: &mut Parser<'_>) {
        // The operators take two arguments, which shows where a missing `)` belongs.
        let is_operator = matches!(&p.text[self.head.range], "+" | "-" | "*" | "/" | "=");
        let mut count = 0;
        while !(self.is_over(p) || (is_operator && count == 2 && p.unclosed > 0)) {
            p.recovering(form);
            count += 1;
        }
    }

    fn name(&self, p: &mut Parser<'_>, kind: SyntaxKind) {
        if is_name(p.current()) && !self.is_over(p) {
            return name(p, kind);
        }
        self.misshapen(p, "expected a name");
        if self.is_over(p) || p.at(LParen) { p.placeholder(Error) } else { p.leaf(Error) }
    }

    fn close(self, p: &mut Parser<'_>) {
        // With a parenthesis missing, a form that has all its parts is the likeliest to lack it.
        if !self.is_over(p) && p.unclosed <= 0 {
            self.misshapen(p, "this form has too many parts");
            let marker = p.open();
            self.rest(p);
            p.close(marker, Error);
        }
        if !p.at(RParen) || p.is_dedented(self.parenthesis, self.head) || self.is_short {
            p.unclosed -= 1;
            p.missing_parenthesis(self.parenthesis.range);
        } else {
            p.bump();
        }
    }
}

/// The special forms' words are special only at the head of a form.
fn is_name(kind: SyntaxKind) -> bool {
    matches!(kind, Ident | FuncKw | SetKw | BeginKw | IfKw | ClassKw | AttrKw)
}

fn name(p: &mut Parser<'_>, kind: SyntaxKind) {
    let marker = p.open();
    p.bump_as(Ident);
    p.close(marker, kind);
}

fn form(p: &mut Parser<'_>) {
    match p.current() {
        RParen | Eof => {}
        LParen => list(p),
        kind if is_name(kind) => name(p, NameRef),
        _ => p.leaf(Literal),
    }
}

fn list(p: &mut Parser<'_>) {
    let marker = p.open();
    let (kind, shape) = match p.nth(1) {
        SetKw => (Assign, "(set name value)"),
        FuncKw => (Func, "(def name (parameters) body)"),
        BeginKw => (Block, "(begin forms)"),
        IfKw => (If, "(if condition then else)"),
        ClassKw => (Class, "(class Name Parent body)"),
        AttrKw => (Field, "(attr instance name)"),
        _ => (Call, "(function arguments)"),
    };
    let mut open = Open::at(p, shape);
    p.bump();
    if kind != Call {
        p.bump();
    }
    match kind {
        Assign => {
            if p.at(LParen) && p.nth(1) == AttrKw {
                p.recovering(list);
            } else {
                open.name(p, NameRef);
            }
            open.part(p, "the value");
        }
        Func | Class => {
            open.name(p, Name);
            if kind == Func {
                parameters(p, &open)
            } else {
                open.part(p, "the parent class")
            }
            open.part(p, "the body");
            open.rest(p);
        }
        If => {
            for part in ["the condition", "the first branch", "the second branch"] {
                open.part(p, part);
            }
        }
        Field => {
            open.part(p, "the instance");
            open.name(p, Name);
        }
        Block => open.rest(p),
        _ => {
            open.part(p, "the function");
            if !open.is_over(p) {
                let arguments = p.open();
                open.arguments(p);
                p.close(arguments, ArgList);
            }
        }
    }
    open.close(p);
    p.close(marker, kind);
}

fn parameters(p: &mut Parser<'_>, definition: &Open) {
    if !p.at(LParen) {
        definition.misshapen(p, "the parameter list is missing");
        return p.placeholder(Error);
    }
    let marker = p.open();
    let open = Open::at(p, "(name name …)");
    p.bump();
    while !open.is_over(p) && !p.at(LParen) && (is_name(p.current()) || p.unclosed <= 0) {
        let parameter = p.open();
        open.name(p, Name);
        p.close(parameter, Param);
    }
    open.close(p);
    p.close(marker, ParamList);
}
