//! The flags that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use brewin_base::{Code, Dialect, Edition, Language};
use brewin_interp::Limits;
use brewin_runner::Choices;
use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};

pub(crate) fn language_parser() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|language| language.id()))
        .try_map(|id| Language::from_id(&id).ok_or("no such language"))
}

pub(crate) fn dialect_parser() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.id()))
        .try_map(|id| Dialect::from_id(&id).ok_or("no such dialect"))
}

pub(crate) fn edition_parser() -> impl TypedValueParser<Value = Edition> {
    PossibleValuesParser::new(Edition::ALL.iter().map(|edition| edition.id()))
        .try_map(|id| Edition::from_id(&id).ok_or("no such edition"))
}

/// A setting, as an editor passes it on. `auto` is `None`.
#[derive(Clone, Copy)]
struct Setting<T>(Option<T>);

impl<T> Default for Setting<T> {
    fn default() -> Self {
        Setting(None)
    }
}

fn setting_parser<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    id: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = Setting<T>> {
    PossibleValuesParser::new(all.iter().map(|&one| id(one)).chain(["auto"])).map(move |given| {
        Setting(all.iter().copied().find(|&one| id(one).eq_ignore_ascii_case(&given)))
    })
}

pub(crate) fn code_parser() -> impl TypedValueParser<Value = Code> {
    PossibleValuesParser::new(Code::ALL.iter().map(|code| code.name()))
        .try_map(|name| Code::from_name(&name).ok_or("no such code"))
}

#[derive(clap::Args, Clone, Copy, Default)]
pub(crate) struct DialectOptions {
    /// Brewin's dialect, whatever a comment or the folder says
    #[arg(long, value_name = "V", value_parser = dialect_parser(), ignore_case = true)]
    pub(crate) dialect: Option<Dialect>,
    /// The dialect of a file for which nothing else names one
    #[arg(long, value_name = "V", value_parser = setting_parser(Dialect::ALL, Dialect::id))]
    #[arg(default_value = "auto", ignore_case = true)]
    default_dialect: Setting<Dialect>,
    /// The year of the course, whatever a comment or the course's brewlex.py says
    #[arg(long, value_name = "YEAR", value_parser = edition_parser())]
    edition: Option<Edition>,
    /// The edition of a file for which nothing else names one
    #[arg(long, value_name = "YEAR", value_parser = setting_parser(Edition::ALL, Edition::id))]
    #[arg(default_value = "auto", ignore_case = true)]
    default_edition: Setting<Edition>,
}

#[derive(clap::Args, Clone, Default)]
pub(crate) struct SourceOptions {
    /// The language [default: by the extension, else brewin]
    #[arg(long, value_name = "ID", value_parser = language_parser(), ignore_case = true)]
    pub(crate) lang: Option<Language>,
    #[command(flatten)]
    pub(crate) dialects: DialectOptions,
    /// Treat the text as the file at this path: in messages, and for its language, edition and dialect
    #[arg(long, value_name = "PATH")]
    pub(crate) display_name: Option<PathBuf>,
    /// What the command knows besides these flags.
    #[arg(skip)]
    pub(crate) known: Choices,
}

impl SourceOptions {
    pub(crate) fn choices(&self) -> Choices {
        let mut choices = self.known;
        choices.language = self.lang;
        choices.dialect = self.dialects.dialect;
        choices.default_dialect = self.dialects.default_dialect.0;
        choices.edition = self.dialects.edition;
        choices.default_edition = self.dialects.default_edition.0;
        choices
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

#[derive(clap::Args, Clone, Copy, Default)]
#[command(next_help_heading = "Limits")]
pub(crate) struct LimitOptions {
    /// The most calls in progress [default: 200000]
    #[arg(long, value_name = "N", value_parser = positive())]
    max_call_depth: Option<usize>,
    /// The most memory for the program's values [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = positive())]
    max_heap: Option<usize>,
    /// The longest a run may take
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    max_time: Option<Duration>,
    /// The most a run may print
    #[arg(long, value_name = "BYTES")]
    max_output: Option<usize>,
}

impl LimitOptions {
    /// `limits`, changed where a flag is given.
    pub(crate) fn over(self, mut limits: Limits) -> Limits {
        limits.call_depth = self.max_call_depth.unwrap_or(limits.call_depth);
        limits.heap_bytes =
            self.max_heap.map_or(limits.heap_bytes, |mib| mib.saturating_mul(1 << 20));
        limits.time = self.max_time.or(limits.time);
        limits.output_bytes = self.max_output.or(limits.output_bytes);
        limits
    }
}

/// The flag that raises a limit.
pub(crate) fn flag_of(limit: brewin_interp::Limit) -> Option<&'static str> {
    use brewin_interp::Limit;
    match limit {
        Limit::CallDepth => Some("--max-call-depth"),
        Limit::Heap | Limit::Product => Some("--max-heap"),
        Limit::Time => Some("--max-time"),
        Limit::Output => Some("--max-output"),
        _ => None,
    }
}
