mod against;
mod case;
mod diff;
mod junit;
mod pool;
mod progress;
mod report;
mod verdict;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use against::Grader;
use brewin_base::Language;
use brewin_base::limits::SOURCE_BYTES;
use brewin_interp::Limits;
use brewin_runner::ReadError;
use brewin_student::Student;
use case::{Plan, Task};
use progress::Progress;
use report::Totals;

use crate::assumptions::Assumptions;
use crate::options::{DialectOptions, LimitOptions, SourceOptions};
use crate::{Status, render, script};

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

fn plan(args: &Args) -> Plan {
    let mut limits = Limits::default();
    // No block could hold more output.
    limits.output_bytes = Some(SOURCE_BYTES);
    limits = args.limits.over(limits);
    let task = match &args.against {
        Some(_) => Task::Against,
        None if args.bless => Task::Bless,
        None => Task::Compare,
    };
    limits.time.get_or_insert(OUR_TIME);
    let mut source = SourceOptions { dialects: args.dialects, ..Default::default() };
    if let Some(file) = &args.against {
        source.known.set_interpreter(file);
    }
    Plan { task, limits, source, assumptions: Assumptions::default() }
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    let (files, plan) = (script::find(&args.paths, Some(Language::Brewin))?, plan(args));
    let student = args.against.as_deref().map(|file| Student::new(file, args.python.as_deref()));
    let student = student.transpose()?;
    let jobs = args.jobs.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let is_human = args.format == Format::Human;
    let mut progress = Progress::new();
    let (mut reports, mut trials) = (Vec::new(), Vec::new());
    let named = |file| Result::as_deref(file).unwrap_or_else(|error: &ReadError| error.path());
    let paths = Vec::from_iter(files.iter().map(named));
    let prepare = |index: usize| plan.run(&files[index]);
    pool::run_all(&paths, jobs, &mut progress, &prepare, &mut |(report, trial), progress| {
        if let Some(text) = report.to_text(args.verbose).filter(|_| is_human && student.is_none()) {
            progress.clear();
            render::to_stdout(&text)?;
        }
        trials.extend(trial.map(|trial| (reports.len(), trial)));
        reports.push(report);
        Ok(())
    })?;
    if let Some(student) = &student {
        let time = args.limits.over(Limits::default()).time.unwrap_or(GRADERS_TIME);
        let graded = Grader { student, time, jobs }.grade(&trials, &mut progress)?;
        graded.into_iter().for_each(|(index, report)| reports[index] = report);
    }
    progress.clear();
    if is_human && student.is_some() {
        render::to_stdout(&against::to_text(&reports, args.verbose))?;
    }
    plan.assumptions.tell();

    let totals = Totals::of(&reports);
    let text = match args.format {
        Format::Human => totals.to_text(),
        Format::Json => {
            format!("{:#}\n", report::to_json(&reports, &totals, args.against.as_deref()))
        }
        Format::Junit => junit::to_xml(&reports, started.elapsed()),
    };
    io::stdout().write_all(text.as_bytes())?;
    Ok(totals.status())
}
