//! Blessing: which runs have a result that a test may expect, and the edit that makes it so.

use brewin_base::TextEdit;
use brewin_base::wording::counted;
use brewin_syntax::Parse;

use crate::blocks::{set_both, set_output};
use crate::{End, Expectation, Failure, Loaded, NotATest, Ran, printed_lines};

/// A run that ended with no result of the program's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NoResult<'r> {
    pub failure: &'r Failure,
    /// Other input may give a result. Otherwise the program was refused or passed a limit.
    pub needs_input: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unblessed<'r> {
    NotATest(NotATest),
    NoResult(NoResult<'r>),
    /// Why a block cannot hold the input or the result.
    Unfit(String),
}

impl Loaded {
    /// The run's result, for other runs to be held to. `is_typed` says that its input was typed
    /// just now, and not taken from the file.
    ///
    /// # Errors
    ///
    /// The run has none.
    pub fn result_of<'r>(&self, ran: &'r Ran, is_typed: bool) -> Result<Expectation, NoResult<'r>> {
        if let Some(failure) = &ran.failure {
            // A test may be about bad input or its end, but a slip must not make it one.
            let expected = self.expectation().ok().flatten().and_then(|own| own.error);
            let is_slip = (failure.lacks_input || (failure.rejects_input && is_typed))
                && expected.as_deref() != Some(failure.kind);
            if failure.is_inconclusive || is_slip {
                return Err(NoResult { failure, needs_input: !failure.is_inconclusive });
            }
        }
        let failure = ran.failure.as_ref();
        Ok(Expectation {
            error_place: failure.map(|failure| failure.range),
            ..Expectation::of_result_in(
                &self.parse,
                &ran.lines(),
                failure.map(|failure| failure.kind),
            )
        })
    }

    /// The edit that makes the file expect the run's result, or `None` if it already does. With
    /// `typed`, that was the run's input, and becomes the `*IN*` block.
    ///
    /// # Errors
    ///
    /// Why the file stays as it is.
    pub fn bless<'r>(
        &self,
        ran: &'r Ran,
        typed: Option<&[String]>,
    ) -> Result<Option<TextEdit>, Unblessed<'r>> {
        self.expectation().map_err(Unblessed::NotATest)?;
        let wanted = self.result_of(ran, typed.is_some()).map_err(Unblessed::NoResult)?;
        let edit = match typed.map(|lines| Vec::from_iter(lines.iter().map(String::as_str))) {
            Some(input) => set_both(&self.parse, &input, &wanted),
            None => set_output(&self.parse, &wanted),
        };
        edit.map_err(Unblessed::Unfit)
    }
}

fn result(parse: &Parse, output: &str, error_kind: Option<&str>) -> Expectation {
    Expectation::of_result_in(parse, &printed_lines(output, End::Finished), error_kind)
}

/// The edit that makes a test's `*OUT*` block expect a run's result: the error of `error_kind`
/// (`NAME_ERROR`) if there was one, else `output`; both, where the edition counts the lines before
/// an error. `None` if the block already does.
///
/// # Errors
///
/// Why a block cannot hold this result.
pub fn bless(
    parse: &Parse,
    output: &str,
    error_kind: Option<&str>,
) -> Result<Option<TextEdit>, String> {
    set_output(parse, &result(parse, output, error_kind))
}

/// As [`bless`], for a run whose input was `input`: one edit that writes both blocks.
///
/// # Errors
///
/// Why a block cannot hold this input or this result.
pub fn bless_with_input(
    parse: &Parse,
    input: &[&str],
    output: &str,
    error_kind: Option<&str>,
) -> Result<Option<TextEdit>, String> {
    set_both(parse, input, &result(parse, output, error_kind))
}

/// Why a run that wanted input on `line`, when none was left, is no result to write down.
pub fn missing_input(parse: &Parse, line: usize) -> String {
    let supply = match parse.input_block().map(|block| block.lines.len()) {
        None => "the file has no *IN* block".to_owned(),
        Some(0) => "the *IN* block is empty".to_owned(),
        Some(count) => format!("the *IN* block has only {}", counted(count, "line")),
    };
    format!("line {line} reads input, but {supply}")
}
