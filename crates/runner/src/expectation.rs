//! What a test file says: its input, and the result that it expects.

use std::fmt;

use brewin_base::{ERROR_PREFIX, Language, TextRange};
use brewin_syntax::{Parse, TestBlock};

use crate::Loaded;

/// A run's result, as far as a test cares.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// `None` if what is printed does not count.
    pub lines: Option<Vec<String>>,
    /// The kind of error that ends the run: `NAME_ERROR`.
    pub error: Option<String>,
    /// Where the file names that error, or where the run that is expected raised it.
    pub error_place: Option<TextRange>,
    /// Each line of the block, then its closing marker. Empty if there is no block behind this.
    pub(crate) places: Vec<TextRange>,
}

impl Expectation {
    /// What a test of Fall 2023 expects if it is to pass with exactly this result.
    pub fn of_result(printed: &[&str], error: Option<&str>) -> Expectation {
        Expectation {
            lines: error.is_none().then(|| printed.iter().map(|&line| line.to_owned()).collect()),
            error: error.map(str::to_owned),
            error_place: None,
            places: Vec::new(),
        }
    }

    /// As [`Expectation::of_result`], in the form of the edition that `parse` was read as.
    pub(crate) fn of_result_in(
        parse: &Parse,
        printed: &[&str],
        error: Option<&str>,
    ) -> Expectation {
        let counted =
            Expectation::of_result(printed, error.filter(|_| !parse.counts_output_before_error()));
        Expectation { error: error.map(str::to_owned), ..counted }
    }

    pub(crate) fn of_block(parse: &Parse, block: &TestBlock) -> Expectation {
        let mut lines = block.text_lines(parse.text());
        let (error, error_place) = parse.error_expected_by(block).unzip();
        lines.truncate(lines.len() - usize::from(error.is_some()));
        Expectation {
            error_place,
            places: block.lines.iter().chain(&block.closer).copied().collect(),
            ..Expectation::of_result_in(parse, &lines, error)
        }
    }

    /// The error that a block names after other lines, in an edition where that is no way to
    /// expect one. The line then stands for printed text.
    pub fn misplaced_error(&self) -> Option<&str> {
        let lines =
            self.lines.as_ref().filter(|_| self.error.is_none() && !self.places.is_empty())?;
        TestBlock::error_kind(lines.last()?)
    }

    /// The lines of an `*OUT*` block that expects this.
    pub fn block_lines(&self) -> Vec<String> {
        let error = self.error.as_deref().map(Expectation::error_line);
        self.lines.iter().flatten().cloned().chain(error).collect()
    }

    /// The line of a block that stands for an error of this kind.
    pub fn error_line(kind: &str) -> String {
        format!("{ERROR_PREFIX}{kind}")
    }
}

/// Why a file can be neither judged nor blessed. Displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NotATest {
    /// The language has no test blocks.
    Language(Language),
    Unclosed {
        marker: String,
        opener: TextRange,
    },
}

impl fmt::Display for NotATest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            NotATest::Language(own) => write!(f, "only Brewin files are tests, and this is {own}"),
            NotATest::Unclosed { marker, .. } => {
                write!(f, "this {marker} block needs a second {marker} on a line of its own")
            }
        }
    }
}

impl Loaded {
    pub fn can_be_a_test(&self) -> bool {
        self.rules().has_test_blocks
    }

    /// The `*IN*` block, in a language that has test blocks.
    pub fn input_block(&self) -> Option<TestBlock> {
        self.can_be_a_test().then(|| self.parse.input_block())?
    }

    /// The `*OUT*` block, likewise.
    pub fn output_block(&self) -> Option<TestBlock> {
        self.can_be_a_test().then(|| self.parse.output_block())?
    }

    /// The lines of the `*IN*` block.
    pub fn block_input(&self) -> Option<Vec<String>> {
        let lines = self.input_block()?.text_lines(self.parse.text());
        Some(lines.into_iter().map(str::to_owned).collect())
    }

    /// What the `*OUT*` block expects, or `None` without one.
    ///
    /// # Errors
    ///
    /// The file is no test, or it is unclear where a block ends.
    pub fn expectation(&self) -> Result<Option<Expectation>, NotATest> {
        if !self.can_be_a_test() {
            return Err(NotATest::Language(self.parse.language()));
        }
        let (input, output) = (self.input_block(), self.output_block());
        if let Some(open) = input.iter().chain(&output).find(|block| block.closer.is_none()) {
            let marker = self.parse.text()[open.opener].trim().to_owned();
            return Err(NotATest::Unclosed { marker, opener: open.opener });
        }
        Ok(output.map(|block| Expectation::of_block(&self.parse, &block)))
    }
}
