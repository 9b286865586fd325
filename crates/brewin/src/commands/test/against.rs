//! Runs a test through a student's Python interpreter. `against.py` is the other side.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use brewin_base::wording::shortened;
use brewin_runner::{End, Expectation, Loaded};
use serde::Deserialize;
use serde_json::json;

use super::report::{Report, Verdict};
use super::verdict::{self, Run, Stop};
use crate::render::{self, Listing};

const DRIVER: &str = include_str!("against.py");
/// The driver keeps the time itself. It gets this much more before it is killed.
const GRACE: Duration = Duration::from_secs(3);

pub(super) struct Student {
    python: PathBuf,
    file: PathBuf,
    time: Duration,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Answer {
    output: Vec<String>,
    /// `NAME_ERROR`, if the run raised and `get_error_type_and_line` named a kind.
    kind: Option<String>,
    /// Why the run did not end normally.
    problem: Option<String>,
    /// Why `output` is not what it printed before its error.
    flaw: Option<String>,
    traceback: String,
    /// The start of what it wrote to the standard streams.
    stray: String,
}

fn find_python(named: Option<&Path>) -> Result<PathBuf> {
    if let Some(named) = named {
        return which::which(named)
            .ok()
            .with_context(|| format!("there is no program {}", named.display()));
    }
    // On Windows, `python3` is often a stub that only opens the store.
    let names = if cfg!(windows) { ["py", "python"] } else { ["python3", "python"] };
    let found = names.iter().find_map(|name| which::which(name).ok());
    found.context("`--against` needs Python 3, and none is on the PATH; name one with `--python`")
}

/// `None` if the child had to be killed.
fn wait(child: &mut Child, most: Duration) -> Result<Option<ExitStatus>> {
    let started = Instant::now();
    while started.elapsed() < most {
        if let Some(status) = child.try_wait()? {
            return Ok(Some(status));
        }
        std::thread::sleep(Duration::from_millis(3));
    }
    child.kill()?;
    child.wait()?;
    Ok(None)
}

impl Student {
    pub(super) fn new(file: &Path, python: Option<&Path>, time: Duration) -> Result<Student> {
        ensure!(file.is_file(), "cannot read {}: there is no such file", file.display());
        Ok(Student { python: find_python(python)?, file: std::path::absolute(file)?, time })
    }

    pub(super) fn test(
        &self,
        loaded: &Loaded,
        expected: &Expectation,
        listing: &Listing,
    ) -> Report {
        let input = loaded.block_input().unwrap_or_default();
        let answer = match self.ask(loaded.parse.text(), &input) {
            Ok(answer) => answer,
            Err(error) => {
                let message = format!("cannot run {}: {error:#}", self.python.display());
                return Report::new(Verdict::Error, message, None);
            }
        };
        if let Some(flaw) =
            answer.flaw.filter(|_| expected.lines.is_some() && expected.error.is_some())
        {
            return Report::new(Verdict::Failed, flaw, None);
        }
        let note = answer.stray.lines().find(|line| !line.trim().is_empty()).map(|first| {
            let first = shortened(first, 60);
            format!("your interpreter also printed `{first}`; only `get_output()` counts")
        });
        let end = match answer.problem {
            Some(_) => answer.kind.as_deref().map_or(End::Aborted, End::Raised),
            None => End::Finished,
        };
        let stop = answer.problem.map(|message| Stop {
            kind: answer.kind.clone(),
            message,
            detail: render::visible(&answer.traceback),
            ..Stop::default()
        });
        let lines = answer.output.iter().map(String::as_str).collect();
        verdict::report(expected, Run { lines, end, stop, note }, listing)
    }

    /// The job and the answer are files, so nothing that the student's code prints can spoil them.
    fn ask(&self, program: &str, input: &[String]) -> Result<Answer> {
        let folder = tempfile::tempdir()?;
        let [driver, job, answer, log] =
            ["driver.py", "job.json", "answer.json", "log"].map(|name| folder.path().join(name));
        fs::write(&driver, DRIVER)?;
        // The graders read the file in text mode.
        let program = program.replace("\r\n", "\n").replace('\r', "\n");
        let seconds = self.time.as_secs_f64();
        fs::write(
            &job,
            json!({ "program": program, "input": input, "seconds": seconds }).to_string(),
        )?;
        let mut child = Command::new(&self.python)
            .arg("-B")
            .args([&driver, &self.file, &job, &answer])
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(&log)?)
            .spawn()?;
        let status = wait(&mut child, self.time.saturating_add(GRACE))?;
        if let Some(answer) =
            fs::read(&answer).ok().and_then(|own| serde_json::from_slice(&own).ok())
        {
            return Ok(answer);
        }
        let problem = match status {
            Some(status) => format!("Python ended before your interpreter did ({status})"),
            None => format!("your interpreter passed the time limit of {seconds} s"),
        };
        let log = String::from_utf8_lossy(&fs::read(log)?).into_owned();
        let traceback = log.lines().take(20).flat_map(|line| [line, "\n"]).collect();
        Ok(Answer { problem: Some(problem), traceback, ..Answer::default() })
    }
}
