//! Holds docs/architecture.md to the code.

use std::fs;
use std::path::Path;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn page() -> String {
    fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap()
}

#[test]
fn the_table_lists_every_crate_with_what_it_uses() {
    let page = page();
    let diagram = page.split("```").nth(1).unwrap();
    for entry in fs::read_dir(Path::new(ROOT).join("crates")).unwrap() {
        let folder = entry.unwrap().path();
        let name = folder.file_name().unwrap().to_str().unwrap();
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let section = manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1);
        let section = section.take_while(|line| !line.starts_with('['));
        let mut used: Vec<&str> = section
            .filter_map(|line| line.strip_prefix("brewin-")?.split(['.', ' ']).next())
            .collect();
        used.sort_unstable();
        let row = page.lines().find(|line| line.starts_with(&format!("| `{name}` |")));
        let listed = row.and_then(|row| row.rsplit('|').nth(1)).map(str::trim);
        assert_eq!(listed, Some(used.join(", ").as_str()), "{name}");
        assert!(diagram.split_whitespace().any(|word| word == name), "{name}");
    }
}

#[test]
fn every_path_on_the_page_exists() {
    let page = page();
    let is_path = |text: &&str| text.contains("/src/") || text.contains("/tests/");
    let paths: Vec<&str> = page.split('`').skip(1).step_by(2).filter(is_path).collect();
    assert!(paths.len() > 10);
    for path in paths.into_iter().filter(|path| !path.contains(['*', ' '])) {
        let exists = |folder: &str| Path::new(ROOT).join(folder).join(path).exists();
        assert!(exists("") || exists("crates"), "{path}");
    }
}
