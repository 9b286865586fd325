//! Joins a program's items: one number for each name and function, and for each function the
//! names that can cross its boundary.

mod graph;
mod visibility;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use smol_str::SmolStr;

use crate::{
    FunctionId, FunctionKind, Outline, Overloading, Receiver, Rules, Types, VarId, Variable,
};

/// A variable or field name. Each lexical local has a number of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub u32);

impl NameId {
    pub const THIS: NameId = NameId(0);
    pub const PROTO: NameId = NameId(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A function anywhere in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FnId(pub u32);

impl FnId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a name means among the top-level functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Function(FnId),
    /// Functions have the name, but no single one fits.
    NoMatch,
    NotAFunction,
}

type Names = SmallVec<[NameId; 4]>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkedFunction {
    pub item: u32,
    pub local: FunctionId,
    pub arity: usize,
    /// Each parameter's type, where functions overload by them.
    pub kinds: Box<[Types]>,
    /// It takes the place of an earlier top-level function or type.
    pub repeats_earlier: bool,
    /// The names that a closure of it must capture, if they are bound. Sorted.
    pub captures: Names,
    /// Names in its text that may be bound before it starts. Sorted.
    inherited: Names,
    /// Names in its text that a function it calls may look for. Sorted.
    exposed: Names,
    /// Callers come before their callees, and functions in a cycle share a rank.
    pub rank: u32,
}

impl LinkedFunction {
    pub fn inherits(&self, name: NameId) -> bool {
        self.inherited.binary_search(&name).is_ok()
    }

    pub fn exposes(&self, name: NameId) -> bool {
        self.exposed.binary_search(&name).is_ok()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Name {
    text: SmolStr,
    is_local: bool,
    is_assigned: bool,
    is_parameter: bool,
    is_assigned_field: bool,
    is_field: bool,
    /// A function that did not bind it may change it.
    is_changed_from_afar: bool,
    /// A function other than the script uses this global.
    is_used_in_function: bool,
    is_type: bool,
    /// The lowest rank of a function that binds it.
    first_binder: u32,
    /// Of two that no call can tell apart, only the later is here.
    overloads: SmallVec<[FnId; 1]>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Links {
    names: Vec<Name>,
    /// How many of `names`, from the first, something in a whole program binds.
    bound_names: usize,
    by_text: FxHashMap<SmolStr, NameId>,
    /// For each item, where its variables start in `variables` and its functions in `functions`.
    items: Vec<(u32, u32)>,
    variables: Vec<NameId>,
    functions: Vec<LinkedFunction>,
    /// The parameter counts and positions at which a function value may take a reference.
    ref_positions: Vec<(usize, usize)>,
    has_references: bool,
    this_is_aliased: bool,
    entry_function: Option<&'static str>,
    overloading: Overloading,
}

impl Links {
    /// For a program that comes one item at a time.
    pub fn empty(rules: &Rules) -> Links {
        let mut links = Links {
            names: Vec::new(),
            bound_names: 0,
            by_text: FxHashMap::default(),
            items: Vec::new(),
            variables: Vec::new(),
            functions: Vec::new(),
            ref_positions: Vec::new(),
            has_references: false,
            this_is_aliased: true,
            entry_function: rules.entry_function,
            overloading: rules.overloading,
        };
        // These two have fixed numbers, also in a language where no program can name them.
        links.intern(&SmolStr::new_static(rules.receiver_name.unwrap_or("(receiver)")));
        links.intern(&SmolStr::new_static(rules.prototype_field.unwrap_or("(prototype)")));
        links
    }

    /// Links a whole program.
    pub fn new(rules: &Rules, items: &[&Outline]) -> Links {
        let mut links = Links::empty(rules);
        links.number_names(items);
        for (item, outline) in (0..).zip(items) {
            links.add_functions(item, outline);
        }
        links.closed(rules, items)
    }

    /// Works out what crosses the functions' boundaries, now that `items` are all there will be.
    /// Every number stays.
    #[must_use]
    pub fn closed(mut self, rules: &Rules, items: &[&Outline]) -> Links {
        if rules.finds_names_on_call_stack() {
            self.names[NameId::THIS.index()].is_parameter |= rules.receiver == Receiver::This;
            visibility::dynamic(&mut self, items);
        } else {
            visibility::lexical(&mut self, items);
        }
        self
    }

    /// Numbers one more item's names and functions, and returns its index. What crosses its
    /// functions' boundaries stays unknown.
    pub fn add_item(&mut self, outline: &Outline) -> u32 {
        let item = self.items.len() as u32;
        self.items.push((self.variables.len() as u32, self.functions.len() as u32));
        for variable in outline.variables.values() {
            let id = self.add_variable(variable);
            self.variables.push(id);
        }
        self.add_functions(item, outline);
        item
    }

    /// Names that nothing binds come last, so that a half-typed name renumbers no other.
    fn number_names(&mut self, items: &[&Outline]) {
        let count: usize = items.iter().map(|outline| outline.variables.len()).sum();
        self.variables.reserve(count);
        self.names.reserve(count / 2);
        self.by_text.reserve(count / 3);
        let (mut only_used, mut functions, mut is_in_head) = (Vec::new(), 0, Vec::new());
        for outline in items {
            self.items.push((self.variables.len() as u32, functions));
            functions += outline.functions.len() as u32;
            is_in_head.clear();
            is_in_head.resize(outline.variables.len(), false);
            for function in outline.functions.values() {
                for id in function.params.iter().map(|param| param.id).chain(function.name) {
                    is_in_head[id.into_raw().into_u32() as usize] = true;
                }
            }
            for (own, &is_in_head) in outline.variables.values().zip(&is_in_head) {
                let id = if is_in_head
                    || own.is_assigned
                    || own.is_assigned_field
                    || own.owner.is_some()
                {
                    self.add_variable(own)
                } else {
                    only_used.push((self.variables.len(), own));
                    NameId::THIS
                };
                self.variables.push(id);
            }
        }
        self.bound_names = self.names.len();
        for (position, variable) in only_used {
            self.variables[position] = self.add_variable(variable);
        }
        self.functions.reserve(functions as usize);
    }

    fn add_variable(&mut self, variable: &Variable) -> NameId {
        let id = match variable.owner {
            Some(_) => self.push_name(&variable.name, true),
            None => self.intern(&variable.name),
        };
        let name = &mut self.names[id.index()];
        name.is_assigned |= variable.is_assigned;
        name.is_assigned_field |= variable.is_assigned_field;
        name.is_field |= variable.is_field;
        id
    }

    fn add_functions(&mut self, item: u32, outline: &Outline) {
        for (local, _) in outline.functions.iter() {
            self.add_function(item, local, outline);
        }
    }

    fn add_function(&mut self, item: u32, local: FunctionId, outline: &Outline) {
        let function = &outline.functions[local];
        let typed = function.params.iter().filter(|_| self.overloading == Overloading::ByTypes);
        let kinds = typed.map(|param| outline.variables[param.id].ty.kind()).collect();
        let (id, arity) = (FnId(self.functions.len() as u32), function.params.len());
        let (captures, inherited, exposed) = Default::default();
        self.functions.push(LinkedFunction {
            item,
            local,
            arity,
            kinds,
            repeats_earlier: false,
            captures,
            inherited,
            exposed,
            rank: 0,
        });
        for param in &function.params {
            let name = self.name(item, param.id);
            self.names[name.index()].is_parameter = true;
            self.has_references |= param.is_ref;
        }
        let Some(name) = function.name.map(|name| self.name(item, name)) else { return };
        let name = &mut self.names[name.index()];
        self.functions[id.index()].repeats_earlier = match function.kind {
            FunctionKind::Type => std::mem::replace(&mut name.is_type, true),
            FunctionKind::TopLevel => {
                let (before, own) = (name.overloads.len(), &self.functions[id.index()]);
                name.overloads.retain(|other| {
                    let other = &self.functions[other.index()];
                    self.overloading != Overloading::None
                        && (other.arity, &other.kinds) != (own.arity, &own.kinds)
                });
                name.overloads.push(id);
                name.overloads.len() <= before
            }
            _ => false,
        };
    }

    fn push_name(&mut self, text: &SmolStr, is_local: bool) -> NameId {
        let text = text.clone();
        self.names.push(Name { text, is_local, first_binder: u32::MAX, ..Name::default() });
        NameId(self.names.len() as u32 - 1)
    }

    pub fn intern(&mut self, text: &SmolStr) -> NameId {
        let next = NameId(self.names.len() as u32);
        match *self.by_text.entry(text.clone()).or_insert(next) {
            id if id == next => self.push_name(text, false),
            known => known,
        }
    }

    /// The name that is not a lexical local and has this text.
    pub fn find(&self, text: &str) -> Option<NameId> {
        self.by_text.get(text).copied()
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = NameId> + use<> {
        (0..self.names.len() as u32).map(NameId)
    }

    pub fn name(&self, item: u32, variable: VarId) -> NameId {
        self.variables[(self.items[item as usize].0 + variable.into_raw().into_u32()) as usize]
    }

    /// The names of an item's variables and fields.
    pub fn names_in(&self, item: u32) -> &[NameId] {
        let end =
            self.items.get(item as usize + 1).map_or(self.variables.len(), |next| next.0 as usize);
        &self.variables[self.items[item as usize].0 as usize..end]
    }

    pub fn text(&self, name: NameId) -> &SmolStr {
        &self.names[name.index()].text
    }

    pub fn is_local(&self, name: NameId) -> bool {
        self.names[name.index()].is_local
    }

    /// Whether anything in the program gives a variable of this name a value.
    fn is_bound_somewhere(&self, name: NameId) -> bool {
        self.is_assigned(name) || self.names[name.index()].is_parameter
    }

    pub fn is_assigned(&self, name: NameId) -> bool {
        self.names[name.index()].is_assigned
    }

    pub fn is_assigned_field(&self, name: NameId) -> bool {
        self.names[name.index()].is_assigned_field
    }

    /// Whether a function other than the one that binds the variable may change it.
    pub fn is_changed_from_afar(&self, name: NameId) -> bool {
        self.names[name.index()].is_changed_from_afar
    }

    /// Whether anything but the script's own statements may look up this global.
    pub fn is_shared_global(&self, name: NameId) -> bool {
        let name = &self.names[name.index()];
        name.is_used_in_function || name.is_field
    }

    /// False if `name` is surely unbound whenever `function` starts.
    pub fn may_be_bound_before(&self, function: FnId, name: NameId) -> bool {
        name == NameId::THIS
            || self.names[name.index()].first_binder <= self.function(function).rank
    }

    /// Whether any function has a `ref` parameter.
    pub fn has_references(&self) -> bool {
        self.has_references
    }

    /// Whether a program could tell that `this` shares the cell of the variable before the dot.
    pub fn this_is_aliased(&self) -> bool {
        self.this_is_aliased
    }

    /// Whether a function value with `arity` parameters may take this one by reference.
    pub fn may_take_reference(&self, arity: usize, position: usize) -> bool {
        self.ref_positions.binary_search(&(arity, position)).is_ok()
    }

    pub fn functions(&self) -> impl ExactSizeIterator<Item = FnId> + use<> {
        (0..self.functions.len() as u32).map(FnId)
    }

    pub fn function(&self, id: FnId) -> &LinkedFunction {
        &self.functions[id.index()]
    }

    pub fn function_id(&self, item: u32, local: FunctionId) -> FnId {
        FnId(self.items[item as usize].1 + local.into_raw().into_u32())
    }

    /// The function that is the item itself.
    pub fn root_of(&self, item: u32) -> FnId {
        FnId(self.items[item as usize].1)
    }

    pub fn overloads(&self, name: NameId) -> &[FnId] {
        &self.names[name.index()].overloads
    }

    /// The argument counts that the top-level functions of this name take.
    pub fn arities(&self, name: NameId) -> Vec<std::ops::RangeInclusive<usize>> {
        let arities = self.overloads(name).iter().map(|&id| self.function(id).arity);
        arities.map(|arity| arity..=arity).collect()
    }

    /// What a call of `name` with so many arguments reaches.
    pub fn callee(&self, name: NameId, arity: usize) -> Target {
        let overloads = self.overloads(name);
        match overloads.iter().find(|&&id| self.function(id).arity == arity) {
            Some(&id) => Target::Function(id),
            None if overloads.is_empty() => Target::NotAFunction,
            None => Target::NoMatch,
        }
    }

    /// What a call of `name` reaches where functions overload by types. Each argument has one
    /// type, and `NIL` is a `nil` that stands in no place: it prefers objects to functions.
    pub fn callee_by_types(&self, name: NameId, arguments: &[Types]) -> Target {
        let overloads = self.overloads(name);
        let fitting = |nil: Types| {
            overloads.iter().filter(move |&&id| {
                let fits = |(&param, &argument): (&Types, &Types)| {
                    param.intersects(if argument == Types::NIL { nil } else { argument })
                };
                let params = &self.function(id).kinds;
                params.len() == arguments.len() && params.iter().zip(arguments).all(fits)
            })
        };
        let mut others = fitting(Types::OBJECT | Types::FUNCTION);
        let only = || others.next().filter(|_| others.next().is_none());
        match fitting(Types::OBJECT).next().or_else(only) {
            Some(&id) => Target::Function(id),
            None if overloads.is_empty() => Target::NotAFunction,
            None => Target::NoMatch,
        }
    }

    /// What `name` is as a value, when no variable has it.
    pub fn function_value(&self, name: NameId) -> Target {
        match *self.overloads(name) {
            [] => Target::NotAFunction,
            [only] => Target::Function(only),
            _ => Target::NoMatch,
        }
    }

    /// Whether the two number their functions and bound names alike, and say the same of what
    /// each may be given and where it may be seen. Spellings and ranks do not count.
    pub fn binds_like(&self, other: &Links) -> bool {
        fn name(name: &Name) -> impl PartialEq {
            let flags = [name.is_local, name.is_assigned, name.is_assigned_field];
            (flags, name.is_changed_from_afar, &name.overloads[..])
        }
        fn function(own: &LinkedFunction) -> impl PartialEq {
            let names = [&own.captures[..], &own.inherited[..], &own.exposed[..]];
            (own.item, own.arity, &own.kinds, names)
        }
        let [names, others] = [self, other].map(|links| links.names[..links.bound_names].iter());
        (self.has_references, self.main()) == (other.has_references, other.main())
            && names.map(name).eq(others.map(name))
            && self.functions.iter().map(function).eq(other.functions.iter().map(function))
    }

    /// The function that a run starts with, in a language that has an entry function.
    pub fn main(&self) -> Target {
        let name = self.entry_function.and_then(|name| self.find(name));
        name.map_or(Target::NotAFunction, |name| self.callee(name, 0))
    }
}
