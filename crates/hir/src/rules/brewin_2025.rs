//! The built-ins, keywords and templates of the Brewin of Fall 2025.

use super::Position::{Expression, Inner, Statement, TopLevel};
use super::builtins::{TEXTUAL, console, fixed};
use super::keywords::{ELSE_SNIPPET, FALSE, IF_SNIPPET, TRUE, WHILE, keyword};
use super::templates::{IF_ELSE, TEST, TEST_ERROR, TEST_INPUT, template};
use super::{Builtin, BuiltinDef, Features, Keyword};
use crate::Types;

const INT_DOC: &str = "Turns a boolean into 1 or 0, and a string of digits into its number. Any other string is a `TYPE_ERROR`.";
const STR_DOC: &str = "Turns an integer or a boolean into the text that `print` would write.";
const BOOL_DOC: &str = "Turns an integer or a string into `true`, unless it is 0 or `\"\"`.";

const fn conversion(name: &'static str, to: Types, doc: &'static str) -> BuiltinDef {
    fixed(name, Builtin::Convert, &[("value", TEXTUAL)], to, doc)
}

pub(super) const TYPED_BUILTINS: &[BuiltinDef] = &{
    let [print, inputi, inputs] =
        console(&[("values", TEXTUAL)], &[("prompt", TEXTUAL)], Types::VOID);
    [
        print,
        inputi,
        inputs,
        conversion("int", Types::INT, INT_DOC),
        conversion("str", Types::STR, STR_DOC),
        conversion("bool", Types::BOOL, BOOL_DOC),
    ]
};

macro_rules! lambda {
    ($word:literal, $gives:literal) => {
        keyword(
            $word,
            Expression,
            concat!($word, "($1) {\n\t$0\n}"),
            concat!(
                "Makes a function that gives ",
                $gives,
                ". It copies the variables that are visible here; objects stay shared."
            ),
        )
        .needing(Features::LAMBDAS)
    };
}

const fn converting(word: &'static str, doc: &'static str) -> Keyword {
    keyword(word, Inner, "", doc).needing(Features::CONVERSIONS)
}

pub(super) const KEYWORDS: &[Keyword] = &[
    keyword("def", TopLevel, "def ${1:name}($2) {\n\t$0\n}", "Defines a top-level function. From `v3` on, the last letter of its name is the type of its result, and functions overload by their parameters' types."),
    keyword("interface", TopLevel, "interface ${1:A} {\n\t$0\n}", "Lists the fields and methods that an object must have to be given to a name that ends in this capital.").needing(Features::INTERFACES),
    keyword("var", Statement, "var ${1:name};", "Makes a variable for the whole function, wherever it stands. Running it twice, as in a loop, is a `NAME_ERROR`."),
    keyword("bvar", Statement, "bvar ${1:name};", "Makes a variable for the rest of its block.").needing(Features::BLOCK_VARIABLES),
    keyword("return", Statement, "return $0;", "Ends the function. Without a value it yields the default of the function's type, or in `v2` `nil`.").needing(Features::CONTROL_FLOW),
    keyword("if", Statement, IF_SNIPPET, "Runs its block if the condition is `true`.").needing(Features::CONTROL_FLOW),
    keyword("else", Inner, ELSE_SNIPPET, "Runs its block if the condition is `false`. There is no `else if`: put the `if` inside the block.").needing(Features::CONTROL_FLOW),
    WHILE.needing(Features::CONTROL_FLOW),
    lambda!("lambdai", "an integer"), 
    lambda!("lambdas", "a string"), lambda!("lambdab", "a boolean"), lambda!("lambdao", "an object"), lambda!("lambdaf", "a function"), lambda!("lambdav", "nothing"),
converting("int", INT_DOC), converting("str", STR_DOC), converting("bool", BOOL_DOC),
    keyword("nil", Expression, "", "No object or function.").needing(Features::CONSTANTS),
    keyword("selfo", Inner, "", "The object that this function was called on, as in `ao.mf()`. A plain call has no `selfo`.").needing(Features::METHODS),
    TRUE.needing(Features::CONSTANTS),
    FALSE.needing(Features::CONSTANTS),
    keyword("closure", Inner, "", "Reserved, with no known meaning. It cannot be a name.").needing(Features::all()),
];

pub(super) const TEMPLATES: &[Keyword] = &[
    template("main", TopLevel, "The function where a run starts", "def main() {\n\t$0\n}"),
    TEST,
    TEST_INPUT,
    TEST_ERROR,
    template(
        "dialect",
        TopLevel,
        "Names the file's edition and dialect",
        "/* dialect: 2025 ${1|v4,v3,v2,v1|} */",
    ),
    IF_ELSE.needing(Features::CONTROL_FLOW),
    template(
        "for",
        Statement,
        "A while loop that counts",
        "var ${1:i};\n$1 = 0;\nwhile ($1 < ${2:ni}) {\n\t$0\n\t$1 = $1 + 1;\n}",
    )
    .needing(Features::CONTROL_FLOW),
];
