//! Keywords, and the templates that are offered beside them.

use brewin_analysis::Loc;
use brewin_hir::{Keyword, Position};
use brewin_syntax::{SyntaxKind, SyntaxToken};

use super::place::{ends_first_branch, ends_guarded_block};
use super::{Completion, CompletionKind, Offers};
use crate::markup::Markup;

impl Offers<'_> {
    pub(super) fn keywords(&mut self, position: Position, fits: bool) {
        let rules = self.model.rules();
        for keyword in rules.keywords.iter().filter(|keyword| keyword.position == position) {
            self.keyword(keyword, fits);
        }
    }

    /// Those that stand inside a construct.
    pub(super) fn inner_keywords(
        &mut self,
        previous: Option<&SyntaxToken>,
        block: Option<Loc>,
        may_end_block: bool,
    ) {
        use SyntaxKind::*;
        let (model, rules) = (self.model, self.model.rules());
        let kind = previous.map(SyntaxToken::kind);
        let follows_operand =
            matches!(kind, Some(Ident | Int | Float | Str | RParen | TrueKw | FalseKw | NilKw));
        for keyword in rules.keywords.iter().filter(|keyword| keyword.position == Position::Inner) {
            let lexed = rules.lexicon().keywords.iter().find(|(word, _)| *word == keyword.word);
            let fits = match lexed.map(|&(_, kind)| kind) {
                Some(ElseKw) if !keyword.snippet.is_empty() => {
                    previous.is_some_and(ends_first_branch)
                }
                Some(CatchKw) => previous.is_some_and(ends_guarded_block),
                // A conversion is offered as a built-in.
                Some(ConversionKw | ReservedKw) => false,
                Some(ElseKw | FiKw | OdKw) => may_end_block,
                // The others join two operands or follow a condition.
                Some(_) => follows_operand,
                None => {
                    rules.is_receiver(keyword.word)
                        && block.is_some_and(|block| {
                            !rules.is_entry_function(&model.label(model.enclosing_function(block)))
                        })
                }
            };
            self.keyword(keyword, fits);
        }
    }

    /// Keywords are few, so there is always room for them.
    pub(super) fn keyword(&mut self, keyword: &Keyword, fits: bool) {
        if fits
            && self.model.rules().has(keyword.needs)
            && keyword.word.to_lowercase().starts_with(&self.typed)
        {
            let has_snippet = !keyword.snippet.is_empty() && self.is_unwritten(keyword.position);
            self.add(
                keyword.word,
                CompletionKind::Keyword,
                String::new(),
                Markup::of_prose(keyword.doc),
                has_snippet.then(|| keyword.snippet.to_owned()),
            );
        }
    }

    /// Whether nothing of a construct stands after the word yet, so that a snippet repeats nothing.
    pub(super) fn is_unwritten(&self, position: Position) -> bool {
        self.rest.is_empty()
            || self.rest.starts_with([')', '}', ']'])
            || (position == Position::Expression && self.rest.starts_with([',', ';']))
    }

    pub(super) fn templates(&mut self, position: Position, fits: bool) {
        for template in self.model.rules().templates() {
            if fits && template.position == position {
                self.template(template, template.snippet);
            }
        }
    }

    /// What is left of the templates that define a function, once its `keyword` is written.
    pub(super) fn function_templates(&mut self, keyword: &str) {
        for template in self.model.rules().templates() {
            let rest = template.snippet.strip_prefix(keyword).map(str::trim_start);
            if let Some(rest) = rest.filter(|rest| rest.starts_with(template.word)) {
                self.template(template, rest);
            }
        }
    }

    fn template(&mut self, template: &Keyword, snippet: &str) {
        let links = self.model.links();
        let is_defined = || {
            let mut names = links.names().filter(|&name| links.text(name) == template.word);
            names.any(|name| !links.overloads(name).is_empty())
        };
        if template.word.starts_with(&self.typed)
            && self.is_unwritten(template.position)
            // A header that is being typed already counts as that function's definition.
            && (self.model.text(self.found.word) == template.word || !is_defined())
        {
            self.found.templates.push(Completion {
                label: template.word.to_owned(),
                kind: CompletionKind::Keyword,
                type_kind: None,
                detail: template.doc.to_owned(),
                documentation: Markup::default(),
                snippet: Some(snippet.to_owned()),
            });
        }
    }
}
