//! Asks the built `brewin check` about many texts at once, and judges its answers.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::original::Original;

/// An error or a warning.
#[derive(Clone)]
pub(super) struct Message {
    pub(super) line: u32,
    pub(super) text: String,
    code: String,
    is_error: bool,
    predicts_failure: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Verdict {
    pub(super) is_reported: bool,
    pub(super) is_on_failing_line: bool,
    pub(super) is_error: bool,
}

impl Verdict {
    /// What `check` says of the original too is no news of the slip, and does not count.
    pub(super) fn of(messages: &[Message], of_original: &[Message], failing_line: u32) -> Verdict {
        let is_old = |new: &Message| {
            let is_same = |old: &Message| {
                (old.line, &old.code, old.is_error) == (new.line, &new.code, new.is_error)
            };
            of_original.iter().any(is_same)
        };
        let news = || messages.iter().filter(|it| it.predicts_failure && !is_old(it));
        Verdict {
            is_reported: news().next().is_some(),
            is_on_failing_line: news().any(|message| message.line == failing_line),
            is_error: news().any(|message| message.is_error),
        }
    }
}

/// One list for each of `texts`, which are in the language, edition and dialect of `original`.
pub(super) fn errors_and_warnings(
    program: &Path,
    original: &Original,
    texts: impl Iterator<Item = String>,
) -> Result<Vec<Vec<Message>>> {
    let (folder, mut files) = (tempfile::tempdir()?, Vec::new());
    for (number, text) in texts.enumerate() {
        fs::write(folder.path().join(number.to_string()), text)?;
        files.push(number.to_string());
    }
    let output = Command::new(program)
        .args(["check", "--format", "json", "--lang", original.language().id()])
        .args(["--default-dialect", original.dialect.id()])
        .args(["--edition", original.edition().id()])
        .args(&files)
        .current_dir(folder.path())
        .output()
        .with_context(|| format!("running {}", program.display()))?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    ensure!(matches!(output.status.code(), Some(0 | 1)), "`check`: {}\n{stderr}", output.status);
    let entries: Vec<Value> = serde_json::from_slice(&output.stdout)
        .with_context(|| format!("`check` printed no JSON array\n{stderr}"))?;
    let mut messages = vec![Vec::new(); files.len()];
    for entry in &entries {
        let field = |key: &str| entry[key].as_str().unwrap_or_default();
        let (severity, code) = (field("severity"), field("code"));
        let file = files.iter().position(|file| file == field("file"));
        let own = &mut messages[file.with_context(|| format!("{entry} is of no file given"))?];
        own.extend(matches!(severity, "error" | "warning").then(|| Message {
            line: entry["line"].as_u64().unwrap_or(0) as u32,
            text: format!("{severity}[{code}]: {}", field("message")),
            code: code.to_owned(),
            is_error: severity == "error",
            // An error that keeps the run from starting has no kind.
            predicts_failure: severity == "error" || !entry["kind"].is_null(),
        }));
    }
    Ok(messages)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warning(line: u32) -> Message {
        let (text, code) = (String::new(), "not-an-object".to_owned());
        Message { line, text, code, is_error: false, predicts_failure: true }
    }

    #[test]
    fn only_a_new_message_that_predicts_a_failure_counts() {
        let style = Message { predicts_failure: false, ..warning(4) };
        assert_eq!(Verdict::of(&[warning(3), style], &[warning(3)], 3), Verdict::default());
        let elsewhere = Verdict { is_reported: true, ..Verdict::default() };
        assert_eq!(Verdict::of(&[warning(3), warning(4)], &[warning(3)], 3), elsewhere);
        let error = Message { is_error: true, ..warning(3) };
        let exact = Verdict { is_reported: true, is_on_failing_line: true, is_error: true };
        assert_eq!(Verdict::of(&[error], &[warning(3)], 3), exact);
    }
}
