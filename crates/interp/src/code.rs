//! A compiled program: its instructions, and the tables that they refer to.

mod interfaces;
mod op;
pub(crate) mod parts;
mod signature;

use std::ops::Range;
use std::sync::Arc;

use brewin_base::TextRange;
use brewin_hir::{
    Body, Expr, ExprId, Fit, FnId, FunctionKind, Item, Links, Lowered, NameId, Rules, Type,
};
pub(crate) use interfaces::LinkedInterface;
pub(crate) use op::{Op, Orders, Register, fallback};
use rustc_hash::FxHashMap;
pub(crate) use signature::{Signature, Written};
use smol_str::SmolStr;

use crate::Purpose;

/// Where a closure's maker finds a variable to capture.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Register(Register),
    Binding,
    Unbound,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CaptureSpec {
    pub(crate) name: NameId,
    pub(crate) source: Source,
    /// Something may assign to it later, so it needs a cell.
    pub(crate) may_change: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct FunctionCode {
    pub(crate) entry: u32,
    pub(crate) arity: u32,
    pub(crate) registers: u32,
    /// This many captures go into the registers after the parameters; the others are bound.
    pub(crate) register_captures: u32,
    pub(crate) captures: Box<[CaptureSpec]>,
    pub(crate) by_reference: Box<[bool]>,
    /// What the inner loop compares a call's arguments with, where functions have types.
    pub(crate) signature: Signature,
    pub(crate) special: Box<[SpecialParameter]>,
    pub(crate) takes_receiver: bool,
    /// Where its first instruction puts the receiver, if that is in a register.
    pub(crate) receiver: Option<Register>,
    /// Of two that overlap, the inner one comes first.
    pub(crate) guards: Vec<Guard>,
}

/// A parameter that needs more than an argument of the right type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpecialParameter {
    pub(crate) position: usize,
    pub(crate) is_shared: bool,
    /// An index into `Code::interfaces`.
    pub(crate) interface: Option<u8>,
}

/// A `try`. It costs nothing until something is raised.
#[derive(Clone, Debug)]
pub(crate) struct Guard {
    pub(crate) guarded: Range<u32>,
    /// Each exception, and where its handler starts.
    pub(crate) handlers: Vec<(SmolStr, u32)>,
}

/// What a `Resolve` knows of its call.
#[derive(Clone, Debug)]
pub(crate) struct CallSite {
    /// The callee, if it is a plain name.
    pub(crate) name: Option<NameId>,
    /// The object before the dot.
    pub(crate) receiver: Option<Register>,
    /// For each argument that a function might share: the register with its cell.
    pub(crate) cells: Box<[Option<Register>]>,
    pub(crate) written: Option<Written>,
}

/// The expression that an instruction came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) item: u32,
    pub(crate) expr: ExprId,
}

#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub(crate) rules: &'static Rules,
    pub(crate) purpose: Purpose,
    pub(crate) links: Links,
    /// Each item, and which text it is from.
    pub(crate) items: Vec<(Arc<Item>, usize)>,
    pub(crate) functions: Vec<FunctionCode>,
    pub(crate) ops: Vec<Op>,
    /// As `ops`, but one instruction may also do the work of those after it. It is empty if code
    /// may be added later, or if some function has more than `parts::WINDOW` registers.
    pub(crate) fused: Vec<Op>,
    pub(crate) interfaces: Vec<LinkedInterface>,
    pub(crate) places: Vec<Place>,
    /// Those of classes and structs.
    pub(crate) class_names: Vec<SmolStr>,
    pub(crate) fits: Vec<Fit>,
    pub(crate) call_sites: Vec<CallSite>,
    /// The globals that only ever hold one function, which captures nothing.
    pub(crate) fixed_functions: FxHashMap<NameId, FnId>,
}

impl Code {
    pub(crate) fn body(&self, item: u32) -> &Body {
        &self.items[item as usize].0.lowered.body
    }

    pub(crate) fn range(&self, place: Place) -> TextRange {
        self.items[place.item as usize].0.range(place.expr)
    }

    pub(crate) fn focus(&self, place: Place) -> TextRange {
        self.items[place.item as usize].0.focus(place.expr)
    }

    pub(crate) fn definition(&self, id: FnId) -> (&Body, &brewin_hir::Function) {
        let linked = self.links.function(id);
        let body = self.body(linked.item);
        (body, &body.outline.functions[linked.local])
    }

    /// Whether the loop is a `for`: it shares its text with the block that also holds its start.
    pub(crate) fn has_header(&self, item: u32, turns: ExprId) -> bool {
        let Lowered { body, source_map, .. } = &self.items[item as usize].0.lowered;
        source_map.parent(turns).is_some_and(|parent| {
            matches!(&body[parent], Expr::Block { statements, .. } if statements.len() == 2)
                && source_map.range(parent) == source_map.range(turns)
        })
    }

    pub(crate) fn is_thunk(&self, id: FnId) -> bool {
        self.definition(id).1.kind == FunctionKind::Thunk
    }

    /// Whether no variable of the item can have this name. Without globals, only the statements
    /// at a prompt see the variables that were declared there.
    pub(crate) fn is_no_variable(&self, item: u32, name: NameId) -> bool {
        !self.rules.has_globals
            && !self.rules.finds_names_on_call_stack()
            && !self.links.is_local(name)
            && self.body(item).outline.root().kind != FunctionKind::Script
    }

    /// What an argument must fit beyond the type that picks the overload.
    pub(crate) fn interface_of_parameter(&self, id: FnId, position: usize) -> Option<Fit> {
        let (body, function) = self.definition(id);
        let variable = &body.outline.variables[function.params[position].id];
        matches!(variable.ty, Type::Interface(_))
            .then(|| Fit { wanted: variable.ty.clone(), holder: String::new() })
    }

    pub(crate) fn has_receiver_as_parameter(&self, id: FnId) -> bool {
        let function = self.definition(id).1;
        function.params.iter().any(|param| Some(param.id) == function.receiver)
    }

    pub(crate) fn label(&self, id: FnId) -> SmolStr {
        let (body, function) = self.definition(id);
        function.label(&body.outline)
    }
}
