//! The layering that the folders promise, where the compiler cannot check it.

use std::fs;
use std::path::Path;

use crate::support::REPOSITORY;

#[test]
fn each_floor_of_the_language_uses_only_those_before_it() {
    let front = ["front::", "crate::syntax", "crate::load", "crate::format"];
    let engine = ["engine::", "crate::plan", "crate::interpreter", "crate::Interpreter"];
    for (floor, later) in [("core", [front, engine].concat()), ("front", engine.to_vec())] {
        let pattern = Path::new(REPOSITORY).join(format!("skel-lang/src/{floor}/**/*.rs"));
        let files: Vec<_> = glob::glob(pattern.to_str().unwrap()).unwrap().flatten().collect();
        assert!(!files.is_empty());
        let is_test =
            |file: &Path| file.iter().rev().take(2).any(|it| it == "tests" || it == "tests.rs");
        for file in files.iter().filter(|file| !is_test(file)) {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("\nmod tests {").next().unwrap();
            let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
            for line in lines {
                assert!(!later.iter().any(|path| line.contains(path)), "{file:?}: {line}");
            }
        }
    }
}
