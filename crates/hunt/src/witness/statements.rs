//! Statements: assignments, conditions, loops and `return`.

use brewin_syntax::ast::{self, Node};
use brewin_syntax::{SyntaxKind as K, SyntaxNode};

use super::memory::{Copying, Value};
use super::variables::Use;
use super::{Run, Stop, TYPE, Witness, part, path, without_parentheses};
use crate::traits::Traits;

/// Whether nothing in a loop seems to change its condition. Such a loop is not tried: a bug in the
/// way out of it would show as a slow hang, and not as a wrong line.
fn is_endless(condition: &SyntaxNode) -> bool {
    let assignments = std::iter::successors(condition.next_sibling(), SyntaxNode::next_sibling)
        .flat_map(|it| it.descendants());
    let targets = assignments.filter_map(ast::Assign::cast).filter_map(|it| path(&it.target()?));
    let targets = Vec::from_iter(targets);
    !condition
        .descendants()
        .any(|it| it.kind() == K::Call || path(&it).is_some_and(|it| targets.contains(&it)))
}

impl Witness<'_> {
    pub(super) fn statements(&mut self, block: &SyntaxNode) -> Run<()> {
        for statement in part(ast::Block::cast(block.clone()))?.statements() {
            let outer = std::mem::replace(&mut self.statement, statement.text_range());
            match self.deeper(|this| this.statement(&statement)) {
                Err(Stop::Error(_) | Stop::Undefined) if self.skips_failures => {
                    self.account.slips.push(statement.text_range());
                }
                Err(Stop::Return(value)) => {
                    self.statement = outer;
                    return Err(Stop::Return(value));
                }
                other => other?,
            }
            self.statement = outer;
        }
        Ok(())
    }

    pub(super) fn block(&mut self, kind: &'static str, block: Option<SyntaxNode>) -> Run<()> {
        let block = part(block)?;
        self.scoped(kind, Vec::new(), |this| this.statements(&block))
    }

    fn statement(&mut self, node: &SyntaxNode) -> Run<()> {
        match Node::new(node.clone()) {
            Node::ExprStmt(it) => self.statement(&without_parentheses(&part(it.expression())?)),
            Node::Assign(assignment) => self.assign(&assignment),
            Node::Call(call) => self.call_as_statement(&call),
            Node::VarDecl(declaration) => self.declare(&declaration),
            Node::If(branch) => {
                if self.condition("if", branch.condition())? {
                    self.block("block", branch.then_branch())
                } else if branch.else_branch().is_some() {
                    self.note("else");
                    self.block("block", branch.else_branch())
                } else {
                    self.frames
                        .iter_mut()
                        .last()
                        .into_iter()
                        .for_each(|it| it.has_skipped_if = true);
                    Ok(())
                }
            }
            Node::While(it) => self.repeat(it.condition(), it.body(), None),
            Node::For(it) => {
                self.statement(&part(it.start())?)?;
                self.repeat(it.condition(), it.body(), it.update())
            }
            Node::Return(it) => self.leave(it.value()),
            Node::Try(attempt) => self.attempt(&attempt),
            Node::Raise(raise) => self.raise(&part(raise.value())?),
            _ => {
                self.note("bare-expression");
                Ok(())
            }
        }
    }

    pub(super) fn condition(&mut self, of: &'static str, node: Option<SyntaxNode>) -> Run<bool> {
        let value = self.evaluate_for(of, &part(node)?)?;
        self.note_of(of, value.sort());
        match self.truth(&value) {
            Some(truth) => Ok(truth),
            None => self.fail(TYPE, if of == "if" { "if-condition" } else { "loop-condition" }),
        }
    }

    fn repeat(
        &mut self,
        condition: Option<SyntaxNode>,
        body: Option<SyntaxNode>,
        update: Option<SyntaxNode>,
    ) -> Run<()> {
        let is_endless = is_endless(&part(condition.clone())?);
        let mut tested: Option<usize> = None;
        for turn in 0.. {
            // A solution tests the condition's cell once more before it evaluates the condition.
            let is_spent = tested.is_some_and(|cell| match &self.memory.cells[cell].value {
                Value::Str(text) => text.is_empty(),
                other => matches!(other, Value::Int(0) | Value::Bool(false) | Value::Nil(_)),
            });
            let goes_on = self.condition("loop", condition.clone());
            self.note_if(is_spent && !matches!(goes_on, Ok(false)), "solution:ends-loop");
            self.note_if(turn > 0 && goes_on.is_err(), "loop:later-condition");
            if !goes_on? {
                self.note_if(turn == 0, "loop:no-turn");
                break;
            }
            if is_endless {
                return Err(Stop::Undefined);
            }
            tested = self.source.filter(|&cell| self.memory.cells[cell].value.sort() == "bool");
            self.note_if(turn == 1, "loop:second-turn");
            let base = self.frame().base;
            self.note_if(self.scopes[base..].iter().any(|it| it.kind == "loop"), "loop:nested");
            self.block("loop", body.clone())?;
            if let Some(update) = &update {
                self.statement(update)?;
            }
        }
        Ok(())
    }

    fn leave(&mut self, node: Option<SyntaxNode>) -> Run<()> {
        let frame = self.frame();
        for at in frame.base..self.scopes.len() {
            let kind = self.scopes[at].kind;
            if kind != "call" {
                self.note_of("return:in", kind);
            }
        }
        self.note_if(self.frames.len() == 1, "return:main");
        let declared = self.result_type(&part(frame.code)?);
        let Some(node) = node else {
            self.note("return:bare");
            self.source = None;
            return Err(Stop::Return(self.default_of(&declared)));
        };
        let value = self.delay("result", &node)?;
        self.note_of("returns", value.sort());
        let is_receiver = path(&node).is_some_and(|path| path == ["this"] || path == ["selfo"]);
        self.note_if(is_receiver, "returns:this");
        let mut value = self.convert(value, &declared, "result")?;
        if self.has(Traits::COPIES) {
            let mut copying = Copying::new("result");
            value = self.memory.copy(value, &mut copying)?;
            self.source = self.source.and_then(|cell| copying.cells.get(&cell).copied());
        }
        Err(Stop::Return(value))
    }

    fn assign(&mut self, assignment: &ast::Assign) -> Run<()> {
        let (names, node) = (part(path(&part(assignment.target())?))?, part(assignment.value())?);
        if self.has(Traits::STRUCTS) {
            let cell = match self.place(&names, Use::Write) {
                Ok(cell) => cell,
                Err(error) => return self.fail_before(error, &[node]),
            };
            let value = self.evaluate(&node)?;
            let how = if names.len() > 1 { "field" } else { "assignment" };
            let value = self.convert(value, &self.memory.cells[cell].declared.clone(), how)?;
            self.note_if(self.peek_place(&names) != Some(cell), "assign:target-moved");
            self.store(cell, value, how);
            return Ok(());
        }
        let effects = (self.account.lines.len(), self.account.lines_read);
        let value = self.delay("assignment", &node);
        let is_makeable = self.has(Traits::DYNAMIC_SCOPE) && names.len() == 1;
        let has_target = match &names[..] {
            [name] => is_makeable || self.peek(name).is_some(),
            [owner @ .., _] => self
                .peek_place(owner)
                .is_some_and(|cell| matches!(self.memory.cells[cell].value, Value::Object(_))),
            [] => false,
        };
        let is_quiet = effects == (self.account.lines.len(), self.account.lines_read);
        self.note_if(!is_quiet, "assignment:effect");
        if !(has_target || (value.is_ok() && is_quiet)) {
            return Err(Stop::Undefined);
        }
        let (value, source) = (value?, self.source);
        let declared = self.declared_type(part(names.last())?, None);
        let how = if names.len() > 1 { "field" } else { "assignment" };
        let value = match self.convert(value, &declared, how) {
            Err(_) if !has_target => return Err(Stop::Undefined),
            value => value?,
        };
        if names.len() > 1 {
            self.source = source;
            self.note_if(node.kind() == K::NewObject, "field:given-new-object");
            let is_named = matches!(without_parentheses(&node).kind(), K::NameRef);
            return self.write_field(&names, value, is_named);
        }
        self.note_of("assign", value.sort());
        let name = &names[0];
        let is_receiver = name == "this" || name == "selfo";
        match self.variable(name, Use::Write) {
            Some(cell) => {
                self.note_if(is_receiver, "this:assigned");
                self.store(cell, value, "assignment");
            }
            None if is_makeable && !is_receiver => {
                let cell = self.bind(self.scopes.len() - 1, name, value);
                self.memory.relate(cell, source, "assignment");
            }
            None if is_makeable => return Err(Stop::Undefined),
            None => return self.undefined(name, "assigned-variable"),
        }
        Ok(())
    }
}
