use brewin_base::Language::{self, Brewin};
use brewin_base::{Edition, TextEdit, TextRange, TextSize};
use brewin_syntax::Parse;
use brewin_testkit::{arbitrary_text, check_property, grammars, mutate, samples_of};
use fastrand::Rng;

const ROUNDS: u64 = 300;

fn random_edit(rng: &mut Rng, language: Language, text: &str) -> TextEdit {
    // Edits at the head of a function are the hard ones.
    let heads: Vec<usize> = text.match_indices("func").map(|(at, _)| at).collect();
    let start = match rng.choice(&heads) {
        Some(head) if rng.bool() => (head + rng.usize(..16)).saturating_sub(6),
        _ => rng.usize(..=text.len()),
    };
    let start = text.floor_char_boundary(start);
    let length = [0, 1, rng.usize(..8), rng.usize(..80)][rng.usize(..4)];
    let end = text.floor_char_boundary(start + length);
    let typed = ["", " ", "\n", "{", "}", "/*", "*/", "\"", "'", "func g() {", "\nfunc ", "var x;"];
    let inserted = match rng.u8(..3) {
        0 => arbitrary_text(rng, language).chars().take(rng.usize(..20)).collect(),
        _ => typed[rng.usize(..typed.len())].to_owned(),
    };
    TextEdit::replace(
        TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)),
        inserted,
    )
}

#[test]
fn an_edited_parse_equals_a_fresh_one() {
    for (language, edition) in grammars() {
        let rounds = match (language, edition) {
            (Brewin, Edition::Fall2023) => ROUNDS,
            (_, Edition::Fall2024 | Edition::Fall2025) => ROUNDS / 3,
            _ => 5,
        };
        for (seed, sample) in (0..rounds).zip(samples_of(language, edition).iter().cycle()) {
            let mut rng = Rng::with_seed(seed);
            let text = mutate(&mut rng, sample);
            check_property(language, seed, &text, |text| {
                let (mut rng, mut parse) =
                    (rng.clone(), Parse::of_edition(language, edition, text));
                for _ in 0..10 {
                    let edit = random_edit(&mut rng, language, parse.text());
                    let edited = parse.edited(&edit);
                    let fresh = Parse::of_edition(language, edition, edited.text());
                    assert_eq!(edited.errors(), fresh.errors(), "{edit:?} in {:?}", parse.text());
                    assert!(edited == fresh, "{edit:?} in {:?}", parse.text());
                    parse = edited;
                }
            });
        }
    }
}

#[test]
fn edits_agree_with_a_fresh_parse_around_the_cap_on_errors() {
    let mut parse = Parse::new(Brewin, &"func f() { x }\n".repeat(197));
    let broken = "func g() { $ }\n";
    let mut edits = vec![TextEdit::insert(15.into(), broken); 6];
    edits.extend(vec![TextEdit::delete(TextRange::at(15.into(), TextSize::of(broken))); 6]);
    for edit in edits {
        parse = parse.edited(&edit);
        assert!(parse == Parse::new(Brewin, parse.text()));
    }
}

#[test]
fn untouched_functions_are_shared() {
    let text = "func a() { 1; }\nfunc b() { 2; }\n\nfunc c() { 3 }\nfunc d() { 4; }\n";
    let before = Parse::new(Brewin, text);
    let shared_after = |needle: &str, inserted: &str| -> Vec<bool> {
        let at = TextSize::new(text.find(needle).unwrap() as u32);
        let after = before.edited(&TextEdit::insert(at, inserted));
        let functions = |parse: &Parse| -> Vec<*const rowan::GreenNodeData> {
            let nodes = parse.green().children().filter_map(|child| child.into_node());
            nodes.map(std::ptr::from_ref).collect()
        };
        functions(&before).iter().map(|old| functions(&after).contains(old)).collect()
    };
    assert_eq!(shared_after("2", "x = "), [true, false, true, true]);
    assert_eq!(shared_after("2", "if (x) {"), [true, false, true, true]);
    assert_eq!(shared_after("4", "("), [true, true, true, false]);
    assert_eq!(shared_after("\nfunc c", "func e() { 5; }"), [true; 4]);
}
