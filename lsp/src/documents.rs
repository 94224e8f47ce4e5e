//! The files as the user sees them: the editor's buffers, and the disk for the rest.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use lsp_types::{TextDocumentContentChangeEvent, Uri};
use skel_codegen::output::is_generated;
use skel_lang::analysis::identity;
use skel_lang::{Disk, Files};

use crate::lines::{Encoding, Lines};
use crate::uris;

#[derive(Clone, Default)]
pub struct Documents {
    pub open: BTreeMap<PathBuf, Document>,
    /// How many texts there have been.
    revisions: u64,
}

#[derive(Clone)]
pub struct Document {
    /// As the client spells it.
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    revision: u64,
}

/// It changes whenever a file or the listing of a folder does.
#[derive(Clone, Copy, PartialEq)]
pub enum Stamp {
    Open(u64),
    Saved(Option<SystemTime>, u64),
    Missing,
}

impl Documents {
    pub fn set(&mut self, uri: Uri, version: i32, text: String) {
        self.revisions += 1;
        let document = Document { uri, version, text, revision: self.revisions };
        self.open.insert(uris::path(document.uri.as_str()), document);
    }

    /// Does nothing to a document that is not open.
    pub fn edit(
        &mut self,
        path: &Path,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
        encoding: Encoding,
    ) {
        let Some(Document { uri, mut text, .. }) = self.open.remove(path) else { return };
        for change in changes {
            let bytes = change.range.map_or(0..text.len(), |range| {
                let lines = Lines::new(&text, encoding);
                let (start, end) = (lines.offset(range.start), lines.offset(range.end));
                start.min(end)..start.max(end)
            });
            text.replace_range(bytes, &change.text);
        }
        self.set(uri, version, text);
    }

    pub fn uri(&self, path: &Path) -> Uri {
        self.open.get(path).map_or_else(|| uris::uri(path), |document| document.uri.clone())
    }

    pub fn stamp(&self, path: &Path) -> Stamp {
        match self.open.get(path) {
            Some(document) => Stamp::Open(document.revision),
            None => path
                .metadata()
                .map_or(Stamp::Missing, |it| Stamp::Saved(it.modified().ok(), it.len())),
        }
    }

    pub fn text(&self, path: &Path) -> Option<String> {
        Some(skel_runtime::text::decode(&self.read(path).ok()?).ok()?.text)
    }
}

impl Files for Documents {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.open.get(&identity(path)) {
            Some(document) => Ok(marked(&document.text)),
            // A pipe or a device might never end, and one of them is the client.
            None if path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()) => {
                Err(io::Error::other("it is not a regular file"))
            }
            None => Disk.read(path),
        }
    }

    /// Without what was derived into it, as for the command.
    fn list(&self, folder: &Path) -> Option<io::Result<Vec<PathBuf>>> {
        Some(Disk.list(folder)?.map(|mut paths| {
            let is_inside = |path: &&PathBuf| path.parent() == Some(folder) && is_semantics(path);
            paths.extend(self.open.keys().filter(is_inside).cloned());
            paths.sort();
            paths.dedup();
            paths.retain(|path| !self.read(path).is_ok_and(|bytes| is_generated(&bytes)));
            paths
        }))
    }

    fn spelling(&self, path: &Path) -> PathBuf {
        if self.open.contains_key(path) { path.to_owned() } else { Disk.spelling(path) }
    }
}

/// Whether the name ends in `.sk`, and is not hidden.
pub fn is_semantics(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("sk")) && !is_hidden(path)
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Bytes that decode to just `text`, even if it looks like UTF-16 or starts with a mark of its own.
fn marked(text: &str) -> Vec<u8> {
    let needs_mark = text.starts_with('\u{feff}') || text.contains('\0');
    [if needs_mark { "\u{feff}" } else { "" }, text].concat().into_bytes()
}
