//! What a file's comments say to the tools: its dialect and its test blocks.

use brewin_base::{Dialect, ERROR_PREFIX, Edition, TextRange, TextSize, lines_with_endings};

use crate::{Parse, SyntaxKind, SyntaxToken};

/// The lines between two `*IN*` or two `*OUT*` markers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TestBlock {
    /// Each line, without its ending.
    pub lines: Vec<TextRange>,
    /// From the start of the line after the opening marker to the start of the closing marker's.
    pub content: TextRange,
    pub opener: TextRange,
    /// `None` if the comment ends first.
    pub closer: Option<TextRange>,
}

impl TestBlock {
    pub fn text_lines<'t>(&self, text: &'t str) -> Vec<&'t str> {
        self.lines.iter().map(|&line| &text[line]).collect()
    }

    /// `NAME_ERROR`, if the block is the one line `ErrorType.NAME_ERROR`.
    pub fn expected_error<'t>(&self, text: &'t str) -> Option<&'t str> {
        let [line] = self.lines[..] else { return None };
        TestBlock::error_kind(&text[line])
    }

    /// `NAME_ERROR`, if the line is `ErrorType.NAME_ERROR`.
    pub fn error_kind(line: &str) -> Option<&str> {
        line.trim().strip_prefix(ERROR_PREFIX).filter(|kind| kind.ends_with("_ERROR"))
    }
}

impl Parse {
    /// The comments that contain `needle`. Searching the text spares a walk over the tree.
    pub fn comments_containing<'p>(&'p self, needle: &'p str) -> impl Iterator<Item = SyntaxToken> {
        let root = self.root();
        let mut searched_to = TextSize::new(0);
        memchr::memmem::find_iter(self.text().as_bytes(), needle).filter_map(move |at| {
            let offset = Some(TextSize::new(at as u32)).filter(|&offset| offset >= searched_to)?;
            let token = root.covering_element(TextRange::at(offset, 1.into())).into_token()?;
            searched_to = token.text_range().end();
            (token.kind() == SyntaxKind::Comment).then_some(token)
        })
    }

    /// The first comment of the form `/* dialect: v2 */` or `/* dialect: 2026 v2 */`, with its
    /// range.
    pub fn dialect_comment(&self) -> Option<(Dialect, TextRange)> {
        self.dialect_comments().find_map(|(_, dialect, range)| Some((dialect?, range)))
    }

    /// The first comment of the form `/* dialect: 2026 v2 */` or `/* dialect: 2026 */`, with its
    /// range. The edition need not be that of this parse.
    pub fn edition_comment(&self) -> Option<(Edition, TextRange)> {
        self.dialect_comments().find_map(|(edition, _, range)| Some((edition?, range)))
    }

    fn dialect_comments(
        &self,
    ) -> impl Iterator<Item = (Option<Edition>, Option<Dialect>, TextRange)> {
        self.comments_containing("dialect").filter_map(|comment| {
            let inside = comment.text().strip_prefix("/*")?.strip_suffix("*/")?;
            let ids = inside.trim().strip_prefix("dialect")?.trim_start().strip_prefix(':')?;
            let (mut edition, mut dialect) = (None, None);
            for id in ids.split_whitespace() {
                match Edition::from_id(id) {
                    Some(year) if edition.is_none() => edition = Some(year),
                    None if dialect.is_none() => dialect = Some(Dialect::from_id(id)?),
                    _ => return None,
                }
            }
            Some((edition, dialect, comment.text_range()))
        })
    }

    /// All the `*IN*` blocks as one.
    pub fn input_block(&self) -> Option<TestBlock> {
        self.joined_blocks("*IN*")
    }

    /// All the `*OUT*` blocks as one.
    pub fn output_block(&self) -> Option<TestBlock> {
        self.joined_blocks("*OUT*")
    }

    /// Whether a test that expects an error also lists the lines that are printed before it.
    pub fn counts_output_before_error(&self) -> bool {
        self.edition() != Edition::Fall2023
    }

    /// The kind of error that an `*OUT*` block of this file expects, with the line that names it.
    pub fn error_expected_by(&self, block: &TestBlock) -> Option<(&str, TextRange)> {
        let may_end_in_error = block.lines.len() == 1 || self.counts_output_before_error();
        let last = *block.lines.last().filter(|_| may_end_in_error)?;
        Some((TestBlock::error_kind(&self.text()[last])?, last))
    }

    /// The lines of all the blocks, with the markers of the first open one, or else of the last.
    fn joined_blocks(&self, marker: &str) -> Option<TestBlock> {
        self.test_blocks(marker).into_iter().reduce(|mut all, next| {
            all.lines.extend(&next.lines);
            if all.closer.is_none() { all } else { TestBlock { lines: all.lines, ..next } }
        })
    }

    /// A test may split its input or its output over several blocks, to show the order of a dialogue.
    pub fn test_blocks(&self, marker: &str) -> Vec<TestBlock> {
        let mut found = Vec::new();
        for comment in self.comments_containing(marker) {
            let (mut end, mut open) = (comment.text_range().start(), None::<TestBlock>);
            for line in lines_with_endings(comment.text()) {
                let range = TextRange::at(end, TextSize::of(line.trim_end_matches(['\n', '\r'])));
                end += TextSize::of(line);
                if line.trim() != marker {
                    if let Some(block) = &mut open {
                        block.lines.push(range);
                        block.content = block.content.cover_offset(end);
                    }
                } else if let Some(block) = open.take() {
                    found.push(TestBlock { closer: Some(range), ..block });
                } else {
                    let content = TextRange::empty(end);
                    open =
                        Some(TestBlock { lines: Vec::new(), content, opener: range, closer: None });
                }
            }
            found.extend(open);
        }
        found
    }
}
