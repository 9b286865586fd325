//! The clause for an assignment, which above all says whose variable it changed.

use brewin_base::TextRange;
use brewin_interp::ValueRef;
use brewin_interp::watch::{Address, Event, Identity, Shape};

use super::{Scene, caller, code};
use crate::model::{Form, Id, Role};
use crate::picture::Owner;

impl Scene<'_> {
    pub(super) fn write(&self, event: &Event) -> Option<String> {
        let &Event::Wrote { target, ref address, old, new, hides } = event else { return None };
        let value = self.introduce(new);
        Some(match (address, old) {
            (Address::Element(array, index), Some(old)) => {
                format!("element {index} of {} {}", self.holder(*array), self.change(old, new))
            }
            (Address::Field(holder, name), _) if self.rules.is_prototype_field(name) => {
                let parent = if Identity::of(new).is_some() { &value } else { "nothing" };
                format!("{} now inherits from {parent}", self.holder(*holder))
            }
            (Address::Field(holder, name), None) => {
                let (holder, name) = (self.holder(*holder), code(name));
                if self.is_defined_at(new, target) {
                    return Some(format!("{holder} got the {} {name}", self.rules.words.method));
                }
                match hides {
                    true => format!(
                        "{holder} got its own {name}, {value}, which hides the inherited one"
                    ),
                    false => {
                        format!("{holder} got the {} {name}, with {value}", self.rules.words.field)
                    }
                }
            }
            (Address::Field(holder, name), Some(old)) => {
                format!("{} of {} {}", code(name), self.holder(*holder), self.change(old, new))
            }
            (_, Some(old)) => self.overwrite(&self.quote(target), address, old, new),
            (_, None) => {
                let name = self.quote(target);
                match self.watch.shape(new) {
                    Shape::Function { captures, .. }
                        if captures.is_empty() && self.is_defined_at(new, target) =>
                    {
                        format!("the {} {name} was defined", self.rules.words.function)
                    }
                    Shape::Class { .. }
                        if let Some(id) = self.box_of(new).filter(|id| self.is_new(id)) =>
                    {
                        format!("the class {name} ({id}) was defined")
                    }
                    _ if self.has_ended(address) => {
                        let scope = self.rules.words.scope;
                        format!("the new variable {name} got {value}, and ended with its {scope}")
                    }
                    _ => format!(
                        "the new variable {name} holds {value}{}{}",
                        self.sharers(address, new),
                        self.hiding(address).unwrap_or_default()
                    ),
                }
            }
        })
    }

    /// Whether the name that got the function is part of its definition.
    fn is_defined_at(&self, function: ValueRef, name: TextRange) -> bool {
        matches!(self.watch.shape(function), Shape::Function { definition, .. } if definition.contains_range(name))
    }

    /// Whether the variable is gone, though its call is not.
    fn has_ended(&self, address: &Address) -> bool {
        let Address::Variable { call, .. } = *address else { return false };
        !self.after.binds(address) && self.after.calls.iter().any(|it| it.serial == call)
    }

    fn holder(&self, holder: Identity) -> String {
        self.names.known(holder).cloned().unwrap_or_else(|| "a box that is not drawn".to_owned())
    }

    fn change(&self, old: ValueRef, new: ValueRef) -> String {
        let (from, to) = (self.mention(old), self.introduce(new));
        match old == new {
            true => format!("is still {to}"),
            false if from == to => format!("was set to {to}"),
            false => format!("changed from {from} to {to}"),
        }
    }

    /// Says that an assignment copied nothing, if another variable has the same box.
    fn sharers(&self, address: &Address, value: ValueRef) -> String {
        let own = self.after.id_at(address).and_then(|id| self.after.entry(id));
        let other = own.filter(|_| self.box_of(value).is_some()).and_then(|own| {
            let mut others = self.after.entries.iter();
            others.find(|it| it.value == value && it.owner == own.owner && it.id != own.id)
        });
        let other = other.and_then(|entry| self.after.slot(&entry.id));
        match other.filter(|slot| slot.role != Role::Result) {
            Some(slot) => format!(", the very one that {} holds", code(&slot.name)),
            None => String::new(),
        }
    }

    /// Says so if a new variable has the name of an older one.
    fn hiding(&self, address: &Address) -> Option<String> {
        let name = &self.after.slot(self.after.id_at(address)?)?.name;
        let is_hidden_now = |id: &Id| {
            self.after.slot(id).is_some_and(|slot| slot.hidden && slot.name == *name)
                && self.before.slot(id).is_some_and(|slot| !slot.hidden)
        };
        // A call that the same step made may hide one too, and then hides the new one as well.
        let hides = !self.after.slot(self.after.id_at(address)?)?.hidden
            && self.after.entries.iter().any(|entry| is_hidden_now(&entry.id));
        hides.then(|| format!(", and hides the outer {}", code(name)))
    }

    /// Says which closures see a change of the variable.
    fn watchers(&self, address: &Address) -> Option<String> {
        let home = self.after.id_at(address)?;
        let closures = self.after.entries.iter().filter_map(|entry| match &entry.owner {
            Owner::Box(id) if self.before.has(id) && entry.id != *home => {
                (self.after.home_of(&entry.id) == home).then_some(id)
            }
            _ => None,
        });
        match closures.collect::<Vec<_>>()[..] {
            [] => None,
            [only] => Some(format!(", also for the closure {only}")),
            ref several => Some(format!(", also for {} closures", several.len())),
        }
    }

    fn overwrite(&self, name: &str, address: &Address, old: ValueRef, new: ValueRef) -> String {
        let change = self.change(old, new);
        let reach = self.watch.events().iter().find_map(|event| match event {
            Event::Reached { address: at, owner, distance, .. } if at == address => {
                Some(caller(owner, *distance))
            }
            _ => None,
        });
        if let Some(owner) = reach {
            return format!(
                "{name} belongs to {owner}, and was overwritten with {}",
                self.introduce(new)
            );
        }
        let slot = self.before.id_at(address).and_then(|id| self.before.slot(id));
        if let Some(told) =
            slot.and_then(|it| self.through_alias(name, it.role, it.shares.as_ref()?, &change))
        {
            return told;
        }
        match address {
            Address::Global(_) if self.before.calls.len() > 1 && self.after.calls.len() > 1 => {
                format!("the global {name} {change}")
            }
            _ => {
                let remark = self.watchers(address).unwrap_or_else(|| self.sharers(address, new));
                format!("{name} {change}{remark}")
            }
        }
    }

    fn through_alias(&self, name: &str, role: Role, home: &Id, change: &str) -> Option<String> {
        let holder = match &self.before.entry(home)?.owner {
            Owner::Box(id) => Some((id, self.before.figure(id)?.form)),
            Owner::Call(_) => None,
        };
        Some(match (role, holder) {
            (Role::Copied, Some((id, Form::Closure))) => {
                format!("the copy of {name} that the closure {id} keeps {change}")
            }
            (Role::Shared, Some((id, Form::Closure))) => {
                format!("{name}, which lives on in the closure {id}, {change}")
            }
            (Role::Shared | Role::Copied, Some((_, Form::Cell))) => {
                format!("{name}, which several closures share, {change}")
            }
            _ => format!(
                "{name} shares its cell with {}, which {change}",
                self.cell_name(self.before, home)?
            ),
        })
    }
}
