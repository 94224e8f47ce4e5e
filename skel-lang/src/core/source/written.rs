//! Types as the user wrote them, with the aliases that core has written out.

use std::collections::BTreeMap;
use std::fmt;

use super::{Sources, Span};
use crate::core::{Constructor, Function, Origin};

/// A type in the words of its declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WrittenType {
    /// A variant, a record, or an unspecified or primitive type, with its arguments.
    Named(String, Vec<WrittenType>),
    /// One of [`Sources::aliases`], with its arguments.
    Alias(String, Vec<WrittenType>),
    /// A type parameter of the declaration.
    Parameter(String),
    Tuple(Vec<WrittenType>),
    Function(Box<WrittenType>, Box<WrittenType>),
}

/// `type name<parameters> = definition`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alias {
    /// No two aliases share it: a later one is called `module::name`.
    pub name: String,
    pub parameters: Vec<String>,
    pub definition: WrittenType,
    pub origin: Origin,
    pub doc: String,
    pub span: Span,
}

/// A written type for each parameter and each result of a function of core.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Signature {
    pub parameters: Vec<WrittenType>,
    pub results: Vec<WrittenType>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct WrittenTypes {
    pub aliases: Vec<Alias>,
    /// The position of each alias.
    pub positions: BTreeMap<String, usize>,
    /// By the name of a term, a constructor or a record, where it is declared.
    pub declared: BTreeMap<Span, WrittenType>,
}

impl Sources {
    /// Every alias, in the order of declaration.
    pub fn aliases(&self) -> &[Alias] {
        &self.written.aliases
    }

    /// The type of the term, the argument of the constructor, or the tuple of the fields of the
    /// record, whose name is declared at `span`.
    pub fn written_type(&self, span: Span) -> Option<&WrittenType> {
        self.written.declared.get(&span)
    }

    /// Nothing unless the user declared `function`, with these parameters and results.
    pub fn signature(&self, function: &Function) -> Option<Signature> {
        let mut rest = self.declared_as(&function.label, function.span)?.clone();
        let mut parameters = Vec::new();
        while parameters.len() <= function.parameters.len() {
            if parameters.len() == function.parameters.len()
                && let Some(results) = self.written.values(&rest, function.results.len())
            {
                return Some(Signature { parameters, results });
            }
            let WrittenType::Function(argument, result) = self.written.unfold(&rest) else { break };
            parameters.extend(self.written.spread(&argument));
            rest = *result;
        }
        None
    }

    /// A written type for each field; nothing unless the user declared `constructor`, or its record.
    pub fn fields(&self, constructor: &Constructor) -> Option<Vec<WrittenType>> {
        let argument = self.declared_as(&constructor.label, constructor.span)?;
        match argument {
            WrittenType::Tuple(all) if all.len() == constructor.fields.len() => Some(all.clone()),
            _ => self.written.values(argument, constructor.fields.len()),
        }
    }

    /// What is made up for a declaration has its place, but another label. The constructor of a
    /// record differs from it by its capital.
    fn declared_as(&self, label: &str, span: Span) -> Option<&WrittenType> {
        self.written_type(span).filter(|_| self.text(span).eq_ignore_ascii_case(label))
    }
}

impl WrittenTypes {
    /// Looks through aliases, to the type's real head.
    fn unfold(&self, ty: &WrittenType) -> WrittenType {
        let mut ty = ty.clone();
        while let WrittenType::Alias(name, arguments) = &ty {
            let alias = &self.aliases[self.positions[name]];
            ty = alias.definition.substituted(&alias.parameters, arguments);
        }
        ty
    }

    /// The components of a tuple, or else the type itself.
    fn spread(&self, ty: &WrittenType) -> Vec<WrittenType> {
        match self.unfold(ty) {
            WrittenType::Tuple(components) => components,
            _ => vec![ty.clone()],
        }
    }

    /// `ty`, as this many values of core.
    fn values(&self, ty: &WrittenType, count: usize) -> Option<Vec<WrittenType>> {
        let values = if count == 1 { vec![ty.clone()] } else { self.spread(ty) };
        (values.len() == count).then_some(values)
    }
}

impl WrittenType {
    pub fn has_alias(&self) -> bool {
        self.has(|ty| matches!(ty, WrittenType::Alias(..)))
    }

    pub fn has_parameter(&self) -> bool {
        self.has(|ty| matches!(ty, WrittenType::Parameter(_)))
    }

    fn has(&self, test: fn(&WrittenType) -> bool) -> bool {
        test(self)
            || match self {
                Self::Named(_, parts) | Self::Alias(_, parts) | Self::Tuple(parts) => {
                    parts.iter().any(|part| part.has(test))
                }
                Self::Function(argument, result) => argument.has(test) || result.has(test),
                Self::Parameter(_) => false,
            }
    }

    fn substituted(&self, parameters: &[String], arguments: &[WrittenType]) -> WrittenType {
        let one = |ty: &WrittenType| ty.substituted(parameters, arguments);
        let all = |types: &[WrittenType]| types.iter().map(one).collect();
        match self {
            Self::Named(name, parts) => Self::Named(name.clone(), all(parts)),
            Self::Alias(name, parts) => Self::Alias(name.clone(), all(parts)),
            Self::Tuple(parts) => Self::Tuple(all(parts)),
            Self::Function(from, to) => Self::Function(one(from).into(), one(to).into()),
            Self::Parameter(name) => {
                let given = parameters.iter().zip(arguments).find(|(it, _)| *it == name);
                given.map_or(self, |(_, argument)| argument).clone()
            }
        }
    }
}

/// As it is written in Skel.
impl fmt::Display for WrittenType {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let list = |types: &[Self]| Vec::from_iter(types.iter().map(Self::to_string)).join(", ");
        match self {
            Self::Parameter(name) => write!(out, "{name}"),
            Self::Named(name, parts) | Self::Alias(name, parts) => match parts.len() {
                0 => write!(out, "{name}"),
                _ => write!(out, "{name}<{}>", list(parts)),
            },
            Self::Tuple(parts) => write!(out, "({})", list(parts)),
            Self::Function(argument, result) => match **argument {
                Self::Function(..) => write!(out, "({argument}) -> {result}"),
                _ => write!(out, "{argument} -> {result}"),
            },
        }
    }
}
