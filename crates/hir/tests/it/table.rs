use std::collections::BTreeSet;

use brewin_base::{Dialect, Language};
use brewin_hir::{Features, Lack, Rules};
use brewin_syntax::SyntaxKind;

#[test]
fn each_language_and_dialect_finds_its_own_row() {
    for &language in Language::ALL {
        for &dialect in Dialect::ALL {
            let rules = Rules::of(language, dialect);
            let expected = (language == Language::Brewin).then_some(dialect);
            assert_eq!((rules.language, rules.dialect), (language, expected));
        }
    }
}

#[test]
fn a_lacking_feature_names_the_first_dialect_that_has_it() {
    use Dialect::*;
    for (current, feature, expected) in [
        (V1, Features::CONTROL_FLOW, Some((V2, true))),
        (V1, Features::LAMBDAS, Some((V3, false))),
        (V2, Features::CONTROL_FLOW, None),
        (V2, Features::REF_PARAMETERS, Some((V3, false))),
        (V2, Features::OBJECTS, Some((V4, false))),
        (V3, Features::FUNCTION_VALUES, None),
        (V4, Features::OBJECTS, None),
    ] {
        let expected =
            expected.map(|(needed, is_tolerated)| Lack { current, needed, is_tolerated });
        assert_eq!(Rules::of(Language::Brewin, current).lack(feature), expected);
    }
}

#[test]
fn no_dialect_would_help_a_language_that_has_none() {
    let rules = Rules::of(Language::Minila, Dialect::V1);
    assert!(!rules.has(Features::LAMBDAS));
    assert_eq!(rules.lack(Features::LAMBDAS), None);
    assert!(!rules.lacks_any());
}

#[test]
fn the_documented_words_are_the_keywords_and_the_special_names() {
    for rules in Rules::all() {
        let keywords = rules.lexicon().keywords.iter().map(|&(word, _)| word);
        let receivers = rules.dialects().chain([rules]).filter_map(|own| own.receiver_name);
        let expected: BTreeSet<_> =
            keywords.chain(receivers).chain(rules.prototype_field).collect();
        let documented = rules.keywords.iter().map(|keyword| keyword.word);
        let words: BTreeSet<_> =
            documented.filter(|word| word.contains(char::is_alphabetic)).collect();
        assert_eq!(words, expected, "{}", rules.language);
    }
}

#[test]
fn constants_print_as_their_keywords() {
    let kinds = [SyntaxKind::NilKw, SyntaxKind::FalseKw, SyntaxKind::TrueKw];
    for rules in Rules::all() {
        for (kind, printed) in kinds.into_iter().zip(rules.constants) {
            if let Some(keyword) = rules.lexicon().spelling(kind) {
                assert_eq!(printed, keyword, "{}", rules.language);
            }
        }
    }
}

#[test]
fn no_template_is_named_like_a_keyword() {
    for rules in Rules::all() {
        for template in rules.templates() {
            assert!(rules.keyword(template.word).is_none(), "{}", template.word);
        }
    }
}

#[test]
fn calls_and_fields_are_spelled_as_the_language_writes_them() {
    let spelled = |language| {
        let rules = Rules::of(language, Dialect::default());
        let arguments = ["a".to_owned(), "b".to_owned()];
        [rules.spell_call("f", &arguments), rules.spell_call("f", &[]), rules.spell_field("o", "x")]
    };
    assert_eq!(spelled(Language::Brewin), ["f(a, b)", "f()", "o.x"]);
    assert_eq!(spelled(Language::Oospy), ["(f a b)", "(f)", "(attr o x)"]);
}
