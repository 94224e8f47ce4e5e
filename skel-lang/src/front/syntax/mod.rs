//! From text to a syntax tree.
//!
//! The scanner cuts a file into declarations and checks the limits. The grammar then parses each
//! declaration on its own, so that a mistake in one hides none in the others.

pub mod ast;
mod build;
mod context;
mod docs;
mod errors;
mod extras;
mod guards;
pub(crate) mod habits;
mod limits;
mod respelling;
pub(crate) mod scan;
#[cfg(test)]
mod tests;
pub(crate) mod tree;

pub use crate::with_stack;
pub(crate) use context::{Context, Declared};
pub(crate) use extras::{Extras, LIBRARY_MODULE, Lexical};
pub use limits::{MAX_BYTES, MAX_CHAIN, MAX_NESTING};
pub(crate) use limits::{TOO_MANY_BYTES, decode};

use std::cell::RefCell;

use crate::Diagnostic;
use build::Builder;
use scan::Scan;
use tree::Rule;

/// After this many errors, the text is probably not Skel at all.
const MAX_ERRORS: usize = 50;

/// All that the text of one file says.
#[derive(Default)]
pub(crate) struct Parsed {
    pub file: ast::File,
    pub extras: Extras,
    pub errors: Vec<Diagnostic>,
    pub context: Context,
    /// Whether it has an include guard.
    pub is_guarded: bool,
}

/// Parses the decoded text of file number `file`. A declaration with an error is left out, and so
/// is one that the tree has no kind for, such as `#unfold`.
pub fn parse(file: u32, text: &str) -> (ast::File, Vec<Diagnostic>) {
    let Parsed { file, errors, .. } = parse_file(file, text, &Declared::new());
    (file, errors)
}

/// Parses a file that sees what others have `declared`.
pub(crate) fn parse_file(file: u32, text: &str, declared: &Declared) -> Parsed {
    match Scan::among(file, text, declared) {
        Ok(scan) => {
            let parsed = with_stack(|| parse_scanned(&scan, |_| {}));
            Parsed { context: scan.context, ..parsed }
        }
        Err(error) => Parsed { errors: vec![error], ..Parsed::default() },
    }
}

/// Parses one term or skeleton.
pub fn parse_expression(file: u32, text: &str) -> Result<ast::Expression, Diagnostic> {
    parse_skeleton(file, text, &Declared::new()).map(|(expression, _)| expression)
}

pub(crate) fn parse_skeleton(
    file: u32,
    text: &str,
    declared: &Declared,
) -> Result<(ast::Expression, Extras), Diagnostic> {
    let scan = Scan::among(file, text, declared)?;
    with_stack(|| {
        let tree = tree::parse(&scan, Rule::whole_expression, 0..scan.tokens.len());
        let (tree, extras) = (tree.map_err(|error| error.diagnostic)?, RefCell::default());
        let expression = Builder::new(&scan, &extras).expression(&tree)?;
        Ok((expression, extras.into_inner()))
    })
}

/// Like [`parse_file`], and hands the concrete tree of each declaration to `keep`.
pub(crate) fn parse_scanned(scan: &Scan, mut keep: impl FnMut(tree::Node)) -> Parsed {
    let mut file = ast::File::default();
    let extras = RefCell::default();
    let mut errors = Vec::new();
    let mut docs = docs::Docs::new(scan);
    let mut guards = guards::Guards::default();
    let mut cut_short = false;
    for tokens in scan.declarations() {
        // In `let val = …` the keyword starts no declaration, and has been reported already.
        if cut_short && !scan.starts_line(scan.tokens[tokens.start].span) {
            continue;
        }
        cut_short = false;
        if errors.len() == MAX_ERRORS {
            errors.push(Diagnostic::error(format!("stopped after {MAX_ERRORS} syntax errors")));
            break;
        }
        match tree::parse(scan, Rule::whole_declaration, tokens) {
            Ok(tree) => {
                match Builder::new(scan, &extras).declaration(&tree) {
                    Ok(None) => docs.pass(&tree),
                    Ok(Some(mut declaration)) => {
                        docs.attach(&mut declaration, &tree);
                        file.declarations.push(declaration);
                    }
                    Err(error) => errors.push(error),
                }
                guards.note(scan, tree.first());
                keep(tree);
            }
            Err(error) => {
                cut_short = error.at_end;
                errors.push(error.diagnostic);
            }
        }
    }
    file.doc = docs.opening();
    if errors.is_empty() {
        errors.extend(guards.check().err());
    }
    let (extras, is_guarded) = (extras.into_inner(), !guards.is_empty());
    Parsed { file, extras, errors, is_guarded, context: Context::default() }
}
