//! Writes generated files safely: whole or not at all, only when they change, and never over
//! somebody else's work.
//!
//! A folder has a manifest of the files that were written there, and a lone file ends in a stamp.
//! Both hold checksums, so that a generated file which was edited is kept aside, not lost.

mod file;
mod folder;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use tempfile::NamedTempFile;

pub use file::{Comment, file, stamped};
pub use folder::folder;

/// What it takes to bring some output up to date. Nothing is touched until [`Update::apply`].
#[derive(Debug, Default)]
pub struct Update {
    writes: Vec<(PathBuf, Vec<u8>)>,
    removals: Vec<PathBuf>,
    /// Generated files that were edited, and where each is to be kept.
    rescues: Vec<(PathBuf, PathBuf)>,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// Something that was not generated is where a file must go.
    InTheWay(PathBuf),
    Io(PathBuf, io::Error),
}

impl Update {
    /// An update that gives a user's own file new contents.
    pub fn replace(path: &Path, contents: Vec<u8>) -> Self {
        Update { writes: vec![(path.to_owned(), contents)], ..Update::default() }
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
        let mut new_folders = Vec::new();
        let staged: Result<Vec<_>, _> = self
            .writes
            .iter()
            .map(|(path, contents)| stage(path, contents, &mut new_folders).map_err(at(path)))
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
        for (temporary, path) in staged {
            temporary.persist(&path).map_err(|failure| Error::Io(path, failure.error))?;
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

/// A temporary file with `contents`, and the path that it is to take: `path`, or what that links to.
fn stage(
    path: &Path,
    contents: &[u8],
    new_folders: &mut Vec<PathBuf>,
) -> io::Result<(NamedTempFile, PathBuf)> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    let missing: Vec<_> =
        folder.ancestors().take_while(|folder| !folder.exists()).map(Path::to_owned).collect();
    new_folders.extend(missing.into_iter().rev());
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions, where a temporary file would be private.
    let mut temporary =
        tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Ok(old) = path.metadata() {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.write_all(contents)?;
    Ok((temporary, path))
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
