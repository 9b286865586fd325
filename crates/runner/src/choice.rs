//! Telling the user how a file is read, and writing down another choice.

use brewin_base::wording::listed;
use brewin_base::{Dialect, Edition, Language, TextEdit, TextSize};
use brewin_hir::Rules;
use brewin_syntax::line_ending;

use crate::{Loaded, guess};

/// What named a file's edition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// A flag or a launch field, or the caller of [`Loaded::settled`].
    Flag,
    Comment,
    /// The course's `brewlex.py`.
    Lexer,
    Setting,
    /// Nothing: it was guessed.
    Text,
}

impl Basis {
    pub fn id(self) -> &'static str {
        ["flag", "comment", "lexer", "setting", "text"][self as usize]
    }
}

/// The dialects of an edition that can be run, in the course's order.
pub fn supported_dialects(edition: Edition) -> Vec<Dialect> {
    let own = Rules::all().filter(|it| it.language.has_editions() && it.edition == edition);
    own.filter_map(|rules| rules.dialect).collect()
}

impl Loaded {
    /// `None` in a language without editions.
    pub fn edition(&self) -> Option<Edition> {
        self.parse.language().has_editions().then_some(self.parse.edition())
    }

    pub fn edition_basis(&self) -> Basis {
        self.basis
    }

    /// One line that says what was assumed and how to choose, if that could change the result.
    pub fn assumption(&self) -> Option<String> {
        let (edition, dialect) = (self.edition()?, self.dialect);
        // The default edition's last dialect is what "Brewin" means to these tools.
        if edition == Edition::default() {
            return None;
        }
        if let Some(named) = self.named_dialect {
            return (named != dialect)
                .then(|| format!("{edition} {named} is not supported, so {dialect} was assumed"));
        }
        let other = guess::rival_dialect(&self.parse, self.rules())?;
        let year = edition.id();
        (!self.parse.has_errors()).then(|| {
            format!(
                "{edition} {dialect} was assumed; choose a dialect with `--dialect {other}` or \
                 the comment `/* dialect: {year} {other} */`"
            )
        })
    }

    /// The edits that make the file's comment name these. What is `None` stays as it is.
    ///
    /// # Errors
    ///
    /// The language has no dialects, or the edition lacks this one.
    pub fn name_in_comment(
        &self,
        edition: Option<Edition>,
        dialect: Option<Dialect>,
    ) -> Result<Vec<TextEdit>, String> {
        let own = self.edition().ok_or(format!("only {} has dialects", Language::Brewin))?;
        let (chosen, text) = (edition.unwrap_or(own), self.parse.text());
        let known = supported_dialects(chosen);
        let is_known = |dialect: &Dialect| known.contains(dialect);
        if let Some(dialect) = dialect.filter(|dialect| !is_known(dialect)) {
            return Err(format!(
                "{chosen} {dialect} is not supported: choose {}",
                listed(&known, "or")
            ));
        }
        let (old_edition, edition_place) = self.parse.edition_comment().unzip();
        let (old_dialect, dialect_place) = self.parse.dialect_comment().unzip();
        let words = [
            edition.or(old_edition).map(Edition::id),
            dialect.or(old_dialect.filter(is_known)).map(Dialect::id),
        ];
        let words = Vec::from_iter(words.into_iter().flatten()).join(" ");
        let comment = format!("/* dialect: {words} */");
        let mut places = Vec::from_iter(edition_place.into_iter().chain(dialect_place));
        places.sort_by_key(|place| place.start());
        places.dedup();
        if places.is_empty() {
            let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
            return Ok(vec![TextEdit::insert(TextSize::of(mark), comment + line_ending(text))]);
        }
        Ok(places.into_iter().map(|place| TextEdit::replace(place, comment.clone())).collect())
    }
}
