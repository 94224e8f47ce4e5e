//! Builds generated code with the real Cargo, in folders that are kept so that a second run is quick.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Folder, Output, REPOSITORY, generated_target, run};

/// A package on disk.
pub struct Package(PathBuf);

/// Many generated interpreters in one binary, with one copy of the runtime.
pub struct Batch {
    pub folder: Folder,
    package: Package,
}

impl Package {
    /// An empty package, locked to the versions that this workspace has downloaded.
    pub fn new(name: &str) -> Self {
        let package = Package(generated_target().with_file_name("packages").join(name));
        // It is absent on a first run.
        let _ = fs::remove_dir_all(&package.0);
        package.write("Cargo.lock", include_str!("../../../Cargo.lock"));
        package
    }

    /// What `skel rust` writes for these arguments.
    pub fn generate(name: &str, folder: &Folder, arguments: &[&str]) -> Self {
        let package = Package::new(name);
        let output = ["rust", "-o", package.0.to_str().unwrap()];
        folder.skel(&[&output, arguments].concat()).success();
        package
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    /// Copies a file of `tests/e2e/rust`.
    pub fn copy(&self, from: &str, to: &str) {
        let from = Path::new(REPOSITORY).join("tests/e2e/rust").join(from);
        self.write(to, &fs::read_to_string(from).unwrap());
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.env("CARGO_TERM_QUIET", "true").args(arguments).current_dir(&self.0);
        cargo.env("CARGO_TARGET_DIR", generated_target());
        run(cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0"))
    }

    /// Builds it, which must give no warning of rustc's or Clippy's.
    pub fn build_cleanly(&self) {
        for verb in ["clippy", "build"] {
            let Output { code, stderr, .. } = self.cargo(&[verb]);
            assert!(
                code == Some(0) && stderr.is_empty(),
                "cargo {verb} in {:?}:\n{stderr}",
                self.0
            );
        }
    }
}

impl Batch {
    /// Each of `members` is a module's name and the arguments of `skel rust`, run in `folder`.
    pub fn build(name: &str, folder: Folder, members: &[(String, Vec<String>)]) -> Self {
        folder.write(&format!("{name}.sk"), "type nothing = | Nothing");
        let package = Package::generate(name, &folder, &[&format!("{name}.sk")]);
        let (mut modules, mut arms) = (String::from("pub mod runtime;\n"), String::new());
        for (module, arguments) in members {
            let mut command = vec!["rust", "-o", module];
            command.extend(arguments.iter().map(String::as_str));
            folder.skel(&command).success();
            let text = folder.read(&format!("{module}/src/semantics.rs"));
            package.write(&format!("src/{module}.rs"), &text);
            modules.push_str(&format!("pub mod {module};\n"));
            if folder.path(module).join("src/main.rs").exists() {
                let api = format!("{name}::{module}::interpreter");
                arms.push_str(&format!(
                    "{module:?} => main(&member, {api}::interface(), &mut {api}::engine),\n"
                ));
            }
        }
        package.write("src/lib.rs", &modules);
        let main = format!(
            "fn main() -> std::process::ExitCode {{
                use {name}::runtime::cli::main;
                let member = std::env::var(\"MEMBER\").unwrap();
                match member.as_str() {{ {arms} _ => panic!() }}
            }}"
        );
        package.write("src/main.rs", &main);
        package.build_cleanly();
        Batch { folder, package }
    }

    pub fn run(&self, member: &str, arguments: &[&str]) -> Output {
        let binary = generated_target().join("debug").join(self.package.0.file_name().unwrap());
        let mut command = self.folder.command(binary.to_str().unwrap());
        run(command.env("MEMBER", member).args(arguments))
    }

    /// Runs a member, which must print and exit just as `skel run` does with `semantics`.
    #[track_caller]
    pub fn agree(&self, member: &str, semantics: &[&str], arguments: &[&str]) -> serde_json::Value {
        let arguments = [arguments, &["--json"]].concat();
        let direct = self.folder.skel(&[&["run"], semantics, &arguments].concat());
        let generated = self.run(member, &arguments);
        assert_eq!(
            (generated.code, &generated.stdout),
            (direct.code, &direct.stdout),
            "{semantics:?} {arguments:?}\n{}",
            generated.stderr
        );
        direct.json()
    }
}
