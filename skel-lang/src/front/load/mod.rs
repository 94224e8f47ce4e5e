//! The front end as one call: from a file, its imports and its instance to core.

mod modules;
#[cfg(test)]
pub(crate) mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::core::Semantics;
use crate::front::check::{Input, check};
use crate::front::lower::lower;
use crate::front::syntax::MAX_BYTES;
use crate::{Diagnostic, Sources, schema, with_stack};

/// Where the text of a file comes from.
pub trait Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

/// The file system.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // Enough to see that a file is over the limit, in any encoding, even if it has no end.
        let most = 2 * MAX_BYTES as u64 + 4;
        let mut bytes = Vec::new();
        File::open(path)?.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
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
    /// `NAME.impl.sk` beside `NAME.sk`, if it is there. To load `NAME.impl.sk` is then to load both.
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

/// Reads, checks and lowers the semantics at `path`.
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
    let mut semantics = lowered.map_err(|error| loaded.diagnostics.push(error)).ok()?;
    semantics.doc.clone_from(&input.modules[input.semantics].file.doc);
    schema(&semantics).map_err(|errors| loaded.diagnostics.extend(errors)).ok()?;
    Some(semantics)
}
