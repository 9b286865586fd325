//! Types, signatures and comments as text, for the features that show them.

use brewin_analysis::{Loc, Model, Role, Thing};
use brewin_base::lines_with_endings;
use brewin_hir::{BuiltinDef, Expr, FnId, Rules, Types};
use brewin_syntax::SyntaxKind;

use crate::markup::Markup;
use crate::tokens;

const MOST_ALTERNATIVES: usize = 4;
const MOST_COMMENT_LINES: usize = 40;

pub(crate) fn type_names(rules: &Rules, types: Types) -> String {
    if types.is_empty() {
        return "unknown".to_owned();
    }
    types.iter().map(|single| rules.type_name(single)).collect::<Vec<_>>().join(" | ")
}

pub(crate) fn function_type(model: Model<'_>, id: FnId) -> String {
    let result = model.result_types(id);
    let arrow = if result.is_empty() {
        String::new()
    } else {
        format!(" -> {}", type_names(model.rules(), result))
    };
    model.signature(id) + &arrow
}

/// A built-in's parameters as a signature shows them.
pub(crate) fn builtin_params(builtin: &BuiltinDef) -> Vec<String> {
    let suffix = match (*builtin.arity.start(), *builtin.arity.end()) {
        (_, usize::MAX) => "…",
        (least, most) if least < most => "?",
        _ => "",
    };
    builtin.params.iter().map(|(name, _)| format!("{name}{suffix}")).collect()
}

pub(crate) fn builtin_type(rules: &Rules, builtin: &BuiltinDef) -> String {
    let head = rules.spell_call(builtin.name, &builtin_params(builtin));
    if builtin.result.is_empty() {
        head
    } else {
        format!("{head} -> {}", type_names(rules, builtin.result))
    }
}

fn class_name(model: Model<'_>, maker: Loc) -> Option<&str> {
    match *model.expr(maker) {
        Expr::Class { ref name, .. } => Some(name),
        Expr::Call { callee, .. } => {
            model.makers(maker.to(callee)).find_map(|class| match model.expr(class) {
                Expr::Class { name, .. } => Some(name.as_str()),
                _ => None,
            })
        }
        _ => None,
    }
}

/// `int | nil`, with functions by their signatures and instances by their classes.
pub(crate) fn type_of(model: Model<'_>, locs: &[Loc]) -> String {
    let (rules, types) =
        (model.rules(), locs.iter().fold(Types::empty(), |all, &loc| all | model.types(loc)));
    let things: Vec<Thing> = locs.iter().flat_map(|&loc| model.things(loc)).collect();
    let mut alternatives: Vec<String> = Vec::new();
    for single in types.iter() {
        let detailed = things.iter().filter_map(|&thing| match (single, thing) {
            (Types::FUNCTION, Thing::Function(id)) => Some(function_type(model, id)),
            (Types::FUNCTION, Thing::Builtin(builtin)) => Some(builtin_type(rules, builtin)),
            (Types::CLASS, Thing::MadeAt(maker))
                if matches!(model.expr(maker), Expr::Class { .. }) =>
            {
                class_name(model, maker).map(|name| format!("class {name}"))
            }
            (Types::OBJECT, Thing::MadeAt(maker)) => class_name(model, maker).map(str::to_owned),
            _ => None,
        });
        let mut detailed: Vec<String> = detailed.take(4 * MOST_ALTERNATIVES).collect();
        detailed.sort();
        detailed.dedup();
        if detailed.is_empty() || detailed.len() > MOST_ALTERNATIVES {
            detailed = vec![rules.type_name(single).to_owned()];
        }
        alternatives.append(&mut detailed);
    }
    if alternatives.is_empty() { type_names(rules, types) } else { alternatives.join(" | ") }
}

fn comment_text(comment: &str) -> Vec<String> {
    let inside = comment
        .strip_prefix("/*")
        .map_or(comment.trim_start_matches('/'), |rest| rest.trim_end_matches("*/"));
    lines_with_endings(inside)
        .map(|line| line.trim().trim_start_matches('*').trim_start().to_owned())
        .collect()
}

/// The comments on the lines just above the statement that makes a binding.
pub(crate) fn comment(model: Model<'_>, definition: Loc) -> Option<String> {
    let statement = match model.role(definition) {
        Some(Role::Parameter { .. }) => return None,
        Some(Role::Function) => definition,
        _ => model
            .parent(definition)
            .filter(|&parent| matches!(model.expr(parent), Expr::Assign { .. }))?,
    };
    let breaks = |text: &str| text.replace("\r\n", "\n").matches(['\n', '\r']).count();
    let (mut comments, mut breaks_since) = (Vec::new(), 0);
    for token in tokens::before(model.parse(), model.range(statement).start())
        .into_iter()
        .flat_map(tokens::backwards)
    {
        match token.kind() {
            SyntaxKind::Whitespace | SyntaxKind::Newline => breaks_since += breaks(token.text()),
            SyntaxKind::Comment if breaks_since <= 1 && comments.len() < MOST_COMMENT_LINES => {
                comments.push(token);
                breaks_since = 0;
            }
            // A comment that ends a line of code belongs to that code.
            _ => {
                comments.pop_if(|_| breaks_since == 0);
                break;
            }
        }
    }
    let is_prose = |text: &str| {
        !["*OUT*", "*IN*", "dialect:", "brewin:"].iter().any(|marker| text.contains(marker))
    };
    let lines: Vec<String> = comments
        .iter()
        .rev()
        .filter(|token| is_prose(token.text()))
        .flat_map(|token| comment_text(token.text()))
        .take(MOST_COMMENT_LINES)
        .collect();
    Some(lines.join("\n").trim().to_owned()).filter(|text| !text.is_empty())
}

pub(crate) fn documentation(model: Model<'_>, definition: Loc) -> Markup {
    let mut markup = Markup::default();
    if let Some(text) = comment(model, definition) {
        markup.quote(text);
    }
    markup
}

/// The comment above a function, or above the assignment that it is the value of.
pub(crate) fn function_documentation(model: Model<'_>, id: FnId) -> Markup {
    let loc = model.function_loc(id);
    match model.parent(loc).map(|parent| model.expr(parent)) {
        Some(&Expr::Assign { target, .. }) => documentation(model, loc.to(target)),
        _ => documentation(model, loc),
    }
}
