//! Tests that need a browser or TeX. `make test-rendering` installs those and runs them.

mod graph;
mod latex;
mod stepper;
#[expect(dead_code, reason = "the end-to-end tests use the rest")]
#[path = "../e2e/support.rs"]
mod support;
