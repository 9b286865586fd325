//! The edition that a text is written in.

use std::collections::BTreeSet;

use brewin_base::{Code, Diagnostic, Dialect, Edition, Language};
use brewin_hir::Rules;
use brewin_syntax::SyntaxKind::{Func, InterfaceKw, Name, Param, StructKw, VarDecl};
use brewin_syntax::{Lexicon, Parse, SyntaxNode, ast};

/// The tokens that start a function. `None` stands for its name.
fn head(edition: Edition) -> &'static [Option<&'static str>] {
    match edition {
        Edition::Fall2025 => &[Some("def"), None, Some("(")],
        Edition::Fall2026 => &[Some("["), Some("func")],
        _ => &[Some("func"), None, Some("(")],
    }
}

/// Words and single marks, less the comments and strings, which all editions write alike.
fn tokens(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            if let Some(rest) = text.strip_prefix("/*") {
                text = rest.split_once("*/")?.1;
            } else if let Some(rest) = text.strip_prefix('"') {
                text = rest.split_once(['"', '\n'])?.1;
            } else {
                let word = text.find(|c| !is_word_part(c)).unwrap_or(text.len());
                let token;
                (token, text) = text.split_at(word.max(text.chars().next()?.len_utf8()));
                return Some(token);
            }
        }
    })
}

/// How many functions start in this edition's way, counting no further than `most`.
fn functions(text: &str, edition: Edition, most: usize) -> usize {
    let [Some(first), rest @ ..] = head(edition) else { return 0 };
    if !text.contains(first) {
        return 0;
    }
    let (mut tokens, mut count) = (tokens(text), 0);
    while count < most && tokens.any(|token| token == *first) {
        let mut after = tokens.clone();
        let fits = |wanted: &Option<&str>| {
            after.next().is_some_and(|token| wanted.is_none_or(|wanted| wanted == token))
        };
        count += usize::from(rest.iter().all(fits));
    }
    count
}

fn has_function(text: &str, edition: Edition) -> bool {
    functions(text, edition, 1) > 0
}

/// The editions worth comparing, earliest first: those in whose way the most functions start. A
/// parser skips another year's functions with one error, which must not pass for a close fit.
pub(crate) fn candidates(text: &str) -> Vec<Edition> {
    let all = || Edition::ALL.iter().copied();
    let mut found = Vec::from_iter(all().filter(|&edition| has_function(text, edition)));
    if found.is_empty() {
        let first = tokens(text).next();
        let may_start = |&edition: &Edition| {
            let lexicon = Lexicon::of_edition(Language::Brewin, edition);
            let types = [StructKw, InterfaceKw].map(|keyword| lexicon.spelling(keyword));
            first.is_some() && (head(edition)[0] == first || types.contains(&first))
        };
        found.extend(all().filter(may_start));
    } else if found.len() > 1 {
        let count = |&edition: &Edition| functions(text, edition, usize::MAX);
        let most = found.iter().map(count).max();
        found.retain(|edition| Some(count(edition)) == most);
    }
    found
}

/// The names that get a value or a place in `node`.
fn defined_names(node: &SyntaxNode, rules: &Rules) -> impl Iterator<Item = String> {
    node.descendants().filter_map(|node| match node.kind() {
        Func | Param | VarDecl => Some(node.children().find(|it| it.kind() == Name)?.to_string()),
        _ if rules.finds_names_on_call_stack() => {
            Some(ast::Assign::cast(node)?.target()?.to_string())
        }
        _ => None,
    })
}

/// How many variables each function uses that nothing in its reach defines. The analysis cannot
/// say, since it stops at another year's syntax.
fn undefined_names(parse: &Parse) -> usize {
    let (root, rules) = (parse.root(), Rules::of_parse(parse, Dialect::default()));
    let everywhere: BTreeSet<String> = match rules.finds_names_on_call_stack() {
        true => defined_names(&root, rules).collect(),
        false => root
            .children()
            .filter_map(ast::Function::cast)
            .filter_map(|function| Some(function.name()?.to_string()))
            .collect(),
    };
    let is_callee = |name: &SyntaxNode| {
        name.parent().and_then(ast::Call::cast).and_then(|call| call.callee()).as_ref()
            == Some(name)
    };
    let count = |item: SyntaxNode| {
        let own = BTreeSet::from_iter(defined_names(&item, rules));
        let used = item.descendants().filter(|node| ast::NameRef::cast(node.clone()).is_some());
        let used = used.filter(|name| !is_callee(name)).map(|name| name.to_string());
        let is_defined = |name: &String| {
            own.contains(name) || everywhere.contains(name) || rules.is_receiver(name)
        };
        BTreeSet::from_iter(used.filter(|name| !is_defined(name))).len()
    };
    root.children().map(count).sum()
}

fn error_count(parse: &Parse) -> usize {
    parse.error_count() + undefined_names(parse)
}

pub(crate) fn read_as(parse: &Parse, edition: Edition) -> Parse {
    match parse.edition() == edition.within(parse.language()) {
        true => parse.clone(),
        false => Parse::of_edition(parse.language(), edition, parse.text()),
    }
}

fn is_clean_default(parse: &Parse) -> bool {
    parse.edition() == Edition::default() && !parse.has_errors()
}

/// Whether it is without errors, and would have some under any other edition.
fn has_no_rival(parse: &Parse) -> bool {
    let is_alike =
        |&other: &Edition| other != parse.edition() && head(other) == head(parse.edition());
    is_clean_default(parse) || (!parse.has_errors() && !Edition::ALL.iter().any(is_alike))
}

/// The text under the edition that fits it best. On a tie that is `preferred`, or the earliest.
/// If none fits, it stays as it was read.
fn best_reading(parse: Parse, preferred: Option<Edition>) -> Parse {
    let readings = candidates(parse.text()).into_iter().map(|edition| read_as(&parse, edition));
    let readings = Vec::from_iter(readings);
    let rank = |reading: &&Parse| (error_count(reading), Some(reading.edition()) != preferred);
    let best = match &readings[..] {
        [only] => Some(only),
        [first, ..] if is_clean_default(first) => Some(first),
        _ => readings.iter().min_by_key(rank),
    };
    best.cloned().unwrap_or(parse)
}

pub(crate) fn edition(parse: Parse) -> Parse {
    if has_no_rival(&parse) { parse } else { best_reading(parse, None) }
}

/// As [`edition`], but a half-typed text keeps its edition, and is seldom parsed again.
pub(crate) fn edition_after_edit(parse: Parse) -> Parse {
    let is_foreign = |it: &Diagnostic| matches!(it.code, Code::OtherEdition | Code::ForeignSyntax);
    let is_settled = match parse.has_errors() {
        true => {
            has_function(parse.text(), parse.edition()) && !parse.errors().iter().all(is_foreign)
        }
        // The default edition has no declarations.
        false => has_no_rival(&parse) || parse.root().descendants().any(|it| it.kind() == VarDecl),
    };
    let own = parse.edition();
    if is_settled { parse } else { best_reading(parse, Some(own)) }
}
