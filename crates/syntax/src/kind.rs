macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        /// The tokens and nodes of all five languages. A kind says what a thing means, not how
        /// it is spelt: `func`, `function` and `def` are all [`SyntaxKind::FuncKw`].
        ///
        /// [`crate::ast`] describes each node's children. One that is required but absent is held
        /// by an [`SyntaxKind::Error`] node with a [`SyntaxKind::Missing`] token.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        #[non_exhaustive]
        pub enum SyntaxKind { $($(#[$doc])* $kind,)* }

        const KINDS: &[SyntaxKind] = &[$(SyntaxKind::$kind,)*];
    };
}

kinds! {
    Whitespace,
    Comment,
    /// A line ending, in the languages where it ends a statement. Elsewhere it is whitespace.
    Newline,
    Ident,
    Int,
    Float,
    Str,
    /// Text that is no token of the language.
    Unknown,
    /// An empty token.
    Missing,
    /// What the parser sees past the last token. It is never in a tree.
    Eof,

    LParen, RParen, LBrace, RBrace, LBracket, RBracket, Comma, Semicolon, Dot, Colon, At,
    /// `=` or `:=`.
    Gets,
    /// `==`, or Minila's `=`.
    Equal,
    NotEqual, Less, LessEqual, Greater, GreaterEqual,
    Plus, Minus, Star, Slash, Percent, Bang, And, Or,

    // Keywords run from here to `Root`, and nodes from there to the end.
    FuncKw, LambdaKw, RefKw, ReturnKw, IfKw, ElseKw, WhileKw, TrueKw, FalseKw, NilKw, VarKw,
    PrintKw, ThenKw, FiKw, DoKw, OdKw, SetKw, BeginKw, ClassKw, AttrKw,
    ForKw, TryKw, CatchKw, RaiseKw, StructKw, InterfaceKw, NewKw,
    /// `bvar`: it declares a name in its block, where `var` declares one in its function.
    BlockVarKw,
    /// `int`, `str` or `bool`, where they are reserved. In a tree it is the `NameRef` of a `Call`.
    ConversionKw,
    /// A word that is no name, but starts nothing that is supported.
    ReservedKw,

    /// Functions, statements or forms.
    Root,
    /// A function with a name.
    Func,
    Lambda,
    Class,
    Struct,
    Interface,
    /// A field of a struct, or what an interface asks for, with its `;`.
    Member,
    /// A type's name, with the `:` before it if there is one.
    TypeRef,
    ParamList,
    Param,
    /// Statements in braces, in `begin` or `seq`, or between Minila's keywords. Minila's block
    /// holds no keyword, and one without statements holds a `Missing` token.
    Block,
    If,
    While,
    For,
    Try,
    Catch,
    Raise,
    Return,
    Print,
    VarDecl,
    /// An expression, an assignment included, with its `;`.
    ExprStmt,
    Assign,
    Binary,
    Unary,
    Paren,
    /// Where the callee is inside the brackets, the `ArgList` holds none, and is absent when empty.
    Call,
    ArgList,
    Field,
    /// `@`, or `new` and a struct's name.
    NewObject,
    /// `{a b}`.
    List,
    Literal,
    /// A name as an expression or as the target of an assignment.
    NameRef,
    /// A name that is defined here, or a field's.
    Name,
    Error,
}

impl SyntaxKind {
    pub(crate) const NODE_COUNT: usize = KINDS.len() - SyntaxKind::Root as usize;

    pub fn is_trivia(self) -> bool {
        matches!(self, SyntaxKind::Whitespace | SyntaxKind::Comment)
    }

    pub fn is_keyword(self) -> bool {
        (SyntaxKind::FuncKw..SyntaxKind::Root).contains(&self)
    }

    /// Whether it is a keyword that only a statement starts with.
    pub(crate) fn starts_statement(self) -> bool {
        use SyntaxKind::*;
        matches!(self, IfKw | WhileKw | ForKw | TryKw | RaiseKw | ReturnKw | VarKw | BlockVarKw)
    }

    pub fn is_operator(self) -> bool {
        (SyntaxKind::Gets..=SyntaxKind::Or).contains(&self)
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        rowan::SyntaxKind(kind as u16)
    }
}

impl From<rowan::SyntaxKind> for SyntaxKind {
    fn from(raw: rowan::SyntaxKind) -> Self {
        KINDS[usize::from(raw.0)]
    }
}

/// The rowan language of every tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tree {}

impl rowan::Language for Tree {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        raw.into()
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}
