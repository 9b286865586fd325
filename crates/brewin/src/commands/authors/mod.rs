//! Stand-ins for the programs of Beeline's, minilang's and OOSpy's authors.

pub(super) mod beeline;
pub(super) mod minilang;
pub(super) mod oospy;

use std::path::Path;

use brewin_base::{Code, Diagnostic, Language, TextRange};
use brewin_interp::{Limit, Limits, Purpose};
use brewin_syntax::{Parse, SyntaxKind, SyntaxToken};

use crate::commands::run::execute;
use crate::options::{LimitOptions, SourceOptions};
use crate::script::{STDIN, Script};

/// An error as those programs report it: without excerpt, help or call stack.
struct Problem {
    /// `None` for an error of the parser.
    kind: Option<&'static str>,
    code: Code,
    limit: Option<Limit>,
    range: TextRange,
    message: String,
}

fn read(file: Option<&Path>, language: Language) -> anyhow::Result<Script> {
    let options = SourceOptions { lang: Some(language), ..SourceOptions::default() };
    Ok(Script::read(file.unwrap_or(Path::new(STDIN)), &options)?)
}

fn tokens(parse: &Parse) -> impl Iterator<Item = SyntaxToken> + use<> {
    let all = parse.root().descendants_with_tokens().filter_map(|element| element.into_token());
    all.filter(|token| !token.kind().is_trivia() && token.kind() != SyntaxKind::Missing)
}

/// We point at the token after which another is missing. They point at the one in its place.
fn problems(parse: &Parse, errors: Vec<Diagnostic>) -> Vec<Problem> {
    let words: Vec<TextRange> = tokens(parse).map(|token| token.text_range()).collect();
    let problem = |Diagnostic { code, range, message, .. }| {
        let next = words.get(words.partition_point(|word| word.start() < range.end()));
        let range = next.filter(|_| code == Code::MissingToken).copied().unwrap_or(range);
        Problem { kind: None, code, limit: None, range, message }
    };
    errors.into_iter().map(problem).collect()
}

/// Runs the script. Returns what refused it or ended it.
fn interpret(script: &Script, limits: LimitOptions) -> anyhow::Result<Vec<Problem>> {
    let machine = match script.start(Purpose::Run, limits.over(Limits::default())) {
        Ok(machine) => machine,
        Err(errors) => return Ok(problems(&script.parse, errors)),
    };
    let error = execute(machine)?;
    Ok(Vec::from_iter(error.map(|error| Problem {
        kind: Some(error.kind),
        code: error.fault.code(),
        limit: error.limit,
        range: error.range,
        message: error.message,
    })))
}
