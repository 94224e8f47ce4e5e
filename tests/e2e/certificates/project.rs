//! Compiles single files of a written project, where a whole certificate is not the point.

use super::fixture;
use crate::support::{Folder, Output, run};

/// What `Examples.v` needs, and itself.
pub const EXAMPLES: [&str; 4] = ["Model.v", "Replay.v", "Definitions.v", "Examples.v"];

/// Compiles a file of the project in the folder `out`.
pub fn compile(folder: &Folder, file: &str) -> Output {
    let project = folder.read("out/_CoqProject");
    let root = project.lines().find_map(|line| line.strip_prefix("-Q . ")).unwrap();
    let mut coqc = folder.command("coqc");
    coqc.current_dir(folder.path("out")).env("OCAMLRUNPARAM", "s=2M,o=200");
    run(coqc.args(["-q", "-noglob", "-Q", ".", root, file]))
}

#[track_caller]
pub fn compile_all(folder: &Folder, files: &[&str]) {
    for file in files {
        compile(folder, file).success();
    }
}

/// What a development of the fixtures prints, on top of the project.
#[track_caller]
pub fn develop(folder: &Folder, name: &str) -> String {
    std::fs::copy(fixture(name), folder.path("out").join(name)).unwrap();
    compile(folder, name).success()
}

/// Replaces a text that the file has.
#[track_caller]
pub fn edit(folder: &Folder, file: &str, old: &str, new: &str) {
    let text = folder.read(file);
    assert!(text.contains(old), "no `{old}` in {text}");
    folder.write(file, text.replace(old, new));
}
