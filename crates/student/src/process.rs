//! One Python process, and the conversation with `brewin_worker.py` in it.

use std::io::{self, BufRead, BufReader, PipeReader, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use serde::Deserialize;
use serde_json::{Value, json};

use crate::outcome::traceback;
use crate::{Ending, Error, Frame, Student};

/// Each imports only those before it. They are sent down the pipe, so no file is left behind.
const MODULES: [(&str, &str); 6] = [
    ("brewin_memory", include_str!("../python/brewin_memory.py")),
    ("brewin_cache", include_str!("../python/brewin_cache.py")),
    ("brewin_project", include_str!("../python/brewin_project.py")),
    ("brewin_faults", include_str!("../python/brewin_faults.py")),
    ("brewin_grading", include_str!("../python/brewin_grading.py")),
    ("brewin_worker", include_str!("../python/brewin_worker.py")),
];
/// One line, which any version can parse and a launcher script can pass on.
const BOOTSTRAP: &str = "import sys; \
    sys.version_info >= (3, 8) or sys.exit('Python 3.8 or later is needed'); \
    sys.path[:] = filter(None, sys.path); \
    import json; file, sources = json.loads(sys.stdin.buffer.readline()); \
    [eval(compile(text, '<' + name + '>', 'exec'), \
    vars(sys.modules.setdefault(name, type(sys)(name)))) \
    for name, text in sources]; \
    sys.modules['brewin_worker'].main(file)";
/// Starts each answer. A launcher or `sitecustomize` may print other lines.
const MARK: &[u8] = b"brewin-answer:";

const IMPORT_TIME: Duration = Duration::from_secs(15);
/// How long a late process has to tell where it is stuck.
const GRACE: Duration = Duration::from_secs(1);
const CANCELLATION_POLL: Duration = Duration::from_millis(20);
const MOST_LOG_LINES: usize = 20;
/// Python exits with this if it has passed its memory limit and cannot answer.
const OUT_OF_MEMORY: i32 = 12;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Answer {
    pub(crate) lines: Vec<String>,
    pub(crate) flaw: Option<String>,
    pub(crate) ending: Option<Ending>,
    pub(crate) frames: Vec<Frame>,
    pub(crate) stray: String,
    /// Why the import failed.
    pub(crate) refusal: Option<String>,
}

pub(crate) enum Reply {
    Answer(Answer),
    /// The time is up, and this is where it was. The process is of no more use.
    Late(Answer),
    /// The process ended in this way.
    Ended(String),
}

pub(crate) struct Process {
    child: Child,
    lines: Receiver<Vec<u8>>,
    /// The first lines that were no answers.
    log: Vec<String>,
}

fn forward_lines(pipe: PipeReader, sender: &SyncSender<Vec<u8>>) {
    for line in BufReader::new(pipe).split(b'\n').map_while(Result::ok) {
        if !line.is_empty() && sender.send(line).is_err() {
            break;
        }
    }
}

#[cfg(unix)]
fn died_of(status: ExitStatus, signal: i32, _windows_code: u32) -> bool {
    std::os::unix::process::ExitStatusExt::signal(&status) == Some(signal)
}

#[cfg(not(unix))]
fn died_of(status: ExitStatus, _signal: i32, windows_code: u32) -> bool {
    status.code() == Some(windows_code.cast_signed())
}

/// A terminal sends Ctrl+C to Python too, which may die of it before the caller has heard.
fn is_interrupt(status: ExitStatus) -> bool {
    died_of(status, 2, 0xC000_013A)
}

/// `sys.setrecursionlimit` lets a recursion go on until it does this.
fn is_stack_overflow(status: ExitStatus) -> bool {
    died_of(status, 11, 0xC000_00FD)
}

impl Process {
    pub(crate) fn start(student: &Student) -> Result<Process, Error> {
        Process::spawn(student)?.imported(student)
    }

    pub(crate) fn spawn(student: &Student) -> Result<Process, Error> {
        student.check_cancelled()?;
        Process::try_spawn(student).map_err(|error| {
            Error::setup(format!("cannot run {}: {error}", student.python.display()))
        })
    }

    fn try_spawn(student: &Student) -> io::Result<Process> {
        let (reader, writer) = io::pipe()?;
        let mut command = Command::new(&student.python);
        command.args(["-B", "-W", "ignore", "-c", BOOTSTRAP]);
        // The graders run in the interpreter's folder.
        if let Some(folder) = student.file().parent() {
            command.current_dir(folder);
        }
        // A set of strings then has the same order in every process, so a result can be confirmed.
        if std::env::var_os("PYTHONHASHSEED").is_none() {
            command.env("PYTHONHASHSEED", "0");
        }
        let child =
            command.stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer).spawn()?;
        let (sender, lines) = mpsc::sync_channel(MOST_LOG_LINES);
        let mut process = Process { child, lines, log: Vec::new() };
        thread::Builder::new().spawn(move || forward_lines(reader, &sender))?;
        process.send(&json!([student.file().to_string_lossy(), MODULES]));
        Ok(process)
    }

    /// Waits until the interpreter is imported.
    pub(crate) fn imported(mut self, student: &Student) -> Result<Process, Error> {
        let name = student.file().file_name().unwrap_or_default().display();
        let (message, detail) = match self.reply(IMPORT_TIME, student)? {
            Reply::Answer(Answer { refusal: None, .. }) => return Ok(self),
            Reply::Answer(Answer { refusal: Some(why), frames, .. }) => (why, traceback(&frames)),
            Reply::Late(answer) => {
                let seconds = IMPORT_TIME.as_secs();
                (format!("importing {name} took over {seconds} s"), traceback(&answer.frames))
            }
            Reply::Ended(how) => (
                format!("{} ended before it had imported {name} ({how})", student.python.display()),
                self.log.iter().flat_map(|line| [line, "\n"]).collect(),
            ),
        };
        Err(Error::Setup { message, detail })
    }

    /// If the process has ended, the reply says so.
    pub(crate) fn send(&mut self, request: &Value) {
        if let Some(pipe) = &mut self.child.stdin {
            let _ = pipe.write_all(format!("{request}\n").as_bytes());
        }
    }

    pub(crate) fn reply(&mut self, time: Duration, student: &Student) -> Result<Reply, Error> {
        if let Some(reply) = self.wait(time, student)? {
            return Ok(reply);
        }
        self.send(&json!("stop"));
        Ok(Reply::Late(match self.wait(GRACE, student)? {
            Some(Reply::Answer(Answer { frames, stray, .. })) => {
                Answer { frames, stray, ..Answer::default() }
            }
            _ => Answer::default(),
        }))
    }

    fn wait(&mut self, time: Duration, student: &Student) -> Result<Option<Reply>, Error> {
        let started = Instant::now();
        loop {
            student.check_cancelled()?;
            let left = time.saturating_sub(started.elapsed());
            match self.lines.recv_timeout(left.min(CANCELLATION_POLL)) {
                Ok(line) => match line.strip_prefix(MARK).map(serde_json::from_slice) {
                    Some(Ok(answer)) => return Ok(Some(Reply::Answer(answer))),
                    _ if self.log.len() >= MOST_LOG_LINES => {}
                    _ => self.log.push(String::from_utf8_lossy(&line).trim_end().to_owned()),
                },
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => match self.child.try_wait() {
                    Ok(Some(status)) => return Process::ended(status).map(Some),
                    // The pipe closes a moment before the process is gone.
                    _ => thread::sleep(Duration::from_millis(1)),
                },
            }
            if left.is_zero() {
                return Ok(None);
            }
        }
    }

    fn ended(status: ExitStatus) -> Result<Reply, Error> {
        match status.code() {
            _ if is_interrupt(status) => Err(Error::Cancelled),
            Some(OUT_OF_MEMORY) => Ok(Reply::Ended("it ran out of memory".to_owned())),
            _ if is_stack_overflow(status) => {
                Ok(Reply::Ended(format!("{status}; a recursion may have overflowed the stack")))
            }
            _ => Ok(Reply::Ended(status.to_string())),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Where the child is only a launcher, Python sees its input close, and ends.
        self.child.stdin = None;
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
