//! New contents wait beside their file under a temporary name, and then take its place at once.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const PREFIX: &str = ".skel-writing-";

pub(super) struct Staged<'a> {
    /// Locked while it lives, which tells it from one that a killed run left.
    temporary: NamedTempFile,
    path: PathBuf,
    contents: &'a [u8],
    /// Whether a new file of that name would lose the old one's other names or its owner.
    must_overwrite: bool,
}

impl<'a> Staged<'a> {
    /// Adds the folders that it makes to `new_folders`.
    pub fn new(
        path: &Path,
        contents: &'a [u8],
        is_users: bool,
        new_folders: &mut Vec<PathBuf>,
    ) -> io::Result<Self> {
        let path = followed(path)?;
        let old = path.metadata().ok();
        if is_users && old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = path.parent().unwrap_or(&path);
        let missing: Vec<_> =
            folder.ancestors().take_while(|folder| !folder.exists()).map(Path::to_owned).collect();
        new_folders.extend(missing.into_iter().rev());
        fs::create_dir_all(folder)?;
        let mut temporary = locked_temporary(folder)?;
        let mut must_overwrite = false;
        if let Some(old) = old {
            must_overwrite = !stands_in_for(temporary.as_file(), &old) && is_users;
            temporary.as_file().set_permissions(old.permissions())?;
        }
        temporary.write_all(contents)?;
        Ok(Staged { temporary, path, contents, must_overwrite })
    }

    pub fn commit(self) -> io::Result<()> {
        if self.must_overwrite {
            return overwrite(&self.path, self.contents);
        }
        self.temporary.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}

/// Removes the temporary files that killed runs left beside `paths`.
pub(super) fn sweep<'a>(paths: impl Iterator<Item = &'a Path>) {
    let folders: BTreeSet<_> =
        paths.filter_map(|path| Some(followed(path).ok()?.parent()?.to_owned())).collect();
    for entry in folders.iter().flat_map(fs::read_dir).flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(PREFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::open(entry.path())
            && file.try_lock().is_ok()
        {
            // One that cannot be removed does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// `path`, or what it links to.
fn followed(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|_| std::path::absolute(path))
}

fn locked_temporary(folder: &Path) -> io::Result<NamedTempFile> {
    loop {
        // `File::create_new` gives the usual permissions, where a temporary file would be private.
        let temporary = tempfile::Builder::new()
            .prefix(PREFIX)
            .make_in(folder, |name| File::create_new(name))?;
        // Where there are no locks, nothing is swept either.
        let _ = temporary.as_file().lock();
        // Another run may have swept it before it was locked.
        if temporary.path().exists() {
            return Ok(temporary);
        }
    }
}

/// Gives `new` the owner of `old`, and says whether it can then take its place unnoticed.
#[cfg(unix)]
fn stands_in_for(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(new, Some(old.uid()), Some(old.gid())).is_ok() && old.nlink() == 1
}

/// Rust cannot count a file's names here.
#[cfg(not(unix))]
fn stands_in_for(_: &File, _: &Metadata) -> bool {
    false
}

/// Grows the file first, so that a full disk is met before any old text is touched.
fn overwrite(path: &Path, contents: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, tail) = contents.split_at(old_length.min(contents.len() as u64) as usize);
    file.write_all(tail).inspect_err(|_| drop(file.set_len(old_length)))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(contents.len() as u64)
}
