//! What the solver found, by program-wide expression number. It holds no positions.

use brewin_hir::{Fault, FnId, Links};
use rustc_hash::FxHashSet;

use crate::solve::{Bits, Ref, Set, Sets, Site, SiteFlags};

/// How the solver got to a piece of code. What it saw on a better way hides the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reach {
    #[default]
    Never,
    /// After a `return`, or behind a condition that cannot hold.
    Dead,
    /// From a function that nothing calls.
    Uncalled,
    Real,
}

/// The things that can fail at one expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Check {
    /// Evaluating it.
    Own,
    /// What its parent needs of its value.
    Use,
    /// For a call: whether the callee takes the arguments.
    Call,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Marks: u8 {
        const READS = 1;
        /// It may make a new variable or field.
        const CREATES = 1 << 1;
        const OVERWRITES_CALLER = 1 << 2;
        /// Something reads the binding that is made here.
        const IS_READ = 1 << 3;
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Seen {
    pub(crate) bits: Bits,
    pub(crate) sites: Set,
    pub(crate) things: Set,
    pub(crate) reach: Reach,

    /// For each check, the best way on which it could pass.
    pub(crate) passed: [Reach; 3],
}

/// One visit on which a check could fail.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failure {
    pub(crate) expr: u32,
    pub(crate) check: Check,
    pub(crate) fault: Fault,
    /// The types to blame: of the operand, or of both.
    pub(crate) culprits: [Bits; 2],
    pub(crate) reach: Reach,
    /// On this visit it could not pass.
    pub(crate) is_total: bool,
    /// No condition in its function guards it.
    pub(crate) is_unconditional: bool,
    /// The call through which the function was entered.
    pub(crate) call: Option<u32>,
}

/// Something worth a remark that only following the program shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Note {
    ClosesPrototypeCycle,
    BoolInArithmetic,
    /// The right operand assigns to the left one.
    LeftOperandChanges,
    /// A closure that captured `this` is called as a method.
    RebindsCapturedThis,
    /// A method of a deep copy assigns to a variable that it captured by reference.
    AssignsCopiedCapture,
}

#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(crate) seen: Vec<Seen>,
    /// Apart from `seen`, because whole-file checks scan them.
    pub(crate) marks: Vec<Marks>,
    /// Each function with each call that can reach it. Sorted.
    pub(crate) calls: Vec<(FnId, u32)>,
    pub(crate) sets: Sets,
    /// Sorted by expression.
    pub(crate) more_sites: Vec<(u32, Set)>,
    pub(crate) more_things: Vec<(u32, Set)>,
    pub(crate) failures: Vec<Failure>,
    pub(crate) notes: Vec<(u32, Note)>,
    /// For each function, what its calls give.
    pub(crate) results: Vec<Bits>,
    pub(crate) site_lists: Vec<Vec<Set>>,
    /// For each summary of records, the expressions that make them.
    pub(crate) records: Vec<Vec<u32>>,
    /// Calls were not followed, so bindings in callers are unknown.
    pub(crate) is_cursory: bool,
}

#[derive(Debug)]
pub(crate) struct Solution {
    pub(crate) links: Links,
    /// Where each item's expressions start, and the total.
    pub(crate) first_exprs: Vec<u32>,
    pub(crate) findings: Findings,
}

fn sets_of(first: Set, more: &[(u32, Set)], expr: u32) -> impl Iterator<Item = Set> {
    let rest = more[more.partition_point(|entry| entry.0 < expr)..].iter();
    std::iter::once(first).chain(rest.take_while(move |entry| entry.0 == expr).map(|entry| entry.1))
}

impl Findings {
    /// An expression's sites, with lists left as they are.
    pub(crate) fn raw_sites(&self, expr: u32) -> impl Iterator<Item = Site> {
        sets_of(self.seen[expr as usize].sites, &self.more_sites, expr)
            .flat_map(|set| self.sets.elements(set))
    }

    pub(crate) fn sites(&self, expr: u32) -> Vec<Site> {
        let mut pending: Vec<Site> = self.raw_sites(expr).collect();
        let (mut sites, mut opened) = (Vec::new(), FxHashSet::default());
        while let Some(site) = pending.pop() {
            if !site.flags.contains(SiteFlags::LIST) {
                sites.push(site);
            } else if opened.insert(site) {
                let listed = self.site_lists[site.index as usize]
                    .iter()
                    .flat_map(|&set| self.sets.elements::<Site>(set));
                pending.extend(listed.map(|inner| inner.reached_by(site.flags - SiteFlags::LIST)));
            }
        }
        sites
    }

    /// What an expression's value may refer to, with summaries of records spelt out.
    pub(crate) fn things(&self, expr: u32) -> Vec<Ref> {
        let mut things = Vec::new();
        for set in sets_of(self.seen[expr as usize].things, &self.more_things, expr) {
            for thing in self.sets.elements(set) {
                match thing {
                    Ref::Records(index) => things
                        .extend(self.records[index as usize].iter().map(|&at| Ref::MadeAt(at))),
                    other => things.push(other),
                }
            }
        }
        things.sort_unstable_by_key(|&thing| u32::from(thing));
        things.dedup();
        things
    }
}
