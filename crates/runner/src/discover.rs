use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use brewin_base::{Dialect, Language};

use crate::ReadError;

/// The files that `paths` name, each once. A folder gives its files in `languages`, recursively
/// and sorted, less the hidden ones and those that an ignore file lists. A file that is named
/// outright is taken whatever its extension.
pub fn discover(paths: &[PathBuf], languages: &[Language]) -> Vec<Result<PathBuf, ReadError>> {
    let mut found = Vec::new();
    for path in paths {
        match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => found.extend(walk(path, languages)),
            Ok(_) => found.push(Ok(path.clone())),
            Err(error) => found.push(Err(ReadError::from_io(path, &error))),
        }
    }
    let mut seen = HashSet::new();
    found.retain(|entry| match entry {
        // Links to one file stay apart, since each may name a dialect of its own.
        Ok(path) => seen.insert(resolve_folder(path)),
        Err(_) => true,
    });
    found
}

fn walk(folder: &Path, languages: &[Language]) -> impl Iterator<Item = Result<PathBuf, ReadError>> {
    let mut builder = ignore::WalkBuilder::new(folder);
    builder.require_git(false).sort_by_file_name(Ord::cmp);
    builder.build().filter_map(move |entry| match entry {
        Ok(entry) => {
            let path = entry.into_path();
            let is_wanted = Language::from_path(&path).is_some_and(|own| languages.contains(&own));
            // A broken link is kept, so that reading it reports it. A pipe would hang the reader.
            (is_wanted && (path.is_file() || !path.exists())).then_some(Ok(path))
        }
        // Any other error is a faulty line in an ignore file, which git skips too.
        Err(error) => {
            let cause = error.io_error()?;
            Some(Err(ReadError::from_io(path_of(&error).unwrap_or(folder), cause)))
        }
    })
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}

/// The path with its folder made absolute and free of `..` and links, if that folder exists.
pub(crate) fn resolve_folder(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = || Some(fs::canonicalize(absolute.parent()?).ok()?.join(absolute.file_name()?));
    resolved().unwrap_or(absolute)
}

/// The dialect that the course's folder layout gives a file, however its path is written.
pub fn dialect_of_path(path: &Path) -> Option<Dialect> {
    let absolute = std::path::absolute(path).ok()?;
    Dialect::from_path(&absolute).or_else(|| Dialect::from_path(&resolve_folder(&absolute)))
}
