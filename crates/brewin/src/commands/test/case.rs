//! One test file, from its path to its report.

use std::path::{Path, PathBuf};
use std::time::Instant;

use brewin_base::{TextEdit, TextRange};
use brewin_interp::{BufferHost, Host, Input, Limits, Machine, Outcome, Purpose};
use brewin_runner::{ReadError, bless, missing_input};
use brewin_syntax::TestBlock;

use super::against::Student;
use super::judge::{Cause, Expected, Run, Stop, judge};
use super::report::{Report, Verdict};
use crate::options::SourceOptions;
use crate::render::{self, Listing};
use crate::script::Script;

pub(super) enum Task {
    Compare,
    Bless,
    Against(Student),
}

pub(super) struct Plan {
    pub(super) task: Task,
    pub(super) limits: Limits,
    pub(super) source: SourceOptions,
}

impl Plan {
    pub(super) fn run(&self, file: &Result<PathBuf, ReadError>) -> Report {
        let started = Instant::now();
        let path = file.as_deref().unwrap_or_else(|error| error.path());
        let report = match file.clone().and_then(|path| Script::read(&path, &self.source)) {
            Ok(script) => Case { path, listing: script.listing(), script, plan: self }.run(),
            Err(error) => Report::new(Verdict::Inaccessible, error.to_string(), None),
        };
        Report { file: path.display().to_string(), duration: started.elapsed(), ..report }
    }
}

/// Notes whether the program read past the end of its input.
struct TestHost {
    buffer: BufferHost,
    has_run_dry: bool,
}

impl Host for TestHost {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.buffer.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        let input = self.buffer.read_line();
        self.has_run_dry |= input == Input::End;
        input
    }
}

struct Case<'c> {
    path: &'c Path,
    script: Script,
    listing: Listing,
    plan: &'c Plan,
}

impl Case<'_> {
    fn run(&self) -> Report {
        let parse = &self.script.parse;
        if self.script.rules().dialect.is_none() {
            let message = format!("only Brewin files are tests, and this is {}", parse.language());
            return Report::new(Verdict::Error, message, None);
        }
        let (input, output) = (parse.input_block(), parse.output_block());
        if let Some(open) = [&input, &output].into_iter().flatten().find(|b| b.closer.is_none()) {
            let marker = parse.text()[open.opener].trim();
            let message =
                format!("this {marker} block needs a second {marker} on a line of its own");
            return Report::new(Verdict::Error, message, Some(self.line(open.opener)));
        }
        let input = input.map(|block| block.text_lines(parse.text())).unwrap_or_default();
        match (&self.plan.task, output.map(|block| self.expected(&block))) {
            (Task::Bless, _) => self.bless(self.run_ours(&input)),
            (Task::Compare, Some(expected)) => judge(&expected, self.run_ours(&input)),
            (Task::Compare, None) => self.without_expectation(),
            (Task::Against(student), Some(expected)) => {
                student.test(parse.text(), &input, &expected)
            }
            (Task::Against(student), None) => {
                let Run { lines, stop, .. } = self.run_ours(&input);
                let expected = match stop {
                    None => Expected::Output { lines, places: Vec::new() },
                    Some(Stop { kind: Some(kind), cause: Cause::Error, line: place, .. }) => {
                        Expected::Error { kind, place }
                    }
                    Some(stop) => {
                        return self.no_result(stop, "no *OUT* block, and no result of ours: ");
                    }
                };
                student.test(parse.text(), &input, &expected)
            }
        }
    }

    fn line(&self, range: TextRange) -> usize {
        self.listing.line(range.start())
    }

    fn expected(&self, block: &TestBlock) -> Expected {
        let text = self.script.parse.text();
        let mut places = block.lines.iter().chain(&block.closer).map(|&range| self.line(range));
        match block.expected_error(text) {
            Some(kind) => Expected::Error { kind: kind.to_owned(), place: places.next() },
            None => Expected::Output {
                lines: block.text_lines(text).into_iter().map(str::to_owned).collect(),
                places: places.collect(),
            },
        }
    }

    /// A broken file may well hide its block, so its error is the better report.
    fn without_expectation(&self) -> Report {
        if let Err(errors) = self.script.lower() {
            return self.refusal(&errors).into_report(Verdict::Error, "");
        }
        let message = match self.script.parse.text().contains("*OUT*") {
            true => "no *OUT* block: each marker must be alone on its line, inside a comment",
            false => "no *OUT* block",
        };
        Report::new(Verdict::NoExpectation, message, None)
    }

    fn refusal(&self, errors: &[brewin_base::Diagnostic]) -> Stop {
        let first = errors.first();
        Stop {
            kind: Some(self.script.rules().refusal_kind.to_owned()),
            message: first.map(|error| error.message.clone()).unwrap_or_default(),
            line: first.map(|error| self.line(error.range)),
            detail: first.map(|error| render::diagnostic(&self.listing, error)).unwrap_or_default(),
            cause: Cause::Refusal,
        }
    }

    fn run_ours(&self, input: &[&str]) -> Run {
        let program = match self.script.lower() {
            Ok(program) => program,
            Err(errors) => return Run { stop: Some(self.refusal(&errors)), ..Run::default() },
        };
        let buffer = BufferHost::new(input.iter().copied());
        let mut host = TestHost { buffer, has_run_dry: false };
        let stop = match Machine::new(program, Purpose::Run, self.plan.limits).run(&mut host) {
            Outcome::Failed(error) => Some(Stop {
                kind: Some(error.kind.to_owned()),
                line: Some(self.line(error.range)),
                detail: render::runtime_error(
                    std::slice::from_ref(&self.listing),
                    self.script.rules(),
                    &error,
                ),
                cause: match error.limit {
                    Some(_) => Cause::Limit,
                    None if host.has_run_dry => Cause::MissingInput,
                    None => Cause::Error,
                },
                message: error.message,
            }),
            _ => None,
        };
        let lines = host.buffer.output.split_terminator('\n').map(str::to_owned).collect();
        Run { lines, stop, note: None }
    }

    /// The report for a run that ended without a result of the program's own.
    fn no_result(&self, mut stop: Stop, prefix: &str) -> Report {
        let needs_input = stop.cause == Cause::MissingInput;
        if let Some(line) = stop.line.filter(|_| needs_input) {
            stop.message = missing_input(&self.script.parse, line);
            stop.detail = "help: write the input between two *IN* lines in a comment\n".to_owned();
        }
        Report { needs_input, ..stop.into_report(Verdict::Error, prefix) }
    }

    fn bless(&self, run: Run) -> Report {
        const REFUSED: &str = "not blessed: ";
        let parse = &self.script.parse;
        let expected = parse.output_block().and_then(|block| block.expected_error(parse.text()));
        let kind = match run.stop {
            // A test may be about the end of the input.
            Some(stop) if stop.cause == Cause::MissingInput && stop.kind.as_deref() == expected => {
                return Report::default();
            }
            Some(stop) if stop.cause != Cause::Error => return self.no_result(stop, REFUSED),
            stop => stop.and_then(|stop| stop.kind),
        };
        let output: String = run.lines.iter().flat_map(|line| [line, "\n"]).collect();
        let edit = match bless(&self.script.parse, &output, kind.as_deref()) {
            Ok(None) => return Report::default(),
            Ok(Some(edit)) => edit,
            Err(reason) => return Report::new(Verdict::Error, format!("{REFUSED}{reason}"), None),
        };
        let text = TextEdit::apply_all(self.script.parse.text(), &[edit]);
        if let Err(error) = self.script.source.write(self.path, &text) {
            return Report::new(Verdict::Inaccessible, format!("cannot write it: {error}"), None);
        }
        // A slip in the program should not become the expected result unnoticed.
        let message = kind.map(|kind| format!("it now expects ErrorType.{kind}"));
        Report { verdict: Verdict::Blessed, message, ..Report::default() }
    }
}
