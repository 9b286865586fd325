//! Which failures deserve a warning.
//!
//! A check that fails on some visits may only seem to: the solver forgets how values depend on
//! each other where paths meet. So it is believed only if the program has not plausibly guarded
//! against it. The same goes for one that another failure kept from passing.

use brewin_hir::Fault;

use super::values::Bits;
use crate::solution::ExprKey;

/// The conditions that a place is behind, where the solver could not decide them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Guard {
    #[default]
    None,
    /// It only looks at input: `command == "pop"`.
    Input,
    /// It may rule out a placeholder or a number: `size > 0`.
    State,
    /// It may rule out any type or missing field: `node.kind == "leaf"`.
    Kind,
}

/// The strongest of some conditions, and the last of them in the text.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Guards {
    pub(super) strongest: Guard,
    pub(super) last: ExprKey,
}

impl Guards {
    pub(super) fn and(self, other: Guards) -> Guards {
        Guards { strongest: self.strongest.max(other.strongest), last: self.last.max(other.last) }
    }
}

pub(super) struct Evidence {
    pub(super) fault: Fault,
    /// Of the values to blame.
    pub(super) bits: Bits,
    /// The value to blame is what a variable holds until it has a real one, such as `nil`.
    pub(super) is_placeholder: bool,
    /// The function made that value itself, after all the conditions that it is behind.
    pub(super) is_fresh: bool,
    /// On this visit it could not pass.
    pub(super) is_total: bool,
    pub(super) own_guard: Guard,
    /// The callers' conditions included.
    pub(super) any_guard: Guard,
    /// It is in a loop or a recursion, of this function or a caller.
    pub(super) is_repeated: bool,
    pub(super) is_in_recursive_function: bool,
    /// A recursion is being solved, and may not have shown all that it does yet.
    pub(super) is_provisional: bool,
}

impl Evidence {
    pub(super) fn is_credible(&self) -> bool {
        match self.fault {
            _ if self.bits.contains(Bits::VAGUE) => false,
            Fault::UndefinedVariable
            | Fault::UndefinedFunction
            | Fault::OverloadedFunctionValue
            | Fault::DuplicateDefinition => !self.is_provisional,
            Fault::DivisionByZero | Fault::OutOfRange => self.is_certain() && self.is_unguarded(),
            Fault::UndefinedField | Fault::UndefinedMethod | Fault::InterfaceMisfit
                if self.is_provisional =>
            {
                false
            }
            // A condition on the index may pick the right function out of a table.
            Fault::WrongArgumentCount if !self.is_total && self.bits.contains(Bits::LOOSE) => {
                self.any_guard == Guard::None
            }
            _ if self.is_placeholder => self.is_credible_placeholder(),
            _ => self.is_certain() || self.any_guard < Guard::Kind,
        }
    }

    fn is_certain(&self) -> bool {
        self.is_total && !self.is_provisional
    }

    fn is_unguarded(&self) -> bool {
        self.any_guard == Guard::None
            || self.is_fresh
            || (self.own_guard == Guard::None && !self.is_repeated)
    }

    /// Right programs are full of placeholders that their logic keeps from being used.
    fn is_credible_placeholder(&self) -> bool {
        // An empty list is an ordinary state, but an empty sum is not.
        let may_be_empty_list =
            matches!(self.fault, Fault::NotAnObject | Fault::NilObject | Fault::WrongArgumentType);
        match self.bits {
            bits if bits.contains(Bits::FAILED) => false,
            bits if bits.contains(Bits::VOID) => self.is_certain() || self.any_guard < Guard::Kind,
            _ if self.is_total && self.is_fresh => true,
            _ if self.is_certain() => {
                self.is_unguarded() || (self.any_guard == Guard::Input && !may_be_empty_list)
            }
            bits if bits.contains(Bits::LOOSE) => false,
            bits if bits.contains(Bits::RECURSIVE) => {
                self.is_in_recursive_function && self.own_guard < Guard::Kind
            }
            _ => self.any_guard == Guard::None && !self.is_provisional,
        }
    }
}
