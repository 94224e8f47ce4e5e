//! Turns declared productions into the runtime's, and numbers their tokens.

use std::collections::HashMap;

use indexmap::IndexMap;
use skel_runtime::text::annex::{Annex, Detail, Position, Slot};
use skel_runtime::text::grammar::{
    Grammar, Grouping, Hole, Item, Meaning, Notation, Production, Reading, Spelling, Terminal,
};

use super::all_clear;
use crate::core::{
    self, BuiltinNotation, Definition, Literal, NotationId, Precedence, PrimitiveType, Semantics,
    Term, TypeId, VariableId,
};
use crate::{Diagnostic, Span};

/// A grammar with no automaton yet, and what building one needs beside it.
#[derive(Clone)]
pub(super) struct Declared<'a> {
    pub semantics: &'a Semantics,
    pub grammar: Grammar,
    pub annex: Annex,
    /// One for each production.
    pub sources: Vec<Source>,
    /// The terminal of each fixed token.
    pub fixed: IndexMap<String, u32>,
    /// The annex's number for each token class and sort.
    pub sorts: HashMap<NotationId, u32>,
}

#[derive(Clone)]
pub(super) struct Source {
    pub notation: u32,
    pub precedence: Option<Precedence>,
    /// For each item, the terminals of each spelling of its token, or of its separator.
    pub spellings: Vec<Vec<Vec<u32>>>,
    /// For each hole that takes a position, how many items come before it.
    pub positions: Vec<usize>,
    pub span: Span,
}

impl<'a> Declared<'a> {
    pub fn new(semantics: &'a Semantics) -> Result<Self, Vec<Diagnostic>> {
        let syntax = &semantics.syntax;
        let mut declared = Declared {
            semantics,
            grammar: Grammar {
                open_programs: syntax.open_programs,
                terminals: Terminal::FIRST.into(),
                ..Grammar::default()
            },
            annex: Annex::default(),
            sources: Vec::new(),
            fixed: IndexMap::new(),
            sorts: HashMap::new(),
        };
        all_clear(declared.add_classes_and_blanks())?;
        for (id, notation) in syntax.notations.iter_enumerated() {
            declared.grammar.notations.push(Notation {
                name: notation.name.clone(),
                ty: notation.ty.raw(),
                productions: Vec::new(),
                terminals: Vec::new(),
                start: None,
                brackets: None,
            });
            if notation.builtin().is_none() {
                notation.productions.iter().for_each(|each| declared.add(id.raw(), each));
            }
        }
        all_clear(declared.add_comments())?;
        Ok(declared)
    }

    /// Adds `"(" t ")" -> t`.
    pub fn add_parentheses(&mut self, notation: u32) {
        let &core::Notation { ty, span, .. } = self.notation(notation);
        let variable = VariableId::new(0);
        let token = |text: &str| core::Item::Token(vec![text.to_owned()], span);
        let hole = core::Hole::plain(variable, NotationId::from_raw(notation), span);
        let production = core::Production {
            precedence: None,
            items: vec![token("("), core::Item::Hole(hole), token(")")],
            meaning: Term::Variable(variable),
            holes: [core::Variable::new("t", ty)].into_iter().collect(),
            span,
        };
        self.add(notation, &production);
    }

    pub fn slot(&self, production: u32, hole: u32) -> Slot<'_> {
        self.annex.slot(&self.grammar, production, hole as usize)
    }

    pub fn is_option(&self, ty: u32) -> bool {
        self.semantics.shape_of(TypeId::from_raw(ty)) == Some(&core::Shape::Option)
    }

    pub fn notation(&self, notation: u32) -> &'a core::Notation {
        &self.semantics.syntax.notations[notation as usize]
    }

    pub fn source(&self, production: u32) -> &Source {
        &self.sources[production as usize]
    }

    /// Whether a production only groups: two tokens around a hole of its own notation.
    pub fn is_brackets(&self, id: u32) -> bool {
        let production = self.grammar.production(id);
        let is_written =
            |item: &Item| matches!(item, Item::Token(Spelling { terminal: Some(_), .. }));
        matches!(&production.items[..], [open, Item::Hole(_), close] if is_written(open) && is_written(close))
            && production.meaning == Meaning::Hole(0)
            && production.holes[0].separator.is_none()
            && production.holes[0].reading == Reading::Notation(self.source(id).notation)
    }

    fn add(&mut self, notation: u32, production: &core::Production) {
        let hole_of = |item: &core::Item| {
            if let core::Item::Hole(hole) = item { Some(hole.variable) } else { None }
        };
        let written: Vec<VariableId> = production.items.iter().filter_map(hole_of).collect();
        let (mut items, mut holes, mut spellings) = (Vec::new(), Vec::new(), Vec::new());
        let (mut details, mut positions, mut indent) = (Vec::new(), Vec::new(), 0);
        for item in &production.items {
            if item.is_indent() {
                indent += 1;
                continue;
            }
            let texts = match item {
                core::Item::Token(texts, _) => texts.as_slice(),
                core::Item::Hole(hole) => hole.repetition.as_slice(),
            };
            let terminals: Vec<Vec<u32>> =
                texts.iter().map(|text| self.terminals_of(text)).collect();
            let printed = texts.first().map(|text| Spelling {
                text: text.clone(),
                terminal: terminals[0].first().copied(),
            });
            let core::Item::Hole(hole) = item else {
                spellings.push(terminals);
                items.extend(printed.map(Item::Token));
                continue;
            };
            let ty = production.holes[hole.variable].ty;
            let (reading, detail) = self.reading(hole, ty);
            if detail.position.is_some() {
                positions.push(items.len());
            } else {
                spellings.push(terminals);
                items.push(Item::Hole(holes.len() as u32));
            }
            details.push(Detail { indent: std::mem::take(&mut indent), ..detail });
            holes.push(Hole {
                ty: ty.raw(),
                reading,
                separator: printed,
                binders: hole
                    .binders
                    .iter()
                    .filter_map(|binder| position(&written, binder))
                    .collect(),
            });
        }
        let mut readable = holes.iter().all(|hole| hole.reading != Reading::Unwritten);
        production.meaning.visit_variables(&mut |variable| readable &= written.contains(&variable));
        let meaning = meaning(&production.meaning, &written);

        let id = self.sources.len() as u32;
        self.grammar.productions.push(Production {
            items,
            holes,
            meaning,
            readable,
            grouping: Grouping::default(),
        });
        self.sources.push(Source {
            notation,
            precedence: production.precedence,
            spellings,
            positions,
            span: production.span,
        });
        let brackets = self.is_brackets(id).then_some(id);
        let notation = &mut self.grammar.notations[notation as usize];
        notation.productions.push(id);
        notation.terminals.extend(self.sources[id as usize].spellings.iter().flatten().flatten());
        notation.terminals.extend(
            details
                .iter()
                .map(|detail| self.annex.terminal(detail.sort))
                .filter(|&terminal| terminal != Terminal::IDENTIFIER),
        );
        notation.brackets = notation.brackets.or(brackets);
        self.annex.details.insert(id, details);
    }

    fn reading(&self, hole: &core::Hole, ty: TypeId) -> (Reading, Detail) {
        let ty = &self.semantics.types[ty];
        let element = ty.arguments.first().filter(|_| hole.repetition.is_some());
        let definition = &element.map_or(ty, |&element| &self.semantics.types[element]).definition;
        let occurrence = match definition {
            Definition::Primitive(PrimitiveType::Int) => Reading::Index,
            Definition::Primitive(PrimitiveType::String) => Reading::Name,
            _ => Reading::Unwritten,
        };
        let plain = Detail::default();
        let of_sort = |sort| Detail { sort: self.sorts.get(&sort).copied(), ..Detail::default() };
        let at = |position| Detail { position: Some(position), ..Detail::default() };
        match hole.reading {
            core::Reading::Notation(id) => match self.notation(id.raw()).builtin() {
                None => (Reading::Notation(id.raw()), plain),
                Some(BuiltinNotation::Use(sort)) => (occurrence, of_sort(sort)),
                Some(BuiltinNotation::Line) => (Reading::Number, at(Position::Line)),
                Some(BuiltinNotation::Column) => (Reading::Number, at(Position::Column)),
                Some(_) => (Reading::Identifier, of_sort(id)),
            },
            core::Reading::Number => (Reading::Number, plain),
            core::Reading::Identifier => (Reading::Identifier, plain),
            core::Reading::Quoted => (Reading::Quoted, plain),
            core::Reading::Occurrence => (occurrence, plain),
            core::Reading::Unspecified => (Reading::Unwritten, plain),
        }
    }
}

fn position(written: &[VariableId], variable: &VariableId) -> Option<u32> {
    written.iter().position(|hole| hole == variable).map(|position| position as u32)
}

fn meaning(term: &Term, written: &[VariableId]) -> Meaning {
    match term {
        Term::Variable(variable) => position(written, variable).map_or(Meaning::Any, Meaning::Hole),
        Term::Construct(constructor, fields) => Meaning::Construct(
            constructor.raw(),
            fields.iter().map(|field| meaning(field, written)).collect(),
        ),
        Term::Literal(Literal::Int(number)) => Meaning::Int(number.to_string()),
        Term::Literal(Literal::String(text)) => Meaning::String(text.clone()),
    }
}
