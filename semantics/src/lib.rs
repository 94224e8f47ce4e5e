//! The calculi and abstract machines that come with `skel`: their files, and the interpreters
//! generated from them.

use skel_runtime::{Found, Interface, Job, Meter};

/// Every bundled semantics, folder by folder, in the order of each folder's `catalog.txt`.
pub fn all() -> &'static [Bundled] {
    CATALOG
}

pub fn find(name: &str) -> Option<&'static Bundled> {
    CATALOG.iter().find(|bundled| bundled.name == name)
}

/// A semantics that can be named in place of a path. Its text is the file `NAME.sk`.
#[non_exhaustive]
pub struct Bundled {
    pub name: &'static str,
    /// One line.
    pub summary: &'static str,
    /// The path of a sample program among `files`.
    pub sample: &'static str,
    /// The folder that it shares with its family, such as `lambda`.
    pub folder: &'static str,
    /// Everything in that folder, in the order of their paths.
    pub files: &'static [File],
    /// There is one unless `SKEL_GENERATE` left it out of the build.
    pub generated: Option<Generated>,
}

/// An interpreter that was generated from a semantics and its instance, with the default derivation.
#[non_exhaustive]
pub struct Generated {
    pub interface: fn() -> &'static Interface,
    pub engine: fn(Job<'_>, &mut Meter, &mut Found<'_>),
}

#[non_exhaustive]
pub struct File {
    /// Relative to the folder, with `/` between its parts.
    pub path: &'static str,
    pub bytes: &'static [u8],
}

impl Bundled {
    /// The contents of a file of its folder.
    pub fn file(&self, path: &str) -> Option<&'static [u8]> {
        let file = self.files.iter().find(|file| file.path == path)?;
        Some(file.bytes)
    }
}

include!(concat!(env!("OUT_DIR"), "/catalog.rs"));
