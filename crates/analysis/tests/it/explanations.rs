use brewin_analysis::explain;
use brewin_base::{Code, Dialect};
use brewin_hir::{Mode, Program};
use brewin_interp::{BufferHost, Limits, Machine, Outcome, Purpose};

use crate::database;

#[test]
fn each_example_gets_its_diagnostic_or_fails_that_way_when_run() {
    for &code in Code::ALL {
        let explanation = explain(code).unwrap_or_else(|| panic!("{code} has no explanation"));
        let db = database(explanation.language, explanation.example);
        if !explanation.text.contains("it is run") && code != Code::OutputMismatch {
            let codes: Vec<Code> =
                db.diagnostics().iter().map(|diagnostic| diagnostic.code).collect();
            assert!(codes.contains(&code), "{code}: {codes:?}");
            continue;
        }
        let program = Program::lower(db.parse(), Dialect::V4, Mode::File).unwrap();
        let mut host = BufferHost::default();
        match Machine::new(program, Purpose::Run, Limits::default()).run(&mut host) {
            Outcome::Failed(error) => assert_eq!(error.fault.code(), code),
            _ => assert_ne!(
                db.parse().output_block().unwrap().text_lines(explanation.example),
                [host.output.trim()]
            ),
        }
    }
}

const INTRODUCTION: &str = "\
# Diagnostics

<!-- Generated from crates/analysis/src/diagnostics/explanations.md; run the tests with UPDATE_EXPECT=1 to rewrite it. -->

`brewin explain CODE` prints any section of this page.

| Severity | Meaning |
|---|---|
| error | The line does not parse, or fails whenever it is reached. |
| warning | It fails on some paths, or hardly does what was meant. |
| information | An error that the file's `*OUT*` block expects, or a function that was only partly checked. |
| hint | Something is unused, or worth knowing. |

The analysis runs nothing. It follows the types of values through calls, loops and recursion, and small numbers through arithmetic. A warning says when the line fails, for example on the first turn of a loop or on a base case's result, and a label shows where the bad value came from.

It does not warn where the program seems to guard itself, as with `if (size > 0)` before a use of a list that may be `nil`. So a program with no warning can still fail. `brewin check --explore` looks for such failures by running it.

From Fall 2024 on, the course's tests put mistakes in code that never runs, or in values that are never forced. In those editions such a mistake is a warning.

To turn a diagnostic off, list its code in the setting `brewin.diagnostics.disabled`, pass `--ignore CODE` to `brewin check`, or write a comment:

| Comment | Covers |
|---|---|
| `/* brewin: ignore CODE, CODE */` | its line and, if it stands alone, the next |
| `/* brewin: ignore-file CODE, CODE */` | the file |

Without codes a comment covers them all. Beeline writes `// brewin: ignore CODE`; the other three languages have no comments.
";

#[test]
fn the_manual_page_is_up_to_date() {
    let mut page = INTRODUCTION.to_owned();
    for &code in Code::ALL {
        let explanation = explain(code).unwrap();
        page += &format!(
            "\n## {code}\n\n{}\n\n```{}\n{}```\n",
            explanation.text,
            explanation.language.id(),
            explanation.example
        );
    }
    expect_test::expect_file![concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/diagnostics.md")]
        .assert_eq(&page);
}
