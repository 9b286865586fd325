use brewin_base::{Diagnostic, Dialect, Severity, TextRange, TextSize};
use brewin_syntax::Parse;

use crate::{Declarations, ExprId, Lowered, Mode, Rules, item_nodes, lower_item_among};

/// The dialect of a file: the first of the one forced by a flag, the one in a comment, and
/// `fallback`, which comes from the file's folder or a setting.
pub fn choose_dialect(
    forced: Option<Dialect>,
    parse: &Parse,
    fallback: Option<Dialect>,
) -> Dialect {
    let commented = || parse.dialect_comment().map(|(dialect, _)| dialect);
    forced.or_else(commented).or(fallback).unwrap_or_default()
}

/// A lowered item and where it starts in its file.
#[derive(Debug)]
pub struct Item {
    pub offset: TextSize,
    pub lowered: Lowered,
}

impl Item {
    pub fn range(&self, id: ExprId) -> TextRange {
        self.lowered.source_map.range(id) + self.offset
    }

    pub fn focus(&self, id: ExprId) -> TextRange {
        self.lowered.source_map.focus(id) + self.offset
    }
}

/// A whole file, lowered in one go for a run.
#[derive(Debug)]
pub struct Program {
    pub rules: &'static Rules,
    pub items: Vec<Item>,
}

impl Program {
    /// Fails with the errors that stop the program from running at all.
    pub fn lower(parse: &Parse, dialect: Dialect, mode: Mode) -> Result<Program, Vec<Diagnostic>> {
        let declarations = Declarations::of(parse, Rules::of_parse(parse, dialect));
        Program::lower_among(parse, dialect, mode, &declarations)
    }

    /// As [`Program::lower`], for a text that is not the whole program. The declarations include
    /// its own.
    pub fn lower_among(
        parse: &Parse,
        dialect: Dialect,
        mode: Mode,
        declarations: &Declarations,
    ) -> Result<Program, Vec<Diagnostic>> {
        if parse.has_errors() {
            return Err(parse.errors());
        }
        let rules = Rules::of_parse(parse, dialect);
        let items: Vec<Item> = item_nodes(parse, rules, mode)
            .map(|(offset, green)| Item {
                offset,
                lowered: lower_item_among(&green, rules, mode, declarations),
            })
            .collect();
        let mut errors = Vec::new();
        for item in &items {
            // An error that predicts a failure leaves it to the run.
            let refuses = |d: &&Diagnostic| d.severity == Severity::Error && d.raises.is_none();
            let own = item.lowered.diagnostics.iter().filter(refuses);
            errors.extend(own.map(|error| error.clone().map_ranges(|range| range + item.offset)));
        }
        errors.sort_by_key(|error| error.range.start());
        if errors.is_empty() { Ok(Program { rules, items }) } else { Err(errors) }
    }
}
