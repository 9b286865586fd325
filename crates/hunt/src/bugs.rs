//! Sorts shrunk failures into bugs, and chooses which failure to shrink next.

use crate::Finding;
use crate::case::{Case, Symptom};
use crate::course::Course;
use crate::evidence::{Evidence, rules_shown};
use crate::witness::Fact;

/// A failing program, as the search found it.
pub(crate) struct Failure {
    pub(crate) case: Case,
    pub(crate) symptom: Symptom,
}

/// A failing program that has been shrunk.
pub(crate) struct Specimen {
    pub(crate) case: Case,
    pub(crate) symptom: Symptom,
    pub(crate) cause: Vec<Fact>,
    pub(crate) dispute: Option<usize>,
    /// It is not fully shrunk or is too long, so it is shown only if nothing else is.
    pub(crate) is_rough: bool,
    /// What a fresh process did with it.
    pub(crate) confirmed: Option<Finding>,
}

/// Specimens that seem to have one cause.
pub(crate) struct Bug {
    /// The simplest of them.
    pub(crate) specimen: usize,
    pub(crate) rule: Option<usize>,
    /// The rules that the others are blamed on.
    pub(crate) related: Vec<usize>,
    members: Vec<usize>,
}

impl Specimen {
    fn explains(&self, case: &Case) -> bool {
        self.dispute.is_none() && case.meets(&self.cause)
    }

    fn crashes_like(&self, symptom: &Symptom) -> bool {
        self.symptom == *symptom && matches!(symptom, Symptom::Crash { .. } | Symptom::Flaw)
    }
}

/// The undisputed bugs come first, and of those the ones with the most basic rules.
pub(crate) fn group(
    course: &Course,
    evidence: &Evidence,
    specimens: &[Specimen],
    only_confirmed: bool,
) -> Vec<Bug> {
    let mut order = Vec::from_iter(
        (0..specimens.len()).filter(|&at| !only_confirmed || specimens[at].confirmed.is_some()),
    );
    order.sort_by_key(|&at| {
        let it = &specimens[at];
        (it.dispute.is_some(), it.is_rough, it.case.facts.len(), it.case.parse.text().len())
    });
    let mut bugs: Vec<Bug> = Vec::new();
    for at in order {
        let specimen = &specimens[at];
        if specimen.is_rough && !bugs.is_empty() {
            continue;
        }
        let rule = match specimen.dispute {
            Some(dispute) => rule_of_dispute(course, specimen, dispute),
            None => None,
        };
        let rule = rule.or_else(|| evidence.blame(course, &specimen.case));
        let is_alike = |bug: &&mut Bug| {
            let first = &specimens[bug.specimen];
            let mut members = bug.members.iter().map(|&member| &specimens[member]);
            (first.dispute.is_some() && first.dispute == specimen.dispute)
                || (bug.rule == rule && first.dispute.is_none())
                || first.explains(&specimen.case)
                || (first.symptom == specimen.symptom
                    && first.dispute.is_none()
                    && bug.rule.is_some_and(|it| {
                        evidence.is_broken(it) && course.rules[it].when.holds(&specimen.case.facts)
                    }))
                || members.any(|it| {
                    it.crashes_like(&specimen.symptom)
                        || (it.symptom == specimen.symptom
                            && rule.is_some_and(|it| bug.related.contains(&it)))
                })
        };
        match bugs.iter_mut().find(is_alike) {
            Some(_) if specimen.dispute.is_some() => {}
            Some(bug) => {
                bug.related
                    .extend(rule.filter(|it| bug.rule != Some(*it) && !bug.related.contains(it)));
                bug.members.push(at);
            }
            None => bugs.push(Bug { specimen: at, rule, related: Vec::new(), members: vec![at] }),
        }
    }
    bugs.sort_by_key(|bug| (specimens[bug.specimen].dispute.is_some(), bug.rule));
    bugs
}

/// A rule that is about the disputed point itself, or else the one that the probe was written for.
fn rule_of_dispute(course: &Course, specimen: &Specimen, dispute: usize) -> Option<usize> {
    let disputed = specimen.case.facts.iter().filter(|it| course.disputes[dispute].when.wants(it));
    let is_about = |&rule: &usize| disputed.clone().any(|it| course.rules[rule].when.wants(it));
    let shown = || rules_shown(course, &specimen.case);
    shown().find(is_about).or_else(|| shown().find(|&rule| specimen.case.rule == Some(rule)))
}

/// How likely a failure is to show a new bug, likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Promise {
    /// It has nothing in common with the known bugs.
    Unlike,
    /// It is a probe of a rule that no bug is blamed on, or it fails at a new line.
    Distinct,
    /// No cause explains it, but it is an example of a rule that is known to be broken.
    Related,
}

/// `None` if a known bug accounts for it. `studied` are the failures that were shrunk.
pub(crate) fn promise(
    course: &Course,
    failure: &Failure,
    specimens: &[Specimen],
    bugs: &[Bug],
    studied: &[(Option<usize>, Symptom)],
) -> Option<Promise> {
    let Failure { case, symptom } = failure;
    let dispute = course.dispute(&case.facts, symptom.error_kind());
    let is_explained = specimens.iter().any(|it| it.explains(case));
    if dispute.is_some() {
        let is_known = is_explained || specimens.iter().any(|it| it.dispute == dispute);
        let is_studied = studied.iter().any(|(rule, _)| case.rule == *rule);
        return (!is_known && case.rule.is_some()).then_some(if is_studied {
            Promise::Related
        } else {
            Promise::Distinct
        });
    }
    let is_new_symptom = specimens
        .iter()
        .map(|it| &it.symptom)
        .chain(studied.iter().map(|it| &it.1))
        .all(|known| known != symptom);
    let is_new_probe = case.rule.is_some() && !studied.contains(&(case.rule, symptom.clone()));
    let is_related = specimens.iter().any(|it| it.crashes_like(symptom))
        || bugs
            .iter()
            .filter(|bug| specimens[bug.specimen].dispute.is_none())
            .filter_map(|bug| bug.rule)
            .any(|rule| course.rules[rule].when.holds(&case.facts));
    match (is_explained, is_related) {
        (false, false) => Some(Promise::Unlike),
        (false, true) if is_new_probe || is_new_symptom => Some(Promise::Distinct),
        (false, true) => Some(Promise::Related),
        (true, _) => (is_new_symptom && is_new_probe).then_some(Promise::Related),
    }
}
