//! The components of a configuration as text, with what changed in each.

use skel_lang::core::TypeId;
use skel_lang::interpreter::{Excerpt, Excerpter, Sample};
use skel_runtime::text::{Schema, Syntax, Tree};

use super::row::{Part, Role};

pub struct Parts<'a> {
    schema: &'a Schema,
    syntax: Syntax,
    excerpter: Excerpter<'a>,
    /// The latest of each component, since most steps leave most of them alone.
    printed: Vec<Option<(TypeId, Tree, String)>>,
}

impl<'a> Parts<'a> {
    pub fn new(schema: &'a Schema, syntax: Syntax) -> Self {
        Parts { schema, syntax, excerpter: Excerpter::new(schema, syntax), printed: Vec::new() }
    }

    /// Each has at least `length` bytes around what differs from `earlier`. One that has no name is
    /// called after its type.
    pub fn of(
        &mut self,
        sample: &Sample,
        earlier: Option<&Sample>,
        names: &[&str],
        separator: &'static str,
        length: usize,
    ) -> Vec<Part> {
        let excerpts = self.excerpter.excerpts(sample, earlier, length);
        self.printed.resize(self.printed.len().max(excerpts.len()), None);
        let parts = excerpts.into_iter().zip(sample.types()).enumerate();
        let parts = parts.map(|(position, (Excerpt { tree, changed, .. }, &ty))| {
            let (text, changed) = match (changed, self.printed[position].take()) {
                (Some(node), _) => self.schema.print_marked(&tree, ty.raw(), self.syntax, node),
                (None, Some(old)) if old.0 == ty && old.1 == tree => (old.2, None),
                (None, _) => (self.schema.print(&tree, ty.raw(), self.syntax), None),
            };
            self.printed[position] = Some((ty, tree, text.clone()));
            let name = names.get(position).copied().filter(|name| !name.is_empty());
            let role = Role {
                name: name.unwrap_or(&self.schema.types[ty.index()].label).to_owned(),
                lead: if position == 0 { "" } else { separator },
            };
            Part { role, text, changed }
        });
        parts.collect()
    }
}
