//! Makes a semantics of the variants that are reached, without the closures and the types that only
//! the monad needed.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::draft::{visit_bound, visit_constructors};
use super::monads::Monads;
use super::names;
use super::variants::Variants;
use crate::core::{
    Action, ConstructorId, Definition, Function, FunctionId, IndexVec, Origin, Pattern, Semantics,
    Shape, Skeleton, Term, TypeId, VariableId,
};

pub(super) fn collect(mut variants: Variants, reached: BTreeSet<FunctionId>) -> Semantics {
    let (monads, source) = (variants.monads, variants.monads.source);
    let mut kept = Vec::from_iter(reached);
    kept.sort_by_key(|&id| variants.all[id].source);
    names::functions(&mut variants, &kept);
    let mut functions: Vec<_> = kept.iter().map(|&id| variants.all[id].function.clone()).collect();
    functions.iter_mut().for_each(drop_unbound_variables);

    let is_live = |id: ConstructorId| !monads.is_closure(id) || variants.live.contains(&id);
    let types = kept_types(monads, &functions, &is_live);
    let constructors = source.constructors.iter_enumerated();
    let constructors = constructors.filter(|(id, it)| types.contains(&it.owner) && is_live(*id));
    let constructors: Vec<_> = constructors.map(|(id, _)| id).collect();
    let numbers = Numbers {
        types: types.iter().copied().zip((0..).map(TypeId::new)).collect(),
        constructors: constructors.iter().copied().zip((0..).map(ConstructorId::new)).collect(),
        functions: kept.into_iter().zip((0..).map(FunctionId::new)).collect(),
    };
    let mut semantics = Semantics {
        types: types.iter().map(|&id| source.types[id].clone()).collect(),
        constructors: constructors.iter().map(|&id| source.constructors[id].clone()).collect(),
        functions: IndexVec::from_vec(functions),
        counters: source.counters.clone(),
        peaks: source.peaks.clone(),
        syntax: source.syntax.clone(),
        entry: source.entry,
        doc: source.doc.clone(),
    };
    numbers.semantics(&mut semantics);
    semantics
}

/// Drops the variables that the passes have left behind.
fn drop_unbound_variables(function: &mut Function) {
    let mut bound: BTreeSet<_> = function.parameters.iter().copied().collect();
    function
        .skeleton()
        .into_iter()
        .for_each(|body| visit_bound(body, &mut |it| _ = bound.insert(it)));
    let numbers: HashMap<_, _> = bound.iter().copied().zip((0..).map(VariableId::new)).collect();
    function.variables = bound.iter().map(|&it| function.variables[it].clone()).collect();
    function.parameters.iter_mut().for_each(|it| *it = numbers[it]);
    if let Some(body) = function.skeleton_mut() {
        Renumbering { variable: &|it| numbers[&it], constructor: &|it| it }.skeleton(body);
    }
}

/// The types that are still used, those that never were, and the user's own data.
fn kept_types(
    monads: &Monads,
    functions: &[Function],
    is_live: &dyn Fn(ConstructorId) -> bool,
) -> BTreeSet<TypeId> {
    let source = monads.source;
    let close = |mut pending: Vec<TypeId>, is_live: &dyn Fn(ConstructorId) -> bool| {
        let mut types = BTreeSet::new();
        while let Some(ty) = pending.pop() {
            if types.insert(ty) {
                let live = source.constructors_of(ty).iter().filter(|&&it| is_live(it));
                pending.extend(live.flat_map(|&it| &source.constructors[it].fields));
                pending.extend(&source.types[ty].arguments);
            }
        }
        types
    };
    let before = close(used_types(source, &source.functions.raw), &|_| true);
    let mut roots = used_types(source, functions);
    roots.extend(source.types.iter_enumerated().filter_map(|(id, ty)| {
        let is_data = match &ty.definition {
            Definition::Variant(Shape::Closure | Shape::Tuple, _) => false,
            Definition::Variant(..) => monads.action(&[id]).is_none(),
            Definition::Primitive(_) => true,
            Definition::Unspecified => ty.origin == Origin::Library,
        };
        (is_data && ty.arguments.is_empty() || !before.contains(&id)).then_some(id)
    }));
    roots.extend(source.entry.iter().flat_map(|entry| [entry.program, entry.answer]));
    for notation in &source.syntax.notations {
        roots.push(notation.ty);
        roots.extend(notation.productions.iter().flat_map(|it| &it.holes).map(|hole| hole.ty));
    }
    close(roots, is_live)
}

fn used_types(source: &Semantics, functions: &[Function]) -> Vec<TypeId> {
    let mut types = HashSet::new();
    for function in functions {
        types.extend(
            function.variables.iter().map(|it| it.ty).chain(function.results.iter().copied()),
        );
        if let Some(body) = function.skeleton() {
            visit_constructors(body, &mut |it| _ = types.insert(source.constructors[it].owner));
        }
    }
    Vec::from_iter(types)
}

/// The new number of everything that stays.
struct Numbers {
    types: HashMap<TypeId, TypeId>,
    constructors: HashMap<ConstructorId, ConstructorId>,
    functions: HashMap<FunctionId, FunctionId>,
}

impl Numbers {
    fn semantics(&self, semantics: &mut Semantics) {
        let retype = |ty: &mut TypeId| *ty = self.types[ty];
        let code = Renumbering { variable: &|it| it, constructor: &|it| self.constructors[&it] };
        for ty in &mut semantics.types {
            ty.arguments.iter_mut().for_each(retype);
            if let Definition::Variant(_, own) = &mut ty.definition {
                *own = own.iter().filter_map(|it| self.constructors.get(it).copied()).collect();
            }
        }
        for constructor in &mut semantics.constructors {
            constructor.fields.iter_mut().chain([&mut constructor.owner]).for_each(retype);
        }
        for function in &mut semantics.functions {
            function
                .variables
                .iter_mut()
                .map(|it| &mut it.ty)
                .chain(&mut function.results)
                .for_each(retype);
            if let Some(body) = function.skeleton_mut() {
                code.skeleton(body);
                body.visit_mut(&mut |element| {
                    if let Action::Call(callee, _) = &mut element.action {
                        *callee = self.functions[callee];
                    }
                });
            }
        }
        for notation in &mut semantics.syntax.notations {
            retype(&mut notation.ty);
            for production in &mut notation.productions {
                production.holes.iter_mut().map(|hole| &mut hole.ty).for_each(retype);
                code.term(&mut production.meaning);
            }
        }
        if let Some(entry) = &mut semantics.entry {
            entry.function = self.functions[&entry.function];
            [&mut entry.program, &mut entry.answer].into_iter().for_each(retype);
        }
    }
}

struct Renumbering<'a> {
    variable: &'a dyn Fn(VariableId) -> VariableId,
    constructor: &'a dyn Fn(ConstructorId) -> ConstructorId,
}

impl Renumbering<'_> {
    fn skeleton(&self, skeleton: &mut Skeleton) {
        skeleton
            .bindings
            .iter_mut()
            .flat_map(|it| &mut it.patterns)
            .for_each(|it| self.pattern(it));
        for element in skeleton.elements_mut() {
            element.action.terms_mut().iter_mut().for_each(|term| self.term(term));
            if let Action::Match(_, arms) = &mut element.action {
                arms.iter_mut().flat_map(|arm| &mut arm.patterns).for_each(|it| self.pattern(it));
            }
            element.action.parts_mut().for_each(|part| self.skeleton(part));
        }
    }

    fn term(&self, term: &mut Term) {
        match term {
            Term::Variable(variable) => *variable = (self.variable)(*variable),
            Term::Construct(constructor, fields) => {
                *constructor = (self.constructor)(*constructor);
                fields.iter_mut().for_each(|field| self.term(field));
            }
            Term::Literal(_) => {}
        }
    }

    fn pattern(&self, pattern: &mut Pattern) {
        match pattern {
            Pattern::Variable(variable) => *variable = (self.variable)(*variable),
            Pattern::Construct(constructor, fields) => {
                *constructor = (self.constructor)(*constructor);
                fields.iter_mut().for_each(|field| self.pattern(field));
            }
            Pattern::Wildcard | Pattern::Literal(_) => {}
        }
    }
}
