//! Which names a module sees: its own, then those of the files that it opens, the latest first,
//! then, for an instance, those that the semantics sees, and last the library's.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::{Checker, LIBRARY, Target};
use crate::Diagnostic;
use crate::front::syntax::ast::{Name, Path};
use crate::front::syntax::{LIBRARY_MODULE, habits};
use crate::front::typed::{Head, Ty, TypeName, ValueId};

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub types: HashMap<&'a str, TypeName>,
    pub values: HashMap<&'a str, ValueId>,
    /// The types that have a constructor or a field of this name. Its initial tells which.
    pub members: HashMap<&'a str, Vec<TypeName>>,
    /// The symbol as declared, and its function unless that was reported as unknown.
    pub binders: HashMap<&'a str, (&'a Name, Option<ValueId>)>,
    /// The modules in which a bare name is looked for, in order.
    pub layers: IndexSet<usize>,
    /// The modules that may stand before `::`.
    pub modules: HashMap<&'a str, usize>,
}

/// One name space of a scope.
pub(super) type Table<'a, Entry> = for<'s> fn(&'s Scope<'a>) -> &'s HashMap<&'a str, Entry>;

impl<'a> Checker<'a> {
    pub(super) fn enter_module(&mut self, number: usize) {
        let input = self.input;
        let imports = &input.modules[number].imports;
        let mut scope = Scope::default();
        let opened = imports.iter().rev().filter(|import| import.is_opened);
        let mut sources: Vec<usize> = opened.map(|import| import.module).collect();
        scope.layers.insert(number);
        scope.layers.extend(&sources);
        scope.modules.insert("std", LIBRARY);
        if input.instance == Some(number) {
            sources.push(input.semantics);
            let modules = &self.scopes[input.semantics].modules;
            scope.modules.extend(modules);
            let name = &input.modules[input.semantics].name;
            scope.modules.entry(name).or_insert(input.semantics);
        }
        for source in sources {
            scope.layers.extend(&self.scopes[source].layers);
            scope.layers.shift_remove(&LIBRARY);
        }
        scope.layers.insert(LIBRARY);
        for import in imports {
            scope.modules.insert(&import.name, import.module);
            import.span.into_iter().for_each(|span| self.note_module(span, import.module));
        }
        self.scopes.push(scope);
        self.current = number;
    }

    pub(super) fn scope(&mut self) -> &mut Scope<'a> {
        &mut self.scopes[self.current]
    }

    /// What a bare name means in the module at hand.
    pub(super) fn visible<Entry>(&self, name: &str, table: Table<'a, Entry>) -> Option<&Entry> {
        let mut layers = self.scopes[self.current].layers.iter();
        layers.find_map(|&layer| table(&self.scopes[layer]).get(name))
    }

    /// What `path` means, or else an error about an unknown `kind`.
    pub(super) fn find<Entry: Clone>(
        &mut self,
        kind: &str,
        path: &Path,
        table: Table<'a, Entry>,
    ) -> Option<Entry> {
        let name = path.name.text.as_str();
        let Some(module) = &path.module else {
            if self.is_in_doubt(name, table) {
                self.faults += 1;
                return None;
            }
            let found = self.visible(name, table).cloned();
            if found.is_none() {
                self.report_unknown_name(kind, &path.name, table);
            }
            return found;
        };
        let scope = &self.scopes[self.current];
        let library = (module.text == LIBRARY_MODULE).then_some(&LIBRARY);
        let Some(&number) = library.or(scope.modules.get(module.text.as_str())) else {
            let error = self.unknown("module", module, scope.modules.keys().copied());
            let text = &module.text;
            let error = error.note(format!("`require {text}` makes {text}.sk available"));
            self.report_missing(module, error);
            return None;
        };
        if module.text != LIBRARY_MODULE {
            self.note_module(module.span, number);
        }
        let table = table(&self.scopes[number]);
        let found = table.get(name).cloned();
        if found.is_none() {
            let error = Diagnostic::error(format!("`{}` has no {kind} `{name}`", module.text));
            self.report_missing(&path.name, self.suggest(error, &path.name, table.keys().copied()));
        }
        found
    }

    /// The top-level term that a directive or a binder names.
    pub(super) fn find_term(&mut self, path: &Path) -> Option<ValueId> {
        let id = self.find("term", path, |scope| &scope.values)?;
        self.note_use(path.name.span, Target::Value(id), Ty::ERROR);
        Some(id)
    }

    fn report_unknown_name<Entry>(&mut self, kind: &str, name: &Name, table: Table<'a, Entry>) {
        let scope = &self.scopes[self.current];
        let text = name.text.as_str();
        let holders = (scope.modules.iter())
            .filter(|(_, module)| table(&self.scopes[**module]).contains_key(text));
        let unknown = Diagnostic::error(format!("unknown {kind} `{text}`"));
        let error = if let Some((module, _)) = holders.min() {
            let path = format!("{module}::{text}");
            unknown.at(name.span, format!("did you mean `{path}`?")).suggesting(path)
        } else if let Some(advice) = habits::advice_on_name(text).filter(|_| kind == "term") {
            let error = unknown.at(name.span, "").note(advice);
            if text == "if" {
                self.broken_conditional.get_or_insert_with(|| error.clone());
            }
            error
        } else {
            let layers = scope.layers.iter();
            let globals = layers.flat_map(|&layer| table(&self.scopes[layer]).keys().copied());
            let locals = (kind == "term").then(|| self.locals.names());
            let parameters = (kind == "type").then(|| self.type_parameters.iter());
            let names = (globals.chain(locals.into_iter().flatten()))
                .map(|name| -> &str { name })
                .chain(parameters.into_iter().flatten().map(|name| name.text.as_str()));
            self.unknown(kind, name, names)
        };
        // A member needs no `m::` where its type is known, so a file that is only required counts.
        if matches!(kind, "constructor" | "field") {
            return self.report_missing(name, error);
        }
        self.index.iter_mut().for_each(|index| _ = index.unknown.insert(name.text.clone()));
        self.report(error);
    }

    pub(super) fn library_type(&mut self, name: &str, arguments: &[Ty]) -> Ty {
        let name = self.scopes[LIBRARY].types[name];
        self.types.make(Head::Named(name), arguments)
    }
}
