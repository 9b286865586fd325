//! Notices the end of the editor's process. Its pipes may stay open after it, in a child of its own.

/// Calls `on_end` once the process has ended. A process that cannot be seen from here, as from
/// inside a container, is not watched.
#[cfg(unix)]
pub(crate) fn watch(id: i64, on_end: impl FnOnce() + Send + 'static) {
    use std::thread;
    use std::time::Duration;

    use nix::errno::Errno;
    use nix::unistd::{Pid, getppid};

    let Some(process) = i32::try_from(id).ok().filter(|&id| id > 0).map(Pid::from_raw) else {
        return;
    };
    // A process that has ended exists until it is waited for, but it loses its children at once.
    let is_parent = getppid() == process;
    let is_running = move || match is_parent {
        true => getppid() == process,
        false => nix::sys::signal::kill(process, None) != Err(Errno::ESRCH),
    };
    if is_running() {
        thread::spawn(move || {
            while is_running() {
                thread::sleep(Duration::from_secs(1));
            }
            tracing::info!("the editor's process has ended");
            on_end();
        });
    }
}

/// Elsewhere only the closing of the pipes ends the session.
#[cfg(not(unix))]
pub(crate) fn watch(_id: i64, _on_end: impl FnOnce() + Send + 'static) {}
