//! Failures on demand, for the tests of the real program. A release build has none of them.
//!
//! `BUYPLAN_FAULT` is `abort:STEP` or `error:STEP` for a step of a job, where an error lasts while
//! the file named by `BUYPLAN_FAULT_WHILE` exists. With `worker`, a file whose name starts with
//! `panic`, `abort`, `hang` or `slow` makes its child do that.

use std::io;
use std::time::Duration;

fn fault() -> Option<String> {
    if cfg!(debug_assertions) { std::env::var("BUYPLAN_FAULT").ok() } else { None }
}

/// Marks the moment after a step of a job.
pub(super) fn after(step: &str) -> io::Result<()> {
    match fault().as_deref().and_then(|fault| fault.split_once(':')) {
        Some(("abort", at)) if at == step => std::process::exit(99),
        Some(("error", at))
            if at == step
                && std::env::var_os("BUYPLAN_FAULT_WHILE")
                    .is_none_or(|path| std::path::Path::new(&path).exists()) =>
        {
            Err(io::ErrorKind::StorageFull.into())
        }
        _ => Ok(()),
    }
}

pub fn in_worker(name: &str) {
    if fault().as_deref() != Some("worker") {
        return;
    }
    assert!(!name.starts_with("panic"), "injected panic");
    if name.starts_with("abort") {
        std::process::abort();
    }
    for (start, seconds) in [("hang", 3600), ("slow", 1)] {
        if name.starts_with(start) {
            std::thread::sleep(Duration::from_secs(seconds));
        }
    }
}
