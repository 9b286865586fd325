//! The breakpoints of a run: where they land, and what happens when one is reached.

use brewin_base::TextSize;
use brewin_interp::Machine;
use serde_json::{Value, json};

use crate::expression::Evaluator;
use crate::protocol::SourceBreakpoint;
use crate::script::Script;
use crate::trigger::Trigger;
use crate::wire::{Category, Wire};

/// A breakpoint as the client asked for it.
#[derive(Clone)]
pub(crate) struct Wish {
    pub(crate) id: u64,
    pub(crate) asked: SourceBreakpoint,
}

impl Wish {
    /// The protocol's `Breakpoint` for one that is not set. `reason` is `pending` or `failed`.
    pub(crate) fn unverified(&self, reason: &str, message: &str) -> Value {
        let line = self.asked.line;
        json!({"id": self.id, "verified": false, "line": line, "reason": reason, "message": message})
    }
}

struct Breakpoint {
    wish: Wish,
    point: TextSize,
    trigger: Trigger,
    /// How often its condition has held after the tick `counted_since`.
    hits: u64,
    counted_since: u64,
    /// Passing an earlier tick again logs nothing.
    logged_until: u64,
}

/// Why the run is passing a point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pass {
    Forward,
    /// To find an earlier stop. Nothing is logged.
    Search,
    /// To get to a known tick. Only hits are counted.
    Replay,
}

/// The breakpoints that stop the run at a point.
#[derive(Clone, Default)]
pub(crate) struct Hit {
    pub(crate) ids: Vec<u64>,
    /// Why a condition could not be decided.
    pub(crate) problem: Option<String>,
}

/// By breakpoint id.
pub(crate) type HitCounts = Vec<(u64, u64)>;

#[derive(Default)]
pub(crate) struct Breakpoints {
    /// In the order of their points.
    set: Vec<Breakpoint>,
}

impl Breakpoints {
    /// The id of a breakpoint that was asked for in just this way, or as it was then placed.
    pub(crate) fn id_of(&self, asked: &SourceBreakpoint, script: &Script) -> Option<u64> {
        let point = script.point_near(asked.line, asked.column)?;
        let rest =
            |asked: &SourceBreakpoint| SourceBreakpoint { line: 0, column: None, ..asked.clone() };
        let mut here = self.set.iter().filter(|old| old.point == point);
        here.find(|old| rest(&old.wish.asked) == rest(asked)).map(|old| old.wish.id)
    }

    /// Replaces them all; those that keep their id keep their count. Returns the protocol's
    /// `Breakpoint` for each wish.
    pub(crate) fn replace(&mut self, wishes: &[Wish], script: &Script, tick: u64) -> Vec<Value> {
        let mut old = std::mem::take(&mut self.set);
        let place = |wish: &Wish| {
            let Some(point) = script.point_near(wish.asked.line, wish.asked.column) else {
                return wish.unverified("failed", "No statement starts on or after this line.");
            };
            let trigger = match Trigger::parse(&wish.asked, script.rules) {
                Ok(trigger) => trigger,
                Err(problem) => return wish.unverified("failed", &problem),
            };
            let kept = old.iter().position(|old| old.wish.id == wish.id);
            self.set.push(kept.map(|index| old.swap_remove(index)).unwrap_or(Breakpoint {
                wish: wish.clone(),
                point,
                trigger,
                hits: 0,
                counted_since: tick,
                logged_until: 0,
            }));
            let (line, column) = script.position(point);
            let mut placed = json!({"id": wish.id, "verified": true, "line": line});
            placed["source"] = script.source.clone();
            if wish.asked.column.is_some() {
                placed["column"] = column.into();
            }
            if line != wish.asked.line {
                placed["message"] = "Moved to the next line on which the run can stop.".into();
            }
            placed
        };
        let placed = wishes.iter().map(place).collect();
        self.set.sort_by_key(|breakpoint| breakpoint.point);
        placed
    }

    /// The points at which `visit` has something to do, in order.
    pub(crate) fn watched(&self, pass: Pass) -> Vec<u32> {
        let active = self.set.iter().filter(|breakpoint| breakpoint.is_active(pass));
        active.map(|breakpoint| breakpoint.point.into()).collect()
    }

    /// Counts, logs and decides, for a machine that is paused at `point`.
    pub(crate) fn visit(
        &mut self,
        (point, tick): (TextSize, u64),
        pass: Pass,
        machine: &Machine,
        evaluator: &mut Evaluator,
        wire: &mut Wire,
    ) -> Option<Hit> {
        let first = self.set.partition_point(|breakpoint| breakpoint.point < point);
        let here = self.set[first..].iter_mut().take_while(|b| b.point == point);
        let mut hit = Hit::default();
        for breakpoint in here.filter(|breakpoint| breakpoint.is_active(pass)) {
            let trigger = &breakpoint.trigger;
            match trigger.condition_holds(machine, evaluator) {
                Ok(false) => continue,
                Ok(true) => breakpoint.hits += u64::from(tick > breakpoint.counted_since),
                Err(problem) => {
                    hit.problem = Some(format!("The breakpoint's condition failed: {problem}."));
                    hit.ids.push(breakpoint.wish.id);
                    continue;
                }
            }
            let is_counted = !trigger.counts_hits() || breakpoint.hits > 0;
            match (is_counted && trigger.acts_on(breakpoint.hits), trigger.logs()) {
                (true, false) => hit.ids.push(breakpoint.wish.id),
                (true, true) if pass == Pass::Forward && tick > breakpoint.logged_until => {
                    breakpoint.logged_until = tick;
                    wire.print(Category::Console, &(trigger.log_line(machine, evaluator) + "\n"));
                }
                _ => {}
            }
        }
        (!hit.ids.is_empty() && pass != Pass::Replay).then_some(hit)
    }

    pub(crate) fn counts(&self) -> HitCounts {
        let counting = self.set.iter().filter(|breakpoint| breakpoint.trigger.counts_hits());
        counting.map(|breakpoint| (breakpoint.wish.id, breakpoint.hits)).collect()
    }

    pub(crate) fn restore(&mut self, counts: &HitCounts) {
        for breakpoint in &mut self.set {
            let saved = counts.iter().find(|&&(id, _)| id == breakpoint.wish.id);
            breakpoint.hits = saved.map_or(0, |&(_, hits)| hits);
        }
    }

    /// After going back to before a breakpoint was set, its count starts from there.
    pub(crate) fn count_from(&mut self, tick: u64) {
        for breakpoint in &mut self.set {
            breakpoint.counted_since = breakpoint.counted_since.min(tick);
        }
    }
}

impl Breakpoint {
    fn is_active(&self, pass: Pass) -> bool {
        self.trigger.counts_hits()
            || match pass {
                Pass::Forward => true,
                Pass::Search => !self.trigger.logs(),
                Pass::Replay => false,
            }
    }
}
