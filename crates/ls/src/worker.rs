//! Putting work on another thread, and calling it off.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

use brewin_base::limits::THREAD_STACK_BYTES;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Result;

use crate::errors::internal_error;

const REGULARS: usize = 2;

/// Does the work, and returns what delivers its result.
type Job = Box<dyn FnOnce() -> Box<dyn FnOnce()> + Send>;

/// A thread that gets work before tokio's pool does. That pool takes its threads in turn, and the
/// allocator would keep the memory of a whole analysis for each of them.
#[derive(Clone)]
struct Regular(Sender<(Job, Regular)>);

/// The last to finish is the first to be used again.
fn idle() -> MutexGuard<'static, Vec<Regular>> {
    static IDLE: LazyLock<Mutex<Vec<Regular>>> =
        LazyLock::new(|| Mutex::new((0..REGULARS).filter_map(|_| Regular::start()).collect()));
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Regular {
    fn start() -> Option<Regular> {
        let (sender, jobs) = channel::<(Job, Regular)>();
        let serve = move || {
            for (job, own) in jobs {
                let deliver = job();
                // The answer may bring the next request at once.
                idle().push(own);
                deliver();
            }
        };
        let builder = thread::Builder::new().stack_size(THREAD_STACK_BYTES);
        builder.spawn(serve).ok().map(|_| Regular(sender))
    }
}

/// Starts the work at once. A panic in it fails only this request.
pub(crate) fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> impl Future<Output = Result<T>> {
    let (request, (sender, result)) = (tracing::Span::current(), oneshot::channel());
    let job: Job = Box::new(move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| request.in_scope(work)));
        Box::new(move || _ = sender.send(outcome.ok()))
    });
    let regular = idle().pop();
    match regular {
        Some(regular) => _ = regular.0.send((job, regular.clone())),
        None => drop(tokio::task::spawn_blocking(move || job()())),
    }
    async { result.await.ok().flatten().ok_or_else(internal_error) }
}

/// Sets its flag when it is dropped.
#[derive(Debug, Default)]
pub(crate) struct CancelOnDrop(Arc<AtomicBool>);

impl CancelOnDrop {
    pub(crate) fn watcher(&self) -> impl Fn() -> bool + Send + Sync + use<> {
        let flag = Arc::clone(&self.0);
        move || flag.load(Ordering::Relaxed)
    }
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_knows_its_request_and_its_panic_fails_that_alone() {
        tracing::subscriber::set_global_default(tracing_subscriber::registry()).unwrap();
        let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
        let (_runtime, request) = (runtime.enter(), tracing::debug_span!("request").entered());
        let failed = runtime.block_on(on_worker(|| -> () { panic!("a worker's fault") }));
        assert_eq!(failed, Err(internal_error()));
        let seen = runtime.block_on(on_worker(|| tracing::Span::current().id()));
        assert_eq!(seen, Ok(Some(request.id().unwrap())));
    }
}
