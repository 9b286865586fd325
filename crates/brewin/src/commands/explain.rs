use std::io::{self, Write};

use anyhow::Context;
use brewin_analysis::explain;
use brewin_base::Code;

use crate::Status;
use crate::options::code_parser;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A code such as `undefined-variable`; without one, all are listed
    #[arg(value_parser = code_parser(), hide_possible_values = true, ignore_case = true)]
    code: Option<Code>,
}

fn first_sentence(text: &str) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    line.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let mut out = io::stdout().lock();
    let Some(code) = args.code else {
        let width = Code::ALL.iter().map(|code| code.name().len()).max().unwrap_or(0);
        for &code in Code::ALL {
            let summary = explain(code).map(|explanation| first_sentence(explanation.text));
            writeln!(out, "{:width$}  {}", code.name(), summary.unwrap_or_default())?;
        }
        return Ok(Status::Success);
    };
    let explanation = explain(code).with_context(|| format!("`{code}` has no explanation"))?;
    writeln!(out, "{code}\n\n{}\n\nAn example in {}:\n", explanation.text, explanation.language)?;
    for line in explanation.example.lines() {
        writeln!(out, "{}", format!("    {line}").trim_end())?;
    }
    Ok(Status::Success)
}
