//! An interpreter's file, and the Python that runs it.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::process::Process;
use crate::{Error, Job, Outcome, Worker};

#[derive(Clone, Debug)]
pub struct Student {
    pub(crate) python: PathBuf,
    file: PathBuf,
    cancelled: Arc<AtomicBool>,
}

fn find_python(named: Option<&Path>) -> Result<PathBuf, Error> {
    if let Some(named) = named {
        return which::which(named)
            .map_err(|_| Error::setup(format!("there is no program {}", named.display())));
    }
    // On Windows, `python3` is often a stub that only opens the store.
    let names = if cfg!(windows) { ["py", "python"] } else { ["python3", "python"] };
    names.iter().find_map(|name| which::which(name).ok()).ok_or_else(|| {
        Error::setup(
            "your interpreter needs Python 3, and none is on the PATH; name one with `--python`",
        )
    })
}

fn absolute(path: &Path) -> Result<PathBuf, Error> {
    std::path::absolute(path)
        .map_err(|error| Error::setup(format!("cannot read {}: {error}", path.display())))
}

impl Student {
    /// Starts no process yet.
    ///
    /// # Errors
    ///
    /// There is no such file, or no Python.
    pub fn new(file: &Path, python: Option<&Path>) -> Result<Student, Error> {
        if !file.is_file() {
            let cause = if file.is_dir() { "it is a folder" } else { "there is no such file" };
            return Err(Error::setup(format!("cannot read {}: {cause}", file.display())));
        }
        let python = absolute(&find_python(python)?)?;
        Ok(Student { python, file: absolute(file)?, cancelled: Arc::default() })
    }

    /// Once the flag is set, every call soon ends its Python and gives [`Error::Cancelled`].
    #[must_use]
    pub fn cancelled_by(self, flag: Arc<AtomicBool>) -> Student {
        Student { cancelled: flag, ..self }
    }

    /// An absolute path.
    pub fn file(&self) -> &Path {
        &self.file
    }

    pub(crate) fn check_cancelled(&self) -> Result<(), Error> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// A Python that has imported the interpreter.
    ///
    /// # Errors
    ///
    /// The import failed, or there is no class `Interpreter`.
    pub fn worker(&self) -> Result<Worker, Error> {
        Ok(Worker::new(self.clone(), Process::start(self)?))
    }

    /// Several workers, which start at the same time.
    ///
    /// # Errors
    ///
    /// As for [`Student::worker`].
    pub fn workers(&self, count: usize) -> Result<Vec<Worker>, Error> {
        let spawned: Result<Vec<_>, _> = (0..count).map(|_| Process::spawn(self)).collect();
        let ready = |process: Process| Ok(Worker::new(self.clone(), process.imported(self)?));
        spawned?.into_iter().map(ready).collect()
    }

    /// Runs a job in a process of its own.
    ///
    /// # Errors
    ///
    /// As for [`Student::worker`].
    pub fn run_fresh(&self, job: &Job<'_>) -> Result<Outcome, Error> {
        self.worker()?.run_next(job)
    }

    /// Runs jobs one after another in a new process, as the graders run their tests.
    ///
    /// # Errors
    ///
    /// As for [`Student::worker`].
    pub fn run_sequence(&self, jobs: &[Job<'_>]) -> Result<Vec<Outcome>, Error> {
        let mut worker = self.worker()?;
        jobs.iter().map(|job| worker.run_next(job)).collect()
    }
}
