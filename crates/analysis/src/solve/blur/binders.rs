//! The definitions that a name may have where the solver lost track of its binding.

use brewin_hir::{FnId, NameId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::Step;
use crate::solution::{ExprKey, ListId, Marks};
use crate::solve::program::{Place, Program};

/// For each of `lists`, the assignments and parameters that may make that variable or field.
pub(in crate::solve) fn binders(
    program: &Program<'_>,
    lists: &FxHashMap<Place, ListId>,
    marks: &[Marks],
) -> Vec<Vec<ExprKey>> {
    let mut found = vec![Vec::new(); lists.len()];
    if lists.is_empty() {
        return found;
    }
    let links = program.links;
    let captures = |function: FnId| {
        let linked = links.function(function);
        linked.captures.iter().map(move |&name| (linked.item, name))
    };
    let captured: FxHashSet<(u32, NameId)> = links.functions().flat_map(captures).collect();
    for function in links.functions() {
        let (item, linked) = (program.item_of(function), links.function(function));
        let mut add = |place: Place, expr: ExprKey| {
            let is_private = matches!(place, Place::Variable(name) if program.rules.finds_names_on_call_stack()
                && !linked.exposes(name)
                && !captured.contains(&(item.number, name)));
            if !is_private && marks[expr.index()].contains(Marks::CREATES) {
                lists.get(&place).into_iter().for_each(|list| found[list.index()].push(expr));
            }
        };
        for param in &program.definition(function).params {
            add(Place::Variable(item.name(param.id)), item.key(param.expr));
        }
        for step in program.steps(function) {
            match *step {
                Step::Write { name, .. } => {
                    let first = item.facts.candidates_of(name)[0];
                    add(item.place_of(first), item.key(name.expr));
                }
                Step::SetField { expr, name } => add(Place::Field(item.name(name)), item.key(expr)),
                _ => {}
            }
        }
    }
    found
}
