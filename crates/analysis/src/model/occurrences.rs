//! The names that mean one and the same thing, and so must be renamed together.

use brewin_hir::{Expr, NameId, Overloading, Rules, Scoping, Target, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loc, Model, Role};
use crate::solution::{ListId, Reach, Source};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Name(Loc),
    SiteList(ListId),
    /// The field of the objects made here.
    FieldOf(Loc),
    /// The field that this struct or interface declares.
    MemberOf(Loc),
    /// A variable that the text alone tells from all others.
    Local(NameId),
    /// The field of any object at all.
    AnyField,
}

#[derive(Default)]
struct Graph {
    edges: FxHashMap<Node, Vec<Node>>,
}

impl Graph {
    fn link(&mut self, a: Node, b: Node) {
        self.edges.entry(a).or_default().push(b);
        self.edges.entry(b).or_default().push(a);
    }

    fn component(&self, start: Node) -> FxHashSet<Node> {
        let (mut reached, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
        while let Some(node) = pending.pop() {
            pending.extend(
                self.edges.get(&node).into_iter().flatten().filter(|&&next| reached.insert(next)),
            );
        }
        reached
    }
}

impl Model<'_> {
    /// Links each name with its bindings: two bindings that one use can see belong together.
    fn link_bindings(self, names: &[Loc], graph: &mut Graph) {
        let (findings, mut opened) = (self.findings(), FxHashSet::default());
        for &name in names {
            for site in findings.sites(self.key(name)) {
                let node = match site.source {
                    Source::Expr(binder) => Node::Name(self.loc(binder)),
                    Source::List(list) => Node::SiteList(list),
                };
                graph.link(Node::Name(name), node);
                if matches!(site.source, Source::List(list) if opened.insert(list)) {
                    for &binder in findings.binders(&site) {
                        graph.link(node, Node::Name(self.loc(binder)));
                    }
                }
            }
        }
    }

    /// Links the names of one lexical variable, also where no run finds it bound.
    fn link_locals(self, names: &[Loc], graph: &mut Graph) {
        for &name in names {
            let mut next = Some(name.expr);
            while let Some(&Expr::Var(var)) = next.map(|expr| self.expr(name.to(expr))) {
                let variable = self.links().name(name.item, var.id);
                if self.links().is_local(variable) {
                    graph.link(Node::Name(name), Node::Local(variable));
                }
                next = var.otherwise;
            }
        }
    }

    /// Links the definitions that make a run fail just because they have one name.
    fn link_clashes(self, names: &[Loc], graph: &mut Graph) {
        let (mut functions, mut parameters) = (FxHashMap::default(), FxHashMap::default());
        let Rules { checks_definitions, overloading, declares_in_function, .. } = *self.rules;
        for &name in names {
            let first = match self.role(name) {
                Some(Role::Function)
                    if checks_definitions || overloading == Overloading::ByTypes =>
                {
                    let function = self.links().function(self.links().root_of(name.item));
                    let shape = (function.arity, &function.kinds);
                    *functions
                        .entry((overloading != Overloading::None).then_some(shape))
                        .or_insert(name)
                }
                Some(Role::Parameter { .. }) if checks_definitions || declares_in_function => {
                    *parameters.entry(self.parent(name)).or_insert(name)
                }
                _ => continue,
            };
            graph.link(Node::Name(name), Node::Name(first));
        }
    }

    fn is_unreached(self, loc: Loc) -> bool {
        self.seen(loc).reach < Reach::Real
    }

    /// The last variable that the name is looked for as.
    fn outermost_variable(self, loc: Loc) -> Option<NameId> {
        match *self.expr(loc) {
            Expr::Var(var) => match var.otherwise {
                Some(next) => self.outermost_variable(loc.to(next)),
                None => Some(self.links().name(loc.item, var.id)),
            },
            _ => None,
        }
    }

    /// Code that nothing calls yet may read a variable that its callers will have. That is taken
    /// to be one around it or at the start of the program, and failing those any.
    fn link_future_bindings(self, names: &[Loc], graph: &mut Graph) {
        let is_unresolved = |&&name: &&Loc| {
            self.is_unreached(name)
                && self.role(name) != Some(Role::Member)
                && !self.creates(name)
                && self.findings().sites(self.key(name)).next().is_none()
        };
        let mut linked = FxHashMap::default();
        for &name in names.iter().filter(is_unresolved) {
            let Some(variable) = self.outermost_variable(name) else { continue };
            let first = *linked.entry((name.item, variable)).or_insert(name);
            graph.link(Node::Name(name), Node::Name(first));
            if first != name {
                continue;
            }
            let binders = names.iter().copied().filter(|&binder| {
                self.role(binder) == Some(Role::Write)
                    && self.creates(binder)
                    && self.outermost_variable(binder) == Some(variable)
            });
            let is_in_start = |binder: Loc| {
                self.links().main() == Target::Function(self.links().root_of(binder.item))
            };
            let is_certain = binders.clone().any(is_in_start);
            for binder in
                binders.filter(|&own| !is_certain || own.item == name.item || is_in_start(own))
            {
                graph.link(Node::Name(name), Node::Name(binder));
            }
        }
    }

    /// Links a field with the one that it overrides, and one of an unknown object with all. A method
    /// that nothing calls yet will be called on the objects that inherit it.
    fn link_fields(self, fields: &[Loc], graph: &mut Graph) {
        let index = self.field_index();
        let writes = fields.iter().filter(|&&field| self.role(field) == Some(Role::Write));
        let owners: FxHashSet<Loc> = writes.flat_map(|&write| self.holders(write)).collect();
        let mut heirs: FxHashMap<Loc, Vec<Loc>> = FxHashMap::default();
        let has_unreached = fields.iter().any(|&field| self.is_unreached(field));
        for &owner in owners.iter().filter(|_| has_unreached) {
            for (ancestor, _) in index.lineage([owner]) {
                heirs.entry(ancestor).or_default().push(owner);
            }
        }
        let mut has_unknown = false;
        for &field in fields.iter().filter(|&&field| self.role(field) != Some(Role::Member)) {
            let (holders, is_unreached) = (self.holders(field), self.is_unreached(field));
            let mut makers: Vec<Loc> =
                index.lineage(holders.clone()).into_iter().map(|own| own.0).collect();
            makers.retain(|maker| owners.contains(maker));
            makers.extend(
                holders
                    .iter()
                    .filter(|_| is_unreached)
                    .filter_map(|holder| heirs.get(holder))
                    .flatten(),
            );
            has_unknown |= (holders.is_empty() || (is_unreached && makers.is_empty()))
                && self.declaration_of(field).is_none();
            makers
                .into_iter()
                .for_each(|maker| graph.link(Node::Name(field), Node::FieldOf(maker)));
        }
        for &field in fields.iter().filter(|_| has_unknown) {
            graph.link(Node::Name(field), Node::AnyField);
        }
    }

    /// Links a field with the member that its object's type declares. Where a struct's type is
    /// missing, the only struct that has such a field is meant.
    fn link_members(self, fields: &[Loc], graph: &mut Graph) {
        let members = fields.iter().filter(|&&field| self.role(field) == Some(Role::Member));
        let owners: FxHashSet<Loc> = members.filter_map(|&member| self.owner(member)).collect();
        let only = owners.iter().next().copied().filter(|_| owners.len() == 1);
        for &field in fields {
            let owner = match self.has_fixed_fields() {
                true => self.owner(field).or(only),
                false => self.owner(field).filter(|owner| owners.contains(owner)),
            };
            if let Some(owner) = owner {
                graph.link(Node::Name(field), Node::MemberOf(owner));
            }
        }
        if !self.has_fixed_fields() && !owners.is_empty() {
            self.link_fittings(fields, &owners, graph);
        }
    }

    /// Links the members of `interfaces` with the fields of the objects that must fit them.
    fn link_fittings(self, fields: &[Loc], interfaces: &FxHashSet<Loc>, graph: &mut Graph) {
        let mut open = FxHashSet::default();
        for (value, interface) in self.fittings() {
            let (member, ty) = (Node::MemberOf(interface), self.declared_type(value));
            if !interfaces.contains(&interface) || *ty == Type::Nil {
                continue;
            }
            self.makers(value).for_each(|maker| graph.link(member, Node::FieldOf(maker)));
            match self.type_definition(ty).filter(|own| interfaces.contains(own)) {
                Some(other) => graph.link(member, Node::MemberOf(other)),
                // An object that nothing is known about may be any.
                None if self.makers(value).next().is_none() && open.insert(interface) => {
                    fields.iter().for_each(|&field| graph.link(member, Node::Name(field)));
                }
                None => {}
            }
        }
    }

    /// Every name in the file that is tied to this one, itself included, in the order of the text.
    pub fn occurrences(self, name: Loc) -> Vec<Loc> {
        let text = self.name(name);
        let is_candidate = |expr: &Expr| {
            matches!(expr, Expr::Var(_) | Expr::Field { .. } | Expr::Function(_) | Expr::Builtin(_))
        };
        let candidates =
            self.exprs().filter(|&(loc, expr)| is_candidate(expr) && self.name(loc) == text);
        let mut names: Vec<Loc> =
            candidates.map(|(loc, _)| loc).filter(|&loc| self.role(loc).is_some()).collect();
        if matches!(self.expr(name), Expr::Builtin(_)) {
            names.retain(|&loc| matches!(self.expr(loc), Expr::Builtin(_)));
        } else {
            let mut graph = Graph::default();
            let (fields, variables): (Vec<Loc>, Vec<Loc>) =
                names.iter().partition(|&&loc| self.is_field(loc));
            let bound = if self.has_fixed_fields() { &variables } else { &names };
            self.link_bindings(bound, &mut graph);
            self.link_future_bindings(bound, &mut graph);
            if self.rules.scoping == Scoping::Block {
                self.link_locals(&variables, &mut graph);
            }
            self.link_clashes(&variables, &mut graph);
            self.link_members(&fields, &mut graph);
            if !fields.is_empty() && !self.has_fixed_fields() {
                self.link_fields(&fields, &mut graph);
            }
            let component = graph.component(Node::Name(name));
            names.retain(|&loc| component.contains(&Node::Name(loc)));
        }
        names.sort_by_key(|&loc| self.focus(loc).start());
        names
    }
}
