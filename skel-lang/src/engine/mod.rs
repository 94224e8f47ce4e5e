//! Running core: the plan that both engines follow, and the direct interpreter.

pub mod interpreter;
pub mod plan;
