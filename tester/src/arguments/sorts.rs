//! The types of a test's arguments, as the ways in which a value of each can be built.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use skel_lang::core::{Definition, FunctionId, PrimitiveType, Semantics, Shape, TypeId};

use super::atoms::{Atom, Atoms};

/// A type by its number in the semantics, or else the tuple of all the arguments.
pub(crate) type SortId = usize;

pub(crate) struct Sorts {
    sorts: Vec<Sort>,
    pub(super) atoms: Atoms,
}

#[derive(Clone)]
pub(crate) struct Sort {
    pub(super) kind: Kind,
    /// Those that have a finite value, the smallest first.
    pub(super) forms: Vec<Form>,
    /// The size of its smallest value, in forms.
    least: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Variant,
    /// Empty, or a key and a value on top of a map.
    Map,
    /// Empty, or an array and one more element.
    Array,
    /// Only the empty one can be written down.
    Store,
    Atom(Atom),
}

#[derive(Clone)]
pub(super) struct Form {
    pub rank: usize,
    pub fields: Vec<Field>,
    /// How much larger than the smallest value of its sort its own smallest is.
    pub extra: u32,
    /// The number of its recursive fields.
    pub branches: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Field {
    pub sort: SortId,
    /// Whether it can hold a value of its owner's sort.
    pub is_recursive: bool,
}

/// Why the argument at this position cannot be made, and the type that is to blame.
pub(crate) enum Obstacle {
    Function(usize, TypeId),
    Unspecified(usize, TypeId),
    NoValue(usize, TypeId),
}

const INFINITE: u32 = u32::MAX;

impl Sorts {
    /// Numbers and strings include those that `function` mentions, directly or not.
    pub fn new(
        semantics: &Semantics,
        function: FunctionId,
        arguments: &[TypeId],
    ) -> Result<Sorts, Obstacle> {
        let mut sorts = Vec::from_iter(semantics.types.indices().map(|ty| sort(semantics, ty)));
        let tuple = vec![form(0, arguments)];
        sorts.push(Sort { kind: Kind::Variant, forms: tuple, least: INFINITE });
        let mut holds = DiGraphMap::<SortId, ()>::new();
        for (owner, sort) in sorts.iter().enumerate() {
            holds.add_node(owner);
            for field in sort.forms.iter().flat_map(|form| &form.fields) {
                holds.add_edge(owner, field.sort, ());
            }
        }
        let mut components = vec![0; sorts.len()];
        for (number, component) in kosaraju_scc(&holds).iter().enumerate() {
            component.iter().for_each(|&sort| components[sort] = number);
            measure(&mut sorts, component);
        }
        for (position, &argument) in arguments.iter().enumerate() {
            let mut search = petgraph::visit::Bfs::new(&holds, argument.index());
            while let Some(ty) = search.next(&holds).map(TypeId::from_usize) {
                match semantics.types[ty].definition {
                    Definition::Variant(Shape::Closure, _) => {
                        return Err(Obstacle::Function(position, ty));
                    }
                    Definition::Unspecified if !semantics.types[ty].is_float() => {
                        return Err(Obstacle::Unspecified(position, ty));
                    }
                    _ => {}
                }
            }
            if sorts[argument.index()].least == INFINITE {
                return Err(Obstacle::NoValue(position, argument));
            }
        }
        let least = Vec::from_iter(sorts.iter().map(|sort| sort.least));
        for (owner, sort) in sorts.iter_mut().enumerate() {
            sort.forms.retain(|form| size(form, |field| least[field]) < INFINITE);
            for form in &mut sort.forms {
                form.extra = size(form, |field| least[field]) - sort.least;
                for field in &mut form.fields {
                    field.is_recursive = components[field.sort] == components[owner];
                    form.branches += u32::from(field.is_recursive);
                }
            }
            sort.forms.sort_by_key(|form| form.extra);
        }
        Ok(Sorts { sorts, atoms: Atoms::of(semantics, function) })
    }

    pub(super) fn root(&self) -> SortId {
        self.sorts.len() - 1
    }
}

impl std::ops::Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, sort: SortId) -> &Sort {
        &self.sorts[sort]
    }
}

fn sort(semantics: &Semantics, ty: TypeId) -> Sort {
    let declared = &semantics.types[ty];
    let atom = |atom| Sort { kind: Kind::Atom(atom), forms: Vec::new(), least: 0 };
    let (kind, forms) = match &declared.definition {
        Definition::Unspecified if declared.is_float() => return atom(Atom::Float),
        Definition::Primitive(PrimitiveType::Int) => return atom(Atom::Int),
        Definition::Primitive(PrimitiveType::String) => return atom(Atom::String),
        Definition::Primitive(collection @ (PrimitiveType::Map | PrimitiveType::Array)) => {
            let kind = if *collection == PrimitiveType::Map { Kind::Map } else { Kind::Array };
            (kind, vec![form(0, &[]), form(1, &[&[ty], &declared.arguments[..]].concat())])
        }
        Definition::Primitive(PrimitiveType::Store) => (Kind::Store, vec![form(0, &[])]),
        Definition::Primitive(PrimitiveType::Location) | Definition::Unspecified => {
            (Kind::Variant, Vec::new())
        }
        Definition::Variant(_, constructors) => {
            let ranked = constructors.iter().enumerate();
            let forms = ranked.map(|(rank, &id)| form(rank, &semantics.constructors[id].fields));
            (Kind::Variant, forms.collect())
        }
    };
    Sort { kind, forms, least: INFINITE }
}

fn form(rank: usize, fields: &[TypeId]) -> Form {
    let fields = fields.iter().map(|ty| Field { sort: ty.index(), is_recursive: false });
    Form { rank, fields: fields.collect(), extra: 0, branches: 0 }
}

/// Finds the least sizes of sorts that hold each other, given those of all others that they hold.
fn measure(sorts: &mut [Sort], component: &[SortId]) {
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &sort in component {
            let sizes = sorts[sort].forms.iter().map(|form| size(form, |field| sorts[field].least));
            if let Some(least) = sizes.min().filter(|&least| least < sorts[sort].least) {
                (sorts[sort].least, has_changed) = (least, true);
            }
        }
    }
}

fn size(form: &Form, least: impl Fn(SortId) -> u32) -> u32 {
    form.fields.iter().fold(1, |size, field| size.saturating_add(least(field.sort)))
}
