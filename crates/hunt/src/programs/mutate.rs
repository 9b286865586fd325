//! Small changes that move a probe or a student's test into a new setting.

use brewin_base::{TextEdit, TextRange};
use brewin_syntax::{Parse, SyntaxKind as K, SyntaxNode, SyntaxToken, ast};
use fastrand::Rng;

use super::pick;
use crate::notation::spell;
use crate::traits::Traits;

const HOLE: &str = "HOLE";

/// Settings for statements, in the shared notation, each with the traits of which it needs one.
const SETTINGS: &[(&str, Traits)] = &[
    ("if (true) { HOLE }", Traits::CONTROL),
    ("if (false) { print(0); } else { HOLE }", Traits::CONTROL),
    ("bvar zi; for (zi = 0; zi < 2; zi = zi + 1) { HOLE }", Traits::CONTROL),
    ("HOLE HOLE", Traits::all()),
    ("bvar zf; zf = lambdav() { HOLE }; zf();", Traits::LAMBDAS),
    ("bvar zf; zf = lambdav() { HOLE }; zf(); zf();", Traits::LAMBDAS),
    (
        "bvar zo; zo = @; zo.uf = lambdav() { HOLE }; zo.uf();",
        Traits::PROTOTYPES.union(Traits::INTERFACES),
    ),
    ("try { HOLE } catch \"a\" { print(0); }", Traits::LAZY),
    ("try { raise \"a\"; } catch \"a\" { HOLE }", Traits::LAZY),
];

const FORM_SETTINGS: &[&str] = &[
    "[seq [[x HOLE]] x]",
    "[seq [[a 9]] HOLE]",
    "[seq [] [print 0] HOLE]",
    "[seq [] HOLE HOLE]",
    "[if #t HOLE 0]",
    "[[lambda [] HOLE]]",
    "[[lambda [x] x] HOLE]",
    "[car {HOLE}]",
];

const CONSTANTS: &[&str] = &["0", "1", "6", "\"a\"", "\"\"", "true", "false", "nil", "@"];
const FORM_CONSTANTS: &[&str] = &["0", "6", "\"a\"", "\"\"", "#t", "#f", "{}", "{1 2}"];
const OPERATORS: &[&str] = &["+", "-", "*", "/", "==", "!=", "<", "<=", ">", ">=", "&&", "||"];

fn nodes(parse: &Parse, wanted: impl Fn(&SyntaxNode) -> bool) -> Vec<SyntaxNode> {
    parse.root().descendants().filter(wanted).collect()
}

fn is_value(node: &SyntaxNode) -> bool {
    let kinds = [
        K::Literal,
        K::NameRef,
        K::Field,
        K::Binary,
        K::Unary,
        K::Call,
        K::Lambda,
        K::NewObject,
        K::List,
    ];
    let is_first = node.prev_sibling().is_none();
    let is_head = |parent: SyntaxNode| {
        is_first && matches!(parent.kind(), K::Call | K::Assign | K::Field | K::ExprStmt | K::Catch)
    };
    kinds.contains(&node.kind()) && !node.parent().is_some_and(is_head)
}

fn is_statement(node: &SyntaxNode) -> bool {
    node.parent().is_some_and(|parent| parent.kind() == K::Block)
}

fn names(parse: &Parse) -> Vec<SyntaxToken> {
    let tokens = parse.root().descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.filter(|it| it.kind() == K::Ident && !["main", "print"].contains(&it.text())).collect()
}

fn name_of(node: &SyntaxNode) -> Option<String> {
    node.children().find(|child| child.kind() == K::Name).map(|name| name.to_string())
}

fn main_body(parse: &Parse) -> Option<SyntaxNode> {
    let main = parse.root().children().find(|it| name_of(it).is_some_and(|name| name == "main"))?;
    ast::Function::cast(main)?.body().next()
}

/// The range of a few statements in a row.
fn some_statements(rng: &mut Rng, parse: &Parse) -> Option<TextRange> {
    let first = pick(rng, &nodes(parse, is_statement))?;
    let run = std::iter::successors(Some(first.clone()), SyntaxNode::next_sibling);
    let length = if rng.bool() { 1 } else { rng.usize(1..8) };
    Some(first.text_range().cover(run.take(length).last()?.text_range()))
}

/// The program with one change, for which it may borrow from the `donor`. It may not parse.
pub(super) fn mutant(
    rng: &mut Rng,
    parse: &Parse,
    donor: &Parse,
    traits: Traits,
) -> Option<String> {
    let text = parse.text();
    let replace =
        |range, new: String| Some(TextEdit::apply_all(text, &[TextEdit::replace(range, new)]));
    let is_forms = traits.contains(Traits::FORMS);
    let value = pick(rng, &nodes(parse, is_value))?;
    match rng.u8(..if is_forms { 9 } else { 16 }) {
        0 => replace(pick(rng, &names(parse))?.text_range(), pick(rng, &names(parse))?.to_string()),
        1 => {
            let (all, old) = (names(parse), pick(rng, &names(parse))?);
            let new = pick(rng, &all)?.to_string();
            let named = all.iter().filter(|it| it.text() == old.text());
            let edits = named.map(|it| TextEdit::replace(it.text_range(), new.clone()));
            Some(TextEdit::apply_all(text, &Vec::from_iter(edits)))
        }
        2 if is_forms => replace(value.text_range(), pick(rng, FORM_CONSTANTS)?.to_owned()),
        2 => replace(value.text_range(), spell(pick(rng, CONSTANTS)?, traits)),
        3 => replace(value.text_range(), pick(rng, &nodes(parse, is_value))?.to_string()),
        4 => {
            let binary = ast::Binary::cast(pick(rng, &nodes(parse, |it| it.kind() == K::Binary))?)?;
            replace(binary.operator()?.text_range(), pick(rng, OPERATORS)?.to_owned())
        }
        5 | 6 if is_forms => {
            replace(value.text_range(), pick(rng, FORM_SETTINGS)?.replace(HOLE, &value.to_string()))
        }
        _ if is_forms => Some(with_definitions(
            replace(value.text_range(), main_body(donor)?.to_string())?,
            parse,
            donor,
        )),
        5..8 => {
            let fitting =
                Vec::from_iter(SETTINGS.iter().filter(|(_, needs)| traits.intersects(*needs)));
            let range = some_statements(rng, parse)?;
            replace(range, spell(pick(rng, &fitting)?.0, traits).replace(HOLE, &text[range]))
        }
        8 => {
            let range = some_statements(rng, parse)?;
            let function = spell("def zzv() { HOLE }", traits).replace(HOLE, &text[range]);
            Some(format!("{} {function}", replace(range, spell("zzv();", traits))?))
        }
        9 => {
            let letter = pick(rng, &["i", "i", "o", "b", "s"])?;
            let mark = if traits.contains(Traits::REFS) && rng.bool() { "&" } else { "" };
            let function = spell(
                &format!("def same{letter}({mark}x{letter}) {{ return x{letter}; }}"),
                traits,
            );
            let call =
                spell(&format!("same{letter}(HOLE)"), traits).replace(HOLE, &value.to_string());
            Some(format!("{} {function}", replace(value.text_range(), call)?))
        }
        10 => {
            let param = ast::Param::cast(pick(rng, &nodes(parse, |it| it.kind() == K::Param))?)?;
            match param.ref_keyword() {
                Some(mark) => replace(mark.text_range(), String::new()),
                None => replace(
                    TextRange::empty(param.syntax().text_range().start()),
                    spell("&", traits),
                ),
            }
        }
        11 => replace(some_statements(rng, parse)?, String::new()),
        12 | 13 => {
            let copy = pick(rng, &nodes(parse, is_statement))?.to_string();
            replace(TextRange::empty(some_statements(rng, parse)?.end()), format!(" {copy}"))
        }
        _ => {
            let statements = Vec::from_iter(main_body(donor)?.children().map(|it| it.to_string()));
            let place = TextRange::empty(some_statements(rng, parse)?.end());
            Some(with_definitions(replace(place, statements.join(" "))?, parse, donor))
        }
    }
}

/// The text with those of the donor's definitions whose names its own program lacks.
fn with_definitions(mut text: String, own: &Parse, donor: &Parse) -> String {
    let taken = Vec::from_iter(own.root().children().map(|it| name_of(&it)));
    for item in donor.root().children().filter(|it| !taken.contains(&name_of(it))) {
        text = if item.kind() == K::Func {
            format!("{text} {item}")
        } else {
            format!("{item} {text}")
        };
    }
    text
}

/// The program with a few of its variables and fields printed at the end, where a wrong value
/// would otherwise go unseen.
pub(super) fn observed(rng: &mut Rng, parse: &Parse, traits: Traits) -> String {
    let mut text = parse.text().to_owned();
    let targets = nodes(parse, |it| it.kind() == K::Assign);
    let end = main_body(parse)
        .and_then(|body| body.last_child())
        .filter(|_| !traits.contains(Traits::FORMS));
    for _ in 0..3 {
        let target = pick(rng, &targets).and_then(|assignment| assignment.first_child());
        if let Some((end, target)) = end.as_ref().zip(target) {
            text.insert_str(end.text_range().end().into(), &format!(" print({target});"));
        }
    }
    text
}
