use brewin_base::Language::Beeline;
use brewin_syntax::{Parse, strict_beeline_errors};
use brewin_testkit::{mutate, samples};
use fastrand::Rng;

#[test]
fn the_strict_reading_takes_the_same_programs() {
    let words = [
        "var",
        "print",
        "if",
        "else",
        "while",
        "(",
        ")",
        "{",
        "}",
        "\n",
        "\n",
        "a",
        "a",
        "1",
        ".5",
        "\"s\"",
        "=",
        "==",
        "+",
        "-",
        "!",
        "and",
        "null",
        "if (a)",
        "while (a)",
        "//",
        "\r",
        " ",
    ];
    let (mut rng, mut valid) = (Rng::with_seed(15), 0);
    for round in 0..20_000 {
        let text = if round % 10 == 0 {
            let sample = rng.choice(samples(Beeline)).unwrap();
            mutate(&mut rng, sample)
        } else {
            let gap = if rng.u8(..4) == 0 { "" } else { " " };
            (0..rng.usize(..8)).map(|_| rng.choice(words).unwrap()).collect::<Vec<_>>().join(gap)
        };
        let (strict, ours) = (strict_beeline_errors(&text), Parse::new(Beeline, &text).errors());
        assert_eq!(strict.is_empty(), ours.is_empty(), "{text:?}\n{strict:?}\n{ours:?}");
        valid += usize::from(ours.is_empty());
    }
    assert!((2_000..18_000).contains(&valid), "{valid}");
}
