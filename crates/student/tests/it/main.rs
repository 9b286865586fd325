//! These tests need Python 3. A "program" here is Python, which the toy interpreter executes.

mod endings;
mod setup;
mod state;

use std::fs;
use std::time::Duration;

use brewin_student::{Job, Student};
use tempfile::TempDir;

const INTBASE: &str = r#"
import enum

class ErrorType(enum.Enum):
    TYPE_ERROR = 1
    NAME_ERROR = 2

class InterpreterBase:
    def __init__(self, console_output, inp, trace_output):
        assert console_output is False and trace_output is False
        self.inp, self.log, self.kind = inp, [], None

    def error(self, kind):
        self.kind = kind
        raise Exception(f"{kind}: oops")

    def get_output(self):
        return self.log

    def get_error_type_and_line(self):
        return self.kind, None
"#;

const INTERPRETER: &str = "\
import copy, os, sys
from intbase import *
import helper
class Interpreter(InterpreterBase):
    shared = []
    def run(self, source):
        out = self.log.append
        exec(source)
";

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn toy() -> (TempDir, Student) {
    let helper = "seen = []\ndef fail():\n    return {}['key']\n";
    let folder = folder(&[
        ("intbase.py", INTBASE),
        ("interpreterv4.py", INTERPRETER),
        ("helper.py", helper),
    ]);
    let student = Student::new(&folder.path().join("interpreterv4.py"), None).unwrap();
    (folder, student)
}

fn job(source: &str) -> Job<'_> {
    Job { source, input: &[], time: Duration::from_secs(60) }
}
