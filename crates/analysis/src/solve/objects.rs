//! Fields, prototypes and classes.

use brewin_hir::{Fault, NameId, Receiver, Types};
use smallvec::SmallVec;

use super::heap::Contents;
use super::names::Binding;
use super::sets::Set;
use super::store::Home;
use super::values::{Bits, Ref, Site, Slot, Value};
use super::{Operand, Solver};
use crate::solution::{Check, Marks, Note};

/// A search passes at most so many records before it is counted as work.
const SHORT_CHAIN: usize = 8;

#[derive(Default)]
pub(super) struct FieldSearch {
    pub(super) slot: Slot,
    pub(super) cells: Set,
    pub(super) may_be_missing: bool,
    /// What the chain may run into that is no object.
    bad_protos: Bits,
    /// A summary took part, so an outcome may be impossible.
    is_vague: bool,
}

impl Solver<'_> {
    /// The records of these kinds that the value may be.
    pub(super) fn records(&self, value: Value, kinds: Bits) -> SmallVec<[Ref; 4]> {
        let mut records = self.sets.elements(value.refs);
        records.retain(|record| kinds.contains(self.kind_of(*record)));
        records
    }

    pub(super) fn own_field(&mut self, record: Ref, name: NameId) -> (Slot, Set) {
        match self.field_cell(record, name, false) {
            Some(cell) => (self.read_cell(cell), Set::of(cell)),
            None => (Slot::ABSENT, Set::EMPTY),
        }
    }

    pub(super) fn find_field(&mut self, holder: Value, name: NameId) -> FieldSearch {
        let inheritable = Bits::OBJECT | Bits::CLASS;
        let mut search = FieldSearch::default();
        search.slot.value.bits = holder.bits & Bits::ANY;
        let mut records = self.records(holder, inheritable);
        let mut next = 0;
        while let Some(&record) = records.get(next) {
            next += 1;
            self.work += 1 + records.len() / SHORT_CHAIN;
            let (slot, cell) = self.own_field(record, name);
            search.is_vague |= slot.value.bits.contains(Bits::VAGUE);
            if slot.value.bits.has_value() {
                search.slot = self.sets.join_slots(
                    search.slot,
                    Slot { value: slot.value.without(Bits::ABSENT), ..slot },
                );
                search.cells = self.sets.union(search.cells, cell);
            }
            if !slot.may_be_absent() {
                continue;
            }
            let proto = if name == self.proto {
                Slot::ABSENT
            } else {
                self.own_field(record, self.proto).0
            }
            .value;
            search.may_be_missing |= proto.bits.intersects(Bits::ABSENT | Bits::NIL);
            search.is_vague |= proto.bits.contains(Bits::VAGUE);
            search.bad_protos |= Bits::of(proto.bits.types() - inheritable.types() - Types::NIL);
            search.slot.value.bits |= proto.bits & Bits::ANY;
            for inherited in self.records(proto, inheritable) {
                if !records.contains(&inherited) {
                    records.push(inherited);
                }
            }
        }
        if search.may_be_missing && self.rules.receiver == Receiver::FirstArgument {
            let (global, may_be_missing) = self.find_global(name);
            search.slot = self.sets.join_slots(
                search.slot,
                Slot { value: global.value.without(Bits::ABSENT), ..global },
            );
            search.may_be_missing = may_be_missing;
        }
        if self.is_lenient() && self.links.is_assigned_field(name) {
            search.slot.value.bits |= Bits::ANY;
            search.may_be_missing = false;
        }
        search
    }

    pub(super) fn read_field(
        &mut self,
        expr: u32,
        holder: Value,
        name: NameId,
        is_callee: bool,
    ) -> Operand {
        let search = self.find_field(holder, name);
        let has_fields = holder.bits.intersects(Bits::OBJECT | Bits::CLASS);
        let is_found = search.slot.value.bits.has_value();
        let vagueness = if search.is_vague { Bits::VAGUE } else { holder.bits & Bits::VAGUE };
        let strays = Bits::of(holder.bits.types() - Types::OBJECT - Types::CLASS);
        let fault = if search.may_be_missing {
            Some((
                if is_callee { Fault::UndefinedMethod } else { Fault::UndefinedField },
                Bits::empty(),
            ))
        } else if !search.bad_protos.is_empty() {
            Some((Fault::InvalidProto, search.bad_protos))
        } else if has_fields && !is_found && vagueness.is_empty() {
            Some((Fault::PrototypeCycle, Bits::empty()))
        } else {
            (!strays.is_empty()).then_some((Fault::NotAnObject, strays))
        };
        if let Some((fault, culprit)) = fault {
            self.fail(expr, Check::Own, fault, [culprit | vagueness, Bits::empty()], !is_found);
        }
        let value = if is_found || fault.is_none() {
            self.finish_read(expr, search.slot, None)
        } else {
            Value::ANY
        };
        Operand {
            value,
            cells: search.cells,
            expr,
            read_at: self.assignments,
            ..Operand::default()
        }
    }

    pub(super) fn read_method(&mut self, expr: u32, name: NameId) {
        let mut receiver = self.pop();
        let method = self.read_field(expr, receiver.value, name, true);
        if self.rules.receiver == Receiver::FirstArgument {
            receiver.copy = receiver.value;
            self.stack.extend([method, receiver]);
        } else {
            self.stack.extend([receiver, method]);
        }
    }

    pub(super) fn write_field(&mut self, expr: u32, name: NameId) {
        let (holder, mut value) = (self.pop().value, self.top().value);
        self.expect(expr, Check::Own, holder, Types::OBJECT, Fault::NotAnObject);
        if name == self.proto {
            if !self.expect(
                expr,
                Check::Use,
                value,
                Types::OBJECT | Types::NIL,
                Fault::InvalidProto,
            ) {
                value = Value::ANY;
            }
            self.check_for_cycle(expr, holder, value);
        }
        let objects = self.records(holder, Bits::OBJECT);
        let holder = Value { refs: self.sets.collect(objects), ..holder };
        self.store_field(expr, holder, name, value);
    }

    pub(super) fn store_field(&mut self, expr: u32, holder: Value, name: NameId, value: Value) {
        let records = self.sets.elements::<Ref>(holder.refs);
        let mut before = Slot::default();
        for &record in &records {
            let Some(cell) = self.field_cell(record, name, true) else { continue };
            let slot = self.read_cell(cell);
            before = self.sets.join_slots(before, slot);
            self.write_cell(cell, value, Some(expr), records.len() == 1 && !holder.is_any());
        }
        let creates = before.may_be_absent() || records.is_empty();
        let sites = if creates {
            self.sets.union(before.sites, Set::of(Site::at(expr)))
        } else {
            before.sites
        };
        self.observe(
            expr,
            Slot { value, sites },
            if creates { Marks::CREATES } else { Marks::empty() },
        );
        if let Some(Ref::Instance(closure)) = value.refs.only()
            && let Contents::Closure { holder: first, .. } =
                &mut self.heap.instances[closure as usize].contents
            && first.refs.is_empty()
        {
            *first = holder;
        }
    }

    fn check_for_cycle(&mut self, expr: u32, holder: Value, mut proto: Value) {
        let Some(object @ Ref::Instance(_)) = holder.refs.only() else { return };
        for _ in 0..8 * SHORT_CHAIN {
            let Some(link @ Ref::Instance(_)) = proto.refs.only() else { return };
            if link == object {
                return self.note(expr, Note::ClosesPrototypeCycle);
            }
            proto = self.own_field(link, self.proto).0.value;
        }
    }

    pub(super) fn new_object(&mut self, expr: u32) {
        let object = self.new_record(Bits::OBJECT, expr);
        self.observe(expr, Slot::of(object), Marks::empty());
        self.push(object);
    }

    /// A record whose field `name` holds `value`.
    pub(super) fn new_record_with(
        &mut self,
        kind: Bits,
        made_at: u32,
        name: NameId,
        value: Value,
    ) -> Value {
        let record = self.new_record(kind, made_at);
        if let Some(cell) =
            record.refs.only().and_then(|record| self.field_cell(record, name, true))
        {
            self.write_cell(cell, value, None, true);
        }
        record
    }

    pub(super) fn new_class(&mut self, expr: u32, parent_expr: u32, environment: NameId) {
        let mut parent = self.pop().value;
        if !self.expect(
            parent_expr,
            Check::Use,
            parent,
            Types::CLASS | Types::NIL,
            Fault::InvalidProto,
        ) {
            parent = Value::ANY;
        }
        let class = self.new_record_with(Bits::CLASS, expr, self.proto, parent);
        let cells = self.new_cell(class, Home::Variable(environment, expr));
        self.bind(environment, Binding::to(cells, Set::EMPTY));
        self.observe(expr, Slot::of(class), Marks::empty());
        self.push(class);
    }
}
