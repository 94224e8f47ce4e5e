//! Any bytes are checked without a panic. What parses is formatted once and for all, and what loads
//! is printed as a file that loads.

#![no_main]

use skel_lang::Sources;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(decoded) = skel_runtime::text::decode(bytes) else {
        return;
    };
    skel_lang::with_stack(|| {
        if skel_lang::syntax::parse(0, &decoded.text).1.is_empty() {
            let format = |bytes| skel_lang::format(&mut Sources::default(), "a.sk", bytes).unwrap();
            let once = format(bytes);
            assert!(format(&once) == once, "a second run changes the file");
        }
        if let Ok(semantics) = skel_fuzz::load(&decoded.text) {
            skel_lang::core::validate(&semantics).unwrap();
            let printed = skel_lang::print(&semantics);
            if let Err(report) = skel_fuzz::load(&printed) {
                panic!("{report}\n{printed}");
            }
        }
    });
});
