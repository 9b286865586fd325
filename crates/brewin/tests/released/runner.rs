use std::error::Error;
use std::fmt::Debug;
use std::fmt::Display;
use std::io;
use std::io::Read;
use std::path::Path;
use std::path::PathBuf;

use brewin_base::{Dialect, Language, TextEdit};
use brewin_runner::*;
use brewin_syntax::Parse;

fn exports() {
    let _: fn(&Parse, &str, Option<&str>) -> Result<Option<TextEdit>, String> = bless;
    let _: fn(&[PathBuf], &[Language]) -> Vec<Result<PathBuf, ReadError>> = discover;
    let _: fn(&Path) -> Option<Dialect> = dialect_of_path;
    implements!(Source: Clone, Debug, Eq);
    fields!(open Source { text: String });
    implements!(ReadError: Clone, Debug, Eq);
    let _: fn(&ReadError) -> &Path = ReadError::path;
    implements!(ReadError: Display);
    implements!(ReadError: Error);
    let _: fn(&Path) -> Result<Source, ReadError> = Source::read;
    fn source_from_reader(name: &Path, reader: impl Read) -> Result<Source, ReadError> {
        Source::from_reader(name, reader)
    }
    let _: fn(&Source, &str) -> io::Result<Vec<u8>> = Source::encode;
    let _: fn(&Source, &Path, &str) -> io::Result<()> = Source::write;
}
