mod expressions;
mod print;
mod tree;
mod years;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use crate::options::SourceOptions;
use crate::script::Script;
use crate::{Status, render};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// An indented outline
    Text,
    /// An object for each node, with `elem_type` and the keys of the Brewin course's parser
    Json,
    /// A graph for Graphviz
    Dot,
    /// The concrete tree with every token and comment, even of a file with errors
    Tokens,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// The program, or `-` to read it from the standard input
    file: PathBuf,
    /// How to print the tree
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    source: SourceOptions,
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let script = Script::read(&args.file, &args.source)?;
    let mut out = BufWriter::new(io::stdout().lock());
    let build = if script.rules().has_assignment { tree::build } else { expressions::build };
    let tree = || build(&script.parse.root(), script.rules());
    match args.format {
        Format::Tokens => write!(out, "{:#?}", script.parse.root())?,
        _ if script.parse.has_errors() => {}
        Format::Text => print::text(&mut out, &tree())?,
        Format::Json => print::json(&mut out, &tree())?,
        Format::Dot => print::dot(&mut out, &tree())?,
    }
    out.flush()?;
    Ok(match script.parse.has_errors() {
        true => render::refusal(&script.listing(), &script.parse.errors()),
        false => Status::Success,
    })
}
