//! Fields, prototypes and classes.

use brewin_hir::{Fault, NameId, Receiver, Types};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::checks::Problem;
use super::names::Found;
use crate::sets::Set;
use crate::solution::{Check, ExprKey, Marks, Note, Route, Site};
use crate::solve::Solver;
use crate::solve::blur::Gap;
use crate::solve::memory::{Aim, Contents, Home, Key};
use crate::solve::program::Place;
use crate::solve::stack::Operand;
use crate::solve::values::{Binding, Bits, CellId, InstanceId, Ref, Slot, Value};

const INHERITABLE: Types = Types::OBJECT.union(Types::CLASS);
/// A longer chain of prototypes is not searched for a cycle.
const LONGEST_CYCLE: usize = 64;

#[derive(Default)]
pub(super) struct Search {
    pub(super) found: Found,
    /// What the chain may run into that is no object.
    bad_protos: Value,
    /// `VAGUE`, if it may be wrong that the field can be missing.
    doubt: Bits,
}

impl Solver<'_> {
    /// The field that links a record to what it inherits from.
    pub(super) fn proto(&self) -> Key {
        if self.program.rules.receiver == Receiver::This {
            Key::Name(NameId::PROTO)
        } else {
            Key::Parent
        }
    }

    /// How a dot after a value of these types fails.
    fn no_object(&self, strays: Types) -> Fault {
        match strays {
            Types::NIL if self.program.rules.nil_is_absent_object => Fault::NilObject,
            _ => Fault::NotAnObject,
        }
    }

    /// The field of an object that the solver has lost track of.
    fn any_field(&mut self, name: NameId) -> (Slot, Option<CellId>) {
        let value = match self.path.is_real() {
            true => self.anything_in(Place::Field(name)),
            false if self.may_exist(name) => Value::UNKNOWN,
            false => Value::default(),
        };
        let mut slot = Slot::of(value);
        if self.path.is_real() {
            slot.sites = self.log.any_field_site(name);
            if self.program.rules.receiver == Receiver::FirstArgument {
                let globals = self.log.any_site(Place::Variable(name), Route::Direct);
                slot.sites = self.memory.sets.union(slot.sites, globals);
            }
        }
        (slot, Some(self.memory.stand_in(slot, Home::AnyField(name))))
    }

    /// Whether any object can have the field.
    fn may_exist(&self, name: NameId) -> bool {
        let (links, rules) = (self.program.links, self.program.rules);
        links.is_assigned_field(name)
            || (rules.receiver == Receiver::FirstArgument
                && (links.is_assigned(name) || rules.builtin(links.text(name)).is_some()))
    }

    pub(super) fn find_field(&mut self, holder: Value, name: NameId) -> Search {
        let mut search = Search::default();
        let mut own: SmallVec<[(Slot, Option<CellId>); 2]> = SmallVec::new();
        let mut records = self.memory.instances_of(holder, INHERITABLE);
        let (mut next, mut known, mut open) = (0, FxHashSet::default(), holder.bits);
        let mut has_failed_proto = false;
        while let Some(&record) = records.get(next) {
            next += 1;
            let (slot, cell) = self.own_field(record, Key::Name(name));
            if slot.value.exists() {
                own.push((slot, cell));
            }
            if !slot.value.has(Bits::ABSENT) {
                continue;
            }
            let is_link = self.proto() == Key::Name(name);
            let proto =
                if is_link { Value::ABSENT } else { self.own_field(record, self.proto()).0.value };
            search.found.may_be_missing |= proto.has(Bits::ABSENT | Bits::of(Types::NIL));
            search.doubt |= (slot.value.bits | proto.bits) & Bits::VAGUE;
            open |= proto.bits;
            has_failed_proto |= proto.has(Bits::FAILED);
            if !(INHERITABLE | Types::NIL).contains(proto.types()) {
                search.bad_protos = self.memory.sets.join(search.bad_protos, proto);
            }
            let inherited = self.memory.instances_of(proto, INHERITABLE);
            records.extend(inherited.into_iter().filter(|&record| known.insert(record)));
        }
        self.memory.sets.work += next / 2;
        if open.contains(Bits::UNTRACKED) {
            own.push(self.any_field(name));
            search.found.may_be_missing |= !self.may_exist(name);
        }
        let mut slot = match own[..] {
            [(only, _)] => only,
            _ => self.join_all(&own.iter().map(|found| found.0).collect::<SmallVec<[Slot; 4]>>()),
        };
        if search.found.may_be_missing && self.program.rules.receiver == Receiver::FirstArgument {
            let global = self.find_variable(name);
            slot = self.memory.sets.join_slots(slot, global.slot);
            search.found.may_be_missing = global.may_be_missing;
        }
        slot.value = slot.value.stored();
        // A failed assignment, or a prototype that failed, may have been meant to give it.
        if slot.value.has(Bits::FAILED) || has_failed_proto {
            search.found.may_be_missing = false;
            slot.value.bits |= Bits::FAILED;
        }
        search.found.slot = slot;
        search.found.cells = self.memory.sets.collect(own.iter().filter_map(|found| found.1));
        search
    }

    fn push_field(&mut self, expr: ExprKey, holder: Operand, name: NameId, missing: Fault) {
        let value = holder.value;
        let Search { mut found, bad_protos, doubt } = self.find_field(value, name);
        let (strays, is_found) = (value.types() - INHERITABLE, found.slot.value.exists());
        found.slot.sites = self.with_lost_sites(found.slot.sites, found.cells);
        let has_records = value.types().intersects(INHERITABLE);
        // Nothing is known of a parameter whose callers are not written yet.
        let is_unknowable =
            !self.path.is_real() && value.has(Bits::UNKNOWN) && value.refs.is_empty();
        let problem = if is_unknowable {
            found.slot.value = Value::UNKNOWN;
            None
        } else if found.may_be_missing {
            Some(Problem::of(missing, value.with(doubt), Types::empty()))
        } else if bad_protos.exists() {
            let culprits = bad_protos.types() - INHERITABLE - Types::NIL;
            Some(Problem::of(Fault::InvalidProto, bad_protos, culprits))
        } else if value.has(Bits::UNKNOWN) {
            None
        } else if has_records && !is_found && doubt.is_empty() && !value.has(Bits::UNTRACKED) {
            Some(Problem::of(Fault::PrototypeCycle, value, Types::empty()))
        } else {
            self.rule_out(holder, strays);
            (!strays.is_empty()).then(|| Problem::of(self.no_object(strays), value, strays))
        };
        self.excuse(expr, value);
        self.excuse(expr, found.slot.value);
        let can_pass = !found.slot.value.real_types().is_empty();
        if value.has(Bits::FAILED) {
            let failed = self.failed_with(expr, value);
            found.slot.value = self.memory.sets.join(found.slot.value, failed);
        }
        self.finish_read(expr, found, problem, can_pass);
    }

    pub(in crate::solve) fn read_field(&mut self, expr: ExprKey, name: NameId) {
        let holder = self.stack.pop();
        self.push_field(expr, holder, name, Fault::UndefinedField);
    }

    pub(in crate::solve) fn read_method(&mut self, expr: ExprKey, name: NameId) {
        let mut receiver = self.stack.top();
        self.push_field(expr, receiver, name, Fault::UndefinedMethod);
        let top = self.stack.operands.len() - 1;
        let mut position = top;
        if self.program.rules.receiver == Receiver::FirstArgument {
            if receiver.value.types().intersects(INHERITABLE) {
                receiver.value = self.memory.restricted(receiver.value, INHERITABLE);
            }
            self.stack.operands[top - 1] = self.stack.operands[top];
            self.stack.operands[top] = Operand { copy: receiver.value.refs, ..receiver };
            position = top - 1;
        }
        let records = self.memory.instances_of(receiver.value, INHERITABLE);
        if records.len() > 1 && !receiver.value.has(Bits::UNTRACKED) {
            let mut dispatch = Vec::new();
            for record in records {
                let own = Value::referring(self.memory[record].kind, Ref::Instance(record));
                let methods = self.find_field(own, name).found.slot.value.refs;
                dispatch
                    .extend(self.memory.sets.elements(methods).into_iter().map(|m| (m, record)));
            }
            self.stack.dispatches.insert(position, dispatch);
        }
    }

    pub(in crate::solve) fn write_field(&mut self, expr: ExprKey, name: NameId) {
        let (holder, operand) = (self.stack.pop(), self.stack.top());
        let mut value = operand.value;
        let fault = self.no_object(holder.value.types() - Types::OBJECT);
        let is_object = self.expect(expr, Check::Own, holder, Types::OBJECT, fault);
        if !is_object && !self.may_be_placeholder(holder.value) {
            self.blur.add_failed_assignment(self.program, name);
            self.note_gap(Gap::Failed);
        }
        if self.proto() == Key::Name(name) {
            value = self.checked_parent(expr, operand, Types::OBJECT);
            self.check_for_cycle(expr, holder.value, value);
        }
        self.store_field(expr, holder.value, Types::OBJECT, name, value);
    }

    fn checked_parent(&mut self, expr: ExprKey, parent: Operand, kind: Types) -> Value {
        match self.expect(expr, Check::Use, parent, kind | Types::NIL, Fault::InvalidProto) {
            true => self.memory.restricted(parent.value, kind | Types::NIL),
            false => self.failed_with(expr, parent.value),
        }
    }

    pub(super) fn store_field(
        &mut self,
        expr: ExprKey,
        holder: Value,
        kinds: Types,
        name: NameId,
        value: Value,
    ) {
        let records = self.memory.instances_of(holder, kinds);
        let is_untracked = holder.has(Bits::UNTRACKED);
        let aim = if records.len() == 1 && !is_untracked { Aim::Sure } else { Aim::Unsure };
        let mut before: SmallVec<[Slot; 2]> = SmallVec::new();
        for &record in &records {
            let cell = self.memory.field(record, Key::Name(name));
            let old = self.read_cell(cell);
            before.push(Slot { value: Value::marked(old.value.bits), ..old });
            self.write_cell(cell, value, Some(expr), aim);
        }
        let Slot { value: old, mut sites, .. } = self.join_all(&before);
        if is_untracked {
            self.assign_anywhere(Place::Field(name));
            let any = if self.path.is_real() { self.log.any_field_site(name) } else { Set::EMPTY };
            sites = self.memory.sets.union(sites, any);
        }
        let creates = old.has(Bits::ABSENT) || records.is_empty() || is_untracked;
        if creates {
            sites = self.memory.sets.union(sites, Set::of(Site::at(expr)));
        }
        let marks = if creates { Marks::CREATES } else { Marks::empty() };
        self.observe(expr, Slot { sites, ..Slot::of(value) }, marks);
        if let (Some(Ref::Instance(closure)), &[record]) = (value.refs.only(), &records[..]) {
            self.memory.note_holder(closure, record);
        }
    }

    fn check_for_cycle(&mut self, expr: ExprKey, holder: Value, mut proto: Value) {
        let Some(object) = self.unique_instance(holder) else { return };
        for _ in 0..LONGEST_CYCLE {
            let Some(link @ Ref::Instance(record)) = self.unique_instance(proto) else { return };
            if link == object {
                return self.note(expr, Note::ClosesPrototypeCycle);
            }
            proto = self.own_field(record, self.proto()).0.value;
        }
    }

    pub(super) fn new_record(
        &mut self,
        kind: Types,
        made_at: ExprKey,
        fields: impl IntoIterator<Item = (Key, Value)>,
    ) -> Value {
        let context = self.stack.frames().last().map(|frame| frame.context).unwrap_or_default();
        let record =
            self.memory.new_instance(kind, made_at, context, Contents::Record(SmallVec::new()));
        for (key, value) in fields {
            let cell = self.memory.field(record, key);
            self.write_cell(cell, value, None, Aim::Sure);
        }
        Value::referring(kind, Ref::Instance(record)).from(made_at)
    }

    pub(in crate::solve) fn new_object(&mut self, expr: ExprKey) {
        let object = self.new_record(Types::OBJECT, expr, []);
        self.push_result(expr, object);
    }

    pub(super) fn new_instance_of(&mut self, class: InstanceId, made_at: ExprKey) -> Value {
        let class = Value::referring(Types::CLASS, Ref::Instance(class));
        self.new_record(Types::OBJECT, made_at, [(self.proto(), class)])
    }

    pub(in crate::solve) fn new_class(
        &mut self,
        expr: ExprKey,
        parent_expr: ExprKey,
        environment: NameId,
    ) {
        let parent = self.stack.pop();
        let parent = self.checked_parent(parent_expr, parent, Types::CLASS);
        let class = self.new_record(Types::CLASS, expr, [(self.proto(), parent)]);
        let cells = self.new_variable(environment, expr, class);
        self.bind(environment, Binding::to(cells, Set::EMPTY));
        self.push_result(expr, class);
    }
}
