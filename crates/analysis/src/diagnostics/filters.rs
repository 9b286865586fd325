//! What is left out or softened, because of syntax errors, test blocks and comments.

use brewin_base::{Code, Diagnostic, LineIndex, Severity};
use brewin_syntax::{Parse, SyntaxKind, ast};
use rustc_hash::FxHashSet;

use crate::Model;

/// On a line that does not parse, the analysis only guesses at the code.
pub(super) fn drop_near_syntax_errors(
    parse: &Parse,
    errors: &[Diagnostic],
    found: &mut Vec<Diagnostic>,
) {
    if errors.is_empty() {
        return;
    }
    let root = parse.root();
    let is_statement = |node: &brewin_syntax::SyntaxNode| {
        node.parent()
            .is_some_and(|parent| matches!(parent.kind(), SyntaxKind::Block | SyntaxKind::Root))
    };
    let index = LineIndex::new(parse.text());
    let broken: Vec<_> = errors
        .iter()
        .filter_map(|error| {
            let line = index.line_range(parse.text(), index.line_of(error.range.start()));
            let statement = root.covering_element(error.range).ancestors().find(is_statement);
            statement.map_or(Some(line), |statement| statement.text_range().intersect(line))
        })
        .collect();
    found.retain(|diagnostic| !broken.iter().any(|range| range.contains(diagnostic.range.start())));
    // `for (var i = 0; …)` is one mistake, however often the loop uses `i`.
    for error in errors.iter().filter(|error| error.code == Code::ForeignSyntax).take(100) {
        let around = root.covering_element(error.range).ancestors();
        let Some(looping) = around.filter_map(ast::For::cast).next() else { continue };
        let Some(name) = looping.start().and_then(|start| ast::Assign::cast(start)?.target())
        else {
            continue;
        };
        let range = looping.syntax().text_range();
        found.retain(|own| {
            own.code != Code::UndefinedVariable
                || !range.contains_range(own.range)
                || name.text() != parse.text()[own.range]
        });
    }
}

pub(super) fn soften_expected_error(model: Model<'_>, found: &mut [Diagnostic]) {
    let parse = model.parse();
    let has_failure = found.iter().any(|diagnostic| diagnostic.raises.is_some());
    let block = (has_failure && model.rules().has_test_blocks).then(|| parse.output_block());
    let Some((kind, last)) = block.flatten().and_then(|block| parse.error_expected_by(&block))
    else {
        return;
    };
    for diagnostic in found.iter_mut().filter(|diagnostic| diagnostic.raises == Some(kind)) {
        diagnostic.severity = Severity::Information;
        *diagnostic = diagnostic.clone().with_label(last, "the test expects this error");
    }
}

/// A form from another language is one mistake, however many undefined names its parts make.
pub(super) fn drop_parts_of_foreign_forms(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let form = |own: &Diagnostic| {
        let head = model.name_at(own.range.start())?;
        Some((model.range(model.parent(head)?), own.range))
    };
    let forms: Vec<_> = found
        .iter()
        .filter(|own| own.code == Code::UndefinedFunction)
        .filter(|own| model.rules().is_foreign_form(model.text(own.range)))
        .filter_map(form)
        .take(100)
        .collect();
    found.retain(|own| {
        !forms.iter().any(|&(form, head)| form.contains_range(own.range) && own.range != head)
    });
}

/// Obeys `brewin: ignore CODE…`, which covers its own line and, if it stands alone, the next, and
/// `brewin: ignore-file CODE…`. Without codes, they cover everything.
pub fn drop_ignored(parse: &Parse, found: &mut Vec<Diagnostic>) {
    let mut index = None;
    for comment in parse.comments_containing("brewin:") {
        let text = comment.text().trim_start_matches(['/', '*']).trim_end_matches(['/', '*']);
        let Some(directive) = text.trim().strip_prefix("brewin:") else { continue };
        let mut words =
            directive.split([' ', '\t', ',']).filter(|word| !word.is_empty()).peekable();
        let covers_file = match words.next() {
            Some("ignore") => false,
            Some("ignore-file") => true,
            _ => continue,
        };
        let covers_all = words.peek().is_none();
        let codes: FxHashSet<Code> = words.filter_map(Code::from_name).collect();
        let index = index.get_or_insert_with(|| LineIndex::new(parse.text()));
        let line = index.line_of(comment.text_range().start());
        let stands_alone =
            parse.text()[index.line_range(parse.text(), line)].trim() == comment.text().trim();
        let lines = line..=line + u32::from(stands_alone);
        found.retain(|diagnostic| {
            let is_named = covers_all || codes.contains(&diagnostic.code);
            !(is_named && (covers_file || lines.contains(&index.line_of(diagnostic.range.start()))))
        });
    }
}
