//! The place, the meaning and the type of every name, for those who ask about the text.

use std::collections::{HashMap, HashSet};

use super::Checker;
use super::missing::Gap;
use crate::Span;
use crate::core::{CounterId, Form, Origin, PeakId};
use crate::front::syntax::ast::{DeclarationKind, Name};
use crate::front::typed::{LocalId, Ty, TypeDefinition, TypeName, ValueBody, ValueId};

/// What a name means. What has no number goes by the place where it is first declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Type(TypeName),
    TypeParameter(Span),
    /// A constructor or a field, by its position.
    Member(TypeName, usize),
    Value(ValueId),
    /// A variable, a hole or a wildcard.
    Local(Span),
    Binder(Span),
    Counter(CounterId),
    Peak(PeakId),
    /// A notation, a token class or a sort.
    Notation(Span),
    File(u32),
}

pub(crate) struct Occurrence {
    pub span: Span,
    pub target: Target,
    pub declares: bool,
    /// At the type arguments of this place. [`Ty::ERROR`] for what has no type.
    pub ty: Ty,
}

/// What may stand in the place of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Slot {
    Type,
    /// With the type that is expected.
    Term(Ty),
    Pattern(Ty),
    /// With the type of the record.
    Field(Ty),
}

/// What one module sees and declares.
pub(crate) struct Names {
    pub layers: Vec<usize>,
    pub modules: HashMap<String, usize>,
    pub types: HashMap<String, TypeName>,
    pub values: HashMap<String, ValueId>,
    pub members: HashMap<String, Vec<TypeName>>,
}

#[derive(Default)]
pub(crate) struct Index {
    /// Some more than once, and some of names that the parser made up.
    pub occurrences: Vec<Occurrence>,
    pub slots: Vec<(Span, Slot)>,
    /// The names that are declared nowhere.
    pub unknown: HashSet<String>,
    /// One for each module.
    pub names: Vec<Names>,
    pub gaps: Vec<Gap>,
    /// What the semantics leaves unspecified, and the instance too.
    pub unspecified: Vec<Target>,
    /// Whether the program can be lowered, with its faulty terms taken for unspecified.
    pub is_sound: bool,
    /// The terms whose type is not known. The program has `()` for it.
    pub untyped: HashSet<ValueId>,
    /// Those of the body at hand.
    locals: HashMap<LocalId, Span>,
    /// The terms with a fault, and how many faults they have in all.
    faulty: HashSet<ValueId>,
    faults_of_terms: usize,
}

impl Checker<'_> {
    pub(super) fn note_use(&mut self, span: Span, target: Target, ty: Ty) {
        self.note(Occurrence { span, target, declares: false, ty });
    }

    pub(super) fn note_declaration(&mut self, span: Span, target: Target, ty: Ty) {
        self.note(Occurrence { span, target, declares: true, ty });
    }

    /// The first mention of a variable binds it, as does each in another alternative of its pattern.
    pub(super) fn note_binding(&mut self, span: Span, first: Span, local: LocalId) {
        if let Some(index) = &mut self.index {
            index.locals.insert(local, first);
            self.note_declaration(span, Target::Local(first), self.locals.all[local].ty);
        }
    }

    pub(super) fn note_local(&mut self, span: Span, local: LocalId) {
        if let Some(&first) = self.index.as_ref().and_then(|index| index.locals.get(&local)) {
            self.note_use(span, Target::Local(first), self.locals.all[local].ty);
        }
    }

    pub(super) fn note_module(&mut self, span: Span, module: usize) {
        if let Some(&file) = self.input.modules[module].files.last() {
            self.note_use(span, Target::File(file), Ty::ERROR);
        }
    }

    pub(super) fn note_slot(&mut self, span: Span, slot: Slot) {
        self.index.iter_mut().for_each(|index| index.slots.push((span, slot)));
    }

    /// For a member of a type that is not known. If one type alone has the name, it is that one's.
    pub(super) fn guess_member(&mut self, name: &Name) {
        let owners = self.scopes.iter().filter_map(|scope| scope.members.get(name.text.as_str()));
        if self.index.is_some()
            && let [&owner] = Vec::from_iter(owners.flatten().take(2))[..]
            && let Some(members) = self.types.declarations[owner].members()
            && let Some(position) = members.get_index_of(&name.text)
        {
            self.note_use(name.span, Target::Member(owner, position), Ty::ERROR);
        }
    }

    /// Lays the faults since there were `earlier` ones to a term.
    pub(super) fn blame(&mut self, id: ValueId, earlier: usize) {
        if let Some(index) = self.index.as_mut().filter(|_| self.faults > earlier) {
            index.faulty.insert(id);
            index.faults_of_terms += self.faults - earlier;
        }
    }

    /// Also takes the bodies from the terms that have a fault.
    pub(super) fn finish_index(&mut self) -> Option<Index> {
        let mut index = self.index.take()?;
        let values = self.program.values.iter_enumerated().filter(|(_, value)| {
            value.heading.origin == Origin::Semantics
                && matches!(value.body, ValueBody::Unspecified)
        });
        let types = self.types.declarations.iter_enumerated().filter(|(_, ty)| {
            ty.heading.origin == Origin::Semantics
                && matches!(ty.definition, TypeDefinition::Unspecified)
        });
        index.unspecified.extend(types.map(|(name, _)| Target::Type(name)));
        index.unspecified.extend(values.map(|(id, _)| Target::Value(id)));
        index.gaps = self.gaps();
        index.gaps.retain(|gap| !index.faulty.contains(&gap.procedure));

        let is_in_terms = self.input.modules.iter().all(|module| {
            let declarations = module.file.declarations.iter();
            let mut broken = declarations.filter(|it| module.extras.lost.holds(it.span));
            broken.all(|it| matches!(it.kind, DeclarationKind::Value(_) | DeclarationKind::Hook(_)))
        });
        index.is_sound = is_in_terms && index.faults_of_terms == self.faults;
        for &id in &index.faulty {
            let value = &mut self.program.values[id];
            (value.body, value.form) = (ValueBody::Unspecified, Form::Function);
            if value.ty == Ty::ERROR {
                value.ty = Ty::UNIT;
                index.untyped.insert(id);
                self.program.entry.take_if(|entry| *entry == id);
            }
        }
        let names = self.scopes.iter().map(|scope| Names {
            layers: scope.layers.iter().copied().collect(),
            modules: owned(&scope.modules),
            types: owned(&scope.types),
            values: owned(&scope.values),
            members: owned(&scope.members),
        });
        index.names = names.collect();
        Some(index)
    }

    fn note(&mut self, occurrence: Occurrence) {
        if let Some(index) = &mut self.index {
            index.occurrences.push(occurrence);
        }
    }
}

fn owned<Entry: Clone>(table: &HashMap<&str, Entry>) -> HashMap<String, Entry> {
    table.iter().map(|(&name, entry)| (name.to_owned(), entry.clone())).collect()
}
