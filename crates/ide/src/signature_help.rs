use std::ops::Range;

use brewin_analysis::{Database, Model, Thing};
use brewin_base::TextSize;
use brewin_hir::{CallNotation, Certainty, Expr, Var};
use brewin_syntax::{SyntaxKind, SyntaxToken, ast};

use crate::describe::{builtin_params, builtin_type, function_documentation, function_type};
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
    let mut signatures: Vec<Signature> = things
        .into_iter()
        .take(20)
        .filter_map(|thing| signature(model, thing, implicit + written))
        .collect();
    signatures.sort_by_key(|signature| signature.parameters.len());
    let needed = implicit + call.arguments().count().max(written + usize::from(written > 0));
    let active = signatures
        .iter()
        .position(|signature| signature.parameters.len() >= needed)
        .unwrap_or(signatures.len().checked_sub(1)?);
    Some(SignatureHelp { signatures, active })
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
    let mut end = label.find(['(', '['])?;
    let locate = |param: &String| {
        let start = end + label[end..].find(param.as_str())?;
        end = start + param.len();
        Some(start..end)
    };
    let parameters = params.iter().filter_map(locate).collect();
    Some(Signature { label, parameters, active_parameter, documentation })
}
