//! Any text is read in constructor syntax without a panic, and what is read prints and reads back.

#![no_main]

use std::sync::LazyLock;

use skel_runtime::text::{Schema, Syntax::Constructors};

const SEMANTICS: &str = "
type point = (x: int, name: string)
type value =
| Nothing | Number int | Text string | Pair (value, value) | Point point | Unit ((), bool)
| Many list<value> | Maybe option<(value, int)> | Table map<value, value> | Row array<value>
| Heap store<value>
val main (v: value) : value = v
";

static PROGRAMS: LazyLock<(Schema, u32)> =
    LazyLock::new(|| skel_fuzz::programs(SEMANTICS).unwrap());

libfuzzer_sys::fuzz_target!(|text: &str| {
    skel_fuzz::read_and_print(&PROGRAMS, text, Constructors, &[Constructors]);
});
