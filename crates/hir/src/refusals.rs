//! Declarations that make a run fail before it starts.

use crate::{Body, Check, Expr, ExprId, Fault, FunctionKind, Links, Overloading, Rules};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub item: u32,
    pub expr: ExprId,
    pub fault: Fault,
    pub message: String,
}

/// Those of one item, in the order in which a run meets them. A run fails with the first one of
/// the first item that has any, even if there is no function to start with.
pub fn refusals(item: u32, body: &Body, links: &Links, rules: &Rules) -> Vec<Refusal> {
    let own = body.refusals.iter().filter_map(|&expr| match &body[expr] {
        Expr::Checked { check: Check::Fails(failure), .. } => {
            Some(Refusal { item, expr, fault: failure.fault, message: failure.message.clone() })
        }
        _ => None,
    });
    let mut found: Vec<Refusal> = own.collect();
    let root = body.outline.root();
    if links.function(links.root_of(item)).repeats_earlier {
        let name = root.label(&body.outline);
        let clash = |fault, message| Refusal { item, expr: root.expr, fault, message };
        if root.kind == FunctionKind::Type {
            found.insert(0, clash(Fault::DuplicateType, rules.type_defined_twice(&name)));
        } else if rules.overloading == Overloading::ByTypes && found.is_empty() {
            let message = rules.function_defined_twice(&name, root.params.len());
            found.push(clash(Fault::DuplicateDefinition, message));
        }
    }
    found
}
