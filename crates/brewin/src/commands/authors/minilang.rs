use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use brewin_base::Language;
use brewin_syntax::{SyntaxKind, SyntaxNode, ast};

use super::{Problem, interpret, problems, read, tokens};
use crate::options::LimitOptions;
use crate::script::Script;
use crate::{Status, render};

/// Run a minilang program, as the course's `minilang` does
#[derive(clap::Parser)]
#[command(name = "minilang", version)]
pub(crate) struct Args {
    /// Print the tokens instead
    #[arg(short = 'l', conflicts_with = "prints_tree")]
    lists_tokens: bool,
    /// Print the tree instead
    #[arg(short = 'p')]
    prints_tree: bool,
    /// The program [default: the standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitOptions,
}

fn tag(kind: SyntaxKind) -> &'static str {
    use SyntaxKind::*;
    match kind {
        Root => "UNIT",
        Func | FuncKw => "FUNCTION",
        Lambda => "LAMBDA",
        ParamList => "PARAMETER_LIST",
        Block => "AST_STATEMENT_LIST",
        ExprStmt => "STATEMENT",
        If | IfKw => "IF",
        ElseKw => "ELSE",
        While | WhileKw => "WHILE",
        VarDecl => "VARDEF",
        VarKw => "VAR",
        Assign | Gets => "ASSIGN",
        Call => "FNCALL",
        ArgList => "ARGLIST",
        Name | NameRef => "VARREF",
        Ident => "IDENTIFIER",
        Int => "INT_LITERAL",
        Str => "STRING_LITERAL",
        Plus => "ADD",
        Minus => "SUB",
        Star => "MULTIPLY",
        Slash => "DIVIDE",
        And => "LOGICAL_AND",
        Or => "LOGICAL_OR",
        Less => "LESS",
        LessEqual => "LESS_EQUAL",
        Greater => "GREATER",
        GreaterEqual => "GREATER_EQUAL",
        Equal => "EQUAL",
        NotEqual => "NOT_EQUAL",
        LParen => "LPAREN",
        RParen => "RPAREN",
        LBrace => "LBRACE",
        RBrace => "RBRACE",
        Comma => "COMMA",
        Semicolon => "SEMICOLON",
        _ => "UNKNOWN",
    }
}

/// A node of the tree as the course draws it.
struct Drawn {
    label: String,
    children: Vec<Drawn>,
}

/// `None` for an empty list of parameters or arguments, which the course leaves out.
fn drawn(node: SyntaxNode) -> Option<Drawn> {
    use SyntaxKind::*;
    let token = || ast::tokens(&node).next();
    let label = match node.kind() {
        Paren => return drawn(ast::Paren::cast(node)?.inner()?),
        Param => return drawn(ast::Param::cast(node)?.name()?.parent()?),
        ParamList | ArgList if node.children().next().is_none() => return None,
        Name | NameRef => format!("{}[{}]", tag(node.kind()), token()?.text()),
        Literal => {
            let token = token()?;
            let inside = token.text().strip_prefix('"').and_then(|text| text.strip_suffix('"'));
            format!("{}[{}]", tag(token.kind()), inside.unwrap_or(token.text()))
        }
        Binary => tag(token()?.kind()).to_owned(),
        kind => tag(kind).to_owned(),
    };
    let own = Drawn { label, children: node.children().filter_map(drawn).collect() };
    Some(match node.kind() {
        VarDecl | If | While => Drawn { label: tag(ExprStmt).to_owned(), children: vec![own] },
        _ => own,
    })
}

fn draw(out: &mut dyn Write, node: &Drawn, margin: &str) -> io::Result<()> {
    writeln!(out, "{}", node.label)?;
    for (count, child) in (1..).zip(&node.children) {
        write!(out, "{margin}+--")?;
        let rule = if count < node.children.len() { "|  " } else { "   " };
        draw(out, child, &format!("{margin}{rule}"))?;
    }
    Ok(())
}

fn show(script: &Script, args: &Args) -> io::Result<Vec<Problem>> {
    let mut out = BufWriter::new(io::stdout().lock());
    let mut errors = script.parse.errors();
    if args.lists_tokens {
        errors.retain(|error| error.code.is_lexical());
        let stop = errors.first().map(|error| error.range.start());
        for token in tokens(&script.parse) {
            if stop.is_some_and(|stop| token.text_range().end() > stop) {
                break;
            }
            writeln!(out, "{}:{}", tag(token.kind()), token.text())?;
        }
    } else if let Some(tree) = errors.is_empty().then(|| drawn(script.parse.root())).flatten() {
        draw(&mut out, &tree, "")?;
    }
    out.flush()?;
    Ok(problems(&script.parse, errors))
}

pub(crate) fn run(args: &Args) -> anyhow::Result<Status> {
    let script = read(args.file.as_deref(), Language::Minilang)?;
    let problems = match args.lists_tokens || args.prints_tree {
        true => show(&script, args)?,
        false => interpret(&script, args.limits)?,
    };
    let Some(first) = problems.first() else { return Ok(Status::Success) };
    let location = script.listing().location(first.range.start());
    render::to_stderr(&render::visible(&format!("{location}: Error: {}\n", first.message)));
    Ok(Status::Failure)
}
