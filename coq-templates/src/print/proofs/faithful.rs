//! Each path through a rule's tree, from source terms, is a path of the source.

use std::slice::Iter;

use skel_transform::paths::{Claim, End, PathTree, Premise};

use super::group::{Group, Member, SAME, conjuncts, first};
use super::injections::{Purifier, equation_down, equation_up, filter_lemma};
use crate::plan::{Clause, SourceRule};
use crate::print::terms::{Level, Terms};
use crate::print::text::{Text, apply, numbered, phrase, tuple_pattern, words};

pub(super) fn print(group: &Group, text: &mut Text) {
    for member in group.members() {
        member.rules.source.iter().for_each(|rule| faithful(member, text, rule));
        let [signature, source] = ["signature", "source"].map(|what| group.name(what));
        let injected = format!("(Trees.inject_arguments {signature} {source} {} _a)", member.tag());
        let tree = format!("({})", member.on_runs("Trees.tree_of", &[injected]));
        text.about(&member.topic());
        text.lemma(
            member.name("described"),
            format!("forall _a, {}", statement(member, "_a", tree)),
        );
        let subject = member.argument_types()[member.rules.procedure.subject];
        let constructors: Vec<_> = group.plan.source_constructors(subject).collect();
        member.by_subject(text, &constructors, |id, variables| match member.extended_rule(id) {
            Some(_) => phrase(member.rule_name("faithful", id), variables),
            None => "Logic.I".to_owned(),
        });
        text.qed();
    }
}

fn statement(member: Member, arguments: &str, tree: String) -> String {
    let of_call = |what| format!("({} {} {arguments})", member.group.name(what), member.tag());
    member.on_source("Trees.faithful", &[of_call("bigstep"), of_call("next"), tree])
}

fn faithful(member: Member, text: &mut Text, rule: &SourceRule) {
    let (head, terms) = (&rule.head, member.terms(Level::Source));
    let tree = apply(member.rule_name("tree", head.constructor), &terms.injected(&head.variables));
    text.about(&head.topic);
    text.lemma(
        words([member.rule_name("faithful", head.constructor), terms.binders(&head.variables)]),
        statement(member, &terms.tuple(&head.configuration), tree),
    );
    let mut walk = Walk {
        member,
        terms: &terms,
        finite: rule.finite.iter(),
        infinite: rule.infinite.iter(),
        proofs: Vec::new(),
        supply: 0,
        text,
    };
    walk.tree(&rule.tree);
    text.qed();
}

struct Walk<'a> {
    member: Member<'a>,
    terms: &'a Terms<'a>,
    /// The constructors for the returns and for the calls that are still to come.
    finite: Iter<'a, Clause>,
    infinite: Iter<'a, Clause>,
    /// Of the source's premises so far.
    proofs: Vec<String>,
    supply: usize,
    text: &'a mut Text,
}

impl Walk<'_> {
    fn tree(&mut self, tree: &PathTree) {
        let start = self.proofs.len();
        tree.premises.iter().for_each(|premise| self.premise(premise));
        match &tree.end {
            End::Return(results) => {
                if !tree.premises.last().is_some_and(|last| self.member.is_own_tail_call(last)) {
                    self.text
                        .tactics([format!("exists {}", self.terms.tuple(results)), first(SAME)]);
                }
                let clause = self.finite.next();
                let big_step = clause.map(|clause| format!("exact {}", self.construct("", clause)));
                self.text.tactics(big_step);
            }
            End::Choice(alternatives) => {
                for (tactics, alternative) in conjuncts(alternatives) {
                    self.text.tactics(tactics);
                    if let Some(alternative) = alternative {
                        self.tree(alternative);
                    }
                }
            }
        }
        self.proofs.truncate(start);
    }

    fn construct(&self, prefix: &str, clause: &Clause) -> String {
        let given = [self.terms.variables(&clause.variables), self.proofs.clone()].concat();
        apply(format!("{prefix}{}", clause.name), &given)
    }

    fn premise(&mut self, premise: &Premise) {
        let (terms, name) = (self.terms, format!("_H{}", self.proofs.len()));
        if let Some((_, arguments, results)) = terms.plan.procedure_call(premise) {
            let layer = self.infinite.next().map(|clause| first(self.construct("_layer_", clause)));
            let call = [format!("exists {}", terms.tuple(arguments)), first(SAME)];
            let outcome = format!("intros {} {name}", tuple_pattern(&terms.all(results)));
            self.text.tactics(call.into_iter().chain(layer).chain([outcome]));
            return self.proofs.push(name);
        }
        let (tactics, supply) = (Vec::new(), &mut self.supply);
        let mut purifier = Purifier { terms, tactics, supply };
        purifier.introduce(&premise.binds, std::slice::from_ref(&name));
        self.proofs.push(lower(&mut purifier, &premise.claim, name));
        self.text.tactics(purifier.tactics);
    }
}

/// The source's premise, from the proof of the guard that it has become.
fn lower(purifier: &mut Purifier, claim: &Claim, proof: String) -> String {
    let terms = purifier.terms;
    match claim {
        Claim::Call { function, arguments, results } => {
            match filter_lemma(terms.plan, "down", *function) {
                Some(lemma) => {
                    purifier.filter(arguments, results, &proof);
                    apply(lemma, &[terms.all(arguments), terms.all(results), vec![proof]].concat())
                }
                None => proof,
            }
        }
        Claim::Equal(term, pattern) => {
            purifier.equation(term, pattern, &proof);
            equation_down(terms, term, pattern, &proof)
        }
        Claim::Differ { unknowns, pairs } => {
            let equations = numbered("_E", pairs.len());
            let lifted = (pairs.iter().zip(&equations)).map(|((term, _), equation)| {
                equation_up(terms.plan, terms.type_of(term), equation)
            });
            let given: Vec<_> = terms.injected(unknowns).into_iter().chain(lifted).collect();
            let names = [terms.variables(unknowns), equations.clone()].concat();
            format!("({} => {})", phrase("fun", &names), phrase(proof, &given))
        }
        Claim::Effect(..) => unreachable!("the plan has no effects"),
    }
}
