//! From a text, its place and the user's choices to a language, a dialect and a tree.

use std::path::Path;

use brewin_base::{Diagnostic, Dialect, Language};
use brewin_hir::{Mode, Program, Rules, choose_dialect};
use brewin_syntax::Parse;

use crate::{ReadError, Source, dialect_of_path};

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
}

/// What a text's place says about it. The default is a text with no place, such as piped input.
///
/// Making one may look at the disk, so an editor keeps it from one keystroke to the next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    language: Option<Language>,
    dialect: Option<Dialect>,
}

impl Origin {
    /// A path on this machine. The file need not exist yet.
    pub fn of_file(path: &Path) -> Origin {
        Origin { language: Language::from_path(path), dialect: dialect_of_path(path) }
    }

    /// The path in a URI that names no file here, of which only the words count.
    pub fn of_label(path: &Path) -> Origin {
        Origin { language: Language::from_path(path), dialect: Dialect::from_path(path) }
    }
}

/// A parsed text whose language and dialect are settled. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub parse: Parse,
    pub dialect: Dialect,
    mode: Mode,
}

impl Loaded {
    pub fn from_text(text: &str, origin: &Origin, choices: &Choices) -> Loaded {
        let language = choices.language.or(origin.language).unwrap_or_default();
        Loaded::from_parse(Parse::new(language, text), origin, choices)
    }

    /// For a buffer after an edit: it keeps its language, but may name another dialect now.
    pub fn from_parse(parse: Parse, origin: &Origin, choices: &Choices) -> Loaded {
        let fallback = origin.dialect.or(choices.default_dialect);
        let dialect = choose_dialect(choices.dialect, &parse, fallback);
        Loaded::settled(parse, dialect)
    }

    pub fn from_file(path: &Path, choices: &Choices) -> Result<Loaded, ReadError> {
        Ok(Loaded::from_text(&Source::read(path)?.text, &Origin::of_file(path), choices))
    }

    /// A file whose dialect is known already.
    pub fn settled(parse: Parse, dialect: Dialect) -> Loaded {
        Loaded { parse, dialect, mode: Mode::File }
    }

    /// What was typed at a prompt that follows `rules`.
    pub fn at_prompt(parse: Parse, rules: &Rules) -> Loaded {
        Loaded { parse, dialect: rules.dialect.unwrap_or_default(), mode: Mode::Interactive }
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
