//! Turns a fuzzer's bytes into a program.

use brewin_base::{Dialect, Edition, Language};
use brewin_syntax::Parse;

/// The first byte chooses the language, dialect and edition, and the rest is the text. `FUZZ_LANGUAGE`
/// fixes the language, and `FUZZ_EDITION` the edition.
pub fn program(data: &[u8]) -> Option<(Parse, Dialect)> {
    let (&choice, text) = data.split_first()?;
    let fixed = std::env::var("FUZZ_LANGUAGE").ok().and_then(|id| Language::from_id(&id));
    let choice = usize::from(choice);
    let language = fixed.unwrap_or(Language::ALL[choice % Language::ALL.len()]);
    let dialect = Dialect::ALL[choice / Language::ALL.len() % Dialect::ALL.len()];
    let edition = choice / Language::ALL.len() / Dialect::ALL.len() % Edition::ALL.len();
    let fixed = std::env::var("FUZZ_EDITION").ok().and_then(|id| Edition::from_id(&id));
    let edition = fixed.unwrap_or(Edition::ALL[edition]);
    Some((Parse::of_edition(language, edition, std::str::from_utf8(text).ok()?), dialect))
}
