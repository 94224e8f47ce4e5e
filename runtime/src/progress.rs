//! The line on a terminal that says how long work is going.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::terminal::visible;

pub const QUIET_AT_FIRST: Duration = Duration::from_secs(1);
pub const BETWEEN_UPDATES: Duration = Duration::from_millis(200);
const CLEAR_LINE: &str = "\r\x1b[K";

static IS_SHOWN: AtomicBool = AtomicBool::new(false);

pub fn show(line: &str) {
    IS_SHOWN.store(true, Ordering::Relaxed);
    // A line that wrapped could not be cleared.
    let _ = write!(io::stderr(), "{CLEAR_LINE}{:.76}", visible(line));
}

pub fn clear() {
    if IS_SHOWN.swap(false, Ordering::Relaxed) {
        let _ = write!(io::stderr(), "{CLEAR_LINE}");
    }
}
