use brewin_base::Code;

/// Why a run fails. The machine raises these and the analysis predicts them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    MissingMain,
    UndefinedVariable,
    UndefinedFunction,
    UndefinedField,
    UndefinedMethod,
    DuplicateDefinition,
    OverloadedFunctionValue,
    /// No function, method or built-in of that name takes so many arguments.
    NoMatchingFunction,
    /// The function value that is called takes another number of arguments.
    WrongArgumentCount,
    WrongArgumentType,
    NotCallable,
    NotAnObject,
    WrongOperandType,
    WrongConditionType,
    InvalidProto,
    NotPrintable,
    DivisionByZero,
    OutOfRange,
    BadInput,
    PrototypeCycle,
    LimitExceeded,
    /// The dialect has no functions besides the one where a run starts.
    ExtraFunction,
}

impl Fault {
    pub fn code(self) -> Code {
        match self {
            Fault::MissingMain => Code::MissingMain,
            Fault::UndefinedVariable => Code::UndefinedVariable,
            Fault::UndefinedFunction => Code::UndefinedFunction,
            Fault::UndefinedField => Code::UndefinedField,
            Fault::UndefinedMethod => Code::UndefinedMethod,
            Fault::DuplicateDefinition => Code::DuplicateDefinition,
            Fault::OverloadedFunctionValue => Code::OverloadedFunctionValue,
            Fault::NoMatchingFunction | Fault::WrongArgumentCount => Code::WrongArgumentCount,
            Fault::WrongArgumentType => Code::WrongArgumentType,
            Fault::NotCallable => Code::NotCallable,
            Fault::NotAnObject => Code::NotAnObject,
            Fault::WrongOperandType => Code::WrongOperandType,
            Fault::WrongConditionType => Code::WrongConditionType,
            Fault::InvalidProto => Code::InvalidProto,
            Fault::NotPrintable => Code::NotPrintable,
            Fault::DivisionByZero => Code::DivisionByZero,
            Fault::OutOfRange => Code::OutOfRange,
            Fault::BadInput => Code::BadInput,
            Fault::PrototypeCycle => Code::PrototypeCycle,
            Fault::ExtraFunction => Code::NeedsDialect,
            Fault::LimitExceeded => Code::LimitExceeded,
        }
    }
}
