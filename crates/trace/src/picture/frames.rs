//! The calls in progress.

use brewin_base::wording::counted;
use brewin_interp::ValueRef;
use brewin_interp::watch::{Address, Binding, Call, ScopeKind};

use super::{Entry, Owner, Painter, frame_id};
use crate::model::{Frame, Id, Part, Role, Scope};

/// Of a deeper stack, the calls in the middle are folded.
const OUTERMOST: usize = 2;
const INNERMOST: usize = 10;

/// Of more variables in one scope, the oldest are folded.
const MOST_VARIABLES: usize = 60;

/// The characters of a call that name its result.
const LONGEST_CALL: usize = 14;

impl Painter<'_> {
    pub(super) fn frames(&mut self, result: Option<ValueRef>) {
        let depth = self.watch.machine().depth();
        let folded = depth.checked_sub(OUTERMOST + INNERMOST).filter(|&it| it > 1).unwrap_or(0);
        let mut calls = self.watch.calls(|own| own <= OUTERMOST || own > OUTERMOST + folded);
        let mut frames = Vec::new();
        for (index, call) in calls.iter_mut().enumerate() {
            if index == OUTERMOST && folded > 0 {
                let title = counted(folded, "more call");
                let gap = Frame { title, folded: true, ..Frame::default() };
                self.picture.parts.insert("gap".to_owned(), Part::Frame(gap));
                self.picture.has_folds = true;
                frames.push("gap".to_owned());
            }
            let is_innermost = call.depth == depth;
            let mut frame = self.frame(index, call);
            frame.at = (!is_innermost).then(|| self.source.span(call.at));
            frame.scopes.extend(self.interim(index, call));
            let result = result.filter(|_| is_innermost).map(|it| ("returns", Role::Result, it));
            let thunk =
                call.callee.filter(|_| call.is_forcing).map(|it| ("thunk", Role::Forced, it));
            if let Some((name, role, value)) = result.or(thunk) {
                let id = format!("{}.{name}", frame_id(call.serial));
                let entry = Entry { id, owner: Owner::Call(index), value, cell: None };
                let slots = vec![self.add_slot(entry, name.to_owned(), role)];
                frame.scopes.push(Scope { label: None, level: 0, slots });
            }
            self.picture.parts.insert(frame_id(call.serial), Part::Frame(frame));
            frames.push(frame_id(call.serial));
        }
        self.picture.parts.insert("stack".to_owned(), Part::Stack { frames });
        self.picture.calls = calls;
    }

    fn frame(&mut self, index: usize, call: &mut Call) -> Frame {
        let callee = call.callee.and_then(|callee| self.names.id_of(callee)).cloned();
        let (mut scopes, mut level) = (Vec::new(), 0);
        for (position, scope) in call.scopes.iter_mut().enumerate() {
            let label = match scope.kind {
                ScopeKind::Own => None,
                ScopeKind::Global => {
                    self.order_globals(&mut scope.bindings);
                    None
                }

                ScopeKind::Captured => Some(match &callee {
                    Some(closure) => format!("captured by {closure}"),
                    None => "captured".to_owned(),
                }),
                ScopeKind::Block(range) => {
                    level += 1;
                    Some(format!(
                        "{}, line {}",
                        self.rules.words.scope,
                        self.source.span(range).line
                    ))
                }
            };
            let folded = scope.bindings.len().saturating_sub(MOST_VARIABLES);
            let fold = format!("{}~{position}", frame_id(call.serial));
            let mut slots = Vec::from_iter((folded > 0).then(|| self.add_fold(fold, folded)));
            for binding in &mut scope.bindings[folded..] {
                binding.held.role = self.names.role_in(call.callee, binding.held.role);
                slots.push(self.variable(index, call.depth, binding));
            }
            scopes.push(Scope { label, level, slots });
        }
        let title = match (call.is_script, call.is_forcing) {
            (true, _) => "globals".to_owned(),
            (_, true) => "forcing".to_owned(),
            _ => call.name.clone(),
        };
        Frame { title, scopes, ..Frame::default() }
    }

    /// The results that a half-finished expression holds.
    fn interim(&mut self, index: usize, call: &Call) -> Option<Scope> {
        let results = call.interim.iter().enumerate().take(MOST_VARIABLES);
        let slots = Vec::from_iter(results.map(|(position, &(range, value))| {
            let id = format!("{}={position}", frame_id(call.serial));
            let entry = Entry { id, owner: Owner::Call(index), value, cell: None };
            self.add_slot(entry, self.source.excerpt(range, LONGEST_CALL), Role::Result)
        }));
        (!slots.is_empty()).then_some(Scope { label: None, level: 0, slots })
    }

    /// A new global goes last, so that the others keep their places.
    fn order_globals(&mut self, bindings: &mut [Binding]) {
        let order = &mut self.names.globals;
        bindings.sort_by_cached_key(|binding| {
            let next = order.len();
            *order.entry(binding.held.name.clone()).or_insert(next)
        });
        if let [only] = bindings {
            let next = order.len();
            order.entry(only.held.name.clone()).or_insert(next);
        }
    }

    fn variable(&mut self, index: usize, depth: usize, binding: &Binding) -> Id {
        let held = &binding.held;
        let id = match &binding.address {
            Address::Variable { call, position } => format!("{}.{position}", frame_id(*call)),
            _ => format!("g.{}", held.name),
        };
        self.picture.addresses.insert(binding.address.clone(), id.clone());
        let entry = Entry { id, owner: Owner::Call(index), value: held.value, cell: held.cell };
        if self.can_wait(depth, binding) {
            return self.add_waiting_slot(entry, binding);
        }
        let id = self.add_slot(entry, held.name.clone(), held.role.into());
        if let Some(slot) = self.slot_mut(&id) {
            slot.hidden = binding.is_hidden;
        }
        id
    }
}
