//! Delayed expressions and exceptions.

use brewin_syntax::{SyntaxKind as K, SyntaxNode, ast};
use smol_str::SmolStr;

use super::memory::Value;
use super::variables::{Binding, Frame};
use super::{Run, Stop, TYPE, Witness, part, without_parentheses};
use crate::traits::Traits;

pub(super) struct Thunk {
    code: SyntaxNode,
    snapshot: Vec<Binding>,
    /// `assignment`, `argument` or `result`.
    origin: &'static str,
    value: Option<Value>,
    has_run: bool,
    /// Running it printed or read something.
    has_effect: bool,
}

impl Witness<'_> {
    /// The value of an expression, or in a lazy dialect a promise of it.
    pub(super) fn delay(&mut self, origin: &'static str, node: &SyntaxNode) -> Run {
        if !self.has(Traits::LAZY) || without_parentheses(node).kind() == K::Literal {
            return self.evaluate(node);
        }
        let mut snapshot = self.visible();
        for binding in &mut snapshot {
            let original = binding.cell;
            binding.cell = self.memory.cell(self.memory.cells[original].value.clone());
            self.memory.relate(binding.cell, Some(original), "snapshot");
        }
        let code = node.clone();
        self.memory.thunks.push(Thunk {
            code,
            snapshot,
            origin,
            value: None,
            has_run: false,
            has_effect: false,
        });
        self.source = None;
        Ok(Value::Thunk(self.memory.thunks.len() - 1))
    }

    pub(super) fn force(&mut self, value: Value) -> Run {
        let Value::Thunk(id) = value else { return Ok(value) };
        let thunk = &mut self.memory.thunks[id];
        let (origin, has_run) = (thunk.origin, std::mem::replace(&mut thunk.has_run, true));
        if let Some(value) = thunk.value.clone() {
            let fact = if thunk.has_effect { "force:again-after-effect" } else { "force:again" };
            self.note(fact);
            return Ok(value);
        }
        let (code, snapshot) = (thunk.code.clone(), thunk.snapshot.clone());
        self.note_of("force", origin);
        self.note_if(has_run, "force:after-exception");
        let effects = (self.account.lines.len(), self.account.lines_read);
        self.frames.push(Frame { base: self.scopes.len(), ..self.frame() });
        let ended = self.ended.clone();
        let result = self.scoped("call", snapshot, |this| this.evaluate(&code));
        self.ended = ended;
        self.frames.pop();
        self.note_if(matches!(result, Err(Stop::Raise(..))), "force:raises");
        self.note_if(matches!(result, Err(Stop::Error(_))), "force:fails");
        let has_effect = effects != (self.account.lines.len(), self.account.lines_read);
        self.note_if(has_effect, "force:effect");
        self.memory.thunks[id].has_effect = has_effect;
        self.memory.thunks[id].value = result.as_ref().ok().cloned();
        result
    }

    pub(super) fn note_unforced(&mut self) {
        let unforced = self.memory.thunks.iter().filter(|thunk| !thunk.has_run);
        for origin in Vec::from_iter(unforced.map(|thunk| thunk.origin)) {
            self.note_of("unforced", origin);
        }
    }

    /// Evaluates what a condition, an operator or a built-in (`user`) needs at once.
    pub(super) fn evaluate_for(&mut self, user: &str, node: &SyntaxNode) -> Run {
        let result = self.evaluate(node);
        if matches!(result, Err(Stop::Raise(..))) {
            self.note_of("raised-in", user);
        }
        result
    }

    pub(super) fn exception(&mut self, name: SmolStr) -> Stop {
        self.raiser = self.statement;
        Stop::Raise(name, self.frames.len())
    }

    pub(super) fn raise(&mut self, node: &SyntaxNode) -> Run<()> {
        let Value::Str(name) = self.evaluate_for("raise", node)? else {
            return self.fail(TYPE, "raise");
        };
        self.note("raise");
        self.note_if(node.kind() != K::Literal, "raise:expression");
        for kind in Vec::from_iter(self.scopes.iter().map(|scope| scope.kind)) {
            if matches!(kind, "loop" | "catch") {
                self.note_of("raise:in", kind);
            }
        }
        Err(self.exception(name))
    }

    pub(super) fn attempt(&mut self, attempt: &ast::Try) -> Run<()> {
        self.note("try");
        let (name, depth) = match self.block("try", attempt.body()) {
            Err(Stop::Raise(name, depth)) => (name, depth),
            Err(Stop::Error(kind)) => {
                self.note("try:error");
                return Err(Stop::Error(kind));
            }
            other => return other,
        };
        let mut matching = Vec::new();
        for (at, handler) in attempt.handlers().filter_map(ast::Catch::cast).enumerate() {
            if part(handler.exception())?.text().to_string().trim_matches('"') == name {
                matching.push((at, handler));
            }
        }
        let Some((at, handler)) = matching.first() else {
            self.note("catch:passed-by");
            return Err(Stop::Raise(name, depth));
        };
        self.note("catch");
        self.note_if(*at > 0 || matching.len() > 1, "catch:among-several");
        self.note_if(depth > self.frames.len(), "catch:across-call");
        self.block("catch", handler.body())
    }
}
