mod brackets;
mod declarations;
mod edits;
mod files;
mod properties;
mod style;

use brewin_base::Language;
use brewin_fmt::Options;
use brewin_syntax::Parse;

#[track_caller]
fn formatted(language: Language, text: &str, options: &Options) -> String {
    match brewin_fmt::format(&Parse::new(language, text), options) {
        Ok(formatted) => formatted,
        Err(error) => panic!("{} in\n{text}", error.message),
    }
}
