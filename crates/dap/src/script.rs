//! The program's text, and places in it as the client names them.

use std::path::{Path, PathBuf};

use brewin_base::wording::{counted, listed};
use brewin_base::{
    ColumnUnit, Diagnostic, Dialect, Edition, Language, LineCol, LineIndex, TextSize,
};
use brewin_hir::{Declarations, Rules};
use brewin_interp::{Limits, Machine, Purpose};
use brewin_runner::{Choices, Loaded, Origin};
use serde_json::{Value, json};
use url::Url;

use crate::protocol::{Client, Launch, Source};

/// The reference by which a client asks for a text that it has no other way to open.
const OWN_REFERENCE: i64 = 1;

/// What a path or a URI names.
#[derive(PartialEq, Eq)]
enum Address {
    File(PathBuf),
    /// Such as an editor's `untitled:Untitled-1`.
    Buffer(Url),
}

impl Address {
    fn parse(text: &str) -> Address {
        // `C:\a.br` is a URI too, with a scheme of one letter.
        match Url::parse(text).ok().filter(|url| url.scheme().len() > 1) {
            Some(url) if !Path::new(text).exists() => match url.to_file_path() {
                Ok(path) if url.scheme() == "file" => Address::File(path),
                _ => Address::Buffer(url),
            },
            _ => Address::File(std::path::absolute(text).unwrap_or_else(|_| text.into())),
        }
    }

    fn path(&self) -> &Path {
        match self {
            Address::File(path) => path,
            Address::Buffer(url) => Path::new(url.path()),
        }
    }

    fn origin(&self) -> Origin {
        match self {
            Address::File(path) => Origin::of_file(path),
            Address::Buffer(_) => Origin::of_label(self.path()),
        }
    }

    fn is_same(&self, other: &Address) -> bool {
        // A file that is not written yet has only its folder.
        let real = |path: &PathBuf| {
            let in_real_folder =
                || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
            path.canonicalize().ok().or_else(in_real_folder)
        };
        self == other
            || matches!((self, other), (Address::File(a), Address::File(b))
                if real(a).is_some_and(|a| Some(a) == real(b)))
    }

    fn spelt(&self, as_uri: bool) -> String {
        match self {
            Address::File(path) => match Url::from_file_path(path) {
                Ok(url) if as_uri => url.into(),
                _ => path.display().to_string(),
            },
            Address::Buffer(url) => url.to_string(),
        }
    }
}

fn named<T: Copy>(
    field: &str,
    given: Option<&str>,
    all: &[T],
    id: fn(T) -> &'static str,
) -> Result<Option<T>, String> {
    let Some(given) = given else { return Ok(None) };
    let found = all.iter().copied().find(|&known| id(known).eq_ignore_ascii_case(given));
    let known = || listed(all.iter().map(|&known| id(known)), "or");
    found.map(Some).ok_or_else(|| format!("`{field}` must be {}, not `{given}`", known()))
}

fn choices(launch: &Launch) -> Result<Choices, String> {
    let dialect = |field, id| named(field, id, Dialect::ALL, Dialect::id);
    let edition = |field, id| named(field, id, Edition::ALL, Edition::id);
    let year = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let (own, default) =
        (launch.edition.as_ref().map(year), launch.default_edition.as_ref().map(year));
    let is_set = |id: &&str| !id.eq_ignore_ascii_case("auto");
    let mut choices = Choices::default();
    choices.language = named("language", launch.language.as_deref(), Language::ALL, Language::id)?;
    choices.dialect = dialect("dialect", launch.dialect.as_deref())?;
    choices.default_dialect =
        dialect("defaultDialect", launch.default_dialect.as_deref().filter(is_set))?;
    choices.edition = edition("edition", own.as_deref())?;
    choices.default_edition = edition("defaultEdition", default.as_deref().filter(is_set))?;
    Ok(choices)
}

pub(crate) struct Script {
    address: Address,
    /// It is a text with no file behind it, and its name is only a label.
    is_unnamed: bool,
    loaded: Loaded,
    lines: LineIndex,
    client: Client,
    pub(crate) rules: &'static Rules,
    /// Where the run can pause, in order: at the start of each statement, and at each exit.
    points: Vec<TextSize>,
    /// Where each `for` starts, in order, and the point of its condition.
    loop_tests: Vec<(TextSize, TextSize)>,
    /// The protocol's `Source` for it.
    pub(crate) source: Value,
}

impl Script {
    /// Reads and compiles the program, or says in one line why it cannot run.
    pub(crate) fn load(
        launch: &Launch,
        client: &Client,
        limits: Limits,
    ) -> Result<(Script, Machine), String> {
        let name = launch.program.as_deref().filter(|program| !program.is_empty());
        let program = name.or(launch.source.as_ref().map(|_| "program"));
        let address = Address::parse(program.ok_or("the launch configuration has no `program`")?);
        let choices = choices(launch)?;
        let loaded = match (&launch.source, &address) {
            (Some(text), _) => {
                // The adapter's own folder says nothing of a text that has no path.
                let origin = name.map(|_| address.origin()).unwrap_or_default();
                Loaded::from_text(text.strip_prefix('\u{feff}').unwrap_or(text), &origin, &choices)
            }
            (None, Address::File(path)) => {
                Loaded::from_file(path, &choices).map_err(|error| error.to_string())?
            }
            (None, Address::Buffer(url)) => {
                return Err(format!("{url} is not a file: save it, or give its text as `source`"));
            }
        };

        let is_unsaved = matches!(&address, Address::File(path) if !path.is_file());
        let is_unnamed = is_unsaved && name.is_none_or(|name| Path::new(name).is_relative());
        let name = address.path().file_name().unwrap_or_default().to_string_lossy();
        let mut source = json!({"name": name, "path": address.spelt(client.uses_uris())});
        if is_unsaved {
            source["sourceReference"] = OWN_REFERENCE.into();
        }
        let mut script = Script {
            address,
            is_unnamed,
            lines: LineIndex::new(loaded.parse.text()),
            client: client.clone(),
            rules: loaded.rules(),
            loaded,
            points: Vec::new(),
            loop_tests: Vec::new(),
            source,
        };
        let purpose = if launch.no_debug == Some(true) { Purpose::Run } else { Purpose::Debug };
        let machine =
            script.loaded.start(purpose, limits).map_err(|errors| script.refusal(&errors))?;
        let ranges = machine.statements().into_iter().chain(machine.exits());
        script.points = ranges.map(|range| range.start()).collect();
        script.points.sort();
        script.points.dedup();
        let tests = machine.loop_tests().into_iter();
        script.loop_tests = tests.map(|(start, test)| (start, test.start())).collect();
        Ok((script, machine))
    }

    fn refusal(&self, errors: &[Diagnostic]) -> String {
        let [first, others @ ..] = errors else { return "the program cannot run".to_owned() };
        let message = format!("{}: {}", self.location(first.range.start()), first.message);
        match others.len() {
            0 => message,
            more => format!("{message} (and {})", counted(more, "more error")),
        }
    }

    pub(crate) fn text(&self) -> &str {
        self.loaded.parse.text()
    }

    pub(crate) fn declarations(&self) -> Declarations {
        Declarations::of(&self.loaded.parse, self.rules)
    }

    /// The lines of the `*IN*` block, in a language that has test blocks.
    pub(crate) fn block_input(&self) -> Option<Vec<String>> {
        self.loaded.block_input()
    }

    pub(crate) fn is(&self, source: &Source) -> bool {
        // nvim-dap gives an empty path for a buffer without a name.
        let has_path = |path: &str| match path {
            "" => self.is_unnamed,
            _ => self.address.is_same(&Address::parse(path)),
        };
        source.source_reference == Some(OWN_REFERENCE)
            || source.path.as_deref().is_some_and(has_path)
    }

    /// `PATH:LINE:COL`, as the command line writes it.
    pub(crate) fn location(&self, offset: TextSize) -> String {
        let LineCol { line, column } = self.lines.line_col(self.text(), offset, ColumnUnit::Char);
        format!("{}:{}:{}", self.address.spelt(false), line + 1, column + 1)
    }

    /// The line and column as the client counts them.
    pub(crate) fn position(&self, offset: TextSize) -> (u32, u32) {
        let LineCol { line, column } = self.lines.line_col(self.text(), offset, ColumnUnit::Utf16);
        (line + self.client.first_line(), column + self.client.first_column())
    }

    pub(crate) fn offset(&self, line: u32, column: u32) -> TextSize {
        let line = line.saturating_sub(self.client.first_line());
        let column = column.saturating_sub(self.client.first_column());
        self.lines.offset(self.text(), LineCol { line, column }, ColumnUnit::Utf16)
    }

    /// The points at `first` or later, and at `last` or earlier.
    pub(crate) fn points(&self, first: TextSize, last: TextSize) -> &[TextSize] {
        let rest = &self.points[self.points.partition_point(|&start| start < first)..];
        &rest[..rest.partition_point(|&start| start <= last)]
    }

    /// The point for a breakpoint: the last on the line up to the column, or else the first from
    /// that line on. If that is in the header of a `for`, it is the condition, as with `while`.
    pub(crate) fn point_near(&self, line: u32, column: Option<u32>) -> Option<TextSize> {
        let line_start = self.offset(line, 0);
        // A line past the end has the offset of the end, where a script's exit may be.
        if self.position(line_start).0 < line {
            return None;
        }
        let by_column = self.points(line_start, self.offset(line, column.unwrap_or(0))).last();
        by_column.copied().or_else(|| {
            let first = *self.points(line_start, TextSize::of(self.text())).first()?;
            let next = self.loop_tests.iter().find(|&&(start, _)| start >= line_start);
            Some(next.filter(|&&(start, _)| start < first).map_or(first, |&(_, test)| test))
        })
    }
}
