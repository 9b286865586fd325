//! Running short programs of Fall 2024 and Fall 2025.

use brewin_base::{Dialect, Edition, Language};
use brewin_hir::{Mode, Program};
use brewin_interp::{Limits, Machine, Outcome, Purpose};
use brewin_syntax::Parse;

use crate::{PURPOSES, result_of, run_to_end};

pub(crate) const TYPE: &str = "!TYPE_ERROR";
pub(crate) const NAME: &str = "!NAME_ERROR";
pub(crate) const FAULT: &str = "!FAULT_ERROR";

#[derive(Clone, Copy)]
pub(crate) struct Year(pub(crate) Edition, pub(crate) Dialect);

impl Year {
    /// `text` is definitions, then `main:` and the body of `main`; or only that body; or, with a
    /// last `main:`, a program that has no `main`.
    fn parse(self, text: &str) -> Parse {
        let head = match self {
            Year(Edition::Fall2025, _) => "def main()",
            Year(_, Dialect::V3) => "func main(): void",
            _ => "func main()",
        };
        let text = match text.split_once("main:").unwrap_or(("", text)) {
            (definitions, "") => definitions.to_owned(),
            (definitions, body) => format!("{definitions} {head} {{ {body} }}"),
        };
        Parse::of_edition(Language::Brewin, self.0, &text)
    }

    pub(crate) fn machine(self, text: &str, purpose: Purpose, limits: Limits) -> Machine {
        let program = Program::lower(&self.parse(text), self.1, Mode::File).expect(text);
        Machine::new(program, purpose, limits)
    }

    /// In what is expected, `|` stands for a line's end.
    #[track_caller]
    pub(crate) fn check(self, cases: &[(&str, &str)]) {
        self.check_after("", cases);
    }

    /// Every case starts with the same definitions.
    #[track_caller]
    pub(crate) fn check_after(self, definitions: &str, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            let main = if text.contains("main:") { "" } else { "main:" };
            let parse = self.parse(&format!("{definitions} {main}{text}"));
            let actual = result_of(&parse, self.1, &["7", "word"]).replace('\n', "|");
            assert_eq!(actual.trim_end_matches('|'), *expected, "{text}");
        }
    }

    /// Each program with the text that its error points at, and the message.
    #[track_caller]
    pub(crate) fn check_errors(self, cases: &[(&str, &str, &str)]) {
        for (&(text, blamed, message), purpose) in
            cases.iter().flat_map(|case| PURPOSES.map(|purpose| (case, purpose)))
        {
            let (_, outcome) = run_to_end(self.machine(text, purpose, Limits::default()), &[]);
            let Outcome::Failed(error) = outcome else { panic!("{text} does not fail") };
            assert_eq!((&self.parse(text).text()[error.range], &*error.message), (blamed, message));
        }
    }
}
