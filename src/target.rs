//! The SEMANTICS of a command line, a file, a folder or a bundled name, and what loading it gives.

mod deriving;
mod unfolding;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use skel_codegen::output;
use skel_lang::core::Semantics;
use skel_lang::{Diagnostic, Disk, Files, Instance, Request, Sources};
use skel_semantics::Bundled;

use crate::extensions::has_extension;
use crate::failure::{Failure, Outcome};
use crate::inputs;
pub use deriving::Deriving;

/// The folder that bundled files seem to be in, in messages too.
const BUNDLE: &str = "<bundled>";

pub struct Target {
    pub path: PathBuf,
    pub bundled: Option<&'static Bundled>,
    seen: RefCell<Seen>,
}

/// What the latest load found in each file and folder, or nothing if it could not be read.
#[derive(Default)]
struct Seen {
    files: BTreeMap<PathBuf, Option<Vec<u8>>>,
    folders: BTreeMap<PathBuf, Option<Vec<PathBuf>>>,
}

/// A semantics with no error in it.
pub struct Checked {
    pub semantics: Semantics,
    pub sources: Sources,
    pub warnings: Vec<Diagnostic>,
    /// Whether it had monads, which have been unfolded.
    pub is_unfolded: bool,
}

/// The option of every verb that reads an instance.
#[derive(Clone, Default, clap::Args)]
pub struct With {
    /// Take this instance in place of NAME.impl.sk
    #[arg(long, value_name = "FILE")]
    pub with: Option<PathBuf>,
}

impl Target {
    /// A file of that name hides a bundled semantics. A folder does not, since output goes to such.
    pub fn find(argument: &Path) -> Outcome<Self> {
        let is_file = argument.exists() && !argument.is_dir();
        let bundled = argument.to_str().filter(|_| !is_file).and_then(skel_semantics::find);
        match bundled {
            Some(bundled) => Ok(Target::bundled(bundled)),
            None if argument.exists() => {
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

    /// The file's name without `.sk`, or the folder's.
    pub fn name(&self) -> String {
        let whole = || self.path.file_name().is_none().then(|| self.path.canonicalize().ok())?;
        let path = whole().unwrap_or_else(|| self.path.clone());
        path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn load(&self, request: &Request) -> Outcome<Checked> {
        self.seen.take();
        let loaded = skel_lang::load(self, &self.path, request);
        match loaded.semantics {
            Some(semantics) => {
                let (sources, warnings) = (loaded.sources, loaded.diagnostics);
                Ok(Checked { semantics, sources, warnings, is_unfolded: false })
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
            .files
            .iter()
            .filter_map(|(path, bytes)| Some((path.clone(), bytes.clone()?)))
            .collect()
    }

    /// Whether loading again would read anything else than the latest load did.
    pub fn has_changed(&self) -> bool {
        let Seen { files, folders } = &*self.seen.borrow();
        files.iter().any(|(path, bytes)| self.fetch(&self.spelling(path)).ok() != *bytes)
            || folders.iter().any(|(path, list)| self.survey(path).and_then(Result::ok) != *list)
    }

    fn fetch(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.bundled {
            Some(bundled) if path.starts_with(BUNDLE) => {
                Ok(bundled.file(&bundled_name(path)).ok_or(io::ErrorKind::NotFound)?.to_vec())
            }
            _ => Disk.read(path).inspect(|_| inputs::note(path)),
        }
    }

    /// What was derived into a folder is no part of it, unless it has nothing else.
    fn survey(&self, folder: &Path) -> Option<io::Result<Vec<PathBuf>>> {
        let is_generated =
            |path: &PathBuf| Disk.read(path).is_ok_and(|it| output::is_generated(&it));
        let list = Disk.list(folder).filter(|_| self.bundled.is_none())?;
        Some(list.map(|all| {
            let written = Vec::from_iter(all.iter().filter(|it| !is_generated(it)).cloned());
            if written.iter().all(|it| is_instance(it)) { all } else { written }
        }))
    }
}

impl Files for Target {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let bytes = self.fetch(path);
        self.seen.borrow_mut().files.insert(path.to_owned(), bytes.as_ref().ok().cloned());
        bytes
    }

    fn list(&self, folder: &Path) -> Option<io::Result<Vec<PathBuf>>> {
        let list = self.survey(folder)?;
        self.seen.borrow_mut().folders.insert(folder.to_owned(), list.as_ref().ok().cloned());
        Some(list)
    }

    fn spelling(&self, path: &Path) -> PathBuf {
        Disk.spelling(path)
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

pub fn is_instance(path: &Path) -> bool {
    has_extension(path, &["sk"]) && has_extension(&path.with_extension(""), &["impl"])
}

/// What the folder of a bundled semantics calls the file that a load knows as `path`.
pub fn bundled_name(path: &Path) -> String {
    let mut parts = Vec::new();
    for component in path.strip_prefix(BUNDLE).unwrap_or(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if !parts.is_empty() => _ = parts.pop(),
            _ => parts.push(component.as_os_str().to_string_lossy()),
        }
    }
    parts.join("/")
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
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Diagnostic::error(format!("cannot read {shown}: {error}"))
        }
        _ if with_extension.is_file() => Diagnostic::error(format!("no such file: {shown}"))
            .note(format!("did you mean {}?", with_extension.display())),
        _ => Diagnostic::error(format!("no such file or bundled semantics: {shown}"))
            .note(bundled_hint(&shown)),
    };
    Failure::from_diagnostics(&[error], &Sources::default())
}
