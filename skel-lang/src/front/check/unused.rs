//! Warns of declarations that serve nothing.
//!
//! Only the semantics and its instance are looked at, since an imported file has other users. A
//! file without `main` is a library, whose definitions are what it offers; there, only what is
//! unspecified can be unused. A documentation comment or a leading `_` says that it is meant.

use std::collections::HashSet;

use skel_runtime::Peak;

use super::Checker;
use crate::core::Form;
use crate::front::typed::{Heading, TypeDefinition, ValueBody, ValueId};
use crate::{Diagnostic, Span};

impl Checker<'_> {
    pub(super) fn warn_of_unused(&mut self) {
        let input = self.input;
        let is_ours = |heading: &Heading| {
            heading.module == input.semantics || Some(heading.module) == input.instance
        };
        let is_suspect = |heading: &Heading| {
            is_ours(heading) && heading.doc.is_empty() && !heading.name.starts_with('_')
        };
        let values = &self.program.values;
        let has_main = self.program.entry.is_some();
        // A file that defines no term is an interface: others use what it declares.
        let has_rules = (values.iter()).any(|value| {
            is_ours(&value.heading) && matches!(value.body, ValueBody::Defined { .. })
        });
        let used: HashSet<ValueId> = (self.uses.values.iter())
            .filter(|(user, used)| *user != used.value)
            .map(|(_, used)| used.value)
            .collect();
        let mut warnings = Vec::new();
        for (id, value) in values.iter_enumerated() {
            let is_offered = value.form != Form::Function
                || value.heading.name == "main"
                || self.program.properties.contains(&id)
                || !has_main && !matches!(value.body, ValueBody::Unspecified);
            if has_rules && !is_offered && !used.contains(&id) && is_suspect(&value.heading) {
                warnings.push(unused("term", &value.heading.name, value.heading.span));
            }
        }
        for (name, ty) in self.types.declarations.iter_enumerated() {
            let is_offered = !has_main && !matches!(ty.definition, TypeDefinition::Unspecified);
            let is_used = self.uses.types.contains(&name);
            if has_rules && !is_offered && !is_used && is_suspect(&ty.heading) {
                warnings.push(unused("type", &ty.heading.name, ty.heading.span));
            }
        }
        let counters = (self.program.counters.iter_enumerated())
            .map(|(id, gauge)| ("counter", gauge, self.uses.counters.contains(&id)));
        let peaks = (self.program.peaks.iter_enumerated())
            .map(|(id, gauge)| ("peak", gauge, self.uses.peaks.contains(&id)));
        for (kind, gauge, is_used) in counters.chain(peaks) {
            if has_main && !is_used && gauge.doc.is_empty() && !gauge.name.starts_with('_') {
                warnings.push(unused(kind, Peak::declared(&gauge.name).name, gauge.span));
            }
        }
        self.diagnostics.extend(warnings);
    }
}

fn unused(kind: &str, name: &str, span: Span) -> Diagnostic {
    Diagnostic::warning(format!("the {kind} `{name}` is never used"))
        .at(span, "")
        .note("if that is meant, give it a documentation comment or a name that starts with `_`")
}
