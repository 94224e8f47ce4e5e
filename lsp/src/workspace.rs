//! All that the server knows, brought up to date when it is asked for.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{Location, Position, TextDocumentPositionParams, Uri};
use skel_lang::Span;
use skel_lang::analysis::{Analysis, Cache, Mention, Outline};

use crate::client::Client;
use crate::documents::Documents;
use crate::library::Library;
use crate::lines::Lines;
use crate::project::{Checked, Project};
use crate::survey::Survey;
use crate::uris;

pub struct Workspace {
    pub client: Client,
    pub documents: Documents,
    pub roots: Vec<PathBuf>,
    library: Library,
    survey: Survey,
    is_surveyed: bool,
    /// The project that each open document is shown in.
    homes: BTreeMap<PathBuf, Project>,
    /// Of the homes alone, so that memory goes with the open documents.
    checks: BTreeMap<Project, (Cache, Option<Rc<Checked>>)>,
}

/// A file in its project.
pub struct View {
    pub checked: Rc<Checked>,
    pub file: u32,
}

impl Workspace {
    pub fn new(client: Client, roots: Vec<PathBuf>, cache: &Path) -> Self {
        Workspace {
            client,
            documents: Documents::default(),
            roots,
            library: Library::new(cache),
            survey: Survey::default(),
            is_surveyed: false,
            homes: BTreeMap::new(),
            checks: BTreeMap::new(),
        }
    }

    /// To be called when files may have come or gone.
    pub fn forget_layout(&mut self) {
        self.is_surveyed = false;
    }

    /// To be called when the disk has changed, which a file's time may be too coarse to show.
    pub fn forget_disk(&mut self) {
        (self.survey, self.is_surveyed) = (Survey::default(), false);
        self.checks.values_mut().for_each(|(_, checked)| *checked = None);
    }

    /// To be called after an edit, which moves files between projects if it touches an import.
    pub fn note_edit(&mut self, path: &Path) {
        if let Some(document) = self.documents.open.get(path) {
            let is_same = |old: &Outline| old.has_the_links_of(&Outline::new(&document.text));
            self.is_surveyed &= self.survey.files.get(path).is_some_and(|it| is_same(&it.outline));
        }
    }

    /// As it is now, with the surroundings of `extra` too.
    pub fn survey(&mut self, extra: Option<&Path>) -> &Survey {
        self.survey.update(&self.documents, &self.roots, extra);
        &self.survey
    }

    /// By the latest survey.
    pub fn projects_with(&self, path: &Path) -> Vec<Project> {
        self.survey.projects_with(path, &self.documents)
    }

    /// The `.sk` files of a folder, by the latest survey.
    pub fn files_in<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a PathBuf> {
        self.survey.files.keys().filter(move |path| path.parent() == Some(folder))
    }

    pub fn check(&mut self, project: &Project) -> Option<Rc<Checked>> {
        let (documents, mut passing) = (&self.documents, Default::default());
        let (cache, checked) = self.checks.get_mut(project).unwrap_or(&mut passing);
        checked.take_if(|checked| !checked.is_current(documents));
        if checked.is_none() {
            *checked = project.check(documents, cache, self.client.encoding).map(Rc::new);
        }
        checked.clone()
    }

    /// Nothing if the file is neither open nor on the disk.
    pub fn view(&mut self, uri: &Uri) -> Option<View> {
        let path = uris::path(uri.as_str());
        if path == self.library.path {
            return self.view_of_library();
        }
        let view_in = |workspace: &mut Self, project: &Project| {
            let checked = workspace.check(project)?;
            Some(View { file: checked.file(&path)?, checked })
        };
        if !self.is_surveyed {
            self.settle_homes();
        }
        if let Some(view) = self.homes.get(&path).cloned().and_then(|home| view_in(self, &home)) {
            return Some(view);
        }
        // It is not open, or else the disk has changed unannounced.
        self.survey(Some(&path));
        let projects = self.projects_with(&path).into_iter().chain([Project::at(&path)]);
        let view = Vec::from_iter(projects).iter().find_map(|project| view_in(self, project))?;
        if let Some(home) = self.homes.get_mut(&path) {
            *home = view.checked.project.clone();
            self.checks.entry(home.clone()).or_default();
        }
        Some(view)
    }

    /// The view, and the offset in it.
    pub fn view_at(&mut self, place: &TextDocumentPositionParams) -> Option<(View, u32)> {
        let view = self.view(&place.text_document.uri)?;
        let offset = view.offset(place.position);
        Some((view, offset))
    }

    /// The view, and the name that is there.
    pub fn mention_at(&mut self, place: &TextDocumentPositionParams) -> Option<(View, Mention)> {
        let (view, offset) = self.view_at(place)?;
        let mention = *view.analysis().mention_at(view.file, offset)?;
        Some((view, mention))
    }

    pub fn location(&self, checked: &Checked, span: Span) -> Option<Location> {
        let path = checked.analysis.path(span.file).or_else(|| self.library.file())?;
        Some(Location::new(self.documents.uri(path), checked.range(span)))
    }

    fn settle_homes(&mut self) {
        self.survey(None);
        let paths = self.documents.open.keys().filter(|path| **path != self.library.path);
        self.homes = paths.map(|it| (it.clone(), self.projects_with(it).remove(0))).collect();
        let mut old = std::mem::take(&mut self.checks);
        for home in self.homes.values() {
            self.checks.entry(home.clone()).or_insert_with(|| old.remove(home).unwrap_or_default());
        }
        self.is_surveyed = true;
    }

    /// As the library of an empty semantics, since it does not check as a semantics itself.
    fn view_of_library(&self) -> Option<View> {
        let (mut documents, path) = (Documents::default(), uris::path("library:"));
        documents.set(uris::uri(&path), 0, String::new());
        let checked =
            Project::at(&path).check(&documents, &mut Cache::default(), self.client.encoding)?;
        Some(View { file: checked.analysis.library_file(), checked: Rc::new(checked) })
    }
}

impl View {
    pub fn analysis(&self) -> &Analysis {
        &self.checked.analysis
    }

    pub fn text(&self) -> &str {
        self.analysis().text(self.file)
    }

    pub fn lines(&self) -> &Lines {
        self.checked.lines(self.file)
    }

    pub fn offset(&self, position: Position) -> u32 {
        self.lines().offset(position) as u32
    }
}
