//! What the solver knows about a value, and about the cell that holds it.

use brewin_hir::{FnId, Rules, Types};

use super::pending::PendingId;
use super::span::Span;
use crate::sets::{Element, Set, Sets, index};
use crate::solution::{BuiltinId, ExprKey, Site};

index! {
    /// A variable, or a field of one instance.
    pub(super) CellId
}

index! {
    /// An object, class, array or closure.
    pub(super) InstanceId
}

/// A reading of the store's clock, which only goes forwards, also when the solver goes back to
/// follow another path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Time(pub(super) u32);

impl Time {
    pub(super) const NEVER: Time = Time(u32::MAX);
}

bitflags::bitflags! {
    /// The low bits are those of [`Types`]. A join is the union of the bits.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Bits: u32 {
        const TYPES = Types::all().bits() as u32;

        const TRUE = 1 << 16;
        const FALSE = 1 << 17;
        /// In a cell: there may be no value.
        const ABSENT = 1 << 18;

        /// It may have any type: it comes from blurred code, or from a caller not yet written.
        const UNKNOWN = 1 << 19;
        /// It may be an instance or function that `refs` does not list.
        const UNTRACKED = 1 << 20;
        /// It stands for the result of something that fails. No run has such a value, so
        /// nothing fails because of it, and nothing passes thanks to it.
        const FAILED = 1 << 21;

        /// A placeholder such as `nil` among its alternatives may be impossible here.
        const LOOSE = 1 << 22;
        /// Any of its alternatives may be impossible here.
        const VAGUE = 1 << 23;
        /// It is computed from input, which says nothing about the types of other values.
        const INPUT = 1 << 24;
        /// It is the result of a recursive call.
        const RECURSIVE = 1 << 25;
        /// It is computed from a field or an array.
        const STORED = 1 << 26;
        /// Its `nil` is the result of a function that gave none, and so is no placeholder.
        const VOID = 1 << 27;
        /// It is computed from two values of input, which may be related in a way that is not known.
        const RELATES = 1 << 28;
        /// There may be an exception, or no end, in its place. Its `refs` list the exceptions.
        const RAISES = 1 << 29;
    }
}

impl Bits {
    pub(super) const fn of(types: Types) -> Bits {
        Bits::from_bits_retain(types.bits() as u32)
    }
}

pub(super) const NUMBERS: Types = Types::INT.union(Types::FLOAT);
/// The types whose values a span describes. Each word in the program's text has a number.
const SPANNED: Types = NUMBERS.union(Types::STR);
/// The types whose values are instances.
pub(super) const REFERENCES: Types =
    Types::OBJECT.union(Types::FUNCTION).union(Types::ARRAY).union(Types::CLASS).union(Types::LIST);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ref {
    Instance(InstanceId),
    /// A top-level function, which captures nothing.
    Function(FnId),
    Builtin(BuiltinId),
    /// No part of the value, but something that comes with it.
    Pending(PendingId),
}

impl Element for Ref {
    fn pack(self) -> u32 {
        match self {
            Ref::Instance(instance) => instance.pack(),
            Ref::Function(function) => 1 << 29 | function.0,
            Ref::Builtin(builtin) => 2 << 29 | builtin.pack(),
            Ref::Pending(pending) => 3 << 29 | pending.pack(),
        }
    }

    fn unpack(packed: u32) -> Ref {
        let index = packed & ((1 << 29) - 1);
        match packed >> 29 {
            0 => Ref::Instance(InstanceId::unpack(index)),
            1 => Ref::Function(FnId(index)),
            2 => Ref::Builtin(BuiltinId::unpack(index)),
            _ => Ref::Pending(PendingId::unpack(index)),
        }
    }
}

impl Ref {
    pub(super) fn instance(self) -> Option<InstanceId> {
        if let Ref::Instance(instance) = self { Some(instance) } else { None }
    }
}

/// All that an expression may be on one visit. The default is no value at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Value {
    pub(super) bits: Bits,
    pub(super) refs: Set<Ref>,
    pub(super) span: Span,
    /// For each of its types, an expression that made such a value.
    pub(super) origins: Set<ExprKey>,
}

impl Value {
    pub(super) const UNKNOWN: Value =
        Value { span: Span::ANY, ..Value::marked(Bits::UNKNOWN.union(Bits::UNTRACKED)) };
    pub(super) const ABSENT: Value = Value::marked(Bits::ABSENT);

    pub(super) const fn marked(bits: Bits) -> Value {
        Value { bits, refs: Set::EMPTY, span: Span::EMPTY, origins: Set::EMPTY }
    }

    pub(super) fn failed(at: ExprKey) -> Value {
        Value::marked(Bits::FAILED).from(at)
    }

    /// Any number, string, boolean or `nil` of these types.
    pub(super) fn any_of(types: Types) -> Value {
        let truths =
            if types.contains(Types::BOOL) { Bits::TRUE | Bits::FALSE } else { Bits::empty() };
        let span = if types.intersects(SPANNED) { Span::ANY } else { Span::EMPTY };
        Value { span, ..Value::marked(Bits::of(types) | truths) }
    }

    /// Any value of these types, whatever it refers to.
    pub(super) fn untracked(types: Types) -> Value {
        match types {
            _ if types.is_all() => Value::UNKNOWN,
            _ if types.intersects(REFERENCES) => Value::any_of(types).with(Bits::UNTRACKED),
            _ => Value::any_of(types),
        }
    }

    pub(super) fn spanning(types: Types, span: Span) -> Value {
        Value { span, ..Value::marked(Bits::of(types)) }
    }

    pub(super) fn referring(kind: Types, target: Ref) -> Value {
        Value { refs: Set::of(target), ..Value::marked(Bits::of(kind)) }
    }

    pub(super) fn boolean(truth: Truth) -> Value {
        let mut bits = Bits::of(Types::BOOL);
        bits.set(Bits::TRUE, truth.may_hold);
        bits.set(Bits::FALSE, truth.may_fail);
        Value::marked(bits)
    }

    /// The result of a test, as the language gives it.
    pub(super) fn of_truth(rules: &Rules, truth: Truth) -> Value {
        let span = Span { low: (!truth.may_fail).into(), high: truth.may_hold.into() };
        if rules.truth == Types::BOOL {
            Value::boolean(truth)
        } else {
            Value::spanning(Types::INT, span)
        }
    }

    pub(super) fn from(self, origin: ExprKey) -> Value {
        Value { origins: Set::of(origin), ..self }
    }

    pub(super) fn with(self, bits: Bits) -> Value {
        Value { bits: self.bits | bits, ..self }
    }

    pub(super) fn without(self, bits: Bits) -> Value {
        Value { bits: self.bits - bits, ..self }
    }

    pub(super) fn has(self, bits: Bits) -> bool {
        self.bits.intersects(bits)
    }

    pub(super) fn types(self) -> Types {
        Types::from_bits_truncate(self.bits.bits() as u16)
    }

    pub(super) fn exists(self) -> bool {
        self.has(Bits::TYPES | Bits::UNKNOWN | Bits::FAILED | Bits::RAISES)
    }

    /// Whether it may, or was meant to, have other types than those listed.
    pub(super) fn is_open(self) -> bool {
        self.has(Bits::UNKNOWN | Bits::FAILED)
    }

    /// Whether it is nothing but what a failure left.
    pub(super) fn has_failed(self) -> bool {
        self.has(Bits::FAILED) && self.real_types().is_empty()
    }

    /// The types that a run can see.
    pub(super) fn real_types(self) -> Types {
        if self.has(Bits::UNKNOWN) { Types::all() } else { self.types() }
    }

    /// The types that a run can see, or could once other mistakes are mended.
    pub(super) fn possible_types(self) -> Types {
        if self.is_open() { Types::all() } else { self.types() }
    }

    /// The value as it comes out of a field or an array.
    pub(super) fn stored(self) -> Value {
        self.without(Bits::ABSENT | Bits::INPUT | Bits::RECURSIVE).with(Bits::STORED)
    }

    /// The same types, with nothing known about which number, word or truth it is.
    pub(super) fn unspecific(self) -> Value {
        let any = Value::any_of(self.types());
        Value { span: self.span.hull(any.span), ..self.with(any.bits) }
    }

    /// Its numbers, with booleans as 0 and 1.
    pub(super) fn numbers(self) -> Span {
        let when = |holds: bool, span: Span| if holds { span } else { Span::EMPTY };
        when(self.types().intersects(NUMBERS), self.span)
            .hull(when(self.has(Bits::TRUE), Span::of(1)))
            .hull(when(self.has(Bits::FALSE), Span::ZERO))
            .hull(when(self.is_open(), Span::ANY))
    }

    pub(super) fn truth(self) -> Truth {
        let numbers = self.numbers();
        Truth {
            may_hold: self.types().intersects(Types::STR | REFERENCES)
                || !(numbers.is_empty() || numbers == Span::ZERO),
            may_fail: self.types().contains(Types::NIL) || numbers.contains(0),
        }
    }
}

/// Which outcomes a test can have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Truth {
    pub(super) may_hold: bool,
    pub(super) may_fail: bool,
}

impl Truth {
    pub(super) const EITHER: Truth = Truth { may_hold: true, may_fail: true };

    pub(super) fn surely(holds: bool) -> Truth {
        Truth { may_hold: holds, may_fail: !holds }
    }

    pub(super) fn negated(self) -> Truth {
        Truth { may_hold: self.may_fail, may_fail: self.may_hold }
    }

    pub(super) fn may_be(self, outcome: bool) -> bool {
        if outcome { self.may_hold } else { self.may_fail }
    }
}

/// What a cell holds. The default stands for no path at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub(super) value: Value,
    /// Where a field, or a lexical variable, got its first value.
    pub(super) sites: Set<Site>,
    /// The earliest of its paths' last writes. A call that is not followed may outdate it.
    pub(super) written: Time,
}

impl Default for Slot {
    fn default() -> Self {
        Slot::of(Value::default())
    }
}

impl Slot {
    pub(super) fn of(value: Value) -> Slot {
        Slot { value, sites: Set::EMPTY, written: Time::NEVER }
    }
}

/// What a name may be bound to. The default stands for no path at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Binding {
    pub(super) cells: Set<CellId>,
    /// Under lexical scope these are in the cells, except for parameters.
    pub(super) sites: Set<Site>,
    pub(super) may_be_unbound: bool,
}

impl Binding {
    pub(super) const UNBOUND: Binding =
        Binding { cells: Set::EMPTY, sites: Set::EMPTY, may_be_unbound: true };

    pub(super) fn to(cells: Set<CellId>, sites: Set<Site>) -> Binding {
        Binding { cells, sites, may_be_unbound: false }
    }
}

impl Sets {
    #[inline]
    pub(super) fn join(&mut self, a: Value, b: Value) -> Value {
        let adds_kind = (b.bits - a.bits).intersects(Bits::TYPES | Bits::FAILED);
        let own = |value: Value| match value.has(Bits::of(Types::NIL)) {
            true => value.bits,
            false => value.bits - Bits::VOID,
        };
        Value {
            bits: own(a) | own(b),
            refs: self.union(a.refs, b.refs),
            span: a.span.hull(b.span),
            origins: if adds_kind { self.union(a.origins, b.origins) } else { a.origins },
        }
    }

    /// A join of things that only the solver cannot tell apart, such as the old and the new
    /// value of a field that may or may not be the one written.
    pub(super) fn blend(&mut self, a: Value, b: Value) -> Value {
        let kind = |value: Value| value.bits & (Bits::of(!Types::NIL) | Bits::ABSENT);
        let fills = a.has(Bits::ABSENT) && b.exists() && !b.has(Bits::ABSENT);
        let differ = fills || (kind(a) != kind(b) && !kind(a).is_empty() && !kind(b).is_empty());
        self.join(a, b).with(if differ { Bits::LOOSE | Bits::VAGUE } else { Bits::LOOSE })
    }

    #[inline]
    pub(super) fn join_slots(&mut self, a: Slot, b: Slot) -> Slot {
        Slot {
            value: self.join(a.value, b.value),
            sites: self.union(a.sites, b.sites),
            written: a.written.min(b.written),
        }
    }

    pub(super) fn blend_slots(&mut self, a: Slot, b: Slot) -> Slot {
        Slot { value: self.blend(a.value, b.value), ..self.join_slots(a, b) }
    }

    pub(super) fn join_bindings(&mut self, a: Binding, b: Binding) -> Binding {
        let (cells, sites) = (self.union(a.cells, b.cells), self.union(a.sites, b.sites));
        Binding { cells, sites, may_be_unbound: a.may_be_unbound || b.may_be_unbound }
    }
}

/// `joined`, which includes `old`, with its numbers widened so that it cannot grow for ever.
pub(super) fn widened(old: Value, joined: Value) -> Value {
    Value { span: old.span.widen(joined.span), ..joined }
}
