//! What one dialect of one edition asks for, read from the files in `rules/`.
//!
//! An edition's file has these lines, each for the dialects that it lists:
//!
//! | Line | Meaning |
//! |---|---|
//! | `dialect v2: CONTROL COPIES` | its [`Traits`] |
//! | `include v1 v2: basics` | the files that hold its rules |
//! | `left-out v1: PATTERN` | such a program is never tried |
//! | `disputed v3: PATTERN -- Reason.` | such a program counts against nobody |
//! | `disputed v4 NAME_ERROR: …` | likewise, but only if the student raises that error |
//!
//! A *pattern* such as `a|b c !d` holds of a run with the fact `a` or `b`, with `c`, and without `d`.
//!
//! A file of rules may start with `notation shared` (see [`crate::notation`]). Each rule is
//! `== Title`, `when PATTERN`, perhaps `only TRAIT !TRAIT`, `rule Sentence.`, and then a probe a
//! line. A probe is the body of `main`, with any definitions before a ` :: `, or after `! ` a whole
//! program. ` << line` at its end is its input, and `` `a~b` `` stands for a probe with each choice.
//! A probe that the dialect cannot run, or whose result is undefined there, is passed over.

use brewin_base::{Dialect, Edition};

use crate::notation;
use crate::traits::Traits;
use crate::witness::Fact;

macro_rules! files {
    ($($name:literal)*) => { &[$(($name, include_str!(concat!("../rules/", $name, ".txt")))),*] };
}

const FILES: &[(&str, &str)] = files!(
    "2023" "2024" "2025" "2026" "basics" "closures" "declarations" "dynamic-scope" "forms"
    "functions" "interfaces" "laziness" "letters" "lexical-scope" "objects" "operators"
    "prototypes" "references" "structs" "typed"
);

fn lines(name: &str) -> impl Iterator<Item = &'static str> + use<> {
    let text = FILES.iter().find(|(own, _)| *own == name).map_or("", |(_, text)| text);
    text.lines().filter(|line| !line.is_empty() && !line.starts_with("# "))
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pattern {
    /// Each with whether one of its facts is wanted, or none.
    terms: Vec<(bool, Vec<&'static str>)>,
}

impl Pattern {
    fn new(text: &'static str) -> Pattern {
        let term = |term: &'static str| {
            let facts = term.strip_prefix('!').unwrap_or(term).split('|');
            (!term.starts_with('!'), facts.collect())
        };
        Pattern { terms: text.split_whitespace().map(term).collect() }
    }

    /// The `facts` are sorted.
    pub(crate) fn holds(&self, facts: &[Fact]) -> bool {
        let has = |fact: &&str| facts.binary_search_by(|own| own.as_str().cmp(fact)).is_ok();
        self.terms.iter().all(|(is_wanted, any)| any.iter().any(has) == *is_wanted)
    }

    pub(crate) fn wants(&self, fact: &str) -> bool {
        self.terms.iter().any(|(is_wanted, any)| *is_wanted && any.contains(&fact))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Rule {
    pub(crate) title: &'static str,
    pub(crate) sentence: &'static str,
    pub(crate) when: Pattern,
    only: &'static str,
    is_shared: bool,
    probes: Vec<&'static str>,
}

#[derive(Debug)]
pub(crate) struct Dispute {
    pub(crate) when: Pattern,
    pub(crate) reason: &'static str,
    /// The one other result that can be defended. Without it, any can.
    pub(crate) only_error: Option<&'static str>,
}

#[derive(Debug)]
pub(crate) struct Course {
    pub(crate) edition: Edition,
    pub(crate) dialect: Dialect,
    pub(crate) traits: Traits,
    pub(crate) rules: Vec<Rule>,
    pub(crate) disputes: Vec<Dispute>,
    pub(crate) left_out: Vec<Pattern>,
}

fn trait_named(name: &str) -> Traits {
    let named = Traits::from_name(name);
    debug_assert!(named.is_some(), "no trait is called {name}");
    named.unwrap_or_default()
}

fn rules_in(file: &str) -> Vec<Rule> {
    let (mut rules, mut is_shared) = (Vec::<Rule>::new(), false);
    for line in lines(file) {
        match (line.split_once(' ').unwrap_or_default(), rules.last_mut()) {
            (("notation", _), _) => is_shared = true,
            (("==", title), _) => rules.push(Rule { title, is_shared, ..Rule::default() }),
            (("when", pattern), Some(rule)) => rule.when = Pattern::new(pattern),
            (("only", traits), Some(rule)) => rule.only = traits,
            (("rule", sentence), Some(rule)) => rule.sentence = sentence,
            (_, rule) => rule.into_iter().for_each(|rule| rule.probes.push(line)),
        }
    }
    rules
}

/// The line with each choice of each `` `a~b` `` in it.
fn choices(line: &str) -> Vec<String> {
    line.split('`').enumerate().fold(vec![String::new()], |starts, (at, piece)| {
        let options = if at % 2 == 1 { piece.split('~').collect() } else { vec![piece] };
        starts
            .iter()
            .flat_map(|start| options.iter().map(move |it| format!("{start}{it}")))
            .collect()
    })
}

impl Course {
    /// `None` if the edition has no such dialect.
    pub(crate) fn new(edition: Edition, dialect: Dialect) -> Option<Course> {
        let (mut traits, mut rules) = (None, Vec::new());
        let (mut disputes, mut left_out) = (Vec::new(), Vec::new());
        for (head, body) in lines(edition.id()).filter_map(|line| line.split_once(": ")) {
            if !head.split(' ').any(|word| word == dialect.id()) {
                continue;
            }
            match head.split(' ').next() {
                Some("dialect") => {
                    traits = Some(body.split(' ').map(trait_named).collect::<Traits>())
                }
                Some("include") => rules.extend(body.split(' ').flat_map(rules_in)),
                Some("left-out") => left_out.push(Pattern::new(body)),
                _ => {
                    let (pattern, reason) = body.split_once(" -- ")?;
                    let only_error = head.split(' ').find(|word| word.ends_with("_ERROR"));
                    disputes.push(Dispute { when: Pattern::new(pattern), reason, only_error });
                }
            }
        }
        let traits = traits?;
        rules.retain(|rule| {
            rule.only.split_whitespace().all(|name| {
                traits.contains(trait_named(name.trim_start_matches('!'))) != name.starts_with('!')
            })
        });
        Some(Course { edition, dialect, traits, rules, disputes, left_out })
    }

    /// The programs of a rule's probes, each with its own input if it has one.
    pub(crate) fn probes(&self, rule: &Rule) -> Vec<(String, Option<String>)> {
        let program = |line: String| {
            let (code, input) =
                line.split_once(" << ").map_or((&*line, None), |it| (it.0, Some(it.1)));
            let (definitions, body) = code.split_once(" :: ").unwrap_or(("", code));
            let text = match code.strip_prefix("! ") {
                Some(whole) => whole.to_owned(),
                None if self.traits.contains(Traits::FORMS) => {
                    format!("{definitions} [func main [] {body}]")
                }
                None if rule.is_shared => format!("{definitions} def main() {{ {body} }}"),
                None => format!(
                    "{definitions} {} {{ {body} }}",
                    notation::spell("def main()", self.traits)
                ),
            };
            let text = if rule.is_shared { notation::program(&text, self.traits) } else { text };
            (text, input.map(str::to_owned))
        };
        rule.probes.iter().flat_map(|line| choices(line)).map(program).collect()
    }

    /// The dispute that a run with these facts is in, if the student's ends with `error`.
    pub(crate) fn dispute(&self, facts: &[Fact], error: Option<&str>) -> Option<usize> {
        let applies = |it: &Dispute| it.only_error.is_none_or(|kind| Some(kind) == error);
        self.disputes.iter().position(|it| applies(it) && it.when.holds(facts))
    }
}
