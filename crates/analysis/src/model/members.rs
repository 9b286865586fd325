//! The fields that objects get, by the expression that makes them.

use brewin_hir::{Expr, Types};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loc, Model, Role, Thing};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Member<'db> {
    pub name: &'db str,
    /// The assignments to it, in the order of the text.
    pub writes: Vec<Loc>,
    pub types: Types,
    pub is_inherited: bool,
}

/// For each place that makes objects, the assignments to their fields.
pub struct FieldIndex<'db> {
    model: Model<'db>,
    writes: FxHashMap<Loc, Vec<Loc>>,
}

impl<'db> Model<'db> {
    /// Where the objects, classes or arrays that an expression may be were made.
    pub fn makers(self, loc: Loc) -> impl Iterator<Item = Loc> {
        self.things(loc)
            .into_iter()
            .filter_map(|thing| if let Thing::MadeAt(maker) = thing { Some(maker) } else { None })
    }

    /// Where the records were made whose field the expression names.
    pub fn holders(self, field: Loc) -> Vec<Loc> {
        match *self.expr(field) {
            Expr::Field { is_implicit: true, .. } => self
                .ancestors(field)
                .find(|&outer| matches!(self.expr(outer), Expr::Class { .. }))
                .into_iter()
                .collect(),
            Expr::Field { object, .. } => self.makers(field.to(object)).collect(),
            _ => Vec::new(),
        }
    }

    /// Takes a pass over the file, so make one and ask it many times.
    pub fn field_index(self) -> FieldIndex<'db> {
        let mut writes: FxHashMap<Loc, Vec<Loc>> = FxHashMap::default();
        for (loc, expr) in self.exprs() {
            if matches!(expr, Expr::Field { .. }) && self.role(loc) == Some(Role::Write) {
                for holder in self.holders(loc) {
                    writes.entry(holder).or_default().push(loc);
                }
            }
        }
        FieldIndex { model: self, writes }
    }
}

impl<'db> FieldIndex<'db> {
    fn writes(&self, maker: Loc) -> &[Loc] {
        self.writes.get(&maker).map_or(&[], Vec::as_slice)
    }

    fn prototypes(&self, maker: Loc) -> Vec<Loc> {
        let model = self.model;
        match *model.expr(maker) {
            Expr::Call { callee: source, .. } | Expr::Class { parent: source, .. } => {
                model.makers(maker.to(source)).collect()
            }
            _ => {
                let links = self
                    .writes(maker)
                    .iter()
                    .filter(|&&write| model.rules.is_prototype_field(model.name(write)));
                links.flat_map(|&write| model.makers(write)).collect()
            }
        }
    }

    /// The makers and all that they inherit from, nearest first, each with its distance.
    pub(super) fn lineage(&self, makers: impl IntoIterator<Item = Loc>) -> Vec<(Loc, usize)> {
        let mut lineage: Vec<_> = makers.into_iter().map(|maker| (maker, 0)).collect();
        let mut known: FxHashSet<Loc> = lineage.iter().map(|&(maker, _)| maker).collect();
        let mut next = 0;
        while let Some(&(maker, distance)) = lineage.get(next) {
            next += 1;
            let new =
                self.prototypes(maker).into_iter().filter(|&prototype| known.insert(prototype));
            lineage.extend(new.map(|prototype| (prototype, distance + 1)));
        }
        lineage
    }

    /// Every field that the objects made there get anywhere in the program, own ones first.
    pub fn members(&self, makers: impl IntoIterator<Item = Loc>) -> Vec<Member<'db>> {
        let model = self.model;
        let mut members: Vec<Member<'db>> = Vec::new();
        let mut positions: FxHashMap<&str, (usize, usize)> = FxHashMap::default();
        for (maker, distance) in self.lineage(makers) {
            for &write in self.writes(maker) {
                let name = model.name(write);
                let (position, nearest) =
                    *positions.entry(name).or_insert((members.len(), distance));
                if position == members.len() {
                    members.push(Member {
                        name,
                        writes: Vec::new(),
                        types: Types::empty(),
                        is_inherited: distance > 0,
                    });
                }
                if nearest == distance {
                    members[position].writes.push(write);
                    members[position].types |= model.types(write);
                }
            }
        }
        for member in &mut members {
            member.writes.sort_by_key(|&write| model.focus(write).start());
            member.writes.dedup();
        }
        members
    }
}
