//! Writes generated files safely: whole or not at all, only when they change, and never over
//! somebody else's work.
//!
//! A folder has a manifest of the files that were written there, and a lone file ends in a stamp.
//! Both hold checksums, so that a generated file which was edited is kept aside, not lost.

mod file;
mod folder;
mod staging;

use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

pub use file::{Comment, file, is_generated, stamped};
pub use folder::folder;
use staging::Staged;

/// What it takes to bring some output up to date. Nothing is touched until [`Update::apply`].
#[derive(Debug, Default)]
pub struct Update {
    writes: Vec<(PathBuf, Vec<u8>)>,
    removals: Vec<PathBuf>,
    /// Generated files that were edited, and where each is to be kept.
    rescues: Vec<(PathBuf, PathBuf)>,
    /// Files that are up to date. A killed run may have left something beside them too.
    current: Vec<PathBuf>,
    /// Whether the files are the user's own, whose links, owner and write protection count.
    is_users: bool,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Something that was not generated is where a file must go.
    InTheWay(PathBuf),
    Io(PathBuf, io::Error),
}

impl Update {
    /// An update that gives a user's own file new contents. It keeps its links, its owner and its
    /// permissions, and is refused if it is read-only.
    pub fn replace(path: &Path, contents: Vec<u8>) -> Self {
        Update { writes: vec![(path.to_owned(), contents)], is_users: true, ..Update::default() }
    }

    /// An update that makes files of the user's own, none of which may exist yet.
    pub fn create(files: impl IntoIterator<Item = (PathBuf, Vec<u8>)>) -> Result<Self, Error> {
        let writes: Vec<_> = files.into_iter().collect();
        match writes.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
            Some((path, _)) => Err(Error::InTheWay(path.clone())),
            None => Ok(Update { writes, ..Update::default() }),
        }
    }

    /// The files that are missing, differ or are left over.
    pub fn stale(&self) -> impl Iterator<Item = &Path> {
        self.writes.iter().map(|(path, _)| path).chain(&self.removals).map(PathBuf::as_path)
    }

    /// Each generated file that was edited, and the name under which the edited text is kept.
    pub fn rescues(&self) -> &[(PathBuf, PathBuf)] {
        &self.rescues
    }

    /// Writes every file under a temporary name first, so that a failure changes nothing.
    pub fn apply(&self) -> Result<(), Error> {
        staging::sweep(self.stale().chain(self.current.iter().map(PathBuf::as_path)));
        let mut new_folders = Vec::new();
        let staged: Result<Vec<_>, _> = self
            .writes
            .iter()
            .map(|(path, contents)| {
                Staged::new(path, contents, self.is_users, &mut new_folders).map_err(at(path))
            })
            .collect();
        let staged = staged.inspect_err(|_| {
            new_folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)))
        })?;
        for (edited, kept) in &self.rescues {
            fs::copy(edited, kept).map_err(at(kept))?;
        }
        for path in &self.removals {
            fs::remove_file(path).map_err(at(path))?;
        }
        for (staged, (path, _)) in staged.into_iter().zip(&self.writes) {
            staged.commit().map_err(at(path))?;
        }
        Ok(())
    }

    fn rescue(&mut self, edited: &Path) {
        let name = |number: u32| {
            edited.with_added_extension(if number == 1 {
                "edited".to_owned()
            } else {
                format!("edited{number}")
            })
        };
        let kept = (1..).map(name).find(|kept| kept.symlink_metadata().is_err());
        self.rescues.extend(kept.map(|kept| (edited.to_owned(), kept)));
    }
}

/// The contents of the file at `path`, if there is one.
fn read(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match path.metadata() {
        Ok(found) if found.is_file() => fs::read(path).map(Some).map_err(at(path)),
        Ok(_) => Err(Error::InTheWay(path.to_owned())),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(at(path)(error)),
    }
}

/// Line ends do not count, since version control may convert them.
fn checksum(contents: &[u8]) -> String {
    let text = String::from_utf8_lossy(contents).replace("\r\n", "\n");
    format!("{:016x}", xxhash_rust::xxh64::xxh64(text.as_bytes(), 0))
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    |error| Error::Io(path.to_owned(), error)
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::InTheWay(path) => write!(
                formatter,
                "{} exists, and skel will not overwrite it; move it, or write elsewhere",
                path.display()
            ),
            Error::Io(path, error) => write!(formatter, "cannot write {}: {error}", path.display()),
        }
    }
}

impl std::error::Error for Error {}
