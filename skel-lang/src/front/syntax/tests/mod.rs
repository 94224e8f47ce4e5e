//! What the parser reads, and what it says about the rest.

mod errors;
mod trees;

use super::parse;
use crate::Sources;

/// The errors of a file, as a terminal shows them.
fn errors(text: &str) -> String {
    let mut sources = Sources::default();
    let (_, errors) = parse(sources.add("a.sk", text), text);
    errors.iter().map(|error| error.render(&sources, false)).collect()
}
