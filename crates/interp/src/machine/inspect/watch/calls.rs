//! The calls in progress, with their scopes. An `index` counts frames from the outermost.

use brewin_base::TextRange;
use brewin_hir::{Expr, ExprId, FunctionKind, NameId};
use rustc_hash::FxHashMap;

use super::{Address, Held, Role, Watch};
use crate::code::{Code, Op, Place, Register};
use crate::machine::inspect::ValueRef;
use crate::value::{Slot, Value};

#[derive(Clone, Debug)]
pub struct Call {
    /// No other call of the run has this number.
    pub serial: u64,
    /// Counted from 1.
    pub depth: usize,
    pub name: String,
    pub is_script: bool,
    /// It forces the thunk `callee`.
    pub is_forcing: bool,
    /// What it is doing: for all but the innermost, a call.
    pub at: TextRange,
    /// The function value that was called.
    pub callee: Option<ValueRef>,
    /// The caller's expression for it.
    pub called_as: Option<TextRange>,
    /// Outermost first. None is empty.
    pub scopes: Vec<Scope>,
    /// The calls that it has made and whose results it has yet to use, with those.
    pub interim: Vec<(TextRange, ValueRef)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Global,
    Captured,
    /// The parameters, and the variables of the function's body.
    Own,
    Block(TextRange),
}

#[derive(Clone, Debug)]
pub struct Scope {
    pub kind: ScopeKind,
    pub bindings: Vec<Binding>,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub address: Address,
    pub held: Held,
    /// A newer binding has its name.
    pub is_hidden: bool,
}

/// What the code says of its blocks.
pub(super) struct Layout {
    /// The block that declares each lexical variable.
    blocks: FxHashMap<NameId, ExprId>,
    /// By item and block, the register that counts the bindings from before the block.
    marks: FxHashMap<(u32, ExprId), Register>,
}

impl Layout {
    pub(super) fn of(code: &Code) -> Layout {
        let mut layout = Layout { blocks: FxHashMap::default(), marks: FxHashMap::default() };
        for item in 0..code.items.len() as u32 {
            for (id, expr) in code.body(item).exprs.iter() {
                if let Expr::Block { locals, .. } = expr {
                    layout.blocks.extend(locals.iter().map(|&it| (code.links.name(item, it), id)));
                }
            }
        }
        for (op, place) in code.ops.iter().zip(&code.places) {
            if let Op::Mark { dst } = *op {
                layout.marks.insert((place.item, place.expr), dst);
            }
        }
        layout
    }
}

impl Watch {
    /// The calls at the depths that are wanted, outermost first. The globals are the script's.
    pub fn calls(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<Call> {
        let (frames, bindings) = (&self.machine.frames, &self.machine.bindings);
        // Going backwards, a binding's value is what the next binding of its name has put aside.
        let mut values = bindings.current.clone();
        let mut is_taken = vec![false; values.len()];
        let mut calls = Vec::new();
        for (index, frame) in frames.iter().enumerate().rev() {
            let (first, captures) = (frame.bindings as usize, self.captures_of(index));
            let mut own = Vec::new();
            for position in (first..self.machine.bindings_end(index)).rev() {
                let Slot { name, value: older, .. } = bindings.hidden[position];
                let slot = std::mem::replace(&mut values[name.index()], older);
                let capture = captures.get(position - first).copied();
                if !self.is_shown(name, slot) || capture == Some(None) {
                    continue;
                }
                let is_hidden = std::mem::replace(&mut is_taken[name.index()], true);
                if is_wanted(index + 1) {
                    let role = capture.flatten().unwrap_or_else(|| self.role_of(index, name));
                    let address = Address::Variable { call: self.serials[index], position };
                    let held = self.held(name, role, slot);
                    own.push((position, name, Binding { address, held, is_hidden }));
                }
            }
            if is_wanted(index + 1) {
                own.reverse();
                calls.push(self.call(index, own));
            }
        }
        calls.reverse();
        if !self.machine.code.rules.finds_names_on_call_stack() {
            hide_lexically(&mut calls);
        }
        calls
    }

    /// The closure or the thunk that the frame runs, which lies just below its registers.
    fn callee(&self, index: usize) -> Option<Value> {
        let (frame, heap) = (&self.machine.frames[index], &self.machine.heap);
        let callee = self.machine.stack[(frame.base as usize).checked_sub(1)?];
        let function = match callee {
            Value::Closure(closure) => heap.closures[closure].function,
            Value::Thunk(thunk) => heap.thunks[thunk].function,
            _ => return None,
        };
        (function == frame.function).then_some(callee)
    }

    /// The roles of what the call bound first. What is not to be shown has none.
    fn captures_of(&self, index: usize) -> Vec<Option<Role>> {
        let (heap, function) = (&self.machine.heap, self.machine.frames[index].function);
        let role = |slot: &Slot| {
            self.can_use(function, slot.name)
                .then_some(Role::Captured { is_shared: slot.is_shared })
        };
        match self.callee(index) {
            Some(Value::Closure(closure)) => {
                let captures = heap.closures[closure].captures.iter();
                captures.filter(|slot| !slot.value.is_unbound()).map(role).collect()
            }
            // The thunk itself shows them.
            Some(Value::Thunk(thunk)) => vec![None; heap.thunks[thunk].snapshot.len()],
            _ => Vec::new(),
        }
    }

    fn role_of(&self, index: usize, name: NameId) -> Role {
        let (code, id) = (&self.machine.code, self.machine.frames[index].function);
        let item = code.links.function(id).item;
        let (function, is_it) = (code.definition(id).1, |own| code.links.name(item, own) == name);
        match function.params.iter().rfind(|param| is_it(param.id)) {
            Some(param) if param.is_ref => Role::Reference,
            Some(_) => Role::Parameter,
            None if function.receiver.is_some_and(is_it) => Role::Receiver,
            None if code.rules.is_receiver(code.links.text(name)) => Role::Receiver,
            None => Role::Variable,
        }
    }

    pub(super) fn place_of(&self, index: usize) -> Place {
        let machine = &self.machine;
        let pc = match machine.frames.get(index + 1) {
            Some(callee) => callee.return_pc as usize - 1,
            // The mark of an exit belongs to the whole function, and the return follows it.
            None if matches!(machine.code.ops[machine.pc], Op::Leaving { .. }) => machine.pc + 1,
            None => machine.pc,
        };
        machine.code.places[pc]
    }

    /// The expressions around a place, innermost first.
    pub(super) fn ancestors(&self, place: Place) -> impl Iterator<Item = ExprId> {
        let source_map = &self.machine.code.items[place.item as usize].0.lowered.source_map;
        std::iter::successors(source_map.parent(place.expr), |&expr| source_map.parent(expr))
    }

    fn callee_range(&self, index: usize) -> Option<TextRange> {
        let (code, place) = (&self.machine.code, self.place_of(index.checked_sub(1)?));
        let Expr::Call { callee, .. } = code.body(place.item)[place.expr] else { return None };
        Some(code.range(Place { expr: callee, ..place }))
    }

    /// Under dynamic scope: the open blocks that may bind names, innermost first, each with the
    /// position of its first binding.
    fn marked_blocks(&self, index: usize) -> Vec<(usize, ExprId)> {
        let (machine, place) = (&self.machine, self.place_of(index));
        let (item, body) = (place.item, machine.code.body(place.item));
        let around = self.ancestors(place).take_while(|&it| !matches!(body[it], Expr::Function(_)));
        let start = |block| {
            let register = machine.frames[index].base + self.layout.marks.get(&(item, block))?;
            let Value::Int(count) = machine.stack[register as usize] else { return None };
            Some((count as usize, block))
        };
        around.filter_map(start).collect()
    }

    fn call(&self, index: usize, own: Vec<(usize, NameId, Binding)>) -> Call {
        let (machine, code) = (&self.machine, &self.machine.code);
        let (place, function) = (self.place_of(index), machine.frames[index].function);
        let function = code.definition(function).1;
        let marked = code.rules.finds_names_on_call_stack().then(|| self.marked_blocks(index));
        let is_script = function.kind == FunctionKind::Script;
        let mut scopes = Vec::from_iter(is_script.then(|| self.globals()));
        for (position, name, binding) in own {
            let block = match &marked {
                Some(marked) => marked.iter().find(|mark| mark.0 <= position).map(|mark| mark.1),
                None => self.layout.blocks.get(&name).copied(),
            };
            let kind = match block.filter(|&block| block != function.body) {
                _ if matches!(binding.held.role, Role::Captured { .. }) => ScopeKind::Captured,
                Some(expr) => ScopeKind::Block(code.range(Place { expr, ..place })),
                None => ScopeKind::Own,
            };
            match scopes.last_mut() {
                Some(scope) if scope.kind == kind => scope.bindings.push(binding),
                _ => scopes.push(Scope { kind, bindings: vec![binding] }),
            }
        }
        scopes.retain(|scope| !scope.bindings.is_empty());
        Call {
            serial: self.serials[index],
            depth: index + 1,
            name: machine.call_name(machine.frames.len() - index - 1).unwrap_or_default(),
            is_script,
            is_forcing: function.kind == FunctionKind::Thunk,
            at: code.range(place),
            callee: self.callee(index).map(ValueRef),
            called_as: self.callee_range(index),
            scopes,
            interim: self.results_of(index),
        }
    }

    fn globals(&self) -> Scope {
        let code = &self.machine.code;
        let global = |name: NameId| {
            let (text, slot) = (code.links.text(name), self.machine.bindings.current[name.index()]);
            let is_given =
                matches!(slot, Value::Builtin(it) if code.rules.builtins[it].name == text);
            (self.is_shown(name, slot) && !is_given).then(|| Binding {
                address: Address::Global(text.to_string()),
                held: self.held(name, Role::Variable, slot),
                is_hidden: false,
            })
        };
        let names = code.links.names().filter(|&name| !code.links.is_local(name));
        Scope { kind: ScopeKind::Global, bindings: names.filter_map(global).collect() }
    }
}

/// Under lexical scope a call hides nothing of its callers but the globals.
fn hide_lexically(calls: &mut [Call]) {
    let mut innermost: Vec<String> = Vec::new();
    for (level, call) in calls.iter_mut().rev().enumerate() {
        let mut names = Vec::new();
        for scope in call.scopes.iter_mut().rev() {
            for binding in scope.bindings.iter_mut().rev() {
                let name = &binding.held.name;
                binding.is_hidden = names.contains(name)
                    || (scope.kind == ScopeKind::Global && innermost.contains(name));
                names.extend((scope.kind != ScopeKind::Global).then(|| name.clone()));
            }
        }
        if level == 0 {
            innermost = names;
        }
    }
}
