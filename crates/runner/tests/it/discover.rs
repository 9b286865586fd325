use std::fs;
use std::path::Path;

use brewin_base::{Dialect, Language};
use brewin_runner::{dialect_of_path, discover};

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

#[test]
fn a_folder_gives_its_programs_sorted_less_the_ignored() {
    let names =
        ["z.br", "a/B.BR", "a/c.bee", "notes.txt", "build/x.br", ".hidden/y.br", "dir.br/d.br"];
    let folder =
        folder_with(&[&names.map(|name| (name, ""))[..], &[(".gitignore", "build/")]].concat());
    let found = discover(&[folder.path().to_owned()], &[Language::Brewin]);
    assert_eq!(found, ["a/B.BR", "dir.br/d.br", "z.br"].map(|name| Ok(folder.path().join(name))));
}

#[test]
fn a_named_file_is_taken_once_and_a_missing_one_is_an_error() {
    let folder = folder_with(&[("sub/a.txt", ""), (".ignore", "*.txt")]);
    let paths = ["sub/a.txt", "gone.br", "sub/../sub/a.txt"].map(|name| folder.path().join(name));
    let [Ok(first), Err(error)] = &discover(&paths, Language::ALL)[..] else { panic!() };
    assert_eq!((&**first, error.path()), (&*paths[0], &*paths[1]));
}

#[test]
fn the_layout_shows_through_a_roundabout_path() {
    let folder = folder_with(&[("v2/tests/a.br", ""), ("v2/fails/b.br", "")]);
    assert_eq!(dialect_of_path(&folder.path().join("v2/fails/../tests/a.br")), Some(Dialect::V2));
    assert_eq!(dialect_of_path(Path::new("a.br")), None);
}
