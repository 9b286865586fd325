//! What a student's interpreter made of one program.

use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// What `get_output()` gave, also after an error. Empty if the process was lost.
    pub lines: Vec<String>,
    /// Why `get_output()` gave no lines: it failed, or did not return a list of strings.
    pub flaw: Option<String>,
    pub ending: Ending,
    /// The last calls in the student's own files when the run ended early, innermost last.
    pub frames: Vec<Frame>,
    /// The start of what the run wrote to the standard streams.
    pub stray: String,
    pub elapsed: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(tag = "type")]
pub enum Ending {
    Finished,
    /// With an error of the course, whose `kind` is `NAME_ERROR` or the like.
    Raised {
        kind: String,
        message: String,
    },
    /// With any other exception, such as `KeyError`. The message is a sentence that names it.
    Crashed {
        exception: String,
        message: String,
    },
    TimedOut {
        limit: Duration,
    },
    /// Python itself ended.
    Died {
        message: String,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
pub struct Frame {
    pub file: PathBuf,
    /// From 1.
    pub line: u32,
    pub function: String,
    /// The text of that line.
    pub code: String,
}

pub(crate) fn traceback(frames: &[Frame]) -> String {
    if frames.is_empty() {
        return String::new();
    }
    let mut text = "Traceback (most recent call last):\n".to_owned();
    for repeated in frames.chunk_by(|a, b| a == b) {
        let Frame { file, line, function, code } = &repeated[0];
        text += &format!("  File \"{}\", line {line}, in {function}\n", file.display());
        if !code.is_empty() {
            text += &format!("    {code}\n");
        }
        if repeated.len() > 1 {
            text += "  [Previous line repeated]\n";
        }
    }
    text
}

impl Outcome {
    /// `NAME_ERROR`, if the run ended with that error of the course.
    pub fn error_kind(&self) -> Option<&str> {
        match &self.ending {
            Ending::Raised { kind, .. } => Some(kind),
            _ => None,
        }
    }

    /// One line that says why the run ended early, if it did.
    pub fn problem(&self) -> Option<String> {
        match &self.ending {
            Ending::Finished => None,
            Ending::Raised { message, .. }
            | Ending::Crashed { message, .. }
            | Ending::Died { message } => Some(message.clone()),
            Ending::TimedOut { limit } => {
                Some(format!("your interpreter passed the time limit of {} s", limit.as_secs_f64()))
            }
        }
    }

    /// The frames as Python prints them, or nothing.
    pub fn traceback(&self) -> String {
        traceback(&self.frames)
    }

    /// Whether the program is beside the point: a module is missing, or the class takes other
    /// arguments than the graders give it.
    pub fn is_setup_fault(&self) -> bool {
        matches!(&self.ending, Ending::Crashed { exception, message }
            if exception == "ModuleNotFoundError" || message.starts_with("`Interpreter("))
    }

    /// Whether the run cost its process, and with that what earlier runs had left in it.
    pub fn ended_process(&self) -> bool {
        match &self.ending {
            Ending::TimedOut { .. } | Ending::Died { .. } => true,
            Ending::Crashed { exception, .. } => exception == "MemoryError",
            Ending::Finished | Ending::Raised { .. } => false,
        }
    }
}
