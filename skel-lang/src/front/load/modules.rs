//! Reads a semantics, its instance, and the files that they import.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::files::{INSTANCE, SEMANTICS, identity, stem};
use super::texts::{Gathered, Reader, Text};
use super::{Files, Instance, Loaded, Parses, Request};
use crate::core::Origin;
use crate::front::check::{Import, Input, LIBRARY, Module};
use crate::front::syntax::ast::{self, DeclarationKind, Name};
use crate::front::syntax::{self, Declared, Extras};

pub const LIBRARY_TEXT: &str = include_str!("../../../library/std.sk");

/// Gives nothing if the semantics or the instance that was asked for is not there.
pub(crate) fn read(
    files: &dyn Files,
    path: &Path,
    request: &Request,
    parses: Option<&mut Parses>,
    loaded: &mut Loaded,
) -> Option<Input> {
    let mut linker = Linker {
        reader: Reader { files, parses, loaded },
        modules: Vec::new(),
        numbers: HashMap::new(),
        importers: Vec::new(),
        declared: Declared::new(),
    };
    let semantics = semantics_of(files, path).filter(|_| request.instance == Instance::Beside);
    let path = semantics.as_deref().unwrap_or(path);
    // The semantics is read first, so that it is file 0 of the sources.
    let (parts, instances) = match files.list(path) {
        None => {
            let text = linker.reader.required_text(path)?;
            (linker.parts(path, [text], Gathered::default()), Vec::new())
        }
        Some(Ok(paths)) => {
            let (instances, mut paths): (Vec<_>, Vec<_>) =
                paths.into_iter().partition(|it| stem(it, INSTANCE).is_some());
            if let Instance::File(instance) = &request.instance {
                paths.retain(|it| identity(it) != identity(instance));
            }
            (linker.folder(path, &paths)?, instances)
        }
        Some(Err(error)) => {
            linker.reader.report_unreadable(path, &error.to_string(), None);
            return None;
        }
    };
    let text = linker.reader.parse(Path::new("std.sk"), LIBRARY_TEXT);
    let library = linker.parts(Path::new("std.sk"), [text], Gathered::default());
    linker.add(library, Origin::Library);
    let own: HashSet<PathBuf> = parts.texts.iter().map(|text| text.identity.clone()).collect();
    let semantics = linker.add(parts, Origin::Semantics);
    linker.numbers.extend(own.iter().map(|file| (file.clone(), semantics)));

    let reader = &mut linker.reader;
    let texts: Vec<Text> = match &request.instance {
        Instance::None => Vec::new(),
        Instance::File(path) => vec![reader.required_text(path)?],
        Instance::Beside if instances.is_empty() => {
            Vec::from_iter(reader.text_if_there(&files.spelling(&instance_of(files, path)), None))
        }
        Instance::Beside => instances.iter().filter_map(|it| reader.required_text(it)).collect(),
    };
    let instance = texts.first().map(|first| first.path.clone()).map(|path| {
        let parts = linker.parts(&path, texts, Gathered::without(own));
        linker.add(parts, Origin::Instance)
    });
    let expression = (request.expression.as_deref())
        .and_then(|text| linker.expression(text, instance.unwrap_or(semantics)));
    let modules = linker.modules;
    Some(Input { modules, semantics, instance, expression, is_broken: loaded.has_errors() })
}

struct Linker<'a> {
    reader: Reader<'a>,
    modules: Vec<Module>,
    /// The modules that are complete, by their files.
    numbers: HashMap<PathBuf, usize>,
    /// The files whose imports are being read, the outermost first.
    importers: Vec<PathBuf>,
    /// By the modules that are complete.
    declared: Declared,
}

/// What one module is made of.
struct Parts {
    /// The file or the folder that it is named after.
    identity: PathBuf,
    texts: Vec<Text>,
    /// The files of its folder that are modules of their own, since others import them.
    opened: Vec<PathBuf>,
}

impl Linker<'_> {
    /// These texts and what they include.
    fn parts(
        &mut self,
        path: &Path,
        texts: impl IntoIterator<Item = Text>,
        mut all: Gathered,
    ) -> Parts {
        for text in texts {
            if !all.known.contains(&text.identity) || all.texts.is_empty() {
                self.reader.gather(text, &mut all);
            }
        }
        Parts { identity: identity(path), texts: all.texts, opened: Vec::new() }
    }

    fn folder(&mut self, folder: &Path, paths: &[PathBuf]) -> Option<Parts> {
        self.reader.loaded.paths.push(folder.to_owned());
        if paths.is_empty() {
            self.reader.report_unreadable(folder, "the folder has no .sk file", None);
            return None;
        }
        let texts: Vec<Text> =
            paths.iter().filter_map(|it| self.reader.required_text(it)).collect();
        let mut parts = self.parts(folder, texts, Gathered::default());
        let candidates = parts.texts.iter().flat_map(|text| {
            imports(text).flat_map(|(name, _)| candidates(self.reader.files, text, name))
        });
        let mut apart: HashSet<PathBuf> = candidates.map(|path| identity(&path)).collect();
        parts.opened = paths.iter().filter(|it| apart.contains(&identity(it))).cloned().collect();
        // An includer comes after what it includes, which goes with it.
        for text in parts.texts.iter().rev() {
            if apart.contains(&text.identity) {
                let includes = text.parsed.extras.includes.iter();
                apart.extend(includes.map(|it| identity(&text.path.with_file_name(&it.text))));
            }
        }
        parts.texts.retain(|text| !apart.contains(&text.identity));
        Some(parts)
    }

    /// Adds a module's imports, and then the module.
    fn add(&mut self, parts: Parts, origin: Origin) -> usize {
        self.importers.push(parts.identity.clone());
        let mut all_imports = Vec::new();
        for path in &parts.opened {
            let name = module_name(path);
            let module = self.module_at(path, None, origin).flatten();
            all_imports.extend(module.map(|module| Import {
                name,
                module,
                is_opened: true,
                span: None,
            }));
        }
        for text in &parts.texts {
            for (name, is_opened) in imports(text) {
                let module = self.import(text, name, origin);
                let module = module.unwrap_or_else(|| self.stand_in(name, origin));
                let (name, span) = (name.text.clone(), Some(name.span));
                all_imports.push(Import { name, module, is_opened, span });
            }
        }
        self.importers.pop();

        let contexts = parts.texts.iter().map(|text| &text.parsed.context);
        self.declared.extend(contexts.flat_map(|context| context.declared.iter().cloned()));
        let (mut file, mut extras) = (ast::File::default(), Extras::default());
        let files = parts.texts.iter().map(|text| text.number).collect();
        for text in parts.texts {
            // A file of a folder speaks for it if it has its name.
            let is_main = module_name(&text.path) == module_name(&parts.identity);
            let parsed = self.reader.finish(text, &self.declared);
            if is_main {
                file.doc = parsed.file.doc;
            }
            file.declarations.extend(parsed.file.declarations);
            extras.append(parsed.extras);
        }
        let name = module_name(&parts.identity);
        self.modules.push(Module { name, origin, files, file, extras, imports: all_imports });
        let number = self.modules.len() - 1;
        if origin != Origin::Library {
            self.numbers.insert(parts.identity, number);
        }
        number
    }

    /// A module that may declare anything, for one that cannot be read.
    fn stand_in(&mut self, name: &Name, origin: Origin) -> usize {
        self.modules.push(Module {
            name: name.text.clone(),
            origin,
            files: Vec::new(),
            file: ast::File::default(),
            extras: Extras::of_lost_file(),
            imports: Vec::new(),
        });
        self.modules.len() - 1
    }

    fn import(&mut self, importer: &Text, name: &Name, origin: Origin) -> Option<usize> {
        let paths = candidates(self.reader.files, importer, name);
        if let Some(module) = paths.iter().find_map(|it| self.module_at(it, Some(name), origin)) {
            return module;
        }
        if name.text == "std" && !importer.parsed.extras.import_paths.contains_key(&name.span) {
            return Some(LIBRARY);
        }
        self.reader.report_missing(&format!("the module `{}`", name.text), &paths[0], name.span);
        None
    }

    /// Nothing if there is no such file, and no number if it closes a cycle.
    fn module_at(
        &mut self,
        path: &Path,
        name: Option<&Name>,
        origin: Origin,
    ) -> Option<Option<usize>> {
        let identity = identity(path);
        if let Some(&number) = self.numbers.get(&identity) {
            return Some(Some(number));
        }
        if let Some(start) = self.importers.iter().position(|other| *other == identity) {
            let (Name { text, span }, files) = (name?, self.importers[start..].iter());
            self.reader.report_cycle(text, "imports", files, *span);
            return Some(None);
        }
        let text = self.reader.text_if_there(path, name.map(|name| name.span))?;
        let parts = self.parts(path, [text], Gathered::default());
        Some(Some(self.add(parts, origin)))
    }

    /// Parses the expression of `skel eval`, which belongs to `module`.
    fn expression(&mut self, text: &str, module: usize) -> Option<ast::Expression> {
        let Loaded { sources, diagnostics, .. } = &mut *self.reader.loaded;
        let file = sources.add("expression", text);
        let parsed = syntax::parse_skeleton(file, sources.whole(file), &self.declared);
        let (expression, extras) = parsed.map_err(|error| diagnostics.push(error)).ok()?;
        self.modules[module].extras.append(extras);
        Some(expression)
    }
}

/// The module that each import names, and whether it is opened.
fn imports(text: &Text) -> impl Iterator<Item = (&Name, bool)> {
    text.parsed.file.declarations.iter().filter_map(|declaration| match &declaration.kind {
        DeclarationKind::Require(name) => Some((name, false)),
        DeclarationKind::Open(name) => Some((name, true)),
        _ => None,
    })
}

/// Where an import may be.
fn candidates(files: &dyn Files, importer: &Text, name: &Name) -> Vec<PathBuf> {
    if let Some(path) = importer.parsed.extras.import_paths.get(&name.span) {
        return vec![importer.path.with_file_name(path)];
    }
    module_paths(files, &importer.path, &name.text)
}

/// `a_b` is `a_b.sk` beside the importer, or else `a-b.sk`.
pub(crate) fn module_paths(files: &dyn Files, importer: &Path, name: &str) -> Vec<PathBuf> {
    let beside = |stem: &str| importer.with_file_name(format!("{stem}{SEMANTICS}"));
    let mut paths = vec![beside(name), beside(&name.replace('_', "-"))];
    paths.dedup();
    paths.iter().map(|path| files.spelling(path)).collect()
}

fn module_name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().replace('-', "_")
}

/// The instance beside a file or a folder.
fn instance_of(files: &dyn Files, path: &Path) -> PathBuf {
    let extension = &INSTANCE[1..];
    match files.list(path) {
        Some(_) if path.file_name().is_none() => identity(path).with_added_extension(extension),
        Some(_) => path.with_added_extension(extension),
        None => path.with_extension(extension),
    }
}

/// The semantics beside `path`, if that is an instance, which means nothing alone.
fn semantics_of(files: &dyn Files, path: &Path) -> Option<PathBuf> {
    let stem = stem(path, INSTANCE).filter(|_| files.read(path).is_ok())?;
    let file = files.spelling(&path.with_file_name(format!("{stem}{SEMANTICS}")));
    let folder = Some(path.with_file_name(stem)).filter(|it| files.list(it).is_some());
    Some(file).filter(|file| files.read(file).is_ok()).or(folder)
}
