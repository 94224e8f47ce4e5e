//! The options of a run, as the `skel` command and every generated binary take them.

use std::fmt;
use std::sync::atomic::AtomicBool;

use super::{Interface, Peak};
use crate::text::{Syntax, Tree};
use crate::{DEFAULT_MEMORY, Input, Search, Settings};

/// How to run a program.
#[derive(Clone, Debug, Default, clap::Args)]
#[group(id = "run-options")]
#[non_exhaustive]
pub struct Options {
    /// Evaluate each outermost call of a procedure by iterating the derived step
    #[arg(long)]
    pub small_step: bool,
    /// Give every result, without repeats, in a fixed order
    #[arg(long)]
    pub all: bool,
    /// How to explore the alternatives of a branching
    #[arg(long, value_enum, default_value_t)]
    pub search: Search,
    /// Stop after N calls or steps
    #[arg(long, value_name = "N")]
    pub fuel: Option<u64>,
    /// Also compute the declared measures, such as space
    #[arg(long)]
    pub peaks: bool,
    /// Like --peaks, and report this peak even if it is optional
    #[arg(long, value_name = "NAME")]
    pub peak: Vec<String>,
    /// Set a parameter that the semantics declares
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_assignment)]
    pub set: Vec<(String, String)>,
    /// Read and print in constructor syntax
    #[arg(long)]
    pub terms: bool,
    /// Read the program in constructor syntax, and print in the notation
    #[arg(long)]
    pub read_terms: bool,
    /// Read the notation, and print in constructor syntax
    #[arg(long)]
    pub print_terms: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// Stop at this much memory, such as 512M or 8G [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory: Option<u64>,
    /// What the run reads. Without it, a command reads standard input, and another run nothing.
    #[arg(skip)]
    pub input: Option<Input>,
    /// Whether a command keeps what the run writes for the report, as it does for `json`.
    #[arg(skip)]
    pub holds_output: bool,
    /// Whether a command that streams its output also prints each result of `all` when it is found.
    #[arg(skip)]
    pub streams_results: bool,
    /// What a command says on a terminal once the run has been busy for some seconds.
    #[arg(skip)]
    pub advice: Option<&'static str>,
    /// The run halts soon after this is set.
    #[arg(skip)]
    pub interrupt: Option<&'static AtomicBool>,
}

/// A `--set` or a `--peak` that does not fit the semantics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OptionError(String);

impl Options {
    /// The part of the options that the meter follows.
    pub fn settings(&self) -> Settings {
        Settings {
            search: self.search,
            fuel: self.fuel,
            peaks: self.peaks || !self.peak.is_empty(),
            memory: self.memory.unwrap_or(DEFAULT_MEMORY),
            interrupt: self.interrupt,
        }
    }

    /// How values are printed.
    pub fn syntax(&self) -> Syntax {
        if self.terms || self.print_terms { Syntax::Constructors } else { Syntax::Notation }
    }

    /// The position and the name of each peak that a run reports.
    pub fn reported_peaks<'a>(
        &'a self,
        interface: &'a Interface,
    ) -> impl Iterator<Item = (usize, &'a str)> {
        interface.peaks.iter().enumerate().filter_map(|(position, text)| {
            let Peak { name, is_optional } = Peak::declared(text);
            let is_named = self.peak.iter().any(|asked| asked == name);
            (is_named || (!is_optional && self.settings().peaks)).then_some((position, name))
        })
    }

    /// Refuses a `--peak` that the interface lacks.
    pub(super) fn check_peaks(&self, interface: &Interface) -> Result<(), OptionError> {
        let is_unknown = |name: &&String| interface.peak_names().all(|it| it != *name);
        let Some(name) = self.peak.iter().find(is_unknown) else { return Ok(()) };
        let why = unknown("peak", interface.peak_names());
        Err(OptionError(format!("`--peak {name}`: {why}")))
    }

    /// For each parameter of the interface, the last value that `--set` gives it.
    pub fn parameters(&self, interface: &Interface) -> Result<Vec<Option<Tree>>, OptionError> {
        let declared = &interface.parameters;
        let mut values = vec![None; declared.len()];
        for (name, text) in &self.set {
            let refusal = |why: String| OptionError(format!("`--set {name}={text}`: {why}"));
            let index = (declared.iter().position(|parameter| parameter.0 == *name))
                .ok_or_else(|| refusal(unknown("parameter", declared.iter().map(|it| &*it.0))))?;
            let value = interface.schema.read_setting(declared[index].1, text);
            values[index] = Some(value.map_err(|error| refusal(error.to_string()))?);
        }
        Ok(values)
    }
}

impl fmt::Display for OptionError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl std::error::Error for OptionError {}

fn unknown<'a>(kind: &str, known: impl Iterator<Item = &'a str>) -> String {
    match Vec::from_iter(known.map(|name| format!("`{name}`"))).join(", ").as_str() {
        "" => format!("the semantics has no {kind}s"),
        names => format!("no such {kind}; the semantics has {names}"),
    }
}

fn parse_assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    let size = || {
        let (number, unit) = text.split_at(text.find(char::is_alphabetic)?);
        let unit = unit.to_ascii_uppercase();
        let (letter, rest) = unit.split_at_checked(1)?;
        let power = "KMGT".find(letter).filter(|_| ["", "B", "IB"].contains(&rest))?;
        let bytes = number.trim().parse::<f64>().ok()? * 1024_f64.powi(power as i32 + 1);
        (bytes >= 1.0).then_some(bytes as u64)
    };
    size().ok_or("expected a positive number and a unit, such as 512M or 8G")
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn a_size_needs_a_positive_number_and_a_unit() {
        assert_eq!(parse_size("512M"), Ok(512 << 20));
        assert_eq!(parse_size("1.5GiB"), Ok(3 << 29));
        assert_eq!(parse_size("64 kb"), Ok(64 << 10));
        for bad in ["", "512", "0G", "-1G", "G", "1X", "1Gx", "1é", "infG"] {
            assert!(parse_size(bad).is_err(), "{bad}");
        }
    }
}
