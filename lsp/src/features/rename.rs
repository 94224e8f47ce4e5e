//! Renames a thing everywhere, or else says why not.
//!
//! It knows no rule of scope. It makes the edits on a copy, checks every project again, and compares
//! what each name means.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use lsp_types::{Range, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit};
use skel_lang::Span;
use skel_lang::analysis::{Analysis, Cache, Kind, Lexeme, Mention, is_name_of, lexemes};
use skel_runtime::Peak;

use super::navigation::{Uses, uses};
use super::workspace_edit;
use crate::project::Checked;
use crate::workspace::{View, Workspace};

/// The offsets of the old name in each file, and a project that has the file.
type Edits<'a> = BTreeMap<&'a Path, (&'a Checked, u32, BTreeSet<u32>)>;

pub fn prepare(
    workspace: &mut Workspace,
    place: TextDocumentPositionParams,
) -> Result<Range, String> {
    subject(workspace, &place).map(|(view, mention)| view.checked.range(mention.span))
}

pub fn rename(workspace: &mut Workspace, params: RenameParams) -> Result<WorkspaceEdit, String> {
    let (view, mention) = subject(workspace, &params.text_document_position)?;
    let (kind, old) = (view.analysis().kind(mention.symbol), view.analysis().name(mention.symbol));
    let new = params.new_name.trim();
    if !is_name_of(kind, new) {
        return Err(match kind {
            Kind::Binder => format!("`{new}` is no binder symbol"),
            Kind::Constructor => format!("`{new}` is no constructor, which starts with a capital"),
            _ => format!(
                "`{new}` is no name, which starts with a small letter or `_`, and is no keyword"
            ),
        });
    } else if is_entry(kind, new) {
        return Err("a term called `main` is where a run starts".to_owned());
    }

    let uses = uses(workspace, &view, &mention);
    let is_local = matches!(kind, Kind::Variable | Kind::TypeParameter);
    let declaration =
        view.analysis().regions_at(view.file, mention.span.start).pop().filter(|_| is_local);
    for checked in uses.projects.iter().filter(|it| it.analysis.has_errors()) {
        let is_near = |span: &Span| match declaration.map(|it| it.span) {
            Some(whole) => whole.holds(*span),
            None => !is_local || span.file == view.file,
        };
        if let Some(span) = unread(&checked.analysis, old).find(is_near) {
            let place = place(checked, span);
            return Err(format!("an error hides what `{old}` means at {place}: mend that first"));
        }
    }

    let edits = edits(&uses, old, kind)?;
    let mut documents = workspace.documents.clone();
    for (path, (checked, file, offsets)) in &edits {
        let (text, mut new_text, mut done) = (checked.analysis.text(*file), String::new(), 0);
        for offset in offsets.iter().map(|&offset| offset as usize) {
            new_text.extend([&text[std::mem::replace(&mut done, offset + old.len())..offset], new]);
        }
        documents.set(workspace.documents.uri(path), 0, new_text + &text[done..]);
    }
    let mut cache = Cache::default();
    for checked in &uses.projects {
        let after =
            checked.project.analyse(&documents, &mut cache).ok_or("a file has just gone")?;
        compare(checked, &after).map_err(|why| format!("with `{new}` for `{old}`, {why}"))?;
    }
    Ok(workspace_edit(edits.iter().map(|(path, &(checked, file, ref offsets))| {
        let spans =
            offsets.iter().map(|&start| Span { file, start, end: start + old.len() as u32 });
        let edits = spans.map(|span| TextEdit::new(checked.range(span), new.to_owned()));
        (workspace.documents.uri(path), edits.collect())
    })))
}

fn subject(
    workspace: &mut Workspace,
    place: &TextDocumentPositionParams,
) -> Result<(View, Mention), String> {
    let (view, mention) = workspace.mention_at(place).ok_or("there is no known name here")?;
    let analysis = view.analysis();
    let (kind, name) = (analysis.kind(mention.symbol), analysis.name(mention.symbol));
    match kind {
        _ if analysis.is_of_library(mention.symbol) => {
            Err(format!("`{name}` belongs to the library"))
        }
        Kind::Module => Err("a module is named after its file".to_owned()),
        _ if name == "_" => Err("`_` is no name".to_owned()),
        _ if is_entry(kind, name) => Err("`main` is where a run starts".to_owned()),
        _ => Ok((view, mention)),
    }
}

fn is_entry(kind: Kind, name: &str) -> bool {
    name == "main" && matches!(kind, Kind::Function | Kind::Constant)
}

fn edits<'a>(uses: &'a Uses, old: &str, kind: Kind) -> Result<Edits<'a>, String> {
    let mut edits = Edits::new();
    for checked in &uses.projects {
        let analysis = &checked.analysis;
        let is_renamed = |it: &&Mention| {
            let path = analysis.path(it.span.file).map(PathBuf::from);
            path.is_some_and(|path| uses.places.contains_key(&(path, it.span.start)))
        };
        let (own, namesakes): (Vec<&Mention>, Vec<_>) = analysis
            .mentions()
            .iter()
            .filter(|it| analysis.slice(it.span) == old)
            .partition(is_renamed);
        if let Some(other) = own.iter().find(|it| analysis.is_of_library(it.symbol)) {
            let (place, project) = (place(checked, other.span), name(&checked.project.path));
            return Err(format!("in {project}, the `{old}` at {place} is the library's"));
        }
        let mut spans = Vec::from_iter(own.iter().map(|it| it.span));
        // The checker takes `[C]` in documentation to say that no rule for `C` is missing.
        if kind == Kind::Constructor && namesakes.is_empty() {
            spans.extend(analysis.files().flat_map(|(file, _)| cited(analysis, file, old)));
        }
        for (span, path) in spans.into_iter().filter_map(|it| Some((it, analysis.path(it.file)?))) {
            edits.entry(path).or_insert((checked, span.file, BTreeSet::new())).2.insert(span.start);
        }
    }
    Ok(edits)
}

/// Each `name` in square brackets in the documentation of a file.
fn cited(analysis: &Analysis, file: u32, name: &str) -> Vec<Span> {
    let (text, citation) = (analysis.text(file), format!("[{name}]"));
    let comments = lexemes(text).into_iter().filter(|(_, it)| *it == Lexeme::Documentation);
    let starts = comments.flat_map(|(comment, _)| {
        text[comment.clone()]
            .match_indices(&citation)
            .map(move |(at, _)| (comment.start + at + 1) as u32)
    });
    starts.map(|start| Span { file, start, end: start + name.len() as u32 }).collect()
}

/// The places that spell `name`, and that the checker could make nothing of.
fn unread<'a>(analysis: &'a Analysis, name: &'a str) -> impl Iterator<Item = Span> + 'a {
    analysis.files().flat_map(move |(file, _)| {
        let text = analysis.text(file);
        lexemes(text).into_iter().filter_map(move |(token, lexeme)| {
            let span = Span { file, start: token.start as u32, end: token.end as u32 };
            let is_spelled = match lexeme {
                Lexeme::Word | Lexeme::Sign => {
                    Peak::declared(&text[token]).name == Peak::declared(name).name
                }
                Lexeme::Unclosed => text[token].contains(name),
                _ => false,
            };
            let is_read =
                analysis.mention_at(file, span.start).is_some_and(|it| it.span.start == span.start);
            (is_spelled && !is_read).then_some(span)
        })
    })
}

/// The same names must go together, and the errors must be as many.
fn compare(checked: &Checked, after: &Analysis) -> Result<(), String> {
    let before = &checked.analysis;
    let [old_errors, mut new_errors] = [before, after]
        .map(|analysis| Vec::from_iter(analysis.diagnostics().iter().filter(|it| it.is_error())));
    // One at a declaration is the cause of those at its uses.
    let mention = |span: Span| after.mention_at(span.file, span.start);
    new_errors.sort_by_key(|error| !error.span().and_then(mention).is_some_and(|it| it.declares));
    let is_new = |message: &&str| old_errors.iter().all(|old| old.message() != *message);
    if new_errors.len() > old_errors.len()
        && let Some(message) = new_errors.iter().map(|it| it.message()).find(is_new)
    {
        return Err(format!("there would be an error: {message}"));
    }
    let (mut images, mut taken) = (HashMap::new(), HashSet::new());
    let is_aligned = before.mentions().len() == after.mentions().len();
    // Declarations go first, so that the place that is blamed is a use.
    let mut pairs =
        Vec::from_iter(before.mentions().iter().zip(after.mentions()).filter(|_| is_aligned));
    pairs.sort_by_key(|(old, _)| !old.declares);
    for (old, new) in pairs {
        let is_same = match images.insert(old.symbol, new.symbol) {
            Some(image) => image == new.symbol,
            None => taken.insert(new.symbol),
        };
        if !is_same {
            return Err(format!(
                "the name at {} would mean something else",
                place(checked, old.span)
            ));
        }
    }
    match is_aligned && new_errors.len() == old_errors.len() {
        true => Ok(()),
        false => Err(format!("{} would be read differently", name(&checked.project.path))),
    }
}

fn place(checked: &Checked, span: Span) -> String {
    let file = checked.analysis.path(span.file).map_or("std.sk".to_owned(), name);
    format!("{file}:{}", checked.range(span).start.line + 1)
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
