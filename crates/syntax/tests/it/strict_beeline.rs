use brewin_base::Language::Beeline;
use brewin_syntax::{Parse, strict_beeline_errors};
use brewin_testkit::{check_property, mutate, samples};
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
    let mut valid = 0;
    for seed in 0..20_000 {
        let mut rng = Rng::with_seed(seed);
        let text = if seed % 10 == 0 {
            let sample = rng.choice(samples(Beeline)).unwrap();
            mutate(&mut rng, sample)
        } else {
            let gap = if rng.u8(..4) == 0 { "" } else { " " };
            (0..rng.usize(..8)).map(|_| rng.choice(words).unwrap()).collect::<Vec<_>>().join(gap)
        };
        valid += check_property(Beeline, seed, &text, |text| {
            let (strict, ours) = (strict_beeline_errors(text), Parse::new(Beeline, text).errors());
            assert_eq!(strict.is_empty(), ours.is_empty(), "{strict:?}\n{ours:?}");
            usize::from(ours.is_empty())
        });
    }
    assert!((2_000..18_000).contains(&valid), "{valid}");
}
