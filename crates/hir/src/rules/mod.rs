//! Everything in which the languages differ once they are parsed.

mod builtins;
mod keywords;
mod table;
mod templates;
mod typing;
mod wording;
mod words;

use brewin_base::{Dialect, Language};
use brewin_syntax::Lexicon;
pub use builtins::{Builtin, BuiltinDef};
pub use keywords::{Keyword, Position};
pub use words::{Words, with_article};

use crate::{Fault, Literal, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scoping {
    /// A name is the newest binding on the call stack. Functions stand at the top level, overload
    /// by parameter count, and the run starts at `main`.
    Dynamic,
    /// A declaration binds a name for the rest of its block.
    Block,
    /// An assignment binds a name in its function, its class or the globals.
    Function,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    /// Of any size; division floors.
    Integers,
    /// They wrap; division truncates.
    Int32,
    /// Shown with up to six decimals.
    Floats,
    /// Integers of any size and floats; division gives a float.
    Python,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    /// Values of different types are unequal.
    Strict,
    /// As `Strict`, but an integer beside a boolean becomes a boolean.
    IntsAsBools,
    /// As `Strict`, but booleans, integers and floats compare as numbers.
    Numeric,
    /// Anything but two integers is an error.
    IntsOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Concatenation {
    None,
    Strings,
    /// A string beside a string, a number or a boolean.
    Converting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Capture {
    /// A closure shares the variables that it captures.
    Shared,
    /// It shares those that hold an object or a closure, and copies the others.
    ObjectsShared,
    /// It takes one deep copy of them all.
    DeepCopy,
}

/// How a method gets the object that it was called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    None,
    /// As `this`, which shares the variable's cell. Objects inherit through the field `proto`.
    This,
    /// As its first argument. Objects inherit from classes, and those from the globals.
    FirstArgument,
}

bitflags::bitflags! {
    /// The statements that yield the value inside them. The others yield [`Rules::unit`].
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Yield: u8 {
        /// Its last statement's; a function needs no `return`.
        const BLOCK = 1;
        const IF = 1 << 1;
        const ASSIGNMENT = 1 << 2;
    }
}

#[derive(Clone, Copy, Debug)]
enum Unit {
    Nil,
    Zero,
}

/// What a run prints when it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Nothing,
    /// This prefix and the last statement's value.
    Value(&'static str),
    /// The globals, in the order of their first assignment.
    Environment,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Rules {
    pub language: Language,
    /// `None` in a language without dialects. One with them also has test blocks.
    pub dialect: Option<Dialect>,
    pub scoping: Scoping,
    /// An undefined or twice defined name stops the program before it starts.
    pub checks_names_first: bool,
    pub numbers: Numbers,
    /// Arithmetic takes booleans as 1 and 0.
    pub bools_are_numbers: bool,
    /// What comparisons and logical operators give: `BOOL`, or `INT` for 1 and 0.
    pub truth: Types,
    /// What conditions and logical operators take.
    pub conditions: Types,
    pub short_circuits: bool,
    /// `/` and `%` evaluate their divisor, and fail if it is zero, before their dividend.
    pub divisor_first: bool,
    /// An assignment to a field evaluates the object before the value.
    pub object_first: bool,
    pub equality: Equality,
    concatenation: Concatenation,
    /// Arguments and results are deep copies.
    pub copies: bool,
    pub capture: Capture,
    pub has_function_values: bool,
    pub receiver: Receiver,
    pub yields: Yield,
    unit: Unit,
    /// An expression statement that is not a call is not evaluated.
    pub skips_bare_expressions: bool,
    pub builtins: &'static [BuiltinDef],
    pub keywords: &'static [Keyword],
    /// Built-ins are global variables, not reserved calls.
    pub builtins_are_values: bool,
    pub printable: Types,
    /// An object prints as a dictionary of its own fields.
    pub prints_own_fields: bool,
    pub ending: Ending,
    pub words: &'static Words,
    /// How `nil`, `false` and `true` print.
    pub constants: [&'static str; 3],
    /// Calls are written `f(a, b)`, not `(f a b)`.
    pub separates_with_commas: bool,
    /// How a built-in prints, with `{}` for its name.
    pub builtin_form: &'static str,
    /// What stands before an error's kind in a message.
    pub error_prefix: &'static str,
    /// The kind of error for a program that is refused before it runs.
    pub refusal_kind: &'static str,
    error_kind: fn(Fault) -> &'static str,
}

/// There is one value for each language and dialect.
impl PartialEq for Rules {
    fn eq(&self, other: &Rules) -> bool {
        (self.language, self.dialect) == (other.language, other.dialect)
    }
}

impl Eq for Rules {}

impl Rules {
    /// The name that the language gives this failure.
    pub fn error_kind(&self, fault: Fault) -> &'static str {
        (self.error_kind)(fault)
    }

    /// The value of a statement that has none, and of a variable declared without one.
    pub fn unit(&self) -> Literal {
        match self.unit {
            Unit::Nil => Literal::Nil,
            Unit::Zero => Literal::Int(0),
        }
    }

    pub fn builtin(&self, name: &str) -> Option<&'static BuiltinDef> {
        self.builtins.iter().find(|builtin| builtin.name == name)
    }

    pub fn lexicon(&self) -> &'static Lexicon {
        Lexicon::of(self.language)
    }

    pub fn is_dynamic(&self) -> bool {
        self.scoping == Scoping::Dynamic
    }
}
