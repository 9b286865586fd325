//! A recording agrees with a plain run and with the debugger, and every picture holds together.

use brewin_base::{Dialect, Edition, Language, TextRange};
use brewin_interp::{BufferHost, Host, Input, Outcome, Purpose, Statement};
use brewin_runner::{Loaded, supported_dialects};
use brewin_syntax::Parse;
use brewin_testkit::{
    brewin_program, check_property, coursework_of, declaring_program, functional_program, grammars,
    mutate, samples_of,
};
use brewin_trace::{Ending, record};
use fastrand::Rng;

use crate::{Picture, Recording, items, options, text};

/// Stops a run at the debugger's point with this number.
struct Counter {
    buffer: BufferHost,
    left: usize,
}

impl Host for Counter {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.buffer.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        self.buffer.read_line()
    }

    fn should_pause(&mut self, _: Statement) -> bool {
        self.left -= 1;
        self.left == 0
    }

    fn should_pause_at_raise(&mut self, raise: Statement, _: bool) -> bool {
        self.should_pause(raise)
    }

    fn should_pause_at_exit(&mut self, exit: Statement) -> bool {
        self.should_pause(exit)
    }
}

fn check_pictures(run: &Recording) {
    let mut picture = Picture::default();
    for step in run.steps() {
        picture.apply(step);
        let (parts, mut owned) = (&picture.0, Vec::new());
        for part in parts.values() {
            let scopes = items(&part["scopes"]).iter();
            owned.extend(scopes.chain([part]).flat_map(|it| items(&it["slots"])).map(text));
            assert!(part["to"].as_str().is_none_or(|to| parts.contains_key(to)), "{part}");
            if let Some(home) = part["shares"].as_str() {
                assert!(parts[home]["shares"].is_null(), "{part}");
            }
        }
        owned.sort_unstable();
        let slots = parts.iter().filter(|(_, part)| part["kind"] == "slot").map(|it| it.0);
        assert_eq!(slots.collect::<Vec<_>>(), owned);
        assert!(items(&step["changed"]).iter().all(|id| parts.contains_key(text(id))), "{step}");
    }
}

/// Returns whether the program could start.
fn check(language: Language, edition: Edition, dialect: Dialect, source: &str) -> bool {
    let loaded = Loaded::settled(Parse::of_edition(language, edition, source), dialect);
    let input = loaded.block_input().unwrap_or_else(|| vec!["3".to_owned(), "0".to_owned()]);
    let mut options = options();
    (options.max_steps, options.limits.heap_bytes) = (100, 4 << 20);
    let Ok(trace) = record(&loaded, "test", &options, &mut BufferHost::new(input.clone())) else {
        return false;
    };
    let run = Recording::new(&trace);
    check_pictures(&run);

    let last = run.steps().last().unwrap()["number"].as_u64().unwrap() as usize;
    let mut host = Counter { buffer: BufferHost::new(input), left: last };
    let outcome = loaded.start(Purpose::Debug, options.limits).unwrap().run(&mut host);
    match trace.ending() {
        Ending::Finished => assert_eq!((outcome, host.left), (Outcome::Finished, 1)),
        Ending::Failed { error, .. } => {
            assert_eq!((outcome, host.left), (Outcome::Failed(error.clone()), 1));
        }
        Ending::Stopped { limit: None, .. } => assert_eq!(outcome, Outcome::Paused),
        _ => return true,
    }
    let console = run.steps().iter().flat_map(|step| items(&step["console"]));
    let printed: String = console.map(|entry| text(&entry["printed"])).collect();
    assert!(printed == host.buffer.output || printed.contains('…'), "{printed:?}");
    true
}

fn is_checked(language: Language, edition: Edition, seed: u64, source: &str) -> bool {
    let dialects = supported_dialects(edition);
    let mut dialects = dialects.iter().rev();
    dialects.any(|&it| {
        check_property(language, seed, source, |text| check(language, edition, it, text))
    })
}

#[test]
fn coursework_is_recorded_faithfully() {
    for &edition in Edition::ALL {
        for (language, source) in coursework_of(edition) {
            assert!(is_checked(language, edition, 0, &source), "{source}");
        }
    }
}

#[test]
fn generated_programs_are_recorded_faithfully() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        assert!(is_checked(Language::Brewin, Edition::default(), seed, &brewin_program(rng)));
        assert!(is_checked(Language::Brewin, Edition::Fall2026, seed, &functional_program(rng)));
    }
}

#[test]
fn so_are_those_with_types_thunks_and_exceptions() {
    for edition in [Edition::Fall2024, Edition::Fall2025] {
        for (seed, dialect) in (0..16).zip([Dialect::V3, Dialect::V4].into_iter().cycle()) {
            let source = declaring_program(&mut Rng::with_seed(seed), edition, dialect);
            let check = |text: &str| check(Language::Brewin, edition, dialect, text);
            assert!(check_property(Language::Brewin, seed, &source, check));
        }
    }
}

#[test]
fn damaged_samples_are_recorded_faithfully() {
    let mut checked = 0;
    for (language, edition) in grammars() {
        for (seed, sample) in (0..60).zip(samples_of(language, edition).iter().cycle()) {
            let source = mutate(&mut Rng::with_seed(seed), sample);
            checked += usize::from(is_checked(language, edition, seed, &source));
        }
    }
    assert!(checked > 20, "only {checked} programs ran");
}
