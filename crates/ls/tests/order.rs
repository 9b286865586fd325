//! The server's modules form a line: each uses only those before it.

use std::fs;
use std::path::{Path, PathBuf};

const CONVERSIONS: &str =
    "abilities command_names convert errors leniency settings setting_sources uri wire worker";
const DOCUMENTS: &str = "view documents";
const HANDLERS: &str = "handlers/diagnostics handlers/starter handlers/actions handlers/editing \
    handlers/navigation handlers/semantic_tokens handlers/structure handlers/symbols \
    handlers/typing handlers/mod";
const SERVER: &str = "server/state server/diagnostics server/live server/sync server/configuration \
    server/capabilities server/lifecycle server/requests server/extensions server/run server/bless \
    server/commands server/routes server/mod";
const TRANSPORT: &str = "client_process transport lib";

fn line() -> Vec<&'static str> {
    let layers = [CONVERSIONS, DOCUMENTS, HANDLERS, SERVER, TRANSPORT];
    layers.into_iter().flat_map(str::split_whitespace).collect()
}

fn sources() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Without its unit tests, whose `super` is the module itself.
fn code(module: &str) -> String {
    let text = fs::read_to_string(sources().join(format!("{module}.rs"))).unwrap();
    text.split("#[cfg(test)]").next().unwrap().to_owned()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The modules that the paths in `code` lead to. `folder` is what `super` means there.
fn imports(code: &str, folder: &str) -> Vec<&'static str> {
    let mut found = Vec::new();
    for (start, base) in [("crate::", ""), ("super::", folder)] {
        for rest in code.split(start).skip(1) {
            let path: Vec<&str> = words(rest.split([';', '(']).next().unwrap()).collect();
            found.extend(line().into_iter().filter(|module| match module.split_once('/') {
                Some((own, "mod")) => own == "server" && base.is_empty() && path[0] == own,
                Some((own, name)) => (own == base || own == path[0]) && path.contains(&name),
                None => base.is_empty() && path.contains(module),
            }));
        }
    }
    found
}

#[test]
fn every_module_has_its_place() {
    let (mut folders, mut found) = (vec![sources()], Vec::new());
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() { folders.push(path) } else { found.push(path) }
        }
    }
    let mut listed = Vec::from_iter(line().iter().map(|own| sources().join(format!("{own}.rs"))));
    found.sort();
    listed.sort();
    assert_eq!(found, listed);
}

#[test]
fn imports_are_found_in_each_spelling() {
    let code = "use super::sync::X;\nuse crate::handlers::{editing, typing};\ncrate::uri::f();";
    assert_eq!(
        imports(code, "server"),
        ["handlers/editing", "handlers/typing", "uri", "server/sync"]
    );
}

#[test]
fn no_module_imports_a_later_one() {
    let line = line();
    for (at, module) in line.iter().enumerate() {
        let folder = module.split_once('/').map_or("", |(folder, _)| folder);
        for used in imports(&code(module), folder) {
            assert!(line[..=at].contains(&used), "{module} imports {used}");
        }
    }
}

/// Calling one of `Server`'s methods takes no import.
#[test]
fn no_part_of_the_server_calls_a_later_one() {
    let parts: Vec<&str> = SERVER.split_whitespace().collect();
    let mut methods = 0;
    for (at, later) in parts.iter().enumerate() {
        for signature in code(later).lines().filter(|line| line.starts_with("    pub")) {
            let Some((_, rest)) = signature.split_once("fn ") else { continue };
            let method = words(rest).next().unwrap();
            methods += 1;
            for earlier in &parts[..at] {
                let code: String = code(earlier).split_whitespace().collect();
                let calls = |receiver| code.contains(&format!("{receiver}.{method}("));
                assert!(!calls("self") && !calls("server"), "{earlier} calls {method} of {later}");
            }
        }
    }
    assert!(methods > parts.len());
}
