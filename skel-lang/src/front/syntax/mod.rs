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
mod patch;
mod recovery;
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
pub(crate) use recovery::Lost;

use std::cell::RefCell;
use std::ops::Range;

use crate::Diagnostic;
use build::Builder;
use scan::Scan;
use tree::Rule;

/// After this many errors, the text is probably not Skel at all.
const MAX_ERRORS: usize = 50;

/// All that the text of one file says.
#[derive(Clone, Default)]
pub(crate) struct Parsed {
    pub file: ast::File,
    pub extras: Extras,
    pub errors: Vec<Diagnostic>,
    pub context: Context,
    /// Whether it has an include guard.
    pub is_guarded: bool,
    /// The tokens of each declaration that was left out.
    pub broken: Vec<Range<usize>>,
}

/// Parses the decoded text of file number `file`. A declaration with an error is left out, and so
/// is one that the tree has no kind for, such as `#unfold`.
pub fn parse(file: u32, text: &str) -> (ast::File, Vec<Diagnostic>) {
    match Scan::new(file, text) {
        Ok(scan) => {
            let Parsed { file, errors, .. } = with_stack(|| parse_scanned(&scan, |_| {}));
            (file, errors)
        }
        Err(error) => (ast::File::default(), vec![error]),
    }
}

/// Parses a file that sees what others have `declared`, and salvages its broken declarations.
pub(crate) fn parse_file(file: u32, text: &str, declared: &Declared) -> Parsed {
    match Scan::among(file, text, declared) {
        Ok(scan) => {
            let parsed = with_stack(|| {
                let mut parsed = parse_scanned(&scan, |_| {});
                recovery::recover(&scan, &mut parsed);
                parsed
            });
            Parsed { context: scan.context, ..parsed }
        }
        Err(error) => {
            Parsed { errors: vec![error], extras: Extras::of_lost_file(), ..Parsed::default() }
        }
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

/// Parses the sound declarations, and hands the concrete tree of each to `keep`.
pub(crate) fn parse_scanned(scan: &Scan, mut keep: impl FnMut(tree::Node)) -> Parsed {
    let mut file = ast::File::default();
    let extras = RefCell::<Extras>::default();
    let (mut errors, mut broken) = (Vec::new(), Vec::<Range<usize>>::new());
    let mut docs = docs::Docs::new(scan);
    let mut guards = guards::Guards::default();
    let mut cut_short = false;
    for tokens in scan.declarations() {
        // In `let val = …` the keyword starts no declaration, and has been reported already.
        if cut_short && !scan.starts_line(scan.tokens[tokens.start].span) {
            broken.last_mut().into_iter().for_each(|last| last.end = tokens.end);
            continue;
        }
        cut_short = false;
        if errors.len() == MAX_ERRORS {
            errors.push(Diagnostic::error(format!("stopped after {MAX_ERRORS} syntax errors")));
            extras.borrow_mut().lost.is_anything = true;
            broken.push(tokens.start..scan.tokens.len());
            break;
        }
        match tree::parse(scan, Rule::whole_declaration, tokens.clone()) {
            Ok(tree) => {
                match Builder::new(scan, &extras).declaration(&tree) {
                    Ok(None) => docs.pass(&tree),
                    Ok(Some(mut declaration)) => {
                        docs.attach(&mut declaration, &tree);
                        file.declarations.push(declaration);
                    }
                    Err(error) => {
                        errors.push(error);
                        broken.push(tokens);
                        continue;
                    }
                }
                guards.note(scan, tree.first());
                keep(tree);
            }
            Err(error) => {
                cut_short = error.at_end;
                errors.push(error.diagnostic);
                broken.push(tokens);
            }
        }
    }
    file.doc = docs.opening();
    if errors.is_empty() {
        errors.extend(guards.check().err());
    }
    let (extras, is_guarded) = (extras.into_inner(), !guards.is_empty());
    Parsed { file, extras, errors, is_guarded, broken, context: Context::default() }
}
