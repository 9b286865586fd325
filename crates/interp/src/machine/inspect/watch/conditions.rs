//! Whether a condition held, told from where the machine goes after it.

use brewin_hir::{Expr, ExprId};

use super::{Event, Watch};
use crate::code::Place;

impl Watch {
    /// The outcome of the condition around `tested`, if the machine has now left it.
    pub(super) fn decision(&self, tested: Place) -> Option<Event> {
        let code = &self.machine.code;
        let lowered = &code.items[tested.item as usize].0.lowered;
        let outwards =
            |expr| std::iter::successors(Some(expr), |&it| lowered.source_map.parent(it));
        let is_operator = |&expr: &ExprId| {
            matches!(
                lowered.body[expr],
                Expr::Unary { .. } | Expr::Binary { .. } | Expr::Checked { .. }
            )
        };
        let whole =
            outwards(tested.expr).skip(1).take_while(is_operator).last().unwrap_or(tested.expr);
        let (taken, is_loop) = match lowered.body[lowered.source_map.parent(whole)?] {
            Expr::If { condition, then_branch, .. } if condition == whole => (then_branch, false),
            Expr::While { condition, body } if condition == whole => (body, true),
            _ => return None,
        };
        let next = code.places[self.machine.pc].expr;
        let is_within = |part| outwards(next).any(|expr| expr == part);
        // An empty branch has no code to arrive at, and an operator may test on its own behalf.
        let is_empty =
            matches!(&lowered.body[taken], Expr::Block { statements, .. } if statements.is_empty());
        (!is_within(whole) && !is_empty).then(|| Event::Tested {
            condition: code.range(Place { expr: whole, ..tested }),
            holds: is_within(taken),
            is_loop,
        })
    }
}
