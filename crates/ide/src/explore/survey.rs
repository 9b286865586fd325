//! What a program's text says about good inputs: its constants, and its targets.

use std::collections::BTreeSet;
use std::rc::Rc;

use brewin_base::TextRange;
use brewin_hir::{
    BinaryOp, Body, Builtin, Expr, ExprId, Item, Literal, Numbers, Program, Rules, Type, UnaryOp,
    Yield,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::input::Line;

/// Of operators and calls within a term.
const DEEPEST_TERM: usize = 6;
/// A call stands for each of its callee's results, which multiply.
const MOST_READINGS: usize = 4;
const USUAL_INTS: [i64; 8] = [0, -1, 2, 3, 5, 10, 100, 1000];
const USUAL_TEXTS: [&str; 3] = ["", "b", Line::PLAIN_TEXT];

/// An expression that can be worked out from what a traced run tells of names and reads.
#[derive(Clone, Debug)]
pub(super) enum Term {
    Constant(Line),
    /// The last value at this place. An array counts as its length.
    Place(TextRange),
    Binary(BinaryOp, Rc<Term>, Rc<Term>),
}

impl Term {
    const ZERO: Term = Term::Constant(Line::Int(0));

    /// In the order of evaluation.
    pub(super) fn places(&self) -> Vec<TextRange> {
        match self {
            Term::Constant(_) => Vec::new(),
            Term::Place(place) => vec![*place],
            Term::Binary(_, left, right) => [left.places(), right.places()].concat(),
        }
    }
}

pub(super) struct Survey {
    pub(super) targets: Vec<[Term; 2]>,
    /// The calls that read a line as text. All other reads want an integer.
    pub(super) text_reads: FxHashSet<TextRange>,
    /// The program's integers, their neighbours and negations, and some usual ones.
    pub(super) ints: Vec<Line>,
    /// The strings that the program does more with than print.
    pub(super) texts: Vec<Line>,
    /// A larger input would not be read as it is written.
    pub(super) largest_int: i64,
}

/// Turns expressions into terms.
struct Reader<'p> {
    rules: &'static Rules,
    /// What the functions and methods of each name may return.
    results: FxHashMap<String, Vec<(&'p Item, ExprId)>>,
}

fn returned(body: &Body, id: ExprId, is_last: bool, found: &mut Vec<ExprId>) {
    match &body[id] {
        Expr::Return(value) => found.extend(*value),
        Expr::Block { statements, .. } => {
            for &statement in statements {
                returned(body, statement, is_last && statements.last() == Some(&statement), found);
            }
        }
        Expr::If { .. } | Expr::While { .. } | Expr::Try { .. } => {
            body.for_each_child(id, |child| returned(body, child, false, found));
        }
        _ => found.extend(is_last.then_some(id)),
    }
}

impl<'p> Reader<'p> {
    fn new(program: &'p Program) -> Reader<'p> {
        let mut results = FxHashMap::<_, Vec<_>>::default();
        for item in &program.items {
            let body = &item.lowered.body;
            for function in body.outline.functions.values() {
                let (label, mut own) = (function.label(&body.outline), Vec::new());
                returned(
                    body,
                    function.body,
                    program.rules.yields.contains(Yield::BLOCK),
                    &mut own,
                );
                let name = label.rsplit('.').next().unwrap_or_default().to_owned();
                results.entry(name).or_default().extend(own.into_iter().map(|id| (item, id)));
            }
        }
        Reader { rules: program.rules, results }
    }

    fn builtin(&self, body: &Body, callee: ExprId) -> Option<Builtin> {
        match body[callee] {
            Expr::Builtin(builtin) => Some(builtin.action),
            Expr::Var(_) if self.rules.builtins_are_values => {
                Some(self.rules.builtin(body.name_of(callee)?)?.action)
            }
            _ => None,
        }
    }

    /// The terms that `id` may stand for; none if a run does not tell enough.
    fn terms(&self, item: &Item, id: ExprId, depth: usize) -> Vec<Term> {
        let body = &item.lowered.body;
        let Some(depth) = depth.checked_sub(1) else { return Vec::new() };
        let inner = |id| self.terms(item, id, depth);
        let combined = |op, left: Vec<Term>, right: Vec<Term>| {
            let term = |[left, right]: [Term; 2]| Term::Binary(op, left.into(), right.into());
            pairs(&left, &right).map(term).collect()
        };
        match &body[id] {
            Expr::Literal(Literal::Int(number)) => vec![Term::Constant(Line::Int(*number))],
            Expr::Literal(Literal::Str(text)) => vec![Term::Constant(Line::Text((**text).into()))],
            Expr::Var(_) | Expr::Field { .. } => vec![Term::Place(item.focus(id))],
            Expr::Assign { value, .. } => inner(*value),
            Expr::Checked { value, .. } | Expr::Delay { value, .. } => {
                self.terms(item, *value, depth + 1)
            }
            Expr::Unary { op: UnaryOp::Negate, operand } => {
                combined(BinaryOp::Subtract, vec![Term::ZERO], inner(*operand))
            }
            Expr::Binary { op, left, right } if op.is_arithmetic() => {
                combined(*op, inner(*left), inner(*right))
            }
            Expr::Call { callee, arguments, .. } => match self.builtin(body, *callee) {
                Some(Builtin::ReadLine { .. } | Builtin::ReadInt) => {
                    vec![Term::Place(item.range(id))]
                }
                Some(Builtin::Length | Builtin::Convert) => {
                    arguments.first().map_or(Vec::new(), |&id| inner(id))
                }
                Some(_) => Vec::new(),
                None => {
                    let results = body.name_of(*callee).and_then(|name| self.results.get(&**name));
                    let results = results.into_iter().flatten().take(MOST_READINGS);
                    // Halving the depth keeps a recursive function's terms few.
                    let terms = results.flat_map(|&(item, id)| self.terms(item, id, depth / 2 + 1));
                    if depth > 1 { terms.take(MOST_READINGS).collect() } else { Vec::new() }
                }
            },
            _ => Vec::new(),
        }
    }

    fn targets(&self, item: &Item, id: ExprId) -> Vec<[Term; 2]> {
        let (body, terms) = (&item.lowered.body, |id| self.terms(item, id, DEEPEST_TERM));
        let between = |left, right| Vec::from_iter(pairs(&terms(left), &terms(right)));
        let with_zero = |id| Vec::from_iter(pairs(&terms(id), &[Term::ZERO]));
        match &body[id] {
            Expr::Binary { op: BinaryOp::Divide | BinaryOp::Remainder, right: tested, .. }
            | Expr::Unary { op: UnaryOp::Not, operand: tested }
            | Expr::If { condition: tested, .. }
            | Expr::While { condition: tested, .. } => with_zero(*tested),
            Expr::Binary { op, left, right } if op.is_logical() => {
                [with_zero(*left), with_zero(*right)].concat()
            }
            Expr::Binary { op, left, right } if !op.is_arithmetic() => between(*left, *right),
            Expr::Call { callee, arguments, .. } => {
                match (self.builtin(body, *callee), &arguments[..]) {
                    (Some(Builtin::Get | Builtin::Set), &[array, index, ..]) => {
                        [between(array, index), with_zero(index)].concat()
                    }
                    (Some(Builtin::Pop), &[array]) => with_zero(array),
                    _ => Vec::new(),
                }
            }
            _ => Vec::new(),
        }
    }

    /// Whether it is at once turned into an integer, as in `int(inputs())`.
    fn is_read_as_int(&self, item: &Item, id: ExprId) -> bool {
        let (body, parent) = (&item.lowered.body, item.lowered.source_map.parent(id));
        parent.is_some_and(|parent| {
            matches!(body[parent], Expr::Call { callee, .. }
                if self.builtin(body, callee) == Some(Builtin::Convert))
                && *body.type_of(parent) == Type::Int
        })
    }

    fn is_printed(&self, item: &Item, id: ExprId) -> bool {
        let (body, parent) = (&item.lowered.body, item.lowered.source_map.parent(id));
        parent.is_some_and(|parent| match body[parent] {
            Expr::Call { callee, .. } => matches!(
                self.builtin(body, callee),
                Some(Builtin::Print { .. } | Builtin::ReadLine { .. })
            ),
            _ => false,
        })
    }
}

fn pairs<'t>(left: &'t [Term], right: &'t [Term]) -> impl Iterator<Item = [Term; 2]> + 't {
    let all = left.iter().flat_map(|one| right.iter().map(|other| [one.clone(), other.clone()]));
    all.take(MOST_READINGS)
}

impl Survey {
    pub(super) fn of(program: &Program) -> Survey {
        let (reader, mut targets, mut text_reads) =
            (Reader::new(program), Vec::new(), FxHashSet::default());
        let (mut ints, mut texts) = (BTreeSet::from(USUAL_INTS), BTreeSet::from(USUAL_TEXTS));
        for item in &program.items {
            let body = &item.lowered.body;
            for (id, expr) in body.exprs.iter() {
                targets.extend(reader.targets(item, id));
                match expr {
                    Expr::Literal(Literal::Int(n)) => {
                        ints.extend([
                            *n,
                            n.saturating_sub(1),
                            n.saturating_add(1),
                            n.wrapping_neg(),
                        ]);
                    }
                    Expr::Literal(Literal::Str(text)) if !reader.is_printed(item, id) => {
                        texts.extend((!text.contains(['\n', '\r'])).then_some(text.as_str()));
                    }
                    Expr::Call { callee, .. }
                        if reader.builtin(body, *callee)
                            == Some(Builtin::ReadLine { as_int: false })
                            && !reader.is_read_as_int(item, id) =>
                    {
                        text_reads.insert(item.range(id));
                    }
                    _ => {}
                }
            }
        }
        let largest_int =
            if program.rules.numbers == Numbers::Int32 { i32::MAX.into() } else { i64::MAX };
        let mut ints = Vec::from_iter(ints.range(-largest_int..=largest_int).copied());
        ints.sort_by_key(|number| number.unsigned_abs());
        let ints = ints.into_iter().map(Line::Int).collect();
        let texts = texts.into_iter().map(|text| Line::Text(text.into())).collect();
        Survey { targets, text_reads, ints, texts, largest_int }
    }

    /// The constants that could stand in place of `line`.
    pub(super) fn like(&self, line: &Line) -> &[Line] {
        match line {
            Line::Int(_) => &self.ints,
            Line::Text(_) => &self.texts,
        }
    }
}
