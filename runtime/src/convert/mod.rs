//! Values to and from the engine-neutral [`Tree`](crate::text::Tree), at any depth.
//!
//! An engine implements the two traits for its own variants; the library's types are done here.

mod read;
mod write;

pub use read::{FromTree, Reader};
pub use write::{ToTree, Writer};

/// Calls a macro with the tuples that the standard traits of Rust cover.
macro_rules! for_tuples {
    ($implement:ident) => {
        $implement! {
            ()
            (A 0, B 1)
            (A 0, B 1, C 2)
            (A 0, B 1, C 2, D 3)
            (A 0, B 1, C 2, D 3, E 4)
            (A 0, B 1, C 2, D 3, E 4, F 5)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10)
            (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11)
        }
    };
}

use for_tuples;

#[cfg(test)]
mod tests;
