//! An item's facts: what its code does with names and values, as steps of a stack machine.
//!
//! Flat steps, rather than a tree, let the solver leave a function at a call and come back
//! without using the Rust stack.

mod build;
mod cases;
mod conditions;
mod exceptions;
mod typed;

use std::ops::Range;
use std::sync::Arc;

use brewin_hir::{
    BinaryOp, Body, BuiltinDef, Callees, Expr, ExprId, Fault, Outline, Rules, UnaryOp, VarId,
};
use brewin_hir::{FunctionId, Type, Types};
use smol_str::SmolStr;

use crate::sets::index;

index! {
    /// A position in [`Facts::steps`].
    pub(crate) StepId
}

index! {
    /// A position in [`Facts::strings`].
    pub(crate) StringId
}

index! {
    /// A position in [`Facts::types`].
    pub(crate) TypeId
}

impl StepId {
    pub(crate) fn next(self) -> StepId {
        StepId(self.0 + 1)
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) outline: Arc<Outline>,
    pub(crate) expr_count: usize,
    pub(crate) steps: Box<[Step]>,
    /// For each function, its part of `steps`.
    pub(crate) functions: Box<[Range<StepId>]>,
    pub(crate) candidates: Box<[Candidate]>,
    pub(crate) strings: Box<[SmolStr]>,
    pub(crate) types: Box<[Type]>,
}

impl Facts {
    pub(crate) fn of(body: &Body, rules: &Rules) -> Facts {
        build::facts(body, rules)
    }

    pub(crate) fn candidates_of(&self, name: Name) -> &[Candidate] {
        &self.candidates[name.first as usize..][..name.count.into()]
    }
}

/// As much of a literal as the solver follows. Editing a printed sentence changes no fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Nil,
    /// The `nil` of a function that gives no result.
    Void,
    /// What such a function gives where that is no `nil`.
    Nothing,
    Bool(bool),
    /// An integer or a float between these two. The extremes of `i32` stand for no bound.
    Number(Types, i32, i32),
    /// Only a word's text is kept, since programs compare words.
    Str(Option<StringId>),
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
    first: u32,
    count: u16,
}

/// What a condition asks, which tells what the code behind it may rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Question {
    /// `i < n`
    Order,
    /// `next != nil`
    Nil,
    /// `kind == "leaf"`, `is_done`: the answer may tell what type some other value has.
    Kind,
    /// The same, and asked more than once in the item, so its branches may belong together.
    RepeatedKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branch {
    /// The condition, or the short-circuiting operator whose left operand it is.
    pub(crate) expr: ExprId,
    pub(crate) is_operator: bool,
    /// It and the `if`s just before it cover every case.
    pub(crate) is_last_case: bool,
    pub(crate) question: Question,
    pub(crate) else_at: StepId,
    pub(crate) merge_at: StepId,
}

/// What the arms of a branch know about a part of its condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Implication {
    /// The `expr` of the branch or the loop's test.
    pub(crate) condition: ExprId,
    /// The part's truth where the whole is false, and where it is true.
    pub(crate) outcomes: [Option<bool>; 2],
}

/// How a call names its callee.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CalleeName {
    Variable(VarId),
    Field(VarId),
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CallSite {
    pub(crate) expr: ExprId,
    pub(crate) callee: CalleeName,
    /// A receiver that is passed as the first argument counts.
    pub(crate) count: u32,
    pub(crate) binds_this: bool,
    pub(crate) passes_receiver: bool,
    pub(crate) is_complete: bool,
}

/// A [`brewin_hir::Check`], without its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    None,
    Fails(Fault),
    ToBool,
    Fits(TypeId),
    IsVariable(Name),
    MissingField,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Push(ExprId, Constant),
    /// Pushes the value of code with a syntax error.
    Broken(ExprId),
    Builtin(ExprId, &'static BuiltinDef),
    Pop,
    /// Exchanges the two values on top.
    Swap,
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
    /// Takes a field's first value, and leaves the object below it.
    StartField(VarId),
    /// Checks or converts the value on top.
    Check(ExprId, Verdict),
    /// The value on top is declared to have this type.
    Declared(Types),
    /// Takes so many elements.
    NewList(ExprId, u32),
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
    /// The two operands on top are about to be compared or, with no operator, one is tested.
    Imply(Implication, Option<BinaryOp>),

    EnterScope,
    /// Binds a lexical variable that has no value yet.
    Fresh(VarId),
    ExitScope,

    /// Takes a condition. Both arms follow.
    Branch(Branch),
    Else {
        has_value: bool,
    },
    Merge {
        has_value: bool,
    },
    LoopStart {
        expr: ExprId,
        end_at: StepId,
        has_return: bool,
    },
    LoopTest(ExprId, Question),
    LoopEnd,
    /// Code that is never evaluated, but whose names should resolve.
    SkipStart {
        end_at: StepId,
    },
    SkipEnd,

    /// Keeps the exceptions that are on their way on the stack, until `TryMerge`.
    TryStart {
        body_end: StepId,
        end_at: StepId,
    },
    TryEnd,
    Catch {
        word: Constant,
        end_at: StepId,
    },
    CatchEnd,
    TryMerge,
    Raise(ExprId),
    /// The call that has just ended may have raised an exception.
    RaiseAgain,
    DelayStart {
        expr: ExprId,
        end_at: StepId,
    },
    DelayEnd,
    Force(ExprId),

    CheckCall(CallSite),
    /// Where the arguments came first: checks them, and moves the callee below them.
    PlaceCallee(CallSite),
    /// The argument on top is complete, and may need its copy made.
    Argument {
        expr: ExprId,
        position: u32,
        needs_copy: bool,
        /// Where functions overload by types, what its text says; see [`Body::argument_kind`].
        kind: Types,
    },
    Call(CallSite),
    Return {
        needs_copy: bool,
    },
    End,
}

/// How a call fails whose head the dialect does not allow.
pub(crate) fn refused_callee(body: &Body, callee: ExprId, rules: &Rules) -> Option<Fault> {
    match (rules.callees, &body[callee]) {
        (Callees::Any, _)
        | (_, Expr::Builtin(_) | Expr::Broken(_))
        | (Callees::Names, Expr::Var(_)) => None,
        (Callees::Names, _) => Some(Fault::NotCallable),
        (Callees::Builtins, _) => Some(Fault::UndefinedFunction),
    }
}
