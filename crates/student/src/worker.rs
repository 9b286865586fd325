//! A warm Python, which is replaced whenever a job costs it its life.

use std::time::{Duration, Instant};

use serde_json::json;

use crate::process::{Answer, Process, Reply};
use crate::{Ending, Error, Outcome, Student};

/// Python ends itself this long after a job's limit, in case nobody is left to end it.
const ALARM_SECONDS: u64 = 10;

#[derive(Clone, Copy, Debug)]
pub struct Job<'j> {
    pub source: &'j str,
    pub input: &'j [String],
    /// By the clock on the wall.
    pub time: Duration,
}

/// Dropping it ends its process.
pub struct Worker {
    student: Student,
    process: Option<Process>,
    /// Whether the process has run a job.
    is_used: bool,
    /// Some modules fail when they are imported twice. Each isolated job then gets a new process.
    can_forget: bool,
}

impl Worker {
    pub(crate) fn new(student: Student, process: Process) -> Worker {
        Worker { student, process: Some(process), is_used: false, can_forget: true }
    }

    /// Runs a job apart from the earlier ones: the student's modules are first imported anew.
    /// What they keep elsewhere, as in a library's module, only a new process forgets.
    ///
    /// # Errors
    ///
    /// The run was cancelled, or a new process was needed and did not start.
    pub fn run(&mut self, job: &Job<'_>) -> Result<Outcome, Error> {
        if self.is_used && !self.can_forget {
            self.process = None;
        }
        self.ask(job, true)
    }

    /// Runs a job among whatever the earlier ones have left, as the graders do.
    ///
    /// # Errors
    ///
    /// As for [`Worker::run`].
    pub fn run_next(&mut self, job: &Job<'_>) -> Result<Outcome, Error> {
        self.ask(job, false)
    }

    fn ask(&mut self, job: &Job<'_>, isolated: bool) -> Result<Outcome, Error> {
        let (mut process, is_used) = match self.process.take() {
            Some(process) => (process, self.is_used),
            None => (Process::start(&self.student)?, false),
        };
        self.is_used = true;
        let started = Instant::now();
        let forget = isolated && is_used;
        let alarm = job.time.as_secs().saturating_add(ALARM_SECONDS).min(i32::MAX as u64);
        process.send(
            &json!({ "source": job.source, "input": job.input, "forget": forget, "alarm": alarm }),
        );
        let (answer, ending) = match process.reply(job.time, &self.student)? {
            Reply::Answer(Answer { refusal: Some(_), .. }) if forget => {
                self.can_forget = false;
                drop(process);
                return self.ask(job, isolated);
            }
            Reply::Answer(mut answer) => {
                let ending = answer.ending.take().unwrap_or(Ending::Finished);
                (answer, ending)
            }
            Reply::Late(answer) => (answer, Ending::TimedOut { limit: job.time }),
            Reply::Ended(how) => {
                let message = format!("Python ended before your interpreter did ({how})");
                (Answer::default(), Ending::Died { message })
            }
        };
        let Answer { lines, flaw, frames, stray, .. } = answer;
        let outcome = Outcome { lines, flaw, ending, frames, stray, elapsed: started.elapsed() };
        if !outcome.ended_process() {
            self.process = Some(process);
        }
        Ok(outcome)
    }
}
