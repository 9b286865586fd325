//! `for` and `do` in the languages that lack them.

use brewin_base::{Code, Diagnostic, Language, TextEdit};

use super::brewin_habits::is_declaring_word;
use super::expressions::{expression, starts_expression, statement_expression};
use super::{blocks, operator_habits};
use crate::SyntaxKind::*;
use crate::parser::Parser;

/// Parses a foreign loop, if one is here.
pub(super) fn statement(p: &mut Parser<'_>) -> bool {
    let name_follows = p.nth(1) == Ident && !p.word(1).starts_line;
    match p.nth_text(0) {
        "for" if name_follows || heads_a_block(p) || heads_clauses(p) => for_loop(p),
        "do" if p.nth(1) == LBrace => do_loop(p),
        _ => return false,
    }
    true
}

/// The number of words inside the parentheses after the name here, if they close nearby.
pub(super) fn parenthesized(p: &Parser<'_>) -> Option<usize> {
    let mut depth = 0;
    let mut head = p.nearby().skip(1).take_while(|word| !matches!(word.kind, LBrace | RBrace));
    let closer = head.position(|word| {
        depth += i32::from(word.kind == LParen) - i32::from(word.kind == RParen);
        depth <= 0
    });
    closer.filter(|_| p.nth(1) == LParen).map(|at| at - 1)
}

/// Whether the name here is followed by `( … ) {`, which no call is.
pub(super) fn heads_a_block(p: &Parser<'_>) -> bool {
    parenthesized(p).is_some_and(|length| p.nth(length + 3) == LBrace)
}

/// Whether the name here is followed by `( …; … )`, which no call is either.
fn heads_clauses(p: &Parser<'_>) -> bool {
    parenthesized(p).is_some_and(|length| (0..length).any(|at| p.nth(at + 2) == Semicolon))
}

/// One of the three clauses in the head of a `for`. An update is written out.
fn for_clause(p: &mut Parser<'_>) -> Option<String> {
    if is_declaring_word(p.nth_text(0)) && p.nth(1) == Ident {
        if p.lexicon.has(BlockVarKw) && p.nth(2) == Gets {
            return Some(declaration(p));
        }
        p.bump();
    }
    let first = p.range();
    if operator_habits::at_doubled_sign(p) && p.nth(2) == Ident {
        return operator_habits::prefix_step(p);
    }
    starts_expression(p)
        .then(|| statement_expression(p).unwrap_or_else(|| p.text[p.range_from(first)].to_owned()))
}

/// Takes `var i = 0`, and returns it as a declaration and an assignment.
fn declaration(p: &mut Parser<'_>) -> String {
    let (marker, name) = (p.open(), p.word(1).range);
    let keyword = p.spelling(if p.at(BlockVarKw) { BlockVarKw } else { VarKw });
    p.bump();
    p.leaf(Name);
    p.bump();
    expression(p);
    p.close(marker, VarDecl);
    format!("{keyword} {}; {}", &p.text[name], &p.text[p.range_from(name)])
}

fn for_loop(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    // This silences errors in the head; the one that is kept needs the body for its fix.
    p.silence();
    p.bump();
    let mut clauses = Vec::new();
    if p.eat(LParen) {
        clauses.push(for_clause(p));
        while p.eat(Semicolon) {
            clauses.push(for_clause(p));
        }
    } else {
        let variable = p.open();
        p.leaf(NameRef);
        p.placeholder(Error);
        p.close(variable, Assign);
    }
    let is_c_style = clauses.len() == 3 && p.eat(RParen);
    while !is_c_style
        && !matches!(p.current(), LBrace | RBrace | Newline | Eof)
        && !p.word(0).starts_line
    {
        p.bump();
    }
    let message = format!("{} has no `for`: write a `while` loop", p.lexicon.title());
    let mut error = Diagnostic::error(Code::ForeignSyntax, keyword.range, message);
    let head = p.range_from(keyword.range);
    if p.at(LBrace) {
        blocks::block(p, While, keyword);
        let end = p.previous();
        // Elsewhere, moving the first clause out may clash with another declaration.
        let is_mechanical = is_c_style && p.lexicon.language == Language::Brewin;
        if let ([start, condition, step], true, RBrace) = (&clauses[..], is_mechanical, end.kind) {
            let statement = |clause: &Option<String>| {
                clause.as_ref().map_or(String::new(), |code| format!("{code}; "))
            };
            let condition = condition.as_deref().or(p.lexicon.spelling(TrueKw)).unwrap_or("1");
            let head = TextEdit::replace(
                head,
                format!("{}{} ({condition})", statement(start), p.spelling(WhileKw)),
            );
            let step = TextEdit::insert(end.range.start(), statement(step));
            error = error.with_fix("Write a `while` loop", [head, step]);
        }
    }
    p.report_habit(error);
    p.close(marker, Error);
}

fn do_loop(p: &mut Parser<'_>) {
    let (marker, keyword) = (p.open(), p.word(0));
    let (language, own) = (p.lexicon.language, p.lexicon.spelling(WhileKw).unwrap_or("for"));
    let message = format!("{language} has no `do … while`: write a `{own}` loop");
    p.report(Diagnostic::error(Code::ForeignSyntax, keyword.range, message));
    p.bump();
    blocks::block(p, While, keyword);
    if p.nth_text(0) == "while" {
        p.bump();
        expression(p);
        p.eat(Semicolon);
    }
    p.close(marker, Error);
}
