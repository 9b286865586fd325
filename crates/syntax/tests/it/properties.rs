//! What holds for any text at all.

use brewin_base::{Edition, Language, TextRange};
use brewin_syntax::Parse;
use brewin_testkit::{arbitrary_text_of, check_property, grammars, mutate, samples_of};
use fastrand::Rng;

const ROUNDS: u64 = 1_500;

fn check(parse: &Parse) {
    let text = parse.text();
    assert_eq!(parse.root().to_string(), text);
    let is_inside = |range: TextRange| text.get(std::ops::Range::<usize>::from(range)).is_some();
    let errors = parse.errors();
    assert_eq!(parse.has_errors(), !errors.is_empty());
    assert!(errors.is_sorted_by_key(|error| error.range.start()), "{text:?}");
    for error in errors {
        let context = || format!("{text:?}\n{error:#?}");
        assert!(is_inside(error.range), "{}", context());
        assert!(error.labels.iter().all(|label| is_inside(label.range)), "{}", context());
        assert!(!error.message.contains(['\n', '\r']), "{}", context());
        for fix in &error.fixes {
            let mut ranges: Vec<_> = fix.edits.iter().map(|edit| edit.range).collect();
            ranges.sort_by_key(|range| (range.start(), range.end()));
            assert!(ranges.iter().copied().all(is_inside), "{}", context());
            assert!(ranges.windows(2).all(|two| two[0].end() <= two[1].start()), "{}", context());
        }
    }
    // Later stages take a tree without errors to be whole.
    let is_broken =
        parse.root().descendants().any(|node| node.kind() == brewin_syntax::SyntaxKind::Error);
    assert!(parse.has_errors() || !is_broken, "{text:?}");
}

fn check_file(language: Language, edition: Edition, seed: u64, text: &str) {
    check_property(language, seed, text, |text| check(&Parse::of_edition(language, edition, text)));
}

#[test]
fn arbitrary_text_parses_without_loss() {
    for (language, edition) in grammars() {
        for seed in 0..ROUNDS {
            let text = arbitrary_text_of(&mut Rng::with_seed(seed), language, edition);
            let parse =
                if seed % 4 == 0 { Parse::interactive_of_edition } else { Parse::of_edition };
            check_property(language, seed, &text, |text| check(&parse(language, edition, text)));
        }
    }
}

#[test]
fn mutated_programs_parse_without_loss() {
    for (language, edition) in grammars() {
        for (seed, sample) in (0..ROUNDS).zip(samples_of(language, edition).iter().cycle()) {
            check_file(language, edition, seed, &mutate(&mut Rng::with_seed(seed), sample));
        }
    }
}

#[test]
fn every_prefix_of_a_program_in_any_language_parses_without_loss() {
    for (language, edition) in grammars() {
        let sample = samples_of(language, edition)[1];
        for (end, _) in sample.char_indices() {
            check_file(language, edition, 0, &sample[..end]);
        }
        for (other, year) in grammars() {
            samples_of(other, year)
                .iter()
                .for_each(|sample| check_file(language, edition, 0, sample));
        }
    }
}
