//! Lists that never change. Each operation makes a new record of a length and the first elements.

use brewin_hir::{Builtin, Fault, Types};

use super::checks::Problem;
use crate::solution::{Check, ExprKey};
use crate::solve::Solver;
use crate::solve::memory::Key;
use crate::solve::span::Span;
use crate::solve::values::{Bits, Value};

/// So many of a list's first elements are told apart, since programs use lists as records.
const SEPARATE_ELEMENTS: usize = 16;

/// What the lists that a value may be have between them.
#[derive(Default)]
struct Shape {
    length: Span,
    /// No list has an element past these, unless `later` exists.
    first: Vec<Value>,
    /// The elements past the separate ones.
    later: Value,
}

fn added(a: Span, b: Span) -> Span {
    a.plus(b).meet(Span::COUNT)
}

impl Solver<'_> {
    pub(in crate::solve) fn push_list(&mut self, expr: ExprKey, count: usize) {
        let start = self.stack.operands.len() - count;
        let first = self.stack.operands[start..].iter().map(|element| element.value).collect();
        self.stack.truncate(start);
        let length = Span::of(count as i32);
        let list = self.new_list(expr, Shape { length, first, later: Value::default() });
        self.push_result(expr, list);
    }

    /// The types of the arguments have passed their checks.
    pub(super) fn list_builtin(
        &mut self,
        action: Builtin,
        expr: ExprKey,
        [a, b]: [Value; 2],
    ) -> Value {
        let mut shape = self.shape(if action == Builtin::Prepend { b } else { a });
        match action {
            Builtin::ListLength => {
                return Value::spanning(Types::INT, shape.length).with(Bits::STORED).from(expr);
            }
            Builtin::First | Builtin::Rest if shape.first.is_empty() => {
                return self.take_from_empty(expr, a);
            }
            Builtin::First => {
                self.pass(expr, Check::Own);
                return shape.first[0].stored();
            }
            Builtin::Rest => {
                self.pass(expr, Check::Own);
                shape.length = added(shape.length, Span::of(-1));
                shape.first.remove(0);
                shape.first.extend(shape.later.exists().then_some(shape.later));
            }
            Builtin::Prepend => {
                shape.length = added(shape.length, Span::of(1));
                shape.first.insert(0, a);
            }
            _ => {
                let back = self.shape(b);
                self.append(&mut shape, back);
            }
        }
        self.new_list(expr, shape)
    }

    fn take_from_empty(&mut self, expr: ExprKey, list: Value) -> Value {
        // What keeps runs from this path is most likely a test of this very list.
        if self.path.course.loss.is_some() {
            self.pass(expr, Check::Own);
            return Value::UNKNOWN;
        }
        self.fail(expr, Check::Own, Problem::of(Fault::OutOfRange, list, Types::LIST), true);
        Value::failed(expr)
    }

    fn either(&mut self, known: Value, other: Value) -> Value {
        match (known.exists(), other.exists()) {
            (true, true) if known != other => self.memory.sets.blend(known, other),
            (true, _) => known,
            _ => other,
        }
    }

    fn append(&mut self, front: &mut Shape, back: Shape) {
        if front.length.only() == Some(front.first.len() as i32) {
            front.first.extend(back.first);
            front.later = back.later;
        } else if !back.first.is_empty() {
            let any = back.first.into_iter().fold(back.later, |all, own| self.either(all, own));
            front.first.resize(SEPARATE_ELEMENTS, Value::default());
            let moved = front.first.iter_mut().skip(front.length.low as usize);
            for element in moved.chain([&mut front.later]) {
                *element = self.either(*element, any);
            }
        }
        front.length = added(front.length, back.length);
    }

    fn shape(&mut self, lists: Value) -> Shape {
        let instances = self.memory.instances_of(lists, Types::LIST);
        if lists.has(Bits::UNTRACKED | Bits::FAILED) || instances.is_empty() {
            let first = vec![Value::UNKNOWN; SEPARATE_ELEMENTS];
            return Shape { length: Span::COUNT, first, later: Value::UNKNOWN };
        }
        let mut shape = Shape::default();
        for list in instances {
            shape.length = shape.length.hull(self.length_of(list));
            let later = self.own_field(list, Key::Elsewhere).0.value.without(Bits::ABSENT);
            shape.later = self.either(shape.later, later);
            for position in 0..SEPARATE_ELEMENTS {
                let element = self.own_field(list, Key::Element(position as u8)).0.value;
                if !element.exists() {
                    break;
                }
                self.memory.sets.work += 1;
                shape.first.resize(shape.first.len().max(position + 1), Value::default());
                shape.first[position] =
                    self.either(shape.first[position], element.without(Bits::ABSENT));
            }
        }
        shape.fit()
    }

    fn new_list(&mut self, expr: ExprKey, mut shape: Shape) -> Value {
        for element in shape.first.split_off(shape.first.len().min(SEPARATE_ELEMENTS)) {
            shape.later = self.either(shape.later, element);
        }
        let Shape { length, first, later } = shape.fit();
        let elements = (0..).map(Key::Element).zip(first);
        let elements = elements.chain(later.exists().then_some((Key::Elsewhere, later)));
        let length = (Key::Length, Value::spanning(Types::INT, length));
        self.new_record(Types::LIST, expr, elements.chain([length]))
    }
}

impl Shape {
    /// The length and the elements bound each other.
    fn fit(mut self) -> Shape {
        if self.length.high <= SEPARATE_ELEMENTS as i32 {
            self.first.truncate(self.length.high.max(0) as usize);
            self.later = Value::default();
        }
        if !self.later.exists() {
            let most = self.first.len() as i32;
            self.length = Span { low: self.length.low.min(most), high: self.length.high.min(most) };
        }
        self
    }
}
