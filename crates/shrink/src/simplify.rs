//! Makes a program that parses simpler, and keeps it one that parses.
//!
//! Where [`shrink`](crate::shrink) only cuts, this also rewrites: it drops a parameter with its
//! arguments, puts a value in place of its variable, or a body in place of its call. So the result
//! reads like a program that someone wrote, and different programs tend to end as the same one.

use std::collections::HashSet;

use brewin_base::{TextEdit, TextRange};
use brewin_syntax::{Parse, SyntaxKind as K, SyntaxNode, SyntaxToken, ast};

use crate::Verdict;

type Rewrite = Vec<TextEdit>;

/// Each gives the rewrites at one node. A later one runs only once the earlier ones find nothing.
const PASSES: &[fn(&SyntaxNode) -> Vec<Rewrite>] = &[deletions, unwrappings, replacements];

/// The simplest program found that shows the fault which `parse` shows. `test` gets each program
/// once, and only programs without syntax errors.
pub fn simplify(parse: &Parse, mut test: impl FnMut(&Parse) -> Verdict) -> Parse {
    let (mut best, mut tried) = (parse.clone(), HashSet::new());
    let mut pass = 0;
    while let Some(rewrites) = PASSES.get(pass) {
        let before = best.clone();
        // Outer and later nodes first, so that a use goes before its definition is tried.
        let mut done = 0;
        while let Some(node) = outermost_last_first(&best).into_iter().nth(done) {
            done += 1;
            for mut edits in rewrites(&node) {
                edits.sort_by_key(|edit| (edit.range.start(), std::cmp::Reverse(edit.range.end())));
                edits.dedup_by(|inner, outer| inner.range.start() < outer.range.end());
                let text = TextEdit::apply_all(best.text(), &edits);
                if !tried.insert(text.split_whitespace().collect::<String>()) {
                    continue;
                }
                let simpler = best.with_text(&text);
                if simpler.has_errors() || weight(&simpler) >= weight(&best) {
                    continue;
                }
                match test(&simpler) {
                    Verdict::ShowsFault => (best, done) = (simpler, done - 1),
                    Verdict::LacksFault => continue,
                    Verdict::Stop => return best,
                }
                break;
            }
        }
        pass = if pass > 0 && best != before { 0 } else { pass + 1 };
    }
    best
}

fn outermost_last_first(parse: &Parse) -> Vec<SyntaxNode> {
    let (mut nodes, mut pending) = (Vec::new(), vec![parse.root()]);
    while let Some(node) = pending.pop() {
        pending.extend(node.children());
        nodes.push(node);
    }
    nodes
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.descendants_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !token.kind().is_trivia())
}

/// Fewer tokens are simpler; then constants are simpler than names, and integers and booleans than the others.
fn weight(parse: &Parse) -> (usize, usize) {
    let cost = |token: SyntaxToken| match token.kind() {
        K::Int | K::Plus | K::TrueKw | K::FalseKw => 0,
        K::Ident => 2,
        _ => 1,
    };
    tokens(&parse.root()).fold((0, 0), |(count, sum), token| (count + 1, sum + cost(token)))
}

fn put(range: TextRange, text: impl ToString) -> TextEdit {
    TextEdit::replace(range, format!(" {} ", text.to_string()))
}

fn root_of(node: &SyntaxNode) -> SyntaxNode {
    node.ancestors().last().unwrap_or_else(|| node.clone())
}

/// Deletes an element of a list, with one comma if the list has them.
fn delete(node: &SyntaxNode) -> TextEdit {
    let range = match (node.prev_sibling(), node.next_sibling()) {
        _ if node
            .parent()
            .is_none_or(|list| ast::tokens(&list).all(|it| it.kind() != K::Comma)) =>
        {
            node.text_range()
        }
        (_, Some(next)) => TextRange::new(node.text_range().start(), next.text_range().start()),
        (Some(previous), None) => {
            TextRange::new(previous.text_range().end(), node.text_range().end())
        }
        (None, None) => node.text_range(),
    };
    put(range, "")
}

fn is_statement(node: &SyntaxNode) -> bool {
    node.parent().is_some_and(|parent| parent.kind() == K::Block)
}

/// The statements of a block, or the one expression that is a body.
fn inside(body: &SyntaxNode) -> String {
    let ends = body.first_child().zip(body.last_child());
    match ends.filter(|_| {
        body.first_token().is_some_and(|it| it.kind() == K::LBrace) && body.kind() == K::Block
    }) {
        Some(_) => Vec::from_iter(body.children().map(|it| it.to_string())).join(" "),
        None => body.to_string(),
    }
}

fn deletions(node: &SyntaxNode) -> Vec<Rewrite> {
    let children = Vec::from_iter(node.children());
    let mut rewrites = Vec::new();
    if node.kind() == K::Block && children.len() > 3 {
        let (front, back) = children.split_at(children.len() / 2);
        rewrites.extend([back, front].map(|half| half.iter().map(delete).collect()));
    }
    let is_listed =
        |parent: SyntaxNode| matches!(parent.kind(), K::Root | K::Block | K::Struct | K::Interface);
    if node.kind() == K::Catch || (node.kind() != K::Name && node.parent().is_some_and(is_listed)) {
        rewrites.push(vec![delete(node)]);
    }
    rewrites
}

fn unwrappings(node: &SyntaxNode) -> Vec<Rewrite> {
    let (range, root) = (node.text_range(), root_of(node));
    let mut rewrites = Vec::new();
    if is_statement(node) {
        let blocks = node.descendants().skip(1).filter(|it| it.kind() == K::Block);
        rewrites.extend(blocks.map(|block| vec![put(range, inside(&block))]));
    }
    if let Some(branch) = ast::If::cast(node.clone())
        && let Some((then, otherwise)) = branch.then_branch().zip(branch.else_branch())
    {
        rewrites.push(vec![put(then.text_range().cover(otherwise.text_range()), &then)]);
    }
    if let Some(code) = ast::Function::cast(node.clone()) {
        rewrites.extend(inlinings(&code, &root));
        for (at, param) in code.params().enumerate() {
            let calls = root.descendants().filter_map(ast::Call::cast);
            let calls = calls.filter(|call| call.arguments().count() == code.params().count());
            let named = |call: &ast::Call| call.callee().map(|it| it.to_string());
            let calls =
                Vec::from_iter(calls.filter(|call| named(call).is_some_and(|it| it != "print")));
            let own = code.name().map(|name| name.to_string());
            for callee in [own].into_iter().chain(calls.iter().map(named)) {
                let its = calls.iter().filter(|call| callee.is_none() || named(call) == callee);
                let arguments = its.filter_map(|call| call.arguments().nth(at));
                rewrites.push(
                    arguments.map(|it| delete(&it)).chain([delete(param.syntax())]).collect(),
                );
            }
            rewrites.extend(param.ref_keyword().map(|mark| vec![put(mark.text_range(), "")]));
        }
    }
    // `print()` is a case of its own, and no simpler to read.
    let is_all_printed = |list: &SyntaxNode| {
        list.children().count() == 1
            && list.prev_sibling().is_some_and(|callee| callee.to_string() == "print")
    };
    if node
        .parent()
        .is_some_and(|list| matches!(list.kind(), K::ArgList | K::List) && !is_all_printed(&list))
    {
        rewrites.push(vec![delete(node)]);
    }
    rewrites.extend(substitution(node, &root));
    rewrites
}

/// Puts a function's body in place of a statement that calls it, and deletes its definition.
fn inlinings(code: &ast::Function, root: &SyntaxNode) -> Vec<Rewrite> {
    let target = code.syntax().parent().and_then(ast::Assign::cast).and_then(|it| it.target());
    let name = code.name().map(|it| it.to_string()).or(target.map(|it| it.to_string()));
    let definition = code.syntax().ancestors().find(|it| it.kind() == K::Func || is_statement(it));
    let (Some(name), Some(definition), Some(body)) = (name, definition, code.body().next()) else {
        return Vec::new();
    };
    let calls = root.descendants().filter_map(ast::Call::cast);
    let calls = calls.filter(|call| call.callee().is_some_and(|it| it.to_string() == name));
    let rewrite = |call: ast::Call| {
        let place =
            call.syntax().ancestors().find(is_statement).filter(|_| body.kind() == K::Block);
        let place = place.unwrap_or_else(|| call.syntax().clone()).text_range();
        let bindings = code.params().zip(call.arguments()).filter_map(|(param, argument)| {
            let name = param.name()?.to_string();
            (name != argument.to_string()).then(|| format!("{name} = {argument}; "))
        });
        let texts = [inside(&body), bindings.collect::<String>() + &inside(&body)];
        texts.map(|text| vec![delete(&definition), put(place, text)])
    };
    calls.flat_map(rewrite).collect()
}

/// Deletes an assignment or a binding, and puts its value wherever its target stands later.
fn substitution(node: &SyntaxNode, root: &SyntaxNode) -> Option<Rewrite> {
    let (target, value) = match ast::Node::new(node.clone()) {
        ast::Node::Assign(assignment) => (assignment.target()?.to_string(), assignment.value()?),
        ast::Node::VarDecl(binding) => (binding.name()?.to_string(), binding.value()?),
        _ => return None,
    };
    let uses = root.descendants().filter(|it| matches!(it.kind(), K::NameRef | K::Field));
    let uses = uses.filter(|it| {
        it.text_range().start() >= node.text_range().end() && it.to_string() == target
    });
    let statement = node.ancestors().find(is_statement)?;
    Some(uses.map(|it| put(it.text_range(), &value)).chain([delete(&statement)]).collect())
}

fn replacements(node: &SyntaxNode) -> Vec<Rewrite> {
    let is_value = |node: &SyntaxNode| {
        let is_form = matches!(node.kind(), K::If | K::Block)
            && node.first_token().is_some_and(|it| it.kind() == K::LBracket);
        let kinds = [
            K::Assign,
            K::Binary,
            K::Unary,
            K::Paren,
            K::Call,
            K::Field,
            K::NewObject,
            K::List,
            K::Literal,
            K::NameRef,
            K::Lambda,
        ];
        let is_head = node.prev_sibling().is_none()
            && node.parent().is_some_and(|it| matches!(it.kind(), K::Call | K::Assign | K::Field));
        is_form || (kinds.contains(&node.kind()) && !is_head)
    };
    if !is_value(node) {
        return Vec::new();
    }
    let parts = node.descendants().skip(1).filter(is_value);

    let is_whole = node.parent().is_some_and(|parent| parent.kind() == K::ExprStmt);
    let near = parts.filter(|part| part.ancestors().take(4).any(|it| it == *node));
    // Only a call makes sense as a statement.
    let near = near.filter(|part| !is_whole || part.kind() == K::Call);
    let is_condition =
        node.parent().is_some_and(|it| matches!(it.kind(), K::If | K::While | K::For));
    let constants: &[&str] = match node.kind() {
        _ if is_whole => &["print(1)"],
        K::Literal | K::NewObject => &["1"],
        _ if is_condition => &["true", "false", "#t", "#f", "1"],
        _ => &["1", "0", "true", "false", "\"a\"", "nil", "@", "#t", "#f"],
    };
    let texts = near.map(|it| it.to_string()).chain(constants.iter().map(|&it| it.to_owned()));
    let mut rewrites = Vec::from_iter(texts.map(|text| vec![put(node.text_range(), text)]));
    let operator = ast::Binary::cast(node.clone()).and_then(|it| it.operator());
    rewrites.extend(operator.map(|it| vec![put(it.text_range(), "+")]));
    rewrites
}

#[cfg(test)]
mod tests {
    use brewin_base::Language;

    use super::*;

    fn simplified(text: &str, shows_fault: impl Fn(&str) -> bool) -> String {
        let compact = |parse: &Parse| String::from_iter(parse.text().split_whitespace());
        let simplest = simplify(&Parse::new(Language::Brewin, text), |parse| {
            assert!(!parse.has_errors());
            if shows_fault(&compact(parse)) { Verdict::ShowsFault } else { Verdict::LacksFault }
        });
        compact(&simplest)
    }

    #[test]
    fn a_parameter_goes_with_its_arguments() {
        let text = "func f(a, ref b) { b = 5; } func main() { x = 2; if (x) { f(3 + 4, x); } }";
        let calls_fit = |text: &str| {
            text.matches(',').count().is_multiple_of(2) && text.matches("f(").count() >= 2
        };
        let simplest = simplified(text, |text| {
            calls_fit(text) && text.contains("refb") && text.contains("x);")
        });
        assert_eq!(simplest, "funcf(refb){b=5;}funcmain(){f(x);}");
    }

    #[test]
    fn a_value_takes_the_place_of_its_variable() {
        let text = "func main() { x = 8; y = x; print(5, y / 0); }";
        let divides_eight = |text: &str| {
            text.contains("print(")
                && ["8/0", "x=8;y=x;print(y/0", "y=8;print(y/0", "x=8;print(x/0"]
                    .iter()
                    .any(|it| text.replace("5,", "").contains(it))
        };
        assert_eq!(simplified(text, divides_eight), "funcmain(){print(8/0);}");
    }
}
