//! Lines from the user: with editing and history on a terminal, plain from a pipe.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use brewin_base::Language;
use brewin_interp::Input;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::console::{INTERRUPTED, Lines};

pub(super) enum Keyboard {
    Terminal { editor: Box<DefaultEditor>, history: Option<PathBuf> },
    Pipe { lines: Lines, shows_prompts: bool },
}

fn history_file(language: Language) -> Option<PathBuf> {
    let mut named = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    let state = named.find(|path| !path.is_empty()).map(PathBuf::from);
    let folder =
        state.or_else(|| Some(env::home_dir()?.join(".local").join("state")))?.join("brewin");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join(format!("{}.history", language.id())))
}

impl Keyboard {
    /// A terminal always gets prompts; a pipe only with `shows_prompts`.
    pub(super) fn open(language: Language, shows_prompts: bool) -> anyhow::Result<Keyboard> {
        if !io::stdin().is_terminal() {
            return Ok(Keyboard::Pipe { lines: Lines::default(), shows_prompts });
        }
        ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed))?;
        let config = rustyline::Config::builder().max_history_size(1000)?.build();
        let (mut editor, history) = (DefaultEditor::with_config(config)?, history_file(language));
        // A session works without its history, and the first one has none.
        if let Some(history) = &history {
            _ = editor.load_history(history);
        }
        Ok(Keyboard::Terminal { editor: Box::new(editor), history })
    }

    pub(super) fn is_terminal(&self) -> bool {
        matches!(self, Keyboard::Terminal { .. })
    }

    /// Ctrl-C gives `Input::Pending`.
    pub(super) fn read(&mut self, prompt: &str) -> anyhow::Result<Input> {
        match self {
            Keyboard::Terminal { editor, .. } => match editor.readline(prompt) {
                Ok(line) => Ok(Input::Line(line)),
                Err(ReadlineError::Eof) => Ok(Input::End),
                Err(ReadlineError::Interrupted) => Ok(Input::Pending),
                Err(error) => Err(error.into()),
            },
            Keyboard::Pipe { lines, shows_prompts } => {
                if *shows_prompts {
                    io::stdout().write_all(prompt.as_bytes())?;
                    io::stdout().flush()?;
                }
                lines.read()
            }
        }
    }

    pub(super) fn remember(&mut self, entry: &str) {
        if let Keyboard::Terminal { editor, history } = self {
            _ = editor.add_history_entry(entry);
            if let Some(history) = history {
                _ = editor.append_history(history);
            }
        }
    }
}
