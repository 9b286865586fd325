//! What the text of a condition says about the code behind it.

use brewin_hir::{BinaryOp, Body, Expr, ExprId, Literal, VarId};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cases::are_alike;
use super::{Implication, Question};

/// In a long chain of `and`, only the nearest branches learn from an operand.
const MOST_IMPLICATIONS: usize = 4;

/// How far back to look for an `if` with the same condition.
const RECENT_IFS: usize = 8;

/// The branches that learn something from the expression in hand.
#[derive(Clone, Default)]
pub(super) struct Implications(SmallVec<[Implication; 2]>);

impl Implications {
    pub(super) fn iter(&self) -> impl Iterator<Item = Implication> {
        self.0.iter().copied()
    }

    /// With a branch whose condition is the whole expression.
    pub(super) fn and_whole(mut self, condition: ExprId) -> Implications {
        self.0.insert(0, Implication { condition, outcomes: [Some(false), Some(true)] });
        self.0.truncate(MOST_IMPLICATIONS);
        self
    }

    fn map(&self, outcome: impl Fn(bool) -> Option<bool>) -> Implications {
        let mapped = self.iter().map(|implication| Implication {
            outcomes: implication.outcomes.map(|known| known.and_then(&outcome)),
            ..implication
        });
        Implications(mapped.filter(|implication| implication.outcomes != [None; 2]).collect())
    }

    pub(super) fn under_not(&self) -> Implications {
        self.map(|holds| Some(!holds))
    }

    /// Only a true `and` or a false `or` tells about its operands.
    pub(super) fn under(&self, op: BinaryOp) -> Implications {
        self.map(|holds| (holds == (op == BinaryOp::And)).then_some(holds))
    }
}

/// Classifies the conditions of one item.
pub(super) struct Questions<'b> {
    body: &'b Body,
    /// For each variable, the literals that the item tests it for equality with.
    compared: FxHashMap<VarId, Vec<&'b Literal>>,
    /// The conditions of the `if`s that have ended so far.
    earlier: Vec<ExprId>,
}

impl<'b> Questions<'b> {
    pub(super) fn new(body: &'b Body) -> Self {
        let mut questions = Questions { body, compared: FxHashMap::default(), earlier: Vec::new() };
        for (id, _) in body.exprs.iter() {
            if let Some((variable, literal)) = questions.equality(id) {
                let literals = questions.compared.entry(variable).or_default();
                literals.extend((literals.len() < 64).then_some(literal));
            }
        }
        questions
    }

    fn equality(&self, id: ExprId) -> Option<(VarId, &'b Literal)> {
        let Expr::Binary { op, left, right } = self.body[id] else { return None };
        match (&self.body[left], &self.body[right]) {
            (Expr::Var(var), Expr::Literal(literal)) if op.is_equality() => Some((var.id, literal)),
            _ => None,
        }
    }

    pub(super) fn of(&self, id: ExprId) -> Question {
        let is_nil = |id| self.body[id] == Expr::Literal(Literal::Nil);
        let is_repeated = |(variable, literal)| {
            self.compared[&variable].iter().filter(|&&other| other == literal).count() > 1
        };
        match self.body[id] {
            Expr::Unary { operand, .. } => self.of(operand),
            Expr::Binary { op, left, right } if op.is_logical() => {
                self.of(left).max(self.of(right))
            }
            Expr::Binary { op, .. } if !op.is_equality() => Question::Order,
            Expr::Binary { left, right, .. } if is_nil(left) || is_nil(right) => Question::Nil,
            _ if self.equality(id).is_some_and(is_repeated) => Question::RepeatedKind,
            _ => Question::Kind,
        }
    }

    pub(super) fn note_if(&mut self, condition: ExprId) {
        self.earlier.push(condition);
    }

    /// What an earlier `if` with the same condition has prepared may be of any type.
    pub(super) fn of_if(&self, id: ExprId) -> Question {
        let mut recent = self.earlier.iter().rev().take(RECENT_IFS);
        match self.of(id) {
            Question::Nil => Question::Nil,
            _ if recent.any(|&own| are_alike(self.body, own, id)) => Question::RepeatedKind,
            question => question,
        }
    }

    /// A loop's condition mostly says when to stop. Only one that looks into the data, as
    /// `node.kind != "leaf"` does, or that an `if` has prepared for, says what the body gets.
    pub(super) fn of_loop(&self, id: ExprId) -> Question {
        let looks_inside = |expr: &Expr| matches!(expr, Expr::Field { .. } | Expr::Call { .. });
        match self.of_if(id) {
            question if question != self.of(id) => question,
            Question::Kind | Question::RepeatedKind if !self.body.any_within(id, &looks_inside) => {
                Question::Order
            }
            question => question,
        }
    }
}
