//! This crate as text, for a generated package to carry as a module.

/// The lines of this crate's `[dependencies]`.
pub const DEPENDENCIES: &str = include_str!(concat!(env!("OUT_DIR"), "/dependencies.toml"));

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// The path and the text of each file of a copy that is to be the module `crate::<module>`. Paths
/// are relative to the module's folder, and the first file to read is `mod.rs`.
pub fn files(module: &str) -> Vec<(String, String)> {
    let relocate = |text: &str| text.replace("crate::", &format!("crate::{module}::"));
    let copy = |&(path, text): &(&str, &str)| match path {
        "lib.rs" => ("mod.rs".to_owned(), relocate(text).replace("pub mod source;\n", "")),
        _ => (path.to_owned(), relocate(text)),
    };
    FILES.iter().map(copy).collect()
}
