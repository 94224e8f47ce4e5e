//! End-to-end tests, through the binary, rustc and Coq. They are one program, so that it links once.

mod docs;
mod random;
mod support;
