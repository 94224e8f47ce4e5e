//! The interpreters that have been built, in the user's cache.
//!
//! An interpreter is named by its own checksum, and a key is a small file that holds such a name.
//! So whatever is cut short or damaged is not found, and gets built again.

use std::fmt::{self, Debug, Display, Write};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, io};

use xxhash_rust::xxh64::{Xxh64, xxh64};

use super::cargo;
use crate::failure::{Failure, Outcome};
use crate::terminal;

const KEPT_UNUSED: Duration = Duration::from_secs(30 * 24 * 60 * 60);

pub struct Cache(PathBuf);

#[derive(Clone, Copy)]
pub struct Key(u64);

impl Cache {
    pub fn open() -> Outcome<Cache> {
        let missing = || Failure::new("there is no folder for the cache; name one in SKEL_CACHE");
        Ok(Cache(crate::cache::folder().ok_or_else(missing)?.join("native")))
    }

    pub fn find(&self, key: Key) -> Option<PathBuf> {
        let key = self.entry(key);
        let checksum = u64::from_str_radix(&fs::read_to_string(&key).ok()?, 16).ok()?;
        let interpreter = self.interpreter(Key(checksum));
        (xxh64(&fs::read(&interpreter).ok()?, 0) == checksum).then_some(())?;
        for used in [&key, &interpreter] {
            // A cache that is read-only is never pruned either.
            let _ = File::open(used).and_then(|file| file.set_modified(SystemTime::now()));
        }
        Some(interpreter)
    }

    /// The interpreter of a package, which `key` finds from now on.
    pub fn find_or_build(
        &self,
        key: Key,
        name: &str,
        package: &[(String, String)],
    ) -> Outcome<PathBuf> {
        let _turn = self.wait_for_turn().map_err(|error| self.unwritable(error))?;
        let code = Key::of(package);
        let built = match self.find(code) {
            Some(found) => found,
            None => cargo::build(&self.0.join("package"), name, package)?,
        };
        self.prune();
        self.keep(&built, [code, key]).map_err(|error| self.unwritable(error))
    }

    /// All builds share one package and its compiled dependencies, so they take turns.
    fn wait_for_turn(&self) -> io::Result<File> {
        fs::create_dir_all(self.0.join("kept"))?;
        let lock = File::create(self.0.join("lock"))?;
        if let Err(fs::TryLockError::WouldBlock) = lock.try_lock() {
            terminal::say("Waiting for another build");
        }
        lock.lock()?;
        Ok(lock)
    }

    fn keep(&self, built: &Path, keys: [Key; 2]) -> io::Result<PathBuf> {
        let checksum = Key(xxh64(&fs::read(built)?, 0));
        let (interpreter, partial) = (self.interpreter(checksum), self.0.join("partial"));
        if interpreter != built {
            fs::copy(built, &partial)?;
            fs::rename(&partial, &interpreter)?;
        }
        for key in keys {
            fs::write(self.entry(key), checksum.to_string())?;
        }
        Ok(interpreter)
    }

    fn prune(&self) {
        for entry in fs::read_dir(self.0.join("kept")).into_iter().flatten().flatten() {
            let age = entry.metadata().and_then(|it| it.modified()).map(|time| time.elapsed());
            if matches!(age, Ok(Ok(age)) if age > KEPT_UNUSED) {
                // One that cannot be removed does no harm.
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    fn entry(&self, key: Key) -> PathBuf {
        self.0.join(format!("kept/{key}.key"))
    }

    fn interpreter(&self, checksum: Key) -> PathBuf {
        self.0.join(format!("kept/{checksum}{}", env::consts::EXE_SUFFIX))
    }

    fn unwritable(&self, error: io::Error) -> Failure {
        let folder = self.0.display();
        Failure::new(format!(
            "cannot write the cache {folder}: {error}; SKEL_CACHE can name another"
        ))
    }
}

impl Key {
    /// Core has no `Hash`, but its `Debug` shows all of it.
    pub fn of(content: impl Debug) -> Key {
        struct Hashing(Xxh64);
        impl Write for Hashing {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0.update(text.as_bytes());
                Ok(())
            }
        }
        let mut hashing = Hashing(Xxh64::new(0));
        write!(hashing, "{content:?}").expect("hashing cannot fail");
        Key(hashing.0.digest())
    }
}

impl Display for Key {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:016x}", self.0)
    }
}
