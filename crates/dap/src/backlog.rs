//! Paces what a program prints. An editor takes messages in order, so a flood of output would
//! keep it from seeing a stop for minutes.
//!
//! Output waits here and goes out at a steady rate. When more waits than may, the older part is
//! left out, and a line in its place says how much.

use std::collections::VecDeque;
use std::time::Duration;

use brewin_base::wording::counted;

use crate::wire::Category;

/// Output is weighed in bytes, with this much more for each line and twice that for each event.
const LINE: usize = 64;
const PER_SECOND: usize = 2_000 * LINE;
/// What may go out at once after a quiet spell.
const BURST: usize = 5_000 * LINE;
/// All that waits is sent when the run stops by itself. This is about 250,000 short lines.
const MOST_WAITING_EVENTS: usize = 6_000;
const MOST_WAITING_BYTES: usize = 2 << 20;
/// What is kept of output that is cut.
const TAIL: usize = 1_000 * LINE;
/// An editor draws the whole of an event, even if one line of it is in view.
const EVENT: usize = 50 * LINE;

/// The text of one event.
struct Piece {
    category: Category,
    text: String,
    weight: usize,
}

#[derive(Default)]
struct Omission {
    lines: usize,
    characters: usize,
}

pub(crate) struct Backlog {
    waiting: VecDeque<Piece>,
    weight: usize,
    bytes: usize,
    /// The weight that may go out now.
    allowance: usize,
    /// What is left out before the first piece that waits.
    omission: Omission,
    /// The program outruns the rate, so only its newest output is kept.
    is_flooded: bool,
}

impl Backlog {
    pub(crate) fn new() -> Backlog {
        Backlog {
            waiting: VecDeque::new(),
            weight: 0,
            bytes: 0,
            allowance: BURST,
            omission: Omission::default(),
            is_flooded: false,
        }
    }

    pub(crate) fn push(&mut self, category: Category, mut text: &str) {
        while !text.is_empty() {
            let most = &text[..text.floor_char_boundary(EVENT)];
            let part = most.find('\n').map_or(most, |end| &most[..=end]);
            self.push_part(category, part);
            text = &text[part.len()..];
            if self.is_flooded {
                self.keep_tail();
            } else if self.waiting.len() > MOST_WAITING_EVENTS || self.bytes > MOST_WAITING_BYTES {
                self.cut();
            }
        }
    }

    /// Takes a line or a part of one. A piece ends with a line, unless that is very long.
    fn push_part(&mut self, category: Category, part: &str) {
        let has_room = |last: &Piece| {
            let most = if last.text.ends_with('\n') { EVENT } else { 4 * EVENT };
            last.category == category && last.weight < most
        };
        let mut weight = part.len() + if part.ends_with('\n') { LINE } else { 0 };
        match self.waiting.back_mut().filter(|last| has_room(last)) {
            Some(last) => {
                last.text += part;
                last.weight += weight;
            }
            None => {
                weight += 2 * LINE;
                self.waiting.push_back(Piece { category, text: part.to_owned(), weight });
            }
        }
        self.weight += weight;
        self.bytes += part.len();
    }

    /// Whether it holds enough for some to be sent before the run's slice of time is over, lest
    /// the start of the output be left out.
    pub(crate) fn is_due(&self) -> bool {
        !self.is_flooded && self.allowance >= TAIL && self.weight >= self.allowance
    }

    /// Gives up all but the newest output, if there is much.
    pub(crate) fn cut(&mut self) {
        if self.weight > BURST {
            self.is_flooded = true;
            self.keep_tail();
        }
    }

    fn keep_tail(&mut self) {
        while self.weight > TAIL
            && let Some(oldest) = self.waiting.pop_front()
        {
            self.weight -= oldest.weight;
            self.bytes -= oldest.text.len();
            self.omission.lines += oldest.text.bytes().filter(|&byte| byte == b'\n').count();
            self.omission.characters += oldest.text.chars().count();
        }
    }

    /// The events that may go out, now that so much more time has passed.
    pub(crate) fn take_due(&mut self, passed: Duration) -> Vec<(Category, String)> {
        let earned = (passed.as_secs_f64() * PER_SECOND as f64) as usize;
        self.allowance = self.allowance.saturating_add(earned).min(BURST);
        match self.is_flooded {
            true if self.allowance < TAIL => Vec::new(),
            true => {
                self.is_flooded = self.omission.characters > 0;
                self.take(TAIL)
            }
            false => self.take(self.allowance),
        }
    }

    pub(crate) fn take_all(&mut self) -> Vec<(Category, String)> {
        self.is_flooded = false;
        self.take(usize::MAX)
    }

    fn take(&mut self, mut most: usize) -> Vec<(Category, String)> {
        let mut events = Vec::from_iter(self.take_note().map(|note| (Category::Console, note)));
        while let Some(piece) = self.waiting.pop_front_if(|piece| piece.weight <= most) {
            most -= piece.weight;
            self.weight -= piece.weight;
            self.bytes -= piece.text.len();
            self.allowance = self.allowance.saturating_sub(piece.weight);
            events.push((piece.category, piece.text));
        }
        events
    }

    fn take_note(&mut self) -> Option<String> {
        let amount = match std::mem::take(&mut self.omission) {
            Omission { characters: 0, .. } => return None,
            Omission { lines: 0, characters } => counted(characters, "character"),
            Omission { lines, .. } => counted(lines, "line"),
        };
        Some(format!(
            "… {amount} of output held back: too fast to show. `brewin run` prints it all.\n"
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLICE: Duration = Duration::from_millis(20);

    /// Prints the numbers from 0 on, so many in each slice of time. Returns what went out.
    fn count(backlog: &mut Backlog, slices: usize, each: usize) -> Vec<(Category, String)> {
        let mut events = Vec::new();
        for number in 0..slices * each {
            backlog.push(Category::Stdout, &format!("{number}\n"));
            if (number + 1) % each == 0 {
                events.extend(backlog.take_due(SLICE));
            } else if backlog.is_due() {
                events.extend(backlog.take_due(Duration::ZERO));
            }
        }
        events
    }

    /// The lines shown and held back, after checking that each note stands for just its gap.
    fn tally(events: &[(Category, String)]) -> (usize, usize) {
        let (mut shown, mut held) = (0, 0);
        for (category, text) in events {
            if *category == Category::Console {
                held += text.split(' ').nth(1).unwrap().replace(',', "").parse::<usize>().unwrap();
                continue;
            }
            for line in text.lines() {
                assert_eq!(line, (shown + held).to_string());
                shown += 1;
            }
        }
        (shown, held)
    }

    #[test]
    fn output_within_the_rate_goes_out_at_once() {
        assert_eq!(tally(&count(&mut Backlog::new(), 1_000, 30)), (30_000, 0));
    }

    #[test]
    fn a_long_output_waits_and_loses_nothing() {
        let mut backlog = Backlog::new();
        let mut events = count(&mut backlog, 1, 100_000);
        assert!((4_000..=5_000).contains(&tally(&events).0));
        events.extend(backlog.take_all());
        assert_eq!(tally(&events), (100_000, 0));
    }

    #[test]
    fn five_seconds_of_a_flood_show_its_start_its_end_and_each_gap() {
        let mut backlog = Backlog::new();
        let mut events = count(&mut backlog, 250, 2_000);
        events.extend(backlog.take_all());
        let (shown, held) = tally(&events);
        assert_eq!(shown + held, 500_000);
        assert!((10_000..=16_000).contains(&shown), "{shown}");
        assert!(events[0].1.starts_with("0\n") && events.last().unwrap().1.ends_with("499999\n"));
    }

    #[test]
    fn a_cut_leaves_little_to_send() {
        let mut backlog = Backlog::new();
        let mut events = count(&mut backlog, 1, 50_000);
        let early = tally(&events).0;
        backlog.cut();
        events.extend(backlog.take_all());
        let (shown, held) = tally(&events);
        assert_eq!(shown + held, 50_000);
        assert!((800..=1_000).contains(&(shown - early)));
    }

    #[test]
    fn output_is_whole_again_after_a_flood() {
        let mut backlog = Backlog::new();
        count(&mut backlog, 1, 400_000);
        backlog.take_due(Duration::from_secs(1));
        backlog.take_due(Duration::from_secs(1));
        let mut events = count(&mut backlog, 1, 20_000);
        events.extend(backlog.take_all());
        assert_eq!(tally(&events), (20_000, 0));
    }

    #[test]
    fn one_huge_line_is_counted_in_characters() {
        let mut backlog = Backlog::new();
        backlog.push(Category::Stdout, &"€".repeat(3_000_000));
        let events = backlog.take_all();
        let shown: usize = events[1..].iter().map(|(_, text)| text.chars().count()).sum();
        assert!((1..TAIL).contains(&shown));
        assert!(events[0].1.contains(&counted(3_000_000 - shown, "character")));
    }
}
