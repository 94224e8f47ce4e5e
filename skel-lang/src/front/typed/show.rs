//! Types as the user would write them.

use super::{Head, Ty, TypeName, Types};

/// Writes types that have no solved unknown.
pub(crate) struct TypeWriter<'a> {
    pub types: &'a Types,
    /// Those of the declaration at hand.
    pub parameters: Vec<&'a str>,
    pub name: &'a dyn Fn(TypeName) -> String,
}

impl TypeWriter<'_> {
    pub fn show(&self, ty: Ty) -> String {
        let mut text = String::new();
        self.write(ty, &mut text);
        text
    }

    fn write(&self, ty: Ty, text: &mut String) {
        let parts = self.types.parts(ty);
        match self.types.head(ty) {
            Head::Named(name) => {
                text.push_str(&(self.name)(name));
                if !parts.is_empty() {
                    self.write_all(['<', '>'], &parts, text);
                }
            }
            Head::Tuple => self.write_all(['(', ')'], &parts, text),
            Head::Function => {
                match self.types.head(parts[0]) {
                    Head::Function => self.write_all(['(', ')'], &parts[..1], text),
                    _ => self.write(parts[0], text),
                }
                text.push_str(" -> ");
                self.write(parts[1], text);
            }
            Head::Parameter(position) => {
                text.push_str(self.parameters.get(position).unwrap_or(&"_"));
            }
            Head::Unknown | Head::Error => text.push('_'),
        }
    }

    fn write_all(&self, [open, close]: [char; 2], types: &[Ty], text: &mut String) {
        text.push(open);
        for (position, &ty) in types.iter().enumerate() {
            text.push_str(if position > 0 { ", " } else { "" });
            self.write(ty, text);
        }
        text.push(close);
    }
}
