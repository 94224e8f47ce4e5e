//! Lists this crate's sources and dependencies for `src/source.rs`.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=Cargo.toml");
    let mut files = Vec::new();
    list(Path::new("src"), &mut files)?;
    files.sort();
    // Packaging rewrites the manifest, and keeps ours under another name.
    let manifest =
        fs::read_to_string("Cargo.toml.orig").or_else(|_| fs::read_to_string("Cargo.toml"))?;
    let dependencies: String = (manifest.lines())
        .skip_while(|line| *line != "[dependencies]")
        .skip(1)
        .take_while(|line| !line.is_empty() && !line.starts_with('['))
        .flat_map(|line| [line, "\n"])
        .collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo runs this script"));
    fs::write(out.join("files.rs"), format!("&{files:?}"))?;
    fs::write(out.join("dependencies.toml"), dependencies)
}

/// Adds each source file but the tests, which are in `tests` modules at the end of a file.
fn list(folder: &Path, files: &mut Vec<(String, String)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.file_stem().is_some_and(|stem| stem == "tests")
            || path == Path::new("src/source.rs")
        {
            continue;
        }
        if path.is_dir() {
            list(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let name = Vec::from_iter(path.iter().skip(1).map(|part| part.to_string_lossy()));
            let text = fs::read_to_string(&path)?.replace("\r\n", "\n");
            let text = text.replace("#[cfg(test)]\nmod tests;\n", "");
            let code = text.split("\n#[cfg(test)]\nmod tests {").next().unwrap_or_default();
            files.push((name.join("/"), format!("{}\n", code.trim_end())));
        }
    }
    Ok(())
}
