//! `brewin hunt`: looks for bugs in a student's interpreter.

mod files;
mod progress;
mod report;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use brewin_base::{Dialect, Edition};
use brewin_hunt::Plan;
use brewin_runner::{Choices, Loaded, Origin, supported_dialects};
use brewin_student::{Error, Student};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::options::{DialectOptions, SourceOptions, seconds};
use crate::{Status, render};

const BUDGET: Duration = Duration::from_secs(20);

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Format {
    Human,
    Json,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// Your interpreter, such as interpreterv4.py
    #[arg(value_name = "FILE.py")]
    interpreter: PathBuf,
    /// How long to look [default: 20, or no limit with --programs]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    budget: Option<Duration>,
    /// Stop after about so many programs, so that a hunt is the same on any machine
    #[arg(long, value_name = "N")]
    programs: Option<NonZeroUsize>,
    /// Another seed tries other programs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The folder for the tests that show the bugs
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,
    /// Your own tests, to try and to vary [default: those beside the interpreter]
    #[arg(long, value_name = "PATH")]
    tests: Vec<PathBuf>,
    /// The Python that runs your interpreter [default: python3, python or py]
    #[arg(long, value_name = "PROGRAM")]
    python: Option<PathBuf>,
    /// How many Python processes run at once [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Human)]
    format: Format,
    #[command(flatten)]
    dialects: DialectOptions,
}

/// A dialect that the edition lacks is kept as it was named: taking another would blame the student
/// for the difference.
fn edition_and_dialect(mut choices: Choices) -> (Edition, Dialect) {
    let load = |choices: &Choices| Loaded::from_text("", &Origin::default(), choices);
    let edition = load(&choices).parse.edition();
    choices.default_dialect = choices.default_dialect.or(supported_dialects(edition).pop());
    choices.edition = Some(Edition::default());
    (edition, load(&choices).dialect)
}

fn plan(args: &Args) -> anyhow::Result<Plan> {
    let mut options = SourceOptions { dialects: args.dialects, ..SourceOptions::default() };
    options.known.set_interpreter(&args.interpreter);
    let mut plan = Plan::default();
    (plan.edition, plan.dialect) = edition_and_dialect(options.choices());
    plan.seed = args.seed;
    plan.programs = args.programs.map(NonZeroUsize::get);
    plan.budget = args.budget.or(args.programs.is_none().then_some(BUDGET));
    // A round has too few programs for more.
    plan.jobs = args
        .jobs
        .or(std::thread::available_parallelism().ok())
        .map_or(1, NonZeroUsize::get)
        .min(16);
    plan.own_tests = files::own_tests(&args.tests, &args.interpreter, plan.edition)?;
    Ok(plan)
}

/// Ctrl+C, or an editor's SIGTERM, ends the hunt with what it has found. A second ends the program.
fn interruption() -> anyhow::Result<Arc<AtomicBool>> {
    let is_set = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_default(signal, Arc::clone(&is_set))
            .and_then(|_| flag::register(signal, Arc::clone(&is_set)))
            .context("cannot watch for Ctrl+C")?;
    }
    Ok(is_set)
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let started = Instant::now();
    let student =
        Student::new(&args.interpreter, args.python.as_deref())?.cancelled_by(interruption()?);
    files::check_folder(&args.out)?;
    let plan = plan(args)?;
    let progress = progress::Line::new(&plan);
    let report = brewin_hunt::hunt(&student, &plan, &|now| progress.show(now));
    progress.clear();
    let report = match report {
        Err(Error::Setup { message, detail }) => {
            let status = render::trouble(message);
            render::to_stderr(&detail);
            return Ok(status);
        }
        report => report?,
    };
    if report.unparsed * 2 > report.programs {
        bail!(
            "your parser does not take programs of {} {}: choose the year with --edition, and the project with --dialect",
            plan.edition,
            plan.dialect
        );
    }
    // A finding that cannot be written is still shown.
    let written =
        Vec::from_iter(report.findings.iter().map(|it| files::write(&args.out, plan.dialect, it)));
    let paths = Vec::from_iter(written.iter().map(|path| path.as_deref().ok()));
    let view = report::View { args, plan: &plan, report: &report, paths: &paths };
    render::to_stdout(&match args.format {
        Format::Human => view.text(started.elapsed()),
        Format::Json => format!("{:#}\n", view.json()),
    })?;
    written.into_iter().try_for_each(|path| path.map(drop))?;
    let has_bug = report.findings.iter().any(|finding| finding.dispute.is_none());
    Ok(if has_bug { Status::Failure } else { Status::Success })
}
