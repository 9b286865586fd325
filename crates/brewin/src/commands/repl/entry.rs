//! When what was typed is a whole input.

use brewin_base::{Code, Language};
use brewin_syntax::{Lexicon, Parse, SyntaxKind};

fn open_brackets(parse: &Parse) -> isize {
    use SyntaxKind::*;
    let closes_with_words = Lexicon::of(parse.language()).spelling(FiKw).is_some();
    let change = |kind| match kind {
        LParen | LBrace => 1,
        IfKw | WhileKw if closes_with_words => 1,
        RParen | RBrace | FiKw | OdKw => -1,
        _ => 0,
    };
    parse.root().descendants_with_tokens().map(|element| change(element.kind())).sum()
}

/// Whether a bracket, a comment or a string that may span lines is open, or a body is yet to come.
pub(super) fn is_unfinished(language: Language, text: &str) -> bool {
    let parse = Parse::interactive(language, text);
    if !parse.has_errors() {
        return false;
    }
    let followed_by = |rest: &str| Parse::interactive(language, &format!("{text}\n{rest}"));
    let has_open_text = |parse: &Parse| parse.errors().iter().any(|e| e.code == Code::UnclosedText);
    if has_open_text(&parse) {
        return ["*/", "\""].iter().any(|closer| !has_open_text(&followed_by(closer)));
    }
    open_brackets(&parse) > 0
        || ["{ 0; }", "{ 0 }"].iter().any(|body| !followed_by(body).has_errors())
}

/// Parses a whole input. Its last `;` may be left out.
pub(super) fn parse(language: Language, text: &str) -> Parse {
    let parse = Parse::interactive(language, text);
    let ended = parse.has_errors().then(|| Parse::interactive(language, &format!("{text};")));
    ended.filter(|ended| !ended.has_errors()).unwrap_or(parse)
}
