use brewin_base::TextRange;

use crate::ExprId;

/// Where each expression of a body is, counted from the start of its item.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    places: Vec<(TextRange, TextRange)>,
}

impl SourceMap {
    pub(crate) fn push(&mut self, range: TextRange, focus: TextRange) {
        self.places.push((range, focus));
    }

    fn place(&self, id: ExprId) -> (TextRange, TextRange) {
        self.places[id.into_raw().into_u32() as usize]
    }

    /// The whole expression.
    pub fn range(&self, id: ExprId) -> TextRange {
        self.place(id).0
    }

    /// The part to point at: a field's or function's name, an operator, a keyword.
    pub fn focus(&self, id: ExprId) -> TextRange {
        self.place(id).1
    }
}
