//! The programs in `examples/`.

use std::path::Path;
use std::process::Command;

use crate::{BREWIN, Ran};

fn in_examples(arguments: &[&str]) -> Ran {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    Ran::of(Command::new(BREWIN).args(arguments).current_dir(folder), "")
}

#[test]
fn the_brewin_ones_pass_as_tests() {
    let report = in_examples(&["test", ".", "--format", "json"]).exits(0).json();
    assert!(report["tests"].as_array().unwrap().iter().all(|test| test["status"] == "passed"));
}

#[test]
fn the_others_print_what_they_should() {
    in_examples(&["run", "square_root.bee"]).exits(0).shows("step 4: 1.414214\n");
    in_examples(&["run", "closures.minilang"]).prints("running totals:\nResult: [1, 3, 6, 10]\n");
    in_examples(&["run", "gcd.minila"]).prints("{'a': 21, 'b': 0, 'rest': 0}\n");
    in_examples(&["run", "accounts.spy"]).prints("69.5\n");
}

#[test]
fn all_are_formatted_and_check_clean() {
    in_examples(&["fmt", "--check", "."]).exits(0);
    let found = in_examples(&["check", ".", "--format", "json"]).exits(0).json();
    let [expected_error] = &found.as_array().unwrap()[..] else { panic!("{found:#}") };
    assert_eq!(expected_error["severity"], "information");
}
