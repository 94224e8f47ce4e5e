//! Measures child processes, and prints their cost against the unit: the time that a plain Rust
//! interpreter takes for an IMP loop of ten million rounds.

use std::cell::OnceCell;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use wait4::Wait4;

/// The rounds of the loop that defines the unit.
pub const ROUNDS: u64 = 10_000_000;

pub struct Bench {
    /// Scratch files. It is kept between runs, so that generated packages rebuild quickly.
    pub folder: PathBuf,
    /// The binary that defines the unit, once it is built.
    plain_imp: OnceCell<PathBuf>,
}

#[derive(Clone)]
pub struct Cost {
    /// User and system time, with that of the children that the process waited for.
    pub seconds: f64,
    pub peak_mebibytes: f64,
    pub output: String,
}

impl Bench {
    pub fn new() -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
        fs::create_dir_all(&folder).expect("the target folder can be written");
        Bench { folder, plain_imp: OnceCell::new() }
    }

    /// The `skel` command, to be run in the scratch folder.
    pub fn skel(&self, arguments: &[&str]) -> Command {
        self.command(env!("CARGO_BIN_EXE_skel"), arguments)
    }

    pub fn command(&self, program: impl AsRef<OsStr>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(&self.folder);
        command
    }

    /// Writes a scratch file, and gives back its name.
    pub fn write<'a>(&self, name: &'a str, text: &str) -> &'a str {
        fs::write(self.folder.join(name), text).expect("a scratch file can be written");
        name
    }

    /// The median of five runs, or of three if they are long.
    pub fn measure(&self, command: &mut Command) -> Cost {
        let mut costs = vec![self.once(command)];
        let runs = if costs[0].seconds < 2.0 { 5 } else { 3 };
        costs.extend((1..runs).map(|_| self.once(command)));
        costs.sort_by(|left, right| left.seconds.total_cmp(&right.seconds));
        costs.swap_remove(runs / 2)
    }

    /// One run, which must succeed.
    pub fn once(&self, command: &mut Command) -> Cost {
        let [output, errors] = ["stdout", "stderr"].map(|name| self.folder.join(name));
        let create = |path| File::create(path).expect("a scratch file can be written");
        let read = |path| fs::read_to_string(path).expect("the output is text");
        let child =
            command.stdin(Stdio::null()).stdout(create(&output)).stderr(create(&errors)).spawn();
        let used = child
            .and_then(Wait4::wait4)
            .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        assert!(used.status.success(), "{command:?}: {}", read(&errors));
        Cost {
            seconds: (used.rusage.utime + used.rusage.stime).as_secs_f64(),
            peak_mebibytes: used.rusage.maxrss as f64 / f64::from(1 << 20),
            output: read(&output),
        }
    }

    /// The unit, in seconds. A shared machine's speed drifts, so it is measured at each call.
    fn unit(&self) -> f64 {
        let binary = self.plain_imp.get_or_init(|| {
            self.once(&mut self.command("rustc", &["-O", &baseline("imp.rs"), "-o", "imp_rs"]));
            self.folder.join("imp_rs")
        });
        self.measure(&mut self.command(binary, &[&ROUNDS.to_string()])).seconds
    }

    /// Prints a line: the time of what was just measured, in units, and its peak memory.
    pub fn report(&self, label: &str, cost: &Cost) {
        let (unit, memory) = (self.unit(), cost.peak_mebibytes);
        let units = cost.seconds / unit;
        println!("{label:<52} {units:>8.2} units {memory:>7.0} MiB   (unit: {unit:.2} s)");
    }

    /// Prints a line: how many times the cost of `small` is that of `large`.
    pub fn report_growth(&self, label: &str, small: &Cost, large: &Cost) {
        let time = large.seconds / small.seconds;
        let (from, to) = (small.peak_mebibytes, large.peak_mebibytes);
        println!("{label:<52} {time:>8.2} times {from:>7.0} to {to:.0} MiB");
    }
}

impl Cost {
    /// The cost of `factor` times the work, if time is linear in it and memory flat.
    pub fn scaled(mut self, factor: f64) -> Self {
        self.seconds *= factor;
        self
    }
}

/// The path of a file in `benches/baselines`.
pub fn baseline(name: &str) -> String {
    format!("{}/benches/baselines/{name}", env!("CARGO_MANIFEST_DIR"))
}
