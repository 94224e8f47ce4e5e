//! The components of a configuration as text, with what changed in each.

use skel_codegen::rules::reading::Presenter;
use skel_lang::core::TypeId;
use skel_lang::interpreter::{Excerpt, Excerpter, Sample};
use skel_runtime::text::Tree;

use super::layout::Layout;
use super::row::{Part, Role};

pub struct Parts<'a> {
    presenter: &'a Presenter<'a>,
    excerpter: Excerpter<'a>,
    /// The latest of each component, since most steps leave most of them alone.
    printed: Vec<Option<(TypeId, Tree, String)>>,
}

impl<'a> Parts<'a> {
    pub fn new(presenter: &'a Presenter<'a>) -> Self {
        let excerpter = Excerpter::new(presenter.schema(), presenter.syntax());
        Parts { presenter, excerpter, printed: Vec::new() }
    }

    /// Each has at least `length` bytes around what differs from `earlier`.
    pub fn of(&mut self, layout: Layout, earlier: Option<&Sample>, length: usize) -> Vec<Part> {
        let Layout { values, components, stack } = layout;
        let excerpts = self.excerpter.excerpts(&values, earlier, length);
        self.printed.resize(self.printed.len().max(excerpts.len()), None);
        let parts = components.into_iter().map(|(position, role)| {
            let (Excerpt { tree, changed, .. }, ty) =
                (&excerpts[position], values.types()[position]);
            // What a pop uncovers is not new.
            let is_uncovered = stack == Some(position)
                && (tree.children(tree.root()).is_empty()
                    || earlier.is_some_and(|earlier| values.was_below(position, earlier)));
            let (text, changed) = match (changed.filter(|_| !is_uncovered), &self.printed[position])
            {
                (None, Some(old)) if old.0 == ty && old.1 == *tree => (old.2.clone(), None),
                (mark, _) => {
                    let (text, changed) = self.presenter.print(tree, ty, mark);
                    self.printed[position] = Some((ty, tree.clone(), text.clone()));
                    (text, changed)
                }
            };
            let label = &self.presenter.schema().types[ty.index()].label;
            let name = match &*role.name {
                "" => label.clone(),
                name if name == label || stack == Some(position) => name.to_owned(),
                name => format!("{name}: {label}"),
            };
            Part { role: Role { name, ..role }, text, changed }
        });
        parts.collect()
    }
}
