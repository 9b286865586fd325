//! A file as a flat list of tokens, possible line breaks and groups.
//!
//! The layout never handles text or comments. It takes the next token and says what gap follows,
//! and the comments that stand in that gap keep their places among the lines.

use brewin_base::{TextRange, TextSize, lines_with_endings};
use brewin_syntax::{Parse, SyntaxKind, line_ending};

use crate::changes::LINE_BREAKS;

/// What the layout wants between two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gap {
    Nothing,
    Space,
    /// A line break if the group does not fit its line.
    NothingOrLine,
    SpaceOrLine,
    Line,
    /// A line break, and a blank line if the text has one.
    Statement,
    BlankLine,
}

impl Gap {
    pub(crate) fn always_breaks(self) -> bool {
        matches!(self, Gap::Line | Gap::Statement | Gap::BlankLine)
    }

    pub(crate) fn may_break(self) -> bool {
        !matches!(self, Gap::Nothing | Gap::Space)
    }

    pub(crate) fn has_space(self) -> bool {
        matches!(self, Gap::Space | Gap::SpaceOrLine)
    }
}

/// Where a line starts, in relation to the innermost group.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Margin {
    Inner,
    /// That of the line on which the group opened.
    Outer,
    /// One more level, for a line that only a comment has broken.
    Continuation,
}

/// The breaks of a group are all taken, or none is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Group {
    Aligned,
    Indented,
    /// Indented, but only the part before [`Item::HeadEnd`] has to fit.
    Hugging,
    /// Its lines start in the column where it opened.
    Hanging,
}

#[derive(Clone, Copy)]
pub(crate) enum Item {
    Token(TextRange),
    /// One that ends a statement's line is not measured: wrapping the code for it reads badly.
    Comment {
        range: TextRange,
        is_measured: bool,
    },
    /// Never [`Gap::Statement`], which the builder settles.
    Gap(Gap, Margin),
    Open(Group),
    HeadEnd,
    Close,
}

pub(crate) struct Document<'t> {
    pub(crate) text: &'t str,
    /// Past any byte-order mark.
    pub(crate) start: TextSize,
    pub(crate) line_ending: &'static str,
    pub(crate) items: Vec<Item>,
    /// The tokens and comments, in order.
    leaves: Vec<(SyntaxKind, TextRange)>,
    taken: usize,
}

impl<'t> Document<'t> {
    pub(crate) fn new(parse: &'t Parse) -> Self {
        let text = parse.text();
        let (mut leaves, mut ending) = (Vec::new(), None);
        for token in parse.root().descendants_with_tokens().filter_map(|part| part.into_token()) {
            if !is_blank(token.kind()) {
                leaves.push((token.kind(), token.text_range()));
            } else if ending.is_none() && token.text().contains(LINE_BREAKS) {
                ending = Some(line_ending(token.text()));
            }
        }
        Document {
            text,
            start: TextSize::of(text) - TextSize::of(text.trim_start_matches('\u{feff}')),
            line_ending: ending.unwrap_or_else(|| line_ending(text)),
            items: Vec::with_capacity(leaves.len() * 2),
            leaves,
            taken: 0,
        }
    }

    /// Takes the next token.
    pub(crate) fn token(&mut self) {
        if let Some(&(_, range)) = self.leaves.get(self.taken) {
            self.items.push(Item::Token(range));
            self.taken += 1;
        }
    }

    pub(crate) fn open(&mut self, group: Group) {
        self.items.push(Item::Open(group));
    }

    pub(crate) fn end_head(&mut self) {
        self.items.push(Item::HeadEnd);
    }

    pub(crate) fn close(&mut self) {
        self.items.push(Item::Close);
    }

    /// Takes what stands before the next token.
    pub(crate) fn gap(&mut self, gap: Gap) {
        self.gap_with_comments(gap, Margin::Inner);
    }

    /// The same before a token that ends the innermost group, and lines up with its start.
    pub(crate) fn closing_gap(&mut self, gap: Gap) {
        self.gap_with_comments(gap, Margin::Outer);
    }

    fn kind(&self, leaf: usize) -> SyntaxKind {
        self.leaves.get(leaf).map_or(SyntaxKind::Eof, |&(kind, _)| kind)
    }

    /// The number of line breaks just before a leaf, up to two.
    fn breaks_before(&self, leaf: usize) -> usize {
        let start = leaf.checked_sub(1).map_or(self.start, |before| self.leaves[before].1.end());
        let end = self.leaves.get(leaf).map_or(TextSize::of(self.text), |(_, range)| range.start());
        let lines = lines_with_endings(&self.text[TextRange::new(start, end)]);
        lines.filter(|line| line.ends_with(LINE_BREAKS)).take(2).count()
    }

    /// Comments cut a gap into several. A line break beside a comment is kept, and the wanted
    /// gap goes where a second pass would find it again.
    fn gap_with_comments(&mut self, wanted: Gap, margin: Margin) {
        use SyntaxKind::{
            CatchKw, Colon, Comma, Comment, ElseKw, LBrace, LBracket, LParen, RBracket, RParen,
            Semicolon,
        };
        let first = self.taken;
        let token = (first..).find(|&leaf| self.kind(leaf) != Comment).unwrap_or(first);
        let (previous, next) = (self.kind(first.wrapping_sub(1)), self.kind(token));
        let first_break = (first..=token).find(|&leaf| self.breaks_before(leaf) > 0);
        let home = match first_break {
            _ if margin == Margin::Outer => token,
            Some(leaf) => leaf,
            None if matches!(previous, Comma | LParen | LBracket) => first,
            None => token,
        };
        let is_continuation = margin == Margin::Inner
            && !wanted.may_break()
            && !matches!(next, LBrace | ElseKw | CatchKw);
        for leaf in first..=token {
            let breaks = self.breaks_before(leaf);
            let is_edge = (leaf == token && margin == Margin::Outer)
                || (Some(leaf) == first_break && previous == LBrace);
            let keeps_blank = breaks > 1 && !is_edge && wanted.always_breaks();
            let gap = match wanted {
                _ if leaf == 0 => Gap::Nothing,
                Gap::BlankLine if leaf == home => Gap::BlankLine,
                _ if keeps_blank && (first < token || wanted == Gap::Statement) => Gap::BlankLine,
                _ if first < token && breaks > 0 => Gap::Line,
                Gap::Line | Gap::Statement if leaf == home => Gap::Line,
                Gap::Nothing
                    if leaf == token
                        && matches!(next, Colon | Comma | Semicolon | RParen | RBracket) =>
                {
                    Gap::Nothing
                }
                Gap::Nothing
                    if leaf == first
                        && matches!(previous, LParen | LBracket)
                        && first_break.is_none() =>
                {
                    Gap::Nothing
                }
                Gap::Nothing if first < token => Gap::Space,
                _ if leaf == home => wanted,
                _ => Gap::Space,
            };
            let margin = match margin {
                _ if is_continuation => Margin::Continuation,
                Margin::Outer if leaf < token => Margin::Inner,
                margin => margin,
            };
            self.items.push(Item::Gap(gap, margin));
            if leaf < token {
                let is_measured = !wanted.always_breaks();
                self.items.push(Item::Comment { range: self.leaves[leaf].1, is_measured });
            }
        }
        self.taken = token;
    }
}

/// Beeline's newlines count as blank: its layout puts one wherever the grammar needs it.
pub(crate) fn is_blank(kind: SyntaxKind) -> bool {
    matches!(kind, SyntaxKind::Whitespace | SyntaxKind::Newline | SyntaxKind::Missing)
}
