//! When what was typed is a whole input.

use brewin_base::Code;
use brewin_hir::Rules;
use brewin_syntax::{Parse, SyntaxKind};

/// Those of a statement or function, a struct, an interface, and what a `try` still needs.
const BODIES: &[&str] =
    &["{ 0; }", "{ 0 }", "{ a: a; }", "{ a; }", "catch \"\" { 0; }", "{ 0; } catch \"\" { 0; }"];

pub(super) fn as_typed(rules: &Rules, text: &str) -> Parse {
    Parse::interactive_of_edition(rules.language, rules.edition, text)
}

fn open_brackets(parse: &Parse) -> isize {
    use SyntaxKind::*;
    let closes_with_words = parse.lexicon().spelling(FiKw).is_some();
    let change = |kind| match kind {
        LParen | LBrace | LBracket => 1,
        IfKw | WhileKw if closes_with_words => 1,
        RParen | RBrace | RBracket | FiKw | OdKw => -1,
        _ => 0,
    };
    parse.root().descendants_with_tokens().map(|element| change(element.kind())).sum()
}

/// Whether a bracket, a comment or a string that may span lines is open, or a body is yet to come.
pub(super) fn is_unfinished(rules: &Rules, text: &str) -> bool {
    let parse = as_typed(rules, text);
    if !parse.has_errors() {
        return false;
    }
    let followed_by = |rest: &str| as_typed(rules, &format!("{text}\n{rest}"));
    let has_open_text = |parse: &Parse| parse.errors().iter().any(|e| e.code == Code::UnclosedText);
    if has_open_text(&parse) {
        return ["*/", "\""].iter().any(|closer| !has_open_text(&followed_by(closer)));
    }
    open_brackets(&parse) > 0 || BODIES.iter().any(|body| !followed_by(body).has_errors())
}

/// Parses a whole input. Its last `;` may be left out.
pub(super) fn parse(rules: &Rules, text: &str) -> Parse {
    let parse = as_typed(rules, text);
    let ended = parse.has_errors().then(|| as_typed(rules, &format!("{text};")));
    ended.filter(|ended| !ended.has_errors()).unwrap_or(parse)
}
