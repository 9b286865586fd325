//! Cargo compiles a library, and all that stands on it, once for each set of features.

use std::collections::BTreeSet;

use xshell::{Shell, cmd};

/// Each library that the package needs, with its features.
fn libraries(package: &str) -> BTreeSet<String> {
    let (shell, cargo, format) = (Shell::new().unwrap(), env!("CARGO"), "{p}|{f}");
    let flags = ["--offline", "--edges=normal,build", "--prefix=none", "--format", format];
    let tree = cmd!(shell, "{cargo} tree --package {package} {flags...}").read().unwrap();
    tree.lines().map(|line| line.trim_end_matches(" (*)").to_owned()).collect()
}

#[test]
fn the_programs_reuse_what_was_compiled_for_xtask() {
    let (own, theirs) = (libraries("xtask"), libraries("brewin"));
    let name = |line: &str| line.split('|').next().map(str::to_owned);
    let is_shared = |line: &&String| theirs.iter().any(|other| name(other) == name(line));
    let twice: Vec<_> = own.difference(&theirs).filter(is_shared).collect();
    assert!(twice.is_empty(), "ask for brewin's features of these in xtask/Cargo.toml: {twice:#?}");
}
