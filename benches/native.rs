//! `skel run --native` on a user's copy of `lox`: the first build, a rebuild, and a start from the cache.

use std::fs;

use crate::harness::Bench;

pub fn run(bench: &Bench) {
    let (copy, cache) = (bench.folder.join("my-lox"), bench.folder.join("cache"));
    for stale in [&copy, &cache] {
        // It is absent on a first run.
        let _ = fs::remove_dir_all(stale);
    }
    bench.once(&mut bench.skel(&["new", "my-lox", "--from", "lox"]));
    let mut direct = bench.skel(&["run", "my-lox/lox.sk", "-e", "print nil;"]);
    let mut native = bench.skel(&["run", "my-lox/lox.sk", "-e", "print nil;", "--native"]);
    native.env("SKEL_CACHE", &cache);

    bench.report("lox --native, with an empty cache", &bench.once(&mut native));
    let values = copy.join("values.sk");
    let text = fs::read_to_string(&values).expect("the copy has this file");
    fs::write(&values, text.replace("\"nil\"", "\"none\"")).expect("the copy can be written");
    let edited = bench.once(&mut native);
    assert_eq!(edited.output, "none\n");
    bench.report("  after an edit", &edited);
    bench.report("  from the cache", &bench.measure(&mut native));
    bench.report("  the same program without --native", &bench.measure(&mut direct));
}
