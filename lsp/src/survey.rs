//! Finds the projects that a file is part of.
//!
//! Skel has no project file, so this goes by the text of the files around: which imports which,
//! which defines what another leaves unspecified, and which only make sense as one folder.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use skel_codegen::output::is_generated;
use skel_lang::Files;
use skel_lang::analysis::{Cache, Declared, Kind, Outline};

use crate::documents::{Documents, Stamp, is_hidden, is_semantics};
use crate::project::Project;

/// How many entries of folders are looked at. A workspace may be a whole home.
const MOST_ENTRIES: usize = 50_000;
const SKIPPED: [&str; 3] = ["target", "node_modules", "_build"];

#[derive(Default)]
pub struct Survey {
    pub files: BTreeMap<PathBuf, Surveyed>,
    /// The files that import or include each.
    users: HashMap<PathBuf, Vec<PathBuf>>,
    /// Whether a folder is one semantics, for those that were asked about.
    wholes: RefCell<HashMap<PathBuf, bool>>,
}

pub struct Surveyed {
    pub outline: Outline,
    stamp: Stamp,
    is_generated: bool,
    links: Vec<PathBuf>,
}

impl Survey {
    /// Takes in the files under `roots`, those beside the open ones, and all that these read.
    pub fn update(&mut self, documents: &Documents, roots: &[PathBuf], extra: Option<&Path>) {
        let mut old = std::mem::take(self).files;
        let mut pending = walk(roots);
        let seeds = Vec::from_iter(documents.open.keys().map(PathBuf::as_path).chain(extra));
        for folder in BTreeSet::from_iter(seeds.iter().filter_map(|path| path.parent())) {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MOST_ENTRIES);
            pending.extend(entries.map(|entry| entry.path()).filter(|path| is_semantics(path)));
        }
        pending.extend(seeds.into_iter().map(Path::to_owned));
        while let Some(path) = pending.pop() {
            if self.files.contains_key(&path) {
                continue;
            }
            let stamp = documents.stamp(&path);
            let known = old.remove(&path).filter(|file| file.stamp == stamp);
            let Some(mut file) = known.or_else(|| Surveyed::read(documents, &path, stamp)) else {
                continue;
            };
            let exists = |path: &PathBuf| documents.stamp(path) != Stamp::Missing;
            let links = file.outline.links(documents, &path);
            file.links = links.filter_map(|paths| paths.into_iter().find(exists)).collect();
            for link in &file.links {
                self.users.entry(link.clone()).or_default().push(path.clone());
                pending.push(link.clone());
            }
            self.files.insert(path, file);
        }
    }

    /// At least one, the most telling first: its own, then those of open files, then its neighbours'.
    pub fn projects_with(&self, path: &Path, documents: &Documents) -> Vec<Project> {
        let mut users = Vec::from_iter(reach(path, |file| self.users.get(file)));
        users.sort_by_key(|&it| {
            (it != path, !documents.open.contains_key(it), it.parent() != path.parent())
        });
        let mut projects =
            Vec::from_iter(users.into_iter().flat_map(|it| self.projects_of(it, documents)));
        let mut seen = BTreeSet::new();
        projects.retain(|project| seen.insert(project.clone()));
        projects.extend(projects.is_empty().then(|| Project::at(path)));
        projects
    }

    /// Those that name `path`, or its folder.
    fn projects_of(&self, path: &Path, documents: &Documents) -> Vec<Project> {
        let folder = path.parent().unwrap_or(path);
        let has_instance =
            self.files.contains_key(&documents.spelling(&path.with_extension("impl.sk")));
        if !is_instance(path) && self.users.contains_key(path) {
            return Vec::from_iter(has_instance.then(|| Project::at(path)));
        }
        let tops = self.tops(folder);
        if tops.contains(&path) && self.is_whole(folder, documents) {
            return vec![Project::at(folder)];
        }
        if let Some(semantics) = semantics_beside(path, documents) {
            return vec![Project::at(&semantics)];
        }
        let is_free = |file: &&Path| semantics_beside(file, documents).is_none();
        let semantics_for = |instance: &Path| {
            let candidates = tops.iter().filter(|&&it| it != instance && !is_instance(it));
            let scores = candidates.map(|&semantics| (self.fit(instance, semantics), semantics));
            Some(scores.filter(|&(score, _)| score > 0).max()?.1)
        };
        if let Some(semantics) = semantics_for(path) {
            return vec![Project::with(semantics, path)];
        }
        let instances =
            tops.iter().copied().filter(is_free).filter(|&it| it != path && self.fit(it, path) > 0);
        let instances = instances.filter(|it| semantics_for(it) == Some(path));
        let mut projects = Vec::from_iter(instances.map(|instance| Project::with(path, instance)));
        if has_instance || projects.is_empty() {
            projects.insert(0, Project::at(path));
        }
        projects
    }

    /// The files of a folder that no other reads, and that were not derived.
    fn tops(&self, folder: &Path) -> Vec<&Path> {
        let inside =
            self.files.range(folder.to_owned()..).take_while(|(it, _)| it.starts_with(folder));
        let tops = inside.filter(|(path, file)| {
            path.parent() == Some(folder) && !file.is_generated && !self.users.contains_key(*path)
        });
        tops.map(|(path, _)| path.as_path()).collect()
    }

    /// How much speaks for `instance` being one of `semantics`, if enough does. Unless its name
    /// says so, it must define half of what is unspecified, and next to nothing else again.
    fn fit(&self, instance: &Path, semantics: &Path) -> usize {
        let Some(file) = self.files.get(instance) else { return 0 };
        let declared: HashMap<_, _> = self
            .declared_with(semantics)
            .map(|it| ((it.kind, &it.name), it.is_specified))
            .collect();
        let own = file.outline.declared.iter().filter(|it| it.is_specified && it.name != "main");
        let (clashes, defined): (Vec<bool>, Vec<bool>) =
            own.filter_map(|it| declared.get(&(it.kind, &it.name))).partition(|&&it| it);
        if is_instance(instance) {
            let mentioned = declared.keys().filter(|(_, name)| file.outline.words.contains(*name));
            return 1 + mentioned.count().saturating_sub(clashes.len());
        }
        let unspecified =
            declared.iter().filter(|((kind, _), it)| !**it && is_top_level(*kind)).count();
        let is_enough = defined.len() * 2 >= unspecified && clashes.len() * 4 < defined.len();
        if is_enough { defined.len() } else { 0 }
    }

    /// Whether the files of a folder are one semantics, or one instance in several files.
    fn is_whole(&self, folder: &Path, documents: &Documents) -> bool {
        let decide = || {
            let (instances, parts): (Vec<&Path>, Vec<&Path>) =
                self.tops(folder).into_iter().partition(|path| is_instance(path));
            let clashes = self.clashes(parts.iter().copied());
            let of_instances =
                BTreeSet::from_iter(instances.iter().flat_map(|it| self.read_by(it)));
            let is_split = instances.len() > 1
                && clashes + self.clashes(of_instances) == 0
                && instances.iter().any(|it| semantics_beside(it, documents).is_none());
            is_split || (clashes < parts.len() && self.borrowings(&parts, documents) > clashes)
        };
        *self.wholes.borrow_mut().entry(folder.to_owned()).or_insert_with(decide)
    }

    /// How many types and terms these files declare again.
    fn clashes<'a>(&self, paths: impl IntoIterator<Item = &'a Path>) -> usize {
        let files = paths.into_iter().filter_map(|path| self.files.get(path));
        let names = files.flat_map(|file| {
            let own = file.outline.declared.iter().filter(|it| is_top_level(it.kind));
            HashSet::<_>::from_iter(own.map(|it| (it.kind, &it.name)))
        });
        let mut seen = HashSet::new();
        names.filter(|&name| !seen.insert(name)).count()
    }

    /// How many names some of these files lack, and another has.
    fn borrowings(&self, paths: &[&Path], documents: &Documents) -> usize {
        let names = |path| HashSet::from_iter(self.declared_with(path).map(|it| it.name.as_str()));
        let own: Vec<HashSet<&str>> = paths.iter().map(|path| names(path)).collect();
        let all: HashSet<&str> = own.iter().flatten().copied().collect();
        let mut cache = Cache::default();
        let counts = paths.iter().zip(&own).filter_map(|(&path, own)| {
            let is_borrowed = |name: &str| all.contains(name) && !own.contains(name);
            self.files[path].outline.words.iter().find(|word| is_borrowed(word))?;
            let analysis = Project::at(path).analyse(documents, &mut cache)?;
            Some(analysis.unknown_names().filter(|name| is_borrowed(name)).count())
        });
        counts.sum()
    }

    /// A file and all that it reads.
    fn read_by<'a>(&'a self, path: &'a Path) -> BTreeSet<&'a Path> {
        reach(path, |file| Some(&self.files.get(file)?.links))
    }

    /// By a file and all that it reads.
    fn declared_with<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = &'a Declared> {
        let files = self.read_by(path).into_iter();
        files.filter_map(|file| self.files.get(file)).flat_map(|file| &file.outline.declared)
    }
}

impl Surveyed {
    fn read(documents: &Documents, path: &Path, stamp: Stamp) -> Option<Surveyed> {
        let text = documents.text(path)?;
        let (outline, is_generated) = (Outline::new(&text), is_generated(text.as_bytes()));
        Some(Surveyed { outline, stamp, is_generated, links: Vec::new() })
    }
}

pub fn is_instance(path: &Path) -> bool {
    path.with_extension("").extension().is_some_and(|it| it.eq_ignore_ascii_case("impl"))
}

fn is_top_level(kind: Kind) -> bool {
    matches!(kind, Kind::Type | Kind::Function)
}

/// The file or the folder that an instance is named after.
fn semantics_beside(instance: &Path, documents: &Documents) -> Option<PathBuf> {
    let stem = is_instance(instance).then(|| instance.with_extension("").with_extension(""))?;
    let file = documents.spelling(&stem.with_added_extension("sk"));
    Some(file).filter(|it| documents.stamp(it) != Stamp::Missing).or(stem.is_dir().then_some(stem))
}

/// `start`, and all that `next` leads to.
fn reach<'a>(
    start: &'a Path,
    next: impl Fn(&Path) -> Option<&'a Vec<PathBuf>>,
) -> BTreeSet<&'a Path> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(path) = pending.pop() {
        if seen.insert(path) {
            pending.extend(next(path).into_iter().flatten().map(PathBuf::as_path));
        }
    }
    seen
}

/// The `.sk` files under `roots`, the shallowest first. It follows no link to a folder.
fn walk(roots: &[PathBuf]) -> Vec<PathBuf> {
    let (mut files, mut left) = (Vec::new(), MOST_ENTRIES);
    let mut folders = VecDeque::from_iter(roots.iter().cloned());
    while let Some(folder) = folders.pop_front().filter(|_| left > 0) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(left) {
            let path = entry.path();
            left -= 1;
            if !entry.file_type().is_ok_and(|it| it.is_dir()) {
                files.extend(Some(path).filter(|path| is_semantics(path)));
            } else if !is_hidden(&path) && !SKIPPED.iter().any(|name| path.ends_with(name)) {
                folders.push_back(path);
            }
        }
    }
    files
}
