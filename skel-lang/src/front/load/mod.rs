//! The front end as one call: from a file, its imports and its instance to core.

mod files;
mod modules;
#[cfg(test)]
pub(crate) mod tests;
mod texts;

use std::path::{Path, PathBuf};

use crate::core::Semantics;
use crate::front::check::{Input, check};
use crate::front::lower::lower;
use crate::{Diagnostic, Sources, schema, with_stack};
pub use files::{Disk, Files};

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
    /// `NAME.impl.sk` beside `NAME.sk`, if it is there. To load `NAME.impl.sk` is then to load both.
    /// For a folder, the instances inside it come first.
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

impl Loaded {
    fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Reads, checks and lowers the semantics at `path`, which is a file or a folder.
pub fn load(files: &dyn Files, path: &Path, request: &Request) -> Loaded {
    let mut loaded = Loaded::default();
    loaded.semantics = with_stack(|| {
        let input = modules::read(files, path, request, &mut loaded)?;
        check_and_lower(&input, request, &mut loaded)
    });
    let diagnostics = &mut loaded.diagnostics;
    diagnostics.sort_by_cached_key(|it| (it.place(), it.message().to_owned()));
    // An annotation on a parameter is read twice: for the function's type, and with its body.
    diagnostics.dedup();
    loaded
}

/// Loads one text, as the file `semantics.sk`, with no instance.
pub fn load_text(text: &str) -> Loaded {
    let name = "semantics.sk";
    load(&[(name, text)], Path::new(name), &Request::default())
}

fn check_and_lower(input: &Input, request: &Request, loaded: &mut Loaded) -> Option<Semantics> {
    let (program, types, diagnostics) = check(input, &mut loaded.sources);
    loaded.diagnostics.extend(diagnostics);
    if loaded.has_errors() {
        return None;
    }
    let is_run = request.instance != Instance::None || request.expression.is_some();
    let is_closed = is_run && program.entry.is_some();
    let names: Vec<&str> = input.modules.iter().map(|module| module.name.as_str()).collect();
    let lowered = lower(&program, types, (&names, input.semantics), is_closed);
    let (mut semantics, lowering) = lowered.map_err(|error| loaded.diagnostics.push(error)).ok()?;
    loaded.sources.lowering = lowering;
    semantics.doc.clone_from(&input.modules[input.semantics].file.doc);
    schema(&semantics).map_err(|errors| loaded.diagnostics.extend(errors)).ok()?;
    Some(semantics)
}
