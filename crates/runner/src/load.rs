//! From a text, its place and the user's choices to a language, an edition, a dialect and a tree.

use std::path::Path;

use brewin_base::{Diagnostic, Dialect, Edition, Language};
use brewin_hir::{Mode, Program, Rules};
use brewin_syntax::Parse;

use crate::{Basis, ReadError, Source, course, dialect_of_path, guess};

/// What the user has said in flags, settings or launch fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choices {
    /// Goes before the extension.
    pub language: Option<Language>,
    /// Goes before a comment and the folder.
    pub dialect: Option<Dialect>,
    /// Counts only if nothing else names a dialect.
    pub default_dialect: Option<Dialect>,
    /// Goes before a comment and the course's lexer.
    pub edition: Option<Edition>,
    /// Counts only if nothing else names an edition.
    pub default_edition: Option<Edition>,
    interpreter_edition: Option<Edition>,
    interpreter_dialect: Option<Dialect>,
}

impl Choices {
    /// The programs are to test the Python interpreter at `path`, whose name and place count.
    pub fn set_interpreter(&mut self, path: &Path) {
        self.interpreter_edition = course::edition_near(path);
        self.interpreter_dialect = course::dialect_of_interpreter(path);
    }

    /// The first source that names an edition. `commented` is the year in the file's comment.
    fn named_edition(
        &self,
        commented: Option<Edition>,
        origin: &Origin,
    ) -> Option<(Edition, Basis)> {
        let sources = [
            (self.edition, Basis::Flag),
            (commented, Basis::Comment),
            (self.interpreter_edition.or(origin.edition), Basis::Lexer),
            (self.default_edition, Basis::Setting),
        ];
        sources.into_iter().find_map(|(edition, basis)| Some((edition?, basis)))
    }

    fn named_dialect(&self, parse: &Parse, origin: &Origin) -> Option<Dialect> {
        self.dialect
            .or_else(|| parse.dialect_comment().map(|(dialect, _)| dialect))
            .or(origin.dialect)
            .or(self.interpreter_dialect)
            .or(self.default_dialect)
    }
}

/// What a text's place says about it. The default is a text with no place, such as piped input.
///
/// Making one may look at the disk, so an editor keeps it from one keystroke to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    language: Option<Language>,
    edition: Option<Edition>,
    dialect: Option<Dialect>,
}

impl Origin {
    /// A path on this machine. The file need not exist yet.
    pub fn of_file(path: &Path) -> Origin {
        Origin {
            language: Language::from_path(path),
            edition: course::edition_near(path),
            dialect: dialect_of_path(path),
        }
    }

    /// The path in a URI that names no file here, of which only the words count.
    pub fn of_label(path: &Path) -> Origin {
        Origin {
            language: Language::from_path(path),
            edition: None,
            dialect: Dialect::from_path(path),
        }
    }
}

/// A parsed text whose language, edition and dialect are settled. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub parse: Parse,
    pub dialect: Dialect,
    pub(crate) basis: Basis,
    /// `None` if the dialect was guessed.
    pub(crate) named_dialect: Option<Dialect>,
    mode: Mode,
}

impl Loaded {
    pub fn from_text(text: &str, origin: &Origin, choices: &Choices) -> Loaded {
        let language = choices.language.or(origin.language).unwrap_or_default();
        // Starting with the likeliest edition spares a second parse.
        let named = choices.named_edition(None, origin).map(|(edition, _)| edition);
        let likeliest = named.or_else(|| {
            language.has_editions().then(|| guess::candidates(text).first().copied())?
        });
        let parse = Parse::of_edition(language, likeliest.unwrap_or_default(), text);
        Loaded::choose(parse, origin, choices, guess::edition)
    }

    /// For a buffer after an edit. It keeps its language, but may be of another edition or dialect
    /// now, so the next edit must start from the result's `parse`.
    pub fn from_parse(parse: Parse, origin: &Origin, choices: &Choices) -> Loaded {
        Loaded::choose(parse, origin, choices, guess::edition_after_edit)
    }

    fn choose(
        parse: Parse,
        origin: &Origin,
        choices: &Choices,
        by_text: fn(Parse) -> Parse,
    ) -> Loaded {
        if !parse.language().has_editions() {
            let dialect = choices.named_dialect(&parse, origin).unwrap_or_default();
            return Loaded::settled(parse, dialect);
        }
        let named = choices.named_edition(parse.edition_comment().map(|(year, _)| year), origin);
        let parse = match named {
            Some((edition, _)) => guess::read_as(&parse, edition),
            None => by_text(parse),
        };
        let basis = named.map_or(Basis::Text, |(_, basis)| basis);
        let named_dialect = choices.named_dialect(&parse, origin);
        let dialect = named_dialect.and_then(|named| Rules::of_parse(&parse, named).dialect);
        let dialect = dialect.unwrap_or_else(|| guess::dialect(&parse));
        Loaded { parse, dialect, basis, named_dialect, mode: Mode::File }
    }

    pub fn from_file(path: &Path, choices: &Choices) -> Result<Loaded, ReadError> {
        Ok(Loaded::from_text(&Source::read(path)?.text, &Origin::of_file(path), choices))
    }

    /// A file whose dialect is known already.
    pub fn settled(parse: Parse, dialect: Dialect) -> Loaded {
        Loaded {
            parse,
            dialect,
            basis: Basis::Flag,
            named_dialect: Some(dialect),
            mode: Mode::File,
        }
    }

    /// What was typed at a prompt that follows `rules`.
    pub fn at_prompt(parse: Parse, rules: &Rules) -> Loaded {
        Loaded {
            mode: Mode::Interactive,
            ..Loaded::settled(parse, rules.dialect.unwrap_or_default())
        }
    }

    pub fn rules(&self) -> &'static Rules {
        Rules::of_parse(&self.parse, self.dialect)
    }

    /// # Errors
    ///
    /// What keeps the program from running at all.
    pub fn lower(&self) -> Result<Program, Vec<Diagnostic>> {
        Program::lower(&self.parse, self.dialect, self.mode)
    }
}
