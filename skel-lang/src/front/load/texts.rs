//! Reads and parses the texts of one module: a file or a folder, and what those include.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use super::files::identity;
use super::{Files, Loaded, Parses};
use crate::front::syntax::ast::Name;
use crate::front::syntax::{self, Declared, Parsed};
use crate::{Diagnostic, Span};

/// One file. If it is there but cannot be read, that is reported and it is taken for empty.
pub(super) struct Text {
    pub path: PathBuf,
    pub identity: PathBuf,
    /// Its number among the sources.
    pub number: u32,
    pub parsed: Parsed,
    /// Whether it cannot be read, or includes a file that is missing.
    is_incomplete: bool,
}

pub(super) struct Reader<'a> {
    pub files: &'a dyn Files,
    pub parses: Option<&'a mut Parses>,
    pub loaded: &'a mut Loaded,
}

/// The texts of a module so far, each after those that it includes.
#[derive(Default)]
pub(super) struct Gathered {
    pub texts: Vec<Text>,
    /// The files that need no reading.
    pub known: HashSet<PathBuf>,
    /// The files whose includes are being read, the outermost first, and whether each has a guard.
    includers: Vec<(PathBuf, bool)>,
}

impl Gathered {
    pub fn without(known: HashSet<PathBuf>) -> Self {
        Gathered { known, ..Gathered::default() }
    }
}

impl Reader<'_> {
    /// Adds what `text` includes, and then `text`.
    pub fn gather(&mut self, mut text: Text, all: &mut Gathered) {
        all.known.insert(text.identity.clone());
        all.includers.push((text.identity.clone(), text.parsed.is_guarded));
        for Name { text: written, span } in &text.parsed.extras.includes {
            let path = text.path.with_file_name(written);
            let identity = identity(&path);
            if let Some(start) = all.includers.iter().position(|(other, _)| *other == identity) {
                // One guard is enough to stop a preprocessor, so such files are written.
                if !all.includers[start..].iter().any(|&(_, is_guarded)| is_guarded) {
                    let files = all.includers[start..].iter().map(|(path, _)| path);
                    self.report_cycle(written, "includes", files, *span);
                }
            } else if !all.known.contains(&identity) {
                match self.text_if_there(&path, Some(*span)) {
                    Some(included) => self.gather(included, all),
                    None => {
                        self.report_missing(&format!("`{written}`"), &path, *span);
                        text.is_incomplete = true;
                    }
                }
            }
        }
        all.includers.pop();
        all.texts.push(text);
    }

    pub fn required_text(&mut self, path: &Path) -> Option<Text> {
        let text = self.text_if_there(path, None);
        if text.is_none() {
            self.report_unreadable(path, "there is no such file", None);
        }
        text
    }

    /// `place` is where another file asks for it.
    pub fn text_if_there(&mut self, path: &Path, place: Option<Span>) -> Option<Text> {
        self.loaded.paths.push(path.to_owned());
        let reason = match self.files.read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
            Err(error) if error.kind() == io::ErrorKind::IsADirectory => {
                "it is a folder".to_owned()
            }
            Err(error) => error.to_string(),
            Ok(bytes) => match syntax::decode(&bytes) {
                Ok(decoded) => return Some(self.parse(path, &decoded.text)),
                Err(reason) => reason,
            },
        };
        self.report_unreadable(path, &reason, place);
        Some(Text { is_incomplete: true, ..self.parse(path, "") })
    }

    pub fn parse(&mut self, path: &Path, text: &str) -> Text {
        let number = self.loaded.sources.add(path.to_string_lossy(), text);
        let parsed = self.parse_source(number, &Declared::new());
        Text {
            path: path.to_owned(),
            identity: identity(path),
            number,
            parsed,
            is_incomplete: false,
        }
    }

    fn parse_source(&mut self, number: u32, declared: &Declared) -> Parsed {
        let text = self.loaded.sources.whole(number);
        match &mut self.parses {
            Some(parses) => parses.parse(number, text, declared),
            None => syntax::parse_file(number, text, declared),
        }
    }

    /// What `text` says beside the files that have `declared` these names.
    pub fn finish(&mut self, text: Text, declared: &Declared) -> Parsed {
        let mut parsed = text.parsed;
        if !parsed.context.assumed_free.is_disjoint(declared) {
            parsed = self.parse_source(text.number, declared);
        }
        parsed.extras.lost.is_anything |= text.is_incomplete;
        self.loaded.diagnostics.append(&mut parsed.errors);
        parsed
    }

    pub fn report_unreadable(&mut self, path: &Path, reason: &str, place: Option<Span>) {
        let error = Diagnostic::error(format!("cannot read {}: {reason}", path.display()));
        self.loaded.diagnostics.push(place.into_iter().fold(error, |error, it| error.at(it, "")));
    }

    pub fn report_missing(&mut self, what: &str, path: &Path, place: Span) {
        let error = Diagnostic::error(format!("cannot find {what}"));
        let label = format!("there is no file {}", path.display());
        self.loaded.diagnostics.push(error.at(place, label));
    }

    pub fn report_cycle<'p>(
        &mut self,
        name: &str,
        verb: &str,
        files: impl Iterator<Item = &'p PathBuf>,
        place: Span,
    ) {
        let mut files: Vec<_> =
            files.map(|path| path.file_name().unwrap_or_default().to_string_lossy()).collect();
        files.push(files[0].clone());
        let error = Diagnostic::error(format!("`{name}` {verb} itself"))
            .at(place, "this closes the cycle")
            .note(files.join(&format!(" {verb} ")));
        self.loaded.diagnostics.push(error);
    }
}
