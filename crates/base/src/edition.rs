use std::fmt;

use crate::Language;

/// The year of the course that a Brewin file is written for. Each year's Brewin is another
/// language under the same name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edition {
    #[default]
    Fall2023,
    Fall2024,
    Fall2025,
    Fall2026,
}

impl Edition {
    /// Earliest first.
    pub const ALL: &[Edition] = &[Self::Fall2023, Self::Fall2024, Self::Fall2025, Self::Fall2026];

    /// The year: the value of `--edition`.
    pub fn id(self) -> &'static str {
        ["2023", "2024", "2025", "2026"][self as usize]
    }

    pub fn from_id(id: &str) -> Option<Edition> {
        Self::ALL.iter().copied().find(|edition| edition.id() == id)
    }

    /// The edition that a text is read as when this one is asked for: the default, unless the
    /// language has editions.
    pub const fn within(self, language: Language) -> Edition {
        if language.has_editions() { self } else { Self::Fall2023 }
    }
}

/// `Fall 2023`.
impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fall {}", self.id())
    }
}
