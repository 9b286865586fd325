//! What editors say about each keyword, and the code that completing it inserts.
//!
//! The lexicon says which words are keywords. A test holds these lists to it.

use super::{Features, Rules};

/// Where a keyword starts something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    TopLevel,
    Statement,
    Expression,
    Parameter,
    /// After the block of an `if`, or elsewhere inside a construct.
    Inner,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Keyword {
    pub word: &'static str,
    pub position: Position,
    /// In the Language Server Protocol's snippet syntax. Empty if the word is all there is.
    pub snippet: &'static str,
    /// Markdown.
    pub doc: &'static str,
    /// It is offered only in a dialect that has these.
    pub needs: Features,
}

impl Keyword {
    pub(super) const fn needing(self, needs: Features) -> Keyword {
        Keyword { needs, ..self }
    }
}

impl Rules {
    pub fn keyword(&self, word: &str) -> Option<&'static Keyword> {
        self.keywords.iter().find(|keyword| keyword.word == word)
    }
}

pub(super) const fn keyword(
    word: &'static str,
    position: Position,
    snippet: &'static str,
    doc: &'static str,
) -> Keyword {
    Keyword { word, position, snippet, doc, needs: Features::empty() }
}

use Position::{Expression, Inner, Parameter, Statement, TopLevel};

pub(super) const IF_SNIPPET: &str = "if (${1:condition}) {\n\t$0\n}";
pub(super) const ELSE_SNIPPET: &str = "else {\n\t$0\n}";
pub(super) const WHILE: Keyword = keyword(
    "while",
    Statement,
    "while (${1:condition}) {\n\t$0\n}",
    "Runs its block for as long as the condition holds. Each round has a scope of its own.",
);
pub(super) const TRUE: Keyword = keyword("true", Expression, "", "The boolean that holds.");
pub(super) const FALSE: Keyword =
    keyword("false", Expression, "", "The boolean that does not hold.");

pub(super) const BREWIN: &[Keyword] = &[
    keyword(
        "func",
        TopLevel,
        "func ${1:name}($2) {\n\t$0\n}",
        "Defines a top-level function. Functions overload by parameter count, and see their callers' variables.",
    ),
    keyword(
        "lambda",
        Expression,
        "lambda($1) {\n\t$0\n}",
        "Makes a closure. It captures every visible variable: objects and closures by reference, other values by copy. In `v3` it copies them all.",
    )
    .needing(Features::LAMBDAS),
    keyword(
        "ref",
        Parameter,
        "",
        "The parameter shares the caller's variable or field. Without `ref` it gets a deep copy.",
    )
    .needing(Features::REF_PARAMETERS),
    keyword(
        "return",
        Statement,
        "return $0;",
        "Ends the function with a deep copy of the value, or with `nil`.",
    ),
    keyword(
        "if",
        Statement,
        IF_SNIPPET,
        "Runs its block if the condition holds. A variable made in the block ends with it.",
    ),
    keyword(
        "else",
        Inner,
        ELSE_SNIPPET,
        "Runs its block if the condition does not hold. There is no `else if`: put the `if` inside the block.",
    ),
    WHILE,
    TRUE,
    FALSE,
    keyword(
        "nil",
        Expression,
        "",
        "No value: what a function without `return` gives. It equals only itself and cannot be printed.",
    ),
    keyword("@", Inner, "", "Makes a new object with no fields.").needing(Features::OBJECTS),
    keyword(
        "this",
        Inner,
        "",
        "During `object.method()`, the variable before the dot. Functions that the method calls see it too.",
    )
    .needing(Features::OBJECTS),
    keyword("proto", Inner, "", "The object that this one inherits fields from, or `nil`.")
        .needing(Features::OBJECTS),
];

pub(super) const BEELINE: &[Keyword] = &[
    keyword(
        "var",
        Statement,
        "var ${1:name} = $0",
        "Declares a variable for the rest of its block. Without a value it is `null`.",
    ),
    keyword("print", Statement, "print $0", "Writes a string, with no newline after it."),
    keyword("if", Statement, IF_SNIPPET, "Runs its body if the condition, a boolean, holds."),
    keyword("else", Inner, ELSE_SNIPPET, "Runs its body if the condition does not hold."),
    WHILE,
    TRUE,
    FALSE,
    keyword("null", Expression, "", "No value. It equals only itself."),
    keyword(
        "and",
        Inner,
        "",
        "Whether both booleans hold. The right one is evaluated only if the left holds.",
    ),
    keyword(
        "or",
        Inner,
        "",
        "Whether either boolean holds. The right one is evaluated only if the left does not.",
    ),
];

pub(super) const MINILANG: &[Keyword] = &[
    keyword(
        "var",
        Statement,
        "var ${1:name};",
        "Declares a variable, with the value 0, for the rest of its block.",
    ),
    keyword(
        "function",
        TopLevel,
        "function ${1:name}($2) {\n\t$0\n}",
        "Defines a function, which yields the value of its last statement. Without a name it is a closure that shares the variables around it.",
    ),
    keyword(
        "function",
        Expression,
        "function($1) {\n\t$0\n}",
        "Makes a closure that shares the variables around it.",
    ),
    keyword(
        "if",
        Statement,
        IF_SNIPPET,
        "Runs its block if the condition, an integer, is not 0. It yields 0.",
    ),
    keyword("else", Inner, ELSE_SNIPPET, "Runs its block if the condition is 0."),
    WHILE,
];

pub(super) const MINILA: &[Keyword] = &[
    keyword(
        "if",
        Statement,
        "if ${1:condition} then\n\t$2\nelse\n\t$0\nfi",
        "`if E then S else S fi` runs the first statements if `E` is not 0, and otherwise the second.",
    ),
    keyword("then", Inner, "", "Starts the statements for a condition that is not 0."),
    keyword(
        "else",
        Inner,
        "",
        "Starts the statements for a condition that is 0. Every `if` has one.",
    ),
    keyword("fi", Inner, "", "Ends an `if`."),
    keyword(
        "while",
        Statement,
        "while ${1:condition} do\n\t$0\nod",
        "`while E do S od` runs the statements for as long as `E` is not 0.",
    ),
    keyword("do", Inner, "", "Starts the body of a `while`."),
    keyword("od", Inner, "", "Ends a `while`."),
];

pub(super) const OOSPY: &[Keyword] = &[
    keyword(
        "def",
        Statement,
        "def ${1:name} ($2)\n\t$0",
        "`(def name (parameters) body)` binds a function in the current environment.",
    ),
    keyword(
        "set",
        Statement,
        "set ${1:name} $0",
        "`(set name value)` binds a name in the current environment, never an outer one.",
    ),
    keyword(
        "begin",
        Statement,
        "begin\n\t$0",
        "`(begin forms)` evaluates the forms in order and yields the last value.",
    ),
    keyword(
        "if",
        Statement,
        "if ${1:condition} ${2:then} ${0:else}",
        "`(if condition then else)` takes `False`, `None`, 0 and 0.0 as false.",
    ),
    keyword(
        "class",
        Statement,
        "class ${1:Name} ${2:None}\n\t$0",
        "`(class Name Parent body)` runs the body once, in the class's environment. `(Name)` makes an instance.",
    ),
    keyword(
        "attr",
        Statement,
        "attr ${1:instance} $0",
        "`(attr instance name)` looks an attribute up in the instance, its class and the parent classes, and then the globals.",
    ),
    keyword("True", Expression, "", "The boolean that holds. It counts as 1."),
    keyword("False", Expression, "", "The boolean that does not hold. It counts as 0."),
    keyword("None", Expression, "", "No value: what `set`, `def` and `class` yield."),
];
