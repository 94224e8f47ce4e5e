//! The front end as one call: from a file, its imports and its instance to core.

use std::io;
use std::path::{Path, PathBuf};

use crate::core::Semantics;
use crate::{Diagnostic, Sources};

/// Where the text of a file comes from.
pub trait Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        std::fs::read(path)
    }
}

/// Files in memory, as paths and their texts.
impl<const COUNT: usize> Files for [(&str, &str); COUNT] {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = self.iter().find(|(name, _)| Path::new(name) == path);
        let (_, text) = file.ok_or(io::ErrorKind::NotFound)?;
        Ok(text.as_bytes().to_vec())
    }
}

/// What to load beside the semantics.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub instance: Instance,
    /// A skeleton to run in place of `main`.
    pub expression: Option<String>,
}

/// Which file defines what the semantics leaves unspecified.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Instance {
    #[default]
    None,
    /// `NAME.impl.sk` beside `NAME.sk`, if it is there.
    Beside,
    File(PathBuf),
}

/// The outcome of [`load`].
#[derive(Debug, Default)]
pub struct Loaded {
    pub sources: Sources,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// There is one exactly when no diagnostic is an error.
    pub semantics: Option<Semantics>,
    /// Every file that was read or looked for.
    pub paths: Vec<PathBuf>,
}

/// Reads, checks and lowers the semantics at `path`.
pub fn load(_files: &dyn Files, _path: &Path, _request: &Request) -> Loaded {
    Loaded {
        diagnostics: vec![Diagnostic::error("this build has no checker")],
        ..Loaded::default()
    }
}

/// Loads one text, as the file `semantics.sk`, with no instance.
pub fn load_text(text: &str) -> Loaded {
    let name = "semantics.sk";
    load(&[(name, text)], Path::new(name), &Request::default())
}
