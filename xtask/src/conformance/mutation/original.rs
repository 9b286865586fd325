//! A right program with its input, and the slips that make its run fail.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use brewin_base::{Code, Dialect, Edition, Language, LineIndex, TextEdit, TextRange};
use brewin_hir::{Mode, Program};
use brewin_interp::{BufferHost, Limits, Machine, Outcome, Purpose};
use brewin_runner::{Choices, Loaded, Origin};
use brewin_syntax::Parse;

use super::slips::{self, Slip};
use crate::project;

/// Many slips make a loop or a recursion endless.
const STEPS: u64 = 200_000;
const CALL_DEPTH: usize = 2_000;
const HEAP_BYTES: usize = 32 << 20;

pub(super) struct Failure {
    /// From 1.
    pub(super) line: u32,
    pub(super) description: String,
    is_name_or_type_error: bool,
}

pub(super) struct Mutant {
    pub(super) slip: Slip,
    pub(super) failure: Failure,
}

pub(super) struct Original {
    pub(super) path: PathBuf,
    pub(super) dialect: Dialect,
    text: String,
    /// With spaces in place of the test blocks, so that it has the same offsets and lines.
    bare: Parse,
    input: Vec<String>,
}

fn line_at(text: &str, range: TextRange) -> u32 {
    LineIndex::new(text).line_of(range.start()) + 1
}

fn without_test_blocks(parse: &Parse) -> String {
    let blocks = ["*IN*", "*OUT*"].into_iter().flat_map(|marker| parse.test_blocks(marker));
    let lines = blocks.flat_map(|it| it.lines.into_iter().chain([it.opener]).chain(it.closer));
    let mut text = parse.text().to_owned();
    for line in lines {
        text.replace_range(std::ops::Range::<usize>::from(line), &" ".repeat(line.len().into()));
    }
    text
}

impl Original {
    pub(super) fn read(path: &Path) -> Result<Original> {
        let stdin = path.with_extension("stdin");
        let stdin = stdin.exists().then(|| fs::read_to_string(&stdin)).transpose()?;
        Original::new(path, fs::read_to_string(path)?, stdin.as_deref())
    }

    fn new(path: &Path, text: String, stdin: Option<&str>) -> Result<Original> {
        Language::from_path(path).context("its extension names no language")?;
        let loaded = Loaded::from_text(&text, &Origin::of_file(path), &Choices::default());
        let Loaded { parse, dialect, .. } = loaded;
        let input = match parse.input_block() {
            Some(block) => block.text_lines(&text),
            None => stdin.unwrap_or_default().lines().collect(),
        };
        let original = Original {
            path: path.to_owned(),
            dialect,
            bare: parse.with_text(&without_test_blocks(&parse)),
            input: input.into_iter().map(str::to_owned).collect(),
            text,
        };
        if let Some(Failure { line, description, .. }) = original.failure_of(&original.bare) {
            bail!("it must run as it is, but line {line} fails: {description}");
        }
        Ok(original)
    }

    pub(super) fn language(&self) -> Language {
        self.bare.language()
    }

    pub(super) fn edition(&self) -> Edition {
        self.bare.edition()
    }

    pub(super) fn name(&self) -> String {
        self.path.strip_prefix(project::root()).unwrap_or(&self.path).display().to_string()
    }

    pub(super) fn bare_text(&self) -> &str {
        self.bare.text()
    }

    pub(super) fn bare_text_with(&self, slip: &Slip) -> String {
        TextEdit::apply_all(self.bare.text(), std::slice::from_ref(&slip.edit))
    }

    /// `FILE:LINE: OLD -> NEW`
    pub(super) fn describe(&self, slip: &Slip) -> String {
        let TextEdit { range, text: new } = &slip.edit;
        let (line, old) = (line_at(&self.text, *range), &self.text[*range]);
        format!("{}:{line}: {old} -> {new}", self.name())
    }

    /// Writes `STEM-LINE-NUMBER.EXTENSION`, with the input in its `*IN*` block or beside it.
    pub(super) fn write_with(&self, slip: &Slip, folder: &Path, number: usize) -> Result<()> {
        let stem = self.path.file_stem().unwrap_or_default().display();
        let extension = self.path.extension().unwrap_or_default().display();
        let line = line_at(&self.text, slip.edit.range);
        let path = folder.join(format!("{stem}-{line}-{number}.{extension}"));
        fs::write(&path, TextEdit::apply_all(&self.text, std::slice::from_ref(&slip.edit)))?;
        if self.path.with_extension("stdin").exists() {
            fs::write(path.with_extension("stdin"), self.input.join("\n") + "\n")?;
        }
        Ok(())
    }

    fn failure_of(&self, parse: &Parse) -> Option<Failure> {
        let failure = |range, description, is_name_or_type_error| {
            Some(Failure { line: line_at(parse.text(), range), description, is_name_or_type_error })
        };
        let program = match Program::lower(parse, self.dialect, Mode::File) {
            Ok(program) => program,
            // A language may check its names before it starts.
            Err(errors) => {
                use Code::*;
                let first = errors.into_iter().next()?;
                let is_name = matches!(
                    first.code,
                    UndefinedVariable | UndefinedFunction | DuplicateDefinition
                );
                return failure(first.range, first.message, is_name);
            }
        };
        let mut limits = Limits::default();
        (limits.steps, limits.call_depth, limits.heap_bytes) =
            (Some(STEPS), CALL_DEPTH, HEAP_BYTES);
        let mut host = BufferHost::new(&self.input);
        let Outcome::Failed(error) = Machine::new(program, Purpose::Run, limits).run(&mut host)
        else {
            return None;
        };
        use brewin_hir::Fault::*;
        let depends_on_values = matches!(
            error.fault,
            DivisionByZero
                | OutOfRange
                | BadInput
                | PrototypeCycle
                | LimitExceeded
                | NilObject
                | NilCallee
                | UncaughtException
        );
        failure(error.range, format!("{}: {}", error.kind, error.message), !depends_on_values)
    }

    /// The kinds of slip take turns, lest the misspellings, which are many and easy, crowd out
    /// the rest.
    pub(super) fn mutants(&self, seed: u64, most: usize) -> Vec<Mutant> {
        // Each program has a sequence of its own, so a new program changes no other's slips.
        let name = self.path.file_name().unwrap_or_default().as_encoded_bytes();
        let seed = name.iter().fold(seed, |sum, &byte| sum.wrapping_mul(257) ^ u64::from(byte));
        let mut kinds = slips::by_kind(&self.bare, &mut fastrand::Rng::with_seed(seed));
        let (mut mutants, mut tried) = (Vec::new(), BTreeSet::new());
        while mutants.len() < most && !kinds.is_empty() {
            kinds.retain_mut(|slips| {
                let Some(slip) = slips.pop() else { return false };
                let text = self.bare_text_with(&slip);
                let parse = self.bare.with_text(&text);
                let failure = tried.insert(text).then(|| self.failure_of(&parse)).flatten();
                let failure = failure.filter(|failure| failure.is_name_or_type_error);
                mutants.extend(failure.map(|failure| Mutant { slip, failure }));
                true
            });
        }
        mutants.truncate(most);
        mutants.sort_by_key(|mutant| mutant.slip.edit.range.start());
        mutants
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HALVE: &str =
        "func main() {\n  n = inputi();\n  print(8 / (n - 1) - 2);\n}\n/*\n*IN*\n2\n*IN*\n*/\n";

    fn original(name: &str, text: &str) -> Result<Original> {
        Original::new(Path::new(name), text.to_owned(), None)
    }

    fn listed(original: &Original, seed: u64) -> Vec<String> {
        let line = |mutant: &Mutant| {
            let Failure { line, description, .. } = &mutant.failure;
            format!("{} | {line} {description}", original.describe(&mutant.slip))
        };
        original.mutants(seed, 100).iter().map(line).collect()
    }

    #[test]
    fn only_name_and_type_errors_are_kept() {
        let kept = listed(&original("a.br", HALVE).unwrap(), 0);
        let reads_text = "a.br:2: inputi -> inputs | 3 TYPE_ERROR";
        assert!(kept.iter().any(|line| line.starts_with(reads_text)), "{kept:#?}");
        let is_kept_kind = |line: &String| line.contains("NAME_ERR") || line.contains("TYPE_ERR");
        assert!(kept.iter().all(is_kept_kind), "{kept:#?}");
    }

    #[test]
    fn a_program_in_brackets_gets_slips_in_its_own_words() {
        let text =
            "[func twice [n] [* n 2]]\n[func one [] 1]\n[func main [] [print [twice [one]]]]\n";
        let kept = listed(&original("a.br", text).unwrap(), 0);
        for slip in ["a.br:1: 2 -> #t |", "a.br:1: [n] -> [n extra] |", "a.br:3: one -> one 1 |"] {
            assert!(kept.iter().any(|line| line.starts_with(slip)), "{slip}: {kept:#?}");
        }
        assert!(!kept.iter().any(|line| line.contains("ref ")), "{kept:#?}");
    }

    #[test]
    fn the_seed_decides_the_slips() {
        let original = original("a.br", HALVE).unwrap();
        assert_eq!(listed(&original, 1), listed(&original, 1));
        assert_ne!(listed(&original, 1), listed(&original, 2));
    }

    #[test]
    fn a_name_that_is_refused_before_the_run_counts() {
        let kept = listed(&original("a.minilang", "var total;\ntotal;\n").unwrap(), 0);
        assert!(kept.iter().any(|line| line.starts_with("a.minilang:2: total -> ")), "{kept:#?}");
    }

    #[test]
    fn check_is_given_no_test_block() {
        let original = original("a.br", HALVE).unwrap();
        assert!(original.bare_text().ends_with("}\n/*\n    \n \n    \n*/\n"));
    }

    #[test]
    fn an_original_that_fails_is_refused() {
        let error = original("a.br", &HALVE.replace("\n2\n", "\n1\n")).err().unwrap();
        assert!(error.to_string().ends_with("line 3 fails: FAULT_ERROR: division by zero"));
    }
}
