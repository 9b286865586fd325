mod against;
mod case;
mod diff;
mod junit;
mod progress;
mod report;
mod verdict;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use against::Student;
use brewin_base::Language;
use brewin_base::limits::SOURCE_BYTES;
use brewin_interp::Limits;
use brewin_runner::ReadError;
use case::{Plan, Task};
use progress::Progress;
use report::{Report, Totals};

use crate::assumptions::Assumptions;
use crate::options::{DialectOptions, LimitOptions, SourceOptions};
use crate::{Status, deep_thread, render, script};

const OUR_TIME: Duration = Duration::from_secs(10);
/// What the course's graders allow a student's interpreter.
const GRADERS_TIME: Duration = Duration::from_secs(5);

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Each failure with a diff, then the totals
    Human,
    /// One object
    Json,
    /// JUnit's XML
    Junit,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// Test files, or folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the results
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Write each run's result into the file's *OUT* block
    #[arg(long, conflicts_with = "against")]
    bless: bool,
    /// Test the class `Interpreter` in this Python file, as the course's graders do
    #[arg(long, value_name = "FILE.py")]
    against: Option<PathBuf>,
    /// The Python that runs it [default: python3 or python]
    #[arg(long, value_name = "PROGRAM", requires = "against")]
    python: Option<PathBuf>,
    /// How many tests run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// List the tests that pass too
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    dialects: DialectOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

fn plan(args: &Args) -> anyhow::Result<Plan> {
    let mut limits = Limits::default();
    // No block could hold more output.
    limits.output_bytes = Some(SOURCE_BYTES);
    limits = args.limits.over(limits);
    let task = match &args.against {
        Some(file) => {
            let time = limits.time.unwrap_or(GRADERS_TIME);
            Task::Against(Student::new(file, args.python.as_deref(), time)?)
        }
        None if args.bless => Task::Bless,
        None => Task::Compare,
    };
    limits.time.get_or_insert(OUR_TIME);
    let mut source = SourceOptions { dialects: args.dialects, ..Default::default() };
    if let Some(file) = &args.against {
        source.known.set_interpreter(file);
    }
    Ok(Plan { task, limits, source, assumptions: Assumptions::default() })
}

/// Runs the files on `jobs` threads, and gives `take` their reports in the files' order.
fn run_all(
    files: &[Result<PathBuf, ReadError>],
    plan: &Plan,
    jobs: usize,
    progress: &mut Progress,
    take: &mut dyn FnMut(Report, &mut Progress) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let next = &AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; jobs.min(files.len())] {
            deep_thread().spawn_scoped(scope, move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(file) = files.get(index) else { break };
                    if sender.send((index, plan.run(file))).is_err() {
                        break;
                    }
                }
            })?;
        }
        let mut waiting: Vec<Option<Report>> = files.iter().map(|_| None).collect();
        let mut taken = 0;
        while let Some(file) = files.get(taken) {
            if let Some(report) = waiting[taken].take() {
                taken += 1;
                take(report, progress)?;
                continue;
            }
            progress.show(file.as_deref().unwrap_or_else(|error| error.path()));
            match receiver.recv_timeout(Duration::from_millis(200)) {
                Ok((index, report)) => {
                    waiting[index] = Some(report);
                    progress.done += 1;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    })
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    let (files, plan) = (script::find(&args.paths, Some(Language::Brewin))?, plan(args)?);
    let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let (mut progress, mut reports) = (Progress::new(files.len()), Vec::new());
    let mut take = |report: Report, progress: &mut Progress| {
        if let Some(text) = report.to_text(args.verbose).filter(|_| args.format == Format::Human) {
            progress.clear();
            render::to_stdout(&text)?;
        }
        reports.push(report);
        Ok(())
    };
    // The course's parser writes its tables when it is first imported, so one test goes alone.
    let (first, rest) = files.split_at(usize::from(args.against.is_some()));
    run_all(first, &plan, 1, &mut progress, &mut take)?;
    run_all(rest, &plan, jobs, &mut progress, &mut take)?;
    progress.clear();
    plan.assumptions.tell();

    let totals = Totals::of(&reports);
    let text = match args.format {
        Format::Human => totals.to_text(),
        Format::Json => format!("{:#}\n", report::to_json(&reports, &totals)),
        Format::Junit => junit::to_xml(&reports, started.elapsed()),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(totals.status())
}
