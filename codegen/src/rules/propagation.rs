//! Finds the rules that only pass an exception on, by their shape.
//!
//! Such a rule ends with the very outcome that its last premise gave, where a sibling rule takes
//! another. So does the rule that lets a normal result through a handler, so an outcome is an
//! exception only if more premises pass it on than go on from it.

use std::collections::{HashMap, HashSet};

use skel_lang::Span;
use skel_lang::core::{ConstructorId, FunctionId, Shape, Term};
use skel_transform::paths::Claim;

use super::context::Context;
use super::solve::Solved;

/// The constructors that a rule asks of a premise's results, by their declarations, since
/// `Throw` is one exception at every type. `None` stands for whatever earlier arms did not take.
type Outcome<'a> = Vec<Option<(Span, &'a str)>>;

type Premise = (FunctionId, Span);

/// Takes those rules out, and says how many each function had.
pub(super) fn hide(
    context: &Context,
    functions: &mut [(FunctionId, &mut Vec<Solved>)],
) -> Vec<usize> {
    let mut outcomes: HashMap<Premise, HashSet<Outcome>> = HashMap::new();
    // For each outcome, the premises that go on from it, and those that pass it on.
    let mut uses: HashMap<Outcome, [HashSet<Premise>; 2]> = HashMap::new();
    for (function, rules) in functions.iter() {
        for rule in rules.iter() {
            let passes = passed_on(context, rule).is_some();
            for (position, (span, terms)) in rule.received.iter().enumerate() {
                let outcome = outcome(context, rule, terms);
                let is_passed = passes && position + 1 == rule.received.len();
                outcomes.entry((*function, *span)).or_default().insert(outcome.clone());
                uses.entry(outcome).or_default()[usize::from(is_passed)].insert((*function, *span));
            }
        }
    }
    let hidden = functions.iter_mut().map(|(function, rules)| {
        let before = rules.len();
        rules.retain(|rule| {
            !passed_on(context, rule).is_some_and(|(span, outcome)| {
                let [gone_on, passed] = &uses[&outcome];
                outcomes[&(*function, span)].len() > 1 && passed.len() > gone_on.len()
            })
        });
        before - rules.len()
    });
    hidden.collect()
}

/// The last premise and its outcome, if the rule concludes with that and builds nothing else.
fn passed_on<'a>(context: &'a Context, rule: &Solved) -> Option<(Span, Outcome<'a>)> {
    let (span, terms) = rule.received.last()?;
    let (received, given) = (components(context, terms), components(context, &rule.results));
    let among = |term: &Term, terms: &[&Term]| terms.iter().any(|it| alike(context, term, it));
    let is_plain = |term: &Term| matches!(term, Term::Variable(_)) && !is_left_over(rule, term);
    let outcome = outcome(context, rule, terms);
    let is_passed = !outcome.is_empty()
        && received.iter().all(|term| is_plain(term) || among(term, &given))
        && given.iter().all(|term| is_plain(term) || among(term, &received));
    is_passed.then_some((*span, outcome))
}

/// Nothing if it asks for a truth value: `and` passes `False` on, which is no exception.
fn outcome<'a>(context: &'a Context, rule: &Solved, terms: &[Term]) -> Outcome<'a> {
    let (mut outcome, mut waiting) = (Vec::new(), Vec::from_iter(terms));
    while let Some(term) = waiting.pop() {
        match term {
            Term::Construct(constructor, fields) => {
                let owner = context.semantics.constructors[*constructor].owner;
                if context.semantics.shape_of(owner) == Some(&Shape::Bool) {
                    return Vec::new();
                }
                if !only_gathers(context, *constructor) {
                    outcome.push(Some(declaration(context, *constructor)));
                }
                waiting.extend(fields);
            }
            _ => outcome.extend(is_left_over(rule, term).then_some(None)),
        }
    }
    outcome
}

fn is_left_over(rule: &Solved, term: &Term) -> bool {
    rule.claims.iter().any(|claim| {
        matches!(claim, Claim::Differ { pairs, .. } if pairs.iter().any(|(tested, _)| tested == term))
    })
}

/// The terms, with tuples and their like spread out.
fn components<'t>(context: &Context, terms: &'t [Term]) -> Vec<&'t Term> {
    let spread = terms.iter().flat_map(|term| match term {
        Term::Construct(constructor, fields) if only_gathers(context, *constructor) => {
            components(context, fields)
        }
        _ => vec![term],
    });
    spread.collect()
}

fn only_gathers(context: &Context, constructor: ConstructorId) -> bool {
    let owner = context.semantics.constructors[constructor].owner;
    context.semantics.constructors_of(owner).len() == 1 || context.holds_results(constructor)
}

fn alike(context: &Context, one: &Term, other: &Term) -> bool {
    match (one, other) {
        (Term::Construct(ours, these), Term::Construct(theirs, those)) => {
            declaration(context, *ours) == declaration(context, *theirs)
                && these.len() == those.len()
                && these.iter().zip(those).all(|(this, that)| alike(context, this, that))
        }
        _ => one == other,
    }
}

fn declaration<'a>(context: &'a Context, constructor: ConstructorId) -> (Span, &'a str) {
    let constructor = &context.semantics.constructors[constructor];
    (constructor.span, &constructor.label)
}
