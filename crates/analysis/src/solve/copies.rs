//! Deep copies. A copy of a summary is that summary, and a copy of an instance has the same one.

use smallvec::SmallVec;

use super::Solver;
use super::heap::Contents;
use super::store::Home;
use super::values::{Cell, Ref, Value};

/// How many instances and variables one copy may have before it is left to the summaries, while
/// the budget for following calls lasts and after.
const LARGE_COPY: usize = 200;
const SMALL_COPY: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Instance(u32),
    Variable(u32),
}

type Parts = SmallVec<[Part; 8]>;

impl Solver<'_> {
    fn part_holding(&self, cell: u32) -> Part {
        match self.store.cell(cell).home {
            Home::Field(instance, _) => Part::Instance(instance),
            _ => Part::Variable(cell),
        }
    }

    fn add_targets(&self, value: Value, parts: &mut Parts) {
        for target in self.sets.elements(value.refs) {
            if let Ref::Instance(index) = target
                && !parts.contains(&Part::Instance(index))
            {
                parts.push(Part::Instance(index));
            }
        }
    }

    /// Everything that `value` reaches, unless that is more than `most` parts.
    fn reachable(&self, value: Value, most: usize) -> Option<Parts> {
        let mut parts = Parts::new();
        self.add_targets(value, &mut parts);
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            if parts.len() > most {
                return None;
            }
            next += 1;
            let mut add_contents =
                |cell: u32| self.add_targets(self.store.cell(cell).slot.value, &mut parts);
            match part {
                Part::Variable(cell) => add_contents(cell),
                Part::Instance(index) => match &self.instance(index).contents {
                    Contents::Record { fields, .. } => {
                        fields.iter().for_each(|&(_, cell)| add_contents(cell))
                    }
                    Contents::Closure { captures, .. } => {
                        for cell in
                            captures.iter().flat_map(|capture| self.sets.elements(capture.cells))
                        {
                            if let Cell::Instance(cell) = cell
                                && !parts.contains(&self.part_holding(cell))
                            {
                                parts.push(self.part_holding(cell));
                            }
                        }
                    }
                },
            }
        }
        Some(parts)
    }

    pub(super) fn deep_copy(&mut self, value: Value) -> Value {
        if value.refs.is_empty() {
            return value;
        }
        let most = if self.inlining.copy_budget > 0 { LARGE_COPY } else { SMALL_COPY };
        let Some(parts) = self.reachable(value, most) else {
            self.work += most;
            self.inlining.copy_budget = self.inlining.copy_budget.saturating_sub(most);
            return self.summarize(value, 0);
        };
        self.inlining.copy_budget = self.inlining.copy_budget.saturating_sub(parts.len());
        let (first_instance, first_cell) = (self.heap.instances.len(), self.store.cells.len());
        let mut instances = SmallVec::<[(u32, u32); 8]>::new();
        let mut cells = SmallVec::<[(u32, u32); 16]>::new();
        for part in parts {
            match part {
                Part::Variable(cell) => cells.push((cell, self.copy_cell(cell, None))),
                Part::Instance(index) => {
                    instances.push((index, self.copy_instance(index, &mut cells)))
                }
            }
        }
        self.work += 4 * (self.store.cells.len() - first_cell);

        let copy_in = |pairs: &[(u32, u32)], index| {
            pairs.iter().find(|pair| pair.0 == index).map_or(index, |pair| pair.1)
        };
        let redirect = |target| match target {
            Ref::Instance(index) => Ref::Instance(copy_in(&instances, index)),
            other => other,
        };
        for cell in &mut self.store.cells[first_cell..] {
            cell.slot.value.refs = self.sets.map(cell.slot.value.refs, redirect);
        }
        for instance in &mut self.heap.instances[first_instance..] {
            let Contents::Closure { captures, .. } = &mut instance.contents else { continue };
            for capture in captures {
                capture.cells = self.sets.map(capture.cells, |cell| match cell {
                    Cell::Instance(index) => Cell::Instance(copy_in(&cells, index)),
                    summary => summary,
                });
            }
        }
        Value { refs: self.sets.map(value.refs, redirect), ..value }
    }

    /// Whether it has escaped is copied too: what shares it through a summary was copied with it.
    fn copy_cell(&mut self, original: u32, field_of: Option<(Home, u32)>) -> u32 {
        let original = *self.store.cell(original);
        let (home, owner) =
            field_of.map_or((original.home, None), |(home, header)| (home, Some(header)));
        let copy = self.store.add(original.slot, home, owner);
        self.store.cells[copy as usize].is_copy = true;
        copy
    }

    fn copy_instance(&mut self, original: u32, cells: &mut SmallVec<[(u32, u32); 16]>) -> u32 {
        let mut copy = self.instance(original).clone();
        let index = self.heap.instances.len() as u32;
        copy.header = self.copy_cell(copy.header, None);
        if let Contents::Record { fields, .. } = &mut copy.contents {
            for (name, cell) in fields {
                let copied = self.copy_cell(*cell, Some((Home::Field(index, *name), copy.header)));
                cells.push((std::mem::replace(cell, copied), copied));
            }
        }
        self.heap.instances.push(copy);
        index
    }
}
