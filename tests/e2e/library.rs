//! The standard library, on every engine.

mod backtracking;
mod cycles;
mod effects;
mod functions;
mod limits;

use std::sync::LazyLock;

use crate::rust::cargo::Batch;
use crate::support::Folder;

/// The generated interpreters of this module's semantics, beside their files.
static GENERATED: LazyLock<Batch> = LazyLock::new(|| {
    let mut files = vec![
        ("functions".to_owned(), functions::semantics()),
        ("effects".to_owned(), include_str!("library/effects.sk").to_owned()),
        ("cycles".to_owned(), include_str!("library/cycles.sk").to_owned()),
        ("open_cycles".to_owned(), cycles::OPEN.to_owned()),
        ("limits".to_owned(), include_str!("library/limits.sk").to_owned()),
    ];
    files.extend(backtracking::generated());
    let folder = Folder::new();
    let members = files.into_iter().map(|(name, text)| {
        folder.write(&format!("{name}.sk"), text);
        (name.clone(), vec![format!("{name}.sk")])
    });
    let members = Vec::from_iter(members);
    Batch::build("library", folder, &members)
});

/// The shell commands that run a semantics of [`GENERATED`] on each engine.
fn engines(name: &str) -> [String; 2] {
    let binary = crate::support::generated_target().join("debug/library");
    [
        format!("'{}' run {name}.sk", crate::support::SKEL),
        format!("env MEMBER={name} '{}'", binary.display()),
    ]
}

fn shell(script: &str) -> std::process::Command {
    let mut command = GENERATED.folder.command("sh");
    command.args(["-c", script]);
    command
}
