//! A line on a terminal that says how a long search is going, and is gone when that ends.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use skel_runtime::terminal::visible;

const QUIET_AT_FIRST: Duration = Duration::from_secs(1);
const BETWEEN_UPDATES: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Progress {
    /// None without a terminal.
    due: Option<Instant>,
    is_shown: bool,
}

impl Progress {
    pub fn new() -> Progress {
        let due = io::stderr().is_terminal().then(|| Instant::now() + QUIET_AT_FIRST);
        Progress { due, is_shown: false }
    }

    pub fn show(&mut self, line: impl FnOnce() -> String) {
        if self.due.is_some_and(|due| Instant::now() >= due) {
            (self.due, self.is_shown) = (Some(Instant::now() + BETWEEN_UPDATES), true);
            // A line that wrapped could not be cleared.
            let _ = write!(io::stderr(), "{CLEAR_LINE}{:.76}", visible(&line()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.is_shown {
            let _ = write!(io::stderr(), "{CLEAR_LINE}");
        }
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
