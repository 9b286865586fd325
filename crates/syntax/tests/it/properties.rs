//! What holds for any text at all.

use brewin_base::{Language, TextRange};
use brewin_syntax::Parse;
use brewin_testkit::{arbitrary_text, mutate, samples};
use fastrand::Rng;

const ROUNDS: usize = 1_500;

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

#[test]
fn arbitrary_text_parses_without_loss() {
    let mut rng = Rng::with_seed(1);
    for &language in Language::ALL {
        for _ in 0..ROUNDS {
            let text = arbitrary_text(&mut rng, language);
            check(&if rng.u8(..4) == 0 {
                Parse::interactive(language, &text)
            } else {
                Parse::new(language, &text)
            });
        }
    }
}

#[test]
fn mutated_programs_parse_without_loss() {
    let mut rng = Rng::with_seed(2);
    for &language in Language::ALL {
        for sample in samples(language).iter().cycle().take(ROUNDS) {
            check(&Parse::new(language, &mutate(&mut rng, sample)));
        }
    }
}

#[test]
fn every_prefix_of_a_program_in_any_language_parses_without_loss() {
    for &language in Language::ALL {
        let sample = samples(language)[1];
        for (end, _) in sample.char_indices() {
            check(&Parse::new(language, &sample[..end]));
        }
        for &other in Language::ALL {
            samples(other).iter().for_each(|sample| check(&Parse::new(language, sample)));
        }
    }
}
