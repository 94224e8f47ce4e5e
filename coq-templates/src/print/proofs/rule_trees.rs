//! `Rules.v`: each extended rule as a tree, and each group as a `machine` and a `source`.

use skel_lang::core::{ConstructorId, TypeId};
use skel_transform::CallKind;
use skel_transform::paths::{End, PathTree, Premise};

use super::group::{Group, Member, forks_before, turns};
use crate::plan::{ExtendedRule, Plan};
use crate::print::terms::{Level, Terms};
use crate::print::text::{Text, function_of_tuple, numbered, phrase, put, words};

pub(super) fn print(group: &Group, text: &mut Text) {
    text.about_nothing();
    let tags = words(group.members().map(|member| format!("| {}", member.tag())));
    put!(text, "\nVariant {} : Set := {tags}.", group.name("procedure"));
    let tuples = |text: &mut Text, level, [arguments, results]: [&str; 2]| {
        group.by_cases(text, arguments, "Type", |one| one.tuple_type(level, &one.argument_types()));
        group.by_cases(text, results, "Type", |one| one.tuple_type(level, one.result_types()));
    };
    tuples(text, Level::Extended, ["call", "result"]);
    record(group, text, "Trees", "signature", &["procedure", "call", "result"]);
    for member in group.members() {
        // A tree mentions those of the new constructors that it steps to.
        for rule in member.rules.extended.iter().rev() {
            rule_tree(member, text, rule);
        }
    }
    text.about_nothing();
    group.style.machine(group, text);
    put!(text, "\nDefinition {} := {}.", group.name("runs"), group.on_machine("runs"));
    tuples(text, Level::Source, ["arguments", "values"]);
    source(group, text);
}

/// Gathers definitions of the group into a record of the library.
pub(super) fn record(group: &Group, text: &mut Text, module: &str, what: &str, fields: &[&str]) {
    let fields = words(fields.iter().map(|field| group.name(field)));
    put!(text, "\nDefinition {} := {module}.Build_{what} {fields}.", group.name(what));
}

/// Defines the group's `rule`, which gives the tree of a call.
pub(super) fn rule_by_subject(group: &Group, text: &mut Text) {
    let tree = format!("{} _p -> Trees.tree {} _p", group.name("call"), group.name("signature"));
    group.by_cases(text, "rule", &tree, |one| {
        let subject = one.argument_types()[one.rules.procedure.subject];
        let ruled = one.rules.extended.iter().map(|rule| rule.head.constructor);
        let ruled = ruled.filter(|&id| group.plan.semantics.constructors[id].owner == subject);
        let tree =
            |id, _: &[String], variables: &[String]| phrase(one.rule_name("tree", id), variables);
        on_subject(one, &Vec::from_iter(ruled), tree, &node(one, "Fail"))
    });
}

/// A function of the arguments, by cases on the subject. `case` is given a constructor's fields,
/// and those among the other arguments.
pub(super) fn on_subject(
    member: Member,
    constructors: &[ConstructorId],
    case: impl Fn(ConstructorId, &[String], &[String]) -> String,
    otherwise: &str,
) -> String {
    let (plan, subject) = (member.group.plan, member.rules.procedure.subject);
    let arguments = member.arguments();
    let mut cases =
        format!("{}\n      match {} with", member.of_arguments(&arguments), arguments[subject]);
    for &id in constructors {
        let fields = numbered("_f", plan.semantics.constructors[id].fields.len());
        let mut variables = member.arguments();
        variables.splice(subject..=subject, fields.clone());
        let pattern = phrase(Level::Extended.constructor(plan, id), &fields);
        cases += &format!("\n      | {pattern} => {}", case(id, &fields, &variables));
    }
    if constructors.len() < plan.semantics.constructors_of(member.argument_types()[subject]).len() {
        cases += &format!("\n      | _ => {otherwise}");
    }
    cases + "\n      end"
}

fn source(group: &Group, text: &mut Text) {
    let plan = group.plan;
    let at_p = |what| group.name(what) + " _p";
    let (arguments, values) = (at_p("arguments"), at_p("values"));
    let injection = |ty| plan.spelling.injections[&ty].clone();
    group.by_cases(text, "injectarguments", &format!("{arguments} -> {}", at_p("call")), |one| {
        part_by_part(plan, &one.argument_types(), "", injection)
    });
    group.by_cases(text, "injectvalues", &format!("{values} -> {}", at_p("result")), |one| {
        part_by_part(plan, one.result_types(), "", injection)
    });
    let of_tuple = |names: &[String], types: &[TypeId]| {
        function_of_tuple(names, &Level::Source.types(plan, types))
    };
    group.by_cases(text, "bigstep", &format!("{arguments} -> {values} -> Prop"), |one| {
        words([
            of_tuple(&one.arguments(), &one.argument_types()),
            of_tuple(&one.results(), one.result_types()),
            phrase(&plan.spelling.functions[&one.id], &[one.arguments(), one.results()].concat()),
        ])
    });
    group.by_cases(text, "diverges", &format!("{arguments} -> Prop"), |one| {
        let diverges = phrase(&plan.spelling.procedures[&one.id].diverges, &one.arguments());
        words([of_tuple(&one.arguments(), &one.argument_types()), diverges])
    });
    let fields = [
        "signature",
        "arguments",
        "values",
        "injectarguments",
        "injectvalues",
        "bigstep",
        "diverges",
    ];
    record(group, text, "Trees", "source", &fields);
}

/// The injection of a tuple; with the suffix `_injective`, the proof that it is one.
pub(super) fn part_by_part(
    plan: &Plan,
    types: &[TypeId],
    suffix: &str,
    twin: impl Fn(TypeId) -> String,
) -> String {
    let same = |ty: &str| format!("(Trees.same{suffix} {ty})");
    let parts = types.iter().map(|&ty| match plan.has_twin(ty) {
        true => twin(ty),
        false => same(&Level::Source.ty(plan, ty)),
    });
    let both = parts.reduce(|left, right| format!("(Trees.both{suffix} {left} {right})"));
    both.unwrap_or_else(|| same("Datatypes.unit"))
}

pub(super) fn node(member: Member, kind: &str) -> String {
    format!("Trees.{kind} {} {}", member.group.name("signature"), member.tag())
}

fn rule_tree(member: Member, text: &mut Text, rule: &ExtendedRule) {
    let terms = member.terms(Level::Extended);
    let name = member.rule_name("tree", rule.head.constructor);
    text.about(&rule.head.topic);
    let head = words([name, terms.binders(&rule.binders)]);
    put!(text, "\nDefinition {head} : {} :=", node(member, "tree"));
    TreePrinter { member, rule, terms }.tree(text, &rule.tree);
    text.append(".");
}

struct TreePrinter<'a> {
    member: Member<'a>,
    rule: &'a ExtendedRule,
    terms: Terms<'a>,
}

impl TreePrinter<'_> {
    fn tree(&self, text: &mut Text, tree: &PathTree) {
        let mut open = 0;
        for premise in &tree.premises {
            if let Some(leaf) = self.leaf(premise) {
                return put!(text, "  ({leaf}){}", ")".repeat(open));
            }
            open += self.premise(text, premise);
        }
        match &tree.end {
            End::Return(results) => {
                put!(text, "  ({} {})", node(self.member, "Return"), self.terms.tuple(results));
            }
            End::Choice(alternatives) if alternatives.is_empty() => {
                put!(text, "  ({})", node(self.member, "Fail"));
            }
            End::Choice(alternatives) => {
                let among = alternatives.len();
                for (index, alternative) in alternatives.iter().enumerate() {
                    (0..forks_before(index, among))
                        .for_each(|_| put!(text, "  ({}", node(self.member, "Or")));
                    self.tree(text, alternative);
                    let closed = turns(index, among).into_iter().rev();
                    text.append(&")".repeat(closed.take_while(|&turn| turn == "right").count()));
                }
            }
        }
        text.append(&")".repeat(open));
    }

    /// The end of the tree, if a step leaves the rule at `premise`.
    fn leaf(&self, premise: &Premise) -> Option<String> {
        let (_, arguments, _) = self.terms.plan.procedure_call(premise)?;
        let procedure = self.member.rules.procedure;
        match procedure.kind(&self.rule.rule, premise.site)? {
            CallKind::Reuse => None,
            CallKind::Tail => (self.member.is_own_tail_call(premise))
                .then(|| phrase(node(self.member, "Tail"), &[self.terms.tuple(arguments)])),
            CallKind::New => {
                let new = procedure.resumptions[&premise.site].constructor;
                let rest = self.member.rule_name("tree", new);
                Some(self.member.group.style.suspension(self.member, premise, rest))
            }
        }
    }

    /// Says how many parentheses it leaves open.
    fn premise(&self, text: &mut Text, premise: &Premise) -> usize {
        let (terms, plan) = (&self.terms, self.terms.plan);
        let names = terms.variables(&premise.binds);
        let types = Level::Extended.types(plan, &terms.types_of(&premise.binds));
        if let Some((callee, arguments, _)) = plan.procedure_call(premise) {
            let call = [self.member.group.member(callee).tag(), terms.tuple(arguments)];
            let rest = function_of_tuple(&names, &types);
            put!(text, "  ({} ({rest}", phrase(node(self.member, "Call"), &call));
            return 2;
        }
        for (name, ty) in names.iter().zip(&types) {
            put!(text, "  ({} {ty} (fun {name} : {ty} =>", node(self.member, "Any"));
        }
        put!(text, "  ({} ({})", node(self.member, "Guard"), terms.claim(&premise.claim));
        2 * names.len() + 1
    }
}
