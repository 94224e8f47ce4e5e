//! A big step of the source is a path through its rule's tree.

use skel_transform::paths::{Claim, Premise};

use super::group::{Group, Member, SAME, fields, first, hypotheses, turns, witnesses};
use super::injections::{Purifier, equation_down, equation_up, filter_lemma};
use crate::plan::{Clause, Event};
use crate::print::terms::{Level, Terms, inject_all};
use crate::print::text::{Text, apply, binders, numbered, phrase, put, tuple, words};

pub(super) fn print(group: &Group, text: &mut Text) {
    for block in group.blocks() {
        block.iter().for_each(|&member| claim(member, text));
        for &member in &block {
            for rule in &member.rules.source {
                text.about(&rule.head.topic);
                rule.finite.iter().for_each(|clause| case(member, text, clause));
            }
        }
        text.mutual("Fixpoint", block, induction);
    }
}

/// The arguments and results of `member`, with their source types.
fn all_binders(member: Member) -> String {
    let plan = member.group.plan;
    let names = [member.arguments(), member.results()].concat();
    binders(&names, &Level::Source.types(plan, &plan.signature(member.id)))
}

fn claim(member: Member, text: &mut Text) {
    let plan = member.group.plan;
    let arguments = tuple(&inject_all(plan, &member.argument_types(), &member.arguments()));
    let results = tuple(&inject_all(plan, member.result_types(), &member.results()));
    text.about(&member.topic());
    put!(text, "\nDefinition {} {} : Prop :=", member.name("Evaluates"), all_binders(member));
    put!(text, "  {}.", member.on_runs("Trees.evaluates", &[arguments, results]));
}

fn case(member: Member, text: &mut Text, clause: &Clause) {
    let terms = member.terms(Level::Source);
    let evaluates = |callee: Member, arguments, results| {
        phrase(callee.name("Evaluates"), &[terms.all(arguments), terms.all(results)].concat())
    };
    let premises = clause.premises().zip(hypotheses(clause)).map(|(premise, name)| {
        let claim = match terms.plan.procedure_call(premise) {
            Some((callee, arguments, results)) => {
                evaluates(member.group.member(callee), arguments, results)
            }
            None => terms.claim(&premise.claim),
        };
        format!("({name} : {claim})")
    });
    text.lemma(
        words([
            format!("_case_{}", clause.name),
            terms.binders(&clause.variables),
            words(premises),
        ]),
        evaluates(member, &clause.inputs, &clause.outputs),
    );
    text.tactics([format!(
        "refine ({})",
        member.on_runs("Trees.evaluates_closed", &["_ _ _".to_owned()])
    )]);
    text.tactics(follow(member, clause, Aim::Result));
    text.qed();
}

fn induction(text: &mut Text, keyword: &str, member: Member) {
    let terms = member.terms(Level::Source);
    let names = [member.arguments(), member.results()].concat();
    let big_step = phrase(&terms.plan.spelling.functions[&member.id], &names);
    let goal = phrase(member.name("Evaluates"), &names);
    let name = member.name("evaluates");
    text.about(&member.topic());
    put!(
        text,
        "{keyword} {name} {} (_H : {big_step}) {{struct _H}} : {goal} :=",
        all_binders(member)
    );
    put!(text, "  match _H in {big_step} return {goal} with");
    for clause in member.rules.source.iter().flat_map(|rule| &rule.finite) {
        let premises = clause.premises().zip(hypotheses(clause));
        let proofs = premises.map(|(premise, name)| evaluated(member, &terms, premise, name));
        let arguments: Vec<_> =
            terms.variables(&clause.variables).into_iter().chain(proofs).collect();
        let case = phrase(format!("_case_{}", clause.name), &arguments);
        put!(text, "  | {} => {case}", phrase(&clause.name, &fields(&terms, clause)));
    }
    text.line("  end");
}

/// The proof of a premise, with a big step turned into an evaluation of the tree.
fn evaluated(member: Member, terms: &Terms, premise: &Premise, proof: String) -> String {
    match terms.plan.procedure_call(premise) {
        Some((callee, arguments, results)) => {
            let given = [terms.all(arguments), terms.all(results), vec![proof]].concat();
            apply(member.group.member(callee).name("evaluates"), &given)
        }
        None => proof,
    }
}

/// Where a path through a tree is to end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    /// `yields`, from premises whose calls are evaluations.
    Result,
    /// `hangs`, from the premises of a constructor of `div_p`.
    Divergence,
}

/// The tactics that follow the path of `clause` through its rule's tree.
pub(super) fn follow(member: Member, clause: &Clause, aim: Aim) -> Vec<String> {
    let terms = member.terms(Level::Source);
    let (mut tactics, mut supply) = (Vec::new(), 0);
    let mut proofs = hypotheses(clause).into_iter();
    for event in &clause.trail {
        let premise = match event {
            Event::Premise(premise) => premise,
            Event::Choice { index, among } => {
                tactics.extend(turns(*index, *among).into_iter().map(str::to_owned));
                continue;
            }
            Event::Pass => continue,
        };
        let proof = proofs.next().unwrap_or_default();
        let Some((_, arguments, _)) = terms.plan.procedure_call(premise) else {
            tactics.extend(witnesses(&terms.injected(&premise.binds)));
            tactics.extend(lift(&terms, &premise.claim, &proof, &mut supply));
            continue;
        };
        let is_tail = member.is_own_tail_call(premise);
        let outcome = format!("exists {}", tuple(&terms.injected(&premise.binds)));
        match aim {
            Aim::Result if is_tail => return [tactics, vec![format!("exact {proof}")]].concat(),
            Aim::Result => tactics.extend([outcome, first(proof)]),
            Aim::Divergence if proofs.len() > 0 => {
                tactics.extend(["right".to_owned(), outcome]);
                tactics.push(first(evaluated(member, &terms, premise, proof)));
            }
            Aim::Divergence => {
                tactics.extend((!is_tail).then(|| "left".to_owned()));
                let call = format!("exists {}", terms.tuple(arguments));
                return [tactics, vec![call, first(SAME), format!("exact {proof}")]].concat();
            }
        }
    }
    tactics.push(format!("exact {SAME}"));
    tactics
}

/// Passes the guard that a filter or a test of the source has become.
fn lift(terms: &Terms, claim: &Claim, proof: &str, supply: &mut usize) -> Vec<String> {
    let plan = terms.plan;
    match claim {
        Claim::Call { function, arguments, results } => {
            let given = [terms.all(arguments), terms.all(results), vec![proof.to_owned()]].concat();
            let lifted = filter_lemma(plan, "up", *function).map(|lemma| apply(lemma, &given));
            vec![first(lifted.as_deref().unwrap_or(proof))]
        }
        Claim::Equal(term, _) => vec![first(equation_up(plan, terms.type_of(term), proof))],
        Claim::Differ { unknowns, pairs } => {
            let equations = numbered("_E", pairs.len());
            let tactics = vec!["split".to_owned()];
            let mut purifier = Purifier { terms, tactics, supply };
            purifier.introduce(unknowns, &equations);
            let mut given = terms.variables(unknowns);
            for ((term, pattern), equation) in pairs.iter().zip(&equations) {
                purifier.equation(term, pattern, equation);
                given.push(equation_down(terms, term, pattern, equation));
            }
            [purifier.tactics, vec![format!("exact {}", apply(proof, &given))]].concat()
        }
        Claim::Effect(..) => unreachable!("the plan has no effects"),
    }
}
