//! An interpreter that only runs `main`, for a program that brings its own command line.

use skel_lang::Diagnostic;
use skel_lang::core::Semantics;
use skel_transform::Combined;

use super::analysis::{Form, Layout};
use super::program::{Extent, Program};

/// The text of a module with `interpreter::{interface, engine}`, for a crate that depends on
/// `skel-runtime`. It is refused if `main` reaches anything unspecified.
#[doc(hidden)]
pub fn engine_module(source: &Semantics, combined: &Combined) -> Result<String, Diagnostic> {
    let interface = skel_lang::interface(source).map_err(|mut errors| errors.remove(0))?;
    let program = Program::new(combined, interface.parameters.len(), Extent::Engine);
    if !program.is_complete() {
        return Err(program.unspecified());
    }
    Ok(format!("use skel_runtime::{{self as runtime, *}};\n\n{}", program.text(&interface)))
}

impl Program<'_> {
    fn unspecified(&self) -> Diagnostic {
        let Semantics { functions, types, .. } = self.semantics;
        let terms = self.calls.needed.iter().filter(|id| self.plan.routines[**id].is_unspecified());
        let open_types = Layout::closure(self.semantics, self.calls.types.iter().copied());
        let open_types = open_types.iter().filter(|ty| self.layout.form(**ty) == Form::Unspecified);
        let places =
            terms.map(|id| functions[*id].span).chain(open_types.map(|ty| types[*ty].span));
        let error =
            Diagnostic::error("`main` reaches something unspecified, so it cannot be compiled");
        places.take(1).fold(error, |error, span| error.at(span, "define this in the instance"))
    }
}
