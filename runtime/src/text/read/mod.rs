//! Text to a tree.
//!
//! Constructor syntax goes through `layout` and `typing`, and then `closed`. A notation goes
//! through `parser` and `elaborate`.

mod closed;
mod cursor;
mod elaborate;
mod error;
mod layout;
mod lines;
mod parser;
mod scanner;
mod stack;
mod typing;
mod unexpected;

pub use error::ReadError;

use super::grammar::Reading;
use super::lexicon::Lexicon;
use super::pace::Pace;
use super::schema::{Kind, Schema, Syntax};
use super::tree::{Node, Tree};
use crate::Meter;

impl Schema {
    /// Reads a value of type `ty`.
    pub fn read(&self, ty: u32, text: &str, syntax: Syntax) -> Result<Tree, ReadError> {
        self.read_at(ty, text, syntax, &mut Pace::default())
    }

    /// Like [`Schema::read`], under the limits of a run. None if they halt the meter.
    pub fn read_within(
        &self,
        ty: u32,
        text: &str,
        syntax: Syntax,
        meter: &mut Meter,
    ) -> Option<Result<Tree, ReadError>> {
        let result = self.read_at(ty, text, syntax, &mut Pace::new(meter));
        (!meter.is_halted()).then_some(result)
    }

    /// Reads the value of a parameter, in either syntax. A string needs no quotes, and a
    /// constructor without an argument matches whatever its case, `-` and `_`.
    pub fn read_setting(&self, ty: u32, text: &str) -> Result<Tree, ReadError> {
        let strict = (self.read(ty, text, Syntax::Notation))
            .or_else(|error| self.read(ty, text, Syntax::Constructors).map_err(|_| error));
        strict.or_else(|error| {
            let plain = |name: &str| name.replace(['-', '_'], "").to_lowercase();
            let node = match self.kind(ty) {
                Kind::String => Node::String(text.to_owned()),
                Kind::Variant(_, constructors) => {
                    let named = constructors.iter().find(|&&constructor| {
                        let constructor = self.constructor(constructor);
                        constructor.fields.is_empty() && plain(&constructor.label) == plain(text)
                    });
                    Node::Construct(*named.ok_or(error)?)
                }
                _ => return Err(error),
            };
            let mut tree = Tree::default();
            tree.add(node, &[]);
            Ok(tree)
        })
    }

    /// The type of a hole that nothing can fill, in the notations of `ty`.
    fn unreadable_hole(&self, ty: u32) -> Option<&str> {
        let mut holes =
            self.notations_under(ty).into_iter().flat_map(|notation| self.holes_of(notation));
        holes.find(|hole| hole.reading == Reading::Unwritten).map(|hole| self.label(hole.ty))
    }

    pub(super) fn read_at(
        &self,
        ty: u32,
        text: &str,
        syntax: Syntax,
        pace: &mut Pace,
    ) -> Result<Tree, ReadError> {
        let notation = self.types[ty as usize].notation.filter(|_| syntax == Syntax::Notation);
        let Some(notation) = notation else {
            return self.read_constructors(ty, text, pace);
        };
        let tree = match self.grammar.notation(notation).start {
            Some(start) => self.read_notation(ty, start, text, pace),
            None => self.read_constructors(ty, text, pace),
        };
        tree.map_err(|error| {
            match (self.read_constructors(ty, text, pace), self.unreadable_hole(ty)) {
                (Ok(_), _) => error
                    .note("this is constructor syntax: pass `--terms`, or name the file `*.term`"),
                (_, Some(label)) => error.note(format!(
                    "`{label}` has no notation, so no production with a hole of that type is read"
                )),
                _ => error,
            }
        })
    }

    fn read_notation(
        &self,
        ty: u32,
        start: u32,
        text: &str,
        pace: &mut Pace,
    ) -> Result<Tree, ReadError> {
        let lexicon = Lexicon::new(self, ty);
        let parse = parser::parse(self, &lexicon, start, text, pace)?;
        elaborate::elaborate(self, &lexicon.annex, &parse, text, pace)
    }

    fn read_constructors(&self, ty: u32, text: &str, pace: &mut Pace) -> Result<Tree, ReadError> {
        let layout = layout::parse(text, pace)?;
        let (tree, places) = typing::build(self, ty, &layout, text, pace)?;
        closed::check(self, (&tree, ty), &places, pace)?;
        Ok(tree)
    }
}
