//! Fixes that declare a missing variable or write a missing function.

use brewin_base::{Diagnostic, TextEdit};
use brewin_hir::{Expr, Type, Typing};
use brewin_syntax::{SyntaxKind, line_ending, statement_separator};

use super::lints::is_scaffold;
use super::typed::{assigned_type, is_nameable};
use crate::{Loc, Model};

/// The statement that declares the variable `name`.
pub(super) fn declaration(model: Model<'_>, name: Loc) -> String {
    let (rules, text) = (model.rules(), model.name(name));
    let declared = Some(model.body(name).type_of(name.expr)).filter(|ty| is_nameable(ty));
    let ty = declared.or_else(|| assigned_type(model, name, text)).unwrap_or(&Type::Int);
    let end = if rules.lexicon().ends_statements_at_newline() { "" } else { ";" };
    format!("var {text}{}{end}", rules.spell_annotation(ty))
}

pub(super) fn with_declaration(
    model: Model<'_>,
    diagnostic: Diagnostic,
    target: Loc,
) -> Diagnostic {
    let is_in_block = |&outer: &Loc| {
        model.parent(outer).is_some_and(|parent| {
            let is_scaffold =
                is_scaffold(model.body(parent), parent.expr, |id| model.range(parent.to(id)));
            matches!(model.expr(parent), Expr::Block { .. }) && !is_scaffold
        })
    };
    let Some(mut statement) = model.ancestors(target).find(is_in_block) else { return diagnostic };
    // There a `var` in a loop would fail on the second turn.
    if model.rules().declares_in_function {
        let own = model
            .ancestors(target)
            .take_while(|&outer| !matches!(model.expr(outer), Expr::Function(_)));
        statement = own.filter(is_in_block).last().unwrap_or(statement);
    }
    let (name, start, text) =
        (model.name(target), model.range(statement).start(), model.parse().text());
    let takes_value = model.rules().lexicon().ends_statements_at_newline()
        && start == model.range(target).start();
    let inserted = if takes_value {
        "var ".to_owned()
    } else {
        declaration(model, target) + &statement_separator(text, start)
    };
    let help =
        diagnostic.help.clone().unwrap_or_else(|| format!("declare it first with `var {name}`"));
    diagnostic
        .with_help(help)
        .with_fix(format!("Declare `{name}` with `var`"), [TextEdit::insert(start, inserted)])
}

/// The type that the code around a call wants of it.
fn wanted_result<'db>(model: Model<'db>, call: Loc) -> &'db Type {
    let wanted = match model.parent(call).map(|parent| model.expr(parent)) {
        Some(&Expr::Assign { target, .. }) => model.body(call).type_of(target),
        Some(Expr::Return(_)) => &model.function(model.enclosing_function(call)).0.result,
        Some(Expr::If { .. } | Expr::While { .. }) => &Type::Bool,
        Some(Expr::Block { .. }) => return &Type::Void,
        _ => &Type::Int,
    };
    if is_nameable(wanted) { wanted } else { &Type::Int }
}

pub(super) fn with_new_function(
    model: Model<'_>,
    diagnostic: Diagnostic,
    callee: Loc,
) -> Diagnostic {
    let (rules, body, call) =
        (model.rules(), model.body(callee), model.parent(callee).unwrap_or(callee));
    let Expr::Call { arguments, .. } = model.expr(call) else { return diagnostic };
    // A name without a type's letter cannot be a function's.
    if rules.typing == Typing::ByLastLetter && *body.type_of(call.expr) == Type::Unknown {
        return diagnostic;
    }
    let (mut names, mut params): (Vec<String>, Vec<String>) = Default::default();
    for (position, &argument) in (1..).zip(arguments) {
        let own = body.name_of(argument).filter(|name| {
            rules.receiver_name != Some(name.as_str()) && !names.iter().any(|param| param == *name)
        });
        let ty = match body.type_of(argument) {
            Type::Nil if rules.typing == Typing::ByLastLetter => &Type::Object,
            ty if is_nameable(ty) => ty,
            _ => &Type::Int,
        };
        let letter = if rules.typing == Typing::ByLastLetter {
            rules.type_letter(ty)
        } else {
            String::new()
        };
        let name = own.map_or_else(|| format!("arg{position}{letter}"), ToString::to_string);
        params.push(name.clone() + &rules.spell_annotation(ty));
        names.push(name);
    }
    let (name, newline) = (model.name(callee), line_ending(model.parse().text()));
    let keyword = rules.lexicon().spelling(SyntaxKind::FuncKw).unwrap_or_default();
    let result = rules.spell_annotation(wanted_result(model, call));
    let value = if rules.typing == Typing::Dynamic { " nil" } else { "" };
    let function = match rules.bodies_are_expressions {
        true => format!("\n\n[{keyword} {name} [{}]\n  0]", params.join(" ")),
        false => {
            format!("\n\n{keyword} {name}({}){result} {{\n  return{value};\n}}", params.join(", "))
        }
    };
    let function = function.replace('\n', newline);
    let end = model.range(model.function_loc(model.links().root_of(callee.item))).end();
    diagnostic.with_fix(format!("Create the function `{name}`"), [TextEdit::insert(end, function)])
}
