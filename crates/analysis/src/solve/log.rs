//! Recording what the solver sees, for the solution.

use std::collections::VecDeque;

use brewin_hir::{FnId, NameId, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use super::blur::binders;
use super::program::{Place, Program};
use super::values::{CellId, InstanceId};
use crate::sets::{Element, Set, Sets};
use crate::solution::{
    Check, ExprKey, Failure, Findings, FunctionFindings, ListId, Marks, Note, Reach, Referent,
    Route, Seen, Site, Source,
};

/// The marks that say what some visit did, and that a visit on a better way does not hide.
const LASTING: Marks =
    Marks::IS_READ.union(Marks::IS_EXCUSED).union(Marks::MAY_END).union(Marks::TURNS);

const MOST_LOST_SITES: usize = 256;

pub(super) struct Sighting {
    pub(super) types: Types,
    pub(super) sites: Set<Site>,
    pub(super) referents: Set<Referent>,
    pub(super) marks: Marks,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Log {
    findings: Findings,
    more_sites: FxHashSet<(ExprKey, Set<Site>)>,
    more_referents: FxHashSet<(ExprKey, Set<Referent>)>,
    failures: FxHashSet<Failure>,
    notes: FxHashSet<(ExprKey, Note)>,
    calls: FxHashSet<(FnId, ExprKey)>,
    /// Sets of sites that were read, and are still to be marked so.
    read_sites: FxHashSet<Set<Site>>,
    lost_sites: FxHashMap<CellId, Vec<ExprKey>>,
    lists: FxHashMap<Place, ListId>,
    /// The functions of the closures made so far, and for each the closure that shows it best.
    closures: VecDeque<FnId>,
    examples: FxHashMap<FnId, (InstanceId, bool)>,
    /// The number of each word in the text, for spans.
    words: FxHashMap<smol_str::SmolStr, i32>,
    spellings: Vec<smol_str::SmolStr>,
}

/// An expression's first set stays with it; the others, which are rare, go to a list.
fn add<T: Element + std::hash::Hash>(
    first: &mut Set<T>,
    more: &mut FxHashSet<(ExprKey, Set<T>)>,
    expr: ExprKey,
    set: Set<T>,
) {
    if first.is_empty() {
        *first = set;
    } else if *first != set && !set.is_empty() {
        more.insert((expr, set));
    }
}

impl Log {
    pub(super) fn new(program: &Program<'_>) -> Log {
        let findings = Findings {
            seen: vec![Seen::default(); program.expr_count],
            marks: vec![Marks::empty(); program.expr_count],
            functions: vec![FunctionFindings::default(); program.links.functions().len()],
            ..Findings::default()
        };
        Log { findings, ..Log::default() }
    }

    pub(super) fn see(&mut self, expr: ExprKey, reach: Reach, sighting: Sighting) {
        let Findings { seen, marks, .. } = &mut self.findings;
        let seen = &mut seen[expr.index()];
        if reach > seen.reach {
            (seen.reach, seen.types) = (reach, Types::empty());
            marks[expr.index()] &= LASTING;
        }
        if reach == seen.reach {
            seen.types |= sighting.types;
            marks[expr.index()] |= sighting.marks;
        }
        if sighting.marks.contains(Marks::READS) && seen.sites != sighting.sites {
            match sighting.sites.only().map(|site| site.source) {
                Some(Source::Expr(binder)) => marks[binder.index()] |= Marks::IS_READ,
                _ => _ = self.read_sites.insert(sighting.sites),
            }
        }
        add(&mut seen.sites, &mut self.more_sites, expr, sighting.sites);
        add(&mut seen.referents, &mut self.more_referents, expr, sighting.referents);
    }

    pub(super) fn add_assigned(&mut self, declaration: ExprKey, types: Types) {
        self.findings.seen[declaration.index()].assigned |= types;
    }

    pub(super) fn mark(&mut self, expr: ExprKey, marks: Marks) {
        self.findings.marks[expr.index()] |= marks;
    }

    pub(super) fn pass(&mut self, expr: ExprKey, check: Check, reach: Reach) {
        let passed = &mut self.findings.seen[expr.index()].passed[check as usize];
        *passed = reach.max(*passed);
    }

    pub(super) fn fail(&mut self, failure: Failure) {
        self.findings.failures.extend(self.failures.insert(failure).then_some(failure));
    }

    pub(super) fn failure_count(&self) -> usize {
        self.findings.failures.len()
    }

    /// Makes credible the first real failure since there were `count`, and says if there is one.
    pub(super) fn believe_failure_since(&mut self, count: usize) -> bool {
        let failures = &mut self.findings.failures[count..];
        let first = failures.iter_mut().find(|failure| failure.reach == Reach::Real);
        first.map(|failure| failure.is_credible = true).is_some()
    }

    pub(super) fn note(&mut self, expr: ExprKey, note: Note) {
        self.notes.insert((expr, note));
    }

    /// Code that this program happens not to reach still defines what it assigns.
    pub(super) fn add_lost_site(&mut self, cell: CellId, site: ExprKey) {
        let sites = self.lost_sites.entry(cell).or_default();
        sites.extend((!sites.contains(&site) && sites.len() < MOST_LOST_SITES).then_some(site));
    }

    pub(super) fn has_lost_sites(&self) -> bool {
        !self.lost_sites.is_empty()
    }

    pub(super) fn lost_sites(&self, cell: CellId) -> &[ExprKey] {
        self.lost_sites.get(&cell).map_or(&[], Vec::as_slice)
    }

    pub(super) fn add_call(&mut self, callee: FnId, call: ExprKey) {
        self.calls.insert((callee, call));
    }

    pub(super) fn note_closure(&mut self, function: FnId, closure: InstanceId, is_real: bool) {
        let known = self.examples.entry(function).or_insert_with(|| {
            self.closures.push_back(function);
            (closure, is_real)
        });
        if is_real && !known.1 {
            *known = (closure, is_real);
        }
    }

    /// Gives each function that closures were made of, once, with one of them.
    pub(super) fn take_closure(&mut self) -> Option<(FnId, InstanceId)> {
        let function = self.closures.pop_front()?;
        Some((function, self.examples.get(&function)?.0))
    }

    pub(super) fn function(&mut self, function: FnId) -> &mut FunctionFindings {
        &mut self.findings.functions[function.index()]
    }

    pub(super) fn is_recursive(&self, function: FnId) -> bool {
        self.findings.functions[function.index()].is_recursive
    }

    /// A site that stands for everything that binds the variable or field.
    pub(super) fn any_site(&mut self, place: Place, route: Route) -> Set<Site> {
        let next = ListId::new(self.lists.len());
        Set::of(Site { source: Source::List(*self.lists.entry(place).or_insert(next)), route })
    }

    pub(super) fn any_field_site(&mut self, name: NameId) -> Set<Site> {
        self.any_site(Place::Field(name), Route::Direct)
    }

    pub(super) fn number_of(&mut self, word: &smol_str::SmolStr) -> i32 {
        self.words.get(word).copied().unwrap_or_else(|| {
            let number = self.words.len() as i32;
            self.words.insert(word.clone(), number);
            self.spellings.push(word.clone());
            number
        })
    }

    pub(super) fn word(&self, number: i32) -> Option<&str> {
        self.spellings.get(usize::try_from(number).ok()?).map(|word| word.as_str())
    }

    pub(super) fn finish(self, program: &Program<'_>, sets: Sets, work: usize) -> Findings {
        let mut findings = Findings { sets, work, ..self.findings };
        findings.site_lists = binders(program, &self.lists, &findings.marks);
        findings.failures.sort_by_key(|failure| (failure.expr, failure.check));
        findings.more_sites.extend(self.more_sites);
        findings.more_sites.sort_by_key(|entry| entry.0);
        findings.more_referents.extend(self.more_referents);
        findings.more_referents.sort_by_key(|entry| entry.0);
        findings.notes.extend(self.notes);
        findings.notes.sort_unstable();
        findings.calls.extend(self.calls);
        findings.calls.sort_unstable();
        let read = self.read_sites.into_iter().flat_map(|sites| findings.sets.elements(sites));
        let read: FxHashSet<Source> = read.map(|site| site.source).collect();
        for source in read {
            let site = Site { source, route: Route::Direct };
            for binder in findings.binders(&site).to_vec() {
                findings.marks[binder.index()] |= Marks::IS_READ;
            }
        }
        findings
    }
}
