//! What is known of a number: its least and its greatest value.

use brewin_hir::{BinaryOp, Numbers};

/// Both ends are included. The extremes of `i32` stand for no bound, so only small numbers are
/// known exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) low: i32,
    pub(super) high: i32,
}

impl Default for Span {
    fn default() -> Self {
        Span::EMPTY
    }
}

impl Span {
    pub(super) const EMPTY: Span = Span { low: i32::MAX, high: i32::MIN };
    pub(super) const ANY: Span = Span { low: i32::MIN, high: i32::MAX };
    pub(super) const COUNT: Span = Span { low: 0, high: i32::MAX };
    pub(super) const ZERO: Span = Span::of(0);

    pub(super) const fn of(number: i32) -> Span {
        Span { low: number, high: number }
    }

    fn between(low: f64, high: f64) -> Span {
        Span { low: (low as i32).min(i32::MAX - 1), high: (high as i32).max(i32::MIN + 1) }
    }

    pub(super) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(super) fn only(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low)
    }

    pub(super) fn contains(self, number: i32) -> bool {
        (self.low..=self.high).contains(&number)
    }

    pub(super) fn hull(self, other: Span) -> Span {
        Span { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub(super) fn meet(self, other: Span) -> Span {
        let met = Span { low: self.low.max(other.low), high: self.high.min(other.high) };
        if met.is_empty() { Span::EMPTY } else { met }
    }

    /// A hull that can grow only a few times, so that going round a loop comes to an end.
    pub(super) fn widen(self, next: Span) -> Span {
        let Span { low, high } = self.hull(next);
        if self.is_empty() {
            return next;
        }
        let floor = if low >= 0 { low.min(1) } else { i32::MIN };
        Span {
            low: if low < self.low { floor } else { low },
            high: if high > self.high { i32::MAX } else { high },
        }
    }

    fn ends(self) -> [f64; 2] {
        [
            if self.low == i32::MIN { f64::NEG_INFINITY } else { self.low.into() },
            if self.high == i32::MAX { f64::INFINITY } else { self.high.into() },
        ]
    }

    /// The results of an arithmetic operator. `is_float` says that the result may be a float.
    pub(super) fn apply(self, op: BinaryOp, right: Span, numbers: Numbers, is_float: bool) -> Span {
        let wraps = numbers == Numbers::Int32;
        let ends = |span: Span| match wraps {
            true => [span.low.into(), span.high.into()],
            false => span.ends(),
        };
        let ([a, b], [c, d]) = (ends(self), ends(right));
        // An unbounded float may be infinite, and the result then no number at all.
        if is_float && [a, b, c, d].iter().any(|end| end.is_infinite()) {
            return Span::ANY;
        }
        let product = |x: f64, y: f64| if x == 0.0 || y == 0.0 { 0.0 } else { x * y };
        let quotient = |x: f64, y: f64| match y.is_infinite() {
            true => x.signum() * y.signum() * f64::MIN_POSITIVE * f64::from(x != 0.0),
            false => x / y,
        };
        let corners = match op {
            BinaryOp::Add => [a + c, b + d, a + c, b + d],
            BinaryOp::Subtract => [a - d, b - c, a - d, b - c],
            BinaryOp::Multiply => [product(a, c), product(a, d), product(b, c), product(b, d)],
            _ if right.contains(0) => return Span::ANY,
            BinaryOp::Divide => [quotient(a, c), quotient(a, d), quotient(b, c), quotient(b, d)],
            _ if a == b && c == d => [a - c * (a / c).floor(); 4],
            _ => [(c + 1.0).min(0.0), (d - 1.0).max(0.0), 0.0, 0.0],
        };
        let low = corners.into_iter().fold(f64::INFINITY, f64::min);
        let high = corners.into_iter().fold(f64::NEG_INFINITY, f64::max);
        match (wraps, is_float) {
            (true, _) if low < i32::MIN.into() || high > i32::MAX.into() => Span::ANY,
            (true, _) => Span::between(low.trunc(), high.trunc()),
            (_, true) => Span::between(low.floor(), high.ceil()),
            _ => Span::between(low.floor(), high.floor()),
        }
    }

    /// The sums of lengths or positions, which never wrap.
    pub(super) fn plus(self, other: Span) -> Span {
        self.apply(BinaryOp::Add, other, Numbers::Integers, false)
    }

    /// The numbers that stand in the relation `op` to one of `right`'s.
    pub(super) fn satisfying(self, op: BinaryOp, right: Span, is_float: bool) -> Span {
        let ([least, most], gap) = (right.ends(), f64::from(!is_float));
        let allowed = match (op, right.only()) {
            (BinaryOp::Less, _) if f64::from(self.low) >= most => Span::EMPTY,
            (BinaryOp::Greater, _) if f64::from(self.high) <= least => Span::EMPTY,
            (BinaryOp::Less, _) => Span::between(f64::MIN, most - gap),
            (BinaryOp::LessEqual, _) => Span::between(f64::MIN, most),
            (BinaryOp::Greater, _) => Span::between(least + gap, f64::MAX),
            (BinaryOp::GreaterEqual, _) => Span::between(least, f64::MAX),
            (BinaryOp::Equal, _) => right,
            (_, Some(_)) if self == right => Span::EMPTY,
            (_, Some(other)) if other == self.low => Span::between(least + gap, f64::MAX),
            (_, Some(other)) if other == self.high => Span::between(f64::MIN, most - gap),
            _ => Span::ANY,
        };
        self.meet(allowed)
    }
}

/// The comparison that holds when `op` does not.
pub(super) fn negated(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::GreaterEqual,
        BinaryOp::LessEqual => BinaryOp::Greater,
        BinaryOp::Greater => BinaryOp::LessEqual,
        BinaryOp::GreaterEqual => BinaryOp::Less,
        BinaryOp::Equal => BinaryOp::NotEqual,
        _ => BinaryOp::Equal,
    }
}

/// The comparison that says the same with its operands swapped.
pub(super) fn mirrored(op: BinaryOp) -> BinaryOp {
    match op {
        BinaryOp::Less => BinaryOp::Greater,
        BinaryOp::LessEqual => BinaryOp::GreaterEqual,
        BinaryOp::Greater => BinaryOp::Less,
        BinaryOp::GreaterEqual => BinaryOp::LessEqual,
        symmetric => symmetric,
    }
}

#[cfg(test)]
mod tests {
    use BinaryOp::*;

    use super::*;

    /// Spans, each with some of its members. The large ones lie beyond what a span can name.
    fn samples() -> Vec<(Span, i128)> {
        let numbers: [i128; 13] = [
            -(1 << 40),
            -(1 << 31),
            -70_000,
            -7,
            -2,
            -1,
            0,
            1,
            2,
            9,
            70_000,
            (1 << 31) - 1,
            1 << 40,
        ];
        let mut samples = Vec::new();
        for (first, &low) in numbers.iter().enumerate() {
            for (last, &high) in numbers.iter().enumerate().skip(first) {
                let span = Span::between(low as f64, high as f64);
                let members = [first, (first + last) / 2, last];
                samples.extend(members.map(|member| (span, numbers[member])));
            }
        }
        samples
    }

    fn holds(span: Span, number: f64) -> bool {
        let [low, high] = span.ends();
        !span.is_empty() && low <= number && number <= high
    }

    #[test]
    fn a_result_lies_in_the_span_of_its_operands_spans() {
        for (left, x) in samples() {
            for (right, y) in samples().into_iter().filter(|&(_, y)| y != 0) {
                let floor = x.div_euclid(y) - i128::from(y < 0 && x.rem_euclid(y) != 0);
                let results = [
                    (Add, x + y),
                    (Subtract, x - y),
                    (Multiply, x * y),
                    (Divide, floor),
                    (Remainder, x - y * floor),
                ];
                for (op, result) in results {
                    let span = left.apply(op, right, Numbers::Integers, false);
                    assert!(holds(span, result as f64), "{x} {op:?} {y}: {left:?} {right:?}");
                }
                assert!(holds(
                    left.apply(Divide, right, Numbers::Floats, true),
                    x as f64 / y as f64
                ));
                let (Ok(x), Ok(y)) = (i32::try_from(x), i32::try_from(y)) else { continue };
                let wrapped = [
                    (Add, x.wrapping_add(y)),
                    (Multiply, x.wrapping_mul(y)),
                    (Divide, x.wrapping_div(y)),
                ];
                for (op, result) in wrapped {
                    assert!(left.apply(op, right, Numbers::Int32, false).contains(result));
                }
            }
        }
    }

    #[test]
    fn a_comparison_keeps_the_numbers_that_satisfy_it() {
        for (left, x) in samples() {
            for (right, y) in samples() {
                for (op, is_true) in [(Less, x < y), (Greater, x > y), (Equal, x == y)] {
                    let op = if is_true { op } else { negated(op) };
                    assert!(holds(left.satisfying(op, right, false), x as f64));
                    assert!(holds(right.satisfying(mirrored(op), left, true), y as f64));
                }
            }
        }
    }

    #[test]
    fn small_numbers_stay_exact() {
        assert_eq!(Span::of(-7).apply(Divide, Span::of(2), Numbers::Integers, false), Span::of(-4));
        assert_eq!(Span::of(-7).apply(Divide, Span::of(2), Numbers::Int32, false), Span::of(-3));
        assert_eq!(Span::COUNT.satisfying(Less, Span::of(1), false), Span::ZERO);
    }
}
