//! Prints a plan as a Coq project. The frames are in `templates/`.

mod declarations;
mod divergence;
mod evaluation;
mod extended;
mod faithful;
mod group;
mod injections;
mod rule_trees;
mod step_proofs;
mod terms;
mod text;
mod theorems;

use askama::Template;

use crate::certificate::ASSUMPTIONS;
use crate::plan::Plan;
use crate::{Certificate, File, Options, Theorem};
use declarations::Parameters;
use group::Group;
use text::Text;

/// The fixed files, with the files that each requires.
const LIBRARY: [(&str, &str, &[&str]); 3] = [
    ("Runs.v", include_str!("../../library/Runs.v"), &[]),
    ("Trees.v", include_str!("../../library/Trees.v"), &["Runs.v"]),
    ("Agreement.v", include_str!("../../library/Agreement.v"), &["Trees.v"]),
];

pub(crate) fn print(plan: &Plan, root: &str, options: &Options) -> Certificate {
    let theorems = theorems::list(plan);
    let definitions = Definitions {
        doc: text::comment(&plan.semantics.doc),
        base_types: declarations::base_types(plan, Parameters::Open),
        syntax: declarations::syntax(plan),
        filters: declarations::filters(plan, Parameters::Open),
        rules: declarations::rules(plan),
    };
    let mut files = vec![file("Definitions.v", &[], definitions)];
    if !theorems.is_empty() {
        for (path, source, requires) in LIBRARY {
            let source = source.replace("From Skel ", &format!("From {root} "));
            files.push(file(path, requires, source));
        }
        files.extend(proofs(plan, root, options, &theorems));
    }
    let paths: String = files.iter().map(|file| format!("{}\n", file.path)).collect();
    files.insert(0, file("_CoqProject", &[], format!("-Q . {root}\n{paths}")));
    Certificate { root: root.to_owned(), files, theorems }
}

fn proofs(plan: &Plan, root: &str, options: &Options, theorems: &[Theorem]) -> [File; 6] {
    let each_group = |mut text: Text, print: fn(&Group, &mut Text)| {
        Group::all(plan).for_each(|group| print(&group, &mut text));
        text
    };
    let small_step = Derived {
        root,
        twins: extended::twins(plan),
        lifted: extended::lifted_filters(plan),
        steps: extended::steps(plan),
    };
    let body = each_group(rule_trees::sizes(plan), rule_trees::print);
    let rules = Rules { root, body };
    let body = each_group(Text::default(), step_proofs::print);
    let step_proofs = StepProofs { root, body };
    let body = each_group(injections::lemmas(plan), |group, text| {
        evaluation::print(group, text);
        divergence::print(group, text);
        faithful::print(group, text);
        theorems::prove(group, text);
    });
    let source_proofs = SourceProofs { root, body };
    let statements = Theorems {
        root,
        library: if options.rocq { "Stdlib" } else { "Coq" },
        body: each_group(Text::default(), theorems::state),
    };
    let assumptions = Assumptions {
        root,
        base_types: declarations::base_types(plan, Parameters::Trivial),
        filters: declarations::filters(plan, Parameters::Trivial),
        questions: theorems::questions(theorems),
    };
    [
        file("Derived.v", &["Definitions.v"], small_step),
        file("Rules.v", &["Derived.v", "Trees.v"], rules),
        file("SourceProofs.v", &["Rules.v", "Agreement.v"], source_proofs),
        file("StepProofs.v", &["Rules.v"], step_proofs),
        file("Theorems.v", &["SourceProofs.v", "StepProofs.v"], statements),
        file(ASSUMPTIONS, &["Theorems.v"], assumptions),
    ]
}

fn file(path: &str, requires: &'static [&'static str], contents: impl ToString) -> File {
    let (contents, topics) = text::take_topics(&contents.to_string());
    File { path: path.to_owned(), contents, requires, topics }
}

#[derive(Template)]
#[template(path = "Definitions.v")]
struct Definitions {
    doc: String,
    base_types: Text,
    syntax: Text,
    filters: Text,
    rules: Text,
}

#[derive(Template)]
#[template(path = "Derived.v")]
struct Derived<'a> {
    root: &'a str,
    twins: Text,
    lifted: Text,
    steps: Text,
}

#[derive(Template)]
#[template(path = "Rules.v")]
struct Rules<'a> {
    root: &'a str,
    body: Text,
}

#[derive(Template)]
#[template(path = "StepProofs.v")]
struct StepProofs<'a> {
    root: &'a str,
    body: Text,
}

#[derive(Template)]
#[template(path = "SourceProofs.v")]
struct SourceProofs<'a> {
    root: &'a str,
    body: Text,
}

#[derive(Template)]
#[template(path = "Theorems.v")]
struct Theorems<'a> {
    root: &'a str,
    library: &'a str,
    body: Text,
}

#[derive(Template)]
#[template(path = "Assumptions.v")]
struct Assumptions<'a> {
    root: &'a str,
    base_types: Text,
    filters: Text,
    questions: Text,
}
