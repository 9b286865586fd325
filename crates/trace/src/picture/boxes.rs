//! Values: those that fit in their slot, and those that get a box.

use brewin_base::wording::shortened;
use brewin_interp::ValueRef;
use brewin_interp::watch::{Address, Held, Identity, Role as Why, Shape};

use super::{Entry, Owner, Painter, parent_slot_id};
use crate::model::{Figure, Form, Id, Part, Role, Slot};

/// Beyond these, what is furthest from any variable is folded.
const MOST_BOXES: usize = 80;
const MOST_SLOTS: usize = 700;

/// Of a box with more parts, only the first and the last few are drawn.
const MOST_PARTS: usize = 32;
const FIRST_PARTS: usize = 20;
const LAST_PARTS: usize = 4;

const MOST_CHARACTERS: usize = 120;
const MOST_UNUSED: usize = 12;

fn style_of(text: &str) -> &'static str {
    match text.trim_start_matches('-').chars().next() {
        Some('"') => "string",
        Some('0'..='9') => "number",
        _ => "constant",
    }
}

/// A function's head, less its name if the slot already has that.
fn without_name(head: &str, name: &str) -> String {
    let shorter = head.split_once(' ').and_then(|(keyword, rest)| {
        let rest = rest.strip_prefix(name).filter(|rest| rest.starts_with([' ', '(']))?;
        Some(format!("{keyword}{rest}"))
    });
    shorter.unwrap_or_else(|| head.to_owned())
}

/// The positions to draw among `count`, with those around `focus`.
fn window(count: usize, focus: Option<usize>) -> Vec<usize> {
    if count <= MOST_PARTS {
        return (0..count).collect();
    }
    let around = focus.into_iter().flat_map(|it| it.saturating_sub(1)..count.min(it + 2));
    let mut shown: Vec<usize> =
        (0..FIRST_PARTS).chain(around).chain(count - LAST_PARTS..count).collect();
    shown.sort_unstable();
    shown.dedup();
    shown
}

impl Painter<'_> {
    pub(super) fn describe(&self, value: ValueRef) -> String {
        let text = self.watch.machine().describe(value, false);
        let short = shortened(&text, MOST_CHARACTERS);
        if short.len() != text.len() && text.starts_with('"') { short + "\"" } else { short }
    }

    pub(super) fn slot_for(&mut self, entry: &Entry, name: String, role: Role) -> Slot {
        let (value, is_variable) = (entry.value, matches!(entry.owner, Owner::Call(_)));
        let slot = |text, style, to| Slot {
            name: name.clone(),
            role,
            text,
            style,
            to,
            shares: None,
            hidden: false,
        };
        let shape = self.watch.shape(value);
        let to = match &shape {
            Shape::Plain => {
                let text = self.describe(value);
                let style = style_of(&text);
                return slot(text, style, None);
            }
            // It has nothing to share, and a box for each method would bury the objects.
            Shape::Function { captures, is_named, .. }
                if captures.is_empty()
                    && (*is_named || !is_variable)
                    && self.drawn(value).is_none() =>
            {
                return slot(without_name(&self.describe(value), &name), "function", None);
            }
            Shape::Pair { .. } => self.list_start(value),
            _ => self.box_of(value, &shape),
        };
        match (to, shape) {
            (None, _) => {
                slot(format!("{}…", self.watch.machine().type_name(value)), "folded", None)
            }
            (to, Shape::Pair { .. }) if is_variable => slot(self.describe(value), "pointer", to),
            (to, _) => slot(self.names.id_of(value).cloned().unwrap_or_default(), "pointer", to),
        }
    }

    /// Whether one more box may be drawn.
    pub(super) fn has_room(&mut self) -> bool {
        let has_room = self.box_count < MOST_BOXES && self.picture.entries.len() < MOST_SLOTS;
        self.picture.has_folds |= !has_room;
        has_room
    }

    pub(super) fn id_for(&mut self, identity: Identity) -> Id {
        self.names.known(identity).cloned().unwrap_or_else(|| {
            let id = self.names.fresh_id();
            self.names.assign(identity, id.clone(), self.watch);
            self.picture.debuts.push(id.clone());
            id
        })
    }

    pub(super) fn add_box(&mut self, id: &Id, form: Form, title: String) {
        let (at, copy_of, unused, slots) = Default::default();
        self.box_count += 1;
        let figure = Figure { form, title, forcing: false, at, copy_of, unused, slots };
        self.picture.parts.insert(id.clone(), Part::Box(figure));
    }

    pub(super) fn drawn(&self, value: ValueRef) -> Option<&Id> {
        self.names.id_of(value).filter(|id| self.picture.has(id))
    }

    fn box_of(&mut self, value: ValueRef, shape: &Shape) -> Option<Id> {
        if let Some(id) = self.drawn(value) {
            return Some(id.clone());
        }
        let identity = Identity::of(value).filter(|_| self.has_room())?;
        let (form, title) = match shape {
            Shape::Object { kind, .. } => {
                (Form::Object, kind.clone().unwrap_or_else(|| self.rules.words.object.to_owned()))
            }
            Shape::Class { name, .. } => (Form::Class, format!("class {name}")),
            Shape::Function { .. } => (Form::Closure, self.describe(value)),
            Shape::Thunk { expression, .. } => {
                (Form::Thunk, self.source.excerpt(*expression, MOST_CHARACTERS))
            }
            _ => (Form::Array, self.watch.machine().type_name(value).to_owned()),
        };
        let id = self.id_for(identity);
        self.add_box(&id, form, title);
        let copy_of = self.names.original_of(value).cloned();
        self.figure_mut(&id)?.copy_of = copy_of;
        self.unfilled.push_back((id.clone(), value));
        Some(id)
    }

    pub(super) fn fill(&mut self, id: &Id, value: ValueRef) {
        let Some(identity) = Identity::of(value) else { return };
        let slots = match self.watch.shape(value) {
            Shape::Object { fields, .. } | Shape::Class { fields, .. } => {
                self.parts(id, fields.len(), None, |this, at| {
                    Some(this.field(id, identity, &fields[at]))
                })
            }
            Shape::Function { definition, mut captures, mut unused, .. } => {
                for held in &mut captures {
                    held.role = self.names.role_in(Some(value), held.role);
                }
                if unused.len() > MOST_UNUSED {
                    unused.splice(MOST_UNUSED.., ["…".to_owned()]);
                }
                let at = Some(self.source.span(definition));
                if let Some(figure) = self.figure_mut(id) {
                    (figure.at, figure.unused) = (at, unused);
                }
                self.captures(id, &captures)
            }
            Shape::Thunk { expression, snapshot } => {
                let at = Some(self.source.span(expression));
                let forcing = self.picture.calls.iter().any(|call| call.callee == Some(value));
                if let Some(figure) = self.figure_mut(id) {
                    (figure.at, figure.forcing) = (at, forcing);
                }
                self.captures(id, &snapshot)
            }
            Shape::Array { length } => {
                let focus = self.names.focus.get(&identity).copied();
                self.parts(id, length, focus, |this, at| {
                    let (slot, value) = (format!("{id}.{at}"), this.watch.element(value, at)?);
                    this.picture.addresses.insert(Address::Element(identity, at), slot.clone());
                    let entry =
                        Entry { id: slot, owner: Owner::Box(id.clone()), value, cell: None };
                    Some(this.add_slot(entry, at.to_string(), Role::Element))
                })
            }
            Shape::Pair { .. } => return self.fill_list(id, value),
            Shape::Plain => return,
        };
        if let Some(figure) = self.figure_mut(id) {
            figure.slots = slots;
        }
    }

    /// The slots of a box with `count` parts, of which `add` draws one.
    fn parts(
        &mut self,
        id: &Id,
        count: usize,
        focus: Option<usize>,
        add: impl Fn(&mut Self, usize) -> Option<Id>,
    ) -> Vec<Id> {
        let (mut slots, mut next) = (Vec::new(), 0);
        for position in window(count, focus) {
            if position > next {
                slots.push(self.add_fold(format!("{id}~{}", slots.len()), position - next));
            }
            slots.extend(add(self, position));
            next = position + 1;
        }
        slots
    }

    fn captures(&mut self, id: &Id, captures: &[Held]) -> Vec<Id> {
        self.parts(id, captures.len(), None, |this, at| {
            Some(this.part(id, format!("{id}.{at}"), &captures[at]))
        })
    }

    fn field(&mut self, id: &Id, holder: Identity, field: &Held) -> Id {
        let slot = match field.role {
            Why::Parent => parent_slot_id(id),
            _ => format!("{id}.{}", field.name),
        };
        self.picture.addresses.insert(Address::Field(holder, field.name.clone()), slot.clone());
        self.part(id, slot, field)
    }

    fn part(&mut self, holder: &Id, id: Id, held: &Held) -> Id {
        let entry =
            Entry { id, owner: Owner::Box(holder.clone()), value: held.value, cell: held.cell };
        self.add_slot(entry, held.name.clone(), held.role.into())
    }
}
