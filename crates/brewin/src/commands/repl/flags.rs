//! The flags with which a prompt would take input that this one refuses.

use brewin_base::wording::listed;
use brewin_base::{Code, Diagnostic, Dialect, Edition};
use brewin_hir::{Mode, Program, Rules};
use brewin_syntax::Parse;

use super::entry;

/// The last dialect of its edition that takes the input.
fn fitting_dialect(parse: &Parse) -> Option<Dialect> {
    let all = Rules::of_parse(parse, Dialect::default()).dialects();
    let dialects = all.filter_map(|rules| rules.dialect);
    dialects.filter(|&dialect| Program::lower(parse, dialect, Mode::Interactive).is_ok()).last()
}

/// A file chooses its dialect in a comment, which does nothing at a prompt.
pub(super) fn suggest_dialect(parse: &Parse, errors: &mut [Diagnostic]) {
    let help = || {
        fitting_dialect(parse).map(|dialect| format!("start the prompt with `--dialect {dialect}`"))
    };
    let lacking = errors.iter_mut().filter(|error| error.code == Code::NeedsDialect);
    lacking.for_each(|error| error.help = help());
}

/// For input that does not parse under `rules`, but would in other editions.
pub(super) fn edition_help(rules: &Rules, parse: &Parse) -> Option<String> {
    if !parse.has_errors() || !rules.language.has_editions() {
        return None;
    }
    let flags = |&edition: &Edition| {
        let other = Rules::of_edition(rules.language, edition, Dialect::default());
        let dialect = fitting_dialect(&entry::parse(other, parse.text()))?;
        Some(match other.dialect == Some(dialect) {
            true => format!("`--edition {}`", edition.id()),
            false => format!("`--edition {} --dialect {dialect}`", edition.id()),
        })
    };
    let fitting: Vec<String> = Edition::ALL.iter().filter_map(flags).collect();
    (!fitting.is_empty()).then(|| {
        let (own, flags) = (rules.edition, listed(fitting, "or"));
        format!("this prompt reads the Brewin of {own}; for this input, start it with {flags}")
    })
}
