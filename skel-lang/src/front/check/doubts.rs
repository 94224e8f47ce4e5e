//! Keeps quiet about what may only follow from a syntax error or a missing file.

use super::scope::Table;
use super::{Checker, LIBRARY};
use crate::Diagnostic;
use crate::front::syntax::Lost;
use crate::front::syntax::ast::Name;

/// A missing file may hide any name of the library. With these, that makes no difference that shows.
const TRUSTED: [&str; 4] = ["int", "float", "string", "bool"];

impl<'a> Checker<'a> {
    pub(super) fn lost(&self) -> &'a Lost {
        &self.input.modules[self.current].extras.lost
    }

    /// Whether a bare name is a hole, or may mean something that is lost.
    pub(super) fn is_in_doubt<Entry>(&self, name: &str, table: Table<'a, Entry>) -> bool {
        if !self.input.is_broken {
            return false;
        }
        let mut may_be_hidden = false;
        for &layer in self.scopes[self.current].layers.iter().filter(|_| !name.is_empty()) {
            let lost = &self.input.modules[layer].extras.lost;
            if table(&self.scopes[layer]).contains_key(name) {
                return may_be_hidden && layer == LIBRARY && !TRUSTED.contains(&name);
            } else if lost.names.contains(name) && !TRUSTED.contains(&name) {
                return true;
            }
            may_be_hidden |= lost.is_anything;
        }
        may_be_hidden || self.is_lost_word(name)
    }

    /// Whether a broken type seems to have a member of this name.
    pub(super) fn is_lost_member(&self, name: &str) -> bool {
        self.input.is_broken && self.all_lost().any(|lost| lost.names.contains(name))
    }

    /// Reports a name that was not found, unless what is lost in any module may declare it.
    pub(super) fn report_missing(&mut self, name: &Name, error: Diagnostic) {
        if self.is_lost_word(&name.text) || self.all_lost().any(|lost| lost.is_anything) {
            self.faults += 1;
        } else {
            self.index.iter_mut().for_each(|index| _ = index.unknown.insert(name.text.clone()));
            self.report(error);
        }
    }

    /// A warning is about the whole of something, which is not there.
    pub(super) fn forget_consequences(&mut self) {
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        diagnostics.retain(|it| it.is_error() && !self.all_lost().any(|lost| lost.explains(it)));
        self.diagnostics = diagnostics;
    }

    fn is_lost_word(&self, name: &str) -> bool {
        let word = name.to_lowercase();
        name.is_empty() || self.all_lost().any(|lost| lost.words.contains(&word))
    }

    fn all_lost(&self) -> impl Iterator<Item = &'a Lost> + use<'a> {
        self.input.modules.iter().map(|module| &module.extras.lost)
    }
}
