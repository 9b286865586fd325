//! What one step did: in a sentence, and as the parts to highlight.

mod calls;
mod marks;
mod thunks;
mod values;
mod writes;

use brewin_base::TextRange;
use brewin_base::wording::{counted, listed, shortened};
use brewin_hir::Rules;
use brewin_interp::Outcome;
use brewin_interp::watch::{Call, Event, Point, Watch};
use brewin_runner::is_cut_off;

use crate::model::Traffic;
use crate::picture::{Names, Picture};
use crate::source::Source;

/// A sentence has at most this many clauses. One that is too long loses more, down to the last.
const MOST_CLAUSES: usize = 3;
const LONGEST_SENTENCE: usize = 170;

const LONGEST_CODE: usize = 48;

/// The run on both sides of one step.
pub(crate) struct Scene<'s> {
    pub(crate) watch: &'s Watch,
    pub(crate) rules: &'static Rules,
    pub(crate) source: &'s Source<'s>,
    pub(crate) names: &'s Names,
    pub(crate) before: &'s Picture,
    pub(crate) after: &'s Picture,
    pub(crate) point: &'s Point,
    pub(crate) ran: Option<TextRange>,
    pub(crate) console: &'s [Traffic],
    /// For the first step, how many came before it.
    pub(crate) skipped: Option<u64>,
}

/// How much a clause matters, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Aside,
    Lookup,
    Flow,
    Change,
    Call,
}

type Clause = (Weight, String);

fn code(text: &str) -> String {
    format!("`{}`", shortened(text, LONGEST_CODE).replace('`', "\\`"))
}

impl Scene<'_> {
    pub(crate) fn sentence(&self) -> String {
        if let Point::End(Outcome::Failed(error)) = self.point
            && !is_cut_off(error)
        {
            return format!("{}{}: {}", self.rules.error_prefix, error.kind, error.message);
        }
        let mut clauses = self.clauses();
        let length = |clauses: &[Clause]| clauses.iter().map(|it| it.1.len()).sum::<usize>();
        while clauses.len() > MOST_CLAUSES
            || (clauses.len() > 1 && length(&clauses) > LONGEST_SENTENCE)
        {
            let lightest = (0..clauses.len()).min_by_key(|&index| clauses[index].0);
            clauses.remove(lightest.unwrap_or(0));
        }
        let texts: Vec<String> = clauses.into_iter().map(|clause| clause.1).collect();
        let mut sentence = if texts.is_empty() { self.uneventful() } else { texts.join("; ") };
        if let Some(first) = sentence.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        sentence + "."
    }

    fn clauses(&self) -> Vec<Clause> {
        let mut clauses: Vec<Clause> = Vec::new();
        match self.skipped {
            Some(0) => clauses.push((Weight::Call, self.start())),
            Some(count) => {
                let steps = counted(count as usize, "step");
                clauses.push((Weight::Call, format!("the picture starts after {steps}")));
            }
            None => {
                let (writes, others): (Vec<&Event>, Vec<&Event>) = (self.watch.events().iter())
                    .partition(|event| matches!(event, Event::Wrote { .. }));
                // A thunk's value follows from what is read, and leads to what is printed after that.
                let reads = self.console.iter().rposition(|it| matches!(it, Traffic::Read(_)));
                let (asked, printed) = self.console.split_at(reads.map_or(0, |last| last + 1));
                clauses.extend(asked.iter().filter_map(traffic));
                clauses.extend(self.forced());
                clauses.extend(others.into_iter().filter_map(|event| self.clause(event)));
                clauses.extend(printed.iter().filter_map(traffic));
                clauses.extend(writes.into_iter().filter_map(|event| self.clause(event)));
                clauses.extend(self.ended_blocks());
                clauses.extend(self.entered_call());
            }
        }
        clauses.extend(self.exit());
        let mut said = Vec::new();
        clauses.retain(|clause| {
            let is_new = !said.contains(&clause.1);
            said.push(clause.1.clone());
            is_new
        });
        clauses
    }

    fn clause(&self, event: &Event) -> Option<Clause> {
        Some(match event {
            Event::Reached { name, address, owner, distance, .. } => {
                let is_written =
                    |it: &Event| matches!(it, Event::Wrote { address: at, .. } if at == address);
                if self.watch.events().iter().any(is_written) {
                    return None;
                }
                (
                    Weight::Lookup,
                    format!("{} was found in {}", code(name), caller(owner, *distance)),
                )
            }
            Event::Inherited { name, chain } => {
                let holder = self.ancestor(*chain.last()?);
                (Weight::Lookup, format!("{} was found in {holder}", code(name)))
            }
            Event::Wrote { .. } => (Weight::Change, self.write(event)?),
            Event::Resized { array, element, has_grown } => {
                let (array, element) = (self.mention(*array), self.introduce(*element));
                let verb = if *has_grown { "added to" } else { "taken from" };
                (Weight::Change, format!("{element} was {verb} the end of {array}"))
            }
            Event::Tested { condition, holds, is_loop } => {
                let sequel = match (is_loop, holds) {
                    (true, true) => ", so the loop goes on",
                    (true, false) => ", so the loop ends",
                    _ => "",
                };
                (Weight::Flow, format!("{} is {holds}{sequel}", self.quote(*condition)))
            }
            Event::Caught { exception, ended } => (Weight::Call, self.caught(exception, *ended)?),
            Event::Made(_) | Event::Copied(_) | Event::Forced { .. } => return None,
        })
    }

    fn quote(&self, range: TextRange) -> String {
        code(&self.source.excerpt(range, LONGEST_CODE + 1))
    }

    fn uneventful(&self) -> String {
        match (self.after.calls.last(), self.before.calls.last(), self.ran) {
            (Some(now), Some(earlier), _) if now.serial != earlier.serial => {
                let place = if now.is_script {
                    "at the top level".to_owned()
                } else {
                    format!("in {}", code(&now.name))
                };
                format!("the run is back {place}")
            }
            (.., Some(ran)) if let Some(keyword) = self.entered_statement(ran) => {
                format!("the {keyword} begins")
            }
            (.., Some(ran)) => format!("line {} ran", self.source.span(ran).line),
            _ => "the run goes on".to_owned(),
        }
    }

    /// The keyword of the statement at `outer`, if the run is now within that.
    fn entered_statement(&self, outer: TextRange) -> Option<String> {
        let &Point::Statement(inner) = self.point else { return None };
        let text = self.source.excerpt(outer, LONGEST_CODE);
        let keyword = text.split(|c: char| !c.is_alphanumeric()).find(|word| !word.is_empty())?;
        (outer.contains_range(inner) && outer.start() < inner.start()).then(|| code(keyword))
    }

    /// The variables of a call that goes on, which are gone.
    fn ended_blocks(&self) -> Option<Clause> {
        let goes_on = |call: &&Call| self.after.calls.iter().any(|it| it.serial == call.serial);
        let call = self.before.calls.iter().rfind(goes_on)?;
        let bindings = call.scopes.iter().flat_map(|scope| &scope.bindings);
        let gone = bindings.filter(|binding| {
            self.before.id_at(&binding.address).is_some() && !self.after.binds(&binding.address)
        });
        let names: Vec<String> = gone.map(|binding| code(&binding.held.name)).collect();
        let whose = if names.len() == 1 { "its" } else { "their" };
        (!names.is_empty()).then(|| {
            (
                Weight::Aside,
                format!("{} ended with {whose} {}", listed(names, "and"), self.rules.words.scope),
            )
        })
    }
}

fn caller(name: &str, distance: usize) -> String {
    match distance {
        1 => format!("the caller, {}", code(name)),
        _ => format!("{}, {distance} calls further out", code(name)),
    }
}

fn traffic(traffic: &Traffic) -> Option<Clause> {
    let text = match traffic {
        Traffic::Printed(text) => match text.trim_end_matches('\n') {
            _ if text.is_empty() => return None,
            "" => "a line break was printed".to_owned(),
            text => format!("{} was printed", code(text.trim_start_matches('\n'))),
        },
        Traffic::Read(line) if line.is_empty() => "an empty line was read".to_owned(),
        Traffic::Read(line) => format!("{} was read", code(line)),
    };
    Some((Weight::Flow, text))
}
