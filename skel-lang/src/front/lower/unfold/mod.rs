//! Unfolds monads, from core to core: a function that returns an action takes the action's
//! parameters, and what only hands actions on is written out where it is used.
//!
//! The results of a semantics, their order, its counts and its effects all stay as they are. So
//! does every closure that is kept as a value. `monads` says which types and functions are concerned.
//! Each way to call such a function is one of its `variants`, whose body goes round these passes:
//!
//! | Pass | Job |
//! |---|---|
//! | `reduce`, `binding`, `calls` | Inlines the monad's functions and known closures, and settles known matches |
//! | `tidy` | Drops the `let`s that this leaves |
//! | `fuse` | Joins the making of an action to its one run, where their `behaviour` allows |
//! | `join` | Moves the test for an exception into the branching whose result it tests |
//! | `outline` | Cuts a rule that has grown too deep |
//!
//! Then `names` names what was added, and `collect` drops what is no longer used.

mod behaviour;
mod binding;
mod calls;
mod collect;
mod descent;
mod draft;
mod fuse;
mod join;
mod monads;
mod names;
mod outline;
mod patterns;
mod reach;
mod reduce;
mod tidy;
mod value;
mod variants;

use crate::core::Semantics;
use crate::{Sources, with_stack};
use behaviour::Behaviours;
use monads::Monads;
use variants::{Limits, Variants};

/// `semantics` with its monads passed by hand, or nothing if it has none to unfold.
///
/// `sources` are those that it was loaded with. The functions that `procedures` name are not
/// inlined, and answer to the same names. The result has its own numbers for all declarations.
pub fn unfold(
    semantics: &Semantics,
    sources: &Sources,
    procedures: &[String],
) -> Option<Semantics> {
    with_stack(|| {
        let monads = Monads::find(semantics, sources, procedures)?;
        let behaviours = Behaviours::new(semantics);
        let mut limits = Limits::default();
        // What has hit a limit is made again, so that no half-unfolded copy of it is left.
        loop {
            let mut variants = Variants::new(&monads, &behaviours, limits.clone());
            let reached = reach::reach(&mut variants);
            if variants.limits == limits {
                return variants.has_unfolded.then(|| collect::collect(variants, reached));
            }
            limits = variants.limits;
        }
    })
}
