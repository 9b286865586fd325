//! From the paths on a command line to parsed programs.

use std::io;
use std::ops::Deref;
use std::path::{Path, PathBuf};

use anyhow::bail;
use brewin_base::Language;
use brewin_base::wording::listed;
use brewin_runner::{Loaded, Origin, ReadError, Source, discover};

use crate::options::SourceOptions;
use crate::render::Listing;

/// The path that stands for the standard input.
pub(crate) const STDIN: &str = "-";

pub(crate) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == STDIN
}

/// A loaded program, with what it takes to name it and to write it back.
pub(crate) struct Script {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) source: Source,
    loaded: Loaded,
}

impl Deref for Script {
    type Target = Loaded;

    fn deref(&self) -> &Loaded {
        &self.loaded
    }
}

impl Script {
    pub(crate) fn read(path: &Path, options: &SourceOptions) -> Result<Script, ReadError> {
        let own_name = if is_stdin(path) { Path::new("<stdin>") } else { path };
        let source = match is_stdin(path) {
            true => Source::from_reader(own_name, io::stdin().lock())?,
            false => Source::read(path)?,
        };
        let name = options.display_name.as_deref().unwrap_or(own_name);
        let has_place = options.display_name.is_some() || !is_stdin(path);
        let origin = if has_place { Origin::of_file(name) } else { Origin::default() };
        let loaded = Loaded::from_text(&source.text, &origin, &options.choices());
        Ok(Script { name: name.display().to_string(), source, loaded })
    }

    pub(crate) fn listing(&self) -> Listing {
        Listing::new(&self.name, &self.parse)
    }
}

/// The files that `paths` name. Finding none is an error, lest a wrong folder pass for a clean one.
pub(crate) fn find(
    paths: &[PathBuf],
    language: Option<Language>,
) -> anyhow::Result<Vec<Result<PathBuf, ReadError>>> {
    let languages = if language.is_some() { language.as_slice() } else { Language::ALL };
    let (streams, paths): (Vec<PathBuf>, Vec<PathBuf>) =
        paths.iter().cloned().partition(|path| is_stdin(path));
    let mut found = discover(&paths, languages);
    found.extend(streams.into_iter().take(1).map(Ok));
    if found.is_empty() {
        let extensions = languages.iter().flat_map(|language| language.extensions());
        bail!(
            "found no {} file in {} (hidden files and those in ignore files are skipped)",
            listed(extensions.map(|extension| format!(".{extension}")), "or"),
            listed(paths.iter().map(|path| path.display()), "or")
        );
    }
    Ok(found)
}
