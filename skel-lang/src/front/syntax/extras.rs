//! What a text says beside its syntax tree, whose kinds are fixed.
//!
//! The builder fills this in as it goes. Whatever belongs to a node of the tree is found by that
//! node's span.

use super::ast::Path;
use crate::{RuleName, Span};

#[derive(Debug, Default)]
pub(crate) struct Extras {
    /// Each `#unfold`.
    pub unfolds: Vec<Span>,
    /// What `#property` names.
    pub properties: Vec<Path>,
    pub rule_names: Vec<RuleName>,
}

impl Extras {
    /// Adds those of another text of the same module.
    pub fn append(&mut self, other: Extras) {
        let Extras { unfolds, properties, rule_names } = other;
        self.unfolds.extend(unfolds);
        self.properties.extend(properties);
        self.rule_names.extend(rule_names);
    }
}
