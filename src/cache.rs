//! Where `skel` keeps what it can make again.

use std::env;
use std::path::{self, PathBuf};

/// Absolute. None if the user has no home, and has named no other folder.
pub fn folder() -> Option<PathBuf> {
    let chosen = env::var_os("SKEL_CACHE").filter(|it| !it.is_empty()).map(PathBuf::from);
    path::absolute(chosen.or_else(|| Some(dirs::cache_dir()?.join("skel")))?).ok()
}
