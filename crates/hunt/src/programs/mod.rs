//! The programs that a hunt tries: probes, the student's tests, and then an endless seeded stream
//! of generated programs and mutants.

mod forms;
mod mutate;
mod statements;

use brewin_base::{TextEdit, TextRange};
use brewin_syntax::{Parse, SyntaxKind};
use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::case::{Case, standard_input};
use crate::course::Course;
use crate::traits::Traits;
use crate::witness::{self, Account, Fact};
use crate::{OwnTest, notation};

const MENDING_ROUNDS: usize = 4;

fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> Option<T> {
    rng.choice(options).cloned()
}

/// Every probe that the dialect can run. Each rule's first come first, so that a short hunt still
/// visits all the rules.
pub(crate) fn probes(course: &Course) -> Vec<Case> {
    let (mut ranked, mut seen) = (Vec::new(), FxHashSet::default());
    for (index, rule) in course.rules.iter().enumerate() {
        let cases = course.probes(rule).into_iter().filter_map(|(text, line)| {
            let input = line.map_or_else(standard_input, |line| vec![line]);
            let case = course.case(course.parse(&text), &input)?;
            seen.insert((text, input)).then_some(Case { rule: Some(index), ..case })
        });
        ranked.extend(cases.enumerate());
    }
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, case)| case).collect()
}

pub(crate) fn own_tests(course: &Course, tests: &[OwnTest]) -> Vec<Case> {
    let cases = tests.iter().filter_map(|test| {
        let tokens = course.parse(&test.text).root().descendants_with_tokens();
        let tokens = tokens.filter_map(|element| element.into_token());
        let pieces = tokens
            .map(|it| if it.kind().is_trivia() { " ".to_owned() } else { it.text().to_owned() });
        course.case(course.parse(&pieces.collect::<String>()), &test.input)
    });
    cases.filter(|case| !course.is_disputed(case)).collect()
}

pub(crate) struct Stream<'c> {
    pub(crate) course: &'c Course,
    pub(crate) seed: u64,
    pub(crate) probes: &'c [Case],
    pub(crate) own_tests: &'c [Case],
}

impl Stream<'_> {
    /// The program with this number, steered round the `causes` of known bugs. It depends on
    /// nothing else, so any thread may make it.
    pub(crate) fn case(&self, number: u64, causes: &[Vec<Fact>]) -> Option<Case> {
        let rng = &mut Rng::with_seed(
            self.seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ Rng::with_seed(number).u64(..),
        );
        let traits = self.course.traits;
        let (text, input) = match rng.u8(..10) {
            0..5 if traits.contains(Traits::FORMS) => {
                (forms::program(rng, traits), standard_input())
            }
            0..5 => {
                (notation::program(&statements::program(rng, traits), traits), standard_input())
            }
            _ => {
                let parent = self.parent(rng)?;
                let mut parse = parent.parse.clone();
                for _ in 0..rng.u8(1..=4) {
                    let donor = &self.parent(rng)?.parse;
                    let mutant =
                        mutate::mutant(rng, &parse, donor, traits).map(|it| parse.with_text(&it));
                    parse = mutant.filter(|mutant| !mutant.has_errors()).unwrap_or(parse);
                }
                (
                    mutate::observed(rng, &parse, traits),
                    [parent.input.clone(), standard_input()].concat(),
                )
            }
        };
        // A few go unsteered, to show where a cause was drawn too wide.
        let causes = if rng.u8(..12) == 0 { &[] } else { causes };
        let parse = self.mended(rng, self.course.parse(&text), &input, causes)?;
        let case = self.course.case(parse, &input)?;
        (!case.meets_any(causes) && !self.course.is_disputed(&case)).then_some(case)
    }

    /// Rules are equally likely, however many probes each has, but longer probes hold more.
    fn parent(&self, rng: &mut Rng) -> Option<&Case> {
        if !self.own_tests.is_empty() && rng.u8(..4) == 0 {
            return rng.choice(self.own_tests);
        }
        let mut of_a_rule = || {
            let rule =
                rng.choice(self.probes.get(..self.course.rules.len()).unwrap_or(self.probes))?.rule;
            rng.choice(Vec::from_iter(self.probes.iter().filter(|probe| probe.rule == rule)))
        };
        [of_a_rule()?, of_a_rule()?].into_iter().max_by_key(|probe| probe.facts.len())
    }

    /// The program without the statements that fail, bar one now and then, and without those that
    /// are disputed or meet a known bug.
    fn mended(
        &self,
        rng: &mut Rng,
        mut parse: Parse,
        input: &[String],
        causes: &[Vec<Fact>],
    ) -> Option<Parse> {
        let ends_in_error = rng.u8(..4) == 0;
        for _ in 0..MENDING_ROUNDS {
            let account = witness::rehearse(&parse, input, self.course.traits)?;
            let mut unwanted = self.unwanted(&account, causes);
            let spared = pick(rng, &account.slips).filter(|_| ends_in_error);
            unwanted.extend(account.slips.iter().filter(|&&slip| Some(slip) != spared));
            unwanted.retain(|range| !range.is_empty());
            if unwanted.is_empty() {
                break;
            }
            parse = parse.with_text(&without(&parse, unwanted));
        }
        Some(parse)
    }

    fn unwanted(&self, account: &Account, causes: &[Vec<Fact>]) -> Vec<TextRange> {
        let mut facts = Vec::from_iter(account.facts.iter().map(|(fact, _)| fact.clone()));
        facts.sort_unstable();
        let last_of = |wants: &dyn Fn(&Fact) -> bool| {
            Some(account.facts.iter().rfind(|(fact, _)| wants(fact))?.1)
        };
        let disputes = self.course.disputes.iter().filter(|it| it.only_error.is_none());
        let patterns =
            disputes.map(|it| &it.when).chain(&self.course.left_out).filter(|it| it.holds(&facts));
        let met =
            causes.iter().filter(|cause| cause.iter().all(|it| facts.binary_search(it).is_ok()));
        let met = met.filter_map(|cause| last_of(&|fact| cause.contains(fact)));
        patterns.filter_map(|pattern| last_of(&|fact| pattern.wants(fact))).chain(met).collect()
    }
}

fn without(parse: &Parse, mut statements: Vec<TextRange>) -> String {
    statements.sort_by_key(|range| (range.start(), std::cmp::Reverse(range.end())));
    statements.dedup_by(|inner, outer| outer.contains_range(*inner));
    let edits = statements.into_iter().map(|range| {
        // No block may be empty.
        let before = parse.text()[..range.start().into()].trim_end();
        let mut after = parse
            .root()
            .covering_element(range)
            .ancestors()
            .skip_while(|it| it.kind() != SyntaxKind::Block);
        let is_needed =
            before.ends_with('{') && after.next().is_some_and(|block| block.children().count() < 4);
        TextEdit::replace(range, if is_needed { "print(0);" } else { "" }.to_owned())
    });
    TextEdit::apply_all(parse.text(), &Vec::from_iter(edits))
}
