use std::io::{self, Write};
use std::path::{Path, PathBuf};

use brewin_base::wording::counted;
use brewin_fmt::{Indent, Options};

use crate::options::SourceOptions;
use crate::script::{self, Script};
use crate::{Status, render};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Files, folders to search, or `-` to format the standard input onto the standard output
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
    /// Wrap lines that have more columns
    #[arg(long, value_name = "COLUMNS", default_value_t = Options::default().width)]
    width: usize,
    /// Spaces for each level [default: 2]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    indent: Option<u8>,
    /// Indent with tabs
    #[arg(long, conflicts_with = "indent")]
    tabs: bool,
    #[command(flatten)]
    source: SourceOptions,
}

enum Effect {
    Unchanged,
    Changed,
    Failed(Status),
}

fn format_one(path: &Path, script: &Script, args: &Args) -> io::Result<Effect> {
    let indent = if args.tabs { Some(Indent::Tabs) } else { args.indent.map(Indent::Spaces) };
    let options =
        Options { indent: indent.unwrap_or(Options::default().indent), width: args.width };
    let formatted = brewin_fmt::format(&script.parse, &options);
    let is_filter = script::is_stdin(path) && !args.check;
    if is_filter {
        // An editor replaces its buffer with this, so a text that cannot be formatted passes through.
        let text = formatted.as_deref().unwrap_or(&script.source.text);
        io::stdout().write_all(&script.source.encode(text)?)?;
        io::stdout().flush()?;
    }
    Ok(match formatted {
        Err(error) => {
            let reason = render::diagnostic(&script.listing(), &error);
            let name = render::visible(&script.name);
            render::to_stderr(&format!("{reason}{name} is left as it is, because of this error\n"));
            Effect::Failed(Status::Failure)
        }
        Ok(text) if is_filter || text == script.source.text => Effect::Unchanged,
        Ok(_) if args.check => Effect::Changed,
        Ok(text) => match script.source.write(path, &text) {
            Ok(()) => Effect::Changed,
            Err(error) => Effect::Failed(render::trouble(format_args!(
                "cannot write {}: {error}",
                script.name
            ))),
        },
    })
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let (mut status, mut changed, mut unchanged) = (Status::Success, 0, 0);
    for path in script::find(&args.paths, args.source.lang)? {
        let (script, path) = match path.and_then(|p| Ok((Script::read(&p, &args.source)?, p))) {
            Ok(read) => read,
            Err(error) => {
                status = render::trouble(error);
                continue;
            }
        };
        match format_one(&path, &script, args)? {
            Effect::Unchanged => unchanged += usize::from(!script::is_stdin(&path)),
            Effect::Failed(own) => status = status.max(own),
            Effect::Changed => {
                changed += 1;
                if args.check {
                    status = status.max(Status::Failure);
                    render::to_stdout(&format!(
                        "would format {}\n",
                        render::visible(&script.name)
                    ))?;
                }
            }
        }
    }
    if changed + unchanged > 0 {
        let verb = if args.check { "would be formatted" } else { "formatted" };
        let changed = counted(changed, "file");
        render::to_stderr(&format!("{changed} {verb}, {unchanged} already in shape\n"));
    }
    Ok(status)
}
