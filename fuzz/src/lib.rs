//! What the targets share: loading a semantics, and the law that reading and printing obey.

use skel_lang::core::Semantics;
use skel_runtime::text::{Schema, Syntax};

/// Loads a text and renders its diagnostics. Neither may panic.
pub fn load(text: &str) -> Result<Semantics, String> {
    let loaded = skel_lang::load_text(text);
    let diagnostics = loaded.diagnostics.iter();
    let rendered = diagnostics.map(|diagnostic| diagnostic.render(&loaded.sources, false));
    let report: String = rendered.collect();
    loaded.semantics.ok_or(report)
}

/// The schema of a semantics that has a `main`, and the type of its programs.
pub fn programs(text: &str) -> Option<(Schema, u32)> {
    let semantics = load(text).ok()?;
    let schema = skel_lang::schema(&semantics).expect("loading has checked the notations");
    Some((schema, semantics.entry?.program.raw()))
}

/// Reads `text`. What is read must print, in each of `written`, as a text with the same value.
pub fn read_and_print((schema, ty): &(Schema, u32), text: &str, read: Syntax, written: &[Syntax]) {
    let tree = match schema.read(*ty, text, read) {
        Ok(tree) => tree,
        Err(error) => return assert!(error.render("program", text, false).contains("error")),
    };
    schema.print_brief(&tree, *ty, read, 20);
    for &syntax in written {
        let printed = schema.print(&tree, *ty, syntax);
        match schema.read(*ty, &printed, syntax) {
            Ok(again) => assert!(again == tree, "`{printed}` reads as another value"),
            Err(error) => panic!("`{printed}` cannot be read: {error}"),
        }
    }
}
