use brewin_base::{Dialect, Language};

use super::*;

fn brewin_kind(fault: Fault) -> &'static str {
    use Fault::*;
    match fault {
        MissingMain
        | UndefinedVariable
        | UndefinedFunction
        | UndefinedField
        | UndefinedMethod
        | DuplicateDefinition
        | OverloadedFunctionValue
        | NoMatchingFunction => "NAME_ERROR",
        WrongArgumentCount | WrongArgumentType | NotCallable | NotAnObject | WrongOperandType
        | WrongConditionType | InvalidProto | NotPrintable => "TYPE_ERROR",
        DivisionByZero | OutOfRange | BadInput | PrototypeCycle | LimitExceeded => "FAULT_ERROR",
    }
}

fn minila_kind(fault: Fault) -> &'static str {
    match fault {
        Fault::UndefinedVariable => "UndefinedVar",
        Fault::DivisionByZero => "DivisionByZero",
        _ => "RuntimeError",
    }
}

fn python_kind(fault: Fault) -> &'static str {
    match fault {
        Fault::UndefinedVariable | Fault::UndefinedFunction => "NameError",
        Fault::UndefinedField | Fault::UndefinedMethod => "AttributeError",
        Fault::DivisionByZero => "ZeroDivisionError",
        Fault::OutOfRange => "OverflowError",
        Fault::LimitExceeded => "RuntimeError",
        _ => "TypeError",
    }
}

const BREWIN_V4: Rules = Rules {
    language: Language::Brewin,
    dialect: Some(Dialect::V4),
    scoping: Scoping::Dynamic,
    checks_names_first: false,
    numbers: Numbers::Integers,
    bools_are_numbers: true,
    truth: Types::BOOL,
    conditions: Types::BOOL.union(Types::INT),
    short_circuits: false,
    divisor_first: false,
    object_first: false,
    equality: Equality::IntsAsBools,
    concatenation: Concatenation::Strings,
    copies: true,
    capture: Capture::ObjectsShared,
    has_function_values: true,
    receiver: Receiver::This,
    yields: Yield::empty(),
    unit: Unit::Nil,
    skips_bare_expressions: true,
    builtins: builtins::BREWIN,
    keywords: keywords::BREWIN,
    builtins_are_values: false,
    printable: Types::INT.union(Types::BOOL).union(Types::STR),
    prints_own_fields: false,
    ending: Ending::Nothing,
    words: &words::BREWIN,
    constants: ["nil", "false", "true"],
    separates_with_commas: true,
    builtin_form: "<intrinsic function>",
    error_prefix: "ErrorType.",
    refusal_kind: "SYNTAX_ERROR",
    error_kind: brewin_kind,
};

const BREWIN_V3: Rules = Rules {
    dialect: Some(Dialect::V3),
    capture: Capture::DeepCopy,
    receiver: Receiver::None,
    ..BREWIN_V4
};

const BREWIN_V2: Rules = Rules {
    dialect: Some(Dialect::V2),
    bools_are_numbers: false,
    conditions: Types::BOOL,
    equality: Equality::Strict,
    has_function_values: false,
    ..BREWIN_V3
};

const BREWIN_V1: Rules = Rules { dialect: Some(Dialect::V1), ..BREWIN_V2 };

const BEELINE: Rules = Rules {
    language: Language::Beeline,
    dialect: None,
    scoping: Scoping::Block,
    checks_names_first: false,
    numbers: Numbers::Floats,
    bools_are_numbers: false,
    truth: Types::BOOL,
    conditions: Types::BOOL,
    short_circuits: true,
    divisor_first: false,
    object_first: false,
    equality: Equality::Strict,
    concatenation: Concatenation::Converting,
    copies: false,
    capture: Capture::Shared,
    has_function_values: false,
    receiver: Receiver::None,
    yields: Yield::ASSIGNMENT,
    unit: Unit::Nil,
    skips_bare_expressions: false,
    builtins: builtins::BEELINE,
    keywords: keywords::BEELINE,
    builtins_are_values: false,
    printable: Types::STR,
    prints_own_fields: false,
    ending: Ending::Nothing,
    words: &words::BEELINE,
    constants: ["null", "false", "true"],
    separates_with_commas: true,
    builtin_form: "<intrinsic function>",
    error_prefix: "",
    refusal_kind: "BeelineParseError",
    error_kind: |_| "BeelineRuntimeError",
};

const MINILANG: Rules = Rules {
    language: Language::Minilang,
    checks_names_first: true,
    numbers: Numbers::Int32,
    truth: Types::INT,
    conditions: Types::INT,
    equality: Equality::IntsOnly,
    concatenation: Concatenation::None,
    has_function_values: true,
    yields: Yield::BLOCK.union(Yield::ASSIGNMENT),
    unit: Unit::Zero,
    builtins: builtins::MINILANG,
    keywords: keywords::MINILANG,
    builtins_are_values: true,
    printable: Types::all(),
    ending: Ending::Value("Result: "),
    words: &words::MINILANG,
    refusal_kind: "SyntaxError",
    error_kind: |_| "EvaluationError",
    ..BEELINE
};

const MINILA: Rules = Rules {
    language: Language::Minila,
    scoping: Scoping::Function,
    checks_names_first: false,
    numbers: Numbers::Integers,
    divisor_first: true,
    has_function_values: false,
    yields: Yield::empty(),
    builtins: &[],
    keywords: keywords::MINILA,
    ending: Ending::Environment,
    words: &words::MINILA,
    error_kind: minila_kind,
    ..MINILANG
};

const OOSPY: Rules = Rules {
    language: Language::Oospy,
    scoping: Scoping::Function,
    checks_names_first: false,
    numbers: Numbers::Python,
    bools_are_numbers: true,
    truth: Types::BOOL,
    conditions: Types::all(),
    object_first: true,
    equality: Equality::Numeric,
    receiver: Receiver::FirstArgument,
    yields: Yield::BLOCK.union(Yield::IF),
    unit: Unit::Nil,
    builtins: builtins::OOSPY,
    keywords: keywords::OOSPY,
    prints_own_fields: true,
    ending: Ending::Value(""),
    words: &words::OOSPY,
    constants: ["None", "False", "True"],
    separates_with_commas: false,
    builtin_form: "<built-in function {}>",
    error_kind: python_kind,
    ..MINILANG
};

impl Rules {
    /// The dialect counts only for Brewin.
    pub fn of(language: Language, dialect: Dialect) -> &'static Rules {
        match (language, dialect) {
            (Language::Beeline, _) => &BEELINE,
            (Language::Minilang, _) => &MINILANG,
            (Language::Minila, _) => &MINILA,
            (Language::Oospy, _) => &OOSPY,
            (_, Dialect::V1) => &BREWIN_V1,
            (_, Dialect::V2) => &BREWIN_V2,
            (_, Dialect::V3) => &BREWIN_V3,
            (_, Dialect::V4) => &BREWIN_V4,
        }
    }
}
