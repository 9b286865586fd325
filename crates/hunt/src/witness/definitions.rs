//! What happens before `main`: the dialect's syntax, and the checks on definitions.

use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind as K, SyntaxNode};
use smol_str::SmolStr;

use super::memory::{Closure, ClosureId};
use super::{NAME, Run, Stop, TYPE, Witness, path, word};
use crate::traits::Traits;

pub(super) fn parameter_names(code: &ast::Function) -> Vec<SmolStr> {
    code.params().map(|param| word(param.name())).collect()
}

fn repeats_a_parameter(code: &ast::Function) -> bool {
    let names = parameter_names(code);
    (1..names.len()).any(|at| names[..at].contains(&names[at]))
}

impl Witness<'_> {
    /// Whether the dialect's project asks for this piece of syntax.
    fn admits(&self, node: &SyntaxNode) -> bool {
        let is_sum = |binary: &ast::Binary| match binary.operator().map(|it| it.kind()) {
            Some(K::Plus | K::Minus) => true,
            Some(K::Star | K::Slash) => self.has(Traits::FORMS),
            _ => false,
        };
        let needed = match Node::new(node.clone()) {
            Node::If(_) | Node::While(_) | Node::For(_) | Node::Return(_) | Node::Unary(_) => {
                Traits::CONTROL
            }
            Node::Binary(binary) if !is_sum(&binary) => Traits::CONTROL,
            Node::Literal(it) if it.token().is_some_and(|it| it.kind().is_keyword()) => {
                Traits::CONTROL
            }
            Node::Function(code) if code.is_lambda() => Traits::LAMBDAS,
            Node::Param(param) if param.is_ref() => Traits::REFS,
            Node::Field(_) | Node::NewObject(_) => Traits::OBJECTS | Traits::STRUCTS,
            Node::TypeDef(it) if it.is_interface() => Traits::INTERFACES,
            Node::TypeDef(_) | Node::TypeRef(_) => Traits::STRUCTS,
            Node::Try(_) | Node::Raise(_) => Traits::LAZY,
            Node::List(_) => Traits::LISTS,
            Node::VarDecl(it) if it.is_for_block() => Traits::LETTERS,
            Node::NameRef(it) if it.token().is_some_and(|it| it.kind() == K::ConversionKw) => {
                Traits::LETTERS
            }
            Node::NameRef(it) if word(it.token()) == "inputs" => Traits::CONTROL | Traits::FORMS,
            Node::Call(call)
                if call.callee().as_ref().and_then(path).is_some_and(|it| it.len() > 1) =>
            {
                Traits::PROTOTYPES | Traits::INTERFACES
            }
            _ => return true,
        };
        self.traits.intersects(needed)
    }

    pub(super) fn start(&mut self, root: &SyntaxNode) -> Run {
        if !root.descendants().all(|node| self.admits(&node)) {
            return Err(Stop::Undefined);
        }
        let types = root.children().filter_map(ast::TypeDef::cast);
        let mut verdicts = Vec::from_iter(types.map(|definition| self.define_type(definition)));
        verdicts.extend(root.children().filter_map(ast::Function::cast).map(|it| self.define(it)));
        let mains = self.overloads("main");
        let main = mains.iter().rev().copied().find(|&main| self.count(main) == 0);
        self.note_if(mains.iter().any(|&main| self.count(main) > 0), "main:with-parameters");
        if main.is_none() {
            verdicts.push(self.fail(NAME, "main"));
        }
        let mut errors = verdicts.into_iter().filter_map(Result::err);
        match (errors.next(), errors.next(), main) {
            (None, _, Some(main)) => {
                self.note_if(main + 1 < self.functions.len(), "main:not-last");
                self.enter(main, Vec::new(), false)
            }
            (Some(only), None, _) => Err(only),
            _ => Err(Stop::Undefined),
        }
    }

    fn define(&mut self, code: ast::Function) -> Run<()> {
        let name = word(code.name());
        let signature = self.signature(&code);
        let others = self.overloads(&name);
        let is_repeated =
            others.iter().any(|&it| self.signature(&self.memory.closures[it].code) == signature);
        self.functions.push((name.clone(), self.memory.closures.len()));
        let (captured, copied, on_call) = (Vec::new(), None, None);
        self.memory.closures.push(Closure {
            code: code.clone(),
            captured,
            copied,
            on_call,
            maker: 0,
        });
        let is_extra = self.functions.len() > 1 || !signature.is_empty();
        if is_extra && !self.has(Traits::CONTROL) {
            let is_error = self.has(Traits::FORMS) && signature.is_empty();
            return if is_error { self.fail(NAME, "extra-function") } else { Err(Stop::Undefined) };
        }
        if self.is_builtin(&name) {
            return Err(Stop::Undefined);
        }
        self.check_parameters(&code)?;
        self.check_function_types(&code)?;
        let lacks_overloads = self.has(Traits::FORMS) && !self.has(Traits::LAMBDAS);
        if is_repeated || (lacks_overloads && !others.is_empty()) {
            let letters = parameter_names(&code).into_iter().chain(
                others.iter().flat_map(|&it| parameter_names(&self.memory.closures[it].code)),
            );
            let has_capital = { letters }.any(|name| name.ends_with(char::is_uppercase));
            self.note_if(has_capital && self.has(Traits::INTERFACES), "overload:interface");
            if self.traits.intersects(Traits::LETTERS | Traits::FORMS) {
                return self.fail(NAME, "defined-twice");
            }
            self.note("defined-twice");
        }
        Ok(())
    }

    fn check_parameters(&mut self, code: &ast::Function) -> Run<()> {
        let is_receiver = |name: &SmolStr| name == "this" || name == "selfo";
        match repeats_a_parameter(code) {
            true if self.has(Traits::FORMS) => self.fail(NAME, "repeated-parameter"),
            false if !parameter_names(code).iter().any(is_receiver) => Ok(()),
            _ => Err(Stop::Undefined),
        }
    }

    pub(super) fn check_lambda(&mut self, code: &ast::Function) -> Run<()> {
        self.check_parameters(code)?;
        match self.signature(code).iter().all(|it| self.is_storable(it)) {
            true => Ok(()),
            false => self.fail(TYPE, "lambda-parameter-type"),
        }
    }

    pub(super) fn overloads(&self, name: &str) -> Vec<ClosureId> {
        self.functions.iter().filter(|(own, _)| own == name).map(|&(_, closure)| closure).collect()
    }

    pub(super) fn is_function(&self, name: &str) -> bool {
        self.functions.iter().any(|(own, _)| own == name)
    }

    pub(super) fn count(&self, closure: ClosureId) -> usize {
        self.memory.closures[closure].code.params().count()
    }
}
