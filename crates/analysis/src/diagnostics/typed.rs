//! The words and fixes for failures that come from declared types.

use brewin_base::{Code, Diagnostic, TextEdit, TextRange};
use brewin_hir::{
    Builtin, Check, Expr, ExprId, Fault, Features, FnId, Function, FunctionKind, Type, Types,
    Typing,
};
use brewin_syntax::SyntaxKind;

use super::undefined::{closest, did_you_mean};
use crate::solution::{self, Failure};
use crate::{Loc, Model};

/// The declarations that stop a run before it starts.
pub(super) fn refusals(model: Model<'_>, found: &mut Vec<Diagnostic>) {
    let (links, rules) = (model.links(), model.rules());
    let is_item = |&id: &FnId| links.root_of(links.function(id).item) == id;
    for root in links.functions().filter(|_| rules.typing != Typing::Dynamic).filter(is_item) {
        let item = model.function_loc(root);
        for refusal in brewin_hir::refusals(item.item, model.body(item), links, rules) {
            let loc = item.to(refusal.expr);
            if loc == item && !model.function(root).0.has_whole_signature {
                continue;
            }
            let error = Diagnostic::error(refusal.fault.code(), model.focus(loc), refusal.message);
            let error = with_advice(model, error, loc, refusal.fault);
            found.push(error.raising(rules.error_kind(refusal.fault)));
        }
    }
}

/// An assignment to a variable without a type says nothing that its `var` has not said.
pub(super) fn follows_from_declaration(model: Model<'_>, loc: Loc, fault: Fault) -> bool {
    let is_variable = |target| matches!(model.expr(loc.to(target)), Expr::Var(_));
    let parent = model.parent(loc).map(|parent| model.expr(parent));
    fault == Fault::InvalidType
        && model.rules().typing == Typing::ByLastLetter
        && matches!(parent, Some(&Expr::Assign { target, declares: false, .. }) if is_variable(target))
}

/// The call, and the position in it, of an argument.
fn argument_place(model: Model<'_>, argument: Loc) -> Option<(Loc, usize)> {
    let call = model.parent(argument)?;
    let Expr::Call { arguments, .. } = model.expr(call) else { return None };
    Some((call, arguments.iter().position(|&own| own == argument.expr)?))
}

/// The declaration and the type of each parameter that an argument may go to.
fn parameters<'db>(model: Model<'db>, argument: Loc) -> Vec<(Loc, &'db Type)> {
    let Some((call, position)) = argument_place(model, argument) else { return Vec::new() };
    let parameter = |callee| {
        let (function, outline) = model.function(callee);
        let param = function.params.get(position)?;
        Some((model.function_loc(callee).to(param.expr), &outline.variables[param.id].ty))
    };
    model.callees(call).into_iter().filter_map(parameter).collect()
}

/// What takes a value whose type only a run can tell, and the type that it wants.
fn taker<'db>(model: Model<'db>, loc: Loc, failure: &Failure) -> Option<(String, &'db Type)> {
    match (model.expr(loc), failure.check) {
        (Expr::Checked { check: Check::Fits(fit), .. }, solution::Check::Own) => {
            Some((fit.holder.clone(), &fit.wanted))
        }
        _ => {
            let is_culprit = |ty: &Type| match failure.fault {
                Fault::WrongArgumentType => !ty.holds().contains(failure.culprits[0]),
                _ => matches!(ty, Type::Interface(_)),
            };
            let (name, ty) = parameters(model, loc).into_iter().find(|own| is_culprit(own.1))?;
            Some((format!("the parameter `{}`", model.name(name)), ty))
        }
    }
}

/// `None` unless the failure comes from a declared type. `found` are the types to blame.
pub(super) fn message(
    model: Model<'_>,
    loc: Loc,
    failure: &Failure,
    found: Types,
) -> Option<String> {
    let (rules, body) = (model.rules(), model.body(loc));
    let is_own = failure.check == solution::Check::Own;
    Some(match (failure.fault, model.expr(loc)) {
        _ if rules.typing == Typing::Dynamic => return None,
        (_, Expr::Checked { check: Check::Fails(own), .. }) if is_own => own.message.clone(),
        (Fault::UndefinedField, Expr::Checked { check: Check::MissingField(owner), .. }) => {
            rules.no_member(&format!("the struct `{owner}`"), model.name(loc), false)
        }
        (Fault::UndefinedVariable, Expr::Checked { .. }) => {
            format!("`{}` is a function, not a variable, so it has no fields", model.name(loc))
        }
        (Fault::NilObject, &Expr::Field { object, .. }) => {
            rules.nil_object(&body.subject(object, rules), model.name(loc))
        }
        (Fault::NilCallee, &Expr::Call { callee, .. }) => {
            rules.nil_callee(&body.subject(callee, rules))
        }
        (Fault::NoMatchingTypes, _) => no_overload(model, loc)?,
        (Fault::WrongArgumentType, &Expr::Call { callee, .. })
            if is_own
                && matches!(body[callee], Expr::Builtin(def) if def.action == Builtin::Convert) =>
        {
            "`int` takes only a string of digits, and this one holds something else".to_owned()
        }
        (Fault::WrongArgumentType | Fault::NotPrintable, _) if found == Types::VOID => {
            rules.void_argument()
        }
        (Fault::WrongType | Fault::WrongArgumentType, _) => {
            let (holder, wanted) = taker(model, loc, failure)?;
            rules.wrong_type(&holder, wanted, &rules.describe(found))
        }
        (Fault::InterfaceMisfit | Fault::InvalidInterface, _) => {
            let (_, Type::Interface(interface)) = taker(model, loc, failure)? else { return None };
            match (&interface.members, failure.numbers) {
                (Some(members), [Some(member), Some(is_present)]) => {
                    rules.misfit(&interface.name, members.get(member as usize)?, is_present != 0)
                }
                _ => rules.no_interface(&interface.name),
            }
        }
        _ => return None,
    })
}

fn no_overload(model: Model<'_>, callee: Loc) -> Option<String> {
    let (rules, body) = (model.rules(), model.body(callee));
    let Expr::Call { arguments, .. } = model.expr(model.parent(callee)?) else { return None };
    let kind = |&argument: &ExprId| match body.type_of(argument).kind() {
        kind if kind.is_empty() => model.types(callee.to(argument)),
        kind => kind,
    };
    let given: Vec<Types> = arguments.iter().map(kind).collect();
    let overloads = model.functions(callee).into_iter();
    let takes: Vec<&[Types]> = overloads.map(|id| &*model.links().function(id).kinds).collect();
    let subject = body.subject(callee.expr, rules);
    Some(match given.iter().all(|kind| kind.bits().count_ones() == 1) {
        true => rules.wrong_types(&subject, &takes, &given),
        false => format!("no function {subject} takes arguments of these types"),
    })
}

/// Adds the declaration that a value offends, and what would mend it.
pub(super) fn with_advice(
    model: Model<'_>,
    mut diagnostic: Diagnostic,
    loc: Loc,
    fault: Fault,
) -> Diagnostic {
    let parent = model.parent(loc).map(|parent| model.expr(parent));
    match (fault, model.expr(loc)) {
        (Fault::InvalidType, _) if model.rules().typing == Typing::Annotated => {
            annotation_advice(model, diagnostic, loc)
        }
        (Fault::InvalidType, _) => {
            let year = model.rules().edition.id();
            diagnostic.with_help(format!("add a letter to the name; or, if names have no types yet, write the comment `/* dialect: {year} v2 */`"))
        }
        (Fault::UndefinedField, Expr::Checked { check: Check::MissingField(owner), .. }) => {
            let Some(owner) = type_named(model, owner) else { return diagnostic };
            let (fields, at) = (&model.function(owner).0.params, model.function_loc(owner));
            let names = fields.iter().map(|field| (model.name(at.to(field.expr)), ()));
            let meant = closest(model.name(loc), names).map(|found| found.0);
            did_you_mean(
                diagnostic.with_label(model.focus(at), "its fields are listed here"),
                meant,
            )
        }
        (Fault::WrongType, &Expr::Checked { value, .. }) => {
            let (declaration, wanted) = match parent {
                Some(&Expr::Assign { target, .. }) => {
                    let first = model.definitions(loc.to(target)).first().map(|own| own.loc);
                    (first.filter(|&own| own != loc.to(target)), model.body(loc).type_of(target))
                }
                _ => {
                    let function = model.enclosing_function(loc);
                    (Some(model.function_loc(function)), &model.function(function).0.result)
                }
            };
            if let Some(declaration) = declaration {
                let label = match model.rules().typing {
                    Typing::ByLastLetter => "its last letter gives its type",
                    _ => "it is declared here",
                };
                diagnostic = diagnostic.with_label(model.focus(declaration), label);
            }
            let found = model.body(loc).type_of(value);
            if *wanted == Type::Void && is_nameable(found) {
                let rules = model.rules();
                return diagnostic.with_help(match rules.typing {
                    Typing::ByLastLetter => format!(
                        "a name that ends in `v` gives nothing; to give this, end it in `{}`",
                        rules.type_letter(found)
                    ),
                    _ => {
                        format!("to give this, declare the result as `{}`", rules.spell_type(found))
                    }
                });
            }
            with_conversion(model, diagnostic, loc.to(value), wanted.kind())
        }
        (Fault::WrongArgumentType | Fault::InterfaceMisfit, _) => {
            let parameters = parameters(model, loc).into_iter().take(2);
            parameters.fold(diagnostic, |own, (name, _)| {
                own.with_label(model.focus(name), "it is passed to this parameter")
            })
        }
        (Fault::WrongOperandType, &Expr::Binary { op: brewin_hir::BinaryOp::Add, left, right }) => {
            let is_text = |id| *model.body(loc).type_of(id) == Type::Str;
            match (is_text(left), is_text(right)) {
                (true, false) => with_conversion(model, diagnostic, loc.to(right), Types::STR),
                (false, true) => with_conversion(model, diagnostic, loc.to(left), Types::STR),
                _ => diagnostic,
            }
        }
        (Fault::WrongOperandType, &Expr::Checked { value, .. })
            if let Expr::Binary { left, right, .. } = model.body(loc)[value]
                && model.body(loc).type_of(left).may_be_nil()
                && matches!(model.body(loc)[right], Expr::Literal(_)) =>
        {
            let fix = [TextEdit::replace(model.range(loc.to(right)), "nil")];
            diagnostic
                .with_help("a struct that is not there is `nil`")
                .with_fix("Compare it with `nil`", fix)
        }
        (Fault::WrongConditionType, _) if *model.body(loc).type_of(loc.expr) == Type::Int => {
            diagnostic.with_help("compare it, as in `… != 0`")
        }
        (Fault::NotPrintable, _) if *model.body(loc).type_of(loc.expr) == Type::Function => {
            diagnostic.with_help("to call it, add parentheses")
        }
        (Fault::NilObject, _) if diagnostic.help.is_none() => {
            let new = model.rules().lexicon().spelling(SyntaxKind::NewKw).unwrap_or("@");
            diagnostic.with_help(format!("make one with `{new}` first, or test for `nil`"))
        }
        _ => diagnostic,
    }
}

fn type_named(model: Model<'_>, name: &str) -> Option<FnId> {
    types(model).find(|own| own.0 == name).map(|own| own.1)
}

fn types<'db>(model: Model<'db>) -> impl Iterator<Item = (&'db str, FnId)> {
    let types = model
        .links()
        .functions()
        .filter(move |&id| model.function(id).0.kind == FunctionKind::Type);
    types.map(move |id| (model.name(model.function_loc(id)), id))
}

fn with_conversion(
    model: Model<'_>,
    diagnostic: Diagnostic,
    value: Loc,
    wanted: Types,
) -> Diagnostic {
    let (rules, found) = (model.rules(), model.body(value).type_of(value.expr).kind());
    let converts = |own: &&brewin_hir::BuiltinDef| {
        own.action == Builtin::Convert && own.result == wanted && own.accepts(0).intersects(found)
    };
    let Some(conversion) =
        rules.builtins.iter().find(converts).filter(|_| rules.has(Features::CONVERSIONS))
    else {
        return diagnostic;
    };
    let (name, range) = (conversion.name, model.range(value));
    let is_reader = |own: &&brewin_hir::BuiltinDef| matches!(own.action, Builtin::ReadLine { .. });
    if let Expr::Call { callee, .. } = *model.expr(value)
        && matches!(model.expr(value.to(callee)), Expr::Builtin(own) if is_reader(own))
        && let Some(other) =
            rules.builtins.iter().filter(is_reader).find(|own| own.result == wanted)
    {
        let fix = [TextEdit::replace(model.range(value.to(callee)), other.name)];
        return diagnostic
            .with_help(format!("`{}` reads {}", other.name, rules.describe(wanted)))
            .with_fix(format!("Read it with `{}`", other.name), fix);
    }
    // A literal of the wrong type is more likely a slip than a missing conversion.
    if matches!(model.expr(value), Expr::Literal(_)) && diagnostic.code == Code::WrongType {
        return diagnostic;
    }
    let fix =
        [TextEdit::insert(range.start(), format!("{name}(")), TextEdit::insert(range.end(), ")")];
    diagnostic
        .with_help(format!("nothing converts by itself: write `{name}(…)`"))
        .with_fix(format!("Convert it with `{name}`"), fix)
}

/// The one type that the function returns, as far as its text shows.
fn returned_type<'db>(model: Model<'db>, at: Loc, function: &Function) -> Option<&'db Type> {
    let body = model.body(at);
    let values = body.exprs.values().filter_map(|expr| match *expr {
        Expr::Return(value) => value,
        _ => None,
    });
    let mut types = values.map(|value| body.type_of(value)).peekable();
    match types.peek() {
        None => (function.kind == FunctionKind::TopLevel).then_some(&Type::Void),
        Some(_) => types.find(|ty| is_nameable(ty)),
    }
}

pub(super) fn is_nameable(ty: &Type) -> bool {
    !matches!(ty, Type::Unknown | Type::Nil | Type::Void)
}

/// The type of the first value that the item gives to a variable of this name.
pub(super) fn assigned_type<'db>(model: Model<'db>, at: Loc, name: &str) -> Option<&'db Type> {
    let body = model.body(at);
    let assigned = body.exprs.values().filter_map(|expr| match *expr {
        Expr::Assign { target, value, declares: false } if matches!(body[target], Expr::Var(_)) => {
            (body.name_of(target)? == name).then(|| body.type_of(value))
        }
        _ => None,
    });
    assigned.into_iter().find(|ty| is_nameable(ty))
}

/// `loc` is the name that lacks a type, or the type that does not exist.
fn annotation_advice(model: Model<'_>, diagnostic: Diagnostic, loc: Loc) -> Diagnostic {
    let (name, range) = (model.name(loc), model.focus(loc));
    let token = model.parse().root().covering_element(range);
    let Some(owner) = token.ancestors().find(|node| node.kind() != SyntaxKind::Name) else {
        return diagnostic;
    };
    let root = model.links().root_of(loc.item);
    let (ty, end) = match owner.kind() {
        SyntaxKind::TypeRef => {
            let meant = match name {
                "str" | "text" | "char" => Some("string"),
                "integer" | "number" | "float" | "long" => Some("int"),
                "boolean" => Some("bool"),
                "void" => None,
                _ => {
                    let structs = types(model).map(|own| own.0);
                    let all = ["int", "bool", "string"].into_iter().chain(structs);
                    closest(name, all.map(|own| (own, ()))).map(|found| found.0)
                }
            };
            return did_you_mean(diagnostic, meant.filter(|_| type_named(model, name).is_none()));
        }
        SyntaxKind::Func => {
            let list = owner.children().find(|part| part.kind() == SyntaxKind::ParamList);
            let end = list.map_or(range, |list| list.text_range());
            (returned_type(model, loc, model.function(root).0), end)
        }
        _ => (assigned_type(model, loc, name), range),
    };
    let Some(annotation) = ty.map(|ty| model.rules().spell_annotation(ty)) else {
        return diagnostic;
    };
    let fix = [TextEdit::insert(TextRange::end(end), annotation.clone())];
    diagnostic.with_fix(format!("Add `{annotation}`"), fix)
}
