//! Running a buffer to its end, with given input.

use brewin_base::{Dialect, TextRange};
use brewin_hir::{Fault, Mode, Program, Rules};
use brewin_interp::{BufferHost, Host, Input, Limits, Machine, Outcome, Purpose};
use brewin_syntax::{Parse, ast};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// As the language spells it.
    pub kind: &'static str,
    pub message: String,
    pub range: TextRange,
    /// Each call in progress and where it is, innermost first.
    pub stack: Vec<(String, TextRange)>,
    /// The program was refused, or stopped by a limit, so this is no result of its own.
    pub is_inconclusive: bool,
    /// The program read past the end of its input.
    pub lacks_input: bool,
    /// The last line that it read is not what it needs there.
    pub rejects_input: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ran {
    pub output: String,
    pub failure: Option<Failure>,
    /// How many lines of the input it read.
    pub lines_read: usize,
}

/// The lines of the `*IN*` block, in a language that has test blocks.
pub(crate) fn block_input(parse: &Parse, rules: &Rules) -> Vec<String> {
    let block = rules.dialect.and_then(|_| parse.input_block());
    block.iter().flat_map(|block| block.text_lines(parse.text())).map(str::to_owned).collect()
}

struct Cancellable<'c> {
    buffer: BufferHost,
    lines_read: usize,
    has_run_dry: bool,
    is_cancelled: &'c dyn Fn() -> bool,
}

impl Host for Cancellable<'_> {
    fn write(&mut self, text: &str, origin: TextRange) -> bool {
        self.buffer.write(text, origin)
    }

    fn read_line(&mut self) -> Input {
        let input = self.buffer.read_line();
        self.has_run_dry |= input == Input::End;
        self.lines_read += usize::from(!self.has_run_dry);
        input
    }

    fn is_cancelled(&mut self) -> bool {
        (self.is_cancelled)()
    }
}

/// Without `input`, the `*IN*` block is the input. Returns `None` if the run was cancelled.
pub fn run(
    parse: &Parse,
    dialect: Dialect,
    input: Option<Vec<String>>,
    limits: Limits,
    is_cancelled: &dyn Fn() -> bool,
) -> Option<Ran> {
    let rules = Rules::of(parse.language(), dialect);
    let program = match Program::lower(parse, dialect, Mode::File) {
        Ok(program) => program,
        Err(errors) => {
            let first = errors.into_iter().next()?;
            let (kind, message, range) = (rules.refusal_kind, first.message, first.range);
            return Some(Ran {
                output: String::new(),
                failure: Some(Failure {
                    kind,
                    message,
                    range,
                    stack: Vec::new(),
                    is_inconclusive: true,
                    lacks_input: false,
                    rejects_input: false,
                }),
                lines_read: 0,
            });
        }
    };
    let mut host = Cancellable {
        buffer: BufferHost::new(input.unwrap_or_else(|| block_input(parse, rules))),
        lines_read: 0,
        has_run_dry: false,
        is_cancelled,
    };
    let failure = match Machine::new(program, Purpose::Run, limits).run(&mut host) {
        Outcome::Finished => None,
        Outcome::Failed(error) => {
            let stack =
                error.stack.into_iter().map(|entry| (entry.function, entry.range)).collect();
            Some(Failure {
                kind: error.kind,
                message: error.message,
                range: error.range,
                stack,
                is_inconclusive: error.limit.is_some(),
                lacks_input: host.has_run_dry,
                rejects_input: error.fault == Fault::BadInput && !host.has_run_dry,
            })
        }
        _ => return None,
    };
    Some(Ran { output: host.buffer.output, failure, lines_read: host.lines_read })
}

/// Where to offer a run: at `main`, or at the first statement of a script.
pub fn entry_point(parse: &Parse, rules: &Rules) -> Option<TextRange> {
    let Some(entry) = rules.entry_function else {
        return parse.root().first_child()?.first_token().map(|token| token.text_range());
    };
    let functions = parse.root().children().filter_map(ast::Function::cast);
    let mains = functions.filter_map(|function| {
        function.name().filter(|name| name.text() == entry && function.params().next().is_none())
    });
    mains.last().map(|name| name.text_range())
}
