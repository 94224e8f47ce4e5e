//! Skeletons, terms and patterns.

use super::{ConstructorId, CounterId, FunctionId, PeakId, VariableId};
use crate::Span;

/// `let … in let … in last`. The `let`s are a list, so that a long rule is not a deep one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skeleton {
    pub bindings: Vec<Binding>,
    pub last: Element,
}

/// `let patterns = element in`, with a pattern for each value. A mismatch has no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding {
    pub patterns: Vec<Pattern>,
    pub element: Element,
}

/// The paper's skelement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    pub action: Action,
    /// For a bound element, the whole premise: the patterns and what they are bound to.
    pub span: Span,
    pub site: Site,
}

/// An element's number in its rule, which its copies keep through every phase of a derivation.
/// It is zero until renaming gives one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site(pub u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Return(Vec<Term>),
    Call(FunctionId, Vec<Term>),
    /// The results of every alternative. With none, it fails.
    Branch(Vec<Skeleton>),
    /// The results of the first arm that fits the terms.
    Match(Vec<Term>, Vec<Arm>),
    /// Succeeds once, with no value. Backtracking undoes it.
    Effect(Effect, Vec<Term>),
    /// Succeeds once, with no value. When peaks are asked for, raises this one to the first
    /// integer that the skeleton gives, which itself counts nothing.
    Measure(PeakId, Box<Skeleton>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// Adds its one term, an integer, to a counter.
    Count(CounterId),
    /// One derived step has been taken.
    Step,
    /// Shows its terms to whoever observes the run, under this number.
    Probe(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Arm {
    pub patterns: Vec<Pattern>,
    pub body: Skeleton,
    /// The patterns' place.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    Variable(VariableId),
    Construct(ConstructorId, Vec<Term>),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Wildcard,
    Variable(VariableId),
    Construct(ConstructorId, Vec<Pattern>),
    Literal(Literal),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Int(num_bigint::BigInt),
    String(String),
}

impl From<Element> for Skeleton {
    fn from(last: Element) -> Self {
        Skeleton { bindings: Vec::new(), last }
    }
}

impl Skeleton {
    /// The bound elements and the last one, but not those inside them.
    pub fn elements(&self) -> impl DoubleEndedIterator<Item = &Element> {
        self.bindings.iter().map(|binding| &binding.element).chain([&self.last])
    }

    pub fn elements_mut(&mut self) -> impl DoubleEndedIterator<Item = &mut Element> {
        self.bindings.iter_mut().map(|binding| &mut binding.element).chain([&mut self.last])
    }

    /// Visits every element at any depth, in the order of the text.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        self.elements().for_each(|element| element.visit(visit));
    }

    /// Like [`Skeleton::visit`]; an element is changed before its parts are entered.
    pub fn visit_mut(&mut self, visit: &mut impl FnMut(&mut Element)) {
        for element in self.elements_mut() {
            visit(element);
            element.action.parts_mut().for_each(|part| part.visit_mut(visit));
        }
    }
}

impl Element {
    pub fn new(action: Action, span: Span) -> Self {
        Element { action, span, site: Site::default() }
    }

    /// Visits this element, then those inside it.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Element)) {
        visit(self);
        self.action.parts().for_each(|part| part.visit(visit));
    }
}

impl Action {
    /// The terms that the action itself reads, without those of its parts.
    pub fn terms(&self) -> &[Term] {
        match self {
            Action::Return(terms)
            | Action::Call(_, terms)
            | Action::Match(terms, _)
            | Action::Effect(_, terms) => terms,
            Action::Branch(_) | Action::Measure(..) => &[],
        }
    }

    pub fn terms_mut(&mut self) -> &mut [Term] {
        match self {
            Action::Return(terms)
            | Action::Call(_, terms)
            | Action::Match(terms, _)
            | Action::Effect(_, terms) => terms,
            Action::Branch(_) | Action::Measure(..) => &mut [],
        }
    }

    /// The skeletons directly inside the action.
    pub fn parts(&self) -> impl Iterator<Item = &Skeleton> {
        let (skeletons, arms): (&[Skeleton], &[Arm]) = match self {
            Action::Branch(alternatives) => (alternatives, &[]),
            Action::Match(_, arms) => (&[], arms),
            Action::Measure(_, measure) => (std::slice::from_ref(measure), &[]),
            Action::Return(_) | Action::Call(..) | Action::Effect(..) => (&[], &[]),
        };
        skeletons.iter().chain(arms.iter().map(|arm| &arm.body))
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Skeleton> {
        let (skeletons, arms): (&mut [Skeleton], &mut [Arm]) = match self {
            Action::Branch(alternatives) => (alternatives, &mut []),
            Action::Match(_, arms) => (&mut [], arms),
            Action::Measure(_, measure) => (std::slice::from_mut(measure), &mut []),
            Action::Return(_) | Action::Call(..) | Action::Effect(..) => (&mut [], &mut []),
        };
        skeletons.iter_mut().chain(arms.iter_mut().map(|arm| &mut arm.body))
    }
}

impl Term {
    /// Visits each occurrence of a variable, from left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VariableId)) {
        match self {
            Term::Variable(variable) => visit(*variable),
            Term::Construct(_, fields) => {
                fields.iter().for_each(|field| field.visit_variables(visit))
            }
            Term::Literal(_) => {}
        }
    }

    /// Replaces each variable for which `replacement` has a term.
    pub fn substitute(&mut self, replacement: &impl Fn(VariableId) -> Option<Term>) {
        match self {
            Term::Variable(variable) => {
                if let Some(term) = replacement(*variable) {
                    *self = term;
                }
            }
            Term::Construct(_, fields) => {
                fields.iter_mut().for_each(|field| field.substitute(replacement))
            }
            Term::Literal(_) => {}
        }
    }
}

impl Pattern {
    /// Visits the variables that the pattern binds, from left to right.
    pub fn visit_variables(&self, visit: &mut impl FnMut(VariableId)) {
        match self {
            Pattern::Variable(variable) => visit(*variable),
            Pattern::Construct(_, fields) => {
                fields.iter().for_each(|field| field.visit_variables(visit))
            }
            Pattern::Wildcard | Pattern::Literal(_) => {}
        }
    }
}
