//! The front end as one call: from a file, its imports and its instance to core.

mod cache;
mod files;
mod modules;
#[cfg(test)]
pub(crate) mod tests;
mod texts;

use std::path::{Path, PathBuf};

use crate::core::Semantics;
use crate::front::check::{Checked, Input, check};
use crate::front::lower::lower;
use crate::front::typed::{Program, Types};
use crate::{Diagnostic, Sources, schema, with_stack};
pub(crate) use cache::Parses;
pub use files::{Disk, Files, identity};
pub use modules::LIBRARY_TEXT;
pub(crate) use modules::{module_paths, read};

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
    pub(crate) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Reads, checks and lowers the semantics at `path`, which is a file or a folder.
pub fn load(files: &dyn Files, path: &Path, request: &Request) -> Loaded {
    let mut loaded = Loaded::default();
    loaded.semantics = with_stack(|| {
        let input = read(files, path, request, None, &mut loaded)?;
        check_and_lower(&input, request, &mut loaded)
    });
    put_in_order(&mut loaded.diagnostics);
    loaded
}

/// Loads one text, as the file `semantics.sk`, with no instance.
pub fn load_text(text: &str) -> Loaded {
    let name = "semantics.sk";
    load(&[(name, text)], Path::new(name), &Request::default())
}

pub(crate) fn put_in_order(diagnostics: &mut Vec<Diagnostic>) {
    diagnostics.sort_by_cached_key(|it| (it.place(), it.message().to_owned()));
    // An annotation on a parameter is read twice: for the function's type, and with its body.
    diagnostics.dedup();
}

fn check_and_lower(input: &Input, request: &Request, loaded: &mut Loaded) -> Option<Semantics> {
    let Checked { program, types, diagnostics, .. } = check(input, &mut loaded.sources, None);
    loaded.diagnostics.extend(diagnostics);
    if loaded.has_errors() {
        return None;
    }
    let is_run = request.instance != Instance::None || request.expression.is_some();
    let lowered = to_core(input, (&program, types), is_run, &mut loaded.sources);
    let semantics = lowered.map_err(|error| loaded.diagnostics.push(error)).ok()?;
    schema(&semantics).map_err(|errors| loaded.diagnostics.extend(errors)).ok()?;
    Some(semantics)
}

pub(crate) fn to_core(
    input: &Input,
    (program, types): (&Program, Types),
    is_run: bool,
    sources: &mut Sources,
) -> Result<Semantics, Diagnostic> {
    let is_closed = is_run && program.entry.is_some();
    let names: Vec<&str> = input.modules.iter().map(|module| module.name.as_str()).collect();
    let (mut semantics, lowering) = lower(program, types, (&names, input.semantics), is_closed)?;
    sources.lowering = lowering;
    semantics.doc.clone_from(&input.modules[input.semantics].file.doc);
    Ok(semantics)
}
