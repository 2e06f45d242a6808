//! Letting short queries go ahead of long work.

/// Lowers the priority of this thread, for good, and of the threads that it starts.
///
/// Only Linux has a priority for each thread; elsewhere the call would slow the whole process.
pub(crate) fn yield_to_queries() {
    // It fails only where the priority is lower already.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::setpriority_process(None, 10);
}
