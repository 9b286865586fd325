//! What a host can do to a run, and what it learns of a failure.

use brewin_base::{Dialect, Language, TextRange};
use brewin_interp::{BufferHost, Host, Input, Limits, Machine, Outcome, Purpose};

use crate::{PURPOSES, lower, with_main};

#[derive(Default)]
struct Scripted {
    output: String,
    line: Option<String>,
    refuses_output: bool,
    polls_until_cancel: Option<usize>,
}

impl Host for Scripted {
    fn write(&mut self, text: &str, _origin: TextRange) -> bool {
        self.output += text;
        !self.refuses_output
    }

    fn read_line(&mut self) -> Input {
        self.line.take().map_or(Input::Pending, Input::Line)
    }

    fn is_cancelled(&mut self) -> bool {
        self.polls_until_cancel = self.polls_until_cancel.map(|left| left.saturating_sub(1));
        self.polls_until_cancel == Some(0)
    }
}

fn machine(text: &str, purpose: Purpose) -> Machine {
    Machine::new(lower(Language::Brewin, Dialect::V4, text), purpose, Limits::default())
}

#[test]
fn a_silent_loop_or_recursion_can_be_cancelled() {
    let tree = "func f(n) { if (n) { f(n - 1); f(n - 1); } } main: f(200);";
    for text in ["while (true) { x = 1; }", tree] {
        for purpose in PURPOSES {
            let mut host = Scripted { polls_until_cancel: Some(3), ..Scripted::default() };
            assert_eq!(machine(&with_main(text), purpose).run(&mut host), Outcome::Cancelled);
        }
    }
}

#[test]
fn refusing_output_cancels_the_run() {
    let mut host = Scripted { refuses_output: true, ..Scripted::default() };
    let outcome = machine(&with_main("print(1); print(2);"), Purpose::Run).run(&mut host);
    assert_eq!((outcome, host.output.as_str()), (Outcome::Cancelled, "1\n"));
}

#[test]
fn a_run_waits_for_input_without_repeating_its_prompt() {
    for purpose in PURPOSES {
        let mut host = Scripted::default();
        let mut machine = machine(&with_main(r#"print(1 + inputi("n?"));"#), purpose);
        assert_eq!(machine.run(&mut host), Outcome::NeedsInput);
        assert_eq!(machine.run(&mut host), Outcome::NeedsInput);
        host.line = Some("2".to_owned());
        assert_eq!(machine.run(&mut host), Outcome::Finished);
        assert_eq!(host.output, "n?\n3\n");
    }
}

#[test]
fn an_error_carries_its_place_and_the_calls_in_progress() {
    let text =
        with_main("func inner() { return 1 / 0; } func outer(a) { x = inner(); } main: outer(2);");
    for purpose in PURPOSES {
        let Outcome::Failed(error) = machine(&text, purpose).run(&mut BufferHost::default()) else {
            panic!("the run did not fail");
        };
        assert_eq!(
            error.stack_lines(|entry| text[entry.range].to_owned()),
            ["in inner at 1 / 0", "in outer at inner()", "in main at outer(2)"]
        );
    }
}
