//! The files that this command has read, none of which its output may replace.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use skel_codegen::output::Update;

use crate::failure::{Failure, Outcome};

pub fn note(path: &Path) {
    inputs().extend(path.canonicalize());
}

/// Fails if `update` would change or remove an input, under whatever name.
pub fn spare(update: &Update) -> Outcome<()> {
    let is_input = |path: &&Path| path.canonicalize().is_ok_and(|path| inputs().contains(&path));
    match update.stale().find(is_input) {
        None => Ok(()),
        Some(path) => Err(Failure::new(format!(
            "{} is an input of this command; write to another file",
            path.display()
        ))),
    }
}

fn inputs() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}
