//! Pieces of code that editors offer under a short name.

use brewin_base::error_prefix;

use super::Position::{self, Statement, TopLevel};
use super::keywords::keyword;
use super::{Features, Keyword, Rules};

pub(super) const fn template(
    word: &'static str,
    position: Position,
    doc: &'static str,
    snippet: &'static str,
) -> Keyword {
    keyword(word, position, snippet, doc)
}

const fn counting_loop(snippet: &'static str) -> Keyword {
    template("for", Statement, "A while loop that counts", snippet)
}

pub(super) const IF_ELSE: Keyword = template(
    "ifelse",
    Statement,
    "An if with an else",
    "if (${1:condition}) {\n\t$2\n} else {\n\t$0\n}",
);

pub(super) const TEST: Keyword =
    template("test", TopLevel, "The output that a test expects", "/*\n*OUT*\n$0\n*OUT*\n*/");
pub(super) const TEST_INPUT: Keyword = template(
    "testinput",
    TopLevel,
    "The input of a test and the output that it expects",
    "/*\n*IN*\n$1\n*IN*\n*OUT*\n$0\n*OUT*\n*/",
);
pub(super) const TEST_ERROR: Keyword = template(
    "testerror",
    TopLevel,
    "The error that a test expects",
    concat!("/*\n*OUT*\n", error_prefix!(), "${1|NAME_ERROR,TYPE_ERROR,FAULT_ERROR|}\n*OUT*\n*/"),
);

pub(super) const BREWIN: &[Keyword] = &[
    template("main", TopLevel, "The function where a run starts", "func main() {\n\t$0\n}"),
    TEST,
    TEST_INPUT,
    TEST_ERROR,
    template("dialect", TopLevel, "Names the file's dialect", "/* dialect: ${1|v4,v3,v2,v1|} */"),
    IF_ELSE,
    counting_loop("${1:i} = 0;\nwhile ($1 < ${2:count}) {\n\t$0\n\t$1 = $1 + 1;\n}"),
    template(
        "method",
        Statement,
        "A lambda in a field",
        "${1:object}.${2:name} = lambda($3) {\n\t$0\n};",
    )
    .needing(Features::OBJECTS),
    template(
        "object",
        Statement,
        "A new object that inherits from another",
        "${1:child} = @;\n$1.proto = ${2:parent};",
    )
    .needing(Features::OBJECTS),
];

pub(super) const BEELINE: &[Keyword] =
    &[IF_ELSE, counting_loop("var ${1:i} = 0\nwhile ($1 < ${2:count}) {\n\t$0\n\t$1 = $1 + 1\n}")];

pub(super) const MINILANG: &[Keyword] = &[
    IF_ELSE,
    counting_loop("var ${1:i};\nwhile ($1 < ${2:count}) {\n\t$0\n\t$1 = $1 + 1;\n}"),
    template(
        "array",
        Statement,
        "A variable that holds a new array",
        "var ${1:items};\n$1 = mkarr($0);",
    ),
];

pub(super) const MINILA: &[Keyword] =
    &[counting_loop("${1:i} := 0;\nwhile $1 < ${2:count} do\n\t$0\n\t$1 := $1 + 1;\nod")];

/// Like OOSpy's keywords, these follow an opening parenthesis.
pub(super) const OOSPY: &[Keyword] = &[
    template(
        "defclass",
        Statement,
        "A class with one method",
        "class ${1:Name} ${2:None}\n\t(def ${3:method} (self)\n\t\t${0:None})",
    ),
    template("call", Statement, "Calls a method", "(attr ${1:object} ${2:method})$0"),
];

impl Rules {
    /// Each one's `word` is the name that it is offered under, and is no keyword of the language.
    pub fn templates(&self) -> impl Iterator<Item = &'static Keyword> + use<> {
        let features = self.features;
        self.templates.iter().filter(move |template| features.contains(template.needs))
    }
}
