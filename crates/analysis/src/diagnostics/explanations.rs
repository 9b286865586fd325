//! What each diagnostic means. `brewin explain` prints these, and a page of the manual is made of them.

use brewin_base::{Code, Language};

#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Markdown.
    pub text: &'static str,
    pub language: Language,
    /// A program that gets the diagnostic.
    pub example: &'static str,
}

const EXPLANATIONS: &str = include_str!("explanations.md");

pub fn explain(code: Code) -> Option<Explanation> {
    let section = EXPLANATIONS
        .split("\n## ")
        .find_map(|section| section.strip_prefix(code.name())?.strip_prefix('\n'))?;
    let (text, rest) = section.split_once("```")?;
    let (language, rest) = rest.split_once('\n')?;
    Some(Explanation {
        text: text.trim(),
        language: Language::from_id(language)?,
        example: rest.split_once("```")?.0,
    })
}
