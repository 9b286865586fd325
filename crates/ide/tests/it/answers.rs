//! Each feature's answer at a cursor as one line, for tests that list many cases.

use brewin_analysis::Database;
use brewin_base::{Language, TextEdit, TextRange, TextSize};
use brewin_ide as ide;

use crate::{annotated, at_cursor, whole};

pub(crate) type Feature = fn(&Database, TextSize) -> String;

/// Each case, and what the feature answers at its cursor, or at its start if it has none.
pub(crate) fn answers(dialect: &str, cases: &[&str], feature: Feature) -> String {
    let answer = |case: &&str| {
        let start = if case.contains("$0") { "" } else { "$0" };
        let comment = format!("/* dialect: {dialect} */ ");
        let (db, cursor) = at_cursor(Language::Brewin, &format!("{comment}{start}{case}"));
        let answer = feature(&db, cursor).replace(&comment, "");
        format!("{case}\n  → {}", answer.replace('\n', "\n    ")).trim_end().to_owned() + "\n"
    };
    cases.iter().map(answer).collect()
}

fn marked(db: &Database, ranges: impl Iterator<Item = TextRange>) -> String {
    let ranges: Vec<_> = ranges.map(|range| (range, String::new())).collect();
    if ranges.is_empty() { "nothing".to_owned() } else { annotated(db.parse().text(), ranges) }
}

pub(crate) fn hover(db: &Database, cursor: TextSize) -> String {
    let text =
        ide::hover(db, cursor, None).map_or("nothing".to_owned(), |own| own.contents.plain());
    Vec::from_iter(text.replace("\n\n", " ¶ ").split_whitespace()).join(" ")
}

pub(crate) fn definitions(db: &Database, cursor: TextSize) -> String {
    marked(db, ide::definitions(db, cursor).iter().map(|target| target.focus))
}

pub(crate) fn type_definitions(db: &Database, cursor: TextSize) -> String {
    let targets = ide::type_definitions(db, cursor);
    targets.first().map_or("nothing", |target| &db.parse().text()[target.range]).to_owned()
}

pub(crate) fn references(db: &Database, cursor: TextSize) -> String {
    marked(db, ide::references(db, cursor).iter().map(|reference| reference.range))
}

/// The new name is the last word of the text, in a comment: `/* to x */`.
pub(crate) fn rename(db: &Database, cursor: TextSize) -> String {
    let text = db.parse().text();
    let (code, request) = text.rsplit_once(" /* to ").unwrap();
    match ide::rename(db, cursor, request.trim_end_matches(" */")) {
        Ok(edits) => TextEdit::apply_all(code, &edits),
        Err(reason) => reason,
    }
}

pub(crate) fn completions(db: &Database, cursor: TextSize) -> String {
    let found = ide::completions(db, cursor);
    Vec::from_iter(found.items.iter().map(|item| &item.label[..])).join(" ")
}

pub(crate) fn signature(db: &Database, cursor: TextSize) -> String {
    let Some(help) = ide::signature_help(db, cursor) else { return "nothing".to_owned() };
    let ide::Signature { label, parameters, active_parameter, .. } = &help.signatures[help.active];
    format!("{label} at {}", &label[parameters[*active_parameter].clone()])
}

pub(crate) fn hints(db: &Database, _: TextSize) -> String {
    let others = ide::inlay_hints(db, whole(db)).into_iter().map(|hint| (hint.offset, hint.label));
    let delays = ide::delay_hints(db, whole(db)).into_iter().map(|hint| (hint.offset, hint.label));
    let hints = delays.chain(others).map(|(at, label)| TextEdit::insert(at, format!("«{label}»")));
    let mut edits = Vec::from_iter(hints);
    edits.sort_by_key(|edit| edit.range.start());
    TextEdit::apply_all(db.parse().text(), &edits)
}

/// The names, which are what a grammar alone cannot tell apart.
pub(crate) fn tokens(db: &Database, _: TextSize) -> String {
    let mut tokens = ide::semantic_tokens(db, whole(db));
    tokens.retain(|token| token.kind as u8 >= ide::TokenKind::Function as u8);
    let line = |token: &ide::SemanticToken| {
        let kind = token.type_kind.map_or(format!("{:?}", token.kind), |kind| format!("{kind:?}"));
        let modifiers: String =
            token.modifiers.iter_names().map(|own| format!(" {}", own.0)).collect();
        format!("{} {kind}{}", &db.parse().text()[token.range], modifiers.to_lowercase())
    };
    Vec::from_iter(tokens.iter().map(line)).join("\n")
}

pub(crate) fn outline(db: &Database, _: TextSize) -> String {
    fn listing(symbol: &ide::Symbol) -> String {
        let kind =
            symbol.type_kind.map_or(format!("{:?}", symbol.kind), |kind| format!("{kind:?}"));
        let detail = symbol.detail.as_deref().unwrap_or_default();
        let children = symbol.children.iter().map(|child| format!("\n{}", listing(child)));
        format!("{kind} {} {detail}", symbol.name).trim_end().to_owned()
            + &String::from_iter(children).replace('\n', "\n  ")
    }
    Vec::from_iter(ide::outline(db.parse()).iter().map(listing)).join("\n")
}

pub(crate) fn folds(db: &Database, _: TextSize) -> String {
    marked(db, ide::folds(db.parse()).iter().map(|fold| fold.range))
}

/// The function at the cursor, between its callers and its callees.
pub(crate) fn calls(db: &Database, cursor: TextSize) -> String {
    let Some(item) = ide::call_item(db, cursor).pop() else { return "nothing".to_owned() };
    let names = |calls: Vec<ide::Calls>| Vec::from_iter(calls.into_iter().map(|own| own.item.name));
    let (callers, callees) =
        (ide::incoming_calls(db, item.focus), ide::outgoing_calls(db, item.focus));
    format!("{:?} {} {:?}", names(callers), item.name, names(callees))
}

/// The live run's hints, and each failure that trying inputs finds.
pub(crate) fn runs(db: &Database, _: TextSize) -> String {
    let dialect = db.rules().dialect.unwrap();
    let live = ide::live_results(db.parse(), dialect, &|| false).unwrap();
    let findings = ide::explore(db.parse(), dialect, &|| false).unwrap().findings;
    let hints = live.hints.into_iter().map(|hint| hint.label);
    Vec::from_iter(hints.chain(findings.into_iter().map(|own| own.diagnostic.message))).join("\n")
}
