//! A line on a terminal that says how a long search is going, and is gone when that ends.

use std::io::{self, IsTerminal};
use std::time::Instant;

use skel_runtime::progress::{self, BETWEEN_UPDATES, QUIET_AT_FIRST};

pub struct Progress {
    /// None without a terminal.
    due: Option<Instant>,
}

impl Progress {
    pub fn new() -> Progress {
        let due = io::stderr().is_terminal().then(|| Instant::now() + QUIET_AT_FIRST);
        Progress { due }
    }

    pub fn show(&mut self, line: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            self.due = Some(Instant::now() + BETWEEN_UPDATES);
            progress::show(&line());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        progress::clear();
    }
}

/// Such as `1 test` or `12,345 tests`.
pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = grouped(count);
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn grouped(count: impl ToString) -> String {
    let digits = count.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join(",")
}
