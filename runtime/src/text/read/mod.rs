//! Text to a tree.
//!
//! Constructor syntax goes through `layout` and `typing`, and then `closed`. A notation goes
//! through `parser` and `elaborate`.

mod closed;
mod cursor;
mod elaborate;
mod error;
mod layout;
mod parser;
mod typing;

pub use error::ReadError;

use super::grammar::Reading;
use super::schema::{Kind, Schema, Syntax};
use super::tree::{Node, Tree};

impl Schema {
    /// Reads a value of type `ty`.
    pub fn read(&self, ty: u32, text: &str, syntax: Syntax) -> Result<Tree, ReadError> {
        let notation = self.types[ty as usize].notation.filter(|_| syntax == Syntax::Notation);
        let Some(notation) = notation else {
            return self.read_constructors(ty, text);
        };
        let tree = match self.grammar.notation(notation).start {
            Some(start) => parser::parse(self, ty, start, text)
                .and_then(|parse| elaborate::elaborate(self, &parse, text)),
            None => self.read_constructors(ty, text),
        };
        tree.map_err(|error| match (self.read_constructors(ty, text), self.unreadable_hole(ty)) {
            (Ok(_), _) => {
                error.note("this is constructor syntax: pass `--terms`, or name the file `*.term`")
            }
            (_, Some(label)) => error.note(format!(
                "`{label}` has no notation, so no production with a hole of that type is read"
            )),
            _ => error,
        })
    }

    /// Reads the value of a parameter, in either syntax. A string needs no quotes, and a
    /// constructor without an argument matches whatever its case, `-` and `_`.
    pub fn read_setting(&self, ty: u32, text: &str) -> Result<Tree, ReadError> {
        let strict = (self.read(ty, text, Syntax::Notation))
            .or_else(|error| self.read_constructors(ty, text).map_err(|_| error));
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

    fn read_constructors(&self, ty: u32, text: &str) -> Result<Tree, ReadError> {
        let layout = layout::parse(text)?;
        let (tree, places) = typing::build(self, ty, &layout, text)?;
        closed::check(self, &tree, &places)?;
        Ok(tree)
    }
}
