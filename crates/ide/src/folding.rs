use brewin_base::{LineIndex, TextRange, TextSize, lines_with_endings};
use brewin_syntax::{NodeOrToken, Parse, SyntaxKind, SyntaxNode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fold {
    /// From the line that stays in view to the end of the last line that is hidden.
    pub range: TextRange,
    pub is_comment: bool,
}

/// The end of the node's contents, so that a closer on a line of its own stays in view.
fn end_of_contents(node: &SyntaxNode, text: &str) -> TextSize {
    let whole = &text[node.text_range()];
    let inside = whole.strip_suffix(['}', ')', ']']).unwrap_or(whole).trim_end();
    node.text_range().start() + TextSize::of(inside)
}

fn starts_line(text: &str, offset: TextSize) -> bool {
    let before = text[..offset.into()].trim_end_matches([' ', '\t', '\u{feff}']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

pub fn folds(parse: &Parse) -> Vec<Fold> {
    let text = parse.text();
    let mut folds: Vec<Fold> = Vec::new();
    for element in parse.root().descendants_with_tokens() {
        let range = element.text_range();
        match element {
            NodeOrToken::Token(token) if token.kind() == SyntaxKind::Comment => {
                let continues = |last: &&mut Fold| {
                    let gap =
                        text.get(last.range.end().into()..range.start().into()).unwrap_or("code");
                    last.is_comment
                        && token.text().starts_with("//")
                        && gap.trim().is_empty()
                        && lines_with_endings(gap)
                            .filter(|line| line.ends_with(['\n', '\r']))
                            .count()
                            <= 1
                };
                match folds.last_mut().filter(continues) {
                    Some(last) => last.range = last.range.cover(range),
                    None if token.text().starts_with("//") && !starts_line(text, range.start()) => {
                    }
                    None => folds.push(Fold { range, is_comment: true }),
                }
            }
            NodeOrToken::Node(node) if !range.is_empty() => {
                let is_bracketed = text[range].starts_with(['{', '(', '[']);
                let start = match node.kind() {
                    SyntaxKind::Paren
                    | SyntaxKind::Binary
                    | SyntaxKind::ExprStmt
                    | SyntaxKind::Root => continue,
                    _ if is_bracketed
                        && node
                            .first_child_or_token()
                            .is_some_and(|first| first.as_token().is_some()) =>
                    {
                        range.start()
                    }
                    SyntaxKind::Struct | SyntaxKind::Interface => range.start(),
                    // A block between keywords folds into the line of the keyword before it.
                    SyntaxKind::Block => TextSize::of(text[..range.start().into()].trim_end()),
                    _ => continue,
                };
                folds.push(Fold {
                    range: TextRange::new(start, end_of_contents(&node, text).max(start)),
                    is_comment: false,
                });
            }
            _ => {}
        }
    }
    let lines = LineIndex::new(text);
    folds.retain(|fold| lines.line_of(fold.range.start()) < lines.line_of(fold.range.end()));
    folds
}
