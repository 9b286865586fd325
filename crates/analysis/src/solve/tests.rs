//! The solver's invariant against real runs, also when its budget is far too small.

use std::sync::Arc;

use brewin_base::{Dialect, Edition, Language, LineIndex, TextRange};
use brewin_hir::{Declarations, Expr, Features, Mode, Program, Rules, Types};
use brewin_interp::{Host, Input, Machine, Outcome, Purpose};
use brewin_syntax::Parse;
use brewin_testkit::{check_property, coursework, looping_program, shuffled};
use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::{Limits, Memo, solve_within};
use crate::model::{ItemView, LoweredItem, Model};
use crate::solution::{Check, Marks, Note, Reach};

const NOTHING: Limits = Limits {
    carefree: 0,
    pool: 0,
    pool_per_step: 0,
    per_site: 0,
    luxury: 0,
    unreal: 0,
    copied_parts: [0, 0],
};
pub(super) const BUDGETS: [Limits; 5] = [
    Limits::USUAL,
    Limits { luxury: 0, ..Limits::USUAL },
    Limits { copied_parts: [2, 2], luxury: 1_000, ..Limits::USUAL },
    Limits { pool: 1_500, per_site: 150, ..NOTHING },
    NOTHING,
];

/// A name, the types that a value of it may have had, and the signature if that was a function.
type Sightings = FxHashSet<(TextRange, Types, Option<String>)>;

struct Observer<'o> {
    rng: &'o mut Rng,
    /// The file's words, since a menu reacts to little else.
    words: Vec<String>,
    wants_number: bool,
    rules: &'static Rules,
    seen: &'o mut Sightings,
}

impl Observer<'_> {
    /// The types that a value so described may have.
    fn types(&self, shown: &str) -> Types {
        match shown {
            _ if shown.starts_with('"') => Types::STR,
            _ if shown == self.rules.constants[0] => Types::NIL,
            _ if self.rules.constants.contains(&shown) => Types::BOOL,
            _ if shown.parse::<f64>().is_ok() || shown.starts_with("an int") => {
                Types::INT | Types::FLOAT
            }
            _ if shown.starts_with("<delayed") => Types::empty(),
            "void" => Types::VOID,
            _ if shown.starts_with("array") => Types::ARRAY,
            _ if shown.starts_with("<class") => Types::CLASS,
            _ if shown.starts_with('{') && self.rules.has(Features::LISTS) => Types::LIST,
            _ if shown.ends_with('}') => Types::OBJECT,
            _ => Types::FUNCTION,
        }
    }
}

impl Host for Observer<'_> {
    fn write(&mut self, _: &str, _: TextRange) -> bool {
        true
    }

    fn read_line(&mut self) -> Input {
        let word = self.rng.choice(&self.words).filter(|_| !self.wants_number && self.rng.bool());
        Input::Line(word.cloned().unwrap_or_else(|| self.rng.i32(-1..6).to_string()))
    }

    fn observe(&mut self, place: TextRange, show: &dyn Fn() -> String) {
        let shown = show();
        let types = self.types(&shown);
        self.seen.insert((place, types, (types == Types::FUNCTION).then_some(shown)));
    }
}

/// What the names held in some runs, how many of those failed, and whether one ended well.
fn observe(parse: &Parse, dialect: Dialect, rng: &mut Rng) -> (Sightings, usize, bool) {
    let (mut seen, mut failures, mut has_ended) = (FxHashSet::default(), 0, false);
    for run in 0..4 {
        let Ok(program) = Program::lower(parse, dialect, Mode::File) else { break };
        let mut limits = brewin_interp::Limits::default();
        (limits.steps, limits.heap_bytes, limits.call_depth) = (Some(1), 1 << 20, 100);
        let words = parse.text().split('"').skip(1).step_by(2).map(str::to_owned).collect();
        let wants_number = run == 0 || !parse.text().contains("inputs");
        let mut host = Observer { rng, words, wants_number, rules: program.rules, seen: &mut seen };
        let outcome = Machine::new(program, Purpose::Trace, limits).run(&mut host);
        has_ended |= matches!(outcome, Outcome::Finished);
        failures += usize::from(matches!(outcome, Outcome::Failed(error) if error.limit.is_none()));
    }
    (seen, failures, has_ended)
}

/// Says what a run did that the solver did not foresee.
fn unforeseen(
    model: Model<'_>,
    place: TextRange,
    types: Types,
    signature: Option<&str>,
) -> Option<String> {
    let name = model.name_at(place.start()).filter(|&name| model.focus(name) == place)?;
    let (seen, is_open) = (model.seen(name), model.marks(name).contains(Marks::IS_OPEN));
    let is_exact = model.follows_calls() && model.noted(Note::BlurredLoop).next().is_none();
    let is_never_forced =
        |own| matches!(model.expr(own), Expr::Delay { .. }) && model.forcings(own).is_empty();
    let has_failure = model
        .findings()
        .failures
        .iter()
        .any(|own| (own.expr, own.check) == (model.key(name), Check::Own));
    let numbers = Types::INT | Types::FLOAT;
    let foreseen = if seen.types.intersects(numbers) { seen.types | numbers } else { seen.types };
    let missed = types - foreseen;
    let is_listed = |signature: &str| {
        signature.starts_with('<')
            || model.functions(name).into_iter().any(|id| model.signature(id) == signature)
    };
    let problem = match () {
        _ if seen.reach != Reach::Real => format!("is reached, but is {:?}", seen.reach),
        _ if has_failure
            && seen.passed[0] != Reach::Real
            && model.role(name) != Some(crate::Role::Write) =>
        {
            "passes, but is an error".to_owned()
        }
        // A delayed variable is handed on as it is, forced or not.
        _ if is_exact && model.ancestors(name).skip(1).any(is_never_forced) => {
            "is forced".to_owned()
        }
        _ if !missed.is_empty() && !is_open => {
            format!("holds {missed:?}, not only {:?}", seen.types)
        }
        _ if let Some(signature) = signature.filter(|&own| !is_open && !is_listed(own)) => {
            format!("holds {signature}")
        }
        _ => return None,
    };
    let line = LineIndex::new(model.parse().text()).line_of(place.start()) + 1;
    Some(format!("`{}` on line {line} {problem}", model.name(name)))
}

/// How many of its runs failed, or what the solver missed.
fn check(language: Language, text: &str, seed: u64) -> Result<usize, String> {
    let named = Parse::new(language, text).edition_comment().map(|(edition, _)| edition);
    let edition = named.unwrap_or_default();
    let parse = Parse::of_edition(language, edition, text);
    let dialect = brewin_hir::choose_dialect(None, &parse, None);
    let rules = Rules::of_parse(&parse, dialect);
    let (seen, failures, has_ended) = observe(&parse, dialect, &mut Rng::with_seed(seed));
    let declarations = Declarations::of(&parse, rules);
    let view = |(offset, green)| {
        let lowered = brewin_hir::lower_item_among(&green, rules, Mode::File, &declarations);
        ItemView { offset, item: LoweredItem::new(lowered, rules).into() }
    };
    let items: Vec<ItemView> =
        brewin_hir::item_nodes(&parse, rules, Mode::File).map(view).collect();
    let facts: Arc<[_]> = items.iter().map(|view| Arc::clone(&view.item.facts)).collect();
    for (number, limits) in BUDGETS.into_iter().enumerate().filter(|_| !seen.is_empty()) {
        let solution = solve_within(limits, rules, Arc::clone(&facts), &Memo::default(), &|| {});
        let model = Model::new(&parse, rules, &items, &solution);
        if has_ended && model.noted(Note::Uncaught).next().is_some() {
            return Err(format!(
                "with budget {number}, a run escapes an exception that ends every run"
            ));
        }
        let problems = seen.iter().filter_map(|&(place, types, ref signature)| {
            Some((place.start(), unforeseen(model, place, types, signature.as_deref())?))
        });
        if let Some((_, problem)) = problems.min() {
            return Err(format!("with budget {number}, {problem}"));
        }
    }
    Ok(failures)
}

pub(super) fn cases(usual: u64) -> u64 {
    usual * std::env::var("BREWIN_CASES").map_or(1, |factor| factor.parse().unwrap())
}

/// Both outcomes must be common, or the test would prove little.
fn check_many(usual_cases: u64, make: impl Fn(&mut Rng) -> (Language, String)) {
    let cases = cases(usual_cases);
    let (mut failing, mut passing) = (0, 0);
    for seed in 0..cases {
        let (language, text) = make(&mut Rng::with_seed(seed));
        match check_property(language, seed, &text, |text| check(language, text, seed).unwrap()) {
            0 => passing += 1,
            _ => failing += 1,
        }
    }
    assert!(failing > cases / 8 && passing > cases / 8, "{failing} fail, {passing} pass");
}

#[test]
fn runs_of_generated_loops_and_recursions_are_foreseen() {
    check_many(600, |rng| {
        let language = *rng.choice(Language::ALL).unwrap();
        let text = looping_program(rng, language);
        let lowered = Program::lower(&Parse::new(language, &text), Dialect::default(), Mode::File);
        assert_eq!(lowered.err(), None, "{text}");
        (language, text)
    });
}

#[test]
fn runs_of_generated_scopes_and_prototypes_are_foreseen() {
    check_many(60, |rng| (Language::Brewin, brewin_testkit::brewin_program(rng)));
}

#[test]
fn runs_of_shuffled_coursework_are_foreseen() {
    let programs = coursework();
    check_many(200, |rng| {
        let (language, text) = rng.choice(&programs).unwrap();
        (*language, shuffled(rng, text))
    });
}

fn of_edition(edition: Edition, dialect: Dialect, text: &str) -> (Language, String) {
    (Language::Brewin, format!("/* dialect: {} {dialect} */\n{text}", edition.id()))
}

#[test]
fn runs_of_programs_with_lists_are_foreseen() {
    check_many(200, |rng| {
        of_edition(Edition::Fall2026, Dialect::V3, &brewin_testkit::functional_program(rng))
    });
}

#[test]
fn runs_of_programs_with_types_thunks_and_exceptions_are_foreseen() {
    check_many(240, |rng| {
        let edition = rng.choice([Edition::Fall2024, Edition::Fall2025]).unwrap();
        let dialect = rng.choice([Dialect::V2, Dialect::V3, Dialect::V4, Dialect::V4]).unwrap();
        of_edition(edition, dialect, &brewin_testkit::declaring_program(rng, edition, dialect))
    });
}

#[test]
fn runs_of_shuffled_coursework_of_later_editions_are_foreseen() {
    let editions = [Edition::Fall2024, Edition::Fall2025, Edition::Fall2026];
    let programs: Vec<_> = editions.into_iter().flat_map(brewin_testkit::coursework_of).collect();
    check_many(150, |rng| {
        let (language, text) = rng.choice(&programs).unwrap();
        let parse = Parse::new(*language, text);
        let (edition, dialect) =
            (parse.edition_comment().unwrap().0, parse.dialect_comment().unwrap().0);
        of_edition(edition, dialect, &shuffled(rng, text))
    });
}

/// In each, the last line reads what only one of the solver's devices accounts for.
#[test]
fn what_each_device_is_for_is_foreseen() {
    for text in [
        // A later round of a loop.
        "func main() { a = 1; b = 1; c = 1; d = 1; n = inputi() + 5;
         while (n > 0) { d = c; c = b; b = a; a = \"s\"; n = n - 1; }
         x = d; }",
        // A twin: the inner call changes an object of the call around it.
        "func f(n, ref o) { if (n < 1) { o.v = \"s\"; return; } g(n, 0); }
         func g(n, own) { own = @; own.v = 1; f(n - 1, own); if (n == 1) { if (inputi() < 9) { far = own.v; } } }
         func main() { far = 1; o = @; f(40, o);
         x = far; }",
        // An entry that is followed again because a shared cell has grown.
        "func f(n) { if (n < 1) { return; } d = c; c = b; b = a; a = \"s\"; f(9 * n / 10); }
         func main() { a = 1; b = 1; c = 1; d = 1; f(inputi() + 50);
         x = d; }",
        // The pool: a copy that was too large to make.
        "func f(c) { c.v = \"s\"; }
         func main() { o = @; o.v = 1; o.a = @; o.b = @; o.c = @; f(o);
         x = o.v; }",
        // Skipped code assigns through a `ref` that was made before.
        "func set() { r = t; } func f(ref r) { t = 1; set(); t = \"s\"; set(); }
         func main() { own = 1; f(own);
         x = own; }",
    ] {
        assert_eq!(check(Language::Brewin, text, 0), Ok(0), "{text}");
    }
}
