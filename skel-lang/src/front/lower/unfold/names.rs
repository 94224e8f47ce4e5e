//! Names what unfolding has added: the states `s`, `s1`, `s2` of a rule, and the variants.

use std::collections::{HashMap, HashSet};

use super::draft::{Local, Locals, Rank, visit_bound};
use super::value::Head;
use super::variants::{Key, Variants};
use crate::core::{Action, FunctionId, IndexVec, Names, Pattern, Skeleton, Variable, VariableId};

/// `s` for `s'` or `s2`.
pub(super) fn stem(name: &str) -> &str {
    name.trim_end_matches(|letter: char| letter == '\'' || letter.is_ascii_digit())
}

/// The monad's names are numbered along each path, around the user's names in that rule.
pub(super) fn variables(
    parameters: &[VariableId],
    body: Option<&Skeleton>,
    mut locals: Locals,
) -> IndexVec<VariableId, Variable> {
    let mut numbering = Numbering { locals: &mut locals, taken: HashSet::new() };
    let mut numbers = Numbers::new();
    parameters.iter().for_each(|&parameter| numbering.reserve(parameter));
    parameters.iter().for_each(|&parameter| numbering.name(parameter, &mut numbers));
    match body {
        Some(body) if body.bindings.is_empty() => {
            let taken = numbering.taken.clone();
            for (patterns, rule) in cases(&body.last.action) {
                numbering.taken.clone_from(&taken);
                numbering.rule(patterns, rule, numbers.clone());
            }
        }
        Some(body) => numbering.rule(&[], body, numbers),
        None => {}
    }
    let variable = |it: Local| Variable {
        is_temporary: it.rank < Rank::Borrowed,
        ..Variable::new(it.name, it.ty)
    };
    locals.into_iter().map(variable).collect()
}

/// The next number for each stem, where 0 stands for none.
type Numbers = HashMap<String, usize>;

struct Numbering<'n> {
    locals: &'n mut Locals,
    taken: HashSet<String>,
}

impl Numbering<'_> {
    fn rule(&mut self, patterns: &[Pattern], body: &Skeleton, numbers: Numbers) {
        patterns.iter().for_each(|pattern| pattern.visit_variables(&mut |it| self.reserve(it)));
        visit_bound(body, &mut |variable| self.reserve(variable));
        self.path(patterns, body, numbers);
    }

    fn reserve(&mut self, variable: VariableId) {
        let local = &self.locals[variable];
        if local.rank == Rank::Own {
            self.taken.insert(local.name.clone());
        }
    }

    fn path(&mut self, patterns: &[Pattern], skeleton: &Skeleton, mut numbers: Numbers) {
        self.name_all(patterns, &mut numbers);
        let bound = skeleton.bindings.iter().map(|binding| &binding.patterns[..]).chain([&[][..]]);
        for (element, patterns) in skeleton.elements().zip(bound) {
            for (patterns, part) in cases(&element.action) {
                self.path(patterns, part, numbers.clone());
            }
            self.name_all(patterns, &mut numbers);
        }
    }

    fn name_all(&mut self, patterns: &[Pattern], numbers: &mut Numbers) {
        patterns
            .iter()
            .for_each(|pattern| pattern.visit_variables(&mut |it| self.name(it, numbers)));
    }

    fn name(&mut self, variable: VariableId, numbers: &mut Numbers) {
        let local = &mut self.locals[variable];
        if local.rank != Rank::Borrowed {
            return;
        }
        let stem = Some(stem(&local.name)).filter(|&it| it != "_").unwrap_or("x").to_owned();
        let number = numbers.entry(stem.clone()).or_default();
        loop {
            local.name = if *number == 0 { stem.clone() } else { format!("{stem}{number}") };
            *number += 1;
            if !self.taken.contains(&local.name) {
                return;
            }
        }
    }
}

fn cases(action: &Action) -> Vec<(&[Pattern], &Skeleton)> {
    match action {
        Action::Match(_, arms) => arms.iter().map(|arm| (&arm.patterns[..], &arm.body)).collect(),
        _ => action.parts().map(|part| (&[][..], part)).collect(),
    }
}

/// Of the variants that are `kept`, one has the name of its function: the entry, or else the general
/// one that runs furthest. The others say what they are for.
pub(super) fn functions(variants: &mut Variants, kept: &[FunctionId]) {
    let monads = variants.monads;
    let mut names: Names = monads.source.functions.iter().map(|it| &it.name).collect();
    let mut namesakes: HashMap<&str, usize> = HashMap::new();
    for variant in kept.iter().map(|&id| &variants.all[id]).filter(|it| it.key.is_some()) {
        *namesakes.entry(&monads.source.functions[variant.source].label).or_default() += 1;
    }
    let entry = monads.source.entry.map(|entry| entry.function);
    let sources: HashMap<_, _> = kept.iter().map(|&id| (id, variants.all[id].source)).collect();
    for group in kept.chunk_by(|one, other| sources[one] == sources[other]) {
        let source = sources[&group[0]];
        let label = &monads.source.functions[source].label;
        let keeps_label = monads.is_procedure(source);
        let is_alone =
            namesakes.get(label.as_str()) == Some(&1) && monads.applied_by(source).is_none();
        let claim = |id: FunctionId| {
            let key = variants.all[id].key.as_ref()?;
            let may_claim = key.is_general() || keeps_label || is_alone;
            may_claim.then_some(((Some(id) == entry, key.is_general(), key.callee.runs), id))
        };
        let first = group.iter().filter_map(|&id| claim(id)).max().map(|(_, id)| id);
        for &id in group.iter().filter(|&&id| Some(id) != first) {
            let name = names.fresh(&match &variants.all[id].key {
                Some(key) => purpose(variants, key),
                None => format!("{label}_rest"),
            });
            let variant = &mut variants.all[id];
            if !keeps_label || variant.key.is_none() {
                variant.function.label.clone_from(&name);
            }
            variant.function.name = name;
        }
    }
}

/// `eval_action` only makes its action, and `map_eval` is `map` for `eval`.
fn purpose(variants: &Variants, key: &Key) -> String {
    let monads = variants.monads;
    let label = |id: FunctionId| &monads.source.functions[id].label;
    let author = key.moulds.iter().flat_map(|mould| mould.heads()).find_map(|head| match head {
        Head::Constructor(closure) => monads.authors.get(&closure).copied(),
        Head::Call(callee) => Some(callee.function),
    });
    match (author, monads.applied_by(key.callee.function)) {
        (None, _) => format!("{}_action", label(key.callee.function)),
        (Some(author), Some(_)) => format!("{}_rest", label(author)),
        (Some(author), None) => format!("{}_{}", label(key.callee.function), label(author)),
    }
}
