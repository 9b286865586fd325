use crate::Language;

/// A choice that names every language.
///
/// Outside this crate a `match` on [`Language`] needs a catch-all arm, which would take in a new
/// language unnoticed. A literal of this struct fails to compile until it has the new field.
/// That is its purpose, so it is for this workspace alone.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct PerLanguage<T> {
    pub brewin: T,
    pub beeline: T,
    pub minilang: T,
    pub minila: T,
    pub oospy: T,
}

impl<T> PerLanguage<T> {
    pub const fn get(&self, language: Language) -> &T {
        match language {
            Language::Brewin => &self.brewin,
            Language::Beeline => &self.beeline,
            Language::Minilang => &self.minilang,
            Language::Minila => &self.minila,
            Language::Oospy => &self.oospy,
        }
    }
}
