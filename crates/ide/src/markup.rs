/// Text for a popup, which a client may want as Markdown or plain. A user's words stay text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Markup {
    parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    Code {
        language: &'static str,
        code: String,
    },
    /// Our own Markdown.
    Prose(String),
    Quoted(String),
}

/// A run of backticks longer than any in `text`, and at least `least` long.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Shows line breaks and other control characters, which would break the text around them.
pub(crate) fn on_one_line(text: &str) -> String {
    let shown = |c: char| match c {
        '\n' | '\r' => '↵',
        '\t' => ' ',
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.replace("\r\n", "\n").chars().map(shown).collect()
}

/// A user's name or value inside our own Markdown.
pub(crate) fn code_span(text: &str) -> String {
    let text = &on_one_line(text);
    let (fence, padding) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}

fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for (index, line) in text.lines().enumerate() {
        escaped += if index == 0 { "" } else { "  \n" };
        let starts_list = line
            .trim_start()
            .trim_start_matches(|c: char| c.is_ascii_digit())
            .starts_with(['.', ')', '-', '+', '=']);
        for c in line.trim_start().chars() {
            let is_special = r"\`*_[]<>&#|~$".contains(c) || (starts_list && ".)-+=".contains(c));
            escaped.extend(is_special.then_some('\\').into_iter().chain([c]));
        }
    }
    escaped
}

impl Markup {
    pub(crate) fn code(&mut self, language: &'static str, code: String) {
        self.parts.push(Part::Code { language, code });
    }

    pub(crate) fn prose(&mut self, markdown: impl Into<String>) {
        self.parts.push(Part::Prose(markdown.into()));
    }

    pub(crate) fn maybe_prose(&mut self, markdown: Option<String>) {
        self.parts.extend(markdown.map(Part::Prose));
    }

    pub(crate) fn quote(&mut self, text: String) {
        self.parts.push(Part::Quoted(text));
    }

    pub(crate) fn of_prose(markdown: &str) -> Markup {
        Markup { parts: vec![Part::Prose(markdown.to_owned())] }
    }

    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }

    pub fn markdown(&self) -> String {
        let render = |part: &Part| match part {
            Part::Code { language, code } => format!("{0}{language}\n{code}\n{0}", fence(code, 3)),
            Part::Prose(markdown) => markdown.clone(),
            Part::Quoted(text) => escaped(text),
        };
        self.parts.iter().map(render).collect::<Vec<_>>().join("\n\n")
    }

    pub fn plain(&self) -> String {
        let text = |part: &Part| match part {
            Part::Code { code: text, .. } | Part::Prose(text) | Part::Quoted(text) => text.clone(),
        };
        self.parts.iter().map(text).collect::<Vec<_>>().join("\n\n")
    }
}
