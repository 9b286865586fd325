//! Runs cases through the student's interpreter, on several workers at once, and shrinks them.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use brewin_base::limits::THREAD_STACK_BYTES;
use brewin_shrink::Verdict as Shrink;
use brewin_student::{Error, Job, Worker};
use rustc_hash::FxHashMap;

use crate::case::{Case, Symptom, Verdict};
use crate::course::Course;

/// A right interpreter needs a few milliseconds for any of our programs.
const PATIENCE: Duration = Duration::from_millis(150);

/// Each step in shrinking a program that hangs costs all of that time.
const MAX_HANGS: usize = 4;

/// What tells one case from another.
pub(crate) fn key(case: &Case) -> String {
    let words = case.parse.text().split('"').enumerate();
    let text =
        words.map(
            |(at, it)| {
                if at % 2 == 0 { it.replace(char::is_whitespace, "") } else { it.to_owned() }
            },
        );
    Vec::from_iter(text.chain(case.input.iter().cloned())).join("\"")
}

/// A failing case made as small as it goes.
pub(crate) struct Shrunk {
    pub(crate) case: Case,
    pub(crate) symptom: Symptom,
    /// The time ran out first.
    pub(crate) is_cut_short: bool,
    /// What was tried on the way, and whether it passed.
    pub(crate) trials: Vec<(Case, bool)>,
}

pub(crate) struct Lab<'c> {
    pub(crate) course: &'c Course,
    /// Shrinking often comes upon a program again.
    verdicts: Mutex<FxHashMap<String, Verdict>>,
    /// Some program has not ended even with more time, so the next gets no second chance.
    does_hang: AtomicBool,
}

/// Does each task on some worker, and gives the results in the tasks' order. A task that has not
/// started by the `deadline` is left out, with all after it.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    workers: &mut [Worker],
    tasks: &[T],
    deadline: Option<Instant>,
    work: impl Fn(&mut Worker, &T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let take_turns = |worker: &mut Worker| {
        while deadline.is_none_or(|deadline| Instant::now() < deadline) {
            let at = next.fetch_add(1, Ordering::Relaxed);
            let Some(task) = tasks.get(at) else { break };
            let result = work(worker, task);
            if result.is_err() {
                next.store(tasks.len(), Ordering::Relaxed);
            }
            results.lock().unwrap_or_else(|it| it.into_inner()).push((at, result));
        }
    };
    std::thread::scope(|scope| {
        let mut workers = workers.iter_mut();
        let own = workers.next();
        for worker in workers {
            // Where no thread can be had, the others do its share.
            _ = std::thread::Builder::new()
                .stack_size(THREAD_STACK_BYTES)
                .spawn_scoped(scope, || take_turns(worker));
        }
        own.into_iter().for_each(take_turns);
    });
    let mut results = results.into_inner().unwrap_or_else(|it| it.into_inner());
    results.sort_by_key(|&(at, _)| at);
    results.into_iter().map(|(_, result)| result).collect()
}

impl<'c> Lab<'c> {
    pub(crate) fn new(course: &'c Course) -> Lab<'c> {
        Lab { course, verdicts: Mutex::default(), does_hang: AtomicBool::new(false) }
    }

    pub(crate) fn run(&self, worker: &mut Worker, case: &Case) -> Result<Verdict, Error> {
        let (key, verdicts) =
            (key(case), || self.verdicts.lock().unwrap_or_else(|it| it.into_inner()));
        if let Some(known) = verdicts().get(&key) {
            return Ok(known.clone());
        }
        let job = Job { source: case.parse.text(), input: &case.input, time: PATIENCE };
        let mut verdict = self.course.judge(case, &worker.run(&job)?);
        // A busy machine can make any program seem to hang.
        if verdict == Verdict::Wrong(Symptom::Hang) && !self.does_hang.load(Ordering::Relaxed) {
            verdict = self.course.judge(case, &worker.run(&Job { time: 6 * PATIENCE, ..job })?);
            self.does_hang.fetch_or(verdict == Verdict::Wrong(Symptom::Hang), Ordering::Relaxed);
        }
        verdicts().insert(key, verdict.clone());
        Ok(verdict)
    }

    /// A smaller program may go wrong in another way only if it does nothing new. It brings in no
    /// new error, and never moves onto disputed ground or from one dispute to another.
    pub(crate) fn shrink(
        &self,
        worker: &mut Worker,
        (case, symptom): (&Case, &Symptom),
        deadline: Option<Instant>,
    ) -> Result<Shrunk, Error> {
        let course = self.course;
        let mut best = Shrunk {
            case: case.clone(),
            symptom: symptom.clone(),
            is_cut_short: false,
            trials: Vec::new(),
        };
        let (mut hangs, mut error) = (0, None);
        brewin_shrink::simplify(&case.parse, |parse| {
            best.is_cut_short = deadline.is_some_and(|deadline| Instant::now() >= deadline);
            if best.is_cut_short || hangs == MAX_HANGS {
                return Shrink::Stop;
            }
            let ground = course.dispute(&best.case.facts, best.symptom.error_kind());
            let stays = |dispute: Option<usize>| dispute.is_none() || dispute == ground;
            let Some(smaller) = course.case(parse.clone(), &case.input).filter(|smaller| {
                smaller
                    .facts
                    .iter()
                    .all(|it| !it.starts_with("fail:") || best.case.facts.contains(it))
                    && stays(course.dispute(&smaller.facts, None))
            }) else {
                return Shrink::LacksFault;
            };
            let symptom = match self.run(worker, &smaller) {
                Ok(Verdict::Wrong(symptom)) => symptom,
                Ok(verdict) => {
                    best.trials.extend((verdict == Verdict::Right).then_some((smaller, true)));
                    return Shrink::LacksFault;
                }
                Err(cause) => {
                    error = Some(cause);
                    return Shrink::Stop;
                }
            };
            hangs += usize::from(symptom == Symptom::Hang);
            let is_new_hang = symptom == Symptom::Hang && best.symptom != Symptom::Hang;
            // A constant that was put in may have met another bug.
            let has_slipped = symptom != best.symptom && !best.case.meets(&smaller.facts);
            if is_new_hang
                || has_slipped
                || !stays(course.dispute(&smaller.facts, symptom.error_kind()))
            {
                return Shrink::LacksFault;
            }
            best.trials.push((smaller.clone(), false));
            (best.case, best.symptom) = (Case { rule: case.rule, ..smaller }, symptom);
            Shrink::ShowsFault
        });
        error.map_or(Ok(best), Err)
    }
}
