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
    /// A value that is assigned or returned does not have the declared type.
    WrongType,
    /// A declaration gives no type, or one that does not exist.
    InvalidType,
    DuplicateType,
    /// An interface is not declared, or cannot have that name.
    InvalidInterface,
    InterfaceMisfit,
    /// No function of that name takes arguments of those types.
    NoMatchingTypes,
    /// A dot follows `nil`, where that is an object's missing value.
    NilObject,
    /// Likewise, `nil` is called.
    NilCallee,
    UncaughtException,
}

impl Fault {
    pub fn code(self) -> Code {
        match self {
            Fault::MissingMain => Code::MissingMain,
            Fault::UndefinedVariable => Code::UndefinedVariable,
            Fault::UndefinedFunction => Code::UndefinedFunction,
            Fault::UndefinedField => Code::UndefinedField,
            Fault::UndefinedMethod => Code::UndefinedMethod,
            Fault::DuplicateDefinition | Fault::DuplicateType => Code::DuplicateDefinition,
            Fault::OverloadedFunctionValue => Code::OverloadedFunctionValue,
            Fault::NoMatchingFunction | Fault::WrongArgumentCount => Code::WrongArgumentCount,
            Fault::WrongArgumentType | Fault::NoMatchingTypes => Code::WrongArgumentType,
            Fault::NotCallable | Fault::NilCallee => Code::NotCallable,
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
            Fault::WrongType => Code::WrongType,
            Fault::InvalidType | Fault::InvalidInterface => Code::InvalidType,
            Fault::InterfaceMisfit => Code::InterfaceMisfit,
            Fault::NilObject => Code::NilObject,
            Fault::UncaughtException => Code::UncaughtException,
        }
    }
}
