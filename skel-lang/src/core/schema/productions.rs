//! Turns declared productions into the runtime's, and numbers their tokens.

use indexmap::IndexSet;
use skel_runtime::text::grammar::{
    Grammar, Grouping, Hole, Item, Meaning, Notation, Production, Reading, Spelling, Terminal,
};

use crate::core::{
    self, Definition, Literal, Precedence, PrimitiveType, Semantics, Term, TypeId, VariableId,
};
use crate::{Diagnostic, Span};

/// A grammar with no automaton yet, and what building one needs beside it.
#[derive(Clone)]
pub(super) struct Declared<'a> {
    pub semantics: &'a Semantics,
    pub grammar: Grammar,
    /// One for each production.
    pub sources: Vec<Source>,
    terminals: IndexSet<Terminal>,
}

#[derive(Clone)]
pub(super) struct Source {
    pub notation: u32,
    pub precedence: Option<Precedence>,
    /// For each item, the terminals of each spelling of its token, or of its separator.
    pub spellings: Vec<Vec<Vec<u32>>>,
    pub span: Span,
}

impl<'a> Declared<'a> {
    pub fn new(semantics: &'a Semantics) -> Result<Self, Vec<Diagnostic>> {
        let syntax = &semantics.syntax;
        let grammar = Grammar {
            open_programs: syntax.open_programs,
            terminals: Terminal::FIRST.into(),
            ..Grammar::default()
        };
        let mut declared =
            Declared { semantics, grammar, sources: Vec::new(), terminals: Terminal::FIRST.into() };
        for (id, notation) in syntax.notations.iter_enumerated() {
            declared.grammar.notations.push(Notation {
                name: notation.name.clone(),
                ty: notation.ty.raw(),
                productions: Vec::new(),
                terminals: Vec::new(),
                start: None,
                brackets: None,
            });
            notation.productions.iter().for_each(|production| declared.add(id.raw(), production));
        }
        let errors: Vec<Diagnostic> = syntax
            .comments
            .iter()
            .filter_map(|comment| declared.add_comment(comment).err())
            .collect();
        if errors.is_empty() { Ok(declared) } else { Err(errors) }
    }

    /// Adds `"(" t ")" -> t`.
    pub fn add_parentheses(&mut self, notation: u32) {
        let &core::Notation { ty, span, .. } = self.notation(notation);
        let variable = VariableId::new(0);
        let reading = core::Reading::Notation(core::NotationId::from_raw(notation));
        let token = |text: &str| core::Item::Token(vec![text.to_owned()], span);
        let hole = core::Item::Hole(core::Hole {
            variable,
            reading,
            repetition: None,
            binders: Vec::new(),
            span,
        });
        let production = core::Production {
            precedence: None,
            items: vec![token("("), hole, token(")")],
            meaning: Term::Variable(variable),
            holes: [core::Variable::new("t", ty)].into_iter().collect(),
            span,
        };
        self.add(notation, &production);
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
        for item in &production.items {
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
            spellings.push(terminals);
            let core::Item::Hole(hole) = item else {
                items.extend(printed.map(Item::Token));
                continue;
            };
            let ty = production.holes[hole.variable].ty;
            items.push(Item::Hole(holes.len() as u32));
            holes.push(Hole {
                ty: ty.raw(),
                reading: self.reading(hole, ty),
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
            span: production.span,
        });
        let brackets = self.is_brackets(id).then_some(id);
        let notation = &mut self.grammar.notations[notation as usize];
        notation.productions.push(id);
        notation.terminals.extend(self.sources[id as usize].spellings.iter().flatten().flatten());
        notation.brackets = notation.brackets.or(brackets);
    }

    fn reading(&self, hole: &core::Hole, ty: TypeId) -> Reading {
        let ty = &self.semantics.types[ty];
        let element = ty.arguments.first().filter(|_| hole.repetition.is_some());
        let definition = &element.map_or(ty, |&element| &self.semantics.types[element]).definition;
        match hole.reading {
            core::Reading::Notation(notation) => Reading::Notation(notation.raw()),
            core::Reading::Number => Reading::Number,
            core::Reading::Identifier => Reading::Identifier,
            core::Reading::Quoted => Reading::Quoted,
            core::Reading::Occurrence => match definition {
                Definition::Primitive(PrimitiveType::Int) => Reading::Index,
                Definition::Primitive(PrimitiveType::String) => Reading::Name,
                _ => Reading::Unwritten,
            },
            core::Reading::Unspecified => Reading::Unwritten,
        }
    }

    /// Spaces cut a token into several terminals, and otherwise only say how it prints.
    fn terminals_of(&mut self, text: &str) -> Vec<u32> {
        let number = |word: &str| {
            let terminal = Terminal::Fixed(word.to_owned());
            let (number, is_new) = self.terminals.insert_full(terminal.clone());
            self.grammar.terminals.extend(is_new.then_some(terminal));
            number as u32
        };
        text.split_whitespace().map(number).collect()
    }

    fn add_comment(&mut self, comment: &core::CommentSyntax) -> Result<(), Diagnostic> {
        let (open, close) = (comment.open.trim(), comment.close.as_deref().map(str::trim));
        if open.is_empty() || close == Some("") {
            return Err(Diagnostic::error("a comment cannot open or close with a blank token")
                .at(comment.span, ""));
        }
        if let Some(terminal) = self.terminals.get_index_of(&Terminal::Fixed(open.to_owned())) {
            let mut error =
                Diagnostic::error(format!("`{open}` both opens a comment and is a token"))
                    .at(comment.span, "the comment");
            let uses_it = |source: &&Source| {
                source.spellings.iter().flatten().flatten().any(|&used| used as usize == terminal)
            };
            if let Some(source) = self.sources.iter().find(uses_it) {
                error = error.because(source.span, "this production could never be read");
            }
            return Err(error);
        }
        self.grammar.comments.push((open.to_owned(), close.map(str::to_owned)));
        Ok(())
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
