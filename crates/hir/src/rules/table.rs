//! One row for each language, edition and dialect.

use brewin_base::{Dialect, ERROR_PREFIX, Edition, Language};
use brewin_syntax::Parse;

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
        | ExtraFunction
        | DuplicateType
        | InvalidInterface
        | NoMatchingTypes
        | NoMatchingFunction => "NAME_ERROR",
        WrongArgumentCount | WrongArgumentType | NotCallable | NotAnObject | WrongOperandType
        | WrongConditionType | InvalidProto | NotPrintable | WrongType | InvalidType
        | InterfaceMisfit => "TYPE_ERROR",
        DivisionByZero | OutOfRange | BadInput | PrototypeCycle | LimitExceeded | NilObject
        | NilCallee | UncaughtException => "FAULT_ERROR",
    }
}

fn brewin_2024_kind(fault: Fault) -> &'static str {
    brewin_kind(if fault == Fault::DuplicateType { Fault::InvalidType } else { fault })
}

fn brewin_2026_kind(fault: Fault) -> &'static str {
    brewin_kind(if fault == Fault::WrongArgumentCount { Fault::NoMatchingFunction } else { fault })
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

/// What a language has once it is more than a calculator.
const BASICS: Features =
    Features::CONTROL_FLOW.union(Features::ALL_OPERATORS).union(Features::PRODUCTS);

const BREWIN_V2_FEATURES: Features =
    BASICS.union(Features::FUNCTIONS).union(Features::CONSTANTS).union(Features::STRING_INPUT);

const BREWIN_V3_FEATURES: Features = BREWIN_V2_FEATURES
    .union(Features::FUNCTION_VALUES)
    .union(Features::LAMBDAS)
    .union(Features::REF_PARAMETERS);

const BREWIN_V4: Rules = Rules {
    language: Language::Brewin,
    edition: Edition::Fall2023,
    dialect: Some(Dialect::V4),
    features: BREWIN_V3_FEATURES.union(Features::OBJECTS).union(Features::METHODS),
    tolerated: Features::empty(),
    has_test_blocks: true,
    counts_output_before_error: false,
    tolerates_unreached_mistakes: false,
    notes_solution_differences: true,
    functions_are_items: true,
    entry_function: Some("main"),
    has_function_namespace: true,
    overloading: Overloading::ByCount,
    overloads_are_values: false,
    checks_definitions: false,
    callees: Callees::Any,
    arguments_first: false,
    builtins_check_in_turn: true,
    variables_hide_functions: Hiding::Always,
    variables_hide_builtins: false,
    blocks_are_scopes: true,
    declares_in_function: false,
    declarations_may_hide: true,
    ignores_idle_references: true,
    typing: Typing::Dynamic,
    nil_is_absent_object: false,
    is_lazy: false,
    zero_division_raises: None,
    finds_place_first: false,
    bodies_are_expressions: false,
    has_assignment: true,
    orders_strings: false,
    forgives_bad_input: false,
    scoping: Scoping::Dynamic,
    has_globals: false,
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
    receiver: Receiver::This,
    receiver_name: Some("this"),
    prototype_field: Some("proto"),
    yields: Yield::empty(),
    unit: Unit::Nil,
    skips_bare_expressions: true,
    builtins: builtins::BREWIN,
    keywords: keywords::BREWIN,
    templates: templates::BREWIN,
    builtins_are_values: false,
    printable: Types::INT.union(Types::BOOL).union(Types::STR),
    prints_own_fields: false,
    ending: Ending::Nothing,
    words: &words::BREWIN,
    constants: ["nil", "false", "true"],
    call_notation: CallNotation::Commas,
    field_notation: FieldNotation::Dot,
    statements_are_forms: false,
    builtin_form: "<intrinsic function>",
    error_prefix: ERROR_PREFIX,
    refusal_kind: "SYNTAX_ERROR",
    error_kind: brewin_kind,
};

const BREWIN_V3: Rules = Rules {
    dialect: Some(Dialect::V3),
    features: BREWIN_V3_FEATURES,
    notes_solution_differences: false,
    capture: Capture::DeepCopy,
    receiver: Receiver::None,
    ..BREWIN_V4
};

const BREWIN_V2: Rules = Rules {
    dialect: Some(Dialect::V2),
    features: BREWIN_V2_FEATURES,
    bools_are_numbers: false,
    conditions: Types::BOOL,
    equality: Equality::Strict,
    ..BREWIN_V3
};

const BREWIN_V1: Rules = Rules {
    dialect: Some(Dialect::V1),
    features: Features::empty(),
    tolerated: BREWIN_V2_FEATURES,
    ..BREWIN_V2
};

const BREWIN_2024_V2: Rules = Rules {
    edition: Edition::Fall2024,
    counts_output_before_error: true,
    tolerates_unreached_mistakes: true,
    scoping: Scoping::Block,
    variables_hide_functions: Hiding::Never,
    ignores_idle_references: false,
    copies: false,
    capture: Capture::Copied,
    receiver_name: None,
    prototype_field: None,
    keywords: brewin_2024::KEYWORDS,
    templates: brewin_2024::TEMPLATES,
    words: &words::BREWIN_2024,
    error_kind: brewin_2024_kind,
    ..BREWIN_V2
};

const BREWIN_2024_V1: Rules = Rules {
    dialect: Some(Dialect::V1),
    features: Features::empty(),
    tolerated: BREWIN_V2_FEATURES,
    ..BREWIN_2024_V2
};

const BREWIN_2024_V3: Rules = Rules {
    dialect: Some(Dialect::V3),
    features: BREWIN_V2_FEATURES.union(Features::ANNOTATIONS).union(Features::OBJECTS),
    typing: Typing::Annotated,
    nil_is_absent_object: true,
    object_first: true,
    finds_place_first: true,
    conditions: Types::BOOL.union(Types::INT),
    equality: Equality::IntsAsBools,
    unit: Unit::Void,
    builtins: brewin_2024::TYPED_BUILTINS,
    printable: brewin_2024::TYPED_PRINTABLE,
    keywords: brewin_2024::TYPED_KEYWORDS,
    templates: brewin_2024::TYPED_TEMPLATES,
    ..BREWIN_2024_V2
};

const BREWIN_2024_V4: Rules = Rules {
    dialect: Some(Dialect::V4),
    features: BREWIN_V2_FEATURES.union(Features::EXCEPTIONS),
    is_lazy: true,
    short_circuits: true,
    zero_division_raises: Some("div0"),
    ..BREWIN_2024_V2
};

const BREWIN_2025_V2: Rules = Rules {
    edition: Edition::Fall2025,
    declares_in_function: true,
    declarations_may_hide: false,
    keywords: brewin_2025::KEYWORDS,
    templates: brewin_2025::TEMPLATES,
    words: &words::BREWIN_2026,
    error_kind: brewin_kind,
    ..BREWIN_2024_V2
};

const BREWIN_2025_V1: Rules = Rules {
    dialect: Some(Dialect::V1),
    features: Features::empty(),
    tolerated: BREWIN_V2_FEATURES,
    ..BREWIN_2025_V2
};

const BREWIN_2025_V3: Rules = Rules {
    dialect: Some(Dialect::V3),
    features: BREWIN_V2_FEATURES
        .union(Features::BLOCK_VARIABLES)
        .union(Features::REF_PARAMETERS)
        .union(Features::OBJECTS)
        .union(Features::CONVERSIONS),
    typing: Typing::ByLastLetter,
    overloading: Overloading::ByTypes,
    arguments_first: true,
    nil_is_absent_object: true,
    unit: Unit::Void,
    builtins: brewin_2025::TYPED_BUILTINS,
    ..BREWIN_2025_V2
};

const BREWIN_2025_V4: Rules = Rules {
    dialect: Some(Dialect::V4),
    features: BREWIN_2025_V3
        .features
        .union(Features::FUNCTION_VALUES)
        .union(Features::LAMBDAS)
        .union(Features::INTERFACES)
        .union(Features::METHODS),
    variables_hide_functions: Hiding::ByType,
    declarations_may_hide: true,
    receiver: Receiver::Local,
    receiver_name: Some("selfo"),
    ..BREWIN_2025_V3
};

const BREWIN_2026_V3: Rules = Rules {
    edition: Edition::Fall2026,
    features: BREWIN_V2_FEATURES
        .union(Features::FUNCTION_VALUES)
        .union(Features::LAMBDAS)
        .union(Features::LISTS),
    counts_output_before_error: true,
    tolerates_unreached_mistakes: true,
    overloads_are_values: true,
    checks_definitions: true,
    arguments_first: true,
    builtins_check_in_turn: false,
    variables_hide_builtins: true,
    scoping: Scoping::Block,
    bodies_are_expressions: true,
    has_assignment: false,
    bools_are_numbers: false,
    conditions: Types::BOOL,
    equality: Equality::SameType,
    orders_strings: true,
    copies: false,
    capture: Capture::Shared,
    receiver_name: None,
    prototype_field: None,
    yields: Yield::BLOCK.union(Yield::IF),
    skips_bare_expressions: false,
    builtins: brewin_2026::BUILTINS,
    keywords: brewin_2026::KEYWORDS,
    templates: brewin_2026::TEMPLATES,
    printable: brewin_2026::PRINTABLE,
    forgives_bad_input: true,
    words: &words::BREWIN_2026,
    constants: ["nothing", "#f", "#t"],
    call_notation: CallNotation::Enclosed('[', ']'),
    statements_are_forms: true,
    error_kind: brewin_2026_kind,
    ..BREWIN_V3
};

const BREWIN_2026_V2: Rules = Rules {
    dialect: Some(Dialect::V2),
    features: BREWIN_V2_FEATURES,
    overloading: Overloading::None,
    overloads_are_values: false,
    callees: Callees::Names,
    builtins: brewin_2026::V2_BUILTINS,
    printable: builtins::TEXTUAL,
    ..BREWIN_2026_V3
};

const BREWIN_2026_V1: Rules = Rules {
    dialect: Some(Dialect::V1),
    features: Features::PRODUCTS,
    callees: Callees::Builtins,
    variables_hide_builtins: false,
    blocks_are_scopes: false,
    concatenation: Concatenation::None,
    builtins: brewin_2026::V1_BUILTINS,
    ..BREWIN_2026_V2
};

const BEELINE: Rules = Rules {
    language: Language::Beeline,
    edition: Edition::Fall2023,
    dialect: None,
    features: BASICS.union(Features::CONSTANTS),
    tolerated: Features::empty(),
    has_test_blocks: false,
    counts_output_before_error: false,
    tolerates_unreached_mistakes: false,
    notes_solution_differences: false,
    functions_are_items: false,
    entry_function: None,
    has_function_namespace: false,
    overloading: Overloading::None,
    overloads_are_values: false,
    checks_definitions: false,
    callees: Callees::Any,
    arguments_first: false,
    builtins_check_in_turn: true,
    variables_hide_functions: Hiding::Always,
    variables_hide_builtins: false,
    blocks_are_scopes: true,
    declares_in_function: false,
    declarations_may_hide: true,
    ignores_idle_references: false,
    typing: Typing::Dynamic,
    nil_is_absent_object: false,
    is_lazy: false,
    zero_division_raises: None,
    finds_place_first: false,
    bodies_are_expressions: false,
    has_assignment: true,
    orders_strings: false,
    forgives_bad_input: false,
    scoping: Scoping::Block,
    has_globals: true,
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
    receiver: Receiver::None,
    receiver_name: None,
    prototype_field: None,
    yields: Yield::ASSIGNMENT,
    unit: Unit::Nil,
    skips_bare_expressions: false,
    builtins: builtins::BEELINE,
    keywords: keywords::BEELINE,
    templates: templates::BEELINE,
    builtins_are_values: false,
    printable: Types::STR,
    prints_own_fields: false,
    ending: Ending::Nothing,
    words: &words::BEELINE,
    constants: ["null", "false", "true"],
    call_notation: CallNotation::Commas,
    field_notation: FieldNotation::Dot,
    statements_are_forms: false,
    builtin_form: "<intrinsic function>",
    error_prefix: "",
    refusal_kind: "BeelineParseError",
    error_kind: |_| "BeelineRuntimeError",
};

const MINILANG: Rules = Rules {
    language: Language::Minilang,
    features: BASICS
        .union(Features::FUNCTIONS)
        .union(Features::FUNCTION_VALUES)
        .union(Features::LAMBDAS),
    checks_names_first: true,
    numbers: Numbers::Int32,
    truth: Types::INT,
    conditions: Types::INT,
    equality: Equality::IntsOnly,
    concatenation: Concatenation::None,
    yields: Yield::BLOCK.union(Yield::ASSIGNMENT),
    unit: Unit::Zero,
    builtins: builtins::MINILANG,
    keywords: keywords::MINILANG,
    templates: templates::MINILANG,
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
    features: BASICS,
    scoping: Scoping::Function,
    checks_names_first: false,
    numbers: Numbers::Integers,
    divisor_first: true,
    yields: Yield::empty(),
    builtins: &[],
    keywords: keywords::MINILA,
    templates: templates::MINILA,
    ending: Ending::Environment,
    words: &words::MINILA,
    error_kind: minila_kind,
    ..MINILANG
};

const OOSPY: Rules = Rules {
    language: Language::Oospy,
    features: BASICS
        .union(Features::FUNCTIONS)
        .union(Features::CONSTANTS)
        .union(Features::FUNCTION_VALUES)
        .union(Features::OBJECTS)
        .union(Features::METHODS),
    scoping: Scoping::Function,
    checks_names_first: false,
    numbers: Numbers::Python,
    bodies_are_expressions: true,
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
    templates: templates::OOSPY,
    prints_own_fields: true,
    ending: Ending::Value(""),
    words: &words::OOSPY,
    constants: ["None", "False", "True"],
    call_notation: CallNotation::Enclosed('(', ')'),
    field_notation: FieldNotation::Form("attr"),
    statements_are_forms: true,
    builtin_form: "<built-in function {}>",
    error_kind: python_kind,
    ..MINILANG
};

const ROWS: &[Rules] = &[
    BREWIN_V1,
    BREWIN_V2,
    BREWIN_V3,
    BREWIN_V4,
    BREWIN_2024_V1,
    BREWIN_2024_V2,
    BREWIN_2024_V3,
    BREWIN_2024_V4,
    BREWIN_2025_V1,
    BREWIN_2025_V2,
    BREWIN_2025_V3,
    BREWIN_2025_V4,
    BREWIN_2026_V1,
    BREWIN_2026_V2,
    BREWIN_2026_V3,
    BEELINE,
    MINILANG,
    MINILA,
    OOSPY,
];

/// The row of that dialect, or else the last one of the language and edition.
const fn row(language: Language, edition: Edition, dialect: Dialect) -> &'static Rules {
    let (mut rows, mut last) = (ROWS, None);
    while let [row, rest @ ..] = rows {
        if row.language as u8 == language as u8
            && row.edition as u8 == edition.within(language) as u8
        {
            if matches!(row.dialect, Some(own) if own as u8 == dialect as u8) {
                return row;
            }
            last = Some(row);
        }
        rows = rest;
    }
    last.expect("a language or an edition has no row in the table of rules")
}

const DIALECTS: usize = Dialect::ALL.len();
const EDITIONS: usize = Edition::ALL.len();
const LANGUAGES: usize = Language::ALL.len();

/// It is filled while compiling, so a missing row fails the build.
static INDEX: [[[&Rules; DIALECTS]; EDITIONS]; LANGUAGES] = {
    let mut index = [[[&ROWS[0]; DIALECTS]; EDITIONS]; LANGUAGES];
    let mut cell = 0;
    while cell < LANGUAGES * EDITIONS * DIALECTS {
        let language = Language::ALL[cell / DIALECTS / EDITIONS];
        let edition = Edition::ALL[cell / DIALECTS % EDITIONS];
        let dialect = Dialect::ALL[cell % DIALECTS];
        index[language as usize][edition as usize][dialect as usize] =
            row(language, edition, dialect);
        cell += 1;
    }
    index
};

impl Rules {
    /// The dialect counts only in a language that has dialects. Brewin is that of Fall 2023.
    pub fn of(language: Language, dialect: Dialect) -> &'static Rules {
        Rules::of_edition(language, Edition::default(), dialect)
    }

    /// For a dialect that the edition does not support, these are the rules of its last one.
    pub fn of_edition(language: Language, edition: Edition, dialect: Dialect) -> &'static Rules {
        INDEX[language as usize][edition as usize][dialect as usize]
    }

    /// The rules of the language and edition that `parse` was read as.
    pub fn of_parse(parse: &Parse, dialect: Dialect) -> &'static Rules {
        Rules::of_edition(parse.language(), parse.edition(), dialect)
    }

    /// Every language, with each of its supported editions and their dialects.
    pub fn all() -> impl Iterator<Item = &'static Rules> {
        ROWS.iter()
    }
}
