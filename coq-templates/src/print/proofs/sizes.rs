//! The sizes of configurations, which show that calls cannot nest for ever without a step.

use skel_lang::core::{Term, TypeId, VariableId};

use super::group::Member;
use crate::plan::{Head, Plan};
use crate::print::terms::{Level, Terms};
use crate::print::text::{Text, numbered, phrase, put};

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
fn size(plan: &Plan, ty: TypeId, term: &str) -> Option<String> {
    let is_counted = plan.order.extended.contains(&ty);
    is_counted.then(|| format!("(_weight_{} {term})", Level::Extended.ty(plan, ty)))
}

pub(super) fn total_size(plan: &Plan, types: &[TypeId], terms: &[String]) -> String {
    let sizes = types.iter().zip(terms).filter_map(|(&ty, term)| size(plan, ty, term));
    sizes.rfold("0".to_owned(), |rest, size| format!("({size} + {rest})"))
}

/// The proof that the closure of `head`, with these fields, is larger than its term.
pub(super) fn closure_is_larger(member: Member, head: &Head, fields: &[String]) -> String {
    let (mut terms, at) = (member.terms(Level::Extended), member.rules.procedure.subject);
    let held = &head.variables[at..at + fields.len()];
    held.iter().zip(fields).for_each(|(&field, name)| terms.rename(field, name.clone()));
    let closure = &head.configuration[at..=at];
    smaller(&terms, closure, &closure[0], &held[held.len() - 1..])
}

/// The proof that a configuration is larger than the `arguments` in it.
pub(super) fn smaller(
    terms: &Terms,
    configuration: &[Term],
    subject: &Term,
    arguments: &[VariableId],
) -> String {
    let mut leaves = Vec::new();
    let sum = sum(terms, configuration, &mut Vec::new(), &mut leaves);
    let arguments: Vec<_> = arguments.iter().copied().map(Term::Variable).collect();
    let route_to = |wanted: &Term| leaves.iter().find(|(term, _)| *term == wanted);
    let routes = [subject].into_iter().chain(&arguments).filter_map(route_to);
    let routes = routes.rfold("Trees.Nowhere".to_owned(), |rest, (_, turns)| {
        let route = turns
            .iter()
            .rfold("Trees.Here".to_owned(), |rest, turn| format!("(Trees.{turn} {rest})"));
        format!("(Trees.Visit {route} {rest})")
    });
    format!("(Trees.taken_bounded {routes} {sum})")
}

/// The size of `parts` as a `sum`. Adds to `leaves` the route to the size of each variable, and to
/// the one that each constructor counts for.
fn sum<'t>(
    terms: &Terms,
    parts: &'t [Term],
    route: &mut Vec<&'static str>,
    leaves: &mut Vec<(&'t Term, Vec<&'static str>)>,
) -> String {
    let start = route.len();
    let mut summands = Vec::new();
    for part in parts {
        let Some(size) = size(terms.plan, terms.type_of(part), &terms.term(part)) else {
            continue;
        };
        let here = route.len();
        route.push("Left");
        if let Term::Construct(_, fields) = part {
            leaves.push((part, [&route[..], &["Left"]].concat()));
            route.push("Right");
            summands
                .push(format!("(Trees.Plus (Trees.Leaf 1) {})", sum(terms, fields, route, leaves)));
        } else {
            leaves.push((part, route.clone()));
            summands.push(format!("(Trees.Leaf {size})"));
        }
        route.truncate(here);
        route.push("Right");
    }
    route.truncate(start);
    let add = |rest, summand| format!("(Trees.Plus {summand} {rest})");
    summands.iter().rfold("(Trees.Leaf 0)".to_owned(), add)
}
