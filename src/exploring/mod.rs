//! What `skel explore` reports and draws.

mod drawing;
mod findings;
mod states;

pub use drawing::Drawing;
pub use findings::Findings;
pub use states::{Shown, States};
