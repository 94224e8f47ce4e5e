//! `skel test`.

mod agreement;
mod examples;
mod properties;

use std::process::Stdio;
use std::time::Duration;
use std::{fs, thread};

use crate::support::{Folder, Output, SKEL, run};

/// Runs `skel`, and interrupts it once it has a handler for that and has worked for a while.
pub fn interrupted(folder: &Folder, arguments: &[&str]) -> Output {
    let mut command = folder.command(SKEL);
    let child = command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped());
    let child = child.spawn().unwrap();
    let catches_interrupt = || {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:"))?;
        Some(u64::from_str_radix(mask.trim(), 16).ok()? & 2 != 0)
    };
    for _ in (0..3000).take_while(|_| catches_interrupt() == Some(false)) {
        thread::sleep(Duration::from_millis(20));
    }
    thread::sleep(Duration::from_millis(1500));
    run(folder.command("kill").args(["-INT", &child.id().to_string()])).success();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
