use brewin_hir::{NameId, Types};

/// Every payload is one word, so a value travels in two registers. The tag is narrower than the
/// payload so that a copy is never one wide load, which would stall behind the two stores before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u32)]
pub(crate) enum Value {
    Int(i64),
    /// The bits of an `f64`.
    Float(u64),
    /// No value: an unbound variable, or an object without `proto`.
    #[default]
    Unbound,
    Nil,
    False,
    True,
    Void,
    /// An index into the rules' built-ins.
    Builtin(usize),
    /// An integer that does not fit `Int`.
    Big(usize),
    Str(Text),
    /// All the top-level functions of the name with this number.
    Overloads(usize),
    EmptyList,
    /// A list with elements, by its first pair.
    List(usize),
    Array(usize),
    Class(usize),
    /// A delayed value. Variables and results hold these; an operand never does.
    Thunk(usize),
    /// A variable or field that has come to be shared keeps its value in a cell. Programs never
    /// see this one.
    Cell(usize),
    Closure(usize),
    Object(usize),
}

/// The first bytes of a buffer. A longer string may grow in the same buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Text(u64);

impl Text {
    pub(crate) fn new(buffer: usize, length: usize) -> Text {
        Text((length as u64) << 32 | buffer as u64)
    }

    pub(crate) fn buffer(self) -> usize {
        self.0 as u32 as usize
    }

    pub(crate) fn len(self) -> usize {
        (self.0 >> 32) as usize
    }
}

/// A field, a captured variable or a hidden binding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    pub(crate) name: NameId,
    /// For a captured variable: the closure shares it with its maker.
    pub(crate) is_shared: bool,
    pub(crate) value: Value,
}

impl Slot {
    pub(crate) fn new(name: NameId, value: Value) -> Slot {
        Slot { name, is_shared: false, value }
    }
}

impl Value {
    pub(crate) fn float(number: f64) -> Value {
        Value::Float(number.to_bits())
    }

    pub(crate) fn bool(holds: bool) -> Value {
        if holds { Value::True } else { Value::False }
    }

    pub(crate) fn is_unbound(self) -> bool {
        matches!(self, Value::Unbound)
    }

    /// Whether a copy of it differs from it.
    pub(crate) fn has_identity(self) -> bool {
        matches!(self, Value::Closure(_) | Value::Object(_))
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> Types {
        match self {
            Value::Int(_) | Value::Big(_) => Types::INT,
            Value::Float(_) => Types::FLOAT,
            Value::False | Value::True => Types::BOOL,
            Value::Str(_) => Types::STR,
            Value::Builtin(_) | Value::Closure(_) | Value::Overloads(_) => Types::FUNCTION,
            Value::EmptyList | Value::List(_) => Types::LIST,
            Value::Array(_) => Types::ARRAY,
            Value::Class(_) => Types::CLASS,
            Value::Object(_) => Types::OBJECT,
            Value::Void => Types::VOID,
            Value::Thunk(_) => Types::all(),
            Value::Nil | Value::Unbound | Value::Cell(_) => Types::NIL,
        }
    }
}
