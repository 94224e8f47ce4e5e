//! Embeds every folder that has a `catalog.txt`, and generates an interpreter for each name in it.
//!
//! `SKEL_GENERATE=imp,mad` limits generation to those names, for a quicker build. The others then
//! run on the direct interpreter.

use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use skel_codegen::rust::Build;

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> Outcome<()> {
    println!("cargo::rerun-if-env-changed=SKEL_GENERATE");
    println!("cargo::rerun-if-changed=.");
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let selection = env::var("SKEL_GENERATE").ok();
    let is_selected = |name: &str| {
        (selection.as_ref()).is_none_or(|names| names.split(',').any(|one| one.trim() == name))
    };
    let mut items = String::new();
    let mut entries = String::new();
    for (number, folder) in folders(&root)?.iter().enumerate() {
        writeln!(items, "static FILES_{number}: &[File] = &[")?;
        for file in files_under(folder)? {
            let path = portable(file.strip_prefix(folder)?);
            let bytes = format!("include_bytes!({file:?})");
            writeln!(items, "File {{ path: {path:?}, bytes: {bytes} }},")?;
        }
        writeln!(items, "];")?;
        let folder_name = portable(folder.strip_prefix(&root)?);
        for [name, sample, summary] in catalog(folder)? {
            let generated = match is_selected(&name) {
                true => format!("Some({})", generate(folder, &name, &mut items)?),
                false => "None".to_owned(),
            };
            writeln!(
                entries,
                "Bundled {{ name: {name:?}, summary: {summary:?}, sample: {sample:?}, \
                 folder: {folder_name:?}, files: FILES_{number}, generated: {generated} }},"
            )?;
        }
    }
    writeln!(items, "static CATALOG: &[Bundled] = &[\n{entries}];")?;
    let out = PathBuf::from(env::var("OUT_DIR")?);
    Ok(fs::write(out.join("catalog.rs"), items)?)
}

/// Adds the interpreter of `name` to `items`, and gives the expression of its `Generated`.
fn generate(folder: &Path, name: &str, items: &mut String) -> Outcome<String> {
    let semantics = folder.join(format!("{name}.sk"));
    Build::new(semantics).engine_only().run()?;
    writeln!(items, r#"include!(concat!(env!("OUT_DIR"), "/{name}.rs"));"#)?;
    let module = format!("{}::interpreter", name.replace('-', "_"));
    Ok(format!("Generated {{ interface: {module}::interface, engine: {module}::engine }}"))
}

/// The name, sample program and summary on each line of a folder's catalog.
fn catalog(folder: &Path) -> Outcome<Vec<[String; 3]>> {
    let path = folder.join("catalog.txt");
    let text = fs::read_to_string(&path)?;
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    lines
        .map(|line| {
            let fields: Vec<_> = line.splitn(3, '|').map(|f| f.trim().to_owned()).collect();
            fields.try_into().map_err(|_| {
                let path = path.display();
                format!("{path}: expected `name | sample | summary`, found `{line}`").into()
            })
        })
        .collect()
}

fn folders(root: &Path) -> Outcome<Vec<PathBuf>> {
    let mut folders = children(root)?;
    folders.retain(|folder| folder.join("catalog.txt").is_file());
    Ok(folders)
}

fn files_under(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut files = Vec::new();
    for child in children(folder)? {
        if child.is_dir() {
            files.extend(files_under(&child)?);
        } else if !child.ends_with("catalog.txt") {
            files.push(child);
        }
    }
    Ok(files)
}

/// In order, and without hidden files, such as an editor's.
fn children(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut children = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !entry.file_name().to_string_lossy().starts_with('.') {
            children.push(entry.path());
        }
    }
    children.sort();
    Ok(children)
}

fn portable(path: &Path) -> String {
    let parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
    parts.join("/")
}
