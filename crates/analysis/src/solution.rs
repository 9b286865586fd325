//! What the solver found, by program-wide expression number. It holds no positions.

use std::sync::Arc;

use brewin_hir::{Fault, FnId, Links, Types};

use crate::sets::{Element, Set, Sets, index};
use crate::solve::PendingId;

index! {
    /// An expression anywhere in the program.
    pub(crate) ExprKey
}

index! {
    /// One of [`Findings::site_lists`].
    pub(crate) ListId
}

/// How the solver got to a piece of code. What it saw on a better way hides the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reach {
    #[default]
    Never,
    /// After a `return`, or behind a condition that cannot hold.
    Dead,
    /// From a function that nothing calls.
    Uncalled,
    /// Behind a condition such as `n > 100`, which other numbers would make true.
    Untaken,
    Real,
}

/// The things that can fail at one expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Check {
    /// Evaluating it.
    Own,
    /// What its parent needs of its value.
    Use,
    /// For a call: whether the callee takes the arguments.
    Call,
}

/// How a binding reaches a use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Route {
    Direct,
    Caller,
    CapturedByCopy,
    CapturedByReference,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    Expr(ExprKey),
    /// Any of these, where the solver lost track of which.
    List(ListId),
}

/// Where a binding was made, and the last step of its way to a use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub(crate) source: Source,
    pub(crate) route: Route,
}

impl Site {
    pub(crate) fn at(expr: ExprKey) -> Site {
        Site { source: Source::Expr(expr), route: Route::Direct }
    }
}

impl Element for Site {
    fn pack(self) -> u32 {
        let source = match self.source {
            Source::Expr(expr) => expr.pack() << 1,
            Source::List(list) => list.pack() << 1 | 1,
        };
        source << 2 | self.route as u32
    }

    fn unpack(packed: u32) -> Site {
        use Route::*;
        let source = match packed & 4 {
            0 => Source::Expr(ExprKey::unpack(packed >> 3)),
            _ => Source::List(ListId::unpack(packed >> 3)),
        };
        let route = [Direct, Caller, CapturedByCopy, CapturedByReference][packed as usize & 3];
        Site { source, route }
    }
}

index! {
    /// A position in `Rules::builtins`.
    pub(crate) BuiltinId
}

/// What a value refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Referent {
    Function(FnId),
    Builtin(BuiltinId),
    /// An object, class or array that this expression makes.
    MadeAt(ExprKey),
}

impl Element for Referent {
    fn pack(self) -> u32 {
        match self {
            Referent::Function(function) => function.0,
            Referent::Builtin(builtin) => 1 << 29 | builtin.pack(),
            Referent::MadeAt(expr) => 2 << 29 | expr.pack(),
        }
    }

    fn unpack(packed: u32) -> Referent {
        let index = packed & ((1 << 29) - 1);
        match packed >> 29 {
            0 => Referent::Function(FnId(index)),
            1 => Referent::Builtin(BuiltinId::unpack(index)),
            _ => Referent::MadeAt(ExprKey::unpack(index)),
        }
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Marks: u8 {
        const READS = 1;
        /// It may make a new variable or field.
        const CREATES = 1 << 1;
        const OVERWRITES_CALLER = 1 << 2;
        /// Something reads the binding that is made here.
        const IS_READ = 1 << 3;
        /// Its value may refer to more than is listed.
        const IS_OPEN = 1 << 4;
        /// It met the result of another failure, with which it might have passed.
        const IS_EXCUSED = 1 << 5;
        /// A loop whose body runs.
        const TURNS = 1 << 6;
        /// A loop in which something can change the condition, or leave.
        const MAY_END = 1 << 7;
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Seen {
    pub(crate) sites: Set<Site>,
    pub(crate) referents: Set<Referent>,
    pub(crate) types: Types,
    /// For a declaration: what is assigned to its variable later.
    pub(crate) assigned: Types,
    pub(crate) reach: Reach,
    /// For each check, the best way on which it could pass.
    pub(crate) passed: [Reach; 3],
}

/// How far the loops or the recursion around a failure had got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Moment {
    #[default]
    Anytime,
    FirstTurn,
    LaterTurn,
    /// In a call that the function made of itself.
    RecursiveCall,
    /// The value is the result of such a call.
    BaseCase,
}

/// One visit on which a check could fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Failure {
    pub(crate) expr: ExprKey,
    pub(crate) check: Check,
    pub(crate) fault: Fault,
    /// The types to blame: of the operand, or of both.
    pub(crate) culprits: [Types; 2],
    /// The expressions that made those operands.
    pub(crate) origins: [Set<ExprKey>; 2],
    /// For an index out of range: the index and the length, where each is one known number.
    pub(crate) numbers: [Option<i32>; 2],
    pub(crate) reach: Reach,
    pub(crate) moment: Moment,
    /// On this visit it could not pass.
    pub(crate) is_total: bool,
    /// A run is likely to be able to meet it, so it deserves a warning.
    pub(crate) is_credible: bool,
    /// The call through which the function was entered.
    pub(crate) call: Option<ExprKey>,
    /// The innermost thunk that it is in. In a solution it is set only if nothing forces that.
    pub(crate) thunk: Option<PendingId>,
}

/// A place that may be the first to force a delayed value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Forcing {
    pub(crate) delay: ExprKey,
    pub(crate) by: ExprKey,
    /// Only paths that a run may take were counted.
    pub(crate) is_real: bool,
}

/// Something worth a remark that only following the program shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Note {
    ClosesPrototypeCycle,
    BoolInArithmetic,
    /// The right operand assigns to the left one.
    LeftOperandChanges,
    /// A closure that captured `this` is called as a method.
    RebindsCapturedThis,
    /// A method of a deep copy assigns to a variable that it captured by reference.
    AssignsCopiedCapture,
    /// A recursive call that, with these arguments, never comes back.
    MissesBaseCase,
    /// A loop that was read once instead of being followed turn by turn.
    BlurredLoop,
    /// A `catch` may take what this raises.
    Caught,
    /// What this raises ends every run.
    Uncaught,
    MayBeUncaught,
    /// A delayed value that code makes and nothing forces.
    NeverForced,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct FunctionFindings {
    /// What its calls give.
    pub(crate) result: Types,
    /// It is in a cycle of calls.
    pub(crate) is_recursive: bool,
    /// Some calls of it were not followed.
    pub(crate) is_blurred: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Findings {
    pub(crate) seen: Vec<Seen>,
    /// Apart from `seen`, because whole-file checks scan them.
    pub(crate) marks: Vec<Marks>,
    pub(crate) functions: Vec<FunctionFindings>,
    /// Each function with each call that can reach it. Sorted.
    pub(crate) calls: Vec<(FnId, ExprKey)>,
    pub(crate) sets: Sets,
    /// What did not fit into `seen`. Sorted by expression.
    pub(crate) more_sites: Vec<(ExprKey, Set<Site>)>,
    pub(crate) more_referents: Vec<(ExprKey, Set<Referent>)>,
    /// Sorted by expression and check.
    pub(crate) failures: Vec<Failure>,
    pub(crate) notes: Vec<(ExprKey, Note)>,
    /// Sorted by delayed value, and then in the order of a run.
    pub(crate) forcings: Vec<Forcing>,
    pub(crate) site_lists: Vec<Vec<ExprKey>>,
    /// The steps that solving took. Tests use it to see how the work grows, without a clock.
    pub(crate) work: usize,
}

#[derive(Debug)]
pub(crate) struct Solution {
    pub(crate) links: Arc<Links>,
    /// Where each item's expressions start, and the total.
    pub(crate) first_exprs: Vec<ExprKey>,
    pub(crate) findings: Findings,
}

impl Findings {
    fn all_of<'f, T: Element>(
        &'f self,
        first: Set<T>,
        more: &'f [(ExprKey, Set<T>)],
        expr: ExprKey,
    ) -> impl Iterator<Item = T> {
        let rest = more[more.partition_point(|entry| entry.0 < expr)..].iter();
        let rest = rest.take_while(move |entry| entry.0 == expr).map(|entry| entry.1);
        std::iter::once(first).chain(rest).flat_map(|set| self.sets.iter(set))
    }

    /// An expression's sites, with lists left as they are.
    pub(crate) fn sites(&self, expr: ExprKey) -> impl Iterator<Item = Site> {
        self.all_of(self.seen[expr.index()].sites, &self.more_sites, expr)
    }

    /// The expressions that a site stands for.
    pub(crate) fn binders<'f>(&'f self, site: &'f Site) -> &'f [ExprKey] {
        match &site.source {
            Source::Expr(expr) => std::slice::from_ref(expr),
            Source::List(list) => &self.site_lists[list.index()],
        }
    }

    pub(crate) fn referents(&self, expr: ExprKey) -> Vec<Referent> {
        let first = self.seen[expr.index()].referents;
        let mut referents: Vec<_> = self.all_of(first, &self.more_referents, expr).collect();
        referents.sort_unstable_by_key(|&referent| referent.pack());
        referents.dedup();
        referents
    }
}
