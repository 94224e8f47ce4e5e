//! Semantics in several files, and the everyday syntax and warnings that large ones need.

mod directives;
mod everyday;
mod files;
mod warnings;

use crate::support::Folder;

/// The errors and warnings of one file.
fn complaint(text: &str) -> String {
    Folder::with(&[("a.sk", text)]).skel(&["check", "a.sk"]).stderr
}
