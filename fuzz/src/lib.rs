//! Turns a fuzzer's bytes into a program.

use brewin_base::{Dialect, Edition, Language};
use brewin_syntax::Parse;

/// The first byte chooses the language, dialect and edition, and the rest is the text. `FUZZ_LANGUAGE`
/// fixes the language.
pub fn program(data: &[u8]) -> Option<(Parse, Dialect)> {
    let (&choice, text) = data.split_first()?;
    let fixed = std::env::var("FUZZ_LANGUAGE").ok().and_then(|id| Language::from_id(&id));
    let choice = usize::from(choice);
    let language = fixed.unwrap_or(Language::ALL[choice % Language::ALL.len()]);
    let dialect = Dialect::ALL[choice / Language::ALL.len() % Dialect::ALL.len()];
    let editions: Vec<_> = Edition::ALL.iter().filter(|edition| edition.is_supported()).collect();
    let edition = *editions[choice / Language::ALL.len() / Dialect::ALL.len() % editions.len()];
    Some((Parse::of_edition(language, edition, std::str::from_utf8(text).ok()?), dialect))
}
