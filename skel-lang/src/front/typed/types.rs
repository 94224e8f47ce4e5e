//! Types, their declarations and their unification.
//!
//! Equal types share one number. An alias stays as it was written until someone looks inside it,
//! so that messages speak as the user does, and so that an instance can turn an unspecified type
//! into an alias after the semantics has been checked.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::Heading;
use crate::core::{IndexVec, PrimitiveType};
use crate::{Diagnostic, Span};

/// The most names, tuples and arrows in one type, once its aliases are written out.
pub(crate) const MAX_TYPE_SIZE: u32 = 10_000;

index_vec::define_index_type! { pub(crate) struct Ty = u32; }
index_vec::define_index_type! { pub(crate) struct TypeName = u32; }

impl Ty {
    /// The type of what has been reported already. It agrees with every type.
    pub const ERROR: Ty = Ty::from_raw_unchecked(0);
    pub const UNIT: Ty = Ty::from_raw_unchecked(1);
}

/// A type is a head and its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Named(TypeName),
    Tuple,
    /// Its parts are the argument and the result.
    Function,
    /// A type parameter of the declaration at hand, by position.
    Parameter(usize),
    /// A type for unification to find.
    Unknown,
    Error,
}

#[derive(Clone)]
pub(crate) struct TypeDeclaration {
    pub heading: Heading,
    pub definition: TypeDefinition,
}

#[derive(Clone)]
pub(crate) enum TypeDefinition {
    Unspecified,
    Primitive(PrimitiveType),
    Alias(Ty),
    Variant(IndexMap<String, Member>),
    Record(IndexMap<String, Member>),
}

/// A constructor with its argument, or a field.
#[derive(Clone)]
pub(crate) struct Member {
    pub ty: Ty,
    pub doc: String,
    pub span: Span,
}

impl TypeDeclaration {
    pub fn members(&self) -> Option<&IndexMap<String, Member>> {
        match &self.definition {
            TypeDefinition::Variant(members) | TypeDefinition::Record(members) => Some(members),
            _ => None,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Types {
    pub declarations: IndexVec<TypeName, TypeDeclaration>,
    /// Set when a type over the limit was replaced by [`Ty::ERROR`].
    pub has_overflowed: bool,
    /// Whether the last unification failed because a type would have to contain itself.
    pub was_circular: bool,
    nodes: IndexVec<Ty, Node>,
    numbers: HashMap<(Head, Rc<[Ty]>), Ty>,
    expansions: HashMap<Ty, Ty>,
}

#[derive(Clone)]
struct Node {
    head: Head,
    parts: Rc<[Ty]>,
    size: u32,
    has_unknown: bool,
    has_parameter: bool,
    solution: Option<Ty>,
}

pub(crate) fn type_too_large(span: Span) -> Diagnostic {
    Diagnostic::error("this type is too large")
        .at(span, "")
        .note(format!("with its aliases written out, a type has at most {MAX_TYPE_SIZE} parts"))
}

impl Types {
    pub fn new() -> Self {
        let mut types = Types {
            declarations: IndexVec::new(),
            has_overflowed: false,
            was_circular: false,
            nodes: IndexVec::new(),
            numbers: HashMap::new(),
            expansions: HashMap::new(),
        };
        types.make(Head::Error, &[]);
        types.make(Head::Tuple, &[]);
        types
    }

    pub fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        if parts.contains(&Ty::ERROR) {
            return Ty::ERROR;
        }
        let key = (head, Rc::from(parts));
        if let Some(&ty) = self.numbers.get(&key) {
            return ty;
        }
        let nodes = || parts.iter().map(|&part| &self.nodes[part]);
        let node = Node {
            head,
            parts: key.1.clone(),
            size: nodes().fold(1, |size, node| node.size.saturating_add(size)),
            has_unknown: head == Head::Unknown || nodes().any(|node| node.has_unknown),
            has_parameter: matches!(head, Head::Parameter(_))
                || nodes().any(|node| node.has_parameter),
            solution: None,
        };
        if node.size > MAX_TYPE_SIZE {
            self.has_overflowed = true;
            return Ty::ERROR;
        }
        let ty = self.nodes.push(node);
        if head != Head::Unknown {
            self.numbers.insert(key, ty);
        }
        ty
    }

    pub fn unknown(&mut self) -> Ty {
        self.make(Head::Unknown, &[])
    }

    pub fn function(&mut self, argument: Ty, result: Ty) -> Ty {
        self.make(Head::Function, &[argument, result])
    }

    /// The head as it was written, which may be an alias or a solved unknown.
    pub fn head(&self, ty: Ty) -> Head {
        self.nodes[ty].head
    }

    pub fn parts(&self, ty: Ty) -> Rc<[Ty]> {
        self.nodes[ty].parts.clone()
    }

    /// Calls `visit` on `ty` and on every type that is written inside it.
    pub fn visit(&self, ty: Ty, visit: &mut impl FnMut(Ty)) {
        visit(ty);
        for &part in self.nodes[ty].parts.iter() {
            self.visit(part, visit);
        }
    }

    /// Looks through solved unknowns and aliases, to the type's real head.
    pub fn unfold(&mut self, mut ty: Ty) -> Ty {
        loop {
            ty = self.solution(ty);
            match self.alias(ty) {
                Some(body) => ty = self.substitute(body, &self.parts(ty)),
                None => return ty,
            }
        }
    }

    /// The real head and its parts.
    pub fn view(&mut self, ty: Ty) -> (Head, Rc<[Ty]>) {
        let ty = self.unfold(ty);
        (self.head(ty), self.parts(ty))
    }

    /// The argument and the result, if `ty` is a function type.
    pub fn arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let (head, parts) = self.view(ty);
        (head == Head::Function).then(|| (parts[0], parts[1]))
    }

    /// Replaces each type parameter by its argument.
    pub fn substitute(&mut self, ty: Ty, arguments: &[Ty]) -> Ty {
        match self.head(ty) {
            _ if !self.nodes[ty].has_parameter => ty,
            Head::Parameter(position) => arguments.get(position).copied().unwrap_or(Ty::ERROR),
            _ => self.map(ty, |types, part| types.substitute(part, arguments)),
        }
    }

    /// Replaces each unknown by its solution, or else by `default` if there is one.
    pub fn solved(&mut self, ty: Ty, default: Option<Ty>) -> Ty {
        let ty = self.solution(ty);
        match self.head(ty) {
            _ if !self.nodes[ty].has_unknown => ty,
            Head::Unknown => default.unwrap_or(ty),
            _ => self.map(ty, |types, part| types.solved(part, default)),
        }
    }

    /// Writes out every alias.
    pub fn expand(&mut self, ty: Ty) -> Ty {
        if self.head(ty) == Head::Unknown {
            return ty;
        }
        if let Some(&expansion) = self.expansions.get(&ty) {
            return expansion;
        }
        let mut expansion = self.map(ty, Types::expand);
        if let Some(body) = self.alias(expansion) {
            let body = self.expand(body);
            expansion = self.substitute(body, &self.parts(expansion));
        }
        self.expansions.insert(ty, expansion);
        expansion
    }

    /// To be called when a type that is in use has become an alias.
    pub fn forget_expansions(&mut self) {
        self.expansions.clear();
    }

    /// The type with no unknown, parameter or alias that `ty` is at these type arguments. What
    /// nothing constrains is `()`.
    pub fn ground(&mut self, ty: Ty, arguments: &[Ty]) -> Ty {
        let ty = self.solved(ty, Some(Ty::UNIT));
        let ty = self.substitute(ty, arguments);
        self.expand(ty)
    }

    /// Makes the two types equal, or else changes nothing and says so.
    pub fn unify(&mut self, left: Ty, right: Ty) -> bool {
        self.was_circular = false;
        let mut solved = Vec::new();
        let agree = self.unify_parts(left, right, &mut solved);
        if !agree {
            for unknown in solved {
                self.nodes[unknown].solution = None;
            }
        }
        agree
    }

    fn unify_parts(&mut self, left: Ty, right: Ty, solved: &mut Vec<Ty>) -> bool {
        let written = [self.solution(left), self.solution(right)];
        if written[0] == written[1] {
            return true;
        }
        let [left, right] = written.map(|ty| self.unfold(ty));
        match (self.head(left), self.head(right)) {
            _ if left == right => true,
            // The younger one is solved, which keeps chains of unknowns short.
            (Head::Unknown, Head::Unknown) => self.solve(left.max(right), left.min(right), solved),
            (Head::Unknown, _) => self.solve(left, written[1], solved),
            (_, Head::Unknown) => self.solve(right, written[0], solved),
            (Head::Error, _) | (_, Head::Error) => true,
            (left_head, right_head) => {
                let (left, right) = (self.parts(left), self.parts(right));
                left_head == right_head
                    && left.len() == right.len()
                    && (left.iter().zip(right.iter()))
                        .all(|(&left, &right)| self.unify_parts(left, right, solved))
            }
        }
    }

    fn solve(&mut self, unknown: Ty, ty: Ty, solved: &mut Vec<Ty>) -> bool {
        let mut ty = self.solved(ty, None);
        if self.expand(ty) == Ty::ERROR {
            ty = Ty::ERROR;
        }
        if self.occurs(unknown, ty) {
            self.was_circular = true;
            return false;
        }
        self.nodes[unknown].solution = Some(ty);
        solved.push(unknown);
        true
    }

    fn occurs(&self, unknown: Ty, ty: Ty) -> bool {
        let node = &self.nodes[ty];
        ty == unknown
            || node.has_unknown && node.parts.iter().any(|&part| self.occurs(unknown, part))
    }

    fn solution(&self, mut ty: Ty) -> Ty {
        while let Some(solution) = self.nodes[ty].solution {
            ty = solution;
        }
        ty
    }

    fn alias(&self, ty: Ty) -> Option<Ty> {
        let Head::Named(name) = self.head(ty) else {
            return None;
        };
        match self.declarations[name].definition {
            TypeDefinition::Alias(body) => Some(body),
            _ => None,
        }
    }

    /// Stops at the first error, so that a type over the limit is never walked whole.
    fn map(&mut self, ty: Ty, mut change: impl FnMut(&mut Types, Ty) -> Ty) -> Ty {
        let mut parts = self.parts(ty).to_vec();
        for part in &mut parts {
            *part = change(self, *part);
            if *part == Ty::ERROR {
                return Ty::ERROR;
            }
        }
        self.make(self.head(ty), &parts)
    }
}
