//! From a name to its declarations and its uses.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, Location, Range, ReferenceParams,
    TextDocumentPositionParams as Place,
};
use skel_lang::Span;
use skel_lang::analysis::{Kind, Mention};

use crate::project::Checked;
use crate::workspace::{View, Workspace};

/// The mentions of one thing, in every project that shares a file with it.
pub struct Uses {
    pub projects: Vec<Rc<Checked>>,
    /// By their files and offsets.
    pub places: BTreeMap<(PathBuf, u32), Use>,
}

pub struct Use {
    pub range: Range,
    pub declares: bool,
}

/// From a use, every declaration. From one of those, the others: so from the semantics to the
/// instance, and back.
pub fn definition(workspace: &mut Workspace, place: Place) -> Option<Vec<Location>> {
    let (view, mention) = workspace.mention_at(&place)?;
    let mut spans = view.analysis().declarations_of(mention.symbol);
    if spans.len() > 1 {
        spans.retain(|&span| span != mention.span);
    }
    Some(locations(workspace, &view, &spans))
}

pub fn declaration(workspace: &mut Workspace, place: Place) -> Option<Location> {
    let (view, mention) = workspace.mention_at(&place)?;
    workspace.location(&view.checked, *view.analysis().declarations_of(mention.symbol).first()?)
}

/// The definitions that all the instances give, or else the one declaration.
pub fn implementation(workspace: &mut Workspace, place: Place) -> Option<Vec<Location>> {
    let (view, mention) = workspace.mention_at(&place)?;
    let Uses { projects, mut places } = uses(workspace, &view, &mention);
    places.retain(|(path, _), it| {
        it.declares
            && projects
                .iter()
                .any(|it| it.file(path).is_some_and(|file| it.analysis.is_instance(file)))
    });
    match places.is_empty() {
        true => definition(workspace, place),
        false => Some(
            places
                .iter()
                .map(|((path, _), it)| Location::new(workspace.documents.uri(path), it.range))
                .collect(),
        ),
    }
}

pub fn type_definition(workspace: &mut Workspace, place: Place) -> Option<Vec<Location>> {
    let (view, mention) = workspace.mention_at(&place)?;
    let spans = view.analysis().declarations_of(view.analysis().type_behind(&mention)?);
    Some(locations(workspace, &view, &spans))
}

pub fn references(workspace: &mut Workspace, params: ReferenceParams) -> Option<Vec<Location>> {
    let (view, mention) = workspace.mention_at(&params.text_document_position)?;
    let is_wanted = |declares: bool| params.context.include_declaration || !declares;
    if view.file == view.analysis().library_file() {
        let own = view.analysis().mentions_of(mention.symbol).filter(|it| is_wanted(it.declares));
        return Some(locations(workspace, &view, &Vec::from_iter(own.map(|it| it.span))));
    }
    let places = uses(workspace, &view, &mention)
        .places
        .into_iter()
        .filter(|(_, it)| is_wanted(it.declares));
    Some(
        places
            .map(|((path, _), it)| Location::new(workspace.documents.uri(&path), it.range))
            .collect(),
    )
}

pub fn highlights(workspace: &mut Workspace, place: Place) -> Option<Vec<DocumentHighlight>> {
    let (view, mention) = workspace.mention_at(&place)?;
    let own =
        view.analysis().mentions_in(view.file).iter().filter(|it| it.symbol == mention.symbol);
    let highlights = own.map(|it| DocumentHighlight {
        range: view.checked.range(it.span),
        kind: Some(if it.declares {
            DocumentHighlightKind::WRITE
        } else {
            DocumentHighlightKind::READ
        }),
    });
    Some(highlights.collect())
}

/// Two projects speak of the same thing where they share a mention. That can lead far: an instance
/// may include a file that also serves another semantics.
pub fn uses(workspace: &mut Workspace, view: &View, mention: &Mention) -> Uses {
    let analysis = view.analysis();
    let mut uses = Uses { projects: vec![view.checked.clone()], places: BTreeMap::new() };
    uses.add(&view.checked, analysis.mentions_of(mention.symbol));
    if matches!(analysis.kind(mention.symbol), Kind::Variable | Kind::TypeParameter) {
        return uses;
    }
    workspace.survey(analysis.path(view.file));
    let (mut files, mut projects) =
        (BTreeSet::new(), BTreeSet::from([view.checked.project.clone()]));
    loop {
        let count = uses.places.len();
        let new = uses.places.keys().filter(|(path, _)| files.insert(path.clone()));
        let mut found = Vec::from_iter(new.flat_map(|(path, _)| workspace.projects_with(path)));
        found.retain(|project| projects.insert(project.clone()));
        uses.projects.extend(found.iter().filter_map(|project| workspace.check(project)));
        for checked in uses.projects.clone() {
            let shared = uses.places.keys().flat_map(|(path, offset)| {
                // A file that two modules include is read twice.
                let files = checked.analysis.files().filter(move |(_, other)| other == path);
                files.filter_map(|(file, _)| checked.analysis.mention_at(file, *offset))
            });
            let symbols: HashSet<_> = shared.map(|it| it.symbol).collect();
            let all = checked.analysis.mentions().iter();
            uses.add(&checked, all.filter(|it| symbols.contains(&it.symbol)));
        }
        if uses.places.len() == count {
            return uses;
        }
    }
}

impl Uses {
    /// Leaves out those in the library.
    fn add<'a>(&mut self, checked: &Checked, mentions: impl Iterator<Item = &'a Mention>) {
        for &Mention { span, declares, .. } in mentions {
            if let Some(path) = checked.analysis.path(span.file) {
                self.places.insert(
                    (path.to_owned(), span.start),
                    Use { range: checked.range(span), declares },
                );
            }
        }
    }
}

fn locations(workspace: &Workspace, view: &View, spans: &[Span]) -> Vec<Location> {
    spans.iter().filter_map(|&span| workspace.location(&view.checked, span)).collect()
}
