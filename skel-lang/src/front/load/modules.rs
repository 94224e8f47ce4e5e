//! Reads a semantics, its instance, and the files that they import.

use std::collections::HashMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::{Files, Instance, Loaded, Request};
use crate::core::Origin;
use crate::front::check::{Import, Input, LIBRARY, Module};
use crate::front::syntax::ast::{self, DeclarationKind, Name};
use crate::front::syntax::{Extras, Parsed};
use crate::{Diagnostic, syntax};

const LIBRARY_TEXT: &str = include_str!("../../../library/std.sk");

/// Gives nothing if a file is missing or has a syntax error, since every later message might be a
/// mere consequence.
pub(super) fn read(
    files: &dyn Files,
    path: &Path,
    request: &Request,
    loaded: &mut Loaded,
) -> Option<Input> {
    let mut reader = Reader {
        files,
        loaded,
        modules: Vec::new(),
        numbers: HashMap::new(),
        importers: Vec::new(),
    };
    let semantics = semantics_of(files, path).filter(|_| request.instance == Instance::Beside);
    let path = semantics.as_deref().unwrap_or(path);
    // The semantics is read first, so that it is file 0 of the sources.
    let file = reader.parse_required(path)?;
    let library = reader.parse_text("std.sk", LIBRARY_TEXT);
    reader.add(Path::new("std.sk"), library, Origin::Library);
    let semantics = reader.add(path, file, Origin::Semantics);
    let instance = match &request.instance {
        Instance::None => None,
        Instance::Beside => {
            let path = path.with_extension("impl.sk");
            reader.parse_if_there(&path).map(|file| (path, file))
        }
        Instance::File(path) => reader.parse_required(path).map(|file| (path.clone(), file)),
    };
    let instance = instance.map(|(path, file)| reader.add(&path, file, Origin::Instance));
    let expression = request.expression.as_deref().and_then(|text| reader.parse_expression(text));
    let mut modules = reader.modules;
    let expression = expression.map(|(expression, extras)| {
        modules[instance.unwrap_or(semantics)].extras.append(extras);
        expression
    });
    (!loaded.has_errors()).then_some(Input { modules, semantics, instance, expression })
}

struct Reader<'a> {
    files: &'a dyn Files,
    loaded: &'a mut Loaded,
    modules: Vec<Module>,
    /// The modules that are complete, by their files.
    numbers: HashMap<PathBuf, usize>,
    /// The files whose imports are being read, the outermost first.
    importers: Vec<PathBuf>,
}

impl Reader<'_> {
    /// Adds the file's imports, and then the file.
    fn add(&mut self, path: &Path, parsed: Parsed, origin: Origin) -> usize {
        let Parsed { file, extras, errors } = parsed;
        self.loaded.diagnostics.extend(errors);
        self.importers.push(identity(path));
        let mut imports = Vec::new();
        for declaration in &file.declarations {
            let (name, is_opened) = match &declaration.kind {
                DeclarationKind::Require(name) => (name, false),
                DeclarationKind::Open(name) => (name, true),
                _ => continue,
            };
            imports
                .extend(self.import(path, name, origin).map(|module| Import { module, is_opened }));
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_");
        self.modules.push(Module { name, origin, file, extras, imports });
        let number = self.modules.len() - 1;
        if let Some(identity) = self.importers.pop().filter(|_| origin != Origin::Library) {
            self.numbers.insert(identity, number);
        }
        number
    }

    /// `a_b` is `a_b.sk` beside the importer, or else `a-b.sk`.
    fn import(&mut self, importer: &Path, name: &Name, origin: Origin) -> Option<usize> {
        let beside = |stem: &str| importer.with_file_name(format!("{stem}.sk"));
        let mut paths = vec![beside(&name.text), beside(&name.text.replace('_', "-"))];
        paths.dedup();
        for path in &paths {
            let identity = identity(path);
            if let Some(&number) = self.numbers.get(&identity) {
                return Some(number);
            }
            if let Some(start) = self.importers.iter().position(|other| *other == identity) {
                self.report_cycle(start, name);
                return None;
            }
            if let Some(file) = self.parse_if_there(path) {
                return Some(self.add(path, file, origin));
            }
        }
        if name.text == "std" {
            return Some(LIBRARY);
        }
        let error = Diagnostic::error(format!("cannot find the module `{}`", name.text))
            .at(name.span, format!("there is no file {}", paths[0].display()));
        self.loaded.diagnostics.push(error);
        None
    }

    fn report_cycle(&mut self, start: usize, name: &Name) {
        let cycle = self.importers[start..].iter().chain([&self.importers[start]]);
        let files: Vec<_> =
            cycle.map(|path| path.file_name().unwrap_or_default().to_string_lossy()).collect();
        let error = Diagnostic::error(format!("`{}` imports itself", name.text))
            .at(name.span, "this closes the cycle")
            .note(files.join(" imports "));
        self.loaded.diagnostics.push(error);
    }

    fn parse_required(&mut self, path: &Path) -> Option<Parsed> {
        let file = self.parse_if_there(path);
        if file.is_none() {
            self.report_unreadable(path, "there is no such file");
        }
        file
    }

    /// A file that is there but cannot be read is reported, and taken for empty.
    fn parse_if_there(&mut self, path: &Path) -> Option<Parsed> {
        self.loaded.paths.push(path.to_owned());
        let reason = match self.files.read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
            Err(error) if error.kind() == io::ErrorKind::IsADirectory => {
                "it is a folder".to_owned()
            }
            Err(error) => error.to_string(),
            Ok(bytes) => match skel_runtime::text::decode(&bytes) {
                Ok(decoded) => {
                    return Some(self.parse_text(&path.to_string_lossy(), &decoded.text));
                }
                Err(error) => error.to_string(),
            },
        };
        self.report_unreadable(path, &reason);
        Some(Parsed::default())
    }

    fn report_unreadable(&mut self, path: &Path, reason: &str) {
        let error = Diagnostic::error(format!("cannot read {}: {reason}", path.display()));
        self.loaded.diagnostics.push(error);
    }

    fn parse_text(&mut self, name: &str, text: &str) -> Parsed {
        syntax::parse_file(self.loaded.sources.add(name, text), text)
    }

    fn parse_expression(&mut self, text: &str) -> Option<(ast::Expression, Extras)> {
        let file = self.loaded.sources.add("expression", text);
        let expression = syntax::parse_skeleton(file, text);
        expression.map_err(|error| self.loaded.diagnostics.push(error)).ok()
    }
}

/// The semantics beside `path`, if that is an instance, which means nothing alone.
fn semantics_of(files: &dyn Files, path: &Path) -> Option<PathBuf> {
    let stem = path.file_name()?.to_str()?.strip_suffix(".impl.sk")?;
    let semantics = path.with_file_name(format!("{stem}.sk"));
    (files.read(path).is_ok() && files.read(&semantics).is_ok()).then_some(semantics)
}

/// One spelling for the paths that lead to a file, as far as their text tells.
fn identity(path: &Path) -> PathBuf {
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
