//! Structs, interfaces, and the types that the text gives to names.

use brewin_hir::{Check, Expr, Function, FunctionKind, Type, Typing};

use super::{Loc, Model, Role};

impl<'db> Model<'db> {
    /// The type that a declaration or a last letter gives to a variable, a field or a value.
    pub fn declared_type(self, loc: Loc) -> &'db Type {
        let body = self.body(loc);
        match (self.expr(loc), self.role(loc)) {
            (Expr::Var(var), Some(Role::Parameter { .. } | Role::Member)) => {
                &body.outline.variables[var.id].ty
            }
            _ => body.type_of(loc.expr),
        }
    }

    /// The function that stands for a struct or an interface, if the expression is one.
    pub(super) fn as_type(self, loc: Loc) -> Option<&'db Function> {
        let Expr::Function(local) = *self.expr(loc) else { return None };
        Some(&self.body(loc).outline.functions[local]).filter(|own| own.kind == FunctionKind::Type)
    }

    /// The structs or interfaces that have a name, in the order of the text.
    pub fn type_definitions(self) -> impl Iterator<Item = Loc> {
        (0..).zip(self.items).filter_map(|(item, view)| {
            let root = view.body.outline.root();
            let is_named_type = root.kind == FunctionKind::Type && root.name.is_some();
            is_named_type.then_some(Loc { item, expr: root.expr })
        })
    }

    /// Of two with one name, the later is the mistake.
    pub fn type_named(self, name: &str) -> Option<Loc> {
        self.type_definitions().find(|&definition| self.name(definition) == name)
    }

    /// The struct or interface behind a type.
    pub fn type_definition(self, ty: &Type) -> Option<Loc> {
        match ty {
            Type::Struct(name) => self.type_named(name),
            Type::Interface(interface) => self.type_named(&interface.name),
            _ => None,
        }
    }

    /// The names of a struct's fields or an interface's members, where it declares them.
    pub fn declared_members(self, definition: Loc) -> impl Iterator<Item = Loc> {
        let members = self.as_type(definition).into_iter().flat_map(|own| &own.params);
        members.map(move |member| definition.to(member.expr))
    }

    /// The member of this name. Of two, the later counts.
    pub fn declared_member(self, definition: Loc, name: &str) -> Option<Loc> {
        self.declared_members(definition).filter(|&member| self.name(member) == name).last()
    }

    /// The struct or interface that declares a member, or that is the type before a field's dot.
    pub fn owner(self, field: Loc) -> Option<Loc> {
        match *self.expr(field) {
            Expr::Field { object, .. } => {
                let body = self.body(field);
                self.type_definition(body.type_of(body.written(object)))
            }
            _ => self.parent(field).filter(|&parent| self.as_type(parent).is_some()),
        }
    }

    /// Where the field's owner declares it.
    pub fn declaration_of(self, field: Loc) -> Option<Loc> {
        self.declared_member(self.owner(field)?, self.name(field))
    }

    /// Whether an object has just the fields that its type declares.
    pub fn has_fixed_fields(self) -> bool {
        self.rules.typing == Typing::Annotated
    }

    /// Each value that is assigned, passed or returned as an interface, with that interface.
    pub(super) fn fittings(self) -> Vec<(Loc, Loc)> {
        let mut wanted: Vec<(Loc, &Type)> = Vec::new();
        for (loc, expr) in self.exprs() {
            if let Expr::Checked { value, check: Check::Fits(fit) } = expr {
                wanted.push((loc.to(*value), &fit.wanted));
            }
            let Expr::Call { arguments, .. } = expr else { continue };
            for (function, outline) in self.callees(loc).into_iter().map(|id| self.function(id)) {
                let types = function.params.iter().map(|param| &outline.variables[param.id].ty);
                wanted.extend(arguments.iter().map(|&argument| loc.to(argument)).zip(types));
            }
        }
        let fitting = |(value, ty): (Loc, &Type)| {
            Some((value.to(self.body(value).written(value.expr)), self.type_definition(ty)?))
        };
        wanted.into_iter().filter_map(fitting).collect()
    }
}
