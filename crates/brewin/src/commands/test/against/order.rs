//! The order in which the course's graders run tests.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use brewin_runner::dialect_of_path;

use super::Trial;

/// Where a test lies in the course's layout: `v4/tests` or `v4/fails`.
pub(super) struct Place {
    folder: PathBuf,
    pub(super) must_fail: bool,
}

impl Place {
    pub(super) fn of(file: &Path) -> Option<Place> {
        dialect_of_path(file)?;
        let folder = std::path::absolute(file).ok()?.parent()?.canonicalize().ok()?;
        let name = folder.file_name()?;
        let must_fail = name == "fails";
        (must_fail || name == "tests").then_some(Place { folder, must_fail })
    }
}

/// The graders do not sort what the file system lists.
fn listed(folder: &Path) -> HashMap<OsString, usize> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name()).zip(0..).collect()
}

/// A grader runs one suite, such as `v4`, in one process: first its `tests`, then its `fails`.
/// The tests outside that layout make up one more suite, and keep their order.
pub(super) fn suites(trials: &[(usize, Trial)]) -> Vec<Vec<&(usize, Trial)>> {
    fn suite(trial: &Trial) -> Option<&Path> {
        trial.place.as_ref()?.folder.parent()
    }
    let mut listings = HashMap::new();
    let mut sorted = Vec::from_iter(trials);
    sorted.sort_by_cached_key(|&(_, trial)| {
        let within = trial.place.as_ref().map(|Place { folder, must_fail }| {
            let listing = listings.entry(folder).or_insert_with(|| listed(folder));
            (*must_fail, trial.path.file_name().and_then(|name| listing.get(name).copied()))
        });
        (suite(trial), within)
    });
    sorted.chunk_by(|a, b| suite(&a.1) == suite(&b.1)).map(<[_]>::to_vec).collect()
}
