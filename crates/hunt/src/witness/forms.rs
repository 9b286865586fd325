//! The forms of the functional edition: `seq`, `if`, lists, and calls of any expression.

use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind as K, SyntaxNode};

use super::definitions::parameter_names;
use super::memory::{ClosureId, Value};
use super::variables::{Binding, Use};
use super::{FAULT, NAME, Run, Stop, TYPE, Witness, part, word};
use crate::traits::Traits;

const MAX_LIST: usize = 20;

impl Witness<'_> {
    pub(super) fn form(&mut self, node: &SyntaxNode) -> Run {
        match Node::new(node.clone()) {
            Node::If(branch) => {
                let is_true = self.condition("if", branch.condition())?;
                self.note_if(!is_true, "else");
                self.evaluate(&part(if is_true {
                    branch.then_branch()
                } else {
                    branch.else_branch()
                })?)
            }
            Node::List(list) => {
                let elements: Run<Vec<_>> = list.elements().map(|it| self.evaluate(&it)).collect();
                self.note("list");
                self.note_if(list.elements().any(|it| it.kind() != K::Literal), "list:computed");
                Ok(Value::List(elements?.into()))
            }
            Node::Block(seq) if self.has(Traits::CONTROL) => {
                self.scoped("block", Vec::new(), |this| this.sequence(&seq))
            }
            Node::Block(seq) => self.sequence(&seq),
            _ => Err(Stop::Undefined),
        }
    }

    fn sequence(&mut self, seq: &ast::Block) -> Run {
        self.note("seq");
        let is_operand = |it: SyntaxNode| !matches!(it.kind(), K::Func | K::Block);
        self.note_if(seq.syntax().parent().is_some_and(is_operand), "seq:value");
        self.note_if(
            seq.syntax().ancestors().skip(1).any(|it| it.kind() == K::Block),
            "seq:nested",
        );
        let mut last = Value::Void;
        for node in seq.statements() {
            let Some(binding) = ast::VarDecl::cast(node.clone()) else {
                last = self.evaluate(&node)?;
                continue;
            };
            let (name, scope) = (word(binding.name()), self.scopes.len() - 1);
            let value = self.evaluate(&part(binding.value())?);
            let is_repeated = self.scopes[scope].bindings.iter().any(|it| it.name == name);
            match value {
                Err(_) if is_repeated => return Err(Stop::Undefined),
                Ok(_) if is_repeated => return self.fail(NAME, "declared-twice"),
                value => {
                    self.note_if(self.peek(&name).is_some(), "declare:over");
                    let earlier =
                        std::iter::successors(Some(node.clone()), SyntaxNode::prev_sibling);
                    let lambdas =
                        earlier.flat_map(|it| it.descendants()).filter(|it| it.kind() == K::Lambda);
                    let mut names =
                        lambdas.flat_map(|it| it.descendants()).filter_map(ast::NameRef::cast);
                    self.note_if(names.any(|it| word(it.token()) == name), "bound-after-lambda");
                    self.bind(scope, &name, value?);
                }
            }
        }
        Ok(last)
    }

    pub(super) fn apply(&mut self, call: &ast::Call) -> Run {
        let head = part(call.callee())?;
        let name = ast::NameRef::cast(head.clone()).map(|name| word(name.token()));
        let printed = self.account.lines.len();
        let arguments: Run<Vec<_>> = call.arguments().map(|it| self.evaluate(&it)).collect();
        let arguments = arguments?;
        self.note_if(printed != self.account.lines.len(), "argument:prints");
        let is_variable =
            name.as_ref().is_some_and(|it| self.has(Traits::CONTROL) && self.peek(it).is_some());
        let callee = match name {
            Some(name) if is_variable => {
                self.note("call:variable");
                self.note_if(self.is_builtin(&name), "call:hidden-builtin");
                self.note_if(self.is_function(&name), "call:named-like-variable");
                let cell = part(self.variable(&name, Use::Read))?;
                self.memory.cells[cell].value.clone()
            }
            Some(name) if self.is_builtin(&name) => {
                let is_used = |it: SyntaxNode| !matches!(it.kind(), K::Func | K::Block);
                self.note_if(
                    name == "print" && call.syntax().parent().is_some_and(is_used),
                    "result:print",
                );
                return self.apply_builtin(&name, &arguments);
            }
            Some(name) if self.is_function(&name) && self.has(Traits::CONTROL) => {
                Value::Overloads(name)
            }
            Some(name) => return self.undefined(&name, "function"),
            None if self.has(Traits::LAMBDAS) => {
                self.note("call:expression");
                self.evaluate(&head)?
            }
            None => {
                self.note("call:expression");
                return self.fail(if self.has(Traits::CONTROL) { TYPE } else { NAME }, "head");
            }
        };
        let closure = self.closure_for(&callee, arguments.len())?;
        let names = parameter_names(&self.memory.closures[closure].code);
        let bindings = names.iter().zip(arguments).map(|(name, value)| {
            self.note_of("passes", value.sort());
            Binding::new(name, self.memory.cell(value), "param")
        });
        let bindings = bindings.collect();
        self.enter(closure, bindings, false)
    }

    fn closure_for(&mut self, callee: &Value, count: usize) -> Run<ClosureId> {
        match callee {
            &Value::Closure(closure) if self.count(closure) == count => {
                self.note("call:lambda");
                Ok(closure)
            }
            Value::Closure(_) => self.fail(NAME, "closure-count"),
            Value::Overloads(name) => {
                let named = self.overloads(name);
                self.note("call:function");
                self.note_if(named.len() > 1, "call:overloaded");
                let fitting = named.into_iter().find(|&closure| self.count(closure) == count);
                fitting.map_or_else(|| self.fail(NAME, "function-count"), Ok)
            }
            _ => self.fail(TYPE, "not-callable"),
        }
    }

    fn apply_builtin(&mut self, name: &str, arguments: &[Value]) -> Run {
        if name == "print" || name.starts_with("input") {
            if name != "print" && arguments.len() > 1 {
                return self.fail(NAME, "input-count");
            }
            let parts: Run<Vec<_>> = arguments.iter().map(|it| self.show(name, it)).collect();
            return self.exchange(name, arguments.len(), parts?.concat());
        }
        self.note(name);
        let list = |parts: &[&[Value]]| match parts.concat() {
            elements if elements.len() > MAX_LIST => Err(Stop::TooHeavy),
            elements => Ok(Value::List(elements.into())),
        };
        match (name, arguments) {
            ("car" | "cdr", [Value::List(empty)]) if empty.is_empty() => {
                self.fail(FAULT, "empty-list")
            }
            ("car", [Value::List(elements)]) => Ok(elements[0].clone()),
            ("cdr", [Value::List(elements)]) => list(&[&elements[1..]]),
            ("length", [Value::List(elements)]) => Ok(Value::Int(elements.len() as i64)),
            ("cons", [first, Value::List(rest)]) => list(&[std::slice::from_ref(first), rest]),
            ("append", [Value::List(front), Value::List(back)]) => list(&[front, back]),
            ("car" | "cdr" | "length", [_]) | ("cons" | "append", [_, _]) => {
                self.fail(TYPE, "not-a-list")
            }
            _ => self.fail(NAME, "builtin-count"),
        }
    }
}
