//! A copy of the standard library in the user's cache, since an editor can only show a file.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};

use skel_codegen::output::Update;
use skel_lang::analysis::{LIBRARY_TEXT, identity};

pub struct Library {
    pub path: PathBuf,
    is_written: OnceCell<bool>,
}

impl Library {
    pub fn new(cache: &Path) -> Self {
        let path = cache.join(concat!("library-", env!("CARGO_PKG_VERSION"), "/std.sk"));
        Library { path: identity(&path), is_written: OnceCell::new() }
    }

    /// Nothing if it cannot be written.
    pub fn file(&self) -> Option<&Path> {
        self.is_written.get_or_init(|| self.write()).then_some(&self.path)
    }

    fn write(&self) -> bool {
        fs::read(&self.path).is_ok_and(|bytes| bytes == LIBRARY_TEXT.as_bytes())
            || Update::replace(&self.path, LIBRARY_TEXT.into()).apply().is_ok()
    }
}
