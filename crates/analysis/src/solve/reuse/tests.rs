//! A solve that starts from a checkpoint against a fresh one, while programs are typed into.

use std::sync::Arc;

use brewin_base::{Dialect, Edition, Language};
use brewin_hir::{Declarations, Mode, Rules};
use brewin_syntax::Parse;
use brewin_testkit::{coursework, coursework_of, declaring_program, looping_program};
use fastrand::Rng;

use super::Memo;
use crate::facts::Facts;
use crate::solve::solve_within;
use crate::solve::tests::{BUDGETS, cases};

/// A document that is solved after each edit, both with its memo and without.
struct Buffer {
    parse: Parse,
    rules: &'static Rules,
    budget: usize,
    memo: Memo,
    solves: usize,
}

impl Buffer {
    fn open(edition: Edition, dialect: Option<Dialect>, text: &str, budget: usize) -> Buffer {
        let parse = Parse::of_edition(Language::Brewin, edition, text);
        let rules = Rules::of_parse(&parse, brewin_hir::choose_dialect(dialect, &parse, None));
        let mut buffer = Buffer { parse, rules, budget, memo: Memo::default(), solves: 0 };
        buffer.set(text);
        buffer
    }

    fn set(&mut self, text: &str) {
        let (parse, rules) = (self.parse.with_text(text), self.rules);
        let declarations = Declarations::of(&parse, rules);
        let facts_of = |(_, green)| {
            let lowered = brewin_hir::lower_item_among(&green, rules, Mode::File, &declarations);
            Arc::new(Facts::of(&lowered.body, rules))
        };
        let facts: Arc<[_]> =
            brewin_hir::item_nodes(&parse, rules, Mode::File).map(facts_of).collect();
        let [kept, fresh] = [&self.memo, &Memo::default()].map(|memo| {
            solve_within(BUDGETS[self.budget], rules, Arc::clone(&facts), memo, &|| {}).findings
        });
        assert!(
            kept == fresh,
            "with budget {}, the findings differ for\n{text}\nafter\n{}",
            self.budget,
            self.parse.text()
        );
        (self.parse, self.solves) = (parse, self.solves + 1);
    }

    /// Types some of the program's own text into one place, or deletes there, a little at a time.
    fn type_somewhere(&mut self, rng: &mut Rng) {
        let text = self.parse.text().to_owned();
        let places = |text: &str| -> Vec<usize> {
            let ends = text.match_indices([';', '{', '}', ' ', '(', '[', ']']);
            ends.map(|(at, _)| at + 1).chain([text.len()]).collect()
        };
        let all = places(&text);
        let (here, source) = (rng.usize(..all.len()), rng.usize(..all.len()));
        let (before, after) = text.split_at(all[here]);
        let deletes = rng.u8(..4) == 0;
        for &end in all[if deletes { here } else { source }..].iter().skip(1).take(rng.usize(3..12))
        {
            // Half a word is a name that nothing binds.
            for end in [text.floor_char_boundary(end.saturating_sub(2)), end] {
                match deletes {
                    true => self.set(&[before, &text[end.max(all[here])..]].concat()),
                    false => self.set(&[before, &text[all[source].min(end)..end], after].concat()),
                }
            }
        }
        if rng.bool() {
            self.set(&text);
        }
    }

    fn resumed(&self) -> usize {
        self.memo.kept().resumed
    }
}

fn type_into_many(usual_cases: u64, make: impl Fn(&mut Rng) -> (Edition, Option<Dialect>, String)) {
    let (mut solves, mut resumed) = (0, 0);
    for seed in 0..cases(usual_cases) {
        let mut rng = Rng::with_seed(seed);
        let (edition, dialect, text) = make(&mut rng);
        let budget = if rng.bool() { 0 } else { rng.usize(..BUDGETS.len()) };
        let mut buffer = Buffer::open(edition, dialect, &text, budget);
        (0..2).for_each(|_| buffer.type_somewhere(&mut rng));
        (solves, resumed) = (solves + buffer.solves, resumed + buffer.resumed());
    }
    assert!(resumed > solves / 8, "only {resumed} of {solves} solves started from a checkpoint");
}

#[test]
fn typing_into_coursework_gives_what_a_fresh_solve_does() {
    let of = |edition| {
        let all = if edition == Edition::Fall2023 { coursework() } else { coursework_of(edition) };
        let brewin = all.into_iter().filter(|(language, _)| *language == Language::Brewin);
        brewin.map(move |(_, text)| (edition, None, text))
    };
    let programs: Vec<_> = Edition::ALL.iter().copied().flat_map(of).collect();
    type_into_many(40, |rng| rng.choice(&programs).unwrap().clone());
}

#[test]
fn typing_into_generated_programs_gives_what_a_fresh_solve_does() {
    type_into_many(60, |rng| {
        let edition = *rng.choice(Edition::ALL).unwrap();
        let dialect = rng.choice([Dialect::V2, Dialect::V3, Dialect::V4, Dialect::V4]).unwrap();
        let (dialect, text) = match edition {
            Edition::Fall2023 if rng.bool() => {
                (Dialect::V4, looping_program(rng, Language::Brewin))
            }
            Edition::Fall2023 => (Dialect::V4, brewin_testkit::brewin_program(rng)),
            Edition::Fall2026 => (Dialect::V3, brewin_testkit::functional_program(rng)),
            _ => (dialect, declaring_program(rng, edition, dialect)),
        };
        (edition, Some(dialect), text)
    });
}

#[test]
fn each_keystroke_of_a_statement_after_the_first_starts_from_the_checkpoint() {
    let program = |typed: &str| {
        format!(
            "func twice(n) {{ return n * 2; }}\nfunc show(n) {{\n  total = twice(n);\n  {typed}\n}}\n\
             func main() {{ show(inputi()); }}"
        )
    };
    let mut buffer = Buffer::open(Edition::Fall2023, None, &program(""), 0);
    let statement = "print(total);";
    (1..=statement.len()).for_each(|end| buffer.set(&program(&statement[..end])));
    assert_eq!(buffer.resumed(), statement.len() - 1);
}

/// In each, a later line changes what the solver made of an earlier one.
#[test]
fn what_reaches_back_before_the_checkpoint_is_noticed() {
    for (edition, text, versions) in [
        // Whether any object can have a field.
        (
            Edition::Fall2023,
            "func f(o) { print(o.a + 1); o.HERE = 1; } func main() { print(1); }",
            ["b", "c", "a"],
        ),
        // What a lambda captures.
        (
            Edition::Fall2023,
            "func g() { print(1); print(HERE); } func main() { x = 1; f = lambda() { g(); }; f(); }",
            ["1", "2", "x"],
        ),
        // The name of the field that an interface asks for.
        (
            Edition::Fall2025,
            "interface A { ni; } def usev(xA) { print(1); }
             def main() { var ao; ao = @; while (ao == nil) { usev(ao); } usev(ao); ao.HERE = 1; }",
            ["ki", "mi", "ni"],
        ),
    ] {
        let mut buffer =
            Buffer::open(edition, Some(Dialect::V4), &text.replace("HERE", versions[0]), 0);
        buffer.set(&text.replace("HERE", versions[1]));
        assert!(buffer.memo.kept().checkpoint.is_some(), "{text}");
        buffer.set(&text.replace("HERE", versions[2]));
        assert_eq!(buffer.resumed(), 0, "{text}");
    }
}
