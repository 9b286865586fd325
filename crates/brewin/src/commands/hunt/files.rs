//! The tests that a hunt reads, and those that it writes.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use brewin_base::{Dialect, Edition, Language};
use brewin_hunt::{Finding, OwnTest, is_finding};
use brewin_runner::{Choices, Loaded, Origin, Source, discover};

const MAX_TESTS: usize = 500;
/// A larger test is too heavy to be varied.
const MAX_TEST_BYTES: usize = 8 << 10;
const MAX_NAME: usize = 60;

/// The programs in the interpreter's folder, and its subfolders that are named like those of tests.
/// It may lie in a home folder, which is too large to search.
fn beside(interpreter: &Path) -> Vec<PathBuf> {
    let folder = interpreter.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|entry| entry.path()));
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        match path.is_dir() {
            true => name.contains("test") || name == "fails" || Dialect::from_id(&name).is_some(),
            false => path.is_file() && Language::from_path(path) == Some(Language::Brewin),
        }
    });
    paths.sort();
    paths
}

pub(super) fn own_tests(
    named: &[PathBuf],
    interpreter: &Path,
    edition: Edition,
) -> anyhow::Result<Vec<OwnTest>> {
    let paths = if named.is_empty() { beside(interpreter) } else { named.to_vec() };
    let mut choices = Choices::default();
    choices.edition = Some(edition);
    let mut tests = Vec::new();
    for path in discover(&paths, &[Language::Brewin]) {
        let text = match path.and_then(|path| Source::read(&path)) {
            Ok(source) => source.text,
            Err(_) if named.is_empty() => continue,
            Err(error) => return Err(error.into()),
        };
        // Reading earlier findings would make each hunt differ from the last.
        if text.len() <= MAX_TEST_BYTES && !is_finding(&text) && tests.len() < MAX_TESTS {
            let input = Loaded::from_text(&text, &Origin::default(), &choices).block_input();
            tests.push(OwnTest { text, input: input.unwrap_or_default() });
        }
    }
    Ok(tests)
}

/// Says before the hunt what would spoil its end.
pub(super) fn check_folder(out: &Path) -> anyhow::Result<()> {
    let nearest = out.ancestors().find(|it| it.exists());
    ensure!(
        nearest.is_none_or(Path::is_dir),
        "cannot write to {}: {} is not a folder",
        out.display(),
        nearest.unwrap_or(out).display()
    );
    Ok(())
}

/// The course's graders allow no dot in a test's name.
fn file_stem(topic: &str) -> String {
    let topic = topic.to_lowercase().replace('\'', "");
    let mut stem = "test".to_owned();
    for word in topic.split(|it: char| !it.is_ascii_alphanumeric()) {
        if !["", "a", "an", "the"].contains(&word) && stem.len() + word.len() < MAX_NAME {
            stem = format!("{stem}_{word}");
        }
    }
    stem
}

/// Writes the test where the course's layout has it, under a name that is free. A file that holds
/// this very test already is kept.
pub(super) fn write(out: &Path, dialect: Dialect, finding: &Finding) -> anyhow::Result<PathBuf> {
    let out = if finding.dispute.is_some() { out.join("disputed") } else { out.to_owned() };
    let folder = out.join(dialect.id()).join(if finding.expects_error { "fails" } else { "tests" });
    fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
    let (stem, text) = (file_stem(finding.topic), finding.test_file());
    let mut path = folder.join(format!("{stem}.br"));
    for number in 2u64.. {
        match File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes())) {
            Ok(()) => break,
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(error).with_context(|| format!("cannot write {}", path.display()));
            }
            Err(_) if path.is_file() && fs::read(&path).is_ok_and(|old| old == text.as_bytes()) => {
                break;
            }
            Err(_) => path = folder.join(format!("{stem}_{number}.br")),
        }
    }
    Ok(path)
}
