//! The messages for faults, so that a run and the analysis say the same.

use std::ops::RangeInclusive;

use brewin_base::wording::{counted, listed};
use brewin_syntax::SyntaxKind;

use super::{
    BuiltinDef, Callees, Concatenation, Features, Numbers, Overloading, Rules, with_article,
};
use crate::{BinaryOp, Types, UnaryOp};

impl Rules {
    /// The name of one type.
    pub fn type_name(&self, single: Types) -> &'static str {
        match single {
            Types::INT => "int",
            Types::FLOAT if self.numbers == Numbers::Floats => "number",
            Types::FLOAT => "float",
            Types::BOOL => "bool",
            Types::STR => "string",
            Types::FUNCTION => self.words.function,
            Types::OBJECT => self.words.object,
            Types::ARRAY => "array",
            Types::LIST => "list",
            Types::CLASS => "class",
            Types::VOID => "void",
            _ => self.constants[0],
        }
    }

    /// `an int or nil`.
    pub fn describe(&self, types: Types) -> String {
        let each = types.iter().map(|single| match single {
            Types::NIL => format!("`{}`", self.constants[0]),
            Types::VOID => "void".to_owned(),
            _ => with_article(self.type_name(single)),
        });
        listed(each, "or")
    }

    fn plural(&self, types: Types) -> String {
        listed(types.iter().map(|single| format!("{}s", self.type_name(single))), "or")
    }

    pub fn symbol(&self, op: BinaryOp) -> &'static str {
        let word = |kind, symbol| self.lexicon().spelling(kind).unwrap_or(symbol);
        match op {
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "-",
            BinaryOp::Multiply => "*",
            BinaryOp::Divide => "/",
            BinaryOp::Remainder => "%",
            BinaryOp::Less => "<",
            BinaryOp::LessEqual => "<=",
            BinaryOp::Greater => ">",
            BinaryOp::GreaterEqual => ">=",
            BinaryOp::Equal => self.lexicon().equality(),
            BinaryOp::NotEqual => "!=",
            BinaryOp::And => word(SyntaxKind::And, "&&"),
            BinaryOp::Or => word(SyntaxKind::Or, "||"),
        }
    }

    pub fn wrong_operands(&self, op: BinaryOp, left: Types, right: Types) -> String {
        let wanted =
            if op.is_arithmetic() { self.arithmetic_types() } else { self.test_operands(op) };
        let strings = match self.concatenation {
            Concatenation::Strings if op == BinaryOp::Add => ", or two strings",
            Concatenation::Converting if op == BinaryOp::Add => {
                &format!(", or a string and anything but `{}`", self.constants[0])
            }
            _ => "",
        };
        let pairs = wanted.iter().map(|single| format!("two {}", self.plural(single)));
        let wanted =
            if self.compares_like_types(op) { listed(pairs, "or") } else { self.plural(wanted) };
        let symbol = self.symbol(op);
        let (left, right) = (self.describe(left), self.describe(right));
        format!("`{symbol}` cannot take {left} and {right}: it takes {wanted}{strings}")
    }

    pub fn wrong_logical_operand(&self, op: BinaryOp, found: Types) -> String {
        self.cannot_take(self.symbol(op), found, self.conditions)
    }

    pub fn wrong_operand(&self, op: UnaryOp, found: Types) -> String {
        let symbol = if op == UnaryOp::Not { "!" } else { "-" };
        self.cannot_take(symbol, found, self.unary_operands(op))
    }

    fn cannot_take(&self, symbol: &str, found: Types, wanted: Types) -> String {
        let (found, wanted) = (self.describe(found), self.describe(wanted));
        format!("`{symbol}` cannot take {found}: it takes {wanted}")
    }

    pub fn wrong_condition(&self, found: Types) -> String {
        let (wanted, found) = (self.describe(self.conditions), self.describe(found));
        format!("a condition must be {wanted}, not {found}")
    }

    pub fn wrong_argument(&self, builtin: &BuiltinDef, position: usize, found: Types) -> String {
        let (name, found) = (builtin.name, self.describe(found));
        let wanted = self.describe(builtin.accepts(position));
        if builtin.prints() {
            format!("`{name}` cannot print {found}: it takes {wanted}")
        } else {
            format!("argument {} of `{name}` must be {wanted}, not {found}", position + 1)
        }
    }

    /// `subject` is the callee in backticks, or a phrase.
    pub fn not_callable(&self, subject: &str, found: Types) -> String {
        let (found, wanted) = (self.describe(found), with_article(self.words.callable));
        format!("{subject} cannot be called: it is {found}, not {wanted}")
    }

    /// For a call whose head [`Rules::callees`] does not allow.
    pub fn refused_callee(&self, subject: &str) -> String {
        let allowed = match self.callees {
            Callees::Builtins => {
                listed(self.builtins.iter().map(|builtin| format!("`{}`", builtin.name)), "and")
            }
            _ => "functions by their names".to_owned(),
        };
        format!("{subject} cannot be called: this dialect calls only {allowed}")
    }

    /// What to write instead of a name that learners know from other languages or dialects.
    pub fn other_way_than(&self, name: &str) -> Option<&'static str> {
        let wanted = match name {
            _ if !self.bodies_are_expressions => return None,
            "let" | "letrec" | "var" | "define" | "set" => {
                "bind names with `[seq [[name value] …] body]`"
            }
            "begin" | "do" => "run several expressions with `[seq [] …]`",
            "cond" => "nest `[if condition then else]`",
            "while" | "loop" => "there are no loops: write a function that calls itself",
            "return" => "a function gives the value of its body, with no `return`",
            "not" => "write `[! a]`",
            "and" => "write `[if a b #f]`",
            "or" => "write `[if a #t b]`",
            "car" | "cdr" | "cons" | "append" | "length" | "len" | "list"
                if !self.has(Features::LISTS) =>
            {
                "lists need dialect v3"
            }
            "len" => "write `length`",
            "list" => "write a list in braces: `{a b …}`",
            _ => return None,
        };
        Some(wanted)
    }

    /// Whether a call of this name is another language's form, whose parts are no expressions.
    pub fn is_foreign_form(&self, name: &str) -> bool {
        self.bodies_are_expressions && matches!(name, "let" | "letrec" | "var" | "define" | "cond")
    }

    pub fn empty_list(&self, builtin: &BuiltinDef) -> String {
        format!("`{}` needs an element, but the list is empty", builtin.name)
    }

    pub fn function_in_printed_list(&self, builtin: &BuiltinDef) -> String {
        format!("`{}` cannot print a list that holds a function", builtin.name)
    }

    pub fn repeated_parameter(&self, name: &str) -> String {
        format!("two parameters are named `{name}`")
    }

    /// For a top-level function that clashes with an earlier one.
    pub fn function_defined_twice(&self, name: &str, arity: usize) -> String {
        match self.overloading {
            Overloading::None => format!("there is already a function `{name}`"),
            Overloading::ByTypes => {
                format!("there is already a function `{name}` whose parameters have these types")
            }
            Overloading::ByCount => {
                format!("there is already a function `{name}` with {}", counted(arity, "parameter"))
            }
        }
    }

    pub fn no_function(&self, name: &str) -> String {
        format!("there is no {} `{name}`", self.words.callable)
    }

    pub fn no_member(&self, subject: &str, name: &str, is_callee: bool) -> String {
        let what = if is_callee { self.words.method } else { self.words.field };
        format!("{subject} has no {what} `{name}`")
    }

    pub fn defined_twice(&self, name: &str) -> String {
        format!("`{name}` is already defined in this {}", self.words.scope)
    }

    pub fn prototype_cycle(&self, name: &str) -> String {
        format!("the search for `{name}` goes round a cycle of {}s", self.words.prototype)
    }

    pub fn not_an_object(&self, subject: &str, found: Types) -> String {
        match found {
            Types::CLASS => format!("{subject} is a class, which cannot be changed"),
            _ => {
                let (found, wanted) = (self.describe(found), self.describe(Types::OBJECT));
                format!("{subject} has no {}s: it is {found}, not {wanted}", self.words.field)
            }
        }
    }

    pub fn invalid_proto(&self, found: Types) -> String {
        let (subject, wanted) = match self.prototype_field {
            Some(field) => (format!("`{field}`"), Types::OBJECT),
            None => ("a class's parent".to_owned(), Types::CLASS),
        };
        let (wanted, found) = (self.describe(wanted | Types::NIL), self.describe(found));
        format!("{subject} must be {wanted}, not {found}")
    }

    /// `takes` lists the counts that would do.
    pub fn wrong_count(
        &self,
        subject: &str,
        takes: &[RangeInclusive<usize>],
        given: usize,
    ) -> String {
        let mut counts: Vec<usize> = takes.iter().flat_map(|range| range.clone().take(4)).collect();
        counts.sort_unstable();
        counts.dedup();
        let takes = match counts[..] {
            [only] => counted(only, "argument"),
            _ => format!("{} arguments", listed(counts, "or")),
        };
        format!("{subject} takes {takes}, but gets {given}")
    }
}
