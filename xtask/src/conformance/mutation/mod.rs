//! The mutation measure: how many of a learner's slips `brewin check` foresees.
//!
//! An *original* is a right program with its input. A *slip* changes one token of it, or one
//! small part such as an argument. A *mutant* is a slip whose run fails with a name or type error.
//! The runs happen in this process, on a budget of steps, so that the same seed gives the same
//! mutants on any machine. The program under test sees only their text.

mod check;
mod original;
mod report;
mod slips;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, anyhow, ensure};
use brewin_base::Language;
use brewin_base::limits::THREAD_STACK_BYTES;
use check::{Message, Verdict};
use original::{Mutant, Original};

use crate::project;

const COURSEWORK: &str = "tests/coursework";
const MUTANTS_PER_PROGRAM: usize = 100;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "The mutation measure")]
pub(crate) struct Options {
    /// The right programs to make slips in [default: tests/coursework]
    #[arg(long, value_name = "DIR")]
    coursework: Option<PathBuf>,
    /// Write each slip that `check` missed to this folder, as a program with its input
    #[arg(long, value_name = "DIR")]
    keep_missed: Option<PathBuf>,
    /// Another number gives other slips
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// The most failing slips to keep of each program [default: 100]
    #[arg(long, value_name = "N")]
    slips: Option<usize>,
}

/// What `check` said of one original and of its mutants.
struct Measured {
    original: Original,
    false_alarms: Vec<Message>,
    mutants: Vec<(Mutant, Verdict)>,
}

impl Measured {
    fn of(path: &Path, options: &Options, program: &Path) -> Result<Measured> {
        let original = Original::read(path)?;
        let mutants = original.mutants(options.seed, options.slips.unwrap_or(MUTANTS_PER_PROGRAM));
        let texts = mutants.iter().map(|mutant| original.bare_text_with(&mutant.slip));
        let texts = [original.bare_text().to_owned()].into_iter().chain(texts);
        let mut messages = check::errors_and_warnings(program, &original, texts)?.into_iter();
        let false_alarms = messages.next().unwrap_or_default();
        let judge = |(mutant, messages): (Mutant, Vec<Message>)| {
            let verdict = Verdict::of(&messages, &false_alarms, mutant.failure.line);
            (mutant, verdict)
        };
        let mutants = mutants.into_iter().zip(messages).map(judge).collect();
        Ok(Measured { original, false_alarms, mutants })
    }

    fn missed(&self) -> impl Iterator<Item = &Mutant> {
        self.mutants.iter().filter(|(_, verdict)| !verdict.is_reported).map(|(mutant, _)| mutant)
    }
}

/// Maps on every core, and keeps the order.
fn in_parallel<T: Send>(paths: &[PathBuf], work: impl Fn(&Path) -> T + Sync) -> Result<Vec<T>> {
    let queue = Mutex::new(paths.iter().enumerate());
    let next = || queue.lock().ok()?.next();
    let drain = || Vec::from_iter(std::iter::from_fn(next).map(|(at, path)| (at, work(path))));
    let mut done = Vec::new();
    thread::scope(|scope| -> Result<()> {
        let spawn =
            |_| thread::Builder::new().stack_size(THREAD_STACK_BYTES).spawn_scoped(scope, drain);
        let cores = thread::available_parallelism().map_or(1, usize::from);
        for worker in (0..cores).map(spawn).collect::<Result<Vec<_>, _>>()? {
            done.extend(worker.join().map_err(|_| anyhow!("a worker panicked"))?);
        }
        Ok(())
    })?;
    done.sort_by_key(|(at, _)| *at);
    Ok(done.into_iter().map(|(_, result)| result).collect())
}

fn keep_missed(all: &[Measured], folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    let missed = all.iter().flat_map(|one| one.missed().map(move |mutant| (one, mutant)));
    for (number, (one, mutant)) in (1..).zip(missed) {
        one.original.write_with(&mutant.slip, folder, number)?;
    }
    Ok(())
}

/// Returns the titles of the figures that are below their targets.
pub(super) fn run(options: &Options, program: &Path) -> Result<Vec<&'static str>> {
    let folder = options.coursework.clone().unwrap_or_else(|| project::root().join(COURSEWORK));
    let mut paths = super::files_under(&folder)?;
    paths.retain(|path| Language::from_path(path).is_some());
    ensure!(!paths.is_empty(), "found no programs in {}", folder.display());
    let measure = |path: &Path| {
        Measured::of(path, options, program).with_context(|| path.display().to_string())
    };
    let all: Vec<Measured> = in_parallel(&paths, measure)?.into_iter().collect::<Result<_>>()?;
    ensure!(all.iter().any(|one| !one.mutants.is_empty()), "no slip made a run fail");
    if let Some(folder) = &options.keep_missed {
        keep_missed(&all, folder).with_context(|| format!("writing to {}", folder.display()))?;
    }
    Ok(report::print(&all))
}
