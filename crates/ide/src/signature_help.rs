use std::ops::Range;

use brewin_analysis::{Database, Loc, Model, Thing};
use brewin_base::TextSize;
use brewin_hir::{CallNotation, Certainty, Expr, Types, Var};
use brewin_syntax::{SyntaxKind, SyntaxToken, ast};

use crate::describe::{
    builtin_params, builtin_type, documentation, function_documentation, function_type,
    member_label, requirement,
};
use crate::markup::Markup;
use crate::tokens;

const CLASS_CALL: &str = "Makes an empty instance. A class takes no arguments, and calls no method: call `init` yourself.";

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Signature {
    pub label: String,
    /// Byte ranges in `label`.
    pub parameters: Vec<Range<usize>>,
    /// May be past the last.
    pub active_parameter: usize,
    pub documentation: Markup,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    pub active: usize,
}

/// The innermost call whose arguments go on after `previous`.
fn open_call(previous: &SyntaxToken, offset: TextSize) -> Option<ast::Call> {
    let nodes = previous.parent_ancestors();
    let own = nodes.take_while(|node| {
        let is_closer = matches!(
            previous.kind(),
            SyntaxKind::RBrace | SyntaxKind::RParen | SyntaxKind::RBracket
        );
        node.kind() != SyntaxKind::Block || (is_closer && previous.parent().as_ref() == Some(node))
    });
    own.filter_map(ast::Call::cast).find(|call| {
        let closers = [Some(call.syntax().clone()), call.arg_list()]
            .into_iter()
            .flatten()
            .filter_map(|node| ast::tokens(&node).last());
        let is_closed = closers.into_iter().any(|last| {
            matches!(last.kind(), SyntaxKind::RParen | SyntaxKind::RBracket)
                && last.text_range().end() <= offset
        });
        let is_opened = call
            .arg_list()
            .and_then(|list| ast::tokens(&list).next())
            .is_none_or(|opener| opener.text_range().end() <= offset);
        is_opened
            && !is_closed
            && call.callee().is_some_and(|callee| callee.text_range().end() < offset)
    })
}

pub fn signature_help(db: &Database, offset: TextSize) -> Option<SignatureHelp> {
    let model = db.model();
    let call = open_call(&tokens::significant(tokens::before(db.parse(), offset)?)?, offset)?;
    let callee_node = call.callee()?;
    let name = ast::Field::cast(callee_node.clone())
        .map_or(callee_node.first_token(), |field| field.name())?;
    let callee = model.name_at(name.text_range().start())?;
    let written = match model.rules().call_notation {
        CallNotation::Commas => ast::tokens(&call.arg_list()?)
            .filter(|token| token.kind() == SyntaxKind::Comma && token.text_range().end() <= offset)
            .count(),
        CallNotation::Enclosed(..) => {
            call.arguments().filter(|argument| argument.text_range().end() < offset).count()
        }
    };
    if let Some(required) = required_signature(model, callee, written) {
        return Some(SignatureHelp { signatures: vec![required], active: 0 });
    }
    let implicit = model.implicit_arguments(callee);
    let links = model.links();
    let is_hidden_by = |var: &Var| {
        var.certainty != Certainty::Unknown && !model.rules().finds_names_on_call_stack()
    };
    let overloads = links
        .find(name.text())
        .filter(|_| matches!(model.expr(callee), Expr::Var(var) if !is_hidden_by(var)))
        .map_or(&[][..], |id| links.overloads(id));
    let things = if overloads.is_empty() {
        model.things(callee)
    } else {
        overloads.iter().map(|&id| Thing::Function(id)).collect()
    };
    let with_fit =
        |thing| Some((signature(model, thing, implicit + written)?, takes(model, thing, callee)));
    let mut signatures: Vec<_> = things.into_iter().take(20).filter_map(with_fit).collect();
    signatures.sort_by_key(|(signature, _)| signature.parameters.len());
    let needed = implicit + call.arguments().count().max(written + usize::from(written > 0));
    let has_room = |signature: &Signature| signature.parameters.len() >= needed;
    let active = (signatures.iter().position(|(signature, fits)| has_room(signature) && *fits))
        .or_else(|| signatures.iter().position(|(signature, _)| has_room(signature)))
        .unwrap_or(signatures.len().checked_sub(1)?);
    Some(SignatureHelp { signatures: signatures.into_iter().map(|own| own.0).collect(), active })
}

/// False if functions overload by types, and an argument so far rules this one out.
fn takes(model: Model<'_>, thing: Thing, callee: Loc) -> bool {
    let call = model.parent(callee).map(|call| model.expr(call));
    let (Thing::Function(id), Some(Expr::Call { arguments, .. })) = (thing, call) else {
        return true;
    };
    model.links().function(id).kinds.iter().zip(arguments).all(|(&wanted, &argument)| {
        match model.declared_type(callee.to(argument)).kind() {
            Types::NIL => wanted.intersects(Types::OBJECT | Types::FUNCTION),
            given => given.is_empty() || given == wanted,
        }
    })
}

/// The method that the interface of the callee's object asks for.
fn required_signature(model: Model<'_>, callee: Loc, position: usize) -> Option<Signature> {
    let member = model.declaration_of(callee)?;
    let (params, _) = requirement(model, member)?;
    located(member_label(model, member), &params, documentation(model, member), position)
}

fn signature(model: Model<'_>, thing: Thing, position: usize) -> Option<Signature> {
    let (label, params, documentation, active_parameter) = match thing {
        Thing::Function(id) => {
            let (function, outline) = model.function(id);
            let params: Vec<String> =
                function.params.iter().map(|param| param.label(outline, model.rules())).collect();
            (function_type(model, id), params, function_documentation(model, id), position)
        }
        Thing::Builtin(builtin) => {
            let active = if *builtin.arity.end() == usize::MAX { 0 } else { position };
            (
                builtin_type(model.rules(), builtin),
                builtin_params(builtin),
                Markup::of_prose(builtin.doc),
                active,
            )
        }
        Thing::MadeAt(maker) if let Expr::Class { name, .. } = model.expr(maker) => {
            let label = format!("{} -> {name}", model.rules().spell_call(name, &[]));
            (label, Vec::new(), Markup::of_prose(CLASS_CALL), position)
        }
        _ => return None,
    };
    located(label, &params, documentation, active_parameter)
}

/// Finds each parameter in the label.
fn located(
    label: String,
    params: &[String],
    documentation: Markup,
    active_parameter: usize,
) -> Option<Signature> {
    let mut end = label.find(['(', '['])?;
    let locate = |param: &String| {
        let start = end + label[end..].find(param.as_str())?;
        end = start + param.len();
        Some(start..end)
    };
    let parameters = params.iter().filter_map(locate).collect();
    Some(Signature { label, parameters, active_parameter, documentation })
}
