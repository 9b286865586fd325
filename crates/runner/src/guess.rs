//! The edition and the dialect of a text for which nothing names one.

use brewin_analysis::Database;
use brewin_base::{Code, Diagnostic, Dialect, Edition, Severity};
use brewin_hir::{Mode, Program, Rules};
use brewin_syntax::Parse;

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
    let supported = || Edition::ALL.iter().copied().filter(|edition| edition.is_supported());
    let mut found = Vec::from_iter(supported().filter(|&edition| has_function(text, edition)));
    if found.is_empty() {
        let first = tokens(text).next();
        found.extend(supported().filter(|&edition| head(edition)[0] == first));
    } else if found.len() > 1 {
        let count = |&edition: &Edition| functions(text, edition, usize::MAX);
        let most = found.iter().map(count).max();
        found.retain(|edition| Some(count(edition)) == most);
    }
    found
}

fn error_count(parse: &Parse) -> usize {
    let database = Database::new(parse.clone(), dialect(parse));
    let errors = database.diagnostics().iter().filter(|it| it.severity == Severity::Error);
    // One such error stands for every place that it marks.
    errors.map(|it| if it.code == Code::OtherEdition { 1 + it.labels.len() } else { 1 }).sum()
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

/// The text under the edition that fits it best. If none does, it stays as it was read.
pub(crate) fn edition(parse: Parse) -> Parse {
    let is_alike =
        |&other: &Edition| other != parse.edition() && head(other) == head(parse.edition());
    let has_no_rival = !parse.has_errors() && !Edition::ALL.iter().any(is_alike);
    if has_no_rival || is_clean_default(&parse) {
        return parse;
    }
    let readings = candidates(parse.text()).into_iter().map(|edition| read_as(&parse, edition));
    let readings = Vec::from_iter(readings);
    let best = match &readings[..] {
        [only] => Some(only),
        [first, ..] if is_clean_default(first) => Some(first),
        _ => readings.iter().min_by_key(|reading| error_count(reading)),
    };
    best.cloned().unwrap_or(parse)
}

/// As [`edition`], but a half-typed text keeps its edition, and is not parsed again.
pub(crate) fn edition_after_edit(parse: Parse) -> Parse {
    let is_half_typed = parse.has_errors()
        && has_function(parse.text(), parse.edition())
        && parse.errors().iter().all(|error| error.code != Code::OtherEdition);
    if is_half_typed { parse } else { edition(parse) }
}

/// Whether the text uses no syntax that `rules` lack. A text that does not parse fits any.
pub(crate) fn fits(parse: &Parse, rules: &Rules) -> bool {
    let needs_another =
        |errors: Vec<Diagnostic>| errors.iter().any(|it| it.code == Code::NeedsDialect);
    !rules.lacks_any()
        || parse.has_errors()
        || !Program::lower(parse, rules.dialect.unwrap_or_default(), Mode::File)
            .is_err_and(needs_another)
}

/// The last dialect whose syntax fits, or else the last.
pub(crate) fn dialect(parse: &Parse) -> Dialect {
    let all = Vec::from_iter(Rules::of_parse(parse, Dialect::default()).dialects());
    let best = all.iter().rev().find(|rules| fits(parse, rules)).or(all.last());
    best.and_then(|rules| rules.dialect).unwrap_or_default()
}
