//! The words in which the proofs speak of a group of procedures, and of each one in it.

use std::fmt::Display;

use skel_lang::core::{ConstructorId, FunctionId, TypeId};
use skel_transform::paths::{PathTree, Premise};
use skel_transform::{CallKind, Layout};

use super::style::{self, Style};
use crate::certificate::Topic;
use crate::plan::{Clause, ExtendedRule, Plan, Rules, callee};
use crate::print::terms::{Level, Terms, inject_all};
use crate::print::text::{
    Text, apply, function_of_tuple, numbered, phrase, product, put, tuple_pattern, words,
};

/// Procedures linked by calls: one `signature` of the library.
pub(super) struct Group<'a> {
    pub plan: &'a Plan<'a>,
    pub style: &'static dyn Style,
    members: &'a [FunctionId],
    number: usize,
}

/// A procedure in its group.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub group: &'a Group<'a>,
    pub id: FunctionId,
    pub rules: &'a Rules<'a>,
}

impl<'a> Group<'a> {
    pub fn all(plan: &'a Plan) -> impl Iterator<Item = Group<'a>> {
        let groups = plan.order.groups.iter().zip(1..);
        groups.map(move |(members, number)| Group { plan, style: style::of(plan), members, number })
    }

    pub fn member(&self, id: FunctionId) -> Member<'_> {
        let rules = &self.plan.procedures[&id];
        Member { group: self, id, rules }
    }

    pub fn members(&self) -> impl Iterator<Item = Member<'_>> {
        self.members.iter().map(|&id| self.member(id))
    }

    /// The members, in mutually recursive blocks with the callees first.
    pub fn blocks(&self) -> impl Iterator<Item = Vec<Member<'_>>> {
        let blocks = self.plan.procedure_blocks();
        let blocks = blocks.filter(|block| self.members.binary_search(&block[0]).is_ok());
        blocks.map(|block| block.iter().map(|&id| self.member(id)).collect())
    }

    /// The name of the group's own `what`.
    pub fn name(&self, what: &str) -> String {
        format!("_{what}{}", self.number)
    }

    /// A notion of the style's library, at the group's signature and machine.
    pub fn on_machine(&self, notion: &str) -> String {
        let module = self.style.library().module;
        format!("{module}.{notion} {} {}", self.name("signature"), self.name("machine"))
    }

    /// A notion that all styles share, at the group's signature and runs.
    pub fn on_runs(&self, notion: &str) -> String {
        format!("{notion} {} {}", self.name("signature"), self.name("runs"))
    }

    /// The same for one that also speaks of the source.
    pub fn on_source(&self, notion: &str) -> String {
        format!("{} {}", self.on_runs(notion), self.name("source"))
    }

    /// Defines the group's `what` by cases on the procedure `_p`.
    pub fn by_cases(&self, text: &mut Text, what: &str, ty: &str, case: impl Fn(Member) -> String) {
        put!(text, "\nDefinition {} (_p : {}) : {ty} :=", self.name(what), self.name("procedure"));
        put!(text, "  match _p return {ty} with");
        for member in self.members() {
            put!(text, "  | {} => {}", member.tag(), case(member));
        }
        text.line("  end.");
    }

    /// Proves a goal about every procedure, by one line for each.
    pub fn each(&self, text: &mut Text, tactics: impl Fn(Member) -> Vec<String>) {
        put!(text, "  intros [{} ].", " |".repeat(self.members.len() - 1));
        self.members().for_each(|member| text.tactics(tactics(member)));
    }
}

impl<'a> Member<'a> {
    /// The name of the procedure's own `what`.
    pub fn name(&self, what: &str) -> String {
        format!("_{what}_{}", self.group.plan.spelling.procedures[&self.id].stem)
    }

    /// The name of `what` for the rule of `constructor`.
    pub fn rule_name(&self, what: &str, constructor: ConstructorId) -> String {
        format!("_{what}_{}", self.group.plan.spelling.rules[&(self.id, constructor)])
    }

    /// Its constructor in the group's type of procedures.
    pub fn tag(&self) -> String {
        self.name("procedure")
    }

    pub fn topic(&self) -> Topic {
        let function = &self.group.plan.semantics.functions[self.id];
        Topic { description: format!("the procedure `{}`", function.label), span: function.span }
    }

    pub fn terms(&self, level: Level) -> Terms<'a> {
        Terms::numbered(self.group.plan, self.id, level)
    }

    pub fn argument_types(&self) -> Vec<TypeId> {
        self.group.plan.semantics.functions[self.id].parameter_types()
    }

    pub fn result_types(&self) -> &'a [TypeId] {
        &self.group.plan.semantics.functions[self.id].results
    }

    /// Names for its arguments.
    pub fn arguments(&self) -> Vec<String> {
        numbered("_a", self.rules.procedure.parameters.len())
    }

    /// Names for its results.
    pub fn results(&self) -> Vec<String> {
        numbered("_r", self.result_types().len())
    }

    pub fn tuple_type(&self, level: Level, types: &[TypeId]) -> String {
        format!("({})%type", product(&level.types(self.group.plan, types)))
    }

    pub fn injected_arguments(&self) -> Vec<String> {
        inject_all(self.group.plan, &self.argument_types(), &self.arguments())
    }

    pub fn layout(&self) -> &'a Layout {
        self.group.plan.derivation.layout(self.id)
    }

    /// A function of its extended arguments, up to the body.
    pub fn of_arguments(&self, names: &[String]) -> String {
        function_of_tuple(names, &Level::Extended.types(self.group.plan, &self.argument_types()))
    }

    /// A function of its extended results, up to the body.
    pub fn of_results(&self) -> String {
        let types = Level::Extended.types(self.group.plan, self.result_types());
        function_of_tuple(&self.results(), &types)
    }

    /// An extended term.
    pub fn build(&self, constructor: ConstructorId, fields: &[String]) -> String {
        apply(Level::Extended.constructor(self.group.plan, constructor), fields)
    }

    /// The tree of `rule`, where the variables of its head have these names.
    pub fn tree(&self, rule: &ExtendedRule, names: &[String]) -> String {
        let mut terms = self.terms(Level::Extended);
        rule.head
            .variables
            .iter()
            .zip(names)
            .for_each(|(&it, name)| terms.rename(it, name.clone()));
        apply(self.rule_name("tree", rule.head.constructor), &terms.all(&rule.given))
    }

    /// A tree has a node for these. A machine's tail call of another procedure is any other call.
    pub fn is_own_tail_call(&self, premise: &Premise) -> bool {
        self.rules.procedure.calls.get(&premise.site) == Some(&CallKind::Tail)
            && callee(premise) == Some(self.id)
    }

    /// A notion of the library, at this procedure of the machine.
    pub fn on_machine(&self, notion: &str, arguments: &[String]) -> String {
        phrase(words([self.group.on_machine(notion), self.tag()]), arguments)
    }

    pub fn on_runs(&self, notion: &str, arguments: &[String]) -> String {
        phrase(words([self.group.on_runs(notion), self.tag()]), arguments)
    }

    pub fn on_source(&self, notion: &str, arguments: &[String]) -> String {
        phrase(words([self.group.on_source(notion), self.tag()]), arguments)
    }

    /// Proves a goal about all arguments by cases on the subject. `case` is given each
    /// constructor, and names for the variables of its rule.
    pub fn by_subject(
        &self,
        text: &mut Text,
        constructors: &[ConstructorId],
        case: impl Fn(ConstructorId, &[String]) -> String,
    ) {
        let (arguments, subject) = (self.arguments(), self.rules.procedure.subject);
        let fields = |id: &ConstructorId| {
            numbered("_f", self.group.plan.semantics.constructors[*id].fields.len())
        };
        let cases: Vec<_> = constructors.iter().map(|id| words(fields(id))).collect();
        text.tactics([
            format!("intros {}", tuple_pattern(&arguments)),
            format!("destruct {} as [{}]", arguments[subject], cases.join(" | ")),
        ]);
        for id in constructors {
            let mut variables = arguments.clone();
            variables.splice(subject..=subject, fields(id));
            text.tactics([format!("exact ({})", case(*id, &variables))]);
        }
    }

    pub fn extended_rule(&self, constructor: ConstructorId) -> Option<&'a ExtendedRule> {
        self.rules.extended.iter().find(|rule| rule.head.constructor == constructor)
    }
}

/// Names for the premises of a clause.
pub(super) fn hypotheses(clause: &Clause) -> Vec<String> {
    numbered("_H", clause.premises().count())
}

/// Names for all the arguments of a clause's constructor.
pub(super) fn fields(terms: &Terms, clause: &Clause) -> Vec<String> {
    [terms.variables(&clause.variables), hypotheses(clause)].concat()
}

/// The way to alternative `index` among `among`, in a balanced tree of binary choices.
pub(super) fn turns(mut index: usize, mut among: usize) -> Vec<&'static str> {
    let mut turns = Vec::new();
    while among > 1 {
        let half = among / 2;
        turns.push(if index < half { "left" } else { "right" });
        (index, among) = if index < half { (index, half) } else { (index - half, among - half) };
    }
    turns
}

/// How many binary choices open just before alternative `index`, in that same tree.
pub(super) fn forks_before(index: usize, among: usize) -> usize {
    turns(index, among).iter().rev().take_while(|&&turn| turn == "left").count()
}

/// How to prove something of all `alternatives`: each after some tactics, or by tactics alone.
pub(super) fn conjuncts(alternatives: &[PathTree]) -> Vec<(Vec<&str>, Option<&PathTree>)> {
    if alternatives.is_empty() {
        return vec![(vec!["exact Logic.I"], None)];
    }
    let splits = |index| vec!["split"; forks_before(index, alternatives.len())];
    let all = alternatives.iter().enumerate();
    all.map(|(index, tree)| (splits(index), Some(tree))).collect()
}

/// Proves the first half of a conjunction.
pub(super) fn first(proof: impl Display) -> String {
    format!("split; [exact {proof} |]")
}

pub(super) const SAME: &str = "Logic.eq_refl";

/// Gives the witnesses of nested `exists`, if there are any.
pub(super) fn witnesses(terms: &[String]) -> Option<String> {
    (!terms.is_empty()).then(|| format!("exists {}", terms.join(", ")))
}
