//! How a sentence refers to a value or a cell.

use brewin_base::wording::listed;
use brewin_hir::with_article;
use brewin_interp::ValueRef;
use brewin_interp::watch::{Event, Shape};

use super::{Scene, code};
use crate::model::{Form, Id, Role};
use crate::picture::{Owner, Picture};

const MOST_NAMES: usize = 3;

impl Scene<'_> {
    /// The box that shows the value now, or did before. A list is better known by its elements.
    pub(super) fn box_of(&self, value: ValueRef) -> Option<&Id> {
        let id = self.names.id_of(value)?;
        let figure = self.after.figure(id).or_else(|| self.before.figure(id))?;
        (figure.form != Form::List).then_some(id)
    }

    /// `#3`, or the value itself.
    pub(super) fn mention(&self, value: ValueRef) -> String {
        let machine = self.watch.machine();
        match (self.box_of(value), self.watch.shape(value)) {
            (Some(id), _) => id.clone(),
            (_, Shape::Thunk { expression, .. }) => {
                format!("a thunk for {}", self.quote(expression))
            }
            (_, Shape::Object { .. } | Shape::Array { .. }) => {
                with_article(machine.type_name(value))
            }
            _ => code(&machine.describe(value, false)),
        }
    }

    /// A box that is drawn for the first time may only have been folded until now.
    pub(super) fn is_new(&self, id: &Id) -> bool {
        let made_it = |event: &Event| matches!(*event, Event::Made(value) if self.names.id_of(value) == Some(id));
        let saw_everything = !self.before.has_folds && self.skipped.is_none();
        self.after.debuts.contains(id)
            && (saw_everything || self.watch.events().iter().any(made_it))
    }

    fn was_just_copied(&self, value: ValueRef) -> bool {
        let has_it = |event: &Event| matches!(event, Event::Copied(pairs) if pairs.iter().any(|pair| pair.1 == value));
        self.watch.events().iter().any(has_it)
    }

    /// As [`Scene::mention`], and with how it came to be if this step made it.
    pub(super) fn introduce(&self, value: ValueRef) -> String {
        let Some(id) = self.box_of(value) else { return self.mention(value) };
        if let Some(original) =
            self.names.original_of(value).filter(|_| self.was_just_copied(value))
        {
            return format!("a copy of {original} ({id})");
        }
        let Some(figure) = self.after.figure(id).filter(|_| self.is_new(id)) else {
            return id.clone();
        };
        match figure.form {
            Form::Thunk => format!("a thunk for {}", self.thunk(value).unwrap_or_default()),
            Form::Closure => format!("a new closure ({id}{})", self.captures(&figure.slots)),
            _ => format!("a new {} ({id})", figure.title),
        }
    }

    fn captures(&self, slots: &[Id]) -> String {
        let names = |role| {
            let slots = slots.iter().filter_map(|id| self.after.slot(id));
            let mut names: Vec<String> =
                slots.filter(|slot| slot.role == role).map(|slot| code(&slot.name)).collect();
            if names.len() > MOST_NAMES + 1 {
                names.splice(MOST_NAMES.., [format!("{} more", names.len() - MOST_NAMES)]);
            }
            (!names.is_empty()).then(|| listed(names, "and"))
        };
        let verbs =
            [(Role::Copied, "copied"), (Role::Captured, "captured"), (Role::Shared, "shares")];
        let told =
            verbs.into_iter().filter_map(|(role, verb)| Some(format!("{verb} {}", names(role)?)));
        let told = told.collect::<Vec<_>>().join(" and ");
        if told.is_empty() { told } else { format!(", which {told}") }
    }

    /// What an object inherits from.
    pub(super) fn ancestor(&self, value: ValueRef) -> String {
        match (self.watch.shape(value), self.box_of(value)) {
            (Shape::Class { name, .. }, _) => format!("the class {}", code(&name)),
            (_, Some(id)) => format!("the {} {id}", self.rules.words.prototype),
            _ => with_article(self.rules.words.prototype),
        }
    }

    /// Names the cell that the slot `home` shows: `` `x` of `main` ``.
    pub(super) fn cell_name(&self, picture: &Picture, home: &Id) -> Option<String> {
        let name = code(&picture.slot(home)?.name);
        Some(match &picture.entry(home)?.owner {
            Owner::Call(index) if picture.calls[*index].is_script => format!("the global {name}"),
            Owner::Call(index) => format!("{name} of {}", code(&picture.calls[*index].name)),
            Owner::Box(id) => format!("{name} of {id}"),
        })
    }
}
