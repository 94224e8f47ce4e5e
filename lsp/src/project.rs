//! A semantics with one instance, and what checking it gives.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use lsp_types::Range;
use skel_lang::analysis::{Analysis, Cache};
use skel_lang::{Instance, Span};

use crate::documents::{Documents, Stamp};
use crate::features::rules::Rules;
use crate::lines::{Encoding, Lines};

/// The arguments of a `skel check`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Project {
    /// A file or a folder.
    pub path: PathBuf,
    /// That of `--with`.
    pub instance: Option<PathBuf>,
}

pub struct Checked {
    pub project: Project,
    pub analysis: Analysis,
    /// What was read, and looked for in vain.
    stamps: Vec<(PathBuf, Stamp)>,
    encoding: Encoding,
    /// For each file.
    lines: Vec<OnceCell<Lines>>,
    rules: OnceCell<Option<Rules>>,
}

impl Project {
    pub fn at(path: &Path) -> Self {
        Project { path: path.to_owned(), instance: None }
    }

    pub fn with(path: &Path, instance: &Path) -> Self {
        Project { path: path.to_owned(), instance: Some(instance.to_owned()) }
    }

    /// Nothing if it is not there.
    pub fn analyse(&self, documents: &Documents, cache: &mut Cache) -> Option<Analysis> {
        let instance = self.instance.clone().map_or(Instance::Beside, Instance::File);
        Analysis::new(documents, &self.path, instance, cache)
    }

    pub fn check(
        &self,
        documents: &Documents,
        cache: &mut Cache,
        encoding: Encoding,
    ) -> Option<Checked> {
        let analysis = self.analyse(documents, cache)?;
        let stamps = analysis.looked_for().iter().map(|path| (path.clone(), documents.stamp(path)));
        Some(Checked {
            project: self.clone(),
            stamps: stamps.collect(),
            encoding,
            lines: (0..=analysis.files().count()).map(|_| OnceCell::new()).collect(),
            rules: OnceCell::new(),
            analysis,
        })
    }
}

impl Checked {
    pub fn is_current(&self, documents: &Documents) -> bool {
        self.stamps.iter().all(|(path, stamp)| documents.stamp(path) == *stamp)
    }

    /// The number of the file at `path`.
    pub fn file(&self, path: &Path) -> Option<u32> {
        self.analysis.files().filter(|(_, other)| *other == path).map(|(file, _)| file).last()
    }

    pub fn lines(&self, file: u32) -> &Lines {
        self.lines[file as usize]
            .get_or_init(|| Lines::new(self.analysis.text(file), self.encoding))
    }

    pub fn range(&self, span: Span) -> Range {
        self.lines(span.file).range(span.start as usize..span.end as usize)
    }

    /// Nothing if there is an error outside the terms.
    pub fn rules(&self) -> Option<&Rules> {
        self.rules.get_or_init(|| Rules::new(&self.analysis)).as_ref()
    }
}
