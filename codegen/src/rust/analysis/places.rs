//! Where the versions of a state live, in a function that updates it in place.

use std::collections::{HashMap, HashSet};

use skel_lang::core::{ConstructorId, VariableId};
use skel_lang::plan::Operand;

use super::Layout;

/// A parameter that comes back as a result, so that one `&mut` can stand for both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Thread {
    pub(crate) parameter: usize,
    pub(crate) result: usize,
}

/// The state behind a `&mut`, or a field of it at any depth.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Place {
    /// The result of the function that the whole state is.
    pub(crate) root: usize,
    pub(crate) fields: Vec<(ConstructorId, usize)>,
}

/// For each result of some code, the place where it is left, unless it is given as a value.
pub(crate) type Targets = [Option<Place>];

/// The variables of one function that are no locals. A place holds the value of each for as long as
/// it is live.
#[derive(Default)]
pub(crate) struct Homes {
    pub(super) places: HashMap<VariableId, Place>,
    /// The fields that are moved out of their place when they are bound. Others are copied.
    pub(super) taken: HashSet<VariableId>,
}

impl Place {
    pub(super) fn root(thread: &Thread) -> Place {
        Place { root: thread.result, fields: Vec::new() }
    }

    pub(crate) fn field(&self, constructor: ConstructorId, position: usize) -> Place {
        Place { root: self.root, fields: [&self.fields[..], &[(constructor, position)]].concat() }
    }

    pub(super) fn contains(&self, other: &Place) -> bool {
        self.root == other.root && other.fields.starts_with(&self.fields)
    }

    pub(super) fn overlaps(&self, other: &Place) -> bool {
        self.contains(other) || other.contains(self)
    }
}

impl Homes {
    pub(crate) fn of(&self, variable: VariableId) -> Option<&Place> {
        self.places.get(&variable)
    }

    pub(crate) fn is_taken(&self, variable: VariableId) -> bool {
        self.taken.contains(&variable)
    }

    /// The assignments that leave `operand` at `place`: none for what is there already.
    pub(crate) fn assignments<'a>(
        &self,
        layout: &Layout,
        place: &Place,
        operand: &'a Operand,
    ) -> Vec<(Place, &'a Operand)> {
        match operand {
            Operand::Variable(used) if self.of(used.variable) == Some(place) => Vec::new(),
            Operand::Construct(constructor, fields) if layout.is_open(*constructor) => {
                let each = |(position, field)| {
                    self.assignments(layout, &place.field(*constructor, position), field)
                };
                fields.iter().enumerate().flat_map(each).collect()
            }
            _ => vec![(place.clone(), operand)],
        }
    }
}

/// The targets of a function's own results.
pub(crate) fn roots(threads: &[Thread], arity: usize) -> Vec<Option<Place>> {
    let root = |result| threads.iter().find(|thread| thread.result == result).map(Place::root);
    (0..arity).map(root).collect()
}

/// For each argument of a call, the place that is lent for it. Nothing if the call is by value, as
/// it is unless each of the callee's threads has a target.
pub(crate) fn lent_places(
    threads: &[Thread],
    arguments: usize,
    targets: &Targets,
) -> Option<Vec<Option<Place>>> {
    let mut places = vec![None; arguments];
    for thread in threads {
        places[thread.parameter] = Some(targets.get(thread.result)?.clone()?);
    }
    (!threads.is_empty()).then_some(places)
}
