mod definitions;
mod entry;
mod flags;
mod keyboard;

use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::Ordering;

use brewin_base::{Dialect, Edition, Language};
use brewin_hir::Rules;
use brewin_interp::{Input, Limits, Machine, Outcome, ValueRef};
use brewin_runner::Source;
use brewin_syntax::Parse;
use definitions::Definitions;
use keyboard::Keyboard;

use crate::Status;
use crate::console::{Console, INTERRUPTED};
use crate::options::{LimitOptions, dialect_parser, edition_parser, language_parser};
use crate::render::{self, Listing};

const HELP: &str = "\
An input goes on while a bracket is open. Ctrl-C drops it, or stops it while it runs.
  :vars        list the variables
  :load FILE   enter a file's text
  :reset       forget all variables and functions
  :quit        leave, as Ctrl-D does";

#[derive(clap::Args)]
pub(super) struct Args {
    /// The language
    #[arg(long, value_name = "ID", value_parser = language_parser(), ignore_case = true)]
    #[arg(default_value = "brewin")]
    lang: Language,
    /// Brewin's dialect
    #[arg(long, value_name = "V", value_parser = dialect_parser(), ignore_case = true)]
    #[arg(default_value = "v4")]
    dialect: Dialect,
    /// The year of the course [default: 2023]
    #[arg(long, value_name = "YEAR", value_parser = edition_parser())]
    edition: Option<Edition>,
    #[command(flatten)]
    limits: LimitOptions,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    Ours,
    /// It prompts even on a pipe, prints `None` too, and has the words `env` and `exit`.
    OospyShell,
}

struct Conversation {
    rules: &'static Rules,
    manner: Manner,
    /// No flag has named the edition.
    suggests_editions: bool,
    keyboard: Keyboard,
    console: Console,
    machine: Machine,
    definitions: Definitions,
    /// Each text that the machine was given, since an error may be in an earlier one.
    listings: Vec<Listing>,
}

pub(super) fn run(args: &Args) -> anyhow::Result<Status> {
    let rules = Rules::of_edition(args.lang, args.edition.unwrap_or_default(), args.dialect);
    hold_conversation(rules, args.limits, Manner::Ours, args.edition.is_none())
}

fn say(text: &str) -> io::Result<()> {
    writeln!(io::stdout(), "{text}")
}

pub(super) fn converse(
    rules: &'static Rules,
    limits: LimitOptions,
    manner: Manner,
) -> anyhow::Result<Status> {
    hold_conversation(rules, limits, manner, false)
}

fn hold_conversation(
    rules: &'static Rules,
    limits: LimitOptions,
    manner: Manner,
    suggests_editions: bool,
) -> anyhow::Result<Status> {
    let limits = limits.over(Limits::default());
    let mut talk = Conversation {
        rules,
        manner,
        suggests_editions,
        definitions: Definitions::default(),
        keyboard: Keyboard::open(rules.language, manner == Manner::OospyShell)?,
        console: Console::new(None),
        machine: Machine::prompt(rules, limits),
        listings: Vec::new(),
    };
    if talk.keyboard.is_terminal() && manner == Manner::Ours {
        let dialect = rules.dialect.map(|dialect| format!(" {dialect}")).unwrap_or_default();
        let edition = if rules.language.has_editions() {
            format!(" {}", rules.edition.id())
        } else {
            String::new()
        };
        say(&format!(
            "{}{edition}{dialect}. Type :help for help, and Ctrl-D to leave.",
            rules.language
        ))?;
    }
    while let Some(text) = talk.read_entry()? {
        match (text.trim(), manner) {
            ("", _) => {}
            (":quit" | ":q", _) | ("exit", Manner::OospyShell) => break,
            ("env", Manner::OospyShell) => {
                let pairs = talk
                    .variables(|name, value| format!("'{name}': {}", talk.machine.printed(value)));
                say(&format!("{{{}}}", pairs.join(", ")))?;
            }
            (":help", _) => say(HELP)?,
            (":vars", _) => {
                let lines = talk.variables(|name, value| {
                    format!("{name} = {}", talk.machine.describe(value, false))
                });
                lines.iter().try_for_each(|line| say(line))?;
            }
            (":reset", _) => {
                (talk.machine, talk.listings) = (Machine::prompt(rules, limits), vec![]);
                talk.definitions = Definitions::default();
            }
            (command, _) if let Some(path) = command.strip_prefix(":load ") => {
                match Source::read(Path::new(path.trim())) {
                    Ok(file) => talk.enter(path.trim(), &entry::as_typed(rules, &file.text))?,
                    Err(error) => _ = render::trouble(error),
                }
            }
            (command, _) if command.starts_with(':') => {
                render::trouble(format_args!("`{command}` is not a command; `:help` lists them"));
            }
            _ => {
                let name = format!("<input {}>", talk.listings.len() + 1);
                talk.enter(&name, &entry::parse(rules, &text))?;
            }
        }
    }
    Ok(Status::Success)
}

impl Conversation {
    /// `None` at the end of the input.
    fn read_entry(&mut self) -> anyhow::Result<Option<String>> {
        let (first, later) = match self.manner {
            Manner::Ours => ("> ", ". "),
            Manner::OospyShell => (">>>", "..."),
        };
        let mut text = String::new();
        loop {
            match self.keyboard.read(if text.is_empty() { first } else { later })? {
                Input::Line(line) => text += &line,
                Input::Pending => return Ok(Some(String::new())),
                Input::End if text.is_empty() => return Ok(None),
                Input::End => break,
            }
            if text.starts_with(':') || !entry::is_unfinished(self.rules, &text) {
                break;
            }
            text.push('\n');
        }
        self.keyboard.remember(&text);
        Ok(Some(text))
    }

    fn variables(&self, pair: impl Fn(&str, ValueRef) -> String) -> Vec<String> {
        // A machine that has had no input has no code in which to look names up.
        let globals = self.machine.globals();
        globals.iter().map(|own| pair(&own.name, own.value)).collect()
    }

    fn end_line(&mut self) -> io::Result<()> {
        if self.console.take_open_line() { say("") } else { Ok(()) }
    }

    fn enter(&mut self, name: &str, parse: &Parse) -> anyhow::Result<()> {
        let listing = Listing::new(name, parse);
        if let Err(mut errors) = self.definitions.enter(parse, self.rules, &mut self.machine) {
            // A definition is checked as an item, and again as a part of the whole input.
            errors.dedup();
            flags::suggest_dialect(parse, &mut errors);
            render::refusal(&listing, &errors);
            if self.suggests_editions
                && let Some(help) = flags::edition_help(self.rules, parse)
            {
                render::to_stderr(&format!("help: {help}\n"));
            }
            return Ok(());
        }
        self.listings.push(listing);
        INTERRUPTED.store(false, Ordering::Relaxed);
        let outcome = self.finish_run()?;
        self.end_line()?;
        match (outcome, self.machine.result(), self.manner) {
            (Outcome::Finished, Some(value), Manner::Ours) => {
                say(&self.machine.describe(value, false))?
            }
            (Outcome::Finished, Some(value), _) => say(&self.machine.printed(value))?,
            (Outcome::Finished, None, Manner::Ours) => {}
            (Outcome::Finished, None, _) => say(self.rules.constants[0])?,
            (Outcome::Failed(error), ..) => {
                render::to_stderr(&render::runtime_error(&self.listings, self.rules, &error));
            }
            _ => render::to_stderr("Interrupted\n"),
        }
        self.machine.abandon();
        Ok(())
    }

    /// The program's input comes from the same keyboard, so that Ctrl-C stops that wait too.
    fn finish_run(&mut self) -> anyhow::Result<Outcome> {
        loop {
            let outcome = self.console.run(&mut self.machine)?;
            if outcome != Outcome::NeedsInput {
                return Ok(outcome);
            }
            // The editor redraws the line that it is on.
            if self.keyboard.is_terminal() {
                self.end_line()?;
            }
            match self.keyboard.read("")? {
                Input::Pending => return Ok(Outcome::Cancelled),
                input => self.console.supply(input),
            }
        }
    }
}
