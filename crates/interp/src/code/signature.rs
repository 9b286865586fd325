//! The types of a function's parameters, or of a call's arguments, as one number.

use brewin_hir::Types;

/// Four bits for each position, and zero where there is none or only the run can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signature(u32);

/// What the text of a call tells of its arguments' types.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Written {
    pub(crate) known: Signature,
    /// A bit for each position that has the type of its value.
    pub(crate) unknown: u8,
}

const POSITIONS: usize = 8;

impl Signature {
    /// `None` if there are too many, or one is not a single type.
    pub(crate) fn of(kinds: &[Types]) -> Option<Signature> {
        Written::of(kinds).filter(|it| it.unknown == 0).map(|it| it.known)
    }

    #[inline(always)]
    fn with(self, position: u32, kind: Types) -> Signature {
        Signature(self.0 | (kind.bits().trailing_zeros() + 1) << (4 * position))
    }

    /// Whether a function value takes these arguments, of which a `nil` is an object or a function.
    pub(crate) fn accepts(self, given: Signature) -> bool {
        let [nil, object, function] =
            [Types::NIL, Types::OBJECT, Types::FUNCTION].map(|kind| Signature(0).with(0, kind).0);
        self == given
            || (0..POSITIONS).all(|position| {
                let [wanted, given] = [self, given].map(|it| it.0 >> (4 * position) & 0xf);
                wanted == given || (given == nil && (wanted == object || wanted == function))
            })
    }
}

/// That of a function which only the general path calls. No arguments have it.
impl Default for Signature {
    fn default() -> Signature {
        Signature(u32::MAX)
    }
}

const _: () = assert!(Types::all().bits() < 1 << 14, "the default would be a real signature");

impl Written {
    /// `None` if there are too many.
    pub(crate) fn of(kinds: &[Types]) -> Option<Written> {
        let mut written = Written { known: Signature(0), unknown: 0 };
        for (position, &kind) in (0..).zip(Some(kinds).filter(|it| it.len() <= POSITIONS)?) {
            match kind.is_empty() {
                true => written.unknown |= 1 << position,
                false => written.known = written.known.with(position, kind),
            }
        }
        Some(written)
    }

    #[inline(always)]
    pub(crate) fn complete(mut self, kind_at: impl Fn(u32) -> Types) -> Signature {
        while self.unknown != 0 {
            let position = self.unknown.trailing_zeros();
            self.known = self.known.with(position, kind_at(position));
            self.unknown &= self.unknown - 1;
        }
        self.known
    }
}
