//! Compares a run, ours or another interpreter's, with what a test expects.

use brewin_base::TextRange;

use crate::{Expectation, Ran};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End<'r> {
    Finished,
    /// With an error of this kind.
    Raised(&'r str),
    /// With no error of the language: another interpreter crashed, or took too long.
    Aborted,
    /// It has not: only what it has printed so far is judged.
    Pending,
}

/// The first way in which a run differs from what is expected.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    pub difference: Difference,
    /// The line of the `*OUT*` block, or its closing marker.
    pub place: Option<TextRange>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Difference {
    OtherLine {
        expected: String,
        printed: String,
    },
    MissingLine {
        expected: String,
    },
    ExtraLine {
        printed: String,
    },
    OtherError {
        expected: String,
        raised: String,
    },
    MissingError {
        expected: String,
    },
    /// The lines are right, but the run should have finished after them.
    ExtraError,
}

/// A run that is still going may have printed half a line, which is left out.
pub fn printed_lines<'o>(output: &'o str, end: End<'_>) -> Vec<&'o str> {
    let whole = |line: &'o str| line.strip_suffix('\n').or((end != End::Pending).then_some(line));
    output.split_inclusive('\n').filter_map(whole).collect()
}

impl Ran {
    pub fn end(&self) -> End<'_> {
        self.failure.as_ref().map_or(End::Finished, |failure| End::Raised(failure.kind))
    }

    pub fn lines(&self) -> Vec<&str> {
        printed_lines(&self.output, self.end())
    }
}

impl Expectation {
    /// `None` if the test passes, or with [`End::Pending`], if it still may.
    pub fn judge(&self, printed: &[&str], end: End<'_>) -> Option<Mismatch> {
        self.judge_lines(printed, end).or_else(|| self.judge_end(end))
    }

    fn judge_lines(&self, printed: &[&str], end: End<'_>) -> Option<Mismatch> {
        let lines = self.lines.as_ref()?;
        let at = lines.iter().zip(printed).take_while(|(a, b)| a == *b).count();
        let difference = match (lines.get(at).cloned(), printed.get(at).map(|&it| it.to_owned())) {
            (Some(expected), Some(printed)) => Difference::OtherLine { expected, printed },
            (Some(expected), None) if end != End::Pending => Difference::MissingLine { expected },
            (None, Some(printed)) => Difference::ExtraLine { printed },
            (_, None) => return None,
        };
        Some(Mismatch { difference, place: self.places.get(at).copied() })
    }

    fn judge_end(&self, end: End<'_>) -> Option<Mismatch> {
        let difference = match (self.error.clone(), end) {
            (_, End::Pending) | (None, End::Finished) => return None,
            (Some(expected), End::Raised(raised)) if expected == raised => return None,
            (Some(expected), End::Raised(raised)) => {
                Difference::OtherError { expected, raised: raised.to_owned() }
            }
            (Some(expected), End::Finished | End::Aborted) => Difference::MissingError { expected },
            (None, End::Raised(_) | End::Aborted) => Difference::ExtraError,
        };
        Some(Mismatch { difference, place: self.error_place.or(self.places.last().copied()) })
    }
}
