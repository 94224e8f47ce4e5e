//! Prints one node by a production.

use std::ops::Range;

use super::super::binding::names_in;
use super::super::grammar::{Follower, Item, Reading};
use super::super::matching::Subject;
use super::super::pace::{Pace, Stopped};
use super::super::tree::{Node, NodeId};
use super::constructors::quote;
use super::names::Name;
use super::output::Minus;
use super::units::{Phrase, Unit};
use super::{After, Part, Place, Policy, Printer, Task, TokenKind};

/// The names that the binders of one phrase bind, if indices need names.
#[derive(Default)]
struct Binders<'a> {
    names: Vec<Name<'a>>,
    /// For each hole that is a binder, which of the names are its own.
    of_hole: Vec<Option<Range<usize>>>,
}

impl<'a> Binders<'a> {
    fn of(&self, hole: usize) -> &[Name<'a>] {
        self.of_hole.get(hole).cloned().flatten().map_or(&[], |own| &self.names[own])
    }
}

impl<'a> Printer<'a> {
    /// Prints the part as its hole would read it, or else in the notation of its type. False if
    /// neither can.
    pub(super) fn by_reading(
        &mut self,
        part: Part,
        mut place: Place,
        pace: &mut Pace,
    ) -> Result<bool, Stopped> {
        if !place.handed_on {
            self.passed.clear();
        }
        let mut phrase = None;
        if let Reading::Notation(notation) = part.reading {
            phrase = self.choose(notation, part, &self.passed);
            // An auxiliary notation's context says nothing of how the type's own would be read there.
            place.argument |= phrase.is_none();
        } else if let Subject::Node(id) = part.subject
            && self.by_leaf(id, part, place)
        {
            return Ok(true);
        }
        let own = self.schema.types[part.ty as usize].notation.filter(|&own| {
            matches!(part.subject, Subject::Node(_)) && part.reading != Reading::Notation(own)
        });
        let Some(phrase) = phrase.or_else(|| self.choose(own?, part, &self.passed)) else {
            return Ok(false);
        };
        self.output.is_unreadable |= !phrase.production.readable;
        self.passed.clone_from(&phrase.passed);
        self.bracketed(&phrase, place, pace).map(|()| true)
    }

    pub(super) fn is_metavariable(&self, part: Part) -> bool {
        matches!(part.subject, Subject::Node(id) if matches!(self.tree.node(id), Node::Metavariable(_)))
    }

    fn by_leaf(&mut self, id: NodeId, part: Part, place: Place) -> bool {
        let terminal = self.lexicon.annex.terminal(part.sort);
        let names = self.names.as_mut().filter(|_| part.reading == Reading::Identifier);
        if let Some(name) = names.and_then(|names| names.spelling(id)) {
            self.text(TokenKind::Identifier, name);
            return true;
        }
        match (part.reading, self.tree.node(id), &mut self.names) {
            (Reading::Identifier | Reading::Name, Node::String(name), _)
                if self.lexicon.is_token(terminal, name) =>
            {
                let kind = match name.as_bytes()[0] {
                    b'0'..=b'9' => TokenKind::Number,
                    b'"' => TokenKind::String,
                    _ => TokenKind::Identifier,
                };
                self.text(kind, name);
            }
            (Reading::Quoted, Node::String(text), _) => self.text(TokenKind::String, quote(text)),
            (Reading::Number, Node::Int(number), _) => {
                let text = number.to_string();
                let needed = text.starts_with('-')
                    && (place.argument
                        || (self.would_subtract(place) && self.ventures_parentheses()));
                self.parenthesised(needed, |printer| printer.text(TokenKind::Number, text));
            }
            (Reading::Index, Node::Int(index), Some(names))
                if let Ok(index) = usize::try_from(index) =>
            {
                let name = names.of_index(part.sort, index);
                self.text(TokenKind::Identifier, name);
            }
            _ => return false,
        }
        true
    }

    fn bracketed(
        &mut self,
        phrase: &Phrase<'a>,
        place: Place,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let grammar = &self.schema.grammar;
        let declared = phrase.passed.last().and_then(|&own| grammar.notation(own).brackets);
        let declared = declared.filter(|_| !place.argument);
        let is_needed = self.needs_brackets(phrase, place);
        let is_bracketed = match declared {
            Some(_) => is_needed || self.policy == Policy::All,
            None => is_needed && (place.argument || self.ventures_parentheses()),
        };
        if !is_bracketed {
            return self.phrase(phrase, place, pace);
        }
        let [open, close] = match declared.map(|brackets| &grammar.production(brackets).items[..]) {
            Some([Item::Token(open), _, Item::Token(close)]) => {
                [open.text.as_str(), close.text.as_str()]
            }
            _ => ["(", ")"],
        };
        let after = declared.map(|production| After::Hole { production, hole: 0, may_end: false });
        let indent = declared.map_or(0, |id| self.lexicon.annex.slot(grammar, id, 0).detail.indent);
        self.fixed(open);
        self.tasks.extend((indent > 0).then_some(Task::Indent(indent)));
        self.phrase(phrase, Place { after, ..Place::default() }, pace)?;
        self.tasks.extend((indent > 0).then_some(Task::Dedent(indent)));
        self.fixed(close);
        Ok(())
    }

    fn phrase(
        &mut self,
        phrase: &Phrase<'a>,
        outer: Place,
        pace: &mut Pace,
    ) -> Result<(), Stopped> {
        let binders = self.binders(phrase, pace)?;
        let units = self.units(phrase);
        let is_alone = units.iter().filter(|unit| !unit.is_blank()).count() == 1;
        let first_symbol = units.iter().position(Unit::is_symbol);
        let hole_at = |rank: Option<usize>| match units.get(rank?)? {
            Unit::Part { hole, .. } => Some(*hole),
            Unit::Fixed(..) => None,
        };
        let (mut previous, mut next): (Option<&Unit>, _) = (None, 0);
        for (rank, unit) in units.iter().enumerate() {
            while next <= rank || units.get(next).is_some_and(Unit::is_blank) {
                next += 1;
            }
            let follows_a_hole = matches!(previous, Some(Unit::Part { .. }));
            match *unit {
                Unit::Fixed(text, _) => {
                    self.fixed(text);
                    if text.split(char::is_whitespace).next_back() == Some("-") {
                        let minus = self.minus(previous.filter(|_| text.trim_start() == "-"));
                        self.tasks.push(Task::AfterMinus(minus));
                    }
                }
                Unit::Part { hole, part, is_rest, is_empty } => {
                    let repeats = phrase.production.holes[hole].separator.is_some();
                    // The elements of a repetition are a separator apart.
                    let (starts, ends) = (
                        !repeats || hole_at(rank.checked_sub(2)) != Some(hole),
                        !repeats || hole_at(Some(rank + 2)) != Some(hole),
                    );
                    let may_end = repeats || next >= units.len();
                    let own = After::Hole { production: phrase.id, hole: hole as u32, may_end };
                    let place = Place {
                        after: match first_symbol == Some(rank) {
                            true => outer.after.or(repeats.then_some(own)),
                            false => Some(own),
                        },
                        juxtaposed_in: match previous {
                            None => outer.juxtaposed_in,
                            Some(_) => follows_a_hole.then_some(phrase.id),
                        },
                        follower: match units.get(next) {
                            None => outer.follower,
                            Some(Unit::Fixed(_, terminal)) => terminal.map(Follower::Terminal),
                            Some(Unit::Part { .. }) => Some(Follower::HoleOf(phrase.id)),
                        },
                        argument: outer.argument && is_alone && !is_empty,
                        handed_on: phrase.production.hands_on(hole),
                    };
                    self.tasks.extend((follows_a_hole && !is_empty).then_some(Task::Fixed(" ")));
                    let mut closing = Vec::new();
                    self.enter_hole(phrase, hole, &binders, [starts, ends], &mut closing);
                    self.tasks.extend(is_rest.then_some(Task::Fixed("..")));
                    match (part, binders.of(hole)) {
                        (Some(part), _) => self.tasks.push(Task::Value(part, place)),
                        (None, [name]) => self.text(TokenKind::Identifier, name.text.clone()),
                        (None, _) => self.text(TokenKind::Identifier, "_"),
                    }
                    self.tasks.extend(closing);
                }
            }
            previous = Some(unit).filter(|unit| !unit.is_blank()).or(previous);
        }
        Ok(())
    }

    /// How a `-` that comes just after `previous` would be read before a digit.
    fn minus(&self, previous: Option<&Unit>) -> Minus {
        match previous {
            None | Some(Unit::Fixed(..)) => Minus::Sign,
            Some(_) if self.policy != Policy::Needed => Minus::Sign,
            Some(Unit::Part { part: Some(Part { reading: Reading::Notation(_), .. }), .. })
                if self.lexicon.infix_minus.is_some() =>
            {
                Minus::Operator
            }
            Some(Unit::Part { .. }) => Minus::Unknown,
        }
    }

    /// Pushes what goes before a hole if it `starts` here, and gives what goes after it if it `ends`.
    fn enter_hole(
        &mut self,
        phrase: &Phrase,
        hole: usize,
        binders: &Binders<'a>,
        [starts, ends]: [bool; 2],
        closing: &mut Vec<Task<'a>>,
    ) {
        let slot = self.lexicon.annex.slot(&self.schema.grammar, phrase.id, hole);
        let (indent, own) = (slot.detail.indent, binders.of(hole));
        let renames = own.iter().any(Name::is_new) && phrase.fillings[hole].is_some();
        let scope = self.names.as_ref().filter(|_| !slot.binders.is_empty()).map(|it| &it.scope);
        if ends {
            closing.extend(scope.map(|scope| Task::Leave(scope.size())));
            closing.extend(renames.then_some(Task::EndBinder));
            closing.extend((indent > 0).then_some(Task::Dedent(indent)));
        }
        if starts {
            let bound = slot.binders.iter().flat_map(|&binder| binders.of(binder as usize));
            self.tasks.extend(bound.cloned().map(Task::Bind));
            self.tasks.extend(renames.then(|| Task::BeginBinder(own.to_vec())));
            self.tasks.extend((indent > 0).then_some(Task::Indent(indent)));
        }
    }

    fn binders(&mut self, phrase: &Phrase, pace: &mut Pace) -> Result<Binders<'a>, Stopped> {
        let (Some(names), Some(chooser)) = (&mut self.names, self.chooser) else {
            return Ok(Binders::default());
        };
        let holes = &phrase.production.holes;
        let (mut bound, mut of_hole) = (Vec::new(), Vec::new());
        for binder in holes.iter().flat_map(|hole| &hole.binders).map(|&it| it as usize) {
            of_hole.resize(holes.len(), None);
            if of_hole[binder].is_some() {
                continue;
            }
            let slot = self.lexicon.annex.slot(&self.schema.grammar, phrase.id, binder);
            let first = bound.len();
            for found in names_in(chooser, slot, phrase.fillings[binder]) {
                pace.steps(1)?;
                bound.extend(found);
            }
            of_hole[binder] = Some(first..bound.len());
        }
        Ok(Binders { names: names.name_all(bound), of_hole })
    }
}
