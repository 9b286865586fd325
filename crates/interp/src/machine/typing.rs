//! The checks of declared types that only a run can make, and conversions.

use std::sync::Arc;

use brewin_base::wording::shortened;
use brewin_hir::{Expr, Fault, Fit, FnId, Interface, NameId, Target, Type, Types};

use super::Machine;
use super::failure::Stop;
use super::operators::is_true;
use crate::code::{Place, Register};
use crate::numbers;
use crate::value::Value;

impl Machine {
    pub(super) fn check_fit(&self, value: Value, Fit { wanted, holder }: &Fit) -> Result<(), Stop> {
        let rules = self.code.rules;
        match (wanted, value) {
            (Type::Interface(interface), Value::Object(object)) => {
                self.check_interface(object, interface)
            }
            _ if wanted.holds().contains(value.kind()) => Ok(()),
            _ => {
                let message = rules.wrong_type(holder, wanted, &rules.describe(value.kind()));
                Err(Stop::fault(Fault::WrongType, message))
            }
        }
    }

    fn check_interface(&self, object: usize, interface: &Interface) -> Result<(), Stop> {
        let (code, name) = (&self.code, &interface.name);
        let Some(members) = &interface.members else {
            return Err(Stop::fault(Fault::InvalidInterface, code.rules.no_interface(name)));
        };
        for member in members {
            let field = code.links.find(&member.name);
            let field = field.and_then(|field| self.heap.near_field(object, field));
            let fits = match field {
                Some(Value::Closure(closure)) => {
                    let (body, function) = code.definition(self.heap.closures[closure].function);
                    member.accepts(function, &body.outline)
                }
                Some(_) => member.params.is_none(),
                None => false,
            };
            if !fits {
                let message = code.rules.misfit(name, member, field.is_some());
                return Err(Stop::fault(Fault::InterfaceMisfit, message));
            }
        }
        Ok(())
    }

    /// Leaves the function in `callee`, and each argument after it as that function takes it.
    pub(super) fn resolve(&mut self, callee: Register, site: usize) -> Result<(), Stop> {
        let code = Arc::clone(&self.code);
        let (site, first) = (&code.call_sites[site], self.base() + callee as usize + 1);
        let Place { item, expr } = code.places[self.pc];
        let body = code.body(item);
        let Expr::Call { callee: head, ref arguments, .. } = body[expr] else { return Ok(()) };
        let kind = |(&argument, value): (&_, &Value)| match body.argument_kind(argument, code.rules)
        {
            written if written.is_empty() => value.kind(),
            written => written,
        };
        let kinds: Vec<Types> = arguments.iter().zip(&self.stack[first..]).map(kind).collect();
        let held = self.get(callee);
        // At a prompt, a variable may have come to share a function's name.
        let is_function = |name: &NameId| {
            let may_hide = || matches!(body[head], Expr::Var(var) if body.outline.variables[var.id].ty == Type::Function);
            held.is_unbound() || !(may_hide() || code.links.overloads(*name).is_empty())
        };
        let function = match site.name.filter(is_function) {
            Some(name) => {
                let function = self.overload(name, &kinds)?;
                self.stack[first - 1] = self.function_value(function);
                function
            }
            None => self.function_of(held, &kinds)?,
        };
        for (position, &cell) in site.cells.iter().enumerate() {
            if let Some(cell) = cell
                && code.functions[function.index()].by_reference[position]
            {
                self.stack[first + position] = self.get(cell);
            }
            if let Some(fit) = code.interface_of_parameter(function, position) {
                let checked = self.check_fit(self.heap.read(self.stack[first + position]), &fit);
                checked.map_err(|stop| stop.at(arguments[position]))?;
            }
        }
        let Some(receiver) = site.receiver else { return Ok(()) };
        if code.has_receiver_as_parameter(function) {
            let (subject, name) = (self.subject(), code.links.text(NameId::THIS));
            let message = format!("{subject} has a parameter `{name}`, so it cannot be a method");
            return Err(Stop::fault(Fault::DuplicateDefinition, message));
        }
        if code.functions[function.index()].takes_receiver {
            self.receiver = self.get(receiver);
        }
        Ok(())
    }

    fn overload(&self, name: NameId, kinds: &[Types]) -> Result<FnId, Stop> {
        let (links, rules) = (&self.code.links, self.code.rules);
        match links.callee_by_types(name, kinds) {
            Target::Function(function) => Ok(function),
            Target::NotAFunction => Err(self.undefined(name, true)),
            Target::NoMatch if links.callee(name, kinds.len()) == Target::NoMatch => {
                let message = rules.wrong_count(&self.subject(), &links.arities(name), kinds.len());
                Err(Stop::fault(Fault::NoMatchingFunction, message))
            }
            Target::NoMatch => {
                let overloads = links.overloads(name).iter();
                let takes: Vec<_> = overloads.map(|&id| &links.function(id).kinds[..]).collect();
                let message = rules.wrong_types(&self.subject(), &takes, kinds);
                Err(Stop::fault(Fault::NoMatchingTypes, message))
            }
        }
    }

    /// The function of a value that is called with arguments of these types.
    fn function_of(&self, callee: Value, kinds: &[Types]) -> Result<FnId, Stop> {
        let rules = self.code.rules;
        let function = match callee {
            Value::Closure(closure) => self.heap.closures[closure].function,
            Value::Nil => {
                return Err(Stop::fault(Fault::NilCallee, rules.nil_callee(&self.subject())));
            }
            other => {
                let message = rules.not_callable(&self.subject(), other.kind());
                return Err(Stop::fault(Fault::NotCallable, message));
            }
        };
        self.check_call(callee, kinds.len(), false)?;
        let takes = &self.code.links.function(function).kinds;
        let fits = |(&param, &argument): (&Types, &Types)| match argument {
            Types::NIL => param.intersects(Types::OBJECT | Types::FUNCTION),
            _ => param == argument,
        };
        if takes.iter().zip(kinds).all(fits) {
            return Ok(function);
        }
        let message = rules.wrong_types(&self.subject(), &[takes], kinds);
        Err(Stop::fault(Fault::WrongArgumentType, message))
    }

    /// `value` is an integer, a boolean or a string.
    pub(super) fn convert(&mut self, value: Value, to: Types) -> Result<Value, Stop> {
        Ok(match (value, to) {
            _ if value.kind() == to => value,
            (Value::Str(text), Types::BOOL) => Value::bool(text.len() > 0),
            (_, Types::BOOL) => Value::bool(is_true(value)),
            (Value::Str(text), _) => {
                self.afford(4 * text.len(), text.len())?;
                let text = self.heap.text(text);
                let number = numbers::parse_int(text).ok_or_else(|| {
                    let message =
                        format!("the string \"{}\" is not an integer", shortened(text, 40));
                    Stop::fault(Fault::WrongArgumentType, message)
                })?;
                self.heap.new_int(number)
            }
            (_, Types::INT) => Value::Int(is_true(value).into()),
            _ => {
                let mut text = String::new();
                self.print(value, &mut text)?;
                self.heap.new_string(&text)
            }
        })
    }
}
