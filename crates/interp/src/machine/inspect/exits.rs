//! Pausing as a call returns or a script ends, while its variables are still there.

use brewin_base::{TextRange, TextSize};
use brewin_hir::{Expr, FunctionKind};

use super::ValueRef;
use crate::code::{Op, Place};
use crate::machine::failure::Stop;
use crate::{Host, Machine, Outcome, Statement};

impl Machine {
    /// Where it can pause on the way out, in the order of the text: each function's closing
    /// bracket, and the empty range after a script's last statement.
    pub fn exits(&self) -> Vec<TextRange> {
        let marks = self.code.ops.iter().zip(&self.code.places);
        let marks = marks.filter(|(op, _)| matches!(op, Op::Leaving { .. }));
        let mut ranges: Vec<TextRange> = marks.filter_map(|(_, &at)| self.exit_of(at)).collect();
        ranges.sort_by_key(|range| range.start());
        ranges.dedup();
        ranges
    }

    /// What the innermost call returns, if the machine is paused at its exit and it gives a value.
    pub fn returned(&self) -> Option<ValueRef> {
        let Op::Leaving { result } = self.code.ops[self.pc.checked_sub(1)?] else { return None };
        let register = self.frames.last()?.base + result?;
        Some(ValueRef(self.heap.known(self.stack[register as usize])))
    }

    /// An empty script has none.
    pub(super) fn exit_of(&self, function: Place) -> Option<TextRange> {
        let body = self.code.body(function.item);
        let root = body.outline.root();
        if root.expr == function.expr && root.kind == FunctionKind::Script {
            let Expr::Block { statements, .. } = &body[root.body] else { return None };
            let last = self.code.range(Place { expr: *statements.last()?, ..function });
            return Some(TextRange::empty(last.end()));
        }
        let end = self.code.range(function).end();
        Some(TextRange::new(end.checked_sub(TextSize::of('}'))?, end))
    }

    pub(in crate::machine) fn offer_exit(&mut self, host: &mut dyn Host) -> Result<(), Stop> {
        let Some(range) = self.exit_of(self.code.places[self.pc]) else { return Ok(()) };
        if host.should_pause_at_exit(Statement { range, depth: self.frames.len() }) {
            self.pc += 1;
            return Err(Stop::Outcome(Outcome::Paused));
        }
        Ok(())
    }
}
