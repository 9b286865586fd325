//! Parses only the items that an edit touched, and shares the rest of the tree.

use brewin_base::limits::SOURCE_BYTES;
use brewin_base::{TextEdit, TextRange, TextSize};

use crate::Parse;
use crate::builder::GreenElement;
use crate::grammar::Grammar;
use crate::lexer::MOST_ERRORS;
use crate::parse::run;
use crate::parser::Output;

impl Parse {
    /// The parse of the edited text. Where the grammar allows, only the functions that the edit
    /// touched are parsed again, and the rest of the tree is shared.
    pub fn edited(&self, edit: &TextEdit) -> Parse {
        let text = TextEdit::apply_all(self.text(), std::slice::from_ref(edit));
        match self.reparse(edit, &text) {
            Some(output) => Parse::assemble(self.lexicon(), text.into(), output),
            None => self.with_text(&text),
        }
    }

    fn reparse(&self, edit: &TextEdit, text: &str) -> Option<Output> {
        // Past the cap, which errors are kept depends on the whole file.
        if self.restarts.is_empty() || text.len() > SOURCE_BYTES || self.errors.len() >= MOST_ERRORS
        {
            return None;
        }
        let moved = |range: TextRange| range + TextSize::of(&edit.text) - edit.range.len();
        // The window opens at the last head that the edit left alone. It closes with the first
        // on a later line, to see that the parser is back in step.
        let line_end = self.text()[edit.range.end().into()..].find(['\n', '\r']);
        let line_end = line_end
            .map_or(TextSize::of(self.text()), |at| edit.range.end() + TextSize::new(at as u32));
        let before = self.restarts.partition_point(|head| head.end() < edit.range.start());
        let after = self.restarts.partition_point(|head| head.start() < line_end);
        let start = before.checked_sub(1).map_or(0.into(), |index| self.restarts[index].start());
        let sentinel = self.restarts.get(after).copied();
        let window = &text[..sentinel.map_or(text.len(), |head| moved(head).end().into())];
        let mut new = run(self.lexicon(), window, start, Grammar::of(self.lexicon()).root);
        if new.errors.len() >= MOST_ERRORS
            || sentinel.is_some_and(|head| new.restarts.pop() != Some(moved(head)))
        {
            return None;
        }
        let past_the_end = TextSize::new(u32::MAX);
        let old_end = sentinel.map_or(past_the_end, TextRange::start);
        let new_end = sentinel.map_or(past_the_end, |head| moved(head).start());

        let earlier = self.errors.iter().filter(|error| error.range.start() < start).cloned();
        let within = new.errors.into_iter().filter(|error| error.range.start() < new_end);
        let later = self.errors.iter().filter(|error| error.range.start() >= old_end);
        let later = later.map(|error| error.clone().map_ranges(moved));
        let errors: Vec<_> = earlier.chain(within).chain(later).collect();

        let mut restarts = self.restarts[..before.saturating_sub(1)].to_vec();
        restarts.extend(new.restarts);
        restarts.extend(self.restarts[after..].iter().copied().map(moved));

        let old = || with_offsets(self.green().children().map(|child| child.to_owned()), 0.into());
        let mut elements = Vec::with_capacity(self.green().children().len() + 2);
        elements.extend(old().take_while(|(at, _)| *at < start));
        let first = elements.len();
        elements.extend(with_offsets(new.elements, start).take_while(|(at, _)| *at < new_end));
        // An edit between two items leaves the window's first one as it was.
        if let (Some(new), Some(old)) = (elements.get_mut(first), old().nth(first))
            && *new == old
        {
            *new = old;
        }
        elements.extend(old().skip_while(|(at, _)| *at < old_end));
        let elements = elements.into_iter().map(|(_, element)| element).collect();
        (errors.len() < MOST_ERRORS).then_some(Output { elements, errors, restarts })
    }
}

fn with_offsets(
    elements: impl IntoIterator<Item = GreenElement>,
    start: TextSize,
) -> impl Iterator<Item = (TextSize, GreenElement)> {
    elements.into_iter().scan(start, |next, element| {
        let offset = *next;
        *next += element.text_len();
        Some((offset, element))
    })
}
