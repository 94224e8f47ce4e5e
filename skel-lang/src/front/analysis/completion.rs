//! The names that may be written at a place.

use std::collections::HashSet;
use std::ops::Range;

use super::{Analysis, Kind, Lexeme, Symbol, lexemes};
use crate::Span;
use crate::front::check::{Slot, Target};
use crate::front::syntax::ast::DeclarationKind;
use crate::front::syntax::scan::{DIRECTIVES, is_blank, is_letter};
use crate::front::typed::{Head, Ty, TypeName};

const DECLARATION_WORDS: [&str; 6] = ["type", "val", "hook", "binder", "open", "require"];
const SKELETON_WORDS: [&str; 10] =
    ["let", "in", "match", "with", "branch", "or", "end", "if", "then", "else"];

#[non_exhaustive]
pub struct Completion {
    pub name: String,
    pub kind: Kind,
    /// Its type, if it has one.
    pub detail: Option<String>,
    pub doc: String,
    /// Whether it has or gives the type that the place expects.
    pub fits: bool,
}

/// Where completions are asked for.
struct Place {
    file: u32,
    module: usize,
    /// The end of the last token up to the cursor.
    anchor: u32,
}

impl Analysis {
    /// The word that is being written at `offset`, and what may replace it, the nearest first.
    /// `modules` are the names that an import may have.
    pub fn completions(
        &self,
        file: u32,
        offset: u32,
        modules: impl FnOnce() -> Vec<String>,
    ) -> (Range<usize>, Vec<Completion>) {
        let (text, offset) = (self.text(file), offset as usize);
        let stem = text[..offset].trim_end_matches(is_letter);
        let word = stem.strip_suffix('#').unwrap_or(stem).len()..offset;
        let mut tokens = lexemes(text);
        let is_prose = |(token, lexeme): &(Range<usize>, Lexeme)| {
            let is_open = lexeme == &Lexeme::Unclosed && offset == token.end;
            !matches!(lexeme, Lexeme::Word | Lexeme::Keyword | Lexeme::Sign)
                && token.start < offset
                && (offset < token.end || is_open || !word.is_empty() && offset == token.end)
        };
        if tokens.iter().any(is_prose) {
            return (word, Vec::new());
        }
        tokens.retain(|(token, lexeme)| {
            token.end <= word.start && !matches!(lexeme, Lexeme::Comment | Lexeme::Documentation)
        });
        let back = |count| tokens.iter().nth_back(count).map_or("", |(it, _)| &text[it.clone()]);
        let anchor =
            if word.is_empty() { tokens.last().map_or(0, |(it, _)| it.end) } else { offset };
        let place = Place { file, module: self.module_of(file), anchor: anchor as u32 };
        let is_at_margin = word.start == 0 || text[..word.start].ends_with('\n');
        let slot = self.slot_at(&place, &word);
        let (counters, peaks) = (self.program.counters.indices(), self.program.peaks.indices());

        let mut all = match (back(0), slot) {
            _ if text[word.clone()].starts_with('#') => words(DIRECTIVES, Kind::Keyword),
            ("open" | "require", _) => words(modules(), Kind::Module),
            ("val" | "type" | "#counter" | "#peak" | "#parameter" | "#token" | "#sort", _) => {
                Vec::new()
            }
            ("#count", _) => self.offer(&place, counters.map(Target::Counter), Ty::ERROR),
            ("#measure", _) => self.offer(&place, peaks.map(Target::Peak), Ty::ERROR),
            ("::", _) => match self.index.names[place.module].modules.get(back(1)) {
                Some(&module) => self.declared(&place, &[module], slot),
                None => Vec::new(),
            },
            (".", _) if !matches!(slot, Slot::Field(_)) => Vec::new(),
            _ => self.in_scope(&place, slot),
        };
        if is_at_margin {
            all.splice(0..0, words(DECLARATION_WORDS, Kind::Keyword));
        }
        let mut seen = HashSet::new();
        all.retain(|it| {
            !it.name.is_empty() && seen.insert((it.name.clone(), it.kind == Kind::Field))
        });
        all.sort_by_key(|it| !it.fits);
        (word, all)
    }

    /// What the checker met there, or else a guess.
    fn slot_at(&self, place: &Place, word: &Range<usize>) -> Slot {
        let (file, anchor, text) = (place.file, place.anchor, self.text(place.file));
        let next = text.len() - text[anchor as usize..].trim_start_matches(is_blank).len();
        let starts = if word.is_empty() { [anchor, next as u32] } else { [word.start as u32; 2] };
        let mut slots = starts.into_iter().filter_map(|start| {
            self.index.slots.iter().find(|(span, _)| (span.file, span.start) == (file, start))
        });
        let declaration = self.declaration_at(Span { file, start: anchor, end: anchor });
        match (slots.next(), declaration.map(|it| &it.kind)) {
            (Some(&(_, slot)), _) => slot,
            (_, Some(DeclarationKind::Type(_))) => Slot::Type,
            (_, Some(DeclarationKind::Value(value))) if anchor <= value.ty.span.end => Slot::Type,
            _ => Slot::Term(Ty::ERROR),
        }
    }

    fn in_scope(&self, place: &Place, slot: Slot) -> Vec<Completion> {
        let names = &self.index.names[place.module];
        let here = Span { file: place.file, start: place.anchor, end: place.anchor };
        let mut all = match slot {
            Slot::Type => words(self.setting_at(here).parameters, Kind::TypeParameter),
            Slot::Term(expected) => self.variables(place, expected),
            Slot::Pattern(_) | Slot::Field(_) => Vec::new(),
        };
        if let Slot::Term(ty) | Slot::Pattern(ty) | Slot::Field(ty) = slot
            && let Some(owner) = self.owner(ty)
        {
            let members = (0..self.members[owner].len()).map(|at| Target::Member(owner, at));
            let members = self.offer(place, members, ty).into_iter();
            all.extend(
                members
                    .map(|it| Completion { fits: it.fits || !matches!(slot, Slot::Term(_)), ..it }),
            );
            if !matches!(slot, Slot::Term(_)) {
                return all;
            }
        }
        all.extend(self.declared(place, &names.layers, slot));
        if matches!(slot, Slot::Type | Slot::Term(_)) {
            let mut modules = Vec::from_iter(names.modules.keys());
            modules.sort();
            all.extend(words(modules, Kind::Module));
        }
        if matches!(slot, Slot::Term(_)) {
            all.extend(words(SKELETON_WORDS, Kind::Keyword));
        }
        all
    }

    fn variables(&self, place: &Place, expected: Ty) -> Vec<Completion> {
        let names = self.variables_at(place.file, place.anchor).into_iter().rev();
        let mentions = names.filter_map(|name| {
            self.mention_at(place.file, name.span.start).filter(|it| it.span == name.span)
        });
        let variables = mentions.map(|mention| Completion {
            name: self.name(mention.symbol).to_owned(),
            kind: Kind::Variable,
            detail: Some(self.type_of(mention)),
            doc: String::new(),
            fits: self.fits(mention.ty, expected),
        });
        variables.collect()
    }

    /// What these modules declare for a slot.
    fn declared(&self, place: &Place, modules: &[usize], slot: Slot) -> Vec<Completion> {
        let mut all = Vec::new();
        for names in modules.iter().map(|&module| &self.index.names[module]) {
            let members = |is_constructor: bool| {
                let named = (names.members.iter()).filter(move |(name, _)| {
                    name.starts_with(char::is_uppercase) == is_constructor
                });
                named.filter_map(|(name, owners)| {
                    Some(Target::Member(owners[0], self.members[owners[0]].get_index_of(name)?))
                })
            };
            let values = names.values.values().map(|&id| Target::Value(id));
            let (mut targets, expected): (Vec<_>, _) = match slot {
                Slot::Type => {
                    (names.types.values().map(|&it| Target::Type(it)).collect(), Ty::ERROR)
                }
                Slot::Term(ty) => (values.chain(members(true)).collect(), ty),
                Slot::Pattern(ty) => (members(true).collect(), ty),
                Slot::Field(_) => (members(false).collect(), Ty::ERROR),
            };
            targets.sort_by_key(|&target| self.name(Symbol(target)));
            all.extend(self.offer(place, targets, expected));
        }
        all
    }

    fn offer(
        &self,
        place: &Place,
        targets: impl IntoIterator<Item = Target>,
        expected: Ty,
    ) -> Vec<Completion> {
        let completions = targets.into_iter().map(Symbol).map(|symbol| Completion {
            name: self.name(symbol).to_owned(),
            kind: self.kind(symbol),
            detail: self.declared_type(symbol, place.module),
            doc: self.doc(symbol),
            fits: self.scheme(symbol).is_some_and(|(ty, _)| self.fits(ty, expected)),
        });
        completions.collect()
    }

    /// The variant or the record that `ty` is.
    fn owner(&self, ty: Ty) -> Option<TypeName> {
        let Head::Named(name) = self.types.borrow_mut().view(ty).0 else { return None };
        Some(name).filter(|&name| !self.members[name].is_empty())
    }

    /// Whether `ty`, or what it gives, has the name of the `expected` type. An alias counts as a name.
    fn fits(&self, ty: Ty, expected: Ty) -> bool {
        let mut types = self.types.borrow_mut();
        let (mut ty, expected) = (types.solved(ty, None), types.solved(expected, None));
        let wanted = [types.head(expected), types.view(expected).0];
        while types.head(ty) == Head::Function {
            ty = types.parts(ty)[1];
        }
        let heads = [types.head(ty), types.view(ty).0];
        heads.iter().any(|head| matches!(head, Head::Named(_)) && wanted.contains(head))
    }
}

fn words(names: impl IntoIterator<Item = impl ToString>, kind: Kind) -> Vec<Completion> {
    let word = |name| Completion { name, kind, detail: None, doc: String::new(), fits: false };
    names.into_iter().map(|name| word(name.to_string())).collect()
}
