//! Prints one node by a production, with brackets where the automaton would read it otherwise.

use std::borrow::Cow;

use super::super::grammar::{Follower, Hole, Item, Meaning, Production, Reading};
use super::super::matching::{Fillings, Subject, names_in};
use super::super::schema::Kind;
use super::super::tree::{Node, NodeId};
use super::constructors::quote;
use super::{Place, Printer, Task, TokenKind};

impl<'a> Printer<'a> {
    /// Prints the subject as a hole with this reading would, or else in the notation of its type.
    /// False if neither can.
    pub(super) fn by_reading(
        &mut self,
        subject: Subject,
        ty: u32,
        reading: Reading,
        mut place: Place,
    ) -> bool {
        if !place.handed_on {
            self.passed.clear();
        }
        if let Reading::Notation(notation) = reading {
            if self.by_notation(notation, subject, ty, place) {
                return true;
            }
            // An auxiliary notation's context says nothing of how the type's own would be read there.
            place.argument = true;
        } else if let Subject::Node(id) = subject
            && self.by_leaf(id, reading, place)
        {
            return true;
        }
        let own =
            self.schema.types[ty as usize].notation.filter(|_| matches!(subject, Subject::Node(_)));
        own.is_some_and(|own| {
            reading != Reading::Notation(own) && self.by_notation(own, subject, ty, place)
        })
    }

    /// An entry of a map of type `ty`.
    pub(super) fn entry(&mut self, subject: Subject, ty: u32, reading: Reading, place: Place) {
        if let Subject::Entry(entry) = subject
            && !self.by_reading(subject, ty, reading, place)
        {
            self.equation(&entry, ty);
        }
    }

    fn by_leaf(&mut self, id: NodeId, reading: Reading, place: Place) -> bool {
        match (reading, self.tree.node(id)) {
            (Reading::Identifier | Reading::Name, Node::String(name))
                if self.lexicon.is_identifier(name) =>
            {
                self.text(TokenKind::Identifier, name);
            }
            (Reading::Quoted, Node::String(text)) => self.text(TokenKind::String, quote(text)),
            (Reading::Number, Node::Int(number)) => {
                let text = number.to_string();
                let would_subtract =
                    place.juxtaposed_in.is_some() && self.lexicon.infix_minus.is_some();
                let needed = text.starts_with('-') && (place.argument || would_subtract);
                self.parenthesised(needed, |printer| printer.text(TokenKind::Number, text));
            }
            (Reading::Index, Node::Int(index)) => {
                let (Ok(index), Some(scope)) = (usize::try_from(index), &self.scope) else {
                    return false;
                };
                let loose = if self.schema.grammar.open_programs { "y" } else { "#" };
                let name = scope
                    .name(index)
                    .map_or_else(|| format!("{loose}{}", index - scope.depth()), str::to_owned);
                self.text(TokenKind::Identifier, name);
            }
            _ => return false,
        }
        true
    }

    fn by_notation(&mut self, notation: u32, subject: Subject, ty: u32, place: Place) -> bool {
        let chosen = self
            .chooser
            .as_ref()
            .and_then(|chooser| chooser.choose(notation, subject, &mut self.passed));
        let Some((id, fillings)) = chosen else {
            return false;
        };
        self.passed.push(notation);
        let grammar = &self.schema.grammar;
        let phrase = Phrase { id, production: grammar.production(id), fillings, ty };
        if !self.needs_brackets(&phrase, place) {
            self.phrase(&phrase, place);
            return true;
        }
        let declared = grammar.notation(notation).brackets.filter(|_| !place.argument);
        let [open, close] = match declared.map(|brackets| &grammar.production(brackets).items[..]) {
            Some([Item::Token(open), _, Item::Token(close)]) => {
                [open.text.as_str(), close.text.as_str()]
            }
            _ => ["(", ")"],
        };
        self.fixed(open);
        self.phrase(&phrase, Place::default());
        self.fixed(close);
        true
    }

    fn needs_brackets(&self, phrase: &Phrase, place: Place) -> bool {
        let grouping = &phrase.production.grouping;
        let ends_first =
            |outer| self.schema.grammar.production(outer).grouping.ends_before.contains(&phrase.id);
        let is_atomic = || match &phrase.production.items[..] {
            [Item::Token(open), .., Item::Token(_)] => open.text.starts_with(['(', '[', '{', '⟨']),
            [Item::Token(only)] => !only.text.trim().contains(' '),
            [Item::Hole(_)] => phrase.production.holes[0].separator.is_none(),
            _ => false,
        };
        (place.argument && !is_atomic())
            || place.after.is_some_and(ends_first)
            || place.follower.is_some_and(|follower| grouping.absorbs.contains(&follower))
            || place.juxtaposed_in.is_some_and(|outer| grouping.bracketed_in.contains(&outer))
    }

    fn phrase(&mut self, phrase: &Phrase<'a>, outer: Place) {
        let names = self.binder_names(phrase);
        let units = self.units(phrase);
        let is_alone = units.iter().filter(|unit| !unit.is_blank()).count() == 1;
        let mut previous: Option<&Unit> = None;
        for (position, unit) in units.iter().enumerate() {
            match *unit {
                Unit::Fixed(text, _) => {
                    self.fixed(text);
                    let is_prefix_minus =
                        text.trim_start() == "-" && !matches!(previous, Some(Unit::Part { .. }));
                    self.tasks.extend(is_prefix_minus.then_some(Task::AfterPrefixMinus));
                }
                Unit::Part { hole, subject, ty, is_rest } => {
                    let next = units[position + 1..].iter().find(|unit| !unit.is_blank());
                    let is_juxtaposed = matches!(previous, Some(Unit::Part { .. }));
                    let declared = &phrase.production.holes[hole];
                    let place = Place {
                        after: match (previous, next) {
                            (None, _) if declared.separator.is_none() => outer.after,
                            (_, Some(_)) if declared.separator.is_none() => None,
                            _ => Some(phrase.id),
                        },
                        juxtaposed_in: if previous.is_none() {
                            outer.juxtaposed_in
                        } else {
                            is_juxtaposed.then_some(phrase.id)
                        },
                        follower: match next {
                            None => outer.follower,
                            Some(Unit::Fixed(_, terminal)) => terminal.map(Follower::Terminal),
                            Some(Unit::Part { .. }) => Some(Follower::HoleOf(phrase.id)),
                        },
                        argument: outer.argument && is_alone,
                        handed_on: phrase.production.meaning == Meaning::Hole(hole as u32)
                            && declared.separator.is_none(),
                    };
                    self.tasks.extend(is_juxtaposed.then_some(Task::Fixed(" ")));
                    self.tasks.extend(is_rest.then_some(Task::Fixed("..")));
                    match (subject, &names.get(hole).map(Vec::as_slice)) {
                        (_, Some([name]))
                            if declared.reading == Reading::Identifier
                                && declared.separator.is_none()
                                && !self.is_metavariable(subject) =>
                        {
                            self.text(TokenKind::Identifier, name.clone());
                        }
                        (Some(subject), _) => self.under(
                            declared,
                            &names,
                            Task::Value { subject, ty, reading: declared.reading, place },
                        ),
                        (None, _) => self.text(TokenKind::Identifier, "_"),
                    }
                }
            }
            previous = Some(unit).filter(|unit| !unit.is_blank()).or(previous);
        }
    }

    /// Pushes `task` under the names that are bound in `hole`.
    fn under(&mut self, hole: &Hole, names: &[Vec<Cow<'a, str>>], task: Task<'a>) {
        let depth =
            self.scope.as_ref().filter(|_| !hole.binders.is_empty()).map(|scope| scope.depth());
        let bound = hole.binders.iter().filter_map(|&binder| names.get(binder as usize)).flatten();
        self.tasks.extend(bound.cloned().map(Task::Bind));
        self.tasks.push(task);
        self.tasks.extend(depth.map(Task::Leave));
    }

    /// If indices need names, those that each hole binds. A name is made up where the value has
    /// none, or where its own would hide an outer one.
    fn binder_names(&self, phrase: &Phrase) -> Vec<Vec<Cow<'a, str>>> {
        let Some(scope) = &self.scope else {
            return Vec::new();
        };
        let holes = &phrase.production.holes;
        let mut names: Vec<Vec<Cow<str>>> = Vec::new();
        for &binder in holes.iter().flat_map(|hole| &hole.binders) {
            names.resize(holes.len(), Vec::new());
            if !names[binder as usize].is_empty() {
                continue;
            }
            let is_free = |name: &str| {
                scope.index(name).is_none()
                    && self.lexicon.is_identifier(name)
                    && names.iter().flatten().all(|other| other != name)
            };
            let own = match phrase.fillings[binder as usize] {
                Some(Subject::Node(id)) => Some(names_in(self.tree, id)),
                _ => None,
            };
            let hole = &holes[binder as usize];
            let is_one_name = hole.reading == Reading::Identifier && hole.separator.is_none();
            names[binder as usize] = match own {
                Some(own) if !is_one_name || own.iter().all(|name| is_free(name)) => {
                    own.into_iter().map(Cow::Borrowed).collect()
                }
                _ => (scope.depth()..)
                    .map(|depth| format!("x{depth}"))
                    .find(|name| is_free(name))
                    .into_iter()
                    .map(Cow::Owned)
                    .collect(),
            };
        }
        names
    }

    /// The items of a production, with its repetitions spread out.
    fn units(&self, phrase: &Phrase<'a>) -> Vec<Unit<'a>> {
        let mut units = Vec::with_capacity(phrase.production.items.len());
        for item in &phrase.production.items {
            let hole = match item {
                Item::Token(token) => {
                    units.push(Unit::Fixed(&token.text, token.terminal));
                    continue;
                }
                Item::Hole(hole) => *hole as usize,
            };
            let (declared, subject) = (&phrase.production.holes[hole], phrase.fillings[hole]);
            let (Some(separator), Some(Subject::Node(id))) = (&declared.separator, subject) else {
                let ty =
                    if let Some(Subject::Entry(_)) = subject { phrase.ty } else { declared.ty };
                units.push(Unit::Part { hole, subject, ty, is_rest: false });
                continue;
            };
            let (elements, rest, ty) = self.elements(id, declared.ty);
            let count = elements.len();
            for (position, element) in elements.into_iter().chain(rest).enumerate() {
                units.extend(
                    (position > 0).then_some(Unit::Fixed(&separator.text, separator.terminal)),
                );
                units.push(Unit::Part {
                    hole,
                    subject: Some(element),
                    ty,
                    is_rest: position == count,
                });
            }
        }
        units
    }

    /// The elements of a list, an array or a map, the metavariable that stands for any others, and
    /// their type; for entries, the map's.
    fn elements(&self, id: NodeId, ty: u32) -> (Vec<Subject>, Option<Subject>, u32) {
        let children = self.tree.children(id);
        match (self.tree.node(id), self.schema.kind(ty)) {
            (Node::Map, _) => (
                children
                    .chunks_exact(2)
                    .map(|entry| Subject::Entry([entry[0], entry[1]]))
                    .collect(),
                None,
                ty,
            ),
            (Node::Array, &Kind::Array { element }) => {
                (children.iter().copied().map(Subject::Node).collect(), None, element)
            }
            (Node::Construct(_), Kind::Variant(_, constructors)) => {
                let (elements, tail) = self.spine(id);
                let element = self.schema.constructor(constructors[1]).fields[0];
                (
                    elements.into_iter().map(Subject::Node).collect(),
                    tail.map(Subject::Node),
                    element,
                )
            }
            _ => (Vec::new(), Some(Subject::Node(id)), ty),
        }
    }

    fn is_metavariable(&self, subject: Option<Subject>) -> bool {
        matches!(subject, Some(Subject::Node(id)) if matches!(self.tree.node(id), Node::Metavariable(_)))
    }
}

/// A value of type `ty`, taken apart by a production.
struct Phrase<'a> {
    id: u32,
    production: &'a Production,
    fillings: Fillings,
    ty: u32,
}

enum Unit<'a> {
    /// Text and its first terminal.
    Fixed(&'a str, Option<u32>),
    Part {
        hole: usize,
        subject: Option<Subject>,
        ty: u32,
        /// Whether it stands for any number of a repetition's elements.
        is_rest: bool,
    },
}

impl Unit<'_> {
    fn is_blank(&self) -> bool {
        matches!(self, Unit::Fixed(_, None))
    }
}
