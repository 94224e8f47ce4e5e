//! `Rules.v`: each extended rule as a tree, and each group as a `machine` and a `source`.

use skel_lang::core::{ConstructorId, TypeId};
use skel_transform::CallKind;
use skel_transform::paths::{End, PathTree, Premise};

use super::group::{Group, Member, forks_before, turns};
use crate::plan::{ExtendedRule, Plan};
use crate::print::terms::{Level, Terms};
use crate::print::text::{Text, apply, function_of_tuple, numbered, phrase, put, tuple, words};

/// The number of constructors along the extended types.
pub(super) fn sizes(plan: &Plan) -> Text {
    let mut text = Text::default();
    for block in &plan.order.extended_blocks {
        text.mutual("Fixpoint", block, |text, keyword, &ty| {
            let twin = Level::Extended.ty(plan, ty);
            put!(text, "{keyword} _weight_{twin} (_a : {twin}) {{struct _a}} : Datatypes.nat :=");
            text.line("  match _a with");
            for &id in plan.semantics.constructors_of(ty) {
                let types = &plan.semantics.constructors[id].fields;
                let fields = numbered("_f", types.len());
                let pattern = phrase(Level::Extended.constructor(plan, id), &fields);
                put!(text, "  | {pattern} => Datatypes.S {}", total_size(plan, types, &fields));
            }
            text.line("  end");
        });
    }
    text
}

/// None for a type that sizes do not count.
pub(super) fn size(plan: &Plan, ty: TypeId, term: &str) -> Option<String> {
    let is_counted = plan.order.extended.contains(&ty);
    is_counted.then(|| format!("(_weight_{} {term})", Level::Extended.ty(plan, ty)))
}

fn total_size(plan: &Plan, types: &[TypeId], terms: &[String]) -> String {
    let sizes = types.iter().zip(terms).filter_map(|(&ty, term)| size(plan, ty, term));
    sizes.rfold("0".to_owned(), |rest, size| format!("({size} + {rest})"))
}

pub(super) fn print(group: &Group, text: &mut Text) {
    text.about_nothing();
    let tags = words(group.members().map(|member| format!("| {}", member.tag())));
    put!(text, "\nVariant {} : Set := {tags}.", group.name("procedure"));
    let tuples = |text: &mut Text, level, [arguments, results]: [&str; 2]| {
        group.by_cases(text, arguments, "Type", |one| one.tuple_type(level, &one.argument_types()));
        group.by_cases(text, results, "Type", |one| one.tuple_type(level, one.result_types()));
    };
    tuples(text, Level::Extended, ["call", "result"]);
    record(group, text, "signature", &["procedure", "call", "result"]);
    for member in group.members() {
        // A tree mentions those of the new constructors that it steps to.
        for rule in member.rules.extended.iter().rev() {
            rule_tree(member, text, rule);
        }
    }
    text.about_nothing();
    machine(group, text);
    tuples(text, Level::Source, ["arguments", "values"]);
    source(group, text);
}

/// Gathers definitions of the group into a record of the library.
fn record(group: &Group, text: &mut Text, what: &str, fields: &[&str]) {
    let fields = words(fields.iter().map(|field| group.name(field)));
    put!(text, "\nDefinition {} := Trees.Build_{what} {fields}.", group.name(what));
}

fn machine(group: &Group, text: &mut Text) {
    let plan = group.plan;
    let (call, result) = (group.name("call") + " _p", group.name("result") + " _p");
    let of_arguments = |one: Member| {
        function_of_tuple(&one.arguments(), &Level::Extended.types(plan, &one.argument_types()))
    };
    group.by_cases(text, "step", &format!("{call} -> {call} -> Prop"), |one| {
        plan.spelling.procedures[&one.id].step.clone()
    });
    group.by_cases(text, "answer", &format!("{call} -> Datatypes.option ({result})"), |one| {
        let answer = |fields: &[String], _: &[String]| apply("Datatypes.Some", &[tuple(fields)]);
        let cases =
            on_subject(one, &[one.rules.procedure.ret], |_, a, b| answer(a, b), "Datatypes.None");
        format!("{} {cases}", of_arguments(one))
    });
    group.by_cases(text, "finish", &format!("{call} -> {result} -> {call}"), |one| {
        let types = Level::Extended.types(plan, one.result_types());
        let finished = tuple(&one.finished(&one.arguments(), &one.results()));
        words([of_arguments(one), function_of_tuple(&one.results(), &types), finished])
    });
    group.by_cases(text, "size", &format!("{call} -> Datatypes.nat"), |one| {
        words([of_arguments(one), total_size(plan, &one.argument_types(), &one.arguments())])
    });
    let tree = format!("{call} -> Trees.tree {} _p", group.name("signature"));
    group.by_cases(text, "rule", &tree, |one| {
        let ruled: Vec<_> = one.rules.extended.iter().map(|rule| rule.head.constructor).collect();
        let tree =
            |id, _: &[String], variables: &[String]| phrase(one.rule_name("tree", id), variables);
        format!("{} {}", of_arguments(one), on_subject(one, &ruled, tree, &node(one, "Fail")))
    });
    record(group, text, "machine", &["signature", "step", "answer", "finish", "size", "rule"]);
}

/// A `match` on the subject. `case` is given a constructor's fields, and those among the other
/// arguments.
fn on_subject(
    member: Member,
    constructors: &[ConstructorId],
    case: impl Fn(ConstructorId, &[String], &[String]) -> String,
    otherwise: &str,
) -> String {
    let (plan, subject) = (member.group.plan, member.rules.procedure.subject);
    let mut cases = format!("\n      match {} with", member.arguments()[subject]);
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
    record(group, text, "source", &fields);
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

fn node(member: Member, kind: &str) -> String {
    format!("Trees.{kind} {} {}", member.group.name("signature"), member.tag())
}

fn rule_tree(member: Member, text: &mut Text, rule: &ExtendedRule) {
    let terms = member.terms(Level::Extended);
    let name = member.rule_name("tree", rule.head.constructor);
    text.about(&rule.head.topic);
    let head = words([name, terms.binders(&rule.head.variables)]);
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
            CallKind::Tail => {
                Some(phrase(node(self.member, "Tail"), &[self.terms.tuple(arguments)]))
            }
            CallKind::New => {
                let mut variables = self.terms.variables(&procedure.parameters);
                variables.splice(procedure.subject..=procedure.subject, self.terms.all(arguments));
                let new = procedure.resumptions[&premise.site].constructor;
                let rest = apply(self.member.rule_name("tree", new), &variables);
                Some(phrase(node(self.member, "Pause"), &[rest]))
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
