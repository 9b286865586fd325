//! The built-ins, keywords and templates of the Brewin of Fall 2026.

use super::Position::{Expression, Inner, Statement, TopLevel};
use super::builtins::{Params, TEXTUAL, fixed};
use super::keywords::keyword;
use super::templates::{TEST, TEST_ERROR, TEST_INPUT, template};
use super::{Builtin, BuiltinDef, Features, Keyword};
use crate::Types;

pub(super) const PRINTABLE: Types = TEXTUAL.union(Types::LIST);

const LIST: (&str, Types) = ("list", Types::LIST);
const PRINT_DOC: &str =
    "Writes its arguments with nothing between them, then a newline, and yields `#t`.";

const fn print(params: Params, result: Types, doc: &'static str) -> BuiltinDef {
    BuiltinDef {
        arity: 0..=usize::MAX,
        ..fixed("print", Builtin::Print { ends_line: true }, params, result, doc)
    }
}

const fn inputi(params: Params) -> BuiltinDef {
    let doc = "Reads a line of input as an integer. Any other line, or none, gives 0. A prompt is printed first, on a line of its own.";
    BuiltinDef {
        arity: 0..=1,
        ..fixed("inputi", Builtin::ReadLine { as_int: true }, params, Types::INT, doc)
    }
}

const fn inputs(params: Params) -> BuiltinDef {
    let doc = "Reads a line of input as a string, or gives `\"\"` if none is left. A prompt is printed first, on a line of its own.";
    BuiltinDef {
        arity: 0..=1,
        ..fixed("inputs", Builtin::ReadLine { as_int: false }, params, Types::STR, doc)
    }
}

pub(super) const V1_BUILTINS: &[BuiltinDef] = &[
    print(
        &[("values", TEXTUAL)],
        Types::INT,
        "Writes its arguments with nothing between them, then a newline, and yields 0.",
    ),
    inputi(&[("prompt", TEXTUAL)]),
];

pub(super) const V2_BUILTINS: &[BuiltinDef] = &[
    print(&[("values", TEXTUAL)], Types::BOOL, PRINT_DOC),
    inputi(&[("prompt", TEXTUAL)]),
    inputs(&[("prompt", TEXTUAL)]),
];

pub(super) const BUILTINS: &[BuiltinDef] = &[
    print(&[("values", PRINTABLE)], Types::BOOL, PRINT_DOC),
    inputi(&[("prompt", PRINTABLE)]),
    inputs(&[("prompt", PRINTABLE)]),
    fixed(
        "car",
        Builtin::First,
        &[LIST],
        Types::empty(),
        "The first element of a list. It fails on `{}`.",
    ),
    fixed(
        "cdr",
        Builtin::Rest,
        &[LIST],
        Types::LIST,
        "The list of all elements but the first. It fails on `{}`.",
    ),
    fixed(
        "cons",
        Builtin::Prepend,
        &[("value", Types::all()), LIST],
        Types::LIST,
        "A list of the value and then the list's elements.",
    ),
    fixed(
        "append",
        Builtin::Append,
        &[("front", Types::LIST), ("back", Types::LIST)],
        Types::LIST,
        "A list of the elements of both lists.",
    ),
    fixed(
        "length",
        Builtin::ListLength,
        &[LIST],
        Types::INT,
        "The number of elements in a list. A list inside it counts as one.",
    ),
];

const fn reserved(word: &'static str) -> Keyword {
    keyword(word, Inner, "", "Reserved for `v4`, which is not supported. It cannot be a name.")
        .needing(Features::all())
}

/// Those that start a form follow its opening bracket.
pub(super) const KEYWORDS: &[Keyword] = &[
    keyword("func", TopLevel, "func ${1:name} [$2]\n\t$0", "Defines a top-level function, whose body is one expression. It sees only its parameters. In `v3`, functions overload by parameter count."),
    keyword("seq", Statement, "seq [$1]\n\t$0", "Binds each `[name value]` in turn, evaluates the expressions after them, and yields the last. A value sees the earlier names, but not its own."),
    keyword("if", Statement, "if ${1:condition} ${2:then} ${3:else}", "Evaluates the first branch if the condition is `#t`, and the second if it is `#f`. Both must be there.").needing(Features::CONTROL_FLOW),
    keyword("lambda", Statement, "lambda [$1] $0", "Makes a function that captures the variables visible here. It cannot call itself through the name that it is bound to.").needing(Features::LAMBDAS),
    keyword("#t", Expression, "", "The boolean that holds.").needing(Features::CONSTANTS),
    keyword("#f", Expression, "", "The boolean that does not hold.").needing(Features::CONSTANTS),
    reserved("comp"), reserved("for"), reserved("in"), reserved("when"), reserved("try"), reserved("catch"), reserved("throw"), 
];

pub(super) const TEMPLATES: &[Keyword] = &[
    template("main", TopLevel, "The function where a run starts", "[func main []\n\t[seq [$1]\n\t\t$0]]"),
    template("walk", TopLevel, "A function that recurs over a list", "[func ${1:walk} [${2:xs}]\n\t[if [== [length $2] 0]\n\t\t${3:0}\n\t\t[${4:+} [car $2] [$1 [cdr $2]]]]]").needing(Features::LISTS),
    TEST,
    TEST_INPUT,
    TEST_ERROR,
    template("dialect", TopLevel, "Names the file's edition and dialect", "/* dialect: 2026 ${1|v3,v2,v1|} */"),
];
