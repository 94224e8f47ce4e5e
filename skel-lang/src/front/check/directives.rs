//! The declarations that say how to treat a semantics: `#procedure`, `#property` and `#unfold`.

use super::{Checker, Module};
use crate::core::source::RuleNames;
use crate::core::{Form, Origin};
use crate::front::syntax::ast::{self, DeclarationKind};
use crate::front::typed::{Head, ValueBody};
use crate::{Diagnostic, Sources};

impl Checker<'_> {
    pub(super) fn follow_directives(&mut self, module: &Module) {
        for declaration in &module.file.declarations {
            if let DeclarationKind::Procedures(paths) = &declaration.kind {
                paths.iter().for_each(|path| self.declare_procedure(path));
            }
        }
        self.diagnostics.extend_from_slice(&module.extras.warnings);
        module.extras.properties.iter().for_each(|path| self.declare_property(path));
        match module.extras.unfolds.first() {
            Some(&span) if self.is_in_instance() => {
                let error = Diagnostic::error("an instance cannot ask for unfolding");
                let error = error.at(span, "this belongs in the semantics");
                self.report(error.note("derivation and certificates ignore the instance"));
            }
            Some(_) => self.program.unfolds |= module.origin == Origin::Semantics,
            None => {}
        }
    }

    pub(super) fn record_directives(&self, sources: &mut Sources) {
        let Checker { program, input, .. } = self;
        let names = input.modules.iter().flat_map(|module| &module.extras.rule_names);
        sources.rule_names = RuleNames::new(names.cloned().collect());
        sources.unfolds = program.unfolds;
        sources.properties =
            program.properties.iter().map(|&id| program.values[id].heading.span).collect();
    }

    fn declare_procedure(&mut self, path: &ast::Path) {
        let Some(id) = self.find_term(path) else {
            return;
        };
        let value = &mut self.program.values[id];
        let is_defined = matches!(value.body, ValueBody::Defined { .. });
        let fault = if !is_defined || value.heading.origin != Origin::Semantics {
            "it is not defined by the semantics"
        } else if !matches!(self.types.view(value.ty).0, Head::Function | Head::Error) {
            "it is not a function"
        } else {
            if value.form == Form::Function {
                value.form = Form::Procedure;
            }
            return;
        };
        let error = Diagnostic::error(format!("`{}` cannot be a procedure", path.name.text));
        let error = error.at(path.span, fault).because(value.heading.span, "declared here");
        self.report(error);
    }

    fn declare_property(&mut self, path: &ast::Path) {
        let Some(id) = self.find_term(path) else {
            return;
        };
        let (ty, boolean) = (self.program.values[id].ty, self.library_type("bool", &[]));
        let mut result = ty;
        while let Some((_, rest)) = self.types.arrow(result) {
            result = rest;
        }
        let heading = &self.program.values[id].heading;
        let declared = heading.span;
        let fault = if heading.origin == Origin::Library {
            "it belongs to the library".to_owned()
        } else if !heading.type_parameters.is_empty() {
            "it has type parameters".to_owned()
        } else if result == ty || !self.types.unify(result, boolean) {
            format!("it has type `{}`", self.show(ty))
        } else {
            self.program.properties.insert(id);
            return;
        };
        let error = Diagnostic::error(format!("`{}` cannot be a property", path.name.text));
        let error = error.at(path.span, fault).because(declared, "declared here");
        self.report(error.note("a property is a function to the library's `bool`"));
    }
}
