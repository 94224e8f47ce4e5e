//! What the proofs leave to each style. The trees, and all that ties them to the source, are shared.

use skel_transform::paths::Premise;

use super::group::{Group, Member};
use super::step_proofs::{Place, Walk};
use super::{machine, paper, textbook};
use crate::plan::{Clause, ExtendedRule, Plan};
use crate::print::terms::Level;
use crate::print::text::Text;

/// A style's part of the fixed library.
pub(super) struct Library {
    /// Defines `machine`, `implements` and `runs`.
    pub module: &'static str,
    /// Proves `is_adequate`.
    pub adequacy: &'static str,
    /// The path of each file, those that it requires, and its text.
    pub files: &'static [(&'static str, &'static [&'static str], &'static str)],
    /// What `Rules.v` requires.
    pub rules_require: &'static [&'static str],
}

/// How a theorem writes the run of one call.
pub(super) struct Run {
    pub step: String,
    pub start: String,
    pub end: String,
    /// Binds what `end` leaves open.
    pub unknowns: String,
}

pub(super) trait Style {
    fn library(&self) -> Library;

    /// Defines the group's `machine`.
    fn machine(&self, group: &Group, text: &mut Text);

    /// The end of a tree at a call that has a constructor, whose own tree is called `rest`.
    fn suspension(&self, member: Member, call: &Premise, rest: String) -> String;

    /// The library's `explained`, as it applies to two configurations.
    fn explained(&self, member: Member) -> String {
        member.on_machine("explained", &[])
    }

    /// Shows that one step is a move along its tree.
    fn explain(&self, member: Member, clause: &Clause) -> Vec<String>;

    /// The arguments of `walks`, before the tree.
    fn standing(&self, member: Member, rule: &ExtendedRule) -> Vec<String> {
        vec![member.terms(Level::Extended).tuple(&rule.head.configuration)]
    }

    /// Shows that a call steps in place, and goes past it.
    fn in_place<'a>(&self, walk: &mut Walk<'a, '_>, call: &Premise, place: &mut Place<'a>);

    /// Shows that the next step leaves the tree where it ends.
    fn leave<'a>(&self, walk: &mut Walk<'a, '_>, place: Place<'a>);

    /// Proves `implements`, given the lemmas `explained` and `walks`.
    fn implements(&self, group: &Group, text: &mut Text);

    /// From extended `arguments` to extended `results`. `unknown` names what is left of an argument.
    fn run(
        &self,
        member: Member,
        arguments: &[String],
        results: &[String],
        unknown: &[String],
    ) -> Run;

    /// Proves the statement of `finite_p` from `theorem`, the library's.
    fn finite(&self, _member: Member, theorem: String) -> Vec<String> {
        vec![format!("exact ({theorem})")]
    }
}

pub(super) fn of(plan: &Plan) -> &'static dyn Style {
    match plan.derivation.style() {
        skel_transform::Style::Machine => &machine::Machine,
        skel_transform::Style::Textbook => &textbook::Textbook,
        _ => &paper::Paper,
    }
}
