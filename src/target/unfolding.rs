//! When the monads of a target are unfolded.

use std::borrow::Cow;
use std::sync::Once;

use skel_lang::core::Semantics;
use skel_transform::Style;

use super::{Checked, Deriving};
use crate::terminal;

impl Checked {
    /// With its monads unfolded, if that is asked for. Big steps do not have to ask, since nothing
    /// that was generated from a semantics depends on them.
    pub fn unfolded(self, deriving: &Deriving, is_big_step: bool) -> Checked {
        let is_wanted = is_big_step || self.asks_to_unfold(deriving);
        match is_wanted.then(|| self.without_monads(deriving)).flatten() {
            Some(semantics) => Checked { semantics, is_unfolded: true, ..self },
            None => self,
        }
    }

    /// The semantics that a derivation starts from. Says so if it could have been unfolded.
    pub(super) fn to_derive(&self, deriving: &Deriving) -> Cow<'_, Semantics> {
        static NOTE: Once = Once::new();
        match self.without_monads(deriving) {
            Some(unfolded) if self.asks_to_unfold(deriving) => return Cow::Owned(unfolded),
            Some(_) => NOTE.call_once(|| {
                terminal::say(
                    "note: this reads and runs better with monads unfolded; see `--unfold` and `#unfold`",
                );
            }),
            None => {}
        }
        Cow::Borrowed(&self.semantics)
    }

    fn asks_to_unfold(&self, deriving: &Deriving) -> bool {
        deriving.unfold || self.sources.asks_to_unfold() || deriving.style() != Style::Paper
    }

    fn without_monads(&self, deriving: &Deriving) -> Option<Semantics> {
        let unfold = || skel_lang::unfold(&self.semantics, &self.sources, &deriving.procedures);
        (!self.is_unfolded).then(unfold).flatten()
    }
}
