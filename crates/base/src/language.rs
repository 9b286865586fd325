use std::ffi::OsStr;
use std::fmt;
use std::path::Path;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    #[default]
    Brewin,
    Beeline,
    Minilang,
    Minila,
    Oospy,
}

impl Language {
    pub const ALL: &[Language] =
        &[Self::Brewin, Self::Beeline, Self::Minilang, Self::Minila, Self::Oospy];

    fn names(self) -> (&'static str, &'static str, &'static [&'static str]) {
        match self {
            Self::Brewin => ("brewin", "Brewin", &["br", "brewin"]),
            Self::Beeline => ("beeline", "Beeline", &["bee"]),
            Self::Minilang => ("minilang", "minilang", &["minilang"]),
            Self::Minila => ("minila", "Minila", &["minila"]),
            Self::Oospy => ("oospy", "OOSpy", &["spy"]),
        }
    }

    /// The value of `--lang` and of the protocol's `languageId`.
    pub fn id(self) -> &'static str {
        self.names().0
    }

    pub fn extensions(self) -> &'static [&'static str] {
        self.names().2
    }

    /// Whether it differs from year to year; see [`crate::Edition`].
    pub const fn has_editions(self) -> bool {
        matches!(self, Self::Brewin)
    }

    pub fn from_id(id: &str) -> Option<Language> {
        Self::ALL.iter().copied().find(|language| language.id().eq_ignore_ascii_case(id))
    }

    pub fn from_path(path: &Path) -> Option<Language> {
        let extension = path.extension()?;
        Self::ALL.iter().copied().find(|language| {
            language.extensions().iter().any(|known| extension.eq_ignore_ascii_case(known))
        })
    }
}

/// The name as its authors write it.
impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.names().1)
    }
}

/// Brewin as it stands after each of the course's four projects.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Dialect {
    V1,
    V2,
    V3,
    #[default]
    V4,
}

impl Dialect {
    pub const ALL: &[Dialect] = &[Self::V1, Self::V2, Self::V3, Self::V4];

    pub fn id(self) -> &'static str {
        ["v1", "v2", "v3", "v4"][self as usize]
    }

    pub fn from_id(id: &str) -> Option<Dialect> {
        Self::ALL.iter().copied().find(|dialect| dialect.id().eq_ignore_ascii_case(id))
    }

    /// The dialect that the course's layout names: `v2/tests/FILE` or `v2/fails/FILE`.
    pub fn from_path(path: &Path) -> Option<Dialect> {
        let mut folders = path.parent()?.iter().rev().map(OsStr::to_str);
        let suite = folders.next()??;
        let is_suite = ["tests", "fails"].iter().any(|known| suite.eq_ignore_ascii_case(known));
        Self::from_id(folders.next()??).filter(|_| is_suite)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.id())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extensions_ignore_case() {
        assert_eq!(Language::from_path(Path::new("a/B.BEE")), Some(Language::Beeline));
        assert_eq!(Language::from_path(Path::new("a.txt")), None);
    }

    #[test]
    fn only_the_course_layout_names_a_dialect() {
        assert_eq!(Dialect::from_path(Path::new("x/v2/fails/a.br")), Some(Dialect::V2));
        assert_eq!(Dialect::from_path(Path::new("x/v2/other/a.br")), None);
        assert_eq!(Dialect::from_path(Path::new("v2/a.br")), None);
    }
}
