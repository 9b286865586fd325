//! Handing instances over to their summaries.
//!
//! An escaped instance stays exact for the path that owns it, but its summary learns all that it
//! holds from then on, and it learns all that is written through its summary.

use super::Solver;
use super::heap::Contents;
use super::names::Binding;
use super::sets::Set;
use super::store::Home;
use super::values::{Bits, Cell, Ref, Slot, Value};

#[derive(Clone, Copy)]
enum Escaping {
    Instance(u32),
    Variable(u32),
}

impl Solver<'_> {
    pub(super) fn publish(&mut self, summary: u32, slot: Slot, is_foreign: bool) {
        if self.is_real() {
            let value = self.summarize(slot.value, 0);
            self.grow_summary(summary, Slot { value, ..slot }, is_foreign);
        }
    }

    /// The value with each instance that is no older than the cell `since` replaced by its summary.
    pub(super) fn summarize(&mut self, value: Value, since: u32) -> Value {
        if value.refs.is_empty() {
            return value;
        }
        let mut escaping = Vec::new();
        let summarized = self.summarize_refs(value, since, &mut escaping);
        self.escape(escaping);
        summarized
    }

    /// Only a real path may ask.
    pub(super) fn summarize_cells(&mut self, cells: Set) -> Set {
        let mut escaping = Vec::new();
        let summarized = self.summarize_cell_set(cells, &mut escaping);
        self.escape(escaping);
        summarized
    }

    fn summarize_refs(
        &mut self,
        mut value: Value,
        since: u32,
        escaping: &mut Vec<Escaping>,
    ) -> Value {
        let mut targets = self.sets.elements::<Ref>(value.refs);
        targets.retain(|target| {
            let Ref::Instance(index) = *target else { return true };
            if self.instance(index).header < since {
                return true;
            }
            if !self.is_real() {
                value.bits |= Bits::ANY;
                return false;
            }
            escaping.push(Escaping::Instance(index));
            let function = self.function_of(*target).map(Ref::function);
            *target = function
                .or_else(|| self.summary_of_record(index).map(Ref::Records))
                .unwrap_or(*target);
            true
        });
        Value { refs: self.sets.collect(targets), ..value }
    }

    fn summarize_cell_set(&mut self, cells: Set, escaping: &mut Vec<Escaping>) -> Set {
        let mut elements = self.sets.elements::<Cell>(cells);
        for cell in &mut elements {
            let Cell::Instance(index) = *cell else { continue };
            match self.store.cell(index).home {
                // The record goes first, or its summary would take the field for a late one.
                Home::Field(instance, _) => escaping.push(Escaping::Instance(instance)),
                _ => escaping.push(Escaping::Variable(index)),
            }
            *cell = Cell::Summary(self.summary_of_cell(index));
        }
        self.sets.collect(elements)
    }

    /// Marks the cell as escaped, and says whether some path had not published it.
    fn mark_escaped(&mut self, cell: u32) -> bool {
        let slot = self.store.cell(cell).slot;
        self.store.set(
            cell,
            Slot { value: slot.value.without(Bits::PRIVATE).with(Bits::ESCAPED), ..slot },
        );
        slot.value.bits.contains(Bits::PRIVATE)
    }

    fn escape(&mut self, mut escaping: Vec<Escaping>) {
        while let Some(next) = escaping.pop() {
            self.work += 4;
            match next {
                Escaping::Variable(cell) if self.mark_escaped(cell) => {
                    self.publish_cell(cell, &mut escaping)
                }
                Escaping::Instance(index) if self.mark_escaped(self.instance(index).header) => {
                    self.publish_instance(index, &mut escaping);
                }
                _ => {}
            }
        }
    }

    fn publish_cell(&mut self, cell: u32, escaping: &mut Vec<Escaping>) {
        let (slot, summary) = (self.store.cell(cell).slot, self.summary_of_cell(cell));
        let value = self.summarize_refs(slot.value, 0, escaping);
        self.grow_summary(summary, Slot { value, ..slot }, false);
    }

    fn publish_instance(&mut self, index: u32, escaping: &mut Vec<Escaping>) {
        match self.instance(index).contents.clone() {
            Contents::Record { fields, .. } => {
                let Some(records) = self.summary_of_record(index) else { return };
                for &(_, cell) in &fields {
                    self.publish_cell(cell, escaping);
                }
                let summary = &mut self.summaries.records[records as usize];
                summary.has_members = true;
                self.work += summary.fields.len();
                let lacks = |name| fields.iter().all(|field| field.0 != name);
                let lacking: Vec<u32> = summary
                    .fields
                    .iter()
                    .filter(|field| lacks(field.0))
                    .map(|field| field.1)
                    .collect();
                for cell in lacking {
                    self.grow_summary(cell, Slot::ABSENT, false);
                }
            }
            Contents::Closure { function, captures, .. } => {
                for (position, &capture) in captures.iter().enumerate() {
                    let capture = Binding {
                        cells: self.summarize_cell_set(capture.cells, escaping),
                        ..capture
                    };
                    let summary = self.summaries.closures.entry(function).or_default();
                    summary.captures.resize(captures.len(), Binding::default());
                    let joined = self.sets.join_bindings(summary.captures[position], capture);
                    if std::mem::replace(&mut summary.captures[position], joined) != joined {
                        self.roots.notify(&mut summary.readers);
                    }
                }
            }
        }
    }
}
