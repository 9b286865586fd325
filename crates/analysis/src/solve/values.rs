//! What the solver knows about a value, and the elements of its sets.

use brewin_hir::{FnId, Literal, Rules, Types};

use super::sets::{Set, Sets};

bitflags::bitflags! {
    /// The low bits are those of [`Types`].
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Bits: u32 {
        const INT = Types::INT.bits() as u32;
        const FLOAT = Types::FLOAT.bits() as u32;
        const BOOL = Types::BOOL.bits() as u32;
        const STR = Types::STR.bits() as u32;
        const FUNCTION = Types::FUNCTION.bits() as u32;
        const OBJECT = Types::OBJECT.bits() as u32;
        const ARRAY = Types::ARRAY.bits() as u32;
        const CLASS = Types::CLASS.bits() as u32;
        const NIL = Types::NIL.bits() as u32;

        const TRUE = 1 << 16;
        const FALSE = 1 << 17;
        const ZERO = 1 << 18;
        const NONZERO = 1 << 19;
        /// Anything at all. It follows a failure or a syntax error, or comes from a caller that
        /// does not exist yet, and so never flows in a real run. Nothing fails on it.
        const ANY = 1 << 20;
        /// It passed through a summary, so some of its alternatives may be impossible.
        const VAGUE = 1 << 21;

        /// In a cell: there may be no value.
        const ABSENT = 1 << 22;
        /// In a cell: on some path it has not been published to its summary.
        const PRIVATE = 1 << 23;
        /// In a cell: on some path it has, so others may write to it.
        const ESCAPED = 1 << 24;
    }
}

impl Bits {
    pub(super) const SHARING: Bits = Bits::PRIVATE.union(Bits::ESCAPED);
    pub(super) const IDENTITY: Bits = Bits::OBJECT.union(Bits::FUNCTION);

    pub(crate) fn types(self) -> Types {
        Types::from_bits_truncate(self.bits() as u16)
    }

    /// Any value of these types.
    pub(super) fn of(types: Types) -> Bits {
        let truths =
            if types.contains(Types::BOOL) { Bits::TRUE | Bits::FALSE } else { Bits::empty() };
        (Bits::from_bits_retain(types.bits().into()) | truths).any_number()
    }

    pub(crate) fn of_literal(literal: &Literal) -> Bits {
        match *literal {
            Literal::Nil => Bits::NIL,
            Literal::Bool(holds) => Bits::BOOL | if holds { Bits::TRUE } else { Bits::FALSE },
            Literal::Int(0) => Bits::INT | Bits::ZERO,
            Literal::Int(_) | Literal::BigInt(_) => Bits::INT | Bits::NONZERO,
            Literal::Float(float) if f64::from_bits(float) == 0.0 => Bits::FLOAT | Bits::ZERO,
            Literal::Float(_) => Bits::FLOAT | Bits::NONZERO,
            Literal::Str(_) => Bits::STR,
        }
    }

    pub(crate) fn any_number(self) -> Bits {
        if self.intersects(Bits::INT | Bits::FLOAT) {
            self | Bits::ZERO | Bits::NONZERO
        } else {
            self
        }
    }

    /// The result of a test.
    pub(crate) fn truth(rules: &Rules, may_hold: bool, may_fail: bool) -> Bits {
        let mut bits = Bits::of(rules.truth);
        bits.remove(if may_hold { Bits::empty() } else { Bits::TRUE });
        bits.remove(if may_fail { Bits::empty() } else { Bits::FALSE });
        bits
    }

    pub(super) fn has_value(self) -> bool {
        !self.types().is_empty() || self.contains(Bits::ANY)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Value {
    pub(super) bits: Bits,
    /// Of [`Ref`].
    pub(super) refs: Set,
}

impl Value {
    pub(super) const ANY: Value = Value::plain(Bits::ANY);

    pub(super) const fn plain(bits: Bits) -> Value {
        Value { bits, refs: Set::EMPTY }
    }

    pub(super) fn of(bits: Bits, target: Ref) -> Value {
        Value { bits, refs: Set::of(target) }
    }

    pub(super) fn with(self, bits: Bits) -> Value {
        Value { bits: self.bits | bits, ..self }
    }

    pub(super) fn without(self, bits: Bits) -> Value {
        Value { bits: self.bits - bits, ..self }
    }

    pub(super) fn is_any(self) -> bool {
        self.bits.contains(Bits::ANY)
    }
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Slot {
    pub(super) value: Value,
    /// Of [`Site`]: where a field, or a lexical variable, got its first value.
    pub(super) sites: Set,
}

impl Slot {
    pub(super) const ABSENT: Slot = Slot::of(Value::plain(Bits::ABSENT));

    pub(super) const fn of(value: Value) -> Slot {
        Slot { value, sites: Set::EMPTY }
    }

    pub(super) fn may_be_absent(self) -> bool {
        self.value.bits.contains(Bits::ABSENT)
    }
}

impl Sets {
    #[inline]
    pub(super) fn join(&mut self, a: Value, b: Value) -> Value {
        Value { bits: a.bits | b.bits, refs: self.union(a.refs, b.refs) }
    }

    #[inline]
    pub(super) fn join_slots(&mut self, a: Slot, b: Slot) -> Slot {
        Slot { value: self.join(a.value, b.value), sites: self.union(a.sites, b.sites) }
    }
}

const INDEX_BITS: u32 = 27;
const INDEX_MASK: u32 = (1 << INDEX_BITS) - 1;

macro_rules! packed {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $tag:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum $name { $($(#[$variant_doc])* $variant(u32),)* }

        impl From<$name> for u32 {
            fn from(element: $name) -> u32 {
                match element { $($name::$variant(index) => ($tag << INDEX_BITS) | index,)* }
            }
        }

        impl From<u32> for $name {
            fn from(packed: u32) -> $name {
                match packed >> INDEX_BITS {
                    $($tag => $name::$variant(packed & INDEX_MASK),)*
                    _ => unreachable!("a set holds one kind of element"),
                }
            }
        }
    };
}

packed! {
    /// What a value refers to.
    Ref {
        /// Exactly one object, array, class or closure.
        Instance = 1,
        /// Any of the objects, arrays or classes that a summary stands for.
        Records = 2,
        /// Any closure of this function.
        Function = 3,
        Builtin = 4,
        /// In the solution only: whatever this expression makes.
        MadeAt = 5,
    }
}

impl Ref {
    pub(super) fn function(id: FnId) -> Ref {
        Ref::Function(id.0)
    }
}

packed! {
    Cell {
        /// Exactly one variable or field.
        Instance = 1,
        Summary = 2,
    }
}

/// Where a binding was made, and how it reaches a use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) flags: SiteFlags,
    /// An expression, or with `LIST` one of the solution's lists of sites.
    pub(crate) index: u32,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub(crate) struct SiteFlags: u32 {
        const LIST = 1;
        const CALLER = 1 << 1;
        const COPIED = 1 << 2;
        const SHARED = 1 << 3;
    }
}

impl Site {
    pub(crate) fn at(index: u32) -> Site {
        Site { flags: SiteFlags::empty(), index }
    }

    /// The last step of the way decides how a binding is described.
    pub(crate) fn reached_by(self, route: SiteFlags) -> Site {
        Site { flags: (self.flags & SiteFlags::LIST) | route, ..self }
    }
}

impl From<Site> for u32 {
    fn from(site: Site) -> u32 {
        site.flags.bits() << INDEX_BITS | site.index
    }
}

impl From<u32> for Site {
    fn from(packed: u32) -> Site {
        Site {
            flags: SiteFlags::from_bits_retain(packed >> INDEX_BITS),
            index: packed & INDEX_MASK,
        }
    }
}
