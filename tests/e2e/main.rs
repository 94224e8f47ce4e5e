//! End-to-end tests, through the binary, rustc and Coq. They are one program, so that it links once.

mod agreement;
mod cbpv;
mod certificates;
mod command_line;
mod comparing;
mod derivation;
mod docs;
mod formatting;
mod lambda;
mod languages;
mod library;
mod newcomers;
mod notations;
mod planning;
mod projects;
mod random;
mod regeneration;
mod rules;
mod running;
mod rust;
mod styles;
mod support;
mod tracing;
mod uncomputation;
mod unfolding;
