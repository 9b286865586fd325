//! Cuts a program down to the part that shows a fault.
//!
//! Cuts along the syntax tree come first, since they tend to leave a valid program. Lines, words
//! and characters follow, for what the tree cannot express and for text that does not parse.

mod simplify;

use std::ops::Range;
use std::panic::catch_unwind;

use brewin_base::Language;
use brewin_syntax::{Parse, SyntaxNode};
pub use simplify::simplify;

/// How far below a node its replacement may lie. A statement is two levels below its `if`.
const HOIST_DEPTH: usize = 3;

/// The longest run of lines, words or characters that is tried at every position.
const SHORT_RUN: usize = 4;

/// What a test says of a smaller program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    ShowsFault,
    LacksFault,
    /// Keep the smallest program so far: the time is up, or the user has cancelled.
    Stop,
}

/// The smallest program found that shows the fault which `text` shows. The result depends only on
/// the text and the verdicts. `test` also gets programs that do not parse or never end.
pub fn shrink(language: Language, text: &str, test: impl FnMut(&str) -> Verdict) -> String {
    let mut shrinker = Shrinker { language, best: text.to_owned(), test };
    _ = shrinker.run();
    shrinker.best
}

/// Replaces a range of the text with a part of itself, which may be empty.
struct Cut {
    whole: Range<usize>,
    kept: Range<usize>,
}

struct Stopped;

struct Shrinker<F> {
    language: Language,
    best: String,
    test: F,
}

impl<F: FnMut(&str) -> Verdict> Shrinker<F> {
    fn run(&mut self) -> Result<(), Stopped> {
        // A finer pass runs only once the coarser ones find nothing.
        while self.cut_nodes()?
            || self.cut_runs(lines)?
            || self.cut_runs(words)?
            || self.cut_runs(characters)?
        {}
        Ok(())
    }

    fn accepts(&mut self, Cut { whole, kept }: &Cut) -> Result<bool, Stopped> {
        let parts = [0..whole.start, kept.clone(), whole.end..self.best.len()];
        let smaller = parts.map(|part| &self.best[part]).concat();
        match (self.test)(&smaller) {
            Verdict::ShowsFault => self.best = smaller,
            Verdict::LacksFault => return Ok(false),
            Verdict::Stop => return Err(Stopped),
        }
        Ok(true)
    }

    /// Works from the end, so that a use goes before its definition is tried.
    fn cut_nodes(&mut self) -> Result<bool, Stopped> {
        let (length, mut untried) = (self.best.len(), self.best.len());
        'reparse: loop {
            // The fault may be a panic of the parser.
            let (language, text) = (self.language, &self.best);
            let cuts = catch_unwind(|| node_cuts(&Parse::new(language, text).root(), untried));
            for cut in cuts.unwrap_or_default() {
                if self.accepts(&cut)? {
                    untried = cut.whole.start + cut.kept.len();
                    continue 'reparse;
                }
            }
            return Ok(self.best.len() < length);
        }
    }

    /// Deletes runs of pieces: halves first, then quarters, and so on down to single ones.
    fn cut_runs(&mut self, boundaries: fn(&str) -> Vec<usize>) -> Result<bool, Stopped> {
        let (length, mut bounds) = (self.best.len(), boundaries(&self.best));
        let mut run = bounds.len() - 1;
        while run > 0 {
            let mut first = 0;
            while first + run < bounds.len() {
                if self.accepts(&Cut { whole: bounds[first]..bounds[first + run], kept: 0..0 })? {
                    bounds = boundaries(&self.best);
                } else {
                    first += if run > SHORT_RUN { run } else { 1 };
                }
            }
            run = if run > SHORT_RUN { (run / 2).max(SHORT_RUN) } else { run - 1 };
        }
        Ok(self.best.len() < length)
    }
}

/// For each node that ends by `end`, outermost and last first: its deletion, and its replacement
/// with each node near below it.
fn node_cuts(root: &SyntaxNode, end: usize) -> Vec<Cut> {
    let range = |node: &SyntaxNode| Range::<usize>::from(node.text_range());
    let (mut cuts, mut pending) = (Vec::new(), vec![root.clone()]);
    while let Some(node) = pending.pop() {
        pending.extend(node.children());
        let whole = range(&node);
        if whole.is_empty() || whole.end > end {
            continue;
        }
        cuts.push(Cut { whole: whole.clone(), kept: 0..0 });
        let mut level = vec![node];
        for _ in 0..HOIST_DEPTH {
            level = level.iter().flat_map(SyntaxNode::children).collect();
            let parts = level.iter().map(range).filter(|part| !part.is_empty() && *part != whole);
            cuts.extend(parts.map(|kept| Cut { whole: whole.clone(), kept }));
        }
    }
    cuts
}

/// Both ends of the text, and each offset between two characters that `splits` tells apart.
fn boundaries(text: &str, splits: fn(char, char) -> bool) -> Vec<usize> {
    let pairs = text.chars().zip(text.char_indices().skip(1));
    let inner = pairs.filter(|&(before, (_, after))| splits(before, after)).map(|(_, (at, _))| at);
    [0].into_iter().chain(inner).chain((!text.is_empty()).then_some(text.len())).collect()
}

fn lines(text: &str) -> Vec<usize> {
    boundaries(text, |before, _| before == '\n')
}

/// Each word or symbol, with the white space that follows it.
fn words(text: &str) -> Vec<usize> {
    boundaries(text, |before, after| {
        !(after.is_whitespace() || before.is_alphanumeric() && after.is_alphanumeric())
    })
}

fn characters(text: &str) -> Vec<usize> {
    boundaries(text, |_, _| true)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(shows_fault: bool) -> Verdict {
        if shows_fault { Verdict::ShowsFault } else { Verdict::LacksFault }
    }

    #[test]
    fn a_valid_program_loses_everything_around_its_fault() {
        let text = "func f(a) { return a; }\nfunc main() {\n  x = 1;\n  while (x < 9) {\n    \
            if (x > 2) { print(f(x + 8 / 0), 5); } else { x = 3; }\n  }\n}\n";
        let small = shrink(Language::Brewin, text, |text| {
            verdict(text.contains("8 / 0") && !Parse::new(Language::Brewin, text).has_errors())
        });
        assert_eq!(small, "func n(){8 / 0;}");
    }

    #[test]
    fn text_that_does_not_parse_shrinks_to_its_characters() {
        for &language in Language::ALL {
            let test = |text: &str| verdict(text.contains('🐝') && text.contains('é'));
            assert_eq!(shrink(language, "}} \"a🐝b\r\n(( /* café", test), "🐝é");
            assert_eq!(shrink(language, "a b", |_| Verdict::ShowsFault), "");
        }
    }

    #[test]
    fn stopping_keeps_the_smallest_so_far() {
        let mut verdicts = [Verdict::LacksFault, Verdict::ShowsFault, Verdict::Stop].into_iter();
        let small = shrink(Language::Minila, "a := 1; b := 2;", |_| verdicts.next().unwrap());
        assert_eq!(small, "a := 1;");
    }
}
