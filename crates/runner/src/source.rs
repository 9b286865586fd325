use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{error, fmt};

use brewin_base::limits::SOURCE_BYTES;

use crate::encoding::{self, Encoding};

/// A file's text, and the form in which it was saved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// Without the byte-order mark. Line endings are as in the file.
    pub text: String,
    encoding: Encoding,
}

/// Displays as one line that names the file and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    path: PathBuf,
    reason: String,
}

impl ReadError {
    pub(crate) fn new(path: &Path, reason: impl Into<String>) -> ReadError {
        ReadError { path: path.to_owned(), reason: reason.into() }
    }

    pub(crate) fn from_io(path: &Path, error: &io::Error) -> ReadError {
        match error.kind() {
            io::ErrorKind::NotFound => ReadError::new(path, "there is no such file or folder"),
            io::ErrorKind::PermissionDenied => ReadError::new(path, "permission is denied"),
            _ => ReadError::new(path, error.to_string()),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: {}", self.path.display(), self.reason)
    }
}

impl error::Error for ReadError {}

impl Source {
    pub fn read(path: &Path) -> Result<Source, ReadError> {
        if path.is_dir() {
            return Err(ReadError::new(path, "it is a folder, not a file"));
        }
        let file = File::open(path).map_err(|error| ReadError::from_io(path, &error))?;
        Source::from_reader(path, file)
    }

    /// `name` is what an error calls the stream.
    pub fn from_reader(name: &Path, reader: impl Read) -> Result<Source, ReadError> {
        let mut bytes = Vec::new();
        let read = reader.take(SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
        if read.map_err(|error| ReadError::from_io(name, &error))? > SOURCE_BYTES {
            let reason = format!("it is larger than the limit of {} MiB", SOURCE_BYTES >> 20);
            return Err(ReadError::new(name, reason));
        }
        let (text, encoding) =
            encoding::decode(bytes).map_err(|reason| ReadError::new(name, reason))?;
        Ok(Source { text, encoding })
    }

    /// The bytes of `text`, saved the way this source was.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        self.encoding.encode(text).map_err(io::Error::other)
    }

    /// Replaces the file that this was read from, in one step: after a failure it is as it was.
    pub fn write(&self, path: &Path, new_text: &str) -> io::Result<()> {
        let bytes = self.encode(new_text)?;
        if bytes.len() > SOURCE_BYTES {
            let limit = SOURCE_BYTES >> 20;
            return Err(io::Error::other(format!("it would pass the limit of {limit} MiB")));
        }
        // Renaming onto a link would replace the link, not its target.
        let path = fs::canonicalize(path)?;
        let metadata = fs::metadata(&path)?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if metadata.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let mut replacement = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
        replacement.as_file_mut().write_all(&bytes)?;
        replacement.as_file().set_permissions(metadata.permissions())?;
        replacement.as_file().sync_all()?;
        if Source::read(&path).ok().as_ref() != Some(self) {
            return Err(io::Error::other("it was changed after it was read"));
        }
        replacement.persist(&path).map(drop).map_err(|failure| failure.error)
    }
}
