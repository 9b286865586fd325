use std::time::Duration;

/// What a run may use. `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    pub call_depth: usize,
    pub heap_bytes: usize,
    /// Counted afresh each time the machine is run or resumed.
    pub time: Option<Duration>,
    pub output_bytes: Option<usize>,
    /// Jumps and calls, with larger operations counted by their size.
    pub steps: Option<u64>,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            call_depth: 200_000,
            heap_bytes: 1 << 30,
            time: None,
            output_bytes: None,
            steps: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    CallDepth,
    Heap,
    Product,
    Time,
    Output,
    Steps,
}

const FORCINGS_PER_CALL: usize = 16;

fn bytes(count: usize) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.iter().find(|(shift, _)| count > 0 && count.trailing_zeros() >= *shift) {
        Some((shift, unit)) => format!("{} {unit}", count >> shift),
        None => format!("{count} bytes"),
    }
}

fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

impl Limits {
    /// Multiplying integers that fill the heap would take days, and could not be interrupted.
    pub(crate) fn product_bytes(&self) -> usize {
        self.heap_bytes / 256
    }

    /// A loop leaves a chain of delayed values as long as itself, and forcing that is no recursion.
    /// But an endless recursion may consist of nothing else.
    pub(crate) fn forcing_depth(&self) -> usize {
        self.call_depth.saturating_mul(FORCINGS_PER_CALL)
    }

    pub(crate) fn forcing_exceeded(&self) -> String {
        format!(
            "the run passed the limit of {} delayed values that wait for one another, {FORCINGS_PER_CALL} times the call depth limit",
            grouped(self.forcing_depth() as u64)
        )
    }

    pub(crate) fn exceeded(&self, limit: Limit) -> String {
        match limit {
            Limit::CallDepth => {
                format!(
                    "the run passed the call depth limit of {}",
                    grouped(self.call_depth as u64)
                )
            }
            Limit::Heap => {
                format!("the run passed the heap limit of {} of memory", bytes(self.heap_bytes))
            }
            Limit::Product => format!(
                "this product would pass the limit of {} for one integer, 1/256 of the heap limit of {} of memory",
                bytes(self.product_bytes()),
                bytes(self.heap_bytes)
            ),
            Limit::Time => {
                format!(
                    "the run passed the time limit of {} s",
                    self.time.unwrap_or_default().as_secs_f64()
                )
            }
            Limit::Output => {
                format!(
                    "the run passed the output limit of {}",
                    bytes(self.output_bytes.unwrap_or(0))
                )
            }
            Limit::Steps => {
                format!("the run passed the limit of {} steps", grouped(self.steps.unwrap_or(0)))
            }
        }
    }
}
