//! Has Cargo build a package, and shows how far it has got.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use serde::Deserialize;
use skel_lang::{Diagnostic, Sources};

use crate::failure::{Failure, Outcome};
use crate::progress::{Progress, counted};
use crate::terminal;

const LOG: &str = "build.log";

/// What matters of a line that Cargo prints.
#[derive(Deserialize)]
struct Message {
    reason: String,
    executable: Option<PathBuf>,
}

/// Gives the binary. What an earlier build has compiled in `folder` is used again.
pub fn build(folder: &Path, name: &str, files: &[(String, String)]) -> Outcome<PathBuf> {
    let cargo = which::which("cargo").map_err(|_| {
        failure(
            "`--native` needs Cargo, which is not on the PATH",
            [
                "install Rust 1.95 or later: https://rustup.rs",
                "without `--native`, a run needs nothing but skel",
            ],
        )
    })?;
    terminal::say(format!("Building the interpreter of {name}, which later runs will reuse"));
    let attempt = |options: &[&str]| {
        write(folder, files)?;
        compile(Command::new(&cargo).arg("build").args(options), folder)
    };
    // Whoever built skel has every crate already. If not, or if the folder is damaged, start afresh.
    let built = attempt(&["--offline"]).ok().flatten().map_or_else(
        || fs::remove_dir_all(folder).and_then(|()| attempt(&[])),
        |binary| Ok(Some(binary)),
    );
    let cannot = |error| Failure::new(format!("cannot build in {}: {error}", folder.display()));
    built.map_err(cannot)?.ok_or_else(|| {
        let log = fs::read_to_string(folder.join(LOG)).unwrap_or_default();
        let errors = log.lines().skip_while(|line| !line.starts_with("error")).take(20);
        failure(
            &format!("Cargo could not build the interpreter of {name}"),
            [
                &Vec::from_iter(errors).join("\n"),
                &format!("all that it said is in {}", folder.join(LOG).display()),
            ],
        )
    })
}

fn write(folder: &Path, files: &[(String, String)]) -> io::Result<()> {
    for (name, text) in files {
        let path = folder.join(name);
        // The binary is always linked anew, in case the old one is damaged.
        if name == "src/main.rs" || !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            fs::create_dir_all(path.parent().unwrap_or(folder))?;
            fs::write(path, text)?;
        }
    }
    Ok(())
}

/// Nothing, if Cargo fails.
fn compile(cargo: &mut Command, folder: &Path) -> io::Result<Option<PathBuf>> {
    cargo.args(["--release", "--target-dir=target", "--color=never"]);
    cargo.arg("--message-format=json-render-diagnostics").current_dir(folder);
    cargo.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(File::create(folder.join(LOG))?);
    let mut cargo = cargo.spawn()?;
    let lines = BufReader::new(cargo.stdout.take().expect("it is piped")).lines();
    let (sender, messages) = mpsc::channel::<Message>();
    thread::spawn(move || {
        let messages = lines.map_while(Result::ok).flat_map(|line| serde_json::from_str(&line));
        messages.for_each(|message| drop(sender.send(message)));
    });
    let (started, mut progress) = (Instant::now(), Progress::new());
    let (mut compiled, mut binary) = (0, None);
    loop {
        match messages.recv_timeout(Duration::from_millis(250)) {
            Ok(message) if message.reason == "compiler-artifact" => {
                compiled += 1;
                binary = message.executable.or(binary);
            }
            Err(RecvTimeoutError::Disconnected) => break,
            _ => {}
        }
        let seconds = started.elapsed().as_secs();
        progress.show(|| format!("building for {seconds} s  {} ready", counted(compiled, "crate")));
    }
    let status = cargo.wait()?;
    Ok(binary.filter(|_| status.success()))
}

fn failure(message: &str, notes: [&str; 2]) -> Failure {
    let notes = notes.into_iter().filter(|note| !note.is_empty());
    let error = notes.fold(Diagnostic::error(message), Diagnostic::note);
    Failure::from_diagnostics(&[error], &Sources::default())
}
