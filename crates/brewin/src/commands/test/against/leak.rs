//! Finds the earlier test that makes a later one fail, by what it leaves in the interpreter.

use std::time::Duration;

use brewin_student::{Error, Outcome, Student, Worker};

use super::{PATIENCE, Trial};
use crate::commands::test::report::Report;

const HELP: &str = "\
help: the graders run all tests in one process, so what one leaves in a class attribute, a global
      or a default argument is there for the next; create it in `__init__` or `run` instead
";

pub(super) struct Detective<'t> {
    student: &'t Student,
    worker: Worker,
    time: Duration,
    /// One test often spoils many, so these are tried first.
    culprits: Vec<&'t Trial>,
    /// The state survives a new import, so only a new process starts clean.
    needs_new_processes: bool,
}

impl<'t> Detective<'t> {
    pub(super) fn new(student: &'t Student, worker: Worker, time: Duration) -> Detective<'t> {
        Detective { student, worker, time, culprits: Vec::new(), needs_new_processes: false }
    }

    /// Adds the cause to the report of a test that failed after `earlier`, if it passes alone.
    pub(super) fn explain(
        &mut self,
        trial: &Trial,
        earlier: &[&'t Trial],
        report: &mut Report,
    ) -> Result<(), Error> {
        let alone = self.run_after(&[], trial, self.time)?;
        if !trial.passes(&alone) {
            return Ok(());
        }
        // If the leak makes it loop, each step of the search would take the whole limit.
        let time = self.time.min(PATIENCE.max(alone.elapsed * 20));
        let Some((culprit, is_enough)) = self.culprit(trial, earlier, time)? else {
            report.detail += "note: it passed when it was run again, so its result varies\n";
            return Ok(());
        };
        let others = if is_enough { "" } else { " and the tests before that" };
        let (name, problem) = (culprit.name(), report.message.take().unwrap_or_default());
        report.message = Some(format!("passes alone, but not after {name}{others}: {problem}"));
        report.after = Some(name);
        if self.culprits.is_empty() {
            report.detail += HELP;
        }
        if !self.culprits.iter().any(|known| known.path == culprit.path) {
            self.culprits.push(culprit);
        }
        Ok(())
    }

    /// The test with which the failure begins, and whether it needs no others.
    fn culprit(
        &mut self,
        trial: &Trial,
        earlier: &[&'t Trial],
        time: Duration,
    ) -> Result<Option<(&'t Trial, bool)>, Error> {
        for known in self.culprits.clone() {
            let came_first = earlier.iter().any(|it| it.path == known.path);
            if came_first && self.fails_after(&[known], trial, time)? {
                return Ok(Some((known, true)));
            }
        }
        if !self.fails_after(earlier, trial, time)? {
            return Ok(None);
        }
        self.needs_new_processes |= self.fails_after(&[], trial, time)?;
        let (mut harmless, mut harmful) = (0, earlier.len());
        while harmless + 1 < harmful {
            let middle = harmless.midpoint(harmful);
            match self.fails_after(&earlier[..middle], trial, time)? {
                true => harmful = middle,
                false => harmless = middle,
            }
        }
        let culprit = earlier[harmless];
        Ok(Some((culprit, harmless == 0 || self.fails_after(&[culprit], trial, time)?)))
    }

    fn fails_after(
        &mut self,
        earlier: &[&Trial],
        trial: &Trial,
        time: Duration,
    ) -> Result<bool, Error> {
        Ok(!trial.passes(&self.run_after(earlier, trial, time)?))
    }

    fn run_after(
        &mut self,
        earlier: &[&Trial],
        trial: &Trial,
        time: Duration,
    ) -> Result<Outcome, Error> {
        if self.needs_new_processes {
            self.worker = self.student.worker()?;
        }
        let Some((first, rest)) = earlier.split_first() else {
            return self.worker.run(&trial.job(time));
        };
        self.worker.run(&first.job(self.time))?;
        for next in rest {
            self.worker.run_next(&next.job(self.time))?;
        }
        self.worker.run_next(&trial.job(time))
    }
}
