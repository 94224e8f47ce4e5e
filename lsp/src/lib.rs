//! A language server for Skel.
//!
//! `server` reads messages and hands each to one of the `features`. Those ask the `workspace`, which
//! keeps the open `documents`, finds the projects that a file is part of by a `survey`, and checks
//! a project again when one of its files has changed.

mod client;
mod documents;
mod features;
mod library;
mod lines;
mod project;
mod server;
mod survey;
mod transport;
mod uris;
mod workspace;

use std::io::{self, Read, Write};
use std::path::Path;

/// How a session ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The client asked for a shutdown first.
    Orderly,
    Abrupt,
}

/// Speaks the Language Server Protocol until the client says `exit`, or `input` ends.
/// Fails only if `output` does. The standard library is shown from a copy in the folder `cache`.
pub fn serve(
    input: impl Read + Send + 'static,
    mut output: impl Write,
    cache: &Path,
) -> io::Result<Ending> {
    skel_lang::with_stack(|| server::run(&transport::listen(input), &mut output, cache))
}
