//! What a URI names.

use std::path::{Path, PathBuf};

use brewin_runner::Origin;
use tower_lsp::lsp_types::Url;

/// Equal for the spellings of one file's URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Key(Vec<u8>);

impl Key {
    pub(crate) fn of(uri: &Url) -> Key {
        // A file's name need not be UTF-8.
        let mut bytes: Vec<u8> = percent_encoding::percent_decode_str(uri.as_str()).collect();
        if let Some(drive) = bytes
            .get_mut(.."file:///c:".len())
            .filter(|start| start.starts_with(b"file:///") && start.ends_with(b":"))
        {
            drive.make_ascii_lowercase();
        }
        Key(bytes)
    }
}

/// The file on this machine that the URI names.
pub(crate) fn file_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|_| uri.scheme() == "file")
}

pub(crate) fn origin_of(uri: &Url) -> Origin {
    let label = percent_encoding::percent_decode_str(uri.path()).decode_utf8_lossy();
    file_of(uri).map_or_else(|| Origin::of_label(Path::new(&*label)), |path| Origin::of_file(&path))
}
