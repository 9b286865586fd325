use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use brewin_base::wording::counted;
use brewin_base::{Dialect, TextRange, lines_with_endings};
use brewin_interp::{Host, Input};
use brewin_runner::Source;
use brewin_trace::{DEFAULT_STEPS, Ending, Options, Trace};
use clap::builder::RangedU64ValueParser;

use crate::assumptions::Assumptions;
use crate::console::Lines;
use crate::options::{LimitOptions, SourceOptions, flag_of};
use crate::script::{Script, is_stdin};
use crate::{Status, render};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A page that needs no network or server
    Html,
    /// The steps, for a program to read
    Json,
}

#[derive(clap::Args)]
#[command(mut_arg("max_heap", |it| it.help("The most memory for the program's values [default: 128]")))]
#[command(mut_arg("max_time", |it| it.help("The longest the recording may take [default: 5]")))]
pub(super) struct Args {
    /// The program, or `-` to read it from the standard input
    file: PathBuf,
    /// Where to write, or `-` for the standard output [default: NAME.trace.html beside the
    /// program, or above `v4/tests` and the like; for JSON, the standard output]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Open the page in the browser
    #[arg(long)]
    open: bool,
    /// What to write
    #[arg(long, value_enum, default_value = "html")]
    format: Format,
    /// The most steps to record
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STEPS)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..))]
    max_steps: usize,
    /// Run this many steps before the first that is recorded
    #[arg(long, value_name = "N", default_value_t = 0)]
    skip: u64,
    /// The program's input, or `-` for the standard input [default: its *IN* block, else the
    /// standard input]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[command(flatten)]
    source: SourceOptions,
    #[command(flatten)]
    limits: LimitOptions,
}

/// Gives the run its input. What it prints goes only into the page, unless someone must answer it.
struct Feed {
    /// `None` for the standard input.
    fixed: Option<VecDeque<String>>,
    typed: Lines,
    /// The end of what was printed since the last line was read.
    prompt: String,
    failure: Option<anyhow::Error>,
}

impl Host for Feed {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        const LONGEST_PROMPT: usize = 2_000;
        let excess =
            |text: &str| text.ceil_char_boundary(text.len().saturating_sub(LONGEST_PROMPT));
        self.prompt.push_str(&text[excess(text)..]);
        self.prompt.drain(..excess(&self.prompt));
        true
    }

    fn read_line(&mut self) -> Input {
        if let Some(lines) = &mut self.fixed {
            return lines.pop_front().map_or(Input::End, Input::Line);
        }
        if io::stdin().is_terminal() {
            render::to_stderr(&(std::mem::take(&mut self.prompt) + "input> "));
        }
        self.typed.read().unwrap_or_else(|error| {
            self.failure = Some(error);
            Input::Pending
        })
    }
}

/// The course's graders take every file in `v4/tests` or `v4/fails` for a test.
fn page_for(program: &Path) -> PathBuf {
    let page = program.with_extension("trace.html");
    let is_graded =
        std::path::absolute(program).is_ok_and(|path| Dialect::from_path(&path).is_some());
    match (page.parent(), page.file_name()) {
        (Some(folder), Some(name)) if is_graded && folder.file_name().is_some() => {
            folder.with_file_name(name)
        }
        (Some(folder), Some(name)) if is_graded => folder.join("..").join(name),
        _ => page,
    }
}

impl Args {
    /// `None` is the standard output.
    fn destination(&self) -> anyhow::Result<Option<PathBuf>> {
        let path = match &self.output {
            Some(path) => Some(path.clone()).filter(|path| !is_stdin(path)),
            None if self.format == Format::Json => None,
            None if is_stdin(&self.file) => Some("program.trace.html".into()),
            None => Some(page_for(&self.file)),
        };
        let is_page = path.is_some() && self.format == Format::Html;
        ensure!(is_page || !self.open, "`--open` needs a page that is written to a file");
        if let Some(path) = &path
            && let Ok(real) = path.canonicalize()
        {
            let is_same = |read: &PathBuf| read.canonicalize().is_ok_and(|read| read == real);
            let is_read = is_same(&self.file) || self.input.as_ref().is_some_and(is_same);
            ensure!(!is_read, "{} is read by this run, so it is not overwritten", path.display());
        }
        Ok(path)
    }

    fn feed(&self, script: &Script) -> anyhow::Result<Feed> {
        let fixed = match &self.input {
            Some(path) if is_stdin(path) => None,
            Some(path) => {
                let text = Source::read(path)?.text;
                let lines = lines_with_endings(&text).map(|it| it.trim_end_matches(['\n', '\r']));
                Some(lines.map(str::to_owned).collect())
            }
            None => script.block_input().map(VecDeque::from),
        };
        Ok(Feed { fixed, typed: Lines::default(), prompt: String::new(), failure: None })
    }
}

/// Says how the run ended, and returns the status for that.
fn report(trace: &Trace, script: &Script) -> Status {
    match trace.ending() {
        Ending::Failed { error, .. } => {
            render::to_stderr(&render::runtime_error(&[script.listing()], script.rules(), error));
            let expected = script.expectation().ok().flatten().and_then(|it| it.error);
            if expected.as_deref() == Some(error.kind) {
                render::to_stderr("note: this error is the result that the test expects.\n");
            }
            return Status::Failure;
        }
        Ending::Stopped { message, limit } => {
            let help = match limit.and_then(flag_of) {
                Some(flag) => format!("`{flag}` changes this limit"),
                None => "`--max-steps` records more, and `--skip` starts later".to_owned(),
            };
            render::to_stderr(&format!("note: {message} {help}.\n"));
        }
        _ => {}
    }
    Status::Success
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let destination = args.destination()?;
    let script = Script::read(&args.file, &args.source)?;
    let assumptions = Assumptions::default();
    assumptions.add(&script);
    assumptions.tell();
    let (mut feed, mut options) = (args.feed(&script)?, Options::default());
    (options.max_steps, options.skip) = (args.max_steps, args.skip);
    options.limits = args.limits.over(options.limits);
    // A page may be posted, so it does not tell where the file was.
    let name = Path::new(&script.name).file_name().unwrap_or_default().to_string_lossy();
    let trace = match brewin_trace::record(&script, &name, &options, &mut feed) {
        Ok(trace) => trace,
        Err(errors) => return Ok(render::refusal(&script.listing(), &errors)),
    };
    feed.failure.map_or(Ok(()), Err)?;
    let text = if args.format == Format::Json { trace.to_json() } else { trace.to_html() };
    let status = report(&trace, &script);
    let Some(path) = destination else {
        io::stdout().write_all(text.as_bytes())?;
        return Ok(status);
    };
    std::fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
    let steps = counted(trace.step_count(), "step");
    render::to_stdout(&format!("wrote {steps} to {}\n", render::visible(&path.to_string_lossy())))?;
    if args.open {
        opener::open_browser(std::path::absolute(&path)?)
            .with_context(|| format!("cannot open {} in a browser", path.display()))?;
    }
    Ok(status)
}
