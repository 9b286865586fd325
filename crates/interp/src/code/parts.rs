//! Operands that are small enough for several instructions to fit in one.

use super::Signature;

/// A register of a function that has at most `WINDOW`.
pub(crate) type Near = u8;

pub(crate) const WINDOW: usize = Near::MAX as usize + 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Two {
    pub(crate) dst: Near,
    pub(crate) src: Near,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Three {
    pub(crate) dst: Near,
    pub(crate) a: Near,
    pub(crate) b: Near,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub(crate) dst: Near,
    pub(crate) number: i16,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Immediate {
    pub(crate) dst: Near,
    pub(crate) a: Near,
    pub(crate) number: i16,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) dst: Near,
    pub(crate) object: Near,
    pub(crate) name: u16,
}

/// A jump that depends on how `a` compares with `number`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    pub(crate) a: Near,
    pub(crate) number: i32,
    pub(crate) to: u32,
}

/// A call that knows where its function starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Direct {
    pub(crate) dst: Near,
    pub(crate) arguments: Near,
    pub(crate) function: u16,
    pub(crate) entry: u32,
}

/// A call of a function value that has types.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(2))]
pub(crate) struct Typed {
    pub(crate) dst: Near,
    pub(crate) callee: Near,
    pub(crate) count: u8,
    /// Holds the function, or the object of a method.
    pub(crate) source: Near,
    /// How far on the `CallValue` stands.
    pub(crate) last: u8,
    /// The two halves of a `Written`, whose padding would not fit.
    pub(crate) unknown: u8,
    pub(crate) known: Signature,
}
