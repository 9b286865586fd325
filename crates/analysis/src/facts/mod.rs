//! An item's facts: what its code does with names and values, as steps of a stack machine.
//!
//! Flat steps, rather than a tree, let the solver leave a function at a call and come back
//! without using the Rust stack.

mod build;

use std::sync::Arc;

use brewin_hir::{BinaryOp, Body, BuiltinDef, ExprId, FunctionId, Outline, Rules, UnaryOp, VarId};

use crate::solve::Bits;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) outline: Arc<Outline>,
    pub(crate) expr_count: usize,
    pub(crate) steps: Box<[Step]>,
    /// For each function, its part of `steps`.
    pub(crate) functions: Box<[std::ops::Range<u32>]>,
    pub(crate) candidates: Box<[Candidate]>,
}

impl Facts {
    pub(crate) fn of(body: &Body, rules: &Rules) -> Facts {
        build::facts(body, rules)
    }
}

/// A place where a name may be found: a variable, or a member of the class that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    pub(crate) variable: VarId,
    pub(crate) member: Option<VarId>,
}

/// A name in the text, with its run of [`Facts::candidates`], innermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) expr: ExprId,
    pub(crate) first: u32,
    pub(crate) count: u16,
}

/// What a value is tested as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Condition,
    /// A condition that is true exactly when the place just compared is, or is not, `nil`.
    NilCheck {
        is_nil: bool,
    },
    /// A literal, whose truth is known even if it is a number.
    Literal,
    /// The left operand of a short-circuiting operator.
    Operand,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallSite {
    pub(crate) expr: ExprId,
    /// A receiver that is passed as the first argument counts.
    pub(crate) count: u32,
    pub(crate) binds_this: bool,
    pub(crate) passes_receiver: bool,
    pub(crate) is_complete: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Push(Bits),
    Builtin(ExprId, &'static BuiltinDef),
    Pop,
    Read(Name),
    /// Reads the name before a call's arguments.
    ReadCallee {
        name: Name,
        count: u32,
        is_complete: bool,
    },
    /// Leaves the value on the stack.
    Write {
        name: Name,
        declares: bool,
    },
    Field {
        expr: ExprId,
        name: VarId,
    },
    /// Keeps the receiver on the stack, below the method if it binds `this` and above it if not.
    Method {
        expr: ExprId,
        name: VarId,
    },
    /// Takes a value and an object, and leaves the value.
    SetField {
        expr: ExprId,
        name: VarId,
    },
    NewObject(ExprId),
    NewClosure(FunctionId),
    /// Takes the parent, binds the class to `environment`, and leaves the class.
    NewClass {
        expr: ExprId,
        parent: ExprId,
        environment: VarId,
    },
    Unary(ExprId, UnaryOp),
    Binary(ExprId, BinaryOp),
    /// Turns the right operand of a short-circuiting operator into the result.
    Truth(ExprId),

    EnterScope,
    /// Binds a lexical variable that has no value yet.
    Fresh(VarId),
    ExitScope,

    /// Takes a condition. Both arms follow, each leaving a value.
    Branch(ExprId, Test),
    Else,
    Merge,
    LoopStart,
    LoopTest(ExprId, Test),
    LoopEnd {
        start: u32,
    },
    /// Code that is never evaluated, but whose names should resolve.
    SkipStart,
    SkipEnd,

    CheckCall(CallSite),
    /// The argument on top is complete, and may need its copy made.
    Argument {
        expr: ExprId,
        position: u32,
        needs_copy: bool,
    },
    Call(CallSite),
    Return {
        needs_copy: bool,
    },
    End,
}
