//! What the parser reads, and what it says about the rest.

use super::*;

#[test]
fn the_library_parses() {
    let (file, errors) = parse(0, include_str!("../../library/std.sk"));
    assert_eq!(errors, []);
    assert!(file.doc.starts_with("The standard library."));
    assert_eq!(file.declarations[0].doc, "An integer of any size.");
}
