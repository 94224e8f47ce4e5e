//! Generation from a crate's `build.rs`.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs};

use skel_lang::{Diagnostic, Disk, Instance, Request};
use skel_transform::{Options, Style};

use super::program::Extent;

/// Generates the interpreter of `NAME.sk`, with its instance, as `pub mod NAME` in
/// `$OUT_DIR/NAME.rs`, and tells Cargo to do so again when one of their files changes.
///
/// ```no_run
/// fn main() -> Result<(), skel_codegen::rust::BuildError> {
///     skel_codegen::build("imp.sk")
/// }
/// ```
pub fn build(semantics: impl AsRef<Path>) -> Result<(), BuildError> {
    Build::new(semantics).run()
}

/// [`build`], with the options of `skel rust`.
pub struct Build {
    path: PathBuf,
    instance: Instance,
    options: Options,
    extent: Extent,
    unfolds: bool,
}

/// The diagnostics as `skel` prints them. So does `Debug`, which is what `main` shows.
pub struct BuildError(String);

impl Build {
    pub fn new(semantics: impl AsRef<Path>) -> Self {
        Build {
            path: semantics.as_ref().to_owned(),
            instance: Instance::Beside,
            options: Options::default(),
            extent: Extent::Library,
            unfolds: false,
        }
    }

    /// Takes this instance in place of `NAME.impl.sk`.
    pub fn with(mut self, instance: impl AsRef<Path>) -> Self {
        self.instance = Instance::File(instance.as_ref().to_owned());
        self
    }

    /// Makes the calls of this function steps.
    pub fn procedure(mut self, name: &str) -> Self {
        self.options.procedures.push(name.to_owned());
        self
    }

    pub fn no_reuse(mut self) -> Self {
        self.options.no_reuse = true;
        self
    }

    /// Derives the small steps in this style. Any but the paper's also unfolds monads.
    pub fn style(mut self, style: Style) -> Self {
        self.options.style = style;
        self
    }

    /// Passes the states, environments and exceptions of monads by hand, as `#unfold` does.
    pub fn unfold(mut self) -> Self {
        self.unfolds = true;
        self
    }

    /// Generates only `interpreter::{interface, engine}` and what they need, which compiles sooner.
    pub fn engine_only(mut self) -> Self {
        self.extent = Extent::Engine;
        self
    }

    pub fn run(self) -> Result<(), BuildError> {
        let folder = env::var_os("OUT_DIR");
        let folder = folder
            .ok_or_else(|| BuildError("OUT_DIR is not set: call this from build.rs".into()))?;
        let name = self.path.file_stem().unwrap_or_default().to_string_lossy();
        let text = skel_lang::with_stack(|| self.module(&name))?;
        let path = Path::new(&folder).join(format!("{name}.rs"));
        if fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        fs::write(&path, text)
            .map_err(|error| BuildError(format!("cannot write {}: {error}", path.display())))
    }

    fn module(&self, name: &str) -> Result<String, BuildError> {
        let request = Request { instance: self.instance.clone(), expression: None };
        let loaded = skel_lang::load(&Disk, &self.path, &request);
        // Cargo takes a file that is absent for one that changes all the time.
        for path in loaded.paths.iter().filter(|path| path.exists()) {
            println!("cargo::rerun-if-changed={}", path.display());
        }
        let failure = |errors: &[Diagnostic]| {
            let rendered = errors.iter().map(|error| error.render(&loaded.sources, false));
            BuildError(rendered.collect())
        };
        let semantics = loaded.semantics.as_ref().ok_or_else(|| failure(&loaded.diagnostics))?;
        let unfolds = self.unfolds || self.options.style != Style::Paper;
        let unfolded = (unfolds || loaded.sources.asks_to_unfold())
            .then(|| skel_lang::unfold(semantics, &loaded.sources, &self.options.procedures));
        skel_transform::derive(unfolded.flatten().as_ref().unwrap_or(semantics), &self.options)
            .and_then(|derivation| super::module(name, &derivation, self.extent))
            .map_err(|error| failure(&[error]))
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl std::error::Error for BuildError {}
