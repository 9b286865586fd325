//! Earlier states of a run, dense near the present and sparse far from it.

use std::time::{Duration, Instant};

const MOST_CHECKPOINTS: usize = 32;
const MOST_BYTES: usize = 256 << 20;

/// So many are kept even beyond `MOST_BYTES`: a step back may pass the newest.
const FEWEST_CHECKPOINTS: usize = 2;
const LARGEST_STATE: usize = 512 << 20;

/// A run goes on for this many times as long as its last checkpoint took to make.
const RUN_PER_SAVE: u32 = 8;
/// A step back may replay the stretch between two checkpoints twice. So the stretch is cut to
/// this, as long as saving then takes no more than half of the time.
const LONGEST_STRETCH: Duration = Duration::from_millis(150);

fn stretch_after(saving: Duration) -> Duration {
    (saving * RUN_PER_SAVE).min(LONGEST_STRETCH).max(saving)
}

struct Checkpoint<T> {
    tick: u64,
    bytes: usize,
    state: T,
}

pub(crate) struct Checkpoints<T> {
    /// The state at tick 0, which is always kept.
    start: T,
    /// In order, and none later than the present.
    later: Vec<Checkpoint<T>>,
    /// How much longer the run goes before the next one.
    wait: Duration,
}

impl<T> Checkpoints<T> {
    pub(crate) fn new(start: T) -> Checkpoints<T> {
        Checkpoints { start, later: Vec::new(), wait: Duration::ZERO }
    }

    /// Saves the state, of so many bytes, if the run has gone on long enough since the last.
    /// `save` gets a state that is no longer kept, if there is one, to reuse its memory.
    pub(crate) fn offer(
        &mut self,
        ran: Duration,
        tick: u64,
        bytes: usize,
        save: impl FnOnce(Option<T>) -> T,
    ) {
        self.wait = self.wait.saturating_sub(ran);
        if !self.wait.is_zero() || bytes > LARGEST_STATE {
            return;
        }
        let started = Instant::now();
        let held = |later: &[Checkpoint<T>]| later.iter().map(|saved| saved.bytes).sum::<usize>();
        let mut dropped = None;
        while self.later.len() >= MOST_CHECKPOINTS
            || (self.later.len() >= FEWEST_CHECKPOINTS && held(&self.later) + bytes > MOST_BYTES)
        {
            dropped = Some(self.later.remove(self.least_missed(tick)).state);
        }
        self.later.push(Checkpoint { tick, bytes, state: save(dropped) });
        self.wait = stretch_after(started.elapsed());
    }

    /// The one that leaves the smallest gap for its distance from the present. It is never the
    /// newest, which a step back just after the next save needs.
    fn least_missed(&self, now: u64) -> usize {
        let loss = |&index: &usize| {
            let before = index.checked_sub(1).map_or(0, |before| self.later[before].tick);
            let after = self.later.get(index + 1).map_or(now, |after| after.tick);
            (after - before) as f64 / (now - after + 1) as f64
        };
        (0..self.later.len().saturating_sub(1))
            .min_by(|a, b| loss(a).total_cmp(&loss(b)))
            .unwrap_or(0)
    }

    /// The last state before `tick`. Later ones are dropped, since running on makes them again.
    pub(crate) fn rewind(&mut self, tick: u64) -> &mut T {
        self.later.retain(|saved| saved.tick < tick);
        self.later.last_mut().map_or(&mut self.start, |saved| &mut saved.state)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after_run(ticks: u64, bytes: usize) -> Checkpoints<u64> {
        let mut checkpoints = Checkpoints::new(0);
        for tick in 1..=ticks {
            checkpoints.offer(Duration::MAX, tick, bytes, |_| tick);
        }
        checkpoints
    }

    #[test]
    fn going_back_replays_in_proportion_to_the_distance() {
        let mut checkpoints = after_run(10_000, 1);
        assert_eq!(checkpoints.later.len(), MOST_CHECKPOINTS);
        for distance in [1, 10, 100, 1_000, 5_000] {
            let target = 10_000 - distance;
            let replayed = target - *checkpoints.rewind(target);
            assert!((1..=distance + 1).contains(&replayed), "{replayed} for {distance}");
        }
        assert_eq!(*checkpoints.rewind(1), 0);
    }

    #[test]
    fn large_states_are_kept_within_the_memory_bound() {
        assert_eq!(after_run(100, MOST_BYTES / 3).later.len(), 3);
        assert_eq!(after_run(100, LARGEST_STATE + 1).later.len(), 0);
    }

    #[test]
    fn the_two_newest_of_very_large_states_are_kept() {
        let mut checkpoints = after_run(100, MOST_BYTES + 1);
        assert_eq!([101, 100, 99].map(|tick| *checkpoints.rewind(tick)), [100, 99, 0]);
    }

    #[test]
    fn a_slow_save_shortens_the_stretch_but_takes_at_most_half_of_the_run() {
        let stretch = |saving| stretch_after(Duration::from_millis(saving)).as_millis();
        assert_eq!([1, 100, 400].map(stretch), [8, 150, 400]);
    }
}
