//! Declared types: the checks that the lowering made, interfaces, and calls that go by types.

use brewin_hir::{Fault, FnId, Interface, NameId, Requirement, Target, Type, Types};
use smallvec::SmallVec;

use super::checks::Problem;
use super::names::Found;
use crate::facts::{CallSite, Verdict};
use crate::solution::{Check, ExprKey};
use crate::solve::Solver;
use crate::solve::memory::{Aim, Key};
use crate::solve::stack::Operand;
use crate::solve::values::{Bits, InstanceId, Value};

/// The types by which an argument may pick an overload.
fn kinds(argument: &Operand) -> Types {
    match argument.kind {
        _ if argument.value.types() == Types::VOID => Types::all(),
        kind if kind.is_empty() => argument.value.possible_types(),
        kind => kind,
    }
}

fn may_take(parameter: &Type, argument: &Operand) -> bool {
    *parameter == Type::Unknown || kinds(argument).intersects(parameter.holds())
}

/// Whether a string is one that `int` takes.
pub(super) fn is_integer(text: &str) -> bool {
    let digits = text.trim();
    let digits = digits.strip_prefix(['+', '-']).unwrap_or(digits);
    digits.split('_').all(|group| !group.is_empty() && group.chars().all(char::is_numeric))
}

impl Solver<'_> {
    pub(in crate::solve) fn check(&mut self, expr: ExprKey, verdict: Verdict) {
        let mut operand = self.stack.pop();
        let value = operand.value;
        let fails = |this: &mut Self, fault| {
            if !value.has_failed() {
                this.fail(
                    expr,
                    Check::Own,
                    Problem::of(fault, Value::default(), Types::empty()),
                    true,
                );
            }
            this.failed_with(expr, value)
        };
        operand.value = match verdict {
            Verdict::Fails(fault) => fails(self, fault),
            Verdict::MissingField if value.types() != Types::NIL || value.is_open() => {
                fails(self, Fault::UndefinedField)
            }
            Verdict::ToBool => {
                let kept = value.bits & (Bits::INPUT | Bits::STORED | Bits::LOOSE);
                self.stack.push(Value::boolean(value.truth()).with(kept).from(expr));
                return;
            }
            // Whatever reads or writes the variable reports it, unless it found a function instead.
            Verdict::IsVariable(name) if !self.find(name).0.slot.value.exists() => {
                match operand.expr == self.item.key(name.expr) {
                    true => fails(self, Fault::UndefinedVariable),
                    false => Value::failed(expr),
                }
            }
            Verdict::Fits(wanted) => {
                let wanted = &self.item.facts.types[wanted.index()];
                self.fit(expr, Check::Own, operand, wanted, Fault::WrongType)
            }
            Verdict::None | Verdict::MissingField | Verdict::IsVariable(_) => value,
        };
        self.stack.operands.push(operand);
    }

    /// The value on top has this type, whatever else the solver has lost track of.
    pub(in crate::solve) fn know_declared(&mut self, kind: Types) {
        let Some(top) = self.stack.operands.last_mut() else { return };
        if top.value.is_open() || !kind.contains(top.value.types()) {
            let kept = top.value.bits & Bits::STORED;
            top.value = Value::any_of(kind).with(kept | Bits::LOOSE);
        }
    }

    /// What a parameter of this type holds, once the call has got past its checks.
    pub(super) fn as_declared(&mut self, value: Value, ty: &Type) -> Value {
        if *ty == Type::Unknown {
            return value;
        }
        let own = self.memory.restricted(value, ty.holds());
        match own.has(Bits::UNKNOWN) || !own.exists() || (own.has_failed() && !ty.may_be_nil()) {
            true if ty.may_be_nil() => Value::UNKNOWN,
            true => Value::any_of(ty.kind()).with(Bits::LOOSE),
            false => own,
        }
    }

    /// Gives the new record below the value its field.
    pub(in crate::solve) fn start_field(&mut self, name: NameId) {
        let value = self.stack.pop().value;
        for record in self.memory.instances_of(self.stack.top().value, Types::OBJECT) {
            let cell = self.memory.field(record, Key::Name(name));
            self.write_cell(cell, value, None, Aim::Sure);
        }
    }

    /// Checks a value against a type, and returns what passes.
    fn fit(
        &mut self,
        expr: ExprKey,
        check: Check,
        operand: Operand,
        wanted: &Type,
        fault: Fault,
    ) -> Value {
        let value = operand.value;
        let passing = self.memory.restricted(value, wanted.holds());
        let is_object = passing.types().contains(Types::OBJECT);
        let may_fit = match wanted {
            Type::Interface(interface) if is_object => {
                self.fit_interface(expr, check, passing, interface)
            }
            _ => true,
        };
        match may_fit && self.expect(expr, check, operand, wanted.holds(), fault) {
            true => passing,
            false => self.failed_with(expr, value),
        }
    }

    /// Whether the member may be right, and may be wrong, and whether it is there at all.
    fn meets(&mut self, record: InstanceId, member: &Requirement) -> (bool, Option<(bool, Bits)>) {
        let Some(name) = self.program.links.find(&member.name) else {
            return (false, Some((false, Bits::empty())));
        };
        let held = self.own_field(record, Key::Name(name)).0.value;
        let doubt = held.bits & Bits::VAGUE;
        if held.has(Bits::UNTRACKED | Bits::FAILED) {
            return (true, None);
        }
        let accepts = |function: FnId| {
            let outline = &self.program.item_of(function).facts.outline;
            member.accepts(self.program.definition(function), outline)
        };
        let targets = self.memory.sets.elements(held.refs).into_iter();
        let fitting: SmallVec<[bool; 4]> =
            targets.filter_map(|own| self.memory.function_of(own)).map(accepts).collect();
        let (may_fit, may_differ) = match member.params {
            None => (held.exists(), false),
            Some(_) => (
                fitting.contains(&true),
                fitting.contains(&false) || held.has(Bits::of(Types::NIL)),
            ),
        };
        let is_absent = held.has(Bits::ABSENT);
        (may_fit, (is_absent || may_differ).then_some((!is_absent, doubt)))
    }

    /// Reports the first member that an object may lack, and says whether the value may fit.
    fn fit_interface(
        &mut self,
        expr: ExprKey,
        check: Check,
        value: Value,
        interface: &Interface,
    ) -> bool {
        let mut may_fit = value.has(Bits::of(Types::NIL) | Bits::UNTRACKED | Bits::FAILED);
        let Some(members) = &interface.members else {
            self.fail(
                expr,
                check,
                Problem::of(Fault::InvalidInterface, value, Types::OBJECT),
                !may_fit,
            );
            return may_fit;
        };
        let mut problem = None;
        for record in self.memory.instances_of(value, Types::OBJECT) {
            let mut fits = true;
            for (position, member) in (0..).zip(members) {
                let (may_meet, miss) = self.meets(record, member);
                fits &= may_meet;
                if let Some((is_present, doubt)) = miss.filter(|_| problem.is_none() || !may_meet) {
                    let own = Problem::of(Fault::InterfaceMisfit, value.with(doubt), Types::OBJECT);
                    problem =
                        Some(Problem { numbers: [Some(position), Some(is_present.into())], ..own });
                }
                if !fits {
                    break;
                }
            }
            may_fit |= fits;
        }
        problem.into_iter().for_each(|problem| self.fail(expr, check, problem, !may_fit));
        may_fit
    }

    /// The arguments of the call in hand, which lie below `above` other operands.
    fn arguments_below(&self, above: usize, count: usize) -> SmallVec<[Operand; 4]> {
        let end = self.stack.operands.len() - above;
        self.stack.operands[end - count..end].into()
    }

    fn parameter_types(&self, function: FnId) -> impl Iterator<Item = &'_ Type> {
        let outline = &self.program.item_of(function).facts.outline;
        self.program.definition(function).params.iter().map(|param| &outline.variables[param.id].ty)
    }

    /// Pushes the overloads of `name` that the arguments on top may pick.
    pub(super) fn pick_overload(
        &mut self,
        expr: ExprKey,
        name: NameId,
        count: usize,
        is_complete: bool,
    ) {
        let (program, arguments) = (self.program, self.arguments_below(0, count));
        let given: SmallVec<[Types; 4]> = arguments.iter().map(kinds).collect();
        let overloads = program.links.overloads(name).iter().copied();
        let mut picked: SmallVec<[FnId; 2]> =
            overloads.filter(|&own| program.arity(own) == count).collect();
        let fault =
            if picked.is_empty() { Fault::NoMatchingFunction } else { Fault::NoMatchingTypes };
        picked.retain(|own| {
            self.parameter_types(*own).zip(&arguments).all(|(ty, own)| may_take(ty, own))
        });
        if picked.len() > 1 && given.iter().all(|kind| kind.bits().count_ones() == 1) {
            let target = program.links.callee_by_types(name, &given);
            picked.retain(|own| Target::Function(*own) == target);
        }
        if picked.is_empty() {
            self.observe_overloads(expr, name);
            let is_whole = |&own: &FnId| program.definition(own).has_whole_signature;
            let has_void = arguments.iter().any(|own| own.value.types() == Types::VOID);
            if is_complete && !has_void && program.links.overloads(name).iter().all(is_whole) {
                self.fail(
                    expr,
                    Check::Own,
                    Problem::of(fault, Value::default(), Types::empty()),
                    true,
                );
            }
            return self.stack.push(Value::failed(expr));
        }
        let mut found = Found::default();
        for function in picked {
            found.slot = self.memory.sets.join_slots(found.slot, self.function_slot(function));
        }
        self.finish_read(expr, found, None, true);
    }

    /// Checks the arguments against each function that the callee on top may be, and moves that
    /// and its receiver below them.
    pub(in crate::solve) fn place_callee(&mut self, site: CallSite) {
        let (count, width) = (site.count as usize, 1 + usize::from(site.binds_this));
        let (callee, top) = (self.stack.top().value, self.stack.operands.len() - 1);
        let targets = self.memory.sets.elements(callee.refs).into_iter();
        let functions: SmallVec<[FnId; 2]> =
            targets.filter_map(|own| self.memory.function_of(own)).collect();
        let first = top + 1 - width - count;
        for position in 0..count {
            let argument = self.stack.operands[first + position];
            let mut wanted: SmallVec<[Type; 2]> = functions
                .iter()
                .filter_map(|&own| self.parameter_types(own).nth(position).cloned())
                .collect();
            if wanted.is_empty() || callee.has(Bits::UNTRACKED) {
                wanted.push(Type::Unknown);
            }
            // Which of several functions it is may well depend on the argument.
            let doubt = if wanted.len() > 1 { Bits::VAGUE } else { Bits::empty() };
            let operand = Operand { value: argument.value.with(doubt), ..argument };
            let (expr, fault) = (argument.expr, Fault::WrongArgumentType);
            let mut passing = Value::default();
            for ty in &wanted {
                let own = match ty {
                    Type::Unknown
                        if self.expect(expr, Check::Use, operand, !Types::VOID, fault) =>
                    {
                        argument.value
                    }
                    Type::Unknown => self.failed_with(expr, argument.value),
                    _ => self.fit(
                        expr,
                        Check::Use,
                        Operand { cells: Default::default(), ..operand },
                        ty,
                        fault,
                    ),
                };
                passing = self.memory.sets.join(passing, own);
            }
            if passing.has(Bits::FAILED) && !argument.value.has(Bits::FAILED) && wanted.len() == 1 {
                self.stack.operands[first + position] = Operand {
                    value: passing,
                    copy: passing.refs,
                    cells: Default::default(),
                    ..argument
                };
            }
        }
        self.stack.operands.copy_within(top + 1 - width..=top, first - width);
        if let Some(dispatch) = self.stack.dispatches.remove(&top) {
            self.stack.dispatches.insert(first - 1, dispatch);
        }
        self.stack.truncate(top + 1 - width);
    }
}
