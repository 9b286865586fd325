use std::io::{self, Write};
use std::path::PathBuf;

use brewin_analysis::Database;
use brewin_base::wording::counted;
use brewin_base::{Code, Diagnostic, Severity};
use brewin_ide::{Exploration, Finding};
use serde_json::json;

use crate::Status;
use crate::assumptions::Assumptions;
use crate::options::{SourceOptions, code_parser};
use crate::render::{self, Listing};
use crate::script::{self, Script};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// Each message with its source lines
    Human,
    /// One line a message: `PATH:LINE:COL: SEVERITY[CODE]: MESSAGE`
    Short,
    /// One array
    Json,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// Files, folders to search, or `-` for the standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How to print the messages
    #[arg(long, value_enum, default_value = "human")]
    format: Format,
    /// Leave out the diagnostics with this code; `brewin explain` lists the codes
    #[arg(long, value_name = "CODE", value_parser = code_parser(), value_delimiter = ',')]
    #[arg(hide_possible_values = true, ignore_case = true)]
    ignore: Vec<Code>,
    /// Also run each program on inputs drawn from its own constants and comparisons, and warn of
    /// each failure with its input
    #[arg(long)]
    explore: bool,
    #[command(flatten)]
    source: SourceOptions,
}

fn to_json(name: &str, listing: &Listing, finding: &Finding) -> serde_json::Value {
    let diagnostic = &finding.diagnostic;
    let (line, column) = listing.position(diagnostic.range.start());
    let (end_line, end_column) = listing.position(diagnostic.range.end());
    let mut entry = json!({
        "file": name,
        "line": line,
        "column": column,
        "endLine": end_line,
        "endColumn": end_column,
        "severity": diagnostic.severity.name(),
        "code": diagnostic.code.name(),
        "message": diagnostic.message,
        "kind": diagnostic.raises,
    });
    if let Some(input) = &finding.input {
        entry["input"] = json!(input);
    }
    entry
}

fn findings(script: &Script, args: &Args) -> Vec<Finding> {
    let is_wanted = |diagnostic: &Diagnostic| !args.ignore.contains(&diagnostic.code);
    let explore = || brewin_ide::explore(&script.parse, script.dialect, &|| false);
    let mut exploration: Exploration = args.explore.then(explore).flatten().unwrap_or_default();
    exploration.findings.retain(|finding| is_wanted(&finding.diagnostic));
    let database = Database::new(script.parse.clone(), script.dialect);
    exploration.merged_with(database.diagnostics().iter().filter(|known| is_wanted(known)))
}

fn one_line(listing: &Listing, diagnostic: &Diagnostic) -> String {
    let Diagnostic { severity, code, message, range, .. } = diagnostic;
    let location = listing.location(range.start());
    render::visible(&format!("{location}: {}[{code}]: {message}", severity.name()))
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let mut out = render::buffered(io::stdout());
    let (mut status, mut entries) = (Status::Success, Vec::new());
    let (mut files, mut errors, mut warnings) = (0, 0, 0);
    let assumptions = Assumptions::default();
    for path in script::find(&args.paths, args.source.lang)? {
        let script = match path.and_then(|path| Script::read(&path, &args.source)) {
            Ok(script) => script,
            Err(error) => {
                status = render::trouble(error);
                continue;
            }
        };
        files += 1;
        assumptions.add(&script);
        let listing = script.listing();
        for finding in findings(&script, args) {
            let diagnostic = &finding.diagnostic;
            errors += usize::from(diagnostic.severity == Severity::Error);
            warnings += usize::from(diagnostic.severity == Severity::Warning);
            match args.format {
                Format::Human => writeln!(out, "{}", render::diagnostic(&listing, diagnostic))?,
                Format::Short => writeln!(out, "{}", one_line(&listing, diagnostic))?,
                Format::Json => entries.push(to_json(&script.name, &listing, &finding)),
            }
        }
        out.flush()?;
    }
    assumptions.tell();
    match args.format {
        Format::Json => writeln!(io::stdout(), "{:#}", serde_json::Value::Array(entries))?,
        Format::Human if files > 0 => render::to_stderr(&format!(
            "Checked {}: {}, {}\n",
            counted(files, "file"),
            counted(errors, "error"),
            counted(warnings, "warning")
        )),
        _ => {}
    }
    Ok(status.max(if errors > 0 { Status::Failure } else { Status::Success }))
}
