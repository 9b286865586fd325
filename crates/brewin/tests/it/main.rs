//! The commands of the built program, end to end.

mod against;
mod ast;
mod authors;
mod check;
mod editions;
mod examples;
mod explore;
mod fmt;
mod hunt;
mod limits;
mod repl;
mod run;
mod saved_files;
mod test;
mod trace;
mod tutorial;

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

const BREWIN: &str = env!("CARGO_BIN_EXE_brewin");

/// A folder to run commands in.
struct Desk(tempfile::TempDir);

#[derive(Debug)]
struct Ran {
    code: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| desk.write(name, text));
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Spaces separate the `arguments`.
    fn command(&self, program: impl AsRef<Path>, arguments: &str) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        Ran::of(&mut self.command(BREWIN, arguments), input)
    }

    fn run(&self, arguments: &str) -> Ran {
        self.feed(arguments, "")
    }
}

/// Runs a command that needs no files.
fn brewin(arguments: &str, input: &str) -> Ran {
    Desk::with(&[]).feed(arguments, input)
}

/// A Brewin program with this body of `main`, which starts on line 2.
fn program(body: &str) -> String {
    format!("func main() {{\n  {body}\n}}\n")
}

/// The same as a test. With a body of one line, `expected` starts on line 6.
fn test_file(body: &str, expected: &str) -> String {
    format!("{}/*\n*OUT*\n{expected}*OUT*\n*/\n", program(body))
}

fn file_holding(bytes: &[u8]) -> File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).unwrap();
    file.rewind().unwrap();
    file
}

impl Ran {
    fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
        let output = command.stdin(file_holding(input.as_ref())).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    fn exits(&self, code: i32) -> &Ran {
        assert_eq!(self.code, Some(code), "{self:#?}");
        self
    }

    #[track_caller]
    fn prints(&self, expected: &str) -> &Ran {
        assert_eq!(self.stdout, expected, "{}", self.stderr);
        self
    }

    #[track_caller]
    fn shows(&self, part: &str) -> &Ran {
        assert!(self.stdout.contains(part), "no {part:?} in:\n{}\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn reports(&self, expected: &str) -> &Ran {
        assert_eq!(self.stderr, expected);
        self
    }

    #[track_caller]
    fn mentions(&self, part: &str) -> &Ran {
        assert!(self.stderr.contains(part), "no {part:?} in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

#[test]
fn both_programs_tell_their_version() {
    let version = env!("CARGO_PKG_VERSION");
    brewin("--version", "").exits(0).prints(&format!("brewin {version}\n"));
    let arguments = "--stdio --clientProcessId=1 --version";
    let mut server = Desk::with(&[]).command(env!("CARGO_BIN_EXE_brewin-ls"), arguments);
    Ran::of(server.current_dir("."), "").exits(0).prints(&format!("brewin-ls {version}\n"));
}

#[test]
fn wrong_usage_exits_2() {
    let wrong = [
        "",
        "frob",
        "run",
        "run - --lang c",
        "run - --dialect v5",
        "run - --max-time -1",
        "run - --max-time nan",
        "run - --max-heap 0",
        "test . --bless --against a.py",
    ];
    for arguments in wrong {
        brewin(arguments, "").exits(2).prints("");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        brewin(&format!("completions {shell}"), "").exits(0).shows("max-call-depth");
    }
}
