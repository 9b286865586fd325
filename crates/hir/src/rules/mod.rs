//! Everything in which the languages differ once they are parsed.

mod brewin_2024;
mod brewin_2025;
mod brewin_2026;
mod builtins;
mod features;
mod keywords;
mod notation;
mod table;
mod templates;
mod type_wording;
mod typing;
mod wording;
mod words;

use brewin_base::{Dialect, Edition, Language};
use brewin_syntax::Lexicon;
pub use builtins::{Builtin, BuiltinDef};
pub use features::{Features, Lack};
pub use keywords::{Keyword, Position};
pub use notation::CallNotation;
use notation::FieldNotation;
pub use words::{Words, with_article};

use crate::{Fault, Literal, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scoping {
    /// A name is the newest binding on the call stack.
    Dynamic,
    /// A declaration binds a name for the rest of its block.
    Block,
    /// An assignment binds a name in its function, its class or the globals.
    Function,
}

/// When two top-level functions may have one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overloading {
    /// Never: a name means one function.
    None,
    /// If their parameter counts differ. Of two with one count, the later wins.
    ByCount,
    /// If their parameters' types differ. Two alike make a run fail before it starts.
    ByTypes,
}

/// Where a program says what type a variable, a parameter, a field or a result has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Dynamic,
    /// After its name: `x: int`. An integer converts to a boolean.
    Annotated,
    /// In the last letter of its name. Nothing converts.
    ByLastLetter,
}

/// When a call of a name means a visible variable rather than the top-level function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hiding {
    Never,
    /// Whenever the language's lookup of that name finds one.
    Always,
    /// If the name has the type of a function, or no function has it.
    ByType,
}

/// What may stand at the head of a call. Any other head is never evaluated, and the call fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callees {
    /// The name of a built-in. Any other head is an undefined function.
    Builtins,
    /// A name. Any other head is not callable.
    Names,
    Any,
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
    /// Anything but two integers, two strings or two booleans is an error.
    SameType,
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
    /// It copies each into a cell of its own. The objects and closures in them stay shared.
    Copied,
}

/// How a method gets the object that it was called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    None,
    /// As `this`, which shares the variable's cell. Objects inherit through the field `proto`.
    This,
    /// As its first argument. Objects inherit from classes, and those from the globals.
    FirstArgument,
    /// In a variable like a plain parameter: [`crate::Function::receiver`]. Nothing is inherited.
    Local,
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
    Void,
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
    /// The default in a language without editions. Like the dialect, it is for showing and
    /// passing on.
    pub edition: Edition,
    /// `None` in a language without dialects. It is for showing and passing on: to decide
    /// something, ask a rule.
    pub dialect: Option<Dialect>,
    features: Features,
    /// The features that the dialect lacks, but that run in it all the same.
    tolerated: Features,
    /// `*IN*` and `*OUT*` blocks in comments make a file a test.
    pub has_test_blocks: bool,
    /// A test that expects an error also lists the lines printed before it.
    pub counts_output_before_error: bool,
    /// The course's tests put mistakes where no run gets, so such a mistake is only a warning.
    pub tolerates_unreached_mistakes: bool,
    /// Hints say where the course's own solution would give another result.
    pub notes_solution_differences: bool,
    /// A file is a list of functions, each lowered as an item of its own, and no statement stands
    /// outside them. Otherwise the whole file is one item, a script.
    pub functions_are_items: bool,
    /// The function without parameters that a run calls. Without one, the script runs.
    pub entry_function: Option<&'static str>,
    /// Top-level functions are no variables. Their names are kept apart, and a call looks there
    /// first.
    pub has_function_namespace: bool,
    pub overloading: Overloading,
    /// The name of an overloaded function is a value, and each call of it picks by count.
    pub overloads_are_values: bool,
    /// A run fails before it starts if a top-level function repeats a parameter, clashes with
    /// another, or is one that the dialect lacks. A lambda that repeats one fails when it is made.
    pub checks_definitions: bool,
    pub callees: Callees,
    /// A call evaluates all its arguments before it evaluates its callee or checks anything.
    pub arguments_first: bool,
    /// Even with `arguments_first`, a built-in checks their count first, and then each in turn.
    pub builtins_check_in_turn: bool,
    pub variables_hide_functions: Hiding,
    /// A call looks for a variable before it looks for a built-in.
    pub variables_hide_builtins: bool,
    pub scoping: Scoping,
    /// With [`Scoping::Block`]: a block's variables end with it. Otherwise they are its function's.
    pub blocks_are_scopes: bool,
    /// `var` declares a name for the whole call, from any block, and the parameters are in that
    /// scope too. A call that binds one name twice fails.
    pub declares_in_function: bool,
    /// With `declares_in_function`: a declaration clashes only within the scope that it goes to.
    pub declarations_may_hide: bool,
    /// A `ref` that the dialect lacks is ignored if its function never assigns the parameter.
    pub ignores_idle_references: bool,
    pub typing: Typing,
    /// A dot after `nil` and a call of `nil` are faults of their own, not wrong types.
    pub nil_is_absent_object: bool,
    /// Assigned values, arguments of functions and results are [`crate::Expr::Delay`]ed. Reading a
    /// variable forces its value, and so does a call, unless the call is a statement.
    pub is_lazy: bool,
    /// The exception that a division by zero raises in place of an error.
    pub zero_division_raises: Option<&'static str>,
    /// A function's body is made of expressions, with no block around them.
    pub bodies_are_expressions: bool,
    /// Without it a variable keeps the value that it was declared with, and there are no
    /// statements: a syntax tree has only functions and expressions.
    pub has_assignment: bool,
    /// A name that no function or block binds is a global variable, which every function sees.
    pub has_globals: bool,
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
    /// An assignment fails on a missing variable or field before it evaluates the value.
    pub finds_place_first: bool,
    pub equality: Equality,
    /// `<`, `<=`, `>` and `>=` also take two strings, and order them by code point.
    pub orders_strings: bool,
    concatenation: Concatenation,
    /// Arguments and results are deep copies.
    pub copies: bool,
    pub capture: Capture,
    pub receiver: Receiver,
    /// The variable that holds a method's object. It is named in every dialect if one has it;
    /// [`Rules::is_receiver`] says whether this one does.
    pub receiver_name: Option<&'static str>,
    /// The field that holds an object's prototype, likewise; see [`Rules::is_prototype_field`].
    pub prototype_field: Option<&'static str>,
    pub yields: Yield,
    unit: Unit,
    /// An expression statement that is not a call is not evaluated.
    pub skips_bare_expressions: bool,
    pub builtins: &'static [BuiltinDef],
    pub keywords: &'static [Keyword],
    templates: &'static [Keyword],
    /// Built-ins are global variables, not reserved calls.
    pub builtins_are_values: bool,
    pub printable: Types,
    /// Reading never fails: a line that is no integer gives 0, and no line counts as an empty one.
    pub forgives_bad_input: bool,
    /// An object prints as a dictionary of its own fields.
    pub prints_own_fields: bool,
    pub ending: Ending,
    pub words: &'static Words,
    /// How `nil`, `false` and `true` print.
    pub constants: [&'static str; 3],
    pub call_notation: CallNotation,
    field_notation: FieldNotation,
    /// A statement's keyword follows an opening bracket: `(set x 1)`.
    pub statements_are_forms: bool,
    /// How a built-in prints, with `{}` for its name.
    pub builtin_form: &'static str,
    /// What stands before an error's kind in a message.
    pub error_prefix: &'static str,
    /// The kind of error for a program that is refused before it runs.
    pub refusal_kind: &'static str,
    error_kind: fn(Fault) -> &'static str,
}

/// There is one value for each language, edition and dialect.
impl PartialEq for Rules {
    fn eq(&self, other: &Rules) -> bool {
        (self.language, self.edition, self.dialect)
            == (other.language, other.edition, other.dialect)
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
            Unit::Void => Literal::Void,
            Unit::Zero => Literal::Int(0),
        }
    }

    pub fn builtin(&self, name: &str) -> Option<&'static BuiltinDef> {
        self.builtins.iter().find(|builtin| builtin.name == name)
    }

    pub fn lexicon(&self) -> &'static Lexicon {
        Lexicon::of_edition(self.language, self.edition)
    }

    /// Whether a function sees its callers' variables.
    pub fn finds_names_on_call_stack(&self) -> bool {
        self.scoping == Scoping::Dynamic
    }

    /// Whether every variable is a function's own, and needs a `var` before it is assigned.
    pub fn declares_variables_in_functions(&self) -> bool {
        self.scoping == Scoping::Block && self.has_assignment && !self.has_globals
    }

    /// Whether a run starts at a top-level function of this name.
    pub fn is_entry_function(&self, name: &str) -> bool {
        self.entry_function == Some(name)
    }

    /// Whether a method call binds the variable of this name to its object.
    pub fn is_receiver(&self, variable: &str) -> bool {
        matches!(self.receiver, Receiver::This | Receiver::Local)
            && self.receiver_name == Some(variable)
    }

    /// Whether objects inherit through the field of this name.
    pub fn is_prototype_field(&self, field: &str) -> bool {
        self.receiver == Receiver::This && self.prototype_field == Some(field)
    }

    /// Whether integers have 32 bits, and overflow wraps round.
    pub fn integers_wrap(&self) -> bool {
        self.numbers == Numbers::Int32
    }

    /// Whether `+` joins two strings.
    pub fn joins_strings(&self) -> bool {
        self.concatenation != Concatenation::None
    }

    /// Whether built-ins make and change arrays.
    pub fn has_arrays(&self) -> bool {
        self.builtins.iter().any(|builtin| builtin.action == Builtin::MakeArray)
    }
}
