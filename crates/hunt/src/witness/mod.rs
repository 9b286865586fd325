//! A second, plain interpreter, which says *why* a program has its result.
//!
//! As it walks the tree it notes *facts*: short names for what the run really did. For
//!
//! ```text
//! func f(ref a) { a = 2; }
//! func main() { o = @; o.x = 1; f(o.x); print(o.x); }
//! ```
//!
//! they include `ref-arg:field`, `write:ref` and `sees:ref`. The files in `rules/` say which facts
//! make a program an example of a rule, and which put it on disputed ground. A result is only ever
//! held against a student if the real machine gives it too.

mod builtins;
mod calls;
mod definitions;
mod forms;
mod laziness;
mod memory;
mod objects;
mod operators;
mod statements;
mod types;
mod variables;

use brewin_base::TextRange;
use brewin_syntax::ast::{self, Node};
use brewin_syntax::{Parse, SyntaxKind as K, SyntaxNode, SyntaxToken};
use memory::{CellId, ClosureId, Memory, Value};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::{SmolStr, format_smolstr};
use variables::{Frame, Scope, Use};

use crate::traits::Traits;

pub(crate) type Fact = SmolStr;

/// Keeps a program light enough for Python: in time, and within its limit on recursion.
const FUEL: u32 = 2500;
const MAX_DEPTH: u32 = 70;

const NAME: &str = "NAME_ERROR";
const TYPE: &str = "TYPE_ERROR";
const FAULT: &str = "FAULT_ERROR";

/// What a run did.
#[derive(Clone, Debug, Default)]
pub(crate) struct Account {
    pub(crate) lines: Vec<String>,
    pub(crate) error: Option<&'static str>,
    pub(crate) lines_read: usize,
    /// In order, each with the statement that first showed it.
    pub(crate) facts: Vec<(Fact, TextRange)>,
    /// The statements that failed, in a run that goes on after them.
    pub(crate) slips: Vec<TextRange>,
}

/// `None` if the program is outside the dialect or too heavy, or if no course defines its result.
pub(crate) fn watch(parse: &Parse, input: &[String], traits: Traits) -> Option<Account> {
    Witness::new(input, traits, false).run(parse)
}

/// As [`watch`], but a statement that fails is skipped, and listed.
pub(crate) fn rehearse(parse: &Parse, input: &[String], traits: Traits) -> Option<Account> {
    Witness::new(input, traits, true).run(parse)
}

enum Stop {
    Error(&'static str),
    /// An exception, with the number of calls in progress where it was raised.
    Raise(SmolStr, usize),
    Return(Value),
    /// The course does not say what happens.
    Undefined,
    TooHeavy,
}

type Run<T = Value> = Result<T, Stop>;

struct Witness<'i> {
    traits: Traits,
    input: &'i [String],
    skips_failures: bool,
    account: Account,
    noted: FxHashSet<Fact>,
    memory: Memory,
    functions: Vec<(SmolStr, ClosureId)>,
    types: Vec<ast::TypeDef>,
    scopes: Vec<Scope>,
    frames: Vec<Frame>,
    /// The calls whose arguments are being evaluated.
    pending: Vec<calls::Pending>,
    /// How each name's last variable ended.
    ended: FxHashMap<SmolStr, &'static str>,
    /// The cell that the last value came straight out of.
    source: Option<CellId>,
    /// How the last call ended, if not by `return`.
    endings: Vec<&'static str>,
    statement: TextRange,
    /// The statement that raised the last exception.
    raiser: TextRange,
    fuel: u32,
    depth: u32,
}

/// A part that a tree without errors always has.
fn part<T>(part: Option<T>) -> Run<T> {
    part.ok_or(Stop::Undefined)
}

fn word(token: Option<SyntaxToken>) -> SmolStr {
    token.map(|token| token.text().into()).unwrap_or_default()
}

fn without_parentheses(node: &SyntaxNode) -> SyntaxNode {
    let inner = |node: &SyntaxNode| ast::Paren::cast(node.clone())?.inner();
    std::iter::successors(Some(node.clone()), inner).last().unwrap_or_else(|| node.clone())
}

/// The names of a variable or of a field: `a.b.c`.
fn path(node: &SyntaxNode) -> Option<Vec<SmolStr>> {
    match Node::new(node.clone()) {
        Node::NameRef(name) => Some(vec![word(name.token())]),
        Node::Field(field) => {
            let mut names = path(&field.object()?)?;
            names.push(word(field.name()));
            Some(names)
        }
        _ => None,
    }
}

impl<'i> Witness<'i> {
    fn new(input: &'i [String], traits: Traits, skips_failures: bool) -> Witness<'i> {
        Witness {
            traits,
            input,
            skips_failures,
            account: Account::default(),
            noted: FxHashSet::default(),
            memory: Memory::default(),
            functions: Vec::new(),
            types: Vec::new(),
            scopes: Vec::new(),
            frames: Vec::new(),
            pending: Vec::new(),
            ended: FxHashMap::default(),
            source: None,
            endings: Vec::new(),
            statement: TextRange::default(),
            raiser: TextRange::default(),
            fuel: FUEL,
            depth: 0,
        }
    }

    fn run(mut self, parse: &Parse) -> Option<Account> {
        if parse.has_errors() {
            return None;
        }
        self.account.error = match self.start(&parse.root()) {
            Ok(_) | Err(Stop::Return(_)) => None,
            Err(Stop::Error(kind)) => Some(kind),
            Err(Stop::Raise(..)) => {
                self.note("fail:uncaught");
                self.account.slips.push(self.raiser);
                Some(FAULT)
            }
            Err(Stop::Undefined) => return None,
            Err(Stop::TooHeavy) if self.skips_failures => {
                self.account.slips.push(self.statement);
                None
            }
            Err(Stop::TooHeavy) => return None,
        };
        self.note_unforced();
        Some(self.account)
    }

    fn has(&self, traits: Traits) -> bool {
        self.traits.contains(traits)
    }

    fn note(&mut self, fact: &str) {
        if !self.noted.contains(fact) {
            self.noted.insert(fact.into());
            self.account.facts.push((fact.into(), self.statement));
        }
    }

    fn note_of(&mut self, topic: &str, detail: &str) {
        self.note(&format_smolstr!("{topic}:{detail}"));
    }

    fn note_if(&mut self, holds: bool, fact: &str) {
        if holds {
            self.note(fact);
        }
    }

    fn fail<T>(&mut self, kind: &'static str, why: &str) -> Run<T> {
        self.note_of("fail", why);
        Err(Stop::Error(kind))
    }

    /// Runs `step` one level further down Python's stack.
    fn deeper<T>(&mut self, step: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        if self.fuel == 0 || self.depth == MAX_DEPTH {
            return Err(Stop::TooHeavy);
        }
        self.fuel -= 1;
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// Fails with `error`, unless the `rest` would print or fail too. The courses test one error at
    /// a time, so an interpreter may check things in an order of its own.
    fn fail_before<T>(&mut self, error: Stop, rest: &[SyntaxNode]) -> Run<T> {
        if !matches!(error, Stop::Error(_)) || self.skips_failures || self.has(Traits::LAZY) {
            return Err(error);
        }
        let (printed, known) = (self.account.lines.len(), self.account.facts.len());
        let read = self.account.lines_read;
        let is_quiet = rest.iter().all(|node| self.evaluate(node).is_ok());
        self.account.facts.truncate(known);
        let is_alone =
            is_quiet && (printed, read) == (self.account.lines.len(), self.account.lines_read);
        Err(if is_alone { error } else { Stop::Undefined })
    }

    fn evaluate(&mut self, node: &SyntaxNode) -> Run {
        let value = self.deeper(|this| match Node::new(node.clone()) {
            Node::Literal(literal) => this.literal(&part(literal.token())?),
            Node::Paren(paren) => this.evaluate(&part(paren.inner())?),
            Node::NameRef(_) | Node::Field(_) => {
                let cell = this.place(&part(path(node))?, Use::Read)?;
                let value = this.force(this.memory.cells[cell].value.clone())?;
                this.source = Some(cell);
                Ok(value)
            }
            Node::Binary(binary) => this.binary(&binary),
            Node::Unary(unary) => this.unary(&unary),
            Node::Call(call) if this.has(Traits::FORMS) => this.apply(&call),
            Node::Call(call) => this.call_for_value(&call),
            Node::Function(lambda) => this.lambda(lambda),
            Node::NewObject(new) => this.new_object(&new),
            _ if this.has(Traits::FORMS) => this.form(node),
            _ => Err(Stop::Undefined),
        })?;
        if !matches!(node.kind(), K::NameRef | K::Field | K::Paren | K::Call) {
            self.source = None;
        }
        Ok(value)
    }

    fn literal(&mut self, token: &SyntaxToken) -> Run {
        let text = token.text();
        Ok(match token.kind() {
            K::Int => Value::Int(text.parse().map_err(|_| Stop::TooHeavy)?),
            K::Str => {
                let text = text.trim_matches('"');
                let words = ["true", "false", "nil", "True", "False", "None", "#t", "#f", "@"];
                self.note_if(words.contains(&text), "string:keyword");
                self.note_if(text.is_empty(), "string:empty");
                self.note_if(text.parse::<i64>().is_ok(), "string:digits");
                Value::Str(text.into())
            }
            K::TrueKw | K::FalseKw => Value::Bool(token.kind() == K::TrueKw),
            _ => {
                self.note("nil");
                Value::Nil(None)
            }
        })
    }
}
