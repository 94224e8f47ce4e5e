//! Any text is read in a notation without a panic, and what is read prints and reads back.
//!
//! An input with a line `%%` brings its own semantics, above that line. Its notation may have
//! productions that only print, so its values are read back in constructor syntax alone.

#![no_main]

use std::sync::LazyLock;

use skel_runtime::text::Schema;
use skel_runtime::text::Syntax::{Constructors, Notation};

const SEMANTICS: &str = include_str!("notations.sk");

static PROGRAMS: LazyLock<(Schema, u32)> =
    LazyLock::new(|| skel_fuzz::programs(SEMANTICS).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((semantics, program)) = text.split_once("\n%%\n") else {
        return skel_fuzz::read_and_print(&PROGRAMS, text, Notation, &[Notation, Constructors]);
    };
    if let Some(programs) = skel_fuzz::programs(semantics) {
        skel_fuzz::read_and_print(&programs, program, Notation, &[Constructors]);
    }
});
