//! How each type is held in memory.
//!
//! A Skel type is one Rust type wherever it stands. A constructor that recurs, or is large, keeps
//! all its fields behind one `Shared`, so a term is a tag and a word, and a leaf allocates nothing.

use std::collections::HashSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use skel_lang::core::{
    ConstructorId, Definition, IndexVec, Origin, PrimitiveType, Semantics, Shape, Type, TypeId,
};

use super::widths::{Width, Widths};

/// The most words of a constructor's fields that are held in place.
const INLINE_ALONE: usize = 16;
const INLINE_IN_ENUM: usize = 6;
const INLINE_IN_RECURSIVE_ENUM: usize = 2;
const INLINE_IN_TERM: usize = 1;
/// The standard traits stop at tuples of this length.
pub(crate) const LONGEST_TUPLE: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Unspecified,
    Primitive(PrimitiveType),
    Float,
    Bool,
    Option,
    List,
    Tuple,
    Record,
    Enum,
}

impl Form {
    pub(super) const LOCATION: Form = Form::Primitive(PrimitiveType::Location);
}

pub(crate) struct Layout {
    forms: IndexVec<TypeId, Form>,
    boxed: HashSet<ConstructorId>,
    /// The records and tuples that are held in place, whose fields Rust can name.
    open: HashSet<ConstructorId>,
    /// The types that can hold themselves.
    recursive: HashSet<TypeId>,
    /// The types of two words that Rust would return through memory.
    mixed: HashSet<TypeId>,
    /// The types that are not `Copy`.
    counted: HashSet<TypeId>,
    /// Those that may keep more than a number or a string alive.
    deep: HashSet<TypeId>,
    /// Without and with the derived constructors, which only derived functions ever meet.
    contents: [Contents; 2],
    generic: HashSet<TypeId>,
}

struct Contents {
    /// The types that may hold a collection, which is updated in place only if nothing else holds it.
    updatable: HashSet<TypeId>,
    /// Those that may keep cells of a store alive.
    linked: HashSet<TypeId>,
}

impl Layout {
    /// `outcomes` are the types to fit in two words, if they can be.
    pub(crate) fn new(semantics: &Semantics, outcomes: &[TypeId]) -> Self {
        let forms: IndexVec<_, _> = semantics.types.iter().map(|ty| form(semantics, ty)).collect();
        let (mut boxed, recursive) = Boxing::decide(semantics, &forms);
        let mut widths =
            Widths { semantics, forms: &forms, recursive: &recursive, boxed: &mut boxed };
        outcomes.iter().for_each(|ty| widths.narrow(*ty));
        let mixed = forms.indices().filter(|ty| widths.of(*ty) == Width::Mixed).collect();
        let open = semantics.constructors.iter_enumerated().filter(|(id, constructor)| {
            let has_names = match forms[constructor.owner] {
                Form::Tuple => constructor.fields.len() > 1,
                form => form == Form::Record,
            };
            has_names && !boxed.contains(id)
        });
        let has_box = |ty| (semantics.constructors_of(ty).iter()).any(|one| boxed.contains(one));
        let holding = |with_derived, is_seed: &dyn Fn(TypeId, Form) -> bool| {
            let seeds = forms.iter_enumerated().filter(|(ty, form)| is_seed(*ty, **form));
            holders(semantics, with_derived, seeds.map(|(ty, _)| ty).collect())
        };
        let is_collection = |form| {
            use PrimitiveType::{Array, Map, Store};
            matches!(form, Form::Unspecified | Form::Primitive(Array | Map | Store))
        };
        let is_location = |form| form == Form::LOCATION;
        Layout {
            open: open.map(|(id, _)| id).collect(),
            recursive,
            mixed,
            counted: holding(true, &|ty, form| {
                matches!(form, Form::Unspecified | Form::Primitive(_)) || has_box(ty)
            }),
            deep: holding(true, &|ty, form| {
                is_collection(form) || is_location(form) || has_box(ty)
            }),
            contents: [false, true].map(|with_derived| Contents {
                updatable: holding(with_derived, &|_, form| is_collection(form)),
                linked: holding(with_derived, &|_, form| is_location(form)),
            }),
            generic: holding(true, &|_, form| form == Form::Unspecified),
            forms,
            boxed,
        }
    }

    pub(crate) fn form(&self, ty: TypeId) -> Form {
        self.forms[ty]
    }

    pub(crate) fn is_boxed(&self, constructor: ConstructorId) -> bool {
        self.boxed.contains(&constructor)
    }

    pub(crate) fn is_open(&self, constructor: ConstructorId) -> bool {
        self.open.contains(&constructor)
    }

    pub(crate) fn is_mixed(&self, ty: TypeId) -> bool {
        self.mixed.contains(&ty)
    }

    pub(super) fn is_recursive(&self, ty: TypeId) -> bool {
        self.recursive.contains(&ty)
    }

    pub(crate) fn is_copy(&self, ty: TypeId) -> bool {
        !self.counted.contains(&ty)
    }

    pub(crate) fn is_deep(&self, ty: TypeId) -> bool {
        self.deep.contains(&ty)
    }

    /// In a function of this origin.
    pub(crate) fn is_updatable(&self, ty: TypeId, origin: Origin) -> bool {
        self.contents[usize::from(origin == Origin::Derived)].updatable.contains(&ty)
    }

    /// Whether holding a value after its last use can cost at most the memory of the value.
    pub(crate) fn is_inert(&self, ty: TypeId, origin: Origin) -> bool {
        let contents = &self.contents[usize::from(origin == Origin::Derived)];
        !contents.updatable.contains(&ty) && !contents.linked.contains(&ty)
    }

    /// Whether it mentions an unspecified type.
    pub(crate) fn is_generic(&self, ty: TypeId) -> bool {
        self.generic.contains(&ty)
    }

    /// `roots`, and the types that their declarations mention, at any depth.
    pub(crate) fn closure(
        semantics: &Semantics,
        roots: impl IntoIterator<Item = TypeId>,
    ) -> Vec<TypeId> {
        let mut types =
            Vec::from_iter(reach(Vec::from_iter(roots), |ty| parts(semantics, ty, true)));
        types.sort();
        types
    }
}

fn form(semantics: &Semantics, ty: &Type) -> Form {
    match &ty.definition {
        Definition::Unspecified if ty.is_float() => Form::Float,
        Definition::Unspecified => Form::Unspecified,
        Definition::Primitive(primitive) => Form::Primitive(*primitive),
        Definition::Variant(shape, constructors) => match (shape, &constructors[..]) {
            (Shape::Bool, _) => Form::Bool,
            (Shape::Option, _) => Form::Option,
            (Shape::List, _) => Form::List,
            (Shape::Tuple, [only])
                if semantics.constructors[*only].fields.len() <= LONGEST_TUPLE =>
            {
                Form::Tuple
            }
            (Shape::Record(_), [_]) => Form::Record,
            _ => Form::Enum,
        },
    }
}

/// The types that the Rust declaration of `ty` mentions.
pub(crate) fn parts(semantics: &Semantics, ty: TypeId, with_derived: bool) -> Vec<TypeId> {
    match semantics.types[ty].definition {
        Definition::Primitive(_) => semantics.types[ty].arguments.clone(),
        _ => (semantics.constructors_of(ty).iter())
            .map(|constructor| &semantics.constructors[*constructor])
            .filter(|constructor| with_derived || constructor.origin != Origin::Derived)
            .flat_map(|constructor| constructor.fields.clone())
            .collect(),
    }
}

/// The types that mention one of `seeds`, at any depth.
pub(crate) fn holders(
    semantics: &Semantics,
    with_derived: bool,
    seeds: Vec<TypeId>,
) -> HashSet<TypeId> {
    let mut users = vec![Vec::new(); semantics.types.len()];
    for ty in semantics.types.indices() {
        for part in parts(semantics, ty, with_derived) {
            users[part.index()].push(ty);
        }
    }
    reach(seeds, |ty| users[ty.index()].clone())
}

pub(crate) fn reach<Id: Copy + Eq + std::hash::Hash>(
    mut pending: Vec<Id>,
    next: impl Fn(Id) -> Vec<Id>,
) -> HashSet<Id> {
    let mut reached = HashSet::new();
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(next(id));
        }
    }
    reached
}

/// For each node, a number that it shares with those that it reaches and that reach it.
pub(super) fn components(nodes: usize, next: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let mut graph = DiGraph::<(), ()>::new();
    let indices: Vec<NodeIndex> = (0..nodes).map(|_| graph.add_node(())).collect();
    for from in 0..nodes {
        graph.extend_with_edges(next(from).into_iter().map(|to| (indices[from], indices[to])));
    }
    let mut numbers = vec![0; nodes];
    for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        for node in component {
            numbers[node.index()] = number;
        }
    }
    numbers
}

/// Which fields count when looking for a cycle of types.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Through {
    Anything,
    /// Those held in place, unless they are boxed.
    Fields,
    /// The same, but for those of an enum with a choice, which boxes first.
    Products,
}

/// Chooses the constructors whose fields go behind a pointer.
struct Boxing<'a> {
    semantics: &'a Semantics,
    forms: &'a IndexVec<TypeId, Form>,
    /// The components of the types, for each [`Through`].
    cycles: [Vec<usize>; 3],
    words: IndexVec<TypeId, Option<usize>>,
    boxed: HashSet<ConstructorId>,
}

impl<'a> Boxing<'a> {
    /// Gives those constructors, and the types that recur.
    fn decide(
        semantics: &'a Semantics,
        forms: &'a IndexVec<TypeId, Form>,
    ) -> (HashSet<ConstructorId>, HashSet<TypeId>) {
        let mut boxing = Boxing {
            semantics,
            forms,
            cycles: Default::default(),
            words: IndexVec::from_vec(vec![None; forms.len()]),
            boxed: HashSet::new(),
        };
        boxing.cycles = [Through::Anything, Through::Fields, Through::Products].map(|kind| {
            components(forms.len(), |ty| {
                let edges = boxing.edges(TypeId::new(ty), kind);
                edges.into_iter().map(TypeId::index).collect()
            })
        });
        for ty in forms.indices() {
            boxing.size(ty);
        }
        // What the derivation adds must not make the values of a big-step run any larger.
        for (id, constructor) in semantics.constructors.iter_enumerated() {
            if !boxing.is_native(id) && !constructor.fields.is_empty() {
                boxing.boxed.insert(id);
            }
        }
        let recurs = |ty: &TypeId| {
            boxing.natives(*ty).into_iter().any(|one| boxing.recurs(one, Through::Anything))
        };
        let recursive = forms.indices().filter(recurs).collect();
        (boxing.boxed, recursive)
    }

    fn is_native(&self, constructor: ConstructorId) -> bool {
        let constructor = &self.semantics.constructors[constructor];
        constructor.origin != Origin::Derived
    }

    fn natives(&self, ty: TypeId) -> Vec<ConstructorId> {
        let all = self.semantics.constructors_of(ty).iter().copied();
        all.filter(|one| self.is_native(*one)).collect()
    }

    fn edges(&self, ty: TypeId, kind: Through) -> Vec<TypeId> {
        let natives = self.natives(ty);
        match self.forms[ty] {
            Form::Primitive(_) | Form::List if kind != Through::Anything => Vec::new(),
            Form::Primitive(_) => parts(self.semantics, ty, false),
            Form::Enum if kind == Through::Products && natives.len() > 1 => Vec::new(),
            _ => (natives.iter())
                .flat_map(|one| self.semantics.constructors[*one].fields.clone())
                .collect(),
        }
    }

    fn recurs(&self, constructor: ConstructorId, kind: Through) -> bool {
        let (constructor, cycles) =
            (&self.semantics.constructors[constructor], &self.cycles[kind as usize]);
        let owner = cycles[constructor.owner.index()];
        (constructor.fields.iter()).any(|field| cycles[field.index()] == owner)
    }

    /// An estimate of the words of a value. It settles the constructors of `ty` on the way.
    fn size(&mut self, ty: TypeId) -> usize {
        if let Some(words) = self.words[ty] {
            return words;
        }
        let natives = self.natives(ty);
        let some_recur = |kind| natives.iter().any(|one| self.recurs(*one, kind));
        let (cycle, limit) = match self.forms[ty] {
            Form::List => (Some(Through::Anything), 0),
            Form::Enum if natives.len() > 1 && some_recur(Through::Fields) => {
                (Some(Through::Fields), INLINE_IN_TERM)
            }
            Form::Enum if natives.len() > 1 && some_recur(Through::Anything) => {
                (None, INLINE_IN_RECURSIVE_ENUM)
            }
            Form::Enum if natives.len() > 1 => (None, INLINE_IN_ENUM),
            Form::Enum | Form::Record => (Some(Through::Products), INLINE_ALONE),
            _ => (None, usize::MAX),
        };
        let mut largest = 0;
        for &constructor in &natives {
            let fields = &self.semantics.constructors[constructor].fields;
            let payload = match cycle {
                Some(kind) if self.recurs(constructor, kind) => None,
                _ => {
                    Some(fields.iter().fold(0, |sum, field| self.size(*field).saturating_add(sum)))
                }
            };
            let inline = payload.filter(|words| *words <= limit);
            if inline.is_none() {
                self.boxed.insert(constructor);
            }
            largest = largest.max(inline.unwrap_or(1));
        }
        // With a single constructor that has fields, the tag usually hides in one of them.
        let has_fields =
            |one: &&ConstructorId| !self.semantics.constructors[**one].fields.is_empty();
        let tag = usize::from(natives.iter().filter(has_fields).count() > 1);
        let words = largest.saturating_add(tag).max(1);
        self.words[ty] = Some(words);
        words
    }
}
