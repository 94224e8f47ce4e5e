//! Where texts come from, and what the names of their files say.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::front::syntax::TOO_MANY_BYTES;

pub(super) const SEMANTICS: &str = ".sk";
pub(super) const INSTANCE: &str = ".impl.sk";

/// Where the text of a file comes from.
pub trait Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The `.sk` files directly inside `folder`, in order; nothing if it is no folder.
    fn list(&self, _folder: &Path) -> Option<io::Result<Vec<PathBuf>>> {
        None
    }

    /// `path`, or if that is missing, a file whose `.sk` or `.impl.sk` is in another letter case.
    fn spelling(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    /// Stops where the file is known to be over the limit, since it may have no end.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        File::open(path)?.take(TOO_MANY_BYTES as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Leaves out hidden files, such as editors keep beside the one that is open.
    fn list(&self, folder: &Path) -> Option<io::Result<Vec<PathBuf>>> {
        let list = || {
            let mut paths = Vec::new();
            for entry in fs::read_dir(folder)? {
                let path = entry?.path();
                if stem(&path, SEMANTICS).is_some_and(|it| !it.starts_with('.')) && path.is_file() {
                    paths.push(path);
                }
            }
            paths.sort();
            Ok(paths)
        };
        folder.is_dir().then(list)
    }

    fn spelling(&self, path: &Path) -> PathBuf {
        let other = || {
            let suffix = [INSTANCE, SEMANTICS].into_iter().find(|it| stem(path, it).is_some())?;
            let folder = path.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
            let mut paths = self.list(folder)?.ok()?.into_iter();
            let found = paths.find(|other| stem(other, suffix) == stem(path, suffix))?;
            Some(path.with_file_name(found.file_name()?))
        };
        (!path.exists()).then(other).flatten().unwrap_or_else(|| path.to_owned())
    }
}

/// Files in memory, as paths and their texts.
impl<const COUNT: usize> Files for [(&str, &str); COUNT] {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.iter().find(|(name, _)| identity(Path::new(name)) == identity(path));
        let (_, text) = file.ok_or(io::ErrorKind::NotFound)?;
        Ok(text.as_bytes().to_vec())
    }
}

/// The name of a file without `suffix`, if it has that in any letter case.
pub(super) fn stem(path: &Path, suffix: &str) -> Option<String> {
    let name = path.file_name()?.to_string_lossy();
    let (stem, end) = name.split_at_checked(name.len().checked_sub(suffix.len())?)?;
    end.eq_ignore_ascii_case(suffix).then(|| stem.to_owned())
}

/// One spelling for the paths that lead to a file, as far as their text tells.
pub fn identity(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let mut identity = PathBuf::new();
    for component in absolute.components() {
        match component {
            Component::ParentDir => _ = identity.pop(),
            _ => identity.push(component),
        }
    }
    identity
}
