//! Runs the public suites through the built program, as a user would.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use xshell::{Shell, cmd};

use super::files_under;

/// The share of the failing Brewin programs whose error `check` must foresee.
const DETECTION_TARGET: (usize, usize) = (50, 55);
pub(super) const ALL: (usize, usize) = (1, 1);

pub(super) struct Tally {
    title: String,
    total: usize,
    failures: Vec<String>,
}

impl Tally {
    /// `judge` says what is wrong with a case, if anything.
    pub(super) fn of(
        title: &str,
        cases: &[PathBuf],
        judge: impl Fn(&Path) -> Result<Option<String>>,
    ) -> Result<Tally> {
        ensure!(!cases.is_empty(), "found no cases for {title}");
        let mut failures = Vec::new();
        for case in cases {
            let failure = judge(case).with_context(|| case.display().to_string())?;
            failures.extend(failure.map(|failure| format!("{}: {failure}", case.display())));
        }
        let tally = Tally { title: title.to_owned(), total: cases.len(), failures };
        println!("{title:<50} {:>3} of {}", tally.passed(), tally.total);
        tally.failures.iter().for_each(|failure| println!("    {failure}"));
        Ok(tally)
    }

    /// The title, if fewer than `wanted` in every `of` passed.
    pub(super) fn below(&self, (wanted, of): (usize, usize)) -> Option<String> {
        (self.passed() * of < self.total * wanted).then(|| self.title.clone())
    }

    fn passed(&self) -> usize {
        self.total - self.failures.len()
    }
}

pub(super) fn files(folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut found = files_under(folder)?;
    found.retain(|path| path.extension().is_some_and(|own| own == extension));
    Ok(found)
}

pub(super) fn is_in(case: &Path, levels_up: usize, folder: &str) -> bool {
    case.ancestors().nth(levels_up).is_some_and(|own| own.ends_with(folder))
}

/// The file that goes with a minilang case, such as its `expected_output`.
fn companion(case: &Path, folder: &str, extension: &str) -> PathBuf {
    let name = case.with_extension(extension);
    let assignment = case.ancestors().nth(2).unwrap_or(case);
    assignment.join(folder).join(name.file_name().unwrap_or_default())
}

/// The file and line of `FILE:LINE:COL: Error: MESSAGE`.
fn error_place(message: &str) -> Option<&str> {
    let (place, column) = message.split_once(": Error: ")?.0.rsplit_once(':')?;
    column.parse::<u32>().ok().map(|_| place)
}

/// The text without its `*OUT*` block, and the lines that the block held.
fn split_expectation(text: &str) -> (String, Vec<&str>) {
    let (mut program, mut expected, mut is_inside) = (String::new(), Vec::new(), false);
    for line in text.lines() {
        if line.trim() == "*OUT*" {
            is_inside = !is_inside;
        } else if is_inside {
            expected.push(line);
        } else {
            program.extend([line, "\n"]);
        }
    }
    (program, expected)
}

fn compare(output: &std::process::Output, expected: &Path) -> Result<Option<String>> {
    let (actual, expected) =
        (String::from_utf8_lossy(&output.stdout), fs::read_to_string(expected)?);
    Ok(if !output.status.success() {
        Some(format!("{}: {}", output.status, String::from_utf8_lossy(&output.stderr).trim()))
    } else {
        (actual != expected).then(|| format!("printed {actual:?}, not {expected:?}"))
    })
}

pub(super) struct Driver {
    shell: Shell,
    program: PathBuf,
}

impl Driver {
    pub(super) fn new(program: &Path) -> Result<Driver> {
        Ok(Driver { shell: Shell::new()?, program: program.to_owned() })
    }

    pub(super) fn brewin(&self, case: &Path, flags: &[&str]) -> Result<Option<String>> {
        let Driver { shell, program } = self;
        let report = cmd!(shell, "{program} test --format json {flags...} {case}").ignore_status();
        let test = &serde_json::from_str::<Value>(&report.read()?)?["tests"][0];
        Ok((test["status"] != "passed").then(|| test["message"].to_string()))
    }

    fn minilang(&self, case: &Path) -> Result<Option<String>> {
        let Driver { shell, program } = self;
        let assignment = case.ancestors().nth(2).context("no assignment folder")?;
        let _directory = shell.push_dir(assignment);
        let file = format!("input/{}", case.file_name().unwrap_or_default().display());
        let input = fs::read(companion(case, "data", "in")).unwrap_or_default();
        let output =
            cmd!(shell, "{program} minilang {file}").stdin(input).ignore_status().output()?;
        let Ok(expected) = fs::read_to_string(companion(case, "expected_error", "out")) else {
            return compare(&output, &companion(case, "expected_output", "out"));
        };
        let actual = String::from_utf8_lossy(&output.stderr);
        let place = error_place(&expected).context("the expected error has no place")?;
        let is_right = output.status.code() == Some(1) && error_place(&actual) == Some(place);
        Ok((!is_right).then(|| format!("reported {actual:?}, not {expected:?}")))
    }

    fn beeline(&self, case: &Path) -> Result<Option<String>> {
        let Driver { shell, program } = self;
        let output = cmd!(shell, "{program} beeline").stdin(fs::read(case)?).ignore_status();
        compare(&output.output()?, &case.with_extension("out"))
    }

    fn oospy(&self, case: &Path) -> Result<Option<String>> {
        let Driver { shell, program } = self;
        let output = cmd!(shell, "{program} oospy {case}").ignore_status().output()?;
        compare(&output, &case.with_extension("out"))
    }

    /// The errors that `check` finds without the help of the `*OUT*` block.
    fn errors(&self, case: &Path) -> Result<Vec<Value>> {
        let Driver { shell, program } = self;
        let text = split_expectation(&fs::read_to_string(case)?).0;
        let flags: &[&str] = if is_in(case, 1, "input") { &["--lang", "minilang"] } else { &[] };
        let check = cmd!(shell, "{program} check --format json --display-name {case} {flags...} -");
        let mut found: Vec<Value> =
            serde_json::from_str(&check.stdin(text).ignore_status().read()?)?;
        found.retain(|diagnostic| diagnostic["severity"] == "error");
        Ok(found)
    }

    pub(super) fn detection(&self, case: &Path) -> Result<Option<String>> {
        let text = fs::read_to_string(case)?;
        let expected = split_expectation(&text).1.into_iter().rfind(|line| !line.trim().is_empty());
        let kind = expected
            .unwrap_or_default()
            .trim()
            .strip_prefix(brewin_base::ERROR_PREFIX)
            .context("it expects no error")?;
        let is_found = self.errors(case)?.iter().any(|error| error["kind"] == kind);
        Ok((!is_found).then(|| format!("no {kind} foreseen")))
    }

    pub(super) fn false_error(&self, case: &Path) -> Result<Option<String>> {
        let errors = self.errors(case)?;
        Ok(errors.first().map(|error| format!("line {}: {}", error["line"], error["message"])))
    }
}

/// Returns the titles of the figures that are below their targets.
pub(super) fn run(dir: &Path, program: &Path) -> Result<Vec<String>> {
    let dir = std::path::absolute(dir)?;
    let brewin = files(&dir.join("brewin"), "br")?;
    let mut minilang = files(&dir.join("minilang"), "in")?;
    minilang.retain(|case| is_in(case, 1, "input"));
    let beeline = files(&dir.join("beeline"), "bee")?;
    let oospy = files(&dir.join("oospy"), "spy")?;
    let v3: Vec<PathBuf> = brewin.iter().filter(|case| is_in(case, 2, "v3")).cloned().collect();
    let (failing, mut passing): (Vec<PathBuf>, Vec<PathBuf>) =
        brewin.iter().cloned().partition(|case| is_in(case, 1, "fails"));
    let passes = |case: &&PathBuf| !companion(case, "expected_error", "out").exists();
    passing.extend(minilang.iter().filter(passes).chain(&beeline).chain(&oospy).cloned());

    let driver = Driver::new(program)?;
    let strict = [
        Tally::of("Brewin", &brewin, |case| driver.brewin(case, &[]))?,
        Tally::of("Brewin, v3 as v4", &v3, |case| driver.brewin(case, &["--dialect", "v4"]))?,
        Tally::of("minilang", &minilang, |case| driver.minilang(case))?,
        Tally::of("Beeline", &beeline, |case| driver.beeline(case))?,
        Tally::of("OOSpy", &oospy, |case| driver.oospy(case))?,
        Tally::of("check: passing programs with no error", &passing, |case| {
            driver.false_error(case)
        })?,
    ];
    let detection = Tally::of("check: failing programs with the right error", &failing, |case| {
        driver.detection(case)
    })?;

    let short = strict.iter().filter_map(|tally| tally.below(ALL));
    Ok(short.chain(detection.below(DETECTION_TARGET)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_is_placed_by_file_and_line_only_in_the_right_form() {
        assert_eq!(error_place("input/a.in:3:14: Error: no"), Some("input/a.in:3"));
        assert_eq!(error_place("input/a.in:3:x: Error: no"), None);
        assert_eq!(error_place("input/a.in:3:14: error: no"), None);
    }

    #[test]
    fn the_expectation_is_taken_out_of_a_program() {
        let text = "a\n/*\n *OUT*\n1\n2\n*OUT*\n*/\n";
        assert_eq!(split_expectation(text), ("a\n/*\n*/\n".to_owned(), vec!["1", "2"]));
    }
}
