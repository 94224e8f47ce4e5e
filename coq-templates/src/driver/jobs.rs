//! Runs commands side by side, each after those that it requires. The first failure ends them all.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek};
use std::num::NonZero;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use super::{Check, Failure, Progress};

const POLLING_INTERVAL: Duration = Duration::from_millis(5);

pub(super) struct Job {
    pub name: String,
    /// Names of jobs that come earlier.
    pub requires: Vec<String>,
    pub command: Command,
}

/// The standard output of each job, by name.
pub(super) fn run(
    mut waiting: Vec<Job>,
    check: &Check,
    progress: &mut dyn FnMut(Progress),
) -> Result<HashMap<String, String>, Failure> {
    let cores = || std::thread::available_parallelism().ok();
    let width = check.jobs.or_else(cores).map_or(1, NonZero::get);
    let (start, total) = (Instant::now(), waiting.len());
    let mut running: Vec<Running> = Vec::new();
    let mut outputs = HashMap::new();
    while outputs.len() < total {
        let is_ready = |job: &Job| job.requires.iter().all(|name| outputs.contains_key(name));
        while running.len() < width
            && let Some(position) = waiting.iter().position(is_ready)
        {
            let job = waiting.remove(position);
            let number = total - waiting.len();
            progress(Progress { job: &job.name, number, total });
            running.push(Running::start(job)?);
        }
        if let Some(timeout) = check.timeout.filter(|&timeout| start.elapsed() >= timeout) {
            let jobs = running.iter().map(|job| job.name.clone()).collect();
            return Err(Failure::TimedOut { timeout, jobs });
        }
        std::thread::sleep(POLLING_INTERVAL);
        for position in (0..running.len()).rev() {
            if let Some(status) = running[position].child.try_wait()? {
                let mut job = running.remove(position);
                outputs.insert(job.name.clone(), job.output(status)?);
            }
        }
    }
    Ok(outputs)
}

/// Its output goes to files, which cannot fill up and block it as a pipe can.
struct Running {
    name: String,
    child: Child,
    stdout: File,
    stderr: File,
}

impl Running {
    fn start(mut job: Job) -> Result<Running, Failure> {
        let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let command = job.command.stdin(Stdio::null());
        let child = command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
        Ok(Running { name: job.name, child, stdout, stderr })
    }

    fn output(&mut self, status: ExitStatus) -> Result<String, Failure> {
        let job = self.name.clone();
        if status.success() {
            return Ok(read(&mut self.stdout)?);
        }
        let message = read(&mut self.stderr)?;
        let is_exhausted = ["Error: Out of memory", "Error: Stack overflow", "Fatal error"]
            .iter()
            .find_map(|sign| message.lines().find(|line| line.starts_with(sign)));
        Err(match (status.code(), is_exhausted) {
            (_, Some(line)) => Failure::Killed { job, reason: line.to_owned() },
            // A shell that wraps Coq reports a signal as a status above 128.
            (None | Some(129..), None) if !message.contains("Error:") => {
                Failure::Killed { job, reason: status.to_string() }
            }
            (_, None) => Failure::Refused { job, message, about: None },
        })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Both do nothing to a child that has ended.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn read(file: &mut File) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
