//! Which names can cross which function's boundary.
//!
//! Under dynamic scope that is a question about the call graph. The graph here errs towards too
//! many edges: a call through a value may reach any function value with that parameter count.
//! Names flow through it 64 at a time, so memory stays linear in the program's size.

use rustc_hash::FxHashMap;

use super::graph::{Components, Graph};
use super::{FnId, Links, NameId, Target};
use crate::{Function, FunctionKind, Outline, VarId};

fn functions<'o>(items: &[&'o Outline]) -> Vec<(u32, &'o Function)> {
    let own = |(item, outline): (usize, &&'o Outline)| {
        outline.functions.values().map(move |function| (item as u32, function))
    };
    items.iter().enumerate().flat_map(own).collect()
}

pub(super) fn lexical(links: &mut Links, items: &[&Outline]) {
    for (index, (item, function)) in functions(items).into_iter().enumerate() {
        for &variable in function.uses.free.iter().filter(|_| function.kind != FunctionKind::Script)
        {
            let name = links.name(item, variable);
            links.names[name.index()].is_changed_from_afar = true;
            if links.is_local(name) {
                links.functions[index].captures.push(name);
            } else {
                links.names[name.index()].is_used_in_function = true;
            }
        }
        links.functions[index].captures.sort_unstable();
        let by_ref = function.params.iter().enumerate().filter(|(_, param)| param.is_ref);
        links.ref_positions.extend(by_ref.map(|(position, _)| (function.params.len(), position)));
    }
    links.ref_positions.sort_unstable();
    links.ref_positions.dedup();
}

bitflags::bitflags! {
    /// How a function's text uses a name.
    #[derive(Clone, Copy)]
    struct Role: u8 {
        const FREE = 1;
        const BINDS = 1 << 1;
        const PARAM = 1 << 2;
        const ENCLOSED = 1 << 3;
    }
}

struct CallGraph {
    /// Calls, and each function to the lambdas that it makes. The nodes after the functions are
    /// hubs, which stand between calls through values and their possible targets.
    graph: Graph,
    components: Components,
    method_hubs: Vec<u32>,
    /// For each closure, the function that makes it.
    makers: Vec<Option<u32>>,
}

fn call_graph(links: &mut Links, functions: &[(u32, &Function)]) -> CallGraph {
    let mut edges = Vec::with_capacity(functions.len() * 3);
    let mut hubs = FxHashMap::default();
    let maker = |&(item, f): &(u32, &Function)| Some(links.function_id(item, f.parent?).0);
    let mut makers: Vec<_> = functions.iter().map(maker).collect();
    let mut is_value: Vec<_> = makers.iter().map(Option::is_some).collect();
    for (caller, &(item, function)) in (0..).zip(functions) {
        edges.extend(makers[caller as usize].map(|maker| (maker, caller)));
        for &(name, arity) in &function.uses.calls {
            let target = name.map(|name| links.callee(links.name(item, name), arity));
            let next_hub = (functions.len() + hubs.len()) as u32;
            edges.extend(match target {
                Some(Target::Function(callee)) => Some((caller, callee.0)),
                Some(Target::NoMatch) => None,
                _ => Some((caller, *hubs.entry((name.is_none(), arity)).or_insert(next_hub))),
            });
        }
        for &name in &function.uses.values {
            if let Target::Function(value) = links.function_value(links.name(item, name)) {
                is_value[value.index()] = true;
            }
        }
    }
    for (node, (_, function)) in (0..).zip(functions).filter(|&(node, _)| is_value[node as usize]) {
        let arity = function.params.len();
        edges.extend(
            [true, false]
                .iter()
                .filter_map(|&is_method| Some((*hubs.get(&(is_method, arity))?, node))),
        );
        let by_ref = function.params.iter().enumerate().filter(|(_, param)| param.is_ref);
        links.ref_positions.extend(by_ref.map(|(position, _)| (arity, position)));
    }
    links.ref_positions.sort_unstable();
    links.ref_positions.dedup();
    makers.resize(functions.len() + hubs.len(), None);
    let graph = Graph::new(makers.len(), &edges);
    let method_hubs =
        hubs.iter().filter(|((is_method, _), _)| *is_method).map(|(_, &hub)| hub).collect();
    CallGraph { components: graph.components(), graph, method_hubs, makers }
}

pub(super) fn dynamic(links: &mut Links, items: &[&Outline]) {
    let functions = functions(items);
    let calls = call_graph(links, &functions);
    let mut roles: Vec<(NameId, u32, Role)> = Vec::with_capacity(links.variables.len() * 2);
    for (node, &(item, function)) in (0..).zip(&functions) {
        let uses = &function.uses;
        links.functions[node as usize].rank = calls.components.of[node as usize];
        let names = links.names_in(item);
        let mut add = |variable: VarId, role| {
            let name = names[variable.into_raw().into_u32() as usize];
            if links.is_bound_somewhere(name) {
                roles.push((name, node, role));
            }
        };
        uses.free.iter().for_each(|&id| add(id, Role::FREE));
        uses.binds.iter().for_each(|&id| add(id, Role::BINDS));
        uses.enclosed.iter().for_each(|&id| add(id, Role::ENCLOSED));
        function.params.iter().for_each(|param| add(param.id, Role::BINDS | Role::PARAM));
    }
    roles.extend(calls.method_hubs.iter().map(|&hub| (NameId::THIS, hub, Role::BINDS)));
    let roles = by_name(&roles, links.names.len());

    let mut shared = Vec::new();
    for uses in roles.chunk_by(|a, b| a.0 == b.0) {
        let binders = uses.iter().filter(|(.., role)| role.contains(Role::BINDS));
        let first_binder = binders.map(|&(_, node, _)| calls.components.of[node as usize]).min();
        let ((name, first, _), (_, last, _)) = (uses[0], uses[uses.len() - 1]);
        links.names[name.index()].first_binder = first_binder.unwrap_or(u32::MAX);
        if first != last || calls.components.is_cyclic[calls.components.of[first as usize] as usize]
        {
            shared.push(uses);
        }
    }
    for batch in shared.chunks(64) {
        flow(links, &calls, batch);
    }

    for (index, &(item, function)) in functions.iter().enumerate() {
        let passed = if links.has_references { &function.uses.arguments[..] } else { &[] };
        for &variable in function.uses.writes.iter().chain(passed) {
            let name = links.name(item, variable);
            links.names[name.index()].is_changed_from_afar |= links.functions[index].inherits(name);
        }
    }
    let this = &links.names[NameId::THIS.index()];
    let captures_this = links.functions.iter().any(|f| f.captures.first() == Some(&NameId::THIS));
    links.this_is_aliased = this.is_changed_from_afar || captures_this;
}

/// A counting sort, which keeps the order of the nodes.
fn by_name(roles: &[(NameId, u32, Role)], names: usize) -> Vec<(NameId, u32, Role)> {
    let mut next = vec![0u32; names];
    roles.iter().for_each(|own| next[own.0.index()] += 1);
    next.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut sorted = roles.to_vec();
    for &own in roles {
        let position = &mut next[own.0.index()];
        sorted[*position as usize] = own;
        *position += 1;
    }
    sorted
}

/// Follows up to 64 names, one bit each, down the graph and back up.
fn flow(links: &mut Links, calls: &CallGraph, batch: &[&[(NameId, u32, Role)]]) {
    let CallGraph { graph, components, makers, .. } = calls;
    let nodes = components.of.len();
    let [mut free, mut binds, mut params, mut enclosed] = [(); 4].map(|()| vec![0u64; nodes]);
    for (bit, uses) in batch.iter().enumerate() {
        for &(_, node, role) in *uses {
            let has = |wanted| u64::from(role.contains(wanted)) << bit;
            free[node as usize] |= has(Role::FREE);
            binds[node as usize] |= has(Role::BINDS);
            params[node as usize] |= has(Role::PARAM);
            enclosed[node as usize] |= has(Role::ENCLOSED);
        }
    }
    let component = |node: u32| components.of[node as usize] as usize;
    let groups = || components.order.chunk_by(|&a, &b| component(a) == component(b));

    // What may be bound when a component's functions start.
    let mut bound = vec![0u64; components.is_cyclic.len()];
    for group in groups() {
        let own = component(group[0]);
        let after = group.iter().fold(bound[own], |names, &node| names | binds[node as usize]);
        for &next in group.iter().flat_map(|&node| graph.successors(node)) {
            bound[component(next)] |= after;
        }
    }

    // What a call of them may look for among its caller's variables.
    let mut sought = vec![0u64; bound.len()];
    for group in groups().rev() {
        let own = component(group[0]);
        let mut names = 0;
        for &node in group {
            let at = node as usize;
            let below =
                graph.successors(node).iter().fold(0, |all, &next| all | sought[component(next)]);
            let stopped = params[at] | enclosed[at];
            names |= (free[at] & !stopped)
                | if components.is_cyclic[own] { below } else { below & !stopped };
        }
        sought[own] = names & bound[own];
    }

    let named = |mut bits: u64| {
        std::iter::from_fn(move || {
            let bit = (bits != 0).then(|| bits.trailing_zeros())?;
            bits &= bits - 1;
            Some(batch[bit as usize][0].0)
        })
    };
    for id in links.functions() {
        let (FnId(node), at) = (id, id.index());
        let (mut by_calls, mut by_any) = (0, 0);
        for &next in graph.successors(node) {
            // An edge straight to a closure makes it; only a hub calls it.
            by_calls |= if makers[next as usize].is_some() { 0 } else { sought[component(next)] };
            by_any |= sought[component(next)];
        }
        let (function, before) = (&mut links.functions[at], bound[component(node)]);
        function.inherited.extend(named(free[at] & before));
        function.exposed.extend(named((free[at] | binds[at]) & by_calls));
        if let Some(maker) = makers[at] {
            let visible = bound[component(maker)] | binds[maker as usize];
            function.captures.extend(named((free[at] | by_any) & !params[at] & visible));
        }
    }
}
