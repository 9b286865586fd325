use brewin_base::{Code, Diagnostic};

use super::expressions::{expression, starts_expression};
use super::{Grammar, blocks, brewin_habits, chain, statements};
use crate::SyntaxKind::*;
use crate::parser::Parser;

pub(super) const GRAMMAR: Grammar = Grammar {
    root,
    brackets: (&[LBrace], &[RBrace]),
    statement,
    input: statement,
    levels: &[
        chain(&[Or]),
        chain(&[And]),
        chain(&[Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual]),
        chain(&[Plus, Minus]),
        chain(&[Star, Slash]),
    ],
    unary: &[Minus, Bang],
    assignment_is_expression: false,
    lambda: Some(LambdaKw),
    has_calls: true,
    has_fields: true,
    has_free_bodies: false,
};

fn root(p: &mut Parser<'_>) {
    if p.at(Eof) {
        statements::empty_file(p, "`func main() { … }`");
    }
    while !p.at(Eof) {
        if p.at(FuncKw) && p.nth(1) == Ident {
            p.mark_restart();
        }
        p.part(item_length(p), item);
    }
}

/// The number of words before the next top-level function. A `func` inside open braces starts
/// one too, unless its place on its line shows that it was meant to be nested.
fn item_length(p: &Parser<'_>) -> usize {
    let words = p.upcoming();
    let mut depth = 0;
    let next = words.windows(3).position(|window| {
        let [before, keyword, name] = window else { return false };
        depth += i32::from(before.kind == LBrace) - i32::from(before.kind == RBrace);
        let is_nested = depth > 0 && (!keyword.starts_line || keyword.indent > words[0].indent);
        keyword.kind == FuncKw && name.kind == Ident && !is_nested
    });
    next.map_or(words.len(), |before| before + 1)
}

fn item(p: &mut Parser<'_>) {
    while !p.at(Eof) {
        p.recovering(|p| {
            if brewin_habits::top_level(p) {
                return;
            }
            if p.at(FuncKw) {
                statements::function(p);
            } else if p.at(Semicolon) || p.at(RBrace) {
                statements::stray(p);
            } else {
                outside_function(p);
            }
        });
    }
}

fn outside_function(p: &mut Parser<'_>) {
    if starts_expression(p) || matches!(p.current(), IfKw | WhileKw | ReturnKw) {
        let message = "this is outside any function: a Brewin file holds only `func` definitions";
        let help = match p.unclosed {
            ..0 => "the function above has one `}` too many",
            _ => "move it into `func main() { … }`",
        };
        p.report_here(Diagnostic::error(Code::SyntaxError, p.range(), message).with_help(help));
    } else {
        p.expected("`func`");
    }
    p.skip_until(|p| p.at(FuncKw));
}

fn statement(p: &mut Parser<'_>) {
    match p.current() {
        IfKw => statements::if_statement(p),
        WhileKw => statements::while_statement(p),
        LBrace => blocks::lone_block(p),
        FuncKw if p.nth(1) == Ident => {
            statements::nested_function(p, "move it out, or write `name = lambda(…) { … };`");
        }
        ReturnKw => {
            let marker = p.open();
            p.bump();
            let next_is_assignment = p.word(0).starts_line && p.nth(1) == Gets;
            if starts_expression(p) && !next_is_assignment {
                expression(p);
            }
            statements::semicolon(p);
            p.close(marker, Return);
        }
        Ident if brewin_habits::statement(p) => {}
        _ => statements::expression_statement(p, statements::semicolon),
    }
}
