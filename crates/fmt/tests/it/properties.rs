use brewin_base::{Edition, Language, TextEdit, TextRange};
use brewin_fmt::{Indent, Options, edits};
use brewin_syntax::{CommentStyle, Lexicon, Parse, SyntaxKind, SyntaxToken, WalkEvent};
use brewin_testkit::{check_property, grammars, mutate, samples_of};
use fastrand::Rng;

fn is_blank(kind: SyntaxKind) -> bool {
    matches!(kind, SyntaxKind::Whitespace | SyntaxKind::Newline | SyntaxKind::Missing)
}

fn tokens(parse: &Parse) -> Vec<SyntaxToken> {
    let tokens = parse.root().descendants_with_tokens().filter_map(|part| part.into_token());
    tokens.filter(|token| !is_blank(token.kind())).collect()
}

/// The tree with its tokens and comments, less the white space.
fn shape(parse: &Parse) -> Vec<String> {
    let steps = parse.root().preorder_with_tokens().filter_map(|event| match event {
        WalkEvent::Enter(part) if is_blank(part.kind()) => None,
        WalkEvent::Enter(part) => Some(match part.as_token() {
            Some(token) => token.text().to_owned(),
            None => format!("{:?}", part.kind()),
        }),
        WalkEvent::Leave(part) => part.as_node().map(|_| "end".to_owned()),
    });
    steps.collect()
}

/// For each comment that ends its line, whether something stands before it on that line.
fn trailing_comments(parse: &Parse) -> Vec<Option<bool>> {
    let comments = tokens(parse).into_iter().filter(|token| token.kind() == SyntaxKind::Comment);
    let text = parse.text().trim_end();
    let place = |comment: SyntaxToken| {
        let range = comment.text_range();
        let before = text[..range.start().into()].rsplit(['\n', '\r']).next()?;
        let after = text.get(range.end().into()..)?.split(['\n', '\r']).next()?;
        after
            .trim()
            .is_empty()
            .then(|| !before.trim_matches([' ', '\t', '\u{feff}', '\x0c']).is_empty())
    };
    comments.map(place).collect()
}

fn random_options(rng: &mut Rng) -> Options {
    let indent = [Indent::Spaces(2), Indent::Spaces(4), Indent::Tabs][rng.usize(..3)];
    Options { indent, width: if rng.bool() { rng.usize(..60) } else { 100 } }
}

fn check(rng: &mut Rng, before: &Parse) {
    let (text, options) = (before.text(), random_options(rng));
    let result = brewin_fmt::format(before, &options).unwrap();
    let context = format!("{options:?}\n{text}\n----\n{result}");
    let after = before.with_text(&result);
    assert!(!after.has_errors(), "{context}");
    assert!(shape(before) == shape(&after), "the tree changed: {context}");
    let again = edits(&after, &options, None).unwrap();
    assert!(again.is_empty(), "{context}\n----\n{}", TextEdit::apply_all(&result, &again));
    let mut places = trailing_comments(before).into_iter().zip(trailing_comments(&after));
    assert!(places.all(|(old, new)| old.is_none() || old == new), "a comment moved: {context}");

    let start = rng.u32(..=text.len() as u32);
    let range = TextRange::at(start.into(), rng.u32(..80).into());
    let partly = TextEdit::apply_all(text, &edits(before, &options, Some(range)).unwrap());
    let partly = before.with_text(&partly);
    assert!(!partly.has_errors() && shape(&partly) == shape(before), "{range:?} {context}");
}

/// Whether the text parses. If so it must format well, and otherwise be refused with its first error.
fn is_formatted(language: Language, edition: Edition, seed: u64, text: &str) -> bool {
    check_property(language, seed, text, |text| {
        let parse = Parse::of_edition(language, edition, text);
        match parse.errors().first() {
            Some(first) => {
                assert_eq!(*edits(&parse, &Options::default(), None).unwrap_err(), *first)
            }
            None => check(&mut Rng::with_seed(seed), &parse),
        }
        !parse.has_errors()
    })
}

fn comments(language: Language) -> &'static [&'static str] {
    match Lexicon::of(language).comments {
        CommentStyle::None => &[],
        CommentStyle::Line => &[" // c", " // c\n", "\n// c\n", "\n\n// c \n\n// d\n\n"],
        CommentStyle::Block => &[
            " /* c */",
            " /* c */\n",
            "\n/* c */",
            "\n\n/* c */\n\n",
            " /* a longer comment *//* and another */",
            " /* two\n  lines */",
        ],
    }
}

#[test]
fn a_comment_may_stand_between_any_two_tokens() {
    let mut rng = Rng::with_seed(1);
    let mut checked = 0;
    for (language, edition) in grammars() {
        for sample in samples_of(language, edition) {
            for token in tokens(&Parse::of_edition(language, edition, sample)) {
                // Half of the forms at each place keep the test quick.
                for comment in comments(language).iter().skip(rng.usize(..2)).step_by(2) {
                    let edit = TextEdit::insert(token.text_range().end(), *comment);
                    let text = TextEdit::apply_all(sample, &[edit]);
                    let parses = is_formatted(language, edition, rng.u64(..), &text);
                    // Beeline allows a newline, and so a comment, only in some places.
                    assert!(parses || language == Language::Beeline, "{text}");
                    checked += usize::from(parses);
                }
            }
        }
    }
    assert!(checked > 1_500, "{checked}");
}

#[test]
fn any_spacing_and_many_comments() {
    let mut rng = Rng::with_seed(2);
    for (language, edition) in grammars() {
        let spaces: &[&str] = match language {
            Language::Beeline => &[" ", "\t "],
            _ => &[" ", "\t ", "\n", "\r\n", "\n\n\n"],
        };
        let extras = [spaces, if language == Language::Beeline { &[] } else { comments(language) }];
        let extras = extras.concat();
        for sample in samples_of(language, edition) {
            let tokens = tokens(&Parse::of_edition(language, edition, sample));
            for _ in 0..30 {
                let insert = |_| {
                    let token = &tokens[rng.usize(..tokens.len())];
                    TextEdit::insert(token.text_range().end(), extras[rng.usize(..extras.len())])
                };
                let edits: Vec<_> = (0..60).map(insert).collect();
                let text = TextEdit::apply_all(sample, &edits);
                assert!(is_formatted(language, edition, rng.u64(..), &text), "{text}");
            }
        }
    }
}

#[test]
fn mutated_programs_are_formatted_or_refused() {
    let mut valid = 0;
    for (language, edition) in grammars() {
        for (seed, sample) in (0..600).zip(samples_of(language, edition).iter().cycle()) {
            let text = mutate(&mut Rng::with_seed(seed), sample);
            valid += usize::from(is_formatted(language, edition, seed, &text));
        }
    }
    assert!(valid > 200, "{valid}");
}
