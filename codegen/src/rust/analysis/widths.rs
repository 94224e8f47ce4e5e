//! Which values fit in two registers. A recursion that returns through memory is up to a third slower.

use std::collections::HashSet;

use skel_lang::core::{ConstructorId, IndexVec, Semantics, TypeId};

use super::Form;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    /// A tag alone, such as a `bool`.
    Byte,
    /// A word that is copied.
    Bits,
    /// A word that may point to something.
    Word,
    /// A tag and a word, which Rust keeps in two registers.
    Pair,
    /// Two words that Rust keeps in memory, as their variants are not laid out alike.
    Mixed,
    Wide,
}

pub(super) struct Widths<'a> {
    pub(super) semantics: &'a Semantics,
    pub(super) forms: &'a IndexVec<TypeId, Form>,
    pub(super) recursive: &'a HashSet<TypeId>,
    pub(super) boxed: &'a mut HashSet<ConstructorId>,
}

impl Widths<'_> {
    pub(super) fn of(&self, ty: TypeId) -> Width {
        let payloads = || Vec::from_iter(self.with_fields(ty).map(|one| self.payload(one)));
        match self.forms[ty] {
            Form::Bool => Width::Byte,
            Form::Float => Width::Bits,
            Form::Primitive(_) | Form::List => Width::Word,
            Form::Record if payloads() == [Width::Word] => Width::Word,
            Form::Unspecified | Form::Tuple | Form::Record => Width::Wide,
            Form::Option | Form::Enum => {
                let payloads = payloads();
                let count =
                    |these: &[Width]| payloads.iter().filter(|it| these.contains(it)).count();
                // An inner enum lends the outer its tag, unless a field that is copied needs a wide one.
                let inner = count(&[Width::Pair, Width::Mixed]);
                match (inner, count(&[Width::Byte]), count(&[Width::Bits])) {
                    _ if payloads.is_empty() => Width::Byte,
                    _ if count(&[Width::Wide]) > 0 => Width::Wide,
                    (0, 0, _) => Width::Pair,
                    (1, ..) if payloads.len() == 1 => payloads[0],
                    (0, ..) | (1, 0, 0) => Width::Mixed,
                    _ => Width::Wide,
                }
            }
        }
    }

    /// Boxes what makes an outcome wider than two words, but never its first constructor with
    /// fields: that is the usual outcome, and the others are exceptions.
    pub(super) fn narrow(&mut self, ty: TypeId) {
        if !matches!(self.forms[ty], Form::Enum | Form::Option) || self.recursive.contains(&ty) {
            return;
        }
        let mut has_room = true;
        for (rank, one) in Vec::from_iter(self.with_fields(ty)).into_iter().enumerate() {
            if let ([field], true) = (&self.semantics.constructors[one].fields[..], has_room) {
                self.narrow(*field);
            }
            match self.payload(one) {
                Width::Word => {}
                Width::Byte | Width::Bits => has_room = false,
                Width::Pair | Width::Mixed if has_room => has_room = false,
                _ if rank == 0 => return,
                _ => _ = self.boxed.insert(one),
            }
        }
    }

    fn with_fields(&self, ty: TypeId) -> impl Iterator<Item = ConstructorId> {
        let all = self.semantics.constructors_of(ty).iter().copied();
        all.filter(|one| !self.semantics.constructors[*one].fields.is_empty())
    }

    fn payload(&self, constructor: ConstructorId) -> Width {
        match self.semantics.constructors[constructor].fields[..] {
            _ if self.boxed.contains(&constructor) => Width::Word,
            [field] => self.of(field),
            _ => Width::Wide,
        }
    }
}
