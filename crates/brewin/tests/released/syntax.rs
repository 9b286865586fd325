use std::fmt::Debug;
use std::hash::Hash;

use brewin_base::{Diagnostic, Dialect, Language, TextEdit, TextRange, TextSize};
use brewin_syntax::*;

fn exports() {
    implements!(TestBlock: Clone, Debug, Eq);
    fields!(TestBlock { lines: Vec<TextRange>, content: TextRange, opener: TextRange,
        closer: Option<TextRange> });
    let _: for<'t> fn(&TestBlock, &'t str) -> Vec<&'t str> = TestBlock::text_lines;
    let _: for<'t> fn(&TestBlock, &'t str) -> Option<&'t str> = TestBlock::expected_error;
    fn parse_comments_containing<'p>(
        this: &'p Parse,
        needle: &'p str,
    ) -> impl Iterator<Item = SyntaxToken> {
        Parse::comments_containing(this, needle)
    }
    let _: fn(&Parse) -> Option<(Dialect, TextRange)> = Parse::dialect_comment;
    let _: fn(&Parse) -> Option<TestBlock> = Parse::input_block;
    let _: fn(&Parse) -> Option<TestBlock> = Parse::output_block;
    let _: fn(&Parse, &str) -> Vec<TestBlock> = Parse::test_blocks;
    variants!(open SyntaxKind: Whitespace, Comment, Newline, Ident, Int, Float, Str, Unknown,
        Missing, Eof, LParen, RParen, LBrace, RBrace, Comma, Semicolon, Dot, Colon, At,
        Gets, Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Plus, Minus, Star,
        Slash, Percent, Bang, And, Or, FuncKw, LambdaKw, RefKw, ReturnKw, IfKw, ElseKw,
        WhileKw, TrueKw, FalseKw, NilKw, VarKw, PrintKw, ThenKw, FiKw, DoKw, OdKw, SetKw,
        BeginKw, ClassKw, AttrKw, Root, Func, Lambda, Class, ParamList, Param, Block, If,
        While, Return, Print, VarDecl, ExprStmt, Assign, Binary, Unary, Paren, Call,
        ArgList, Field, NewObject, Literal, NameRef, Name, Error);
    implements!(SyntaxKind: Copy, Debug, Ord, Hash);
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_trivia;
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_keyword;
    let _: fn(SyntaxKind) -> bool = SyntaxKind::is_operator;
    implements!(CommentStyle: Copy, Debug, Eq);
    variants!(CommentStyle: None, Line, Block);
    implements!(Lexicon: Debug);
    fields!(open Lexicon { language: Language, keywords: &'static [(&'static str, SyntaxKind)],
        comments: CommentStyle });
    let _: fn(Language) -> &'static Lexicon = Lexicon::of;
    let _: fn(&Lexicon, SyntaxKind) -> Option<&'static str> = Lexicon::spelling;
    let _: fn(&Lexicon) -> bool = Lexicon::ends_statements_at_newline;
    let _: fn(&Lexicon) -> bool = Lexicon::has_escapes;
    let _: fn(&Lexicon, &str) -> bool = Lexicon::is_name;
    let _: fn(&str) -> &'static str = line_ending;
    let _: fn(&str, TextSize) -> String = statement_separator;
    implements!(Parse: Clone, Debug, Eq);
    let _: fn(Language, &str) -> Parse = Parse::new;
    let _: fn(Language, &str) -> Parse = Parse::interactive;
    let _: fn(&Parse) -> Language = Parse::language;
    let _: fn(&Parse) -> &str = Parse::text;
    let _: fn(&Parse) -> &GreenNode = Parse::green;
    let _: fn(&Parse) -> SyntaxNode = Parse::root;
    let _: fn(&Parse) -> bool = Parse::has_errors;
    let _: fn(&Parse) -> Vec<Diagnostic> = Parse::errors;
    let _: fn(&Parse, &TextEdit) -> Parse = Parse::edited;
    implements!(Tree: Copy);
    let _: fn(SyntaxNode) -> SyntaxElement = NodeOrToken::Node;
    let _: fn(SyntaxToken) -> WalkEvent<SyntaxToken> = WalkEvent::Enter;
}
