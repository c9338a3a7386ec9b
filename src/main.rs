//! The `buyplan` program: arguments, logging and exit status.

#![forbid(unsafe_code)]

// Imports point only up this list.
// - `inert`: text that is safe in a CSV file
// - `files`: safe writes and free names
// - `watch`: folders, and the promise of one result for each drop
// - `cli`: arguments, configuration and exit status
mod cli;
mod files;
mod inert;
mod watch;

use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    // The library turns its dependencies' panics on damaged files and full disks into errors.
    let default_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if panic.location().is_none_or(|place| {
            !["calamine", "rust_xlsxwriter", "cfb"].iter().any(|name| place.file().contains(name))
        }) {
            default_hook(panic);
        }
    }));
    // A limit on the size of files then fails the write, as a full disk does, and not the process.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
    let status = cli::run().unwrap_or_else(|error| {
        let _ = writeln!(std::io::stderr(), "buyplan: {error:#}");
        cli::Status::of(&error)
    });
    ExitCode::from(status as u8)
}
