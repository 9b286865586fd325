//! What can be said of a program by names alone, regardless of order and of who calls whom: the
//! types that each variable, field and result may have, and what each step may assign or call.
//!
//! It is coarse but takes one pass, and is only taken once the solver has had to skip something.

mod taking;

use std::ops::Range;

use brewin_hir::{FnId, NameId, Overloading, Target, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::facts::{CallSite, CalleeName};
use crate::sets::index;
use crate::solve::program::{Item, Place, Program, StepKey};

/// A name that more functions than this are assigned to is taken to give and take anything.
const FEW_FUNCTIONS: usize = 4;

/// The functions that a call may reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::solve) enum Callees {
    Function(FnId),
    /// Whatever the variables or fields of a name hold, for so many arguments.
    HeldBy(Place, usize),
    Any(usize),
}

impl Callees {
    pub(in crate::solve) fn of(program: &Program<'_>, item: Item<'_>, site: CallSite) -> Callees {
        let count = site.count as usize;
        match site.callee {
            CalleeName::Variable(name) if program.rules.overloading == Overloading::ByTypes => {
                Callees::HeldBy(Place::Variable(item.name(name)), count)
            }
            CalleeName::Variable(name) => match program.links.callee(item.name(name), count) {
                Target::Function(function) => Callees::Function(function),
                _ => Callees::HeldBy(Place::Variable(item.name(name)), count),
            },
            CalleeName::Field(name) => Callees::HeldBy(Place::Field(item.name(name)), count),
            CalleeName::Other => Callees::Any(count),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    Assigns(Place),
    Calls(Callees),
}

index! {
    /// A place, a function's result, or an intermediate value.
    Node
}

#[derive(Clone, Debug, Default)]
struct Holder {
    /// The functions that are assigned to it where they are written.
    functions: Vec<FnId>,
    /// It is given something else too.
    is_opaque: bool,
    /// It is read other than to be called.
    is_read: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Census {
    types: Vec<Types>,
    places: FxHashMap<Place, Node>,
    holders: FxHashMap<Place, Holder>,
    /// The functions that an unknown callee may be, by their parameter count.
    values: FxHashMap<usize, Vec<FnId>>,
    ref_parameters: FxHashSet<NameId>,
    /// Sorted by step.
    effects: Vec<(StepKey, Effect)>,
}

impl Census {
    pub(super) fn types(&self, place: Place) -> Types {
        match (place, self.places.get(&place)) {
            (Place::Arrays | Place::Variable(NameId::THIS), _) => Types::all(),
            (_, node) => node.map_or(Types::empty(), |node| self.types[node.index()]),
        }
    }

    /// The functions, if all are known by name.
    fn named<'c>(&'c self, program: &Program<'c>, callees: &'c Callees) -> Option<&'c [FnId]> {
        match callees {
            Callees::Function(function) => Some(std::slice::from_ref(function)),
            Callees::HeldBy(Place::Variable(name), _)
                if !program.links.overloads(*name).is_empty() =>
            {
                let is_by_types = program.rules.overloading == Overloading::ByTypes;
                Some(if is_by_types { program.links.overloads(*name) } else { &[] })
            }
            Callees::HeldBy(place, _) => match self.holders.get(place) {
                Some(holder) => (!holder.is_opaque).then_some(&holder.functions),
                None => Some(&[]),
            },
            Callees::Any(_) => None,
        }
    }

    /// The functions, and whether a built-in may be among them.
    pub(super) fn functions(&self, program: &Program<'_>, callees: Callees) -> (Vec<FnId>, bool) {
        match (self.named(program, &callees), callees) {
            (None, Callees::HeldBy(_, count) | Callees::Any(count)) => (
                self.values.get(&count).cloned().unwrap_or_default(),
                program.rules.builtins_are_values,
            ),
            (named, _) => (named.unwrap_or_default().to_vec(), false),
        }
    }

    pub(super) fn result(&self, program: &Program<'_>, callees: Callees) -> Types {
        let few = self.named(program, &callees).filter(|named| named.len() <= FEW_FUNCTIONS);
        few.map_or(Types::all(), |few| few.iter().map(|id| self.types[id.index()]).collect())
    }

    pub(super) fn is_ref_parameter(&self, name: NameId) -> bool {
        self.ref_parameters.contains(&name)
    }

    pub(super) fn effects(&self, steps: Range<StepKey>) -> impl Iterator<Item = Effect> {
        let before = |step| self.effects.partition_point(|effect| effect.0 < step);
        self.effects[before(steps.start)..before(steps.end)].iter().map(|effect| effect.1)
    }
}
