//! Prints a plan as a Coq project. The frames are in `templates/`.

mod assumptions;
mod declarations;
mod examples;
mod induction;
mod inductives;
mod lemmas;
mod library;
mod proofs;
mod replay;
mod shared;
mod terms;
mod text;

use askama::Template;

use crate::example::Witness;
use crate::model::Model;
use crate::{Certificate, File, Options, Theorem};
use declarations::Parameters;
use library::Library;
use text::Text;

const MODEL: &str = include_str!("../../library/Model.v");
const MODEL_FACTS: &str = include_str!("../../library/ModelFacts.v");
const REPLAY: &str = include_str!("../../library/Replay.v");

/// The logical names that files are required by.
#[derive(Clone, Copy)]
struct Project<'a> {
    root: &'a str,
    /// That of the standard library.
    library: &'a str,
}

impl Project<'_> {
    /// A file of `library/`.
    fn fixed(self, path: &str, requires: &'static [&'static str], source: &str) -> File {
        let source = source.replace("From Coq ", &format!("From {} ", self.library));
        file(path, requires, source.replace("From Skel ", &format!("From {} ", self.root)))
    }
}

pub(crate) fn print(
    model: &Model,
    witnesses: &[Witness],
    root: &str,
    options: &Options,
) -> Certificate {
    let project = Project { root, library: if options.rocq { "Stdlib" } else { "Coq" } };
    let (plan, is_standard) = (model.plan, model.is_standard);
    let mut names = plan.spelling.globals.locals();
    let library = Library::new(model, &mut names);
    let definitions = Definitions {
        project,
        is_standard,
        has_aliases: is_standard || !model.aliases.is_empty(),
        preamble: &model.preamble,
        doc: text::comment(&plan.semantics.doc),
        base_types: declarations::base_types(model, Parameters::Open),
        syntax: declarations::syntax(model),
        filters: declarations::filters(model, Parameters::Open),
        library: library.definitions(),
        rules: declarations::rules(plan),
    };
    let mut files = Vec::from_iter(is_standard.then(|| project.fixed("Model.v", &[], MODEL)));
    files.push(file("Definitions.v", if is_standard { &["Model.v"] } else { &[] }, definitions));
    if !witnesses.is_empty() {
        files.push(project.fixed("Replay.v", &[], REPLAY));
        files.push(examples::print(&library, witnesses, project, &mut names));
    }
    let mut theorems = proofs::theorems(plan);
    if !theorems.is_empty() {
        files.extend(proofs::files(plan, project));
    }
    let asked = theorems.iter().map(|theorem| theorem.question + 1).max().unwrap_or(0);
    let example = |position| Theorem {
        name: examples::theorem(position),
        classical: false,
        question: asked + position,
    };
    let examples: Vec<_> = (0..witnesses.len()).map(example).collect();
    files.extend(assumptions::files(model, root, &theorems, &examples));
    theorems.extend(examples);

    let facts = is_standard.then(|| project.fixed("ModelFacts.v", &["Model.v"], MODEL_FACTS));
    let extras = facts.into_iter().chain([lemmas::print(&library, project, &mut names)]);
    files.extend(extras.map(|file| File { is_extra: true, ..file }));
    let paths: String = files.iter().map(|file| format!("{}\n", file.path)).collect();
    files.insert(0, file("_CoqProject", &[], format!("-Q . {root}\n{paths}")));
    Certificate { root: root.to_owned(), files, theorems, parameters: model.parameters() }
}

fn file(path: &str, requires: &'static [&'static str], contents: impl ToString) -> File {
    let (contents, topics) = text::take_topics(&contents.to_string());
    File { path: path.to_owned(), contents, requires, topics, is_extra: false }
}

#[derive(Template)]
#[template(path = "Definitions.v")]
struct Definitions<'a> {
    project: Project<'a>,
    is_standard: bool,
    has_aliases: bool,
    preamble: &'a str,
    doc: String,
    base_types: Text,
    syntax: Text,
    filters: Text,
    library: Text,
    rules: Text,
}
