//! The folder in which a certificate is compiled when the user keeps none.

use std::fs::{self, File};
use std::path::Path;
use std::{env, io};

use tempfile::{NamedTempFile, TempDir};

const PREFIX: &str = "skel-certificate";
const LOCK: &str = ".lock";

pub(super) struct Scratch {
    /// Tells the folder from one that a killed run left. It is closed before the folder goes.
    _lock: File,
    folder: TempDir,
}

impl Scratch {
    /// Also removes the folders that killed runs left.
    pub fn new() -> io::Result<Self> {
        sweep();
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir()?;
        // It gets its name once it is locked, so that no other run finds it free.
        let lock = NamedTempFile::new_in(&folder)?;
        // Where there are no locks, nothing is swept either.
        let _ = lock.as_file().lock();
        Ok(Scratch { _lock: lock.persist(folder.path().join(LOCK))?, folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

fn sweep() {
    for entry in fs::read_dir(env::temp_dir()).into_iter().flatten().flatten() {
        let lock = entry.path().join(LOCK);
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && lock.is_file()
            && File::open(lock).is_ok_and(|lock| lock.try_lock().is_ok())
        {
            // One that cannot be removed does no harm.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
