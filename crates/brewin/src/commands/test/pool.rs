//! Works through tests on several threads, and shows how far that is.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::progress::Progress;
use crate::deep_thread;

/// Calls `work` with each index of `paths` on `jobs` threads, and gives `take` the results in order.
pub(super) fn run_all<R: Send>(
    paths: &[&Path],
    jobs: usize,
    progress: &mut Progress,
    work: &(dyn Fn(usize) -> R + Sync),
    take: &mut dyn FnMut(R, &mut Progress) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let next = &AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for sender in vec![sender; jobs.min(paths.len())] {
            deep_thread().spawn_scoped(scope, move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if index >= paths.len() || sender.send((index, work(index))).is_err() {
                        break;
                    }
                }
            })?;
        }
        let mut waiting: Vec<Option<R>> = paths.iter().map(|_| None).collect();
        let (mut done, mut taken) = (0, 0);
        while let Some(path) = paths.get(taken) {
            if let Some(result) = waiting[taken].take() {
                taken += 1;
                take(result, progress)?;
                continue;
            }
            progress.show(done, paths.len(), path);
            match receiver.recv_timeout(Duration::from_millis(200)) {
                Ok((index, result)) => {
                    waiting[index] = Some(result);
                    done += 1;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    })
}
