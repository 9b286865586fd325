//! The names that mean one and the same thing, and so must be renamed together.

use brewin_hir::Expr;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loc, Model, Role};
use crate::solve::{Site, SiteFlags};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Name(Loc),
    SiteList(u32),
    /// The field of the objects made here.
    FieldOf(Loc),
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
    fn site_node(self, site: Site) -> Node {
        if site.flags.contains(SiteFlags::LIST) {
            Node::SiteList(site.index)
        } else {
            Node::Name(self.loc(site.index))
        }
    }

    /// Links each name with its bindings: two bindings that one use can see belong together.
    fn link_bindings(self, names: &[Loc], graph: &mut Graph) {
        let findings = self.findings();
        let mut pending: Vec<(Node, Site)> = Vec::new();
        for &name in names {
            pending.extend(findings.raw_sites(self.key(name)).map(|site| (Node::Name(name), site)));
        }
        let mut opened = FxHashSet::default();
        while let Some((user, site)) = pending.pop() {
            let node = self.site_node(site);
            graph.link(user, node);
            if let Node::SiteList(list) = node
                && opened.insert(list)
            {
                let listed = findings.site_lists[list as usize]
                    .iter()
                    .flat_map(|&set| findings.sets.elements(set));
                pending.extend(listed.map(|site| (node, site)));
            }
        }
    }

    /// Links a field with the one that it overrides, and one of an unknown object with all.
    fn link_fields(self, fields: &[Loc], graph: &mut Graph) {
        let index = self.field_index();
        let writes = fields.iter().filter(|&&field| self.role(field) == Some(Role::Write));
        let owners: FxHashSet<Loc> = writes.flat_map(|&write| self.holders(write)).collect();
        let mut has_unknown = false;
        for &field in fields {
            let holders = self.holders(field);
            has_unknown |= holders.is_empty();
            for (maker, _) in
                index.lineage(holders).into_iter().filter(|(maker, _)| owners.contains(maker))
            {
                graph.link(Node::Name(field), Node::FieldOf(maker));
            }
        }
        for &field in fields.iter().filter(|_| has_unknown) {
            graph.link(Node::Name(field), Node::AnyField);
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
            self.link_bindings(&names, &mut graph);
            let fields: Vec<Loc> =
                names.iter().copied().filter(|&loc| self.is_field(loc)).collect();
            if !fields.is_empty() {
                self.link_fields(&fields, &mut graph);
            }
            let component = graph.component(Node::Name(name));
            names.retain(|&loc| component.contains(&Node::Name(loc)));
        }
        names.sort_by_key(|&loc| self.focus(loc).start());
        names
    }
}
