//! Whether a Cargo workspace counts a folder among its members.
//!
//! A member's manifest must have no `[workspace]` table, and that of any other package below a
//! workspace must have one. Cargo cannot be asked, since it fails until the manifest is right.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use glob::{MatchOptions, Pattern};
use toml::de::{DeTable, DeValue};

/// `package` need not exist yet.
pub fn lists(package: &Path) -> bool {
    let package = resolved(package);
    let workspaces = package.ancestors().skip(1).filter_map(Manifest::read);
    let mut workspaces = workspaces.filter(|it| it.is_workspace && !it.excludes(&package));
    workspaces.next().is_some_and(|nearest| nearest.has_member(&package))
}

/// What a `Cargo.toml` says about members.
struct Manifest {
    folder: PathBuf,
    is_workspace: bool,
    /// Patterns, relative to the folder.
    members: Vec<String>,
    excluded: Vec<String>,
    /// The folders of the dependencies that are given by path.
    dependencies: Vec<PathBuf>,
}

impl Manifest {
    fn read(folder: &Path) -> Option<Manifest> {
        let text = fs::read_to_string(folder.join("Cargo.toml")).ok()?;
        let root = DeValue::Table(DeTable::parse(&text).ok()?.into_inner());
        let workspace = field(&root, "workspace");
        let strings = |key| -> Vec<String> {
            let array = workspace.and_then(|it| field(it, key)?.as_array());
            let items = array.into_iter().flatten();
            items.filter_map(|item| Some(item.get_ref().as_str()?.to_owned())).collect()
        };
        let platforms = field(&root, "target").into_iter().flat_map(values);
        let kinds = ["dependencies", "dev-dependencies", "build-dependencies"];
        let dependencies = ([&root].into_iter().chain(workspace).chain(platforms))
            .flat_map(|section| kinds.into_iter().filter_map(|kind| field(section, kind)))
            .flat_map(values)
            .filter_map(|dependency| field(dependency, "path")?.as_str())
            .map(|path| resolved(&folder.join(path)))
            .collect();
        Some(Manifest {
            folder: folder.to_owned(),
            is_workspace: workspace.is_some(),
            members: strings("members"),
            excluded: strings("exclude"),
            dependencies,
        })
    }

    /// A member that is spelled out wins over an exclusion, as in Cargo.
    fn excludes(&self, package: &Path) -> bool {
        let holds = |path: &String| package.starts_with(resolved(&self.folder.join(path)));
        self.excluded.iter().any(holds) && !self.members.iter().any(holds)
    }

    /// What a member depends on by path is a member too.
    fn has_member(&self, package: &Path) -> bool {
        let folder = PathBuf::from(Pattern::escape(&self.folder.to_string_lossy()));
        let patterns = self.members.iter().map(|member| normalised(&folder.join(member)));
        let patterns: Vec<_> =
            patterns.flat_map(|it| Pattern::new(&it.to_string_lossy())).collect();
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        if patterns.iter().any(|pattern| pattern.matches_path_with(package, options)) {
            return true;
        }
        let listed = patterns.iter().flat_map(|it| glob::glob(it.as_str())).flatten().flatten();
        let mut pending: Vec<_> = listed.chain([self.folder.clone()]).collect();
        let mut members = BTreeSet::new();
        while let Some(member) = pending.pop() {
            if member.starts_with(&self.folder) && members.insert(resolved(&member)) {
                pending.extend(Manifest::read(&member).into_iter().flat_map(|it| it.dependencies));
            }
        }
        members.contains(package)
    }
}

fn field<'a, 'text>(table: &'a DeValue<'text>, key: &str) -> Option<&'a DeValue<'text>> {
    Some(table.get(key)?.get_ref())
}

fn values<'a, 'text>(table: &'a DeValue<'text>) -> impl Iterator<Item = &'a DeValue<'text>> {
    table.as_table().into_iter().flat_map(|table| table.values()).map(|value| value.get_ref())
}

/// Absolute, with the links of its existing part followed.
fn resolved(path: &Path) -> PathBuf {
    let path = normalised(&std::path::absolute(path).unwrap_or_else(|_| path.to_owned()));
    let through = |part: &Path| Some(part.canonicalize().ok()?.join(path.strip_prefix(part).ok()?));
    normalised(&path.ancestors().find_map(through).unwrap_or_else(|| path.clone()))
}

/// Without `.`, `..` and a final separator.
fn normalised(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => drop(plain.pop()),
            _ => plain.push(component),
        }
    }
    plain
}
