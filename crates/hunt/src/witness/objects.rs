//! Objects, structs, fields and prototypes.

use brewin_syntax::ast;
use smol_str::SmolStr;

use super::memory::{CellId, Object, ObjectId, Value};
use super::types::is_interface;
use super::variables::Use;
use super::{FAULT, NAME, Run, Stop, TYPE, Witness, part};
use crate::traits::Traits;

const PROTO: &str = "proto";

impl Witness<'_> {
    pub(super) fn new_object(&mut self, new: &ast::NewObject) -> Run {
        let object = match new.type_ref() {
            Some(named) => self.new_struct(named)?,
            None => Object::default(),
        };
        self.note("new-object");
        self.memory.objects.push(object);
        Ok(Value::Object(self.memory.objects.len() - 1))
    }

    /// The object and its prototypes, nearest first. No cycle is ever made.
    fn chain(&self, object: ObjectId) -> Vec<ObjectId> {
        let next = |&object: &ObjectId| {
            let cell = self.memory.objects[object].field(PROTO)?;
            match self.memory.cells[cell].value {
                Value::Object(proto) if self.has(Traits::PROTOTYPES) => Some(proto),
                _ => None,
            }
        };
        std::iter::successors(Some(object), next).take(self.memory.objects.len() + 1).collect()
    }

    /// Each cell of this name along the chain, with how far up it is.
    fn fields(&self, object: ObjectId, name: &str) -> Vec<(usize, CellId)> {
        let chain = self.chain(object).into_iter().enumerate();
        chain.filter_map(|(up, it)| Some((up, self.memory.objects[it].field(name)?))).collect()
    }

    /// The cell of a variable or a field, if there is one. It notes nothing.
    pub(super) fn peek_place(&self, names: &[SmolStr]) -> Option<CellId> {
        let (first, fields) = names.split_first()?;
        fields.iter().try_fold(self.peek(first)?, |cell, name| {
            match self.memory.cells[cell].value {
                Value::Object(object) => Some(self.fields(object, name).first()?.1),
                _ => None,
            }
        })
    }

    /// The object that the last of the `names` is a field of.
    fn owner(&mut self, names: &[SmolStr], action: &str) -> Run<ObjectId> {
        let left = &names[..names.len() - 1];
        self.note_if(left.len() > 1, "field:deep");
        let left_name = part(left.last())?;
        let has_letter =
            left_name.ends_with('o') || is_interface(&self.declared_type(left_name, None));
        if self.has(Traits::LETTERS) && !has_letter && self.peek_place(left).is_none() {
            return Err(Stop::Undefined);
        }
        let cell = match left {
            [name] => match self.variable(name, Use::Read) {
                Some(cell) => cell,
                None if self.is_function(name) => return Err(Stop::Undefined),
                None => {
                    self.note_of("dot", action);
                    return self.undefined(name, "object-variable");
                }
            },
            _ => self.place(left, Use::Read)?,
        };
        if left == ["this"] || left == ["selfo"] {
            self.note_of("this", action);
        }
        self.note_interface_field(left_name, part(names.last())?);
        match self.memory.cells[cell].value {
            Value::Object(object) => {
                if let Some(how) = self.memory.objects[object].copied {
                    self.note_of("copied-object", how);
                }
                Ok(object)
            }
            Value::Nil(_)
                if !self.has(Traits::PROTOTYPES) && (has_letter || !self.has(Traits::LETTERS)) =>
            {
                self.note_of("dot", action);
                self.fail(FAULT, "nil-dot")
            }
            ref other => {
                let is_nil = other.sort() == "nil";
                self.note_if(is_nil, "dot:nil");
                self.note_of("dot", action);
                self.fail(TYPE, "not-an-object")
            }
        }
    }

    pub(super) fn place(&mut self, names: &[SmolStr], usage: Use) -> Run<CellId> {
        match (names, usage) {
            ([name], Use::Write) => match self.variable(name, usage) {
                Some(cell) => Ok(cell),
                None => self.undefined(name, "assigned-variable"),
            },
            ([name], _) => self.name(name, usage),
            _ => self.field(names, if usage == Use::Write { "write" } else { "read" }, usage),
        }
    }

    /// The cell of a method that is called with so many arguments.
    pub(super) fn method(&mut self, names: &[SmolStr], count: usize) -> Run<CellId> {
        let cell = self.field(names, "call", Use::Read)?;
        let Some(Value::Object(object)) =
            self.peek(&names[0]).map(|it| self.memory.cells[it].value.clone())
        else {
            return Ok(cell);
        };
        // Overloading across objects is left undefined.
        let fits = |cell: CellId| matches!(self.memory.cells[cell].value, Value::Closure(it) if self.count(it) == count);
        let is_overloaded = self.memory.cells[cell].value.sort() == "function"
            && !fits(cell)
            && self.fields(object, part(names.last())?).iter().any(|&(_, other)| fits(other));
        if is_overloaded { Err(Stop::Undefined) } else { Ok(cell) }
    }

    fn field(&mut self, names: &[SmolStr], action: &str, usage: Use) -> Run<CellId> {
        let (object, name) = (self.owner(names, action)?, part(names.last())?);
        let (found, chain) = (self.fields(object, name), self.chain(object));
        let topic = if action == "call" { "method" } else { "field" };
        let passed = found.first().map_or(chain.len(), |&(up, _)| up);
        for link in chain
            .iter()
            .take(passed)
            .filter(|_| self.traits.contains(Traits::PROTOTYPES))
            .copied()
            .collect::<Vec<_>>()
        {
            if let Some(cell) = self.memory.objects[link].field(PROTO) {
                self.note_read(cell, "field");
                self.note_if(self.memory.cells[cell].value.sort() == "nil", "proto:ends-at-nil");
            }
        }
        let is_proto = name == PROTO && self.has(Traits::PROTOTYPES);
        self.note_if(is_proto, if action == "call" { "proto:called" } else { "proto:read" });
        if self.is_function(name) || self.is_builtin(name) {
            self.note_of(topic, "named-like-function");
        }
        let Some(&(up, cell)) = found.first() else {
            self.note_if(chain.len() > 1, "missing:in-chain");
            self.note_if(self.peek(name).is_some(), "field:named-like-variable");
            self.note_if(action == "write", "dot:write");
            return self.fail(NAME, topic);
        };
        self.note_of("field", action);
        if up > 0 {
            self.note_of(topic, "inherited");
            self.note_if(up > 1, "inherited:far");
            self.note_if(usage == Use::Share, "ref-arg:inherited");
        }
        if found.len() > 1 {
            self.note_if(!is_proto, if up > 0 { "inherited:nearest" } else { "inherited:hidden" });
        }
        if is_proto {
            self.note_if(self.memory.cells[cell].value.sort() == "nil", "proto:read-nil");
            if usage == Use::Share {
                return Err(Stop::Undefined);
            }
        }
        if usage == Use::Write {
            self.memory.objects[object].written_as = names[0].clone();
            return Ok(cell);
        }
        let written_as = &self.memory.objects[object].written_as;
        self.note_if(up == 0 && !written_as.is_empty() && *written_as != names[0], "object:shared");
        self.note_read(cell, "field");
        let sort = self.memory.cells[cell].value.sort();
        if action == "read" && !is_proto && matches!(sort, "object" | "function" | "nil") {
            self.note_of("field:holds", sort);
        }
        Ok(cell)
    }

    /// `is_named` says that the value was given as a variable.
    pub(super) fn write_field(
        &mut self,
        names: &[SmolStr],
        value: Value,
        is_named: bool,
    ) -> Run<()> {
        let (source, name) = (self.source, part(names.last())?);
        let is_proto = name == PROTO && self.has(Traits::PROTOTYPES);
        let is_bad_proto = is_proto && !matches!(value, Value::Object(_) | Value::Nil(_));
        let object = match self.owner(names, "write") {
            Err(_) if is_bad_proto => return Err(Stop::Undefined),
            object => object?,
        };
        let own = self.memory.objects[object].field(name);
        if is_proto {
            self.note_of("proto:set", value.sort());
            match value {
                Value::Object(proto) if self.chain(proto).contains(&object) => {
                    return Err(Stop::Undefined);
                }
                Value::Object(_) => self.note_if(!is_named, "proto:set-to-expression"),
                Value::Nil(_) => {}
                _ => return self.fail(TYPE, "proto"),
            }
            self.note_if(own.is_some(), "proto:replaced");
        } else if own.is_some() {
            self.note("field:overwritten");
        } else {
            self.note("field:made");
            self.note_if(!self.fields(object, name).is_empty(), "field:made-over-inherited");
        }
        let cell = own.unwrap_or_else(|| self.memory.cell(Value::Nil(None)));
        if own.is_none() {
            self.memory.objects[object].fields.push((name.clone(), cell));
        }
        self.memory.objects[object].written_as = names[0].clone();
        let is_reference = matches!(value, Value::Object(_) | Value::Nil(_) | Value::Closure(_));
        let old_twin =
            self.has(Traits::LETTERS).then(|| self.memory.cells[cell].twin.take()).flatten();
        old_twin.into_iter().for_each(|twin| self.memory.cells[twin].twin = None);
        self.source = source;
        self.store(cell, value, if is_proto { "proto" } else { "field" });
        self.memory.cells[cell].writer = Some(("field", self.frame().serial));
        let shares = |it: &super::variables::Binding| it.cell == cell && it.role == "ref";
        let is_shared = self.scopes.iter().flat_map(|scope| &scope.bindings).any(shares);
        self.note_if(is_shared, "field:written-while-shared");
        if let Some(source) =
            source.filter(|&it| is_reference && it != cell && self.has(Traits::LETTERS))
        {
            self.memory.pair(cell, source);
        }
        Ok(())
    }
}
