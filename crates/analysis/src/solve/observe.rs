//! Recording what the solver sees, for the solution.

use brewin_hir::{Fault, FnId, Types};
use rustc_hash::FxHashSet;

use super::Solver;
use super::heap::Contents;
use super::sets::Set;
use super::values::{Bits, Ref, Site, SiteFlags, Slot, Value};
use crate::solution::{Check, Failure, Findings, Marks, Note, Reach, Seen};

#[derive(Debug)]
pub(super) struct Observations {
    findings: Findings,
    listed: FxHashSet<(u32, Set)>,
    /// Sites that were read and are still to be marked so.
    read_sites: Vec<Set>,
}

impl Observations {
    pub(super) fn new(exprs: usize, functions: usize) -> Observations {
        let findings = Findings {
            seen: vec![Seen::default(); exprs],
            marks: vec![Marks::empty(); exprs],
            results: vec![Bits::empty(); functions],
            ..Findings::default()
        };
        Observations { findings, listed: FxHashSet::default(), read_sites: Vec::new() }
    }

    pub(super) fn add_call(&mut self, callee: FnId, call: u32) {
        self.findings.calls.push((callee, call));
    }

    pub(super) fn add_result(&mut self, function: FnId, bits: Bits) {
        self.findings.results[function.index()] |= bits;
    }

    pub(super) fn new_site_list(&mut self) -> u32 {
        self.findings.site_lists.push(Vec::new());
        self.findings.site_lists.len() as u32 - 1
    }

    pub(super) fn extend_site_list(&mut self, list: u32, sites: Set) {
        if !sites.is_empty() && self.listed.insert((list, sites)) {
            self.findings.site_lists[list as usize].push(sites);
        }
    }
}

/// An expression's first set stays with it; the others, which are rare, go to a list.
fn add(first: &mut Set, more: &mut Vec<(u32, Set)>, expr: u32, set: Set) {
    if first.is_empty() {
        *first = set;
    } else if *first != set && !set.is_empty() {
        more.push((expr, set));
    }
}

impl Solver<'_> {
    pub(super) fn observe_types(&mut self, expr: u32, bits: Bits) {
        self.observe(expr, Slot::of(Value::plain(bits)), Marks::empty());
    }

    pub(super) fn observe(&mut self, expr: u32, slot: Slot, marks: Marks) {
        if self.roots.is_provisional() {
            return;
        }
        let (reach, instances) = (self.reach(), &self.heap.instances);
        let things = self.sets.map(slot.value.refs, |target| match target {
            Ref::Instance(index) => match instances[index as usize].contents {
                Contents::Record { made_at, .. } => Ref::MadeAt(made_at),
                Contents::Closure { function, .. } => Ref::function(function),
            },
            lasting => lasting,
        });
        let findings = &mut self.seen.findings;
        let seen = &mut findings.seen[expr as usize];
        if reach > seen.reach {
            (seen.reach, seen.bits) = (reach, Bits::empty());
            findings.marks[expr as usize] &= Marks::IS_READ;
        }
        if reach == seen.reach {
            seen.bits |= slot.value.bits;
            findings.marks[expr as usize] |= marks;
        }
        if marks.contains(Marks::READS) && seen.sites != slot.sites {
            match slot.sites.only::<Site>().filter(|site| !site.flags.contains(SiteFlags::LIST)) {
                Some(site) => findings.marks[site.index as usize] |= Marks::IS_READ,
                None => self.seen.read_sites.push(slot.sites),
            }
        }
        add(&mut seen.sites, &mut findings.more_sites, expr, slot.sites);
        add(&mut seen.things, &mut findings.more_things, expr, things);
    }

    /// Records the outcome of reading a name or field, and returns the value to go on with.
    pub(super) fn finish_read(&mut self, expr: u32, slot: Slot, fault: Option<Fault>) -> Value {
        let is_found = slot.value.bits.has_value();
        self.judge(
            expr,
            Check::Own,
            is_found,
            fault,
            [slot.value.bits & Bits::VAGUE, Bits::empty()],
        );
        self.observe(expr, slot, Marks::READS);
        if !is_found {
            // Without a fault, a summary is still empty: no path is known to get here yet.
            self.path.is_dead |= fault.is_none();
            return Value::ANY;
        }
        // What made the code dead may be just what this value rules out.
        let takes_arguments = self.links.function(self.frame().function).arity > 0;
        let is_suspect = self.reach() == Reach::Dead
            && (takes_arguments || slot.value.bits.intersects(Bits::NIL | Bits::ZERO));
        slot.value.with(if is_suspect || self.is_cursory { Bits::ANY } else { Bits::empty() })
    }

    pub(super) fn pass(&mut self, expr: u32, check: Check) {
        if !self.roots.is_provisional() {
            let reach = self.reach();
            let passed = &mut self.seen.findings.seen[expr as usize].passed[check as usize];
            *passed = reach.max(*passed);
        }
    }

    pub(super) fn fail(
        &mut self,
        expr: u32,
        check: Check,
        fault: Fault,
        culprits: [Bits; 2],
        is_total: bool,
    ) {
        if self.is_skipped() || self.roots.is_provisional() {
            return;
        }
        let reach = if self.is_cursory { self.reach().min(Reach::Uncalled) } else { self.reach() };
        let (is_unconditional, call) = (self.is_unconditional(), self.frame().call);
        let failure =
            Failure { expr, check, fault, culprits, reach, is_total, is_unconditional, call };
        self.roots.current_root().failures.push(failure);
    }

    pub(super) fn judge(
        &mut self,
        expr: u32,
        check: Check,
        can_pass: bool,
        fault: Option<Fault>,
        culprits: [Bits; 2],
    ) {
        if can_pass {
            self.pass(expr, check);
        }
        if let Some(fault) = fault {
            self.fail(expr, check, fault, culprits, !can_pass);
        }
    }

    /// Judges whether the value has one of the wanted types, and says whether it may.
    pub(super) fn expect(
        &mut self,
        expr: u32,
        check: Check,
        value: Value,
        wanted: Types,
        fault: Fault,
    ) -> bool {
        let can_pass = value.is_any() || value.bits.types().intersects(wanted);
        let strays = value.bits.types() - wanted;
        let fault = (!strays.is_empty() && !value.is_any()).then_some(fault);
        self.judge(
            expr,
            check,
            can_pass,
            fault,
            [Bits::of(strays) | (value.bits & Bits::VAGUE), Bits::empty()],
        );
        can_pass
    }

    pub(super) fn note(&mut self, expr: u32, note: Note) {
        if self.reach() > Reach::Dead && !self.roots.is_provisional() {
            self.seen.findings.notes.push((expr, note));
        }
    }

    pub(super) fn into_findings(self) -> Findings {
        let mut findings =
            Findings { sets: self.sets, is_cursory: self.is_cursory, ..self.seen.findings };
        findings.failures = self.roots.all.into_iter().flat_map(|root| root.failures).collect();
        findings.failures.sort_by_key(|failure| (failure.expr, failure.check));
        findings.records =
            self.summaries.records.into_iter().map(|records| records.made_at).collect();
        for list in [&mut findings.more_sites, &mut findings.more_things] {
            list.sort_unstable();
            list.dedup();
        }
        findings.notes.sort_unstable();
        findings.notes.dedup();
        findings.calls.sort_unstable();
        findings.calls.dedup();
        mark_read_sites(&mut findings, self.seen.read_sites);
        findings
    }
}

fn mark_read_sites(findings: &mut Findings, mut pending: Vec<Set>) {
    let mut is_list_read = vec![false; findings.site_lists.len()];
    while let Some(sites) = pending.pop() {
        for site in findings.sets.elements::<Site>(sites) {
            if !site.flags.contains(SiteFlags::LIST) {
                findings.marks[site.index as usize] |= Marks::IS_READ;
            } else if !std::mem::replace(&mut is_list_read[site.index as usize], true) {
                pending.extend(&findings.site_lists[site.index as usize]);
            }
        }
    }
}
