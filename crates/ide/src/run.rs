//! Running a buffer from an editor.

use brewin_base::{Dialect, TextRange};
use brewin_hir::Rules;
use brewin_interp::Limits;
use brewin_runner::Loaded;
pub use brewin_runner::{Failure, Ran};
use brewin_syntax::{Parse, ast};

/// Without `input`, the `*IN*` block is the input. Returns `None` if the run was cancelled.
pub fn run(
    parse: &Parse,
    dialect: Dialect,
    input: Option<Vec<String>>,
    limits: Limits,
    is_cancelled: &dyn Fn() -> bool,
) -> Option<Ran> {
    Loaded::settled(parse.clone(), dialect).run(input, limits, is_cancelled)
}

/// Where to offer a run: at `main`, or at the first statement of a script.
pub fn entry_point(parse: &Parse, rules: &Rules) -> Option<TextRange> {
    let Some(entry) = rules.entry_function else {
        return parse.root().first_child()?.first_token().map(|token| token.text_range());
    };
    let functions = parse.root().children().filter_map(ast::Function::cast);
    let mains = functions.filter_map(|function| {
        function.name().filter(|name| name.text() == entry && function.params().next().is_none())
    });
    mains.last().map(|name| name.text_range())
}
