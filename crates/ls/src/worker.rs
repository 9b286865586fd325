//! Putting work on another thread, and calling it off.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tower_lsp::jsonrpc::Result;

use crate::errors::internal_error;

/// Starts the work at once. A panic in it fails only this request.
pub(crate) fn on_worker<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> impl Future<Output = Result<T>> {
    let request = tracing::Span::current();
    let worker = tokio::task::spawn_blocking(move || request.in_scope(work));
    async { worker.await.map_err(|_| internal_error()) }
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
