//! Finds the programs under the paths of a command, and what is expected of each.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use skel_runtime::Options;
use skel_runtime::text::{Syntax, decode};
use skel_semantics::Bundled;
use skel_tester::examples::{Example, Expectation};

use super::Subject;
use crate::extensions::has_extension;
use crate::failure::{Failure, Outcome};

/// The files that go with a program, which a shell's `*` names too.
const COMPANIONS: [&str; 2] = ["expected", "input"];

pub struct Case {
    pub example: Example,
    pub expectation: Option<Expectation>,
    /// Where its expected output goes, unless its comments have that.
    pub expected_file: Option<PathBuf>,
    /// Whether the command names it, and not only its folder.
    pub is_named: bool,
}

/// Reads a file, which need not exist.
type Read<'a> = dyn Fn(&Path) -> Outcome<Option<Vec<u8>>> + 'a;

/// Leaves out the files of a folder that neither expect anything nor are programs.
pub fn cases(paths: &[PathBuf], subject: &Subject, options: &Options) -> Outcome<Vec<Case>> {
    let read = |path: &Path| match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        bytes => bytes.map(Some).map_err(|error| unreadable(path, error)),
    };
    let (mut cases, mut seen) = (Vec::new(), BTreeSet::new());
    let mut pending = Vec::from_iter(paths.iter().rev().map(|path| (path.clone(), true)));
    while let Some((path, is_named)) = pending.pop() {
        let real = match path.canonicalize() {
            Err(error) if is_named => return Err(unreadable(&path, error)),
            real => real.unwrap_or_default(),
        };
        if !seen.insert(real) {
            continue;
        }
        if path.is_dir() {
            pending.extend(children(&path)?.into_iter().rev().map(|child| (child, false)));
        } else if is_named && has_extension(&path, &["sk"]) {
            let path = path.display();
            return Err(Failure::new(format!(
                "{path} is a semantics, not a program; `--against {path}` compares with it"
            )));
        } else if is_named && !path.is_file() {
            return Err(Failure::new(format!("{} is neither a file nor a folder", path.display())));
        } else if path.is_file()
            && !has_extension(&path, &COMPANIONS)
            && (is_named || !has_extension(&path, &["sk", "md"]))
        {
            cases.extend(case(&path, is_named, &read, subject, options)?);
        }
    }
    Ok(cases)
}

/// The sample program of a bundled semantics.
pub fn sample(bundled: &Bundled, subject: &Subject, options: &Options) -> Outcome<Vec<Case>> {
    let read = |path: &Path| Ok(bundled.file(&path.to_string_lossy()).map(<[u8]>::to_vec));
    Ok(Vec::from_iter(case(bundled.sample.as_ref(), true, &read, subject, options)?))
}

fn case(
    path: &Path,
    is_named: bool,
    read: &Read<'_>,
    subject: &Subject,
    options: &Options,
) -> Outcome<Option<Case>> {
    let text_of = |path: &Path| -> Outcome<Option<String>> {
        let decoded = read(path)?.map(|bytes| decode(&bytes)).transpose();
        Ok(decoded.map_err(|error| unreadable(path, error))?.map(|decoded| decoded.text))
    };
    let own = path.with_added_extension(format!("{}.expected", subject.name));
    let has_own = read(&own)?.is_some();
    let file = if has_own { own } else { path.with_added_extension("expected") };
    let in_file = text_of(&file)?.map(|text| Expectation::of_file(&text));
    let is_wanted = is_named || in_file.is_some();
    let text = match text_of(path) {
        Err(_) if !is_wanted => return Ok(None),
        text => text?.unwrap_or_default(),
    };
    let in_comments = Expectation::in_comments(&text, &subject.interface.schema);
    let in_comments = in_comments.filter(|_| !has_own);
    let is_term = options.terms || options.read_terms || has_extension(path, &["term"]);
    let example = Example {
        name: path.display().to_string(),
        syntax: if is_term { Syntax::Constructors } else { Syntax::Notation },
        input: text_of(&path.with_added_extension("input"))?.unwrap_or_default(),
        text,
    };
    let is_program = is_wanted
        || in_comments.is_some()
        || subject.checked.semantics.entry.is_none()
        || example.read(&subject.interface).is_ok();
    let expected_file = in_comments.is_none().then_some(file);
    let expectation = in_comments.or(in_file);
    Ok(is_program.then_some(Case { example, expectation, expected_file, is_named }))
}

/// In order, and without hidden files.
fn children(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.collect::<io::Result<Vec<_>>>());
    let mut entries = entries.map_err(|error| unreadable(folder, error))?;
    entries.retain(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    entries.sort_by_key(fs::DirEntry::file_name);
    Ok(entries.iter().map(fs::DirEntry::path).collect())
}

fn unreadable(path: &Path, error: impl std::fmt::Display) -> Failure {
    Failure::new(format!("cannot read {}: {error}", path.display()))
}
