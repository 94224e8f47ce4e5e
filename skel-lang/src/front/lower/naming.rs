//! Names in core. A user's name stays as it is, unless a file that counts for more has it too: the
//! semantics first, then what it imports, then the instance. Made-up names yield to them all.

use std::collections::HashMap;

use crate::Span;
use crate::core::{Names, Origin};
use crate::front::typed::{Head, Heading, Program, Ty, TypeDefinition, Types};

/// Past this length, the rest of a type adds nothing to a name.
const LONGEST_DESCRIPTION: usize = 48;

pub(super) struct Naming<'a> {
    pub types: Namespace,
    pub constructors: Namespace,
    pub functions: Namespace,
    modules: &'a [&'a str],
    /// The user's word for a tuple or a function type, which have no name of their own.
    aliases: HashMap<Ty, String>,
}

pub(super) struct Namespace {
    names: Names,
    /// The declaration that each of the user's names is kept for.
    owners: HashMap<String, Span>,
}

impl Namespace {
    fn new(mut claims: Vec<(u8, &str, Span)>) -> Self {
        claims.sort_by_key(|&(rank, ..)| rank);
        let claims = claims.into_iter().rev();
        let owners: HashMap<_, _> = claims.map(|(_, name, span)| (name.to_owned(), span)).collect();
        let names = owners.keys().collect();
        Namespace { names, owners }
    }

    pub fn fresh(&mut self, wanted: &str) -> String {
        self.names.fresh(wanted)
    }

    pub fn numbered(&mut self, stem: &str) -> String {
        self.names.numbered(stem)
    }

    /// A fresh name, kept for a declaration at `span` to claim.
    pub fn reserve(&mut self, wanted: &str, span: Span) -> String {
        let name = self.fresh(wanted);
        self.owners.insert(name.clone(), span);
        name
    }

    /// `wanted` if it is free or kept for the declaration at `span`, and otherwise `fallback`.
    pub fn claim(&mut self, wanted: &str, span: Span, fallback: &str) -> String {
        if self.owners.get(wanted) == Some(&span) {
            self.owners.remove(wanted);
            wanted.to_owned()
        } else if self.names.is_taken(wanted) {
            self.fresh(fallback)
        } else {
            self.fresh(wanted)
        }
    }
}

impl<'a> Naming<'a> {
    pub fn new(program: &Program, types: &mut Types, modules: &'a [&'a str], root: usize) -> Self {
        let rank = |heading: &Heading| match heading.origin {
            _ if !heading.type_parameters.is_empty() => None,
            Origin::Library => None,
            _ if heading.module == root => Some(0),
            Origin::Semantics => Some(1),
            _ => Some(2),
        };
        let (mut type_names, mut constructors) = (Vec::new(), Vec::new());
        for declaration in &types.declarations {
            let heading = &declaration.heading;
            let Some(rank) = rank(heading) else { continue };
            match &declaration.definition {
                TypeDefinition::Alias(_) => continue,
                TypeDefinition::Variant(members) => {
                    constructors
                        .extend(members.iter().map(|(name, it)| (rank, name.as_str(), it.span)));
                }
                _ => {}
            }
            type_names.push((rank, heading.name.as_str(), heading.span));
        }
        let headings = program.values.iter().map(|value| &value.heading);
        let functions = headings.filter_map(|it| Some((rank(it)?, it.name.as_str(), it.span)));
        let mut naming = Naming {
            types: Namespace::new(type_names),
            constructors: Namespace::new(constructors),
            functions: Namespace::new(functions.collect()),
            modules,
            aliases: HashMap::new(),
        };
        for name in types.declarations.indices() {
            if rank(&types.declarations[name].heading).is_some() {
                let ty = types.make(Head::Named(name), &[]);
                naming.learn_aliases(types, ty, &[]);
            }
        }
        naming
    }

    /// Takes the aliases in `written` for the names of what they stand for, as in `parser_token`.
    pub fn learn_aliases(&mut self, types: &mut Types, written: Ty, arguments: &[Ty]) {
        let parts = types.parts(written);
        parts.iter().for_each(|&part| self.learn_aliases(types, part, arguments));
        let Head::Named(name) = types.head(written) else {
            return;
        };
        let ty = types.ground(written, arguments);
        if ty != Ty::UNIT
            && matches!(types.head(ty), Head::Tuple | Head::Function)
            && !self.aliases.contains_key(&ty)
        {
            let parts: Vec<Ty> = parts.iter().map(|&part| types.ground(part, arguments)).collect();
            let word = self.specialised(types, &types.declarations[name].heading.name, &parts);
            self.aliases.insert(ty, word);
        }
    }

    /// `name` with the module of `heading` in front, as far as a file's name can be part of it.
    /// A copy of the user's polymorphic declaration is better told apart by a number.
    pub fn qualified(&self, heading: &Heading, name: &str) -> String {
        if heading.origin != Origin::Library && !heading.type_parameters.is_empty() {
            return name.to_owned();
        }
        let words =
            self.modules[heading.module].split(|letter: char| !letter.is_ascii_alphanumeric());
        let words =
            words.filter(|word| word.starts_with(|first: char| first.is_ascii_alphabetic()));
        let words: Vec<String> = words.map(str::to_lowercase).chain([name.to_owned()]).collect();
        words.join("_")
    }

    /// `list_nat`, `state_to_value`, `pair_state_value`.
    pub fn type_name(&self, types: &Types, ty: Ty) -> String {
        let stem = match (self.aliases.get(&ty), types.head(ty), types.parts(ty).len()) {
            (None, Head::Tuple, 2) => "pair",
            (None, Head::Tuple, 3..) => "tuple",
            _ => "",
        };
        self.specialised(types, stem, &[ty])
    }

    /// `stem`, then the words of each type.
    pub fn specialised(&self, types: &Types, stem: &str, arguments: &[Ty]) -> String {
        let mut name = stem.to_owned();
        let room = stem.len() + LONGEST_DESCRIPTION;
        arguments.iter().for_each(|&ty| self.describe(types, ty, room, &mut name));
        name
    }

    fn describe(&self, types: &Types, ty: Ty, room: usize, name: &mut String) {
        let add = |word: &str, name: &mut String| {
            if name.len() < room {
                name.push_str(if name.is_empty() { "" } else { "_" });
                name.push_str(word);
            }
        };
        if name.len() >= room {
            return;
        }
        if let Some(alias) = self.aliases.get(&ty) {
            return add(alias, name);
        }
        let head = types.head(ty);
        match head {
            Head::Named(declared) => add(&types.declarations[declared].heading.name, name),
            _ if ty == Ty::UNIT => add("unit", name),
            _ => {}
        }
        for (position, &part) in types.parts(ty).iter().enumerate() {
            if head == Head::Function && position == 1 {
                add("to", name);
            }
            self.describe(types, part, room, name);
        }
    }
}

/// A constructor's name, from that of a type or a function.
pub(super) fn capitalised(name: &str) -> String {
    let name = name.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic());
    match name.split_at_checked(1) {
        Some((initial, rest)) => initial.to_uppercase() + rest,
        None => "C".to_owned(),
    }
}

/// A variable's name, from that of its type.
pub(super) fn initial(name: &str) -> String {
    let letter = name.chars().find(char::is_ascii_lowercase);
    letter.unwrap_or('x').to_string()
}
