//! How each language spells its tokens. This is the one list of its keywords.

use brewin_base::{Edition, Language, PerLanguage};

use crate::SyntaxKind::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentStyle {
    None,
    /// `// …`
    Line,
    /// `/* … */`
    Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringStyle {
    None,
    OneLine,
    /// As `ManyLines`, with `\"`, `\n`, `\r` and `\t`.
    Escaped,
    ManyLines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameStyle {
    /// A letter, then letters or digits.
    Alphanumeric,
    /// The same, with `_` anywhere.
    Underscored,
    /// As `Underscored`, with any Unicode letter or digit after the first character.
    Unicode,
    /// Anything between spaces and parentheses that is not a number.
    Atom,
}

#[derive(Debug)]
pub struct Lexicon {
    pub language: Language,
    pub(crate) edition: Edition,
    pub keywords: &'static [(&'static str, SyntaxKind)],
    pub comments: CommentStyle,
    pub(crate) strings: StringStyle,
    pub(crate) names: NameStyle,
    pub(crate) has_floats: bool,
    /// A form feed and a vertical tab are spaces.
    pub(crate) has_page_breaks: bool,
    pub(crate) newline_ends_statement: bool,
    /// Assignment is `:=` and equality is `=`.
    pub(crate) assigns_with_colon: bool,
    /// Forms stand in `[…]`, booleans are `#t` and `#f`, and tokens need no space between them.
    pub(crate) is_bracketed: bool,
    /// A name's last letter is its type, so `lambda` with any capital is a keyword too.
    pub(crate) has_type_letters: bool,
    /// What marks a reference parameter where no word does.
    pub(crate) ref_sign: Option<&'static str>,
}

const BREWIN: Lexicon = Lexicon {
    language: Language::Brewin,
    edition: Edition::Fall2023,
    keywords: &[
        ("func", FuncKw),
        ("lambda", LambdaKw),
        ("ref", RefKw),
        ("return", ReturnKw),
        ("if", IfKw),
        ("else", ElseKw),
        ("while", WhileKw),
        ("true", TrueKw),
        ("false", FalseKw),
        ("nil", NilKw),
    ],
    comments: CommentStyle::Block,
    strings: StringStyle::OneLine,
    names: NameStyle::Unicode,
    has_floats: false,
    has_page_breaks: true,
    newline_ends_statement: false,
    assigns_with_colon: false,
    is_bracketed: false,
    has_type_letters: false,
    ref_sign: None,
};

static BREWIN_2024: Lexicon = Lexicon {
    edition: Edition::Fall2024,
    keywords: &[
        ("func", FuncKw),
        ("var", VarKw),
        ("return", ReturnKw),
        ("if", IfKw),
        ("else", ElseKw),
        ("for", ForKw),
        ("true", TrueKw),
        ("false", FalseKw),
        ("nil", NilKw),
        ("struct", StructKw),
        ("new", NewKw),
        ("try", TryKw),
        ("catch", CatchKw),
        ("raise", RaiseKw),
    ],
    ..BREWIN
};

static BREWIN_2025: Lexicon = Lexicon {
    edition: Edition::Fall2025,
    keywords: &[
        ("def", FuncKw),
        ("var", VarKw),
        ("bvar", BlockVarKw),
        ("return", ReturnKw),
        ("if", IfKw),
        ("else", ElseKw),
        ("while", WhileKw),
        ("true", TrueKw),
        ("false", FalseKw),
        ("nil", NilKw),
        ("int", ConversionKw),
        ("str", ConversionKw),
        ("bool", ConversionKw),
        ("interface", InterfaceKw),
        ("lambdai", LambdaKw),
        ("lambdas", LambdaKw),
        ("lambdab", LambdaKw),
        ("lambdao", LambdaKw),
        ("lambdaf", LambdaKw),
        ("lambdav", LambdaKw),
        ("closure", ReservedKw),
    ],
    has_type_letters: true,
    ref_sign: Some("&"),
    ..BREWIN
};

static BREWIN_2026: Lexicon = Lexicon {
    edition: Edition::Fall2026,
    keywords: &[
        ("func", FuncKw),
        ("seq", BeginKw),
        ("if", IfKw),
        ("lambda", LambdaKw),
        ("#t", TrueKw),
        ("#f", FalseKw),
        ("comp", ReservedKw),
        ("for", ReservedKw),
        ("in", ReservedKw),
        ("when", ReservedKw),
        ("try", ReservedKw),
        ("catch", ReservedKw),
        ("throw", ReservedKw),
    ],
    is_bracketed: true,
    ..BREWIN
};

const BEELINE: Lexicon = Lexicon {
    language: Language::Beeline,
    edition: Edition::Fall2023,
    keywords: &[
        ("var", VarKw),
        ("print", PrintKw),
        ("if", IfKw),
        ("else", ElseKw),
        ("while", WhileKw),
        ("true", TrueKw),
        ("false", FalseKw),
        ("null", NilKw),
        ("and", And),
        ("or", Or),
    ],
    comments: CommentStyle::Line,
    strings: StringStyle::ManyLines,
    names: NameStyle::Underscored,
    has_floats: true,
    has_page_breaks: false,
    newline_ends_statement: true,
    assigns_with_colon: false,
    is_bracketed: false,
    has_type_letters: false,
    ref_sign: None,
};

const MINILANG: Lexicon = Lexicon {
    language: Language::Minilang,
    edition: Edition::Fall2023,
    keywords: &[
        ("var", VarKw),
        ("function", FuncKw),
        ("if", IfKw),
        ("else", ElseKw),
        ("while", WhileKw),
    ],
    comments: CommentStyle::None,
    strings: StringStyle::Escaped,
    names: NameStyle::Alphanumeric,
    has_floats: false,
    has_page_breaks: true,
    newline_ends_statement: false,
    assigns_with_colon: false,
    is_bracketed: false,
    has_type_letters: false,
    ref_sign: None,
};

const MINILA: Lexicon = Lexicon {
    language: Language::Minila,
    edition: Edition::Fall2023,
    keywords: &[
        ("if", IfKw),
        ("then", ThenKw),
        ("else", ElseKw),
        ("fi", FiKw),
        ("while", WhileKw),
        ("do", DoKw),
        ("od", OdKw),
    ],
    comments: CommentStyle::None,
    strings: StringStyle::None,
    names: NameStyle::Alphanumeric,
    has_floats: false,
    has_page_breaks: true,
    newline_ends_statement: false,
    assigns_with_colon: true,
    is_bracketed: false,
    has_type_letters: false,
    ref_sign: None,
};

const OOSPY: Lexicon = Lexicon {
    language: Language::Oospy,
    edition: Edition::Fall2023,
    keywords: &[
        ("def", FuncKw),
        ("set", SetKw),
        ("begin", BeginKw),
        ("if", IfKw),
        ("class", ClassKw),
        ("attr", AttrKw),
        ("True", TrueKw),
        ("False", FalseKw),
        ("None", NilKw),
    ],
    comments: CommentStyle::None,
    strings: StringStyle::None,
    names: NameStyle::Atom,
    has_floats: true,
    has_page_breaks: true,
    newline_ends_statement: false,
    assigns_with_colon: false,
    is_bracketed: false,
    has_type_letters: false,
    ref_sign: None,
};

static LEXICONS: PerLanguage<Lexicon> = PerLanguage {
    brewin: BREWIN,
    beeline: BEELINE,
    minilang: MINILANG,
    minila: MINILA,
    oospy: OOSPY,
};

impl Lexicon {
    pub fn of(language: Language) -> &'static Lexicon {
        LEXICONS.get(language)
    }

    pub fn of_edition(language: Language, edition: Edition) -> &'static Lexicon {
        match edition.within(language) {
            Edition::Fall2024 => &BREWIN_2024,
            Edition::Fall2025 => &BREWIN_2025,
            Edition::Fall2026 => &BREWIN_2026,
            _ => Lexicon::of(language),
        }
    }

    pub(crate) fn keyword(&self, word: &str) -> Option<SyntaxKind> {
        if self.has_type_letters
            && matches!(word.strip_prefix("lambda").map(str::as_bytes), Some([b'A'..=b'Z']))
        {
            return Some(LambdaKw);
        }
        self.keywords.iter().find(|(spelling, _)| *spelling == word).map(|&(_, kind)| kind)
    }

    /// How the language writes a keyword, if it has it.
    pub fn spelling(&self, keyword: SyntaxKind) -> Option<&'static str> {
        let word = self.keywords.iter().find(|(_, kind)| *kind == keyword);
        word.map(|&(spelling, _)| spelling).or(self.ref_sign.filter(|_| keyword == RefKw))
    }

    pub(crate) fn has(&self, keyword: SyntaxKind) -> bool {
        self.spelling(keyword).is_some()
    }

    /// What to call the language in a message about something that another year has.
    pub(crate) fn title(&self) -> String {
        match self.edition {
            Edition::Fall2023 => self.language.to_string(),
            edition => format!("{edition}'s {}", self.language),
        }
    }

    pub fn ends_statements_at_newline(&self) -> bool {
        self.newline_ends_statement
    }

    /// The operator that tests for equality.
    pub fn equality(&self) -> &'static str {
        if self.assigns_with_colon || self.names == NameStyle::Atom { "=" } else { "==" }
    }

    pub fn has_escapes(&self) -> bool {
        self.strings == StringStyle::Escaped
    }

    pub(crate) fn strings_span_lines(&self) -> bool {
        matches!(self.strings, StringStyle::Escaped | StringStyle::ManyLines)
    }

    /// Whether `text` is one name, and no keyword.
    pub fn is_name(&self, text: &str) -> bool {
        let lexed = crate::lexer::lex(self, text, 0);
        lexed.errors.is_empty() && matches!(&lexed.tokens[..], [only] if only.kind == Ident)
    }
}
