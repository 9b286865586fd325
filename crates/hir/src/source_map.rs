use brewin_base::TextRange;

use crate::{Body, ExprId};

/// Where each expression of a body is: in which other, and at what range, counted from the start of its item.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct SourceMap {
    places: Vec<(TextRange, TextRange)>,
    /// The root is its own parent.
    parents: Vec<ExprId>,
}

impl SourceMap {
    pub(crate) fn push(&mut self, range: TextRange, focus: TextRange) {
        self.places.push((range, focus));
    }

    pub(crate) fn finish(&mut self, body: &Body) {
        let mut parents: Vec<ExprId> = body.exprs.iter().map(|(id, _)| id).collect();
        let mut adopt =
            |child: ExprId, parent| parents[child.into_raw().into_u32() as usize] = parent;
        for (id, _) in body.exprs.iter() {
            body.for_each_child(id, |child| adopt(child, id));
        }
        for function in body.outline.functions.values() {
            function.params.iter().for_each(|param| adopt(param.expr, function.expr));
            adopt(function.body, function.expr);
        }
        self.parents = parents;
        self.places.shrink_to_fit();
    }

    /// A function is the parent of its parameters and its body.
    pub fn parent(&self, id: ExprId) -> Option<ExprId> {
        Some(self.parents[id.into_raw().into_u32() as usize]).filter(|&parent| parent != id)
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
