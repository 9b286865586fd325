use std::fmt;

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        /// What a diagnostic is about. The names are stable: scripts and settings use them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name,)* }
            }
        }
    };
}

codes! {
    InvalidCharacter = "invalid-character",
    InvalidLiteral = "invalid-literal",
    UnclosedText = "unclosed-text",
    SyntaxError = "syntax-error",
    MissingToken = "missing-token",
    ForeignSyntax = "foreign-syntax",
    EmptyBlock = "empty-block",
    EmptyFile = "empty-file",
    NeedsParentheses = "needs-parentheses",
    OtherEdition = "other-edition",
    LimitExceeded = "limit-exceeded",
    NeedsDialect = "needs-dialect",
    BeyondV1 = "beyond-v1",
    MissingMain = "missing-main",
    UndefinedVariable = "undefined-variable",
    UndefinedFunction = "undefined-function",
    UndefinedField = "undefined-field",
    UndefinedMethod = "undefined-method",
    DuplicateDefinition = "duplicate-definition",
    WrongArgumentCount = "wrong-argument-count",
    WrongArgumentType = "wrong-argument-type",
    OverloadedFunctionValue = "overloaded-function-value",
    NotCallable = "not-callable",
    NotAnObject = "not-an-object",
    WrongOperandType = "wrong-operand-type",
    WrongConditionType = "wrong-condition-type",
    InvalidProto = "invalid-proto",
    NotPrintable = "not-printable",
    DivisionByZero = "division-by-zero",
    OutOfRange = "out-of-range",
    BadInput = "bad-input",
    PrototypeCycle = "prototype-cycle",
    PossiblyUndefined = "possibly-undefined",
    AmbiguousAssignment = "ambiguous-assignment",
    NeverEvaluated = "never-evaluated",
    UnreachableCode = "unreachable-code",
    AssignmentToThis = "assignment-to-this",
    DuplicateFunction = "duplicate-function",
    UnusedVariable = "unused-variable",
    UnusedParameter = "unused-parameter",
    UnusedFunction = "unused-function",
    LostChange = "lost-change",
    CourseSolutionDiffers = "course-solution-differs",
    OutputMismatch = "output-mismatch",
    WrappingLiteral = "wrapping-literal",
    EndlessLoop = "endless-loop",
    EndlessRecursion = "endless-recursion",
    IfHasNoValue = "if-has-no-value",
    PartlyChecked = "partly-checked",
    WrongType = "wrong-type",
    InvalidType = "invalid-type",
    InterfaceMisfit = "interface-misfit",
    NilObject = "nil-object",
    UncaughtException = "uncaught-exception",
    NeverForced = "never-forced",
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Self::ALL.iter().copied().find(|code| code.name().eq_ignore_ascii_case(name))
    }

    /// Whether the text could not be cut into tokens, as opposed to parsed.
    pub fn is_lexical(self) -> bool {
        matches!(self, Code::InvalidCharacter | Code::InvalidLiteral | Code::UnclosedText)
    }

    /// Whether editors should fade the code instead of underlining it.
    pub fn marks_unneeded_code(self) -> bool {
        use Code::*;
        matches!(self, UnusedVariable | UnusedParameter | UnusedFunction | UnreachableCode)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
