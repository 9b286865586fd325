//! The hunt itself: rounds of trying programs, each followed by shrinking what failed.
//!
//! A round's programs depend only on the seed and on the results of earlier rounds, and results are
//! taken in order. So the number of workers and their speed change only how far a hunt gets.

use std::time::{Duration, Instant};

use brewin_student::{Error, Job, Student, Worker};
use rustc_hash::FxHashSet;

use crate::bugs::{self, Bug, Failure, Promise, Specimen};
use crate::case::{Case, Symptom, Verdict};
use crate::course::Course;
use crate::evidence::Evidence;
use crate::lab::{self, Lab, in_parallel};
use crate::programs::{self, Stream};
use crate::{Finding, Plan, Progress, Report, finding};

const ROUND: usize = 250;

/// How many failures are shrunk at once, and how many such batches follow a round at most.
const BATCH: usize = 4;
const BATCHES: usize = 6;

/// How many failures wait to be shrunk. Later ones are mostly the same again.
const MAX_WAITING: usize = 1500;

/// The search gives up after so many rounds in a row in which every program met a known bug.
const MAX_IDLE_ROUNDS: usize = 8;

/// How long a fresh process may take before it counts as hanging.
const HANG: Duration = Duration::from_secs(2);

pub(crate) struct Search<'s> {
    course: &'s Course,
    student: &'s Student,
    plan: &'s Plan,
    on_progress: &'s (dyn Fn(Progress) + Sync),
    lab: Lab<'s>,
    workers: Vec<Worker>,
    started: Instant,
    tried: FxHashSet<String>,
    unparsed: usize,
    evidence: Evidence,
    waiting: Vec<Failure>,
    specimens: Vec<Specimen>,
    /// The rule and the symptom of each failure that was shrunk.
    studied: Vec<(Option<usize>, Symptom)>,
    found: usize,
}

impl<'s> Search<'s> {
    pub(crate) fn new(
        course: &'s Course,
        student: &'s Student,
        plan: &'s Plan,
        on_progress: &'s (dyn Fn(Progress) + Sync),
    ) -> Search<'s> {
        Search {
            course,
            student,
            plan,
            on_progress,
            lab: Lab::new(course),
            workers: Vec::new(),
            started: Instant::now(),
            tried: FxHashSet::default(),
            unparsed: 0,
            evidence: Evidence::default(),
            waiting: Vec::new(),
            specimens: Vec::new(),
            studied: Vec::new(),
            found: 0,
        }
    }

    pub(crate) fn run(mut self) -> Result<Report, Error> {
        let is_interrupted = match self.search() {
            Ok(()) => false,
            Err(Error::Cancelled) => true,
            Err(error) => return Err(error),
        };
        let findings =
            self.bugs(is_interrupted).iter().filter_map(|bug| self.finding(bug)).collect();
        Ok(Report { programs: self.tried.len(), unparsed: self.unparsed, findings, is_interrupted })
    }

    /// The moment at which this share of the budget is spent.
    fn deadline(&self, share: f64) -> Option<Instant> {
        self.started.checked_add(self.plan.budget?.mul_f64(share))
    }

    fn is_past(&self, share: f64) -> bool {
        self.deadline(share).is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// How many programs the next round may try.
    fn room(&self) -> usize {
        let left = self.plan.programs.map_or(ROUND, |most| most.saturating_sub(self.tried.len()));
        // The rest of the time is for shrinking the last failures.
        if self.is_past(0.92) { 0 } else { left.min(ROUND) }
    }

    fn search(&mut self) -> Result<(), Error> {
        self.workers = self.student.workers(self.plan.jobs.max(1))?;
        let probes = programs::probes(self.course);
        let own_tests = programs::own_tests(self.course, &self.plan.own_tests);
        let mut given = probes.iter().chain(&own_tests);
        while let round @ [_, ..] = &Vec::from_iter(given.by_ref().take(self.room()))[..] {
            // Each hang takes as long as a hundred other programs.
            let hanging = self.specimens.iter().filter(|it| it.symptom == Symptom::Hang);
            let causes = Vec::from_iter(hanging.map(|it| it.cause.clone()));
            self.round(round, |case| (!case.meets_any(&causes)).then(|| (*case).clone()))?;
        }
        let stream = Stream {
            course: self.course,
            seed: self.plan.seed,
            probes: &probes,
            own_tests: &own_tests,
        };
        let (mut next, mut idle_rounds) = (0, 0);
        while self.room() > 0 && idle_rounds < MAX_IDLE_ROUNDS {
            let (numbers, before) =
                (Vec::from_iter(next..next + self.room() as u64), self.tried.len());
            next += numbers.len() as u64;
            let undisputed = self.specimens.iter().filter(|it| it.dispute.is_none());
            let causes = Vec::from_iter(undisputed.map(|it| it.cause.clone()));
            self.round(&numbers, |&number| stream.case(number, &causes))?;
            idle_rounds = if self.tried.len() == before { idle_rounds + 1 } else { 0 };
        }
        for _ in 0..2 * BATCHES {
            if self.is_past(1.0) || !self.shrink_some(Promise::Distinct)? {
                break;
            }
        }
        self.confirm()
    }

    fn round<T: Sync>(
        &mut self,
        tasks: &[T],
        make: impl Fn(&T) -> Option<Case> + Sync,
    ) -> Result<(), Error> {
        let (deadline, lab, tried) = (self.deadline(0.92), &self.lab, &self.tried);
        let (on_progress, progress) = (self.on_progress, self.progress());
        let results = in_parallel(&mut self.workers, tasks, deadline, |worker, task| {
            on_progress(progress);
            let case = make(task).filter(|case| !tried.contains(&lab::key(case)));
            case.map(|case| Ok((lab.run(worker, &case)?, case))).transpose()
        })?;
        for (verdict, case) in results.into_iter().flatten() {
            if !self.record(&case, &verdict) {
                continue;
            }
            if self.is_evidence(&case, &verdict) {
                self.evidence.add_example(self.course, &case, verdict == Verdict::Right);
            }
            if let Verdict::Wrong(symptom) = verdict
                && self.waiting.len() < MAX_WAITING
            {
                self.waiting.push(Failure { case, symptom });
            }
        }
        for batch in 0..BATCHES {
            let least = if batch == 0 { Promise::Related } else { Promise::Distinct };
            if !self.shrink_some(least)? {
                break;
            }
        }
        self.confirm()
    }

    fn progress(&self) -> Progress {
        Progress { programs: self.tried.len(), findings: self.found }
    }

    /// A failure on disputed ground says nothing of the student's other bugs.
    fn is_evidence(&self, case: &Case, verdict: &Verdict) -> bool {
        match verdict {
            Verdict::Right => true,
            Verdict::Wrong(symptom) => {
                self.course.dispute(&case.facts, symptom.error_kind()).is_none()
            }
            Verdict::Unparsed => false,
        }
    }

    /// Whether the case is new.
    fn record(&mut self, case: &Case, verdict: &Verdict) -> bool {
        let is_new = self.tried.insert(lab::key(case));
        if is_new && self.is_evidence(case, verdict) {
            self.evidence.add(case, *verdict == Verdict::Right);
        }
        self.unparsed += usize::from(is_new && *verdict == Verdict::Unparsed);
        is_new
    }

    fn bugs(&self, only_confirmed: bool) -> Vec<Bug> {
        bugs::group(self.course, &self.evidence, &self.specimens, only_confirmed)
    }

    /// Takes the likeliest failures out of those that wait, no two from one rule's probes.
    fn most_promising(&mut self, least: Promise) -> Vec<Failure> {
        for specimen in &mut self.specimens {
            if self.evidence.is_refuted(&specimen.cause) {
                specimen.cause = self.evidence.cause(&specimen.case.facts);
            }
        }
        let bugs = self.bugs(false);
        let ranked = self.waiting.iter().enumerate().filter_map(|(at, failure)| {
            let promise =
                bugs::promise(self.course, failure, &self.specimens, &bugs, &self.studied)?;
            Some((promise, failure.case.facts.len(), at)).filter(|_| promise <= least)
        });
        let mut ranked = Vec::from_iter(ranked);
        ranked.sort_unstable();
        let mut chosen: Vec<usize> = Vec::new();
        for (promise, _, at) in ranked {
            let kind = |at: usize| (self.waiting[at].case.rule, &self.waiting[at].symptom);
            let most = if promise == Promise::Related { BATCH / 2 } else { BATCH };
            if chosen.len() < most && chosen.iter().all(|&other| kind(other) != kind(at)) {
                chosen.push(at);
            }
        }
        chosen.sort_unstable();
        chosen.into_iter().rev().map(|at| self.waiting.remove(at)).collect()
    }

    /// Whether there was anything to shrink.
    fn shrink_some(&mut self, least: Promise) -> Result<bool, Error> {
        let failures = self.most_promising(least);
        self.studied.extend(failures.iter().map(|it| (it.case.rule, it.symptom.clone())));
        // With nothing to show yet, even a program that is not shrunk is worth having.
        let (deadline, lab) = (self.deadline(1.0), &self.lab);
        let last_start = deadline.filter(|_| !self.specimens.is_empty());
        let (on_progress, progress) = (self.on_progress, self.progress());
        let shrunk = in_parallel(&mut self.workers, &failures, last_start, |worker, failure| {
            on_progress(progress);
            lab.shrink(worker, (&failure.case, &failure.symptom), deadline)
        })?;
        for shrunk in shrunk {
            for (trial, has_passed) in &shrunk.trials {
                let verdict = if *has_passed {
                    Verdict::Right
                } else {
                    Verdict::Wrong(shrunk.symptom.clone())
                };
                if self.record(trial, &verdict) && *has_passed {
                    self.evidence.add_near_miss(self.course, trial);
                }
            }
            let Some(case) = finding::formatted(self.course, &shrunk.case) else { continue };
            if self.specimens.iter().all(|known| lab::key(&known.case) != lab::key(&case)) {
                self.specimens.push(Specimen {
                    cause: self.evidence.cause(&case.facts),
                    dispute: self.course.dispute(&case.facts, shrunk.symptom.error_kind()),
                    is_rough: shrunk.is_cut_short
                        || case.parse.text().lines().count() > finding::MAX_LINES,
                    symptom: shrunk.symptom,
                    confirmed: None,
                    case,
                });
            }
        }
        Ok(!failures.is_empty())
    }

    /// Runs the specimen that stands for each bug on the real machine and in a fresh Python, and
    /// drops it unless it fails there too.
    fn confirm(&mut self) -> Result<(), Error> {
        loop {
            let bugs = self.bugs(false);
            self.found =
                bugs.iter().filter(|bug| self.specimens[bug.specimen].dispute.is_none()).count();
            let mut open = Vec::from_iter(bugs.iter().map(|bug| bug.specimen));
            open.retain(|&at| self.specimens[at].confirmed.is_none());
            if open.is_empty() {
                return Ok(());
            }
            open.sort_unstable();
            let (course, student, specimens) = (self.course, self.student, &self.specimens);
            let findings = in_parallel(&mut self.workers, &open, None, |_, &at| {
                let Specimen { case, dispute, .. } = &specimens[at];
                let Some(expectation) = course.expectation(case) else { return Ok(None) };
                let outcome = student.run_fresh(&Job {
                    source: case.parse.text(),
                    input: &case.input,
                    time: HANG,
                })?;
                Ok(match course.judge(case, &outcome) {
                    Verdict::Wrong(symptom)
                        if course.dispute(&case.facts, symptom.error_kind()) == *dispute =>
                    {
                        Some(Finding::new(course, case, &expectation, &symptom, outcome))
                    }
                    _ => None,
                })
            })?;
            for (at, finding) in open.into_iter().zip(findings).rev() {
                match finding {
                    Some(finding) => self.specimens[at].confirmed = Some(finding),
                    None => drop(self.specimens.remove(at)),
                }
            }
        }
    }

    fn finding(&self, bug: &Bug) -> Option<Finding> {
        let (specimen, rules) = (&self.specimens[bug.specimen], &self.course.rules);
        let mut finding = specimen.confirmed.clone()?;
        if let Some(rule) = bug.rule {
            (finding.topic, finding.rule) = (rules[rule].title, rules[rule].sentence);
        }
        finding.related = bug.related.iter().map(|&rule| rules[rule].title).collect();
        finding.dispute = specimen.dispute.map(|dispute| self.course.disputes[dispute].reason);
        Some(finding)
    }
}
