//! The instructions. Operands are registers of the current frame unless their name says otherwise.

use brewin_hir::{BinaryOp, Fault, FnId, NameId, Types, UnaryOp};

use super::parts::{Branch, Direct, Field, Immediate, Load, Near, Three, Two, Typed};

pub(crate) type Register = u32;

/// How many instructions follow each `Try…` instruction as its fallback. The machine skips this
/// many on success, and the compiler builds an array of this length, so a mismatch does not compile.
pub(crate) mod fallback {
    pub(crate) const VAR_FIELD: usize = 2;
    pub(crate) const GET_ELEMENT: usize = 3;
    pub(crate) const SET_ELEMENT: usize = 4;
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Op {
    Int {
        dst: Register,
        number: i64,
    },
    Constant {
        dst: Register,
        index: u32,
    },
    Move {
        dst: Register,
        src: Register,
    },
    /// A deep copy.
    Copy {
        dst: Register,
        src: Register,
    },

    /// Reads a register that may hold a cell.
    GetBoxed {
        dst: Register,
        src: Register,
    },
    SetBoxed {
        dst: Register,
        src: Register,
    },
    /// Moves the value of `src` into a cell, unless it has one, and gives the cell.
    Share {
        dst: Register,
        src: Register,
    },

    /// Reads a name's newest binding, or else the top-level function.
    GetVar {
        dst: Register,
        name: NameId,
        is_callee: bool,
    },
    /// Reads a name that no variable can have here.
    GetFunction {
        dst: Register,
        name: NameId,
        is_callee: bool,
    },
    /// Gives the binding as it is: perhaps a cell, perhaps unbound.
    PeekVar {
        dst: Register,
        name: NameId,
    },
    /// Writes the newest binding, making one if there is none.
    SetVar {
        name: NameId,
        src: Register,
    },
    /// Writes the newest binding, or the global.
    StoreVar {
        name: NameId,
        src: Register,
    },
    BindVar {
        name: NameId,
        src: Register,
    },
    ShareVar {
        dst: Register,
        name: NameId,
    },
    /// Finds what `name(…)` calls when functions may be defined later.
    GetCallee {
        dst: Register,
        name: NameId,
        arity: u32,
    },
    /// Notes how many bindings there are, for `Unbind`.
    Mark {
        dst: Register,
    },
    Unbind {
        mark: Register,
    },
    /// The bindings so far survive an error.
    Keep,
    /// Notes the order of the globals, if `old` is unbound.
    NoteFirst {
        old: Register,
        name: NameId,
    },

    NewObject {
        dst: Register,
    },
    /// A copy of the object at this index of the heap, which is a constant.
    NewRecord {
        dst: Register,
        template: u32,
    },
    /// A list of the `count` registers from `elements` on.
    NewList {
        dst: Register,
        elements: Register,
        count: u32,
    },
    NewClass {
        dst: Register,
        parent: Register,
        name: u32,
    },
    /// With `is_copied`, it gives a deep copy of the closure that it makes.
    NewClosure {
        dst: Register,
        function: FnId,
        is_copied: bool,
    },
    GetField {
        dst: Register,
        object: Register,
        name: NameId,
        is_callee: bool,
    },
    /// `GetVar` and `GetField` at once, if both are simple. Otherwise those two, which follow, run.
    TryVarField {
        dst: Register,
        variable: NameId,
        name: NameId,
    },
    SetField {
        object: Register,
        name: NameId,
        src: Register,
    },
    ShareField {
        dst: Register,
        object: Register,
        name: NameId,
    },
    SetProto {
        object: Register,
        src: Register,
    },

    Add {
        dst: Register,
        a: Register,
        b: Register,
    },
    Subtract {
        dst: Register,
        a: Register,
        b: Register,
    },
    Multiply {
        dst: Register,
        a: Register,
        b: Register,
    },
    Divide {
        dst: Register,
        a: Register,
        b: Register,
    },
    AddInt {
        dst: Register,
        a: Register,
        number: i32,
    },
    SubtractInt {
        dst: Register,
        a: Register,
        number: i32,
    },
    MultiplyInt {
        dst: Register,
        a: Register,
        number: i32,
    },
    /// `number` is positive, and division rounds.
    DivideInt {
        dst: Register,
        a: Register,
        number: i32,
    },
    /// Division by `1 << bits`.
    HighBits {
        dst: Register,
        a: Register,
        bits: u32,
    },
    /// The remainder of that division.
    LowBits {
        dst: Register,
        a: Register,
        bits: u32,
    },
    Remainder {
        dst: Register,
        a: Register,
        b: Register,
    },
    Binary {
        op: BinaryOp,
        dst: Register,
        a: Register,
        b: Register,
    },
    Unary {
        op: UnaryOp,
        dst: Register,
        src: Register,
    },

    ToBool {
        dst: Register,
        src: Register,
    },
    /// Passes a value of these types at once, and holds any other to `Code::fits[fit]`.
    CheckType {
        src: Register,
        passes: Types,
        fit: u32,
    },
    /// Fails if an argument is void.
    CheckNotVoid {
        src: Register,
    },

    NewThunk {
        dst: Register,
        function: FnId,
    },
    /// Gives the value of `src`. A thunk that has none yet is put in `spare`, and runs in a frame
    /// after that.
    Force {
        dst: Register,
        src: Register,
        spare: Register,
    },
    /// Returns from a thunk, which keeps the value.
    Settle {
        src: Register,
    },
    /// Gives the value of `src` if it is a small integer without being forced, or else jumps.
    ReadyInt {
        dst: Register,
        src: Register,
        to: u32,
    },
    Raise {
        src: Register,
    },

    Jump {
        to: u32,
    },
    /// Jumps if the truth of `src` is `when`.
    Test {
        when: bool,
        src: Register,
        to: u32,
    },
    /// Jumps if the order of the operands is in `orders`; for other types, if `op` gives `when`.
    Compare {
        op: BinaryOp,
        when: bool,
        orders: Orders,
        a: Register,
        b: Register,
        to: u32,
    },
    CompareInt {
        op: BinaryOp,
        when: bool,
        orders: Orders,
        a: Register,
        number: i32,
        to: u32,
    },
    JumpIfBound {
        src: Register,
        to: u32,
    },
    JumpIfByReference {
        callee: Register,
        position: u32,
        to: u32,
    },

    /// The arguments start at `arguments`, which becomes the callee's first register.
    Call {
        dst: Register,
        function: FnId,
        arguments: Register,
    },
    /// The arguments follow `callee`. With `binds_this`, the receiver is just before it.
    CallValue {
        dst: Register,
        callee: Register,
        count: u32,
        binds_this: bool,
    },
    /// Fails as that call would, before its arguments are evaluated.
    CheckCall {
        callee: Register,
        count: u32,
        binds_this: bool,
    },
    /// Stands before a `CallValue` where functions have types. It checks the arguments against the
    /// function in `callee`, or picks an overload if that is unbound.
    Resolve {
        callee: Register,
        site: u32,
    },
    /// Starts a function that may be a method. It gives the object, or leaves `dst` unbound.
    TakeReceiver {
        dst: Register,
    },
    CallBuiltin {
        dst: Register,
        builtin: u8,
        arguments: Register,
        count: u32,
    },
    /// The built-ins for an element, if they succeed. Otherwise the call that follows, with one
    /// move for each argument, runs.
    TryGetElement {
        dst: Register,
        array: Register,
        index: Register,
    },
    TrySetElement {
        array: Register,
        index: Register,
        src: Register,
    },
    CheckArgument {
        builtin: u8,
        position: u32,
        src: Register,
    },
    /// Prints a prompt. It is apart from the read, which may have to be tried again.
    Prompt {
        src: Register,
    },
    Return {
        src: Register,
    },
    ReturnCopy {
        src: Register,
    },

    Fail(Fault),
    Statement,
    /// Stands before each return in code for the debugger. Its place is the function.
    Leaving {
        result: Option<Register>,
    },
    Observe {
        src: Register,
    },

    // The rest are only in `Code::fused`. Each does the common case of the instructions that its
    // name lists, and leaves any other case to them.
    MoveMove(Two, Two),
    MoveMoveMove(Two, Two, Two),
    MoveInt(Two, Load),
    IntMove(Load, Two),
    IntInt(Load, Load),
    MoveJumpIfBound(Two, u32),
    MoveGetField(Two, Field),
    GetFieldAdd(Field, Three),
    /// A `MoveJumpIfBound`, and the `GetField` that it jumps to. The next is for a `SetField`.
    BoundField(Two, Field, u32),
    BoundSetField(Two, Near, NameId, u32),
    BoundFieldAdd(Two, Three, Field, u32),
    AddAdd(Three, Three),
    MultiplyMultiply(Three, Three),
    IntSetField(Load, Near, NameId),
    MultiplyAdd(Three, Three),
    MultiplyAddInt(Three, Immediate),
    MultiplyIntAdd(Immediate, Three),
    MultiplyIntAddInt(Immediate, Immediate),
    GetBoxedAdd(Two, Three),
    AddSetBoxed(Three, Near),
    AddJump(Three, u32),
    AddIntJump(Immediate, u32),
    /// `a - a / b * b`, with the registers for the quotient and the product.
    Modulo(Three, [Near; 2]),
    ModuloInt(Two, [Near; 2], i32),
    ReadyAddIntJump(Two, Immediate, u32),

    IfLessInt(Branch),
    IfAtLeastInt(Branch),
    IfEqualInt(Branch),
    IfUnequalInt(Branch),
    IfLess([Near; 2], u32),
    IfAtMost([Near; 2], u32),
    /// Loads nil into `dst`, and jumps if whether `src` is nil too is the `bool`.
    NilCompare(Two, bool, u32),
    /// The comparison is of the sum, as at the end of a counting loop.
    AddIntIfLessInt(Immediate, i32, u32),
    AddIfLess(Three, [Near; 2], u32),
    AddIfAtMost(Three, [Near; 2], u32),
    AddIntCompare(Immediate, Near, Orders, u32),

    CallDirect(Direct),
    MoveCall(Two, Direct),
    CopyCall(Two, Direct),
    AddIntCall(Immediate, Direct),
    /// All that follows the arguments, up to the `CallValue`, and the callee's `TakeReceiver`.
    CallTyped(Typed),
    CallMethod(Typed, u16),
    MoveCallTyped(Two, Typed),
    MoveCallMethod(Two, Typed, u16),
    AddReturn(Three),
    MultiplyReturn(Three),
    IntReturn(Load),
    ConstantReturn(Near, u32),
    VoidReturn,
    GetBoxedReturn(Two),

    /// A `CheckType` against `Code::interfaces` at this index.
    CheckInterface(Near, u8),
    CheckInterfaceCall(Near, u8, Direct),
    /// A `GetFunction` that cannot fail.
    Function(Near, FnId),
    /// A move of the argument, and the built-in that gives its result to the last register.
    MoveFirst(Two, Near),
    MoveRest(Two, Near),
    MoveListLength(Two, Near),
    EmptyList(Near),
}

const _: () = assert!(size_of::<Op>() == 16);

/// A set of less, equal and greater.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orders(u8);

impl Orders {
    /// The orders for which `op` gives `when`, if it compares.
    pub(crate) fn of(op: BinaryOp, when: bool) -> Option<Orders> {
        let holds = match op {
            BinaryOp::Less => 0b001,
            BinaryOp::LessEqual => 0b011,
            BinaryOp::Equal => 0b010,
            BinaryOp::NotEqual => 0b101,
            BinaryOp::GreaterEqual => 0b110,
            BinaryOp::Greater => 0b100,
            _ => return None,
        };
        Some(Orders(if when { holds } else { holds ^ 0b111 }))
    }

    #[inline(always)]
    pub(crate) fn contains(self, order: std::cmp::Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 != 0
    }
}
