//! Types, signatures and comments as text, for the features that show them.

use brewin_analysis::{Loc, Model, Role, Thing};
use brewin_base::wording::{listed, shortened};
use brewin_base::{LineIndex, TextRange, lines_with_endings};
use brewin_hir::{BuiltinDef, Expr, FnId, Rules, Type, Types, Typing};
use brewin_syntax::{SyntaxKind, ast};

use crate::markup::{Markup, code_span};
use crate::tokens;

const MOST_ALTERNATIVES: usize = 4;
const MOST_COMMENT_LINES: usize = 40;
const MOST_LINES_NAMED: usize = 3;
const LONGEST_EXCERPT: usize = 40;

pub(crate) fn type_names(rules: &Rules, types: Types) -> String {
    if types.is_empty() {
        return "unknown".to_owned();
    }
    types.iter().map(|single| rules.type_name(single)).collect::<Vec<_>>().join(" | ")
}

pub(crate) fn function_type(model: Model<'_>, id: FnId) -> String {
    let (rules, result) = (model.rules(), model.result_types(id));
    let arrow = match &model.function(id).0.result {
        Type::Unknown if result.is_empty() => String::new(),
        Type::Unknown => format!(" -> {}", type_names(rules, result)),
        _ if rules.typing == Typing::Annotated => String::new(),
        declared => format!(" -> {}", rules.spell_type(declared)),
    };
    model.signature(id) + &arrow
}

/// `struct node`, `interface A`.
pub(crate) fn type_head(model: Model<'_>, definition: Loc) -> String {
    let spelling = |keyword| model.rules().lexicon().spelling(keyword);
    let keyword = spelling(SyntaxKind::StructKw).or(spelling(SyntaxKind::InterfaceKw));
    format!("{} {}", keyword.unwrap_or_default(), model.name(definition))
}

/// For a method that an interface asks for: its parameters as they are written, and their names.
pub(crate) fn requirement(model: Model<'_>, member: Loc) -> Option<(Vec<String>, Vec<String>)> {
    let name = model.parse().root().covering_element(model.focus(member));
    let params = name.ancestors().find_map(ast::Member::cast)?.params()?;
    let spelt = |param: ast::Param| {
        let name = param.name()?.text().to_owned();
        Some((model.rules().param_prefix(param.is_ref()) + &name, name))
    };
    Some(params.filter_map(spelt).unzip())
}

/// `next: node`, `movef(xi, &yi)`.
pub(crate) fn member_label(model: Model<'_>, member: Loc) -> String {
    let (rules, name) = (model.rules(), model.name(member));
    match requirement(model, member) {
        Some((params, _)) => rules.spell_call(name, &params),
        None => format!("{name}: {}", rules.spell_type(model.declared_type(member))),
    }
}

/// A short piece of the program, as Markdown.
pub(crate) fn excerpt(model: Model<'_>, range: TextRange) -> String {
    let words: Vec<&str> = model.text(range).split_whitespace().take(LONGEST_EXCERPT).collect();
    code_span(&shortened(&words.join(" "), LONGEST_EXCERPT))
}

/// `on line 3`, `on line 3 or 8`. `None` if there are no places.
pub(crate) fn on_lines(
    lines: &LineIndex,
    places: impl Iterator<Item = TextRange>,
    conjunction: &str,
) -> Option<String> {
    let mut numbers: Vec<String> = Vec::new();
    for number in places.map(|place| (lines.line_of(place.start()) + 1).to_string()) {
        if numbers.contains(&number) {
            continue;
        } else if numbers.len() == MOST_LINES_NAMED {
            numbers.push("elsewhere".to_owned());
            break;
        }
        numbers.push(number);
    }
    let plural = if numbers.len() > 1 && conjunction == "and" { "s" } else { "" };
    (!numbers.is_empty()).then(|| format!("on line{plural} {}", listed(numbers, conjunction)))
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
    let rules = model.rules();
    let types = match locs.first().map_or(&Type::Unknown, |&loc| model.declared_type(loc)) {
        Type::Unknown => locs.iter().fold(Types::empty(), |all, &loc| all | model.types(loc)),
        Type::Function => Types::FUNCTION,
        declared => return rules.spell_type(declared),
    };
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

/// The comments on the lines just above a definition, or the statement that makes a binding.
pub(crate) fn comment(model: Model<'_>, definition: Loc) -> Option<String> {
    let statement = match model.role(definition) {
        Some(Role::Parameter { .. }) => return None,
        Some(Role::Function | Role::Member) => definition,
        None if model.parent(definition).is_none() => definition,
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
