//! Runs tests through a student's Python interpreter, with the verdicts of the course's graders.
//!
//! Like those, it runs a suite in order in one process. If a test stalls there, each test is first
//! run alone and in parallel, and the order is then repeated without those that never end.

mod leak;
mod order;
mod text;
mod trial;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use brewin_student::{Ending, Error, Student, Worker};
use leak::Detective;
pub(super) use text::to_text;
pub(super) use trial::Trial;

use super::pool;
use super::progress::Progress;
use super::report::{Report, Verdict};
use crate::render;

/// A test that takes longer than this has stalled.
const PATIENCE: Duration = Duration::from_millis(500);

pub(super) struct Grader<'g> {
    pub(super) student: &'g Student,
    pub(super) time: Duration,
    pub(super) jobs: usize,
}

struct Graded {
    report: Report,
    /// The tests after it start from a new process.
    ended_process: bool,
    timed_out: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn graded(trial: &Trial, outcome: &brewin_student::Outcome) -> Graded {
    Graded {
        report: trial.report(outcome),
        ended_process: outcome.ended_process(),
        timed_out: matches!(outcome.ending, Ending::TimedOut { .. }),
    }
}

/// `work` for each trial, with the progress shown.
fn each<R: Send>(
    trials: &[&Trial],
    jobs: usize,
    progress: &mut Progress,
    work: impl Fn(usize) -> Result<R, Error> + Sync,
) -> anyhow::Result<Vec<R>> {
    let paths = Vec::from_iter(trials.iter().map(|trial| trial.path.as_path()));
    let mut results = Vec::new();
    pool::run_all(&paths, jobs, progress, &work, &mut |result, _| {
        results.push(result?);
        Ok(())
    })?;
    Ok(results)
}

impl Grader<'_> {
    /// Each trial keeps the number that it comes with.
    pub(super) fn grade(
        &self,
        trials: &[(usize, Trial)],
        progress: &mut Progress,
    ) -> anyhow::Result<Vec<(usize, Report)>> {
        let mut reports = Vec::new();
        for suite in order::suites(trials) {
            let own = Vec::from_iter(suite.iter().map(|(_, trial)| trial));
            let graded = self.grade_suite(&own, progress).or_else(|error| {
                let Some(Error::Setup { message, detail }) = error.downcast_ref() else {
                    return Err(error);
                };
                let refused = |trial: &&Trial| Report {
                    file: trial.name(),
                    detail: render::visible(detail),
                    is_setup_fault: true,
                    ..Report::new(Verdict::Failed, message, None)
                };
                Ok(own.iter().map(refused).collect())
            })?;
            reports.extend(suite.iter().map(|&&(index, _)| index).zip(graded));
        }
        Ok(reports)
    }

    fn grade_suite(
        &self,
        trials: &[&Trial],
        progress: &mut Progress,
    ) -> anyhow::Result<Vec<Report>> {
        // The second is for the failures. It starts beside the first, so nobody waits for it.
        let mut workers = self.student.workers(trials.len().min(2))?;
        let mut graded = self.in_order(trials, workers.remove(0), true, progress)?;
        if graded.len() < trials.len() {
            graded = self.past_stalls(trials, progress)?;
        }
        if let Some(worker) = workers.pop() {
            self.explain_leaks(trials, &mut graded, worker, progress)?;
        }
        Ok(graded.into_iter().map(|graded| graded.report).collect())
    }

    /// If it is `impatient`, the results end before the first test that stalls.
    fn in_order(
        &self,
        trials: &[&Trial],
        worker: Worker,
        impatient: bool,
        progress: &mut Progress,
    ) -> anyhow::Result<Vec<Graded>> {
        let impatient = impatient && trials.len() > 1;
        let time = if impatient { self.time.min(PATIENCE) } else { self.time };
        let worker = Mutex::new(Some(worker));
        let results = each(trials, 1, progress, |index| {
            let mut slot = lock(&worker);
            let Some(worker) = slot.as_mut() else { return Ok(None) };
            let result = graded(trials[index], &worker.run_next(&trials[index].job(time))?);
            if impatient && result.timed_out {
                *slot = None;
                return Ok(None);
            }
            Ok(Some(result))
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    fn past_stalls(
        &self,
        trials: &[&Trial],
        progress: &mut Progress,
    ) -> anyhow::Result<Vec<Graded>> {
        let idle = Mutex::new(Vec::new());
        let mut results = each(trials, self.jobs, progress, |index| {
            let known = lock(&idle).pop();
            let mut worker = known.map_or_else(|| self.student.worker(), Ok)?;
            let outcome = worker.run(&trials[index].job(self.time))?;
            lock(&idle).push(worker);
            Ok(graded(trials[index], &outcome))
        })?;
        drop(idle);
        let (rest, results_of_rest): (Vec<&Trial>, Vec<&mut Graded>) =
            trials.iter().copied().zip(&mut results).filter(|(_, alone)| !alone.timed_out).unzip();
        if rest.len() > 1 {
            let ordered = self.in_order(&rest, self.student.worker()?, false, progress)?;
            for (alone, result) in results_of_rest.into_iter().zip(ordered) {
                // A test that ends alone is no longer counted among those that never do.
                *alone = Graded { timed_out: false, ..result };
            }
        }
        Ok(results)
    }

    fn explain_leaks(
        &self,
        trials: &[&Trial],
        graded: &mut [Graded],
        worker: Worker,
        progress: &mut Progress,
    ) -> anyhow::Result<()> {
        let (mut earlier, mut failed, mut cases) = (Vec::new(), Vec::new(), Vec::new());
        for (&trial, graded) in trials.iter().zip(graded).filter(|(_, it)| !it.timed_out) {
            let Graded { report, ended_process, .. } = graded;
            if report.verdict == Verdict::Failed && !report.is_setup_fault && !earlier.is_empty() {
                failed.push(trial);
                cases.push((earlier.clone(), Mutex::new(report)));
            }
            match ended_process {
                true => earlier.clear(),
                false => earlier.push(trial),
            }
        }
        let detective = Mutex::new(Detective::new(self.student, worker, self.time));
        each(&failed, 1, progress, |index| {
            let (earlier, report) = &cases[index];
            lock(&detective).explain(failed[index], earlier, &mut lock(report))
        })?;
        Ok(())
    }
}
