//! Every feature, on damaged and on very deep programs: no panic, and ranges that clients accept.

use brewin_analysis::Database;
use brewin_base::Language::{self, *};
use brewin_base::limits::THREAD_STACK_BYTES;
use brewin_base::{Edition, TextEdit, TextRange, TextSize};
use brewin_ide as ide;
use fastrand::Rng;

use crate::{database, database_of, whole};

#[track_caller]
fn assert_inside(db: &Database, outer: TextRange, inner: TextRange) {
    let is_text = db.parse().text().get(std::ops::Range::<usize>::from(inner)).is_some();
    assert!(is_text && outer.contains_range(inner), "{inner:?} in {outer:?}");
}

fn check_symbols(db: &Database, outer: TextRange, symbols: &[ide::Symbol]) {
    for symbol in symbols {
        assert!(!symbol.name.trim().is_empty());
        assert_inside(db, outer, symbol.range);
        assert_inside(db, symbol.range, symbol.focus);
        check_symbols(db, symbol.range, &symbol.children);
    }
}

fn ask_about_file(db: &Database) -> ide::Live {
    let (parse, all) = (db.parse(), whole(db));
    check_symbols(db, all, &ide::outline(parse));
    let live = ide::live_results(parse, db.rules().dialect.unwrap_or_default(), &|| false).unwrap();
    let tokens = ide::semantic_tokens(db, all);
    assert!(tokens.is_sorted_by(|a, b| a.range.end() <= b.range.start()));
    let hints = ide::inlay_hints(db, all);
    let ranges = (tokens.iter().map(|token| token.range))
        .chain(hints.iter().chain(&live.hints).map(|hint| TextRange::empty(hint.offset)))
        .chain(
            ide::delay_hints(db, all)
                .iter()
                .map(|hint| TextRange::empty(hint.offset))
                .collect::<Vec<_>>(),
        )
        .chain(ide::folds(parse).into_iter().map(|fold| fold.range))
        .chain(ide::syntax_tree(parse).into_iter().map(|line| line.1))
        .chain(ide::entry_point(parse, db.rules()))
        .chain(db.diagnostics().iter().chain(&live.diagnostics).map(|diagnostic| diagnostic.range));
    ranges.for_each(|range| assert_inside(db, all, range));
    for fix in db.diagnostics().iter().flat_map(|diagnostic| &diagnostic.fixes) {
        assert_ne!(TextEdit::apply_all(parse.text(), &fix.edits), parse.text(), "{}", fix.title);
    }
    assert_eq!(brewin_fmt::edits(parse, &Default::default(), None).is_err(), parse.has_errors());
    live
}

fn ask_at(db: &Database, offset: TextSize, live: &ide::Live, tries_rename: bool) {
    let (all, cursor) = (whole(db), TextRange::empty(offset));
    let around = (ide::hover(db, offset, Some(live)).map(|hover| hover.range).into_iter())
        .chain(ide::prepare_rename(db, offset))
        .chain(ide::selection_ranges(db.parse(), offset));
    around.for_each(|range| assert_inside(db, range, cursor));
    let completions = ide::completions(db, offset);
    if !completions.items.is_empty() {
        assert_inside(db, completions.range, cursor);
        assert!(!db.parse().text()[completions.range].contains(['\n', '\r']));
        assert!(completions.items.iter().all(|item| !item.label.is_empty()));
    }
    for target in [ide::definitions(db, offset), ide::type_definitions(db, offset)].concat() {
        assert_inside(db, target.range, target.focus);
    }
    for reference in ide::references(db, offset) {
        assert_inside(db, all, reference.range);
    }
    for item in ide::call_item(db, offset) {
        let calls = [ide::incoming_calls(db, item.focus), ide::outgoing_calls(db, item.focus)];
        for item in calls.iter().flatten().map(|calls| &calls.item).chain([&item]) {
            assert_inside(db, item.range, item.focus);
        }
    }
    if let Some(help) = ide::signature_help(db, offset) {
        let ide::Signature { label, parameters, .. } = &help.signatures[help.active];
        assert!(parameters.iter().all(|range| label.get(range.clone()).is_some()));
    }
    for edit in ide::assists(db, offset).iter().flat_map(|assist| &assist.edits) {
        assert_inside(db, all, edit.range);
    }
    ide::semantic_tokens(db, cursor);
    ide::inlay_hints(db, cursor);
    let old_name = ide::prepare_rename(db, offset).map_or("", |name| &db.parse().text()[name]);
    if tries_rename && let Ok(edits) = ide::rename(db, offset, &format!("new_{old_name}")) {
        assert!(edits.iter().any(|edit| edit.range.contains_inclusive(offset)));
    }
}

fn ask_everywhere_in_damaged_programs(language: Language, edition: Edition) {
    let samples = brewin_testkit::samples_of(language, edition);
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let text = match seed % 4 {
            0 => brewin_testkit::arbitrary_text_of(&mut rng, language, edition),
            _ => brewin_testkit::mutate(&mut rng, samples[seed as usize % samples.len()]),
        };
        brewin_testkit::check_property(language, seed, &text, |text| {
            let (mut rng, mut db) = (rng.clone(), database_of(language, edition, text));
            // Every other text is read by a dialect that it may not be written in.
            if let Some(dialect) =
                db.rules().dialects().nth(seed as usize / 2 % 4).and_then(|rules| rules.dialect)
                && seed % 2 == 1
            {
                db.set(db.parse().clone(), dialect);
            }
            let live = ask_about_file(&db);
            for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
                ask_at(&db, TextSize::new(offset as u32), &live, rng.u8(..16) == 0);
            }
        });
    }
}

#[test]
fn damaged_brewin() {
    ask_everywhere_in_damaged_programs(Brewin, Edition::default());
}

#[test]
fn damaged_brewin_2024() {
    ask_everywhere_in_damaged_programs(Brewin, Edition::Fall2024);
}

#[test]
fn damaged_brewin_2025() {
    ask_everywhere_in_damaged_programs(Brewin, Edition::Fall2025);
}

#[test]
fn damaged_brewin_2026() {
    ask_everywhere_in_damaged_programs(Brewin, Edition::Fall2026);
}

#[test]
fn damaged_beeline() {
    ask_everywhere_in_damaged_programs(Beeline, Edition::default());
}

#[test]
fn damaged_minilang() {
    ask_everywhere_in_damaged_programs(Minilang, Edition::default());
}

#[test]
fn damaged_minila() {
    ask_everywhere_in_damaged_programs(Minila, Edition::default());
}

#[test]
fn damaged_oospy() {
    ask_everywhere_in_damaged_programs(Oospy, Edition::default());
}

const MAIN: &str = "func f(a) { return a; } func main() { x = 0; ";
const LAZY_MAIN: &str = "/* dialect: 2024 v4 */ func f(a) { return a; } func main() { var x; ";
const MAIN_2025: &str = "/* dialect: 2025 v2 */ def main() { var x; ";
const MAIN_2026: &str = "/* dialect: 2026 */ [func main [] [seq [[x 0]] ";

/// The start, the text before and after each level with `x` at the core, and the end.
const NESTINGS: &[(Language, [&str; 5])] = &[
    (Brewin, [MAIN, "f(", "", ")", "; }"]),
    (Brewin, [MAIN, "x+", "", "", "; }"]),
    (Brewin, [MAIN, "if(x){", ";", "}", "}"]),
    (Brewin, [MAIN, "lambda(){", ";", "};", "}"]),
    (Brewin, [LAZY_MAIN, "f(", "", ")", "; }"]),
    (Brewin, [LAZY_MAIN, "try{", ";", "}catch\"a\"{f(1);}", "}"]),
    (Brewin, [MAIN_2025, "if(true){", ";", "}", "}"]),
    (Brewin, [MAIN_2026, "[+ 1 ", "", "]", "]]"]),
    (Brewin, [MAIN_2026, "{", "", "}", "]]"]),
    (Brewin, [MAIN_2026, "[lambda [] ", "", "]", "]]"]),
    (Brewin, [MAIN_2026, "[seq [] ", "", "]", "]]"]),
    (Beeline, ["var x = false\n", "while(x)", "", "", ""]),
    (Minilang, ["var x;", "function(){", ";", "};", ""]),
    (Minila, ["x:=0;", "while 0 do ", ":=1;", "od ", ""]),
    (Oospy, ["(set x 1)", "(def f()", "", ")", ""]),
    (Oospy, ["(set x 1)", "(class A None ", "", ")", ""]),
];

#[test]
fn the_deepest_allowed_trees_go_through_every_feature() {
    let test = || {
        for &(language, [start, open, core, close, end]) in NESTINGS {
            let before = format!("{start}{}", open.repeat(990));
            let db = database(language, &format!("{before}x{core}{}{end}", close.repeat(990)));
            assert_eq!(db.parse().errors(), [], "{open}");
            let (live, cursor) = (ask_about_file(&db), TextSize::of(&before));
            ask_at(&db, cursor, &live, true);
            assert_eq!(ide::definitions(&db, cursor).len(), 1, "{open}");
        }
    };
    std::thread::Builder::new().stack_size(THREAD_STACK_BYTES).spawn(test).unwrap().join().unwrap();
}
