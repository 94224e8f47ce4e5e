//! The small-step semantics, the theorems about it, and their proofs: `Derived.v` to `Theorems.v`.

mod closures;
mod divergence;
mod evaluation;
mod extended;
mod faithful;
mod group;
mod injections;
mod machine;
mod paper;
mod partings;
mod rule_trees;
mod sizes;
mod step_proofs;
mod style;
mod textbook;
mod theorems;

use askama::Template;

use super::text::Text;
use super::{Project, file};
use crate::File;
use crate::plan::Plan;
use group::Group;
pub(super) use theorems::list as theorems;

/// Each file comes after those that it requires.
pub(super) fn files(plan: &Plan, project: Project) -> Vec<File> {
    let Project { root, library } = project;
    let each_group = |mut text: Text, print: fn(&Group, &mut Text)| {
        Group::all(plan).for_each(|group| print(&group, &mut text));
        text
    };
    let style::Library { module: style, adequacy, files, rules_require } =
        style::of(plan).library();
    let small_step = Derived {
        root,
        style,
        twins: extended::twins(plan),
        lifted: extended::lifted_filters(plan),
        steps: extended::steps(plan),
    };
    let body = each_group(sizes::sizes(plan), rule_trees::print);
    let rules = Rules { root, style, body };
    let body = each_group(partings::lemmas(plan), step_proofs::print);
    let step_proofs = StepProofs { root, style: adequacy, body };
    let body = each_group(injections::lemmas(plan), |group, text| {
        evaluation::print(group, text);
        divergence::print(group, text);
        faithful::print(group, text);
        theorems::prove(group, text);
    });
    let source_proofs = SourceProofs { root, body };
    let statements = Theorems { root, library, body: each_group(Text::default(), theorems::state) };
    let fixed = [
        project.fixed("Runs.v", &[], include_str!("../../../library/Runs.v")),
        project.fixed("Trees.v", &["Runs.v"], include_str!("../../../library/Trees.v")),
    ];
    let own = files.iter().map(|(path, requires, source)| project.fixed(path, requires, source));
    let generated = [
        file("Derived.v", &["Definitions.v"], small_step),
        file("Rules.v", rules_require, rules),
        file("SourceProofs.v", &["Rules.v"], source_proofs),
        file("StepProofs.v", &["Rules.v"], step_proofs),
        file("Theorems.v", &["SourceProofs.v", "StepProofs.v"], statements),
    ];
    fixed.into_iter().chain(own).chain(generated).collect()
}

#[derive(Template)]
#[template(path = "Derived.v")]
struct Derived<'a> {
    root: &'a str,
    style: &'a str,
    twins: Text,
    lifted: Text,
    steps: Text,
}

#[derive(Template)]
#[template(path = "Rules.v")]
struct Rules<'a> {
    root: &'a str,
    style: &'a str,
    body: Text,
}

#[derive(Template)]
#[template(path = "StepProofs.v")]
struct StepProofs<'a> {
    root: &'a str,
    style: &'a str,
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
