//! The SEMANTICS of a command line, a file or a bundled name, and what loading it gives.

mod deriving;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use skel_lang::core::Semantics;
use skel_lang::{Diagnostic, Files, Instance, Request, Sources};
use skel_semantics::Bundled;

use crate::failure::{Failure, Outcome};
pub use deriving::Deriving;

/// The folder that bundled files seem to be in, in messages too.
const BUNDLE: &str = "<bundled>";

pub struct Target {
    pub path: PathBuf,
    pub bundled: Option<&'static Bundled>,
    /// What each file held when it was last read, or nothing if it could not be.
    seen: RefCell<BTreeMap<PathBuf, Option<Vec<u8>>>>,
}

/// A semantics with no error in it.
pub struct Checked {
    pub semantics: Semantics,
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
}

/// The option of every verb that reads an instance.
#[derive(Clone, Default, clap::Args)]
pub struct With {
    /// Take this instance in place of NAME.impl.sk
    #[arg(long, value_name = "FILE")]
    pub with: Option<PathBuf>,
}

impl Target {
    /// A file of that name hides a bundled semantics.
    pub fn find(argument: &Path) -> Outcome<Self> {
        let is_file = argument.exists() && !argument.is_dir();
        let bundled = argument.to_str().filter(|_| !is_file).and_then(skel_semantics::find);
        match bundled {
            Some(bundled) => Ok(Target::bundled(bundled)),
            None if is_file => {
                Ok(Target { path: argument.to_owned(), bundled: None, seen: RefCell::default() })
            }
            None => Err(not_found(argument)),
        }
    }

    pub fn bundled(bundled: &'static Bundled) -> Self {
        Target {
            path: Path::new(BUNDLE).join(format!("{}.sk", bundled.name)),
            bundled: Some(bundled),
            seen: RefCell::default(),
        }
    }

    /// The file's name, without `.sk`.
    pub fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn load(&self, request: &Request) -> Outcome<Checked> {
        self.seen.borrow_mut().clear();
        let loaded = skel_lang::load(self, &self.path, request);
        match loaded.semantics {
            Some(semantics) => {
                Ok(Checked { semantics, sources: loaded.sources, warnings: loaded.diagnostics })
            }
            None => Err(Failure::from_diagnostics(&loaded.diagnostics, &loaded.sources)),
        }
    }

    /// Loads the semantics without its instance, so that what comes of it holds for every one.
    pub fn load_alone(&self) -> Outcome<Checked> {
        self.load(&Request::default())
    }

    /// The files of the latest load, with their contents.
    pub fn files(&self) -> Vec<(PathBuf, Vec<u8>)> {
        self.seen
            .borrow()
            .iter()
            .filter_map(|(path, bytes)| Some((path.clone(), bytes.clone()?)))
            .collect()
    }

    /// Whether loading again would read anything else than the latest load did.
    pub fn has_changed(&self) -> bool {
        self.seen.borrow().iter().any(|(path, bytes)| self.fetch(path).ok() != *bytes)
    }

    fn fetch(&self, path: &Path) -> io::Result<Vec<u8>> {
        match (self.bundled, path.strip_prefix(BUNDLE)) {
            (Some(bundled), Ok(name)) => {
                Ok(bundled.file(&name.to_string_lossy()).ok_or(io::ErrorKind::NotFound)?.to_vec())
            }
            _ => fs::read(path),
        }
    }
}

impl Files for Target {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.fetch(path);
        self.seen.borrow_mut().insert(path.to_owned(), bytes.as_ref().ok().cloned());
        bytes
    }
}

impl Checked {
    /// An error that points into this semantics.
    pub fn failure(&self, error: Diagnostic) -> Failure {
        Failure::from_diagnostics(&[error], &self.sources)
    }
}

impl With {
    pub fn request(&self) -> Request {
        Request {
            instance: self.with.clone().map_or(Instance::Beside, Instance::File),
            expression: None,
        }
    }
}

/// Where to look for a bundled name that `argument` is not.
pub fn bundled_hint(argument: &str) -> String {
    let distance =
        |name: &&str| strsim::damerau_levenshtein(name, argument.trim_end_matches(".sk"));
    let nearest = skel_semantics::all().iter().map(|bundled| bundled.name).min_by_key(distance);
    match nearest.filter(|name| distance(name) <= name.len().div_ceil(4)) {
        Some(name) => format!("did you mean the bundled `{name}`?"),
        None => "`skel list` shows the bundled semantics".to_owned(),
    }
}

fn not_found(argument: &Path) -> Failure {
    let (shown, with_extension) =
        (argument.display().to_string(), argument.with_added_extension("sk"));
    let error = match argument.metadata() {
        Ok(_) => Diagnostic::error(format!("{shown} is a folder, not a .sk file")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Diagnostic::error(format!("cannot read {shown}: {error}"))
        }
        Err(_) if with_extension.is_file() => Diagnostic::error(format!("no such file: {shown}"))
            .note(format!("did you mean {}?", with_extension.display())),
        Err(_) => Diagnostic::error(format!("no such file or bundled semantics: {shown}"))
            .note(bundled_hint(&shown)),
    };
    Failure::from_diagnostics(&[error], &Sources::default())
}
