use brewin_base::TextRange;
use brewin_base::wording::shortened;
use brewin_syntax::{NodeOrToken, Parse, SyntaxKind, WalkEvent};

/// A line for each node and token but white space, indented by depth, with its range.
pub fn syntax_tree(parse: &Parse) -> Vec<(String, TextRange)> {
    let (mut lines, mut depth) = (Vec::new(), 0);
    for event in parse.root().preorder_with_tokens() {
        let WalkEvent::Enter(element) = event else {
            depth -= 1;
            continue;
        };
        let head = format!("{}{:?}", "  ".repeat(depth), element.kind());
        depth += 1;
        match &element {
            NodeOrToken::Token(token) if token.kind() == SyntaxKind::Whitespace => {}
            NodeOrToken::Token(token) => lines
                .push((format!("{head} {:?}", shortened(token.text(), 60)), token.text_range())),
            NodeOrToken::Node(node) => lines.push((head, node.text_range())),
        }
    }
    lines
}
