//! `skel compare`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use skel_codegen::output::{self, Comment};
use skel_runtime::{Halt, Options, Report, Status, cli};

use crate::comparison::{self, Comparison, Cost};
use crate::extensions::{has_extension, refuse_other_format};
use crate::failure::{Failure, Outcome};
use crate::session::Session;
use crate::target::{Deriving, Target, With};
use crate::{regenerate, terminal};

/// Tabulate or plot the costs of several semantics on several programs
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  skel compare mad,skeletal-mad t-*.lambda --cost beta --plot gap.svg"
)]
pub struct Compare {
    /// .sk files, folders or bundled names, with commas between them
    #[arg(value_name = "SEMANTICS,SEMANTICS...")]
    semantics: String,
    /// The files that each semantics runs
    #[arg(required = true, value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// Print the table as CSV
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Also draw one cost as an SVG chart
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// The counter or peak to draw, or `steps` [default: the sum of each semantics' counters]
    #[arg(long, value_name = "NAME", requires = "plot")]
    cost: Option<String>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    deriving: Deriving,
}

impl Compare {
    pub fn run(mut self) -> Outcome {
        self.options.small_step |= self.deriving.implies_small_step();
        let semantics: Vec<_> =
            self.semantics.split(',').filter(|name| !name.is_empty()).map(str::to_owned).collect();
        let open = |name: &String| {
            let target = Target::find(name.as_ref())?;
            Session::open(&target, &With::default().request(), &self.deriving, &self.options)
        };
        let sessions = semantics.iter().map(open).collect::<Outcome<Vec<_>>>()?;
        self.check_request(&sessions)?;
        self.options.peak.extend(self.cost.clone().filter(|cost| has_peak(&sessions, cost)));
        self.options.peaks |= !self.options.peak.is_empty();

        let mut is_interrupted = false;
        let mut reports_of = |session: &Session| {
            let run = |program: &PathBuf| {
                if is_interrupted {
                    return None;
                }
                let report =
                    self.report(session, program).map_err(|failure| failure.print()).ok()?;
                is_interrupted = report.halt == Some(Halt::Interrupted);
                Some(report)
            };
            self.programs.iter().map(run).collect()
        };
        let reports = sessions.iter().map(&mut reports_of).collect();
        let programs = self.programs.iter().map(|program| program.display().to_string()).collect();
        let comparison = Comparison { semantics, programs, reports };

        terminal::print(&match (self.csv, self.options.json) {
            (true, _) => comparison.to_csv(),
            (_, true) => comparison.to_json(),
            _ => comparison.to_text(),
        })?;
        if let Some(path) = &self.plot {
            let svg = comparison::plot(&comparison, &self.plotted_cost(&comparison)?)
                .map_err(Failure::new)?;
            regenerate::apply(&output::file(
                path,
                &output::stamped(&svg, Comment("<!--", "-->")),
            )?)?;
        }
        let has_failed = comparison.reports.iter().flatten().any(Option::is_none);
        let status = if is_interrupted {
            Status::Limit
        } else if has_failed {
            Status::Failed
        } else {
            Status::Done
        };
        Ok(ExitCode::from(status.exit_code()))
    }

    /// Finds mistakes in the command before any run, since runs may be long.
    fn check_request(&self, sessions: &[Session]) -> Outcome<()> {
        if sessions.is_empty() {
            return Err(Failure::new("no semantics is named"));
        }
        if let Some(missing) = self.programs.iter().find(|program| !program.is_file()) {
            return Err(Failure::new(format!("no such file: {}", missing.display())));
        }
        if let Some(other) = self.programs.iter().find(|program| has_extension(program, &["sk"])) {
            let (first, other) = (&self.semantics, other.display());
            return Err(Failure::new(format!(
                "{other} is a semantics, not a program; join them with a comma: {first},{other}"
            )));
        }
        if let Some(plot) = &self.plot {
            refuse_other_format(plot, "a plot is SVG")?;
        }
        if let Some((name, _)) = self
            .options
            .set
            .iter()
            .find(|(name, _)| !sessions.iter().any(|session| declares(session, name)))
        {
            return Err(Failure::new(format!(
                "none of these semantics has the parameter `{name}`"
            )));
        }
        if let Some(name) = self.options.peak.iter().find(|name| !has_peak(sessions, name)) {
            return Err(Failure::new(format!("none of these semantics has the peak `{name}`")));
        }
        let mut gauges: Vec<_> = (sessions.iter().map(|session| &session.interface))
            .flat_map(|it| it.counters.iter().map(String::as_str).chain(it.peak_names()))
            .collect();
        gauges.sort();
        gauges.dedup();
        match self.cost.as_deref() {
            Some(name) if Cost::Steps.is_called(name) && !gauges.contains(&name) => {
                let error = || Failure::new("only a run with --small-step counts steps");
                self.options.small_step.then_some(()).ok_or_else(error)
            }
            Some(name) if !gauges.contains(&name) => {
                let known: String = gauges.iter().map(|gauge| format!(" `{gauge}`")).collect();
                Err(Failure::new(format!(
                    "`{name}` is no counter or peak of these semantics, which have:{}",
                    if known.is_empty() { " none" } else { &known }
                )))
            }
            _ => Ok(()),
        }
    }

    fn report(&self, session: &Session, file: &Path) -> Outcome<Report> {
        let mut options = self.options.clone();
        options.set.retain(|(name, _)| declares(session, name));
        options.peak.retain(|name| has_peak(std::slice::from_ref(session), name));
        // What a program writes must not end up in the table, and none may take another's input.
        (options.json, options.holds_output) = (false, true);
        options.input = Some(skel_runtime::Input::default());
        let program = cli::Program { file: Some(file.to_owned()), text: None };
        let report = session.run(&session.read(&program, &options)?, &options)?;
        match &report.halt {
            Some(halt) if report.status() == Status::Failed => {
                Err(Failure::new(format!("{}: {halt}", file.display())))
            }
            _ => Ok(report),
        }
    }

    fn plotted_cost(&self, comparison: &Comparison) -> Outcome<Cost> {
        let costs = comparison.costs();
        let counters = costs.iter().filter(|cost| matches!(cost, Cost::Count(_))).count();
        let cost = match &self.cost {
            Some(name) => costs.into_iter().find(|cost| cost.is_called(name)),
            None if counters > 1 => Some(Cost::Total),
            None => costs.into_iter().next(),
        };
        cost.ok_or_else(|| {
            Failure::new(
                "there is no cost to plot; declare a `#counter`, or count steps with --small-step",
            )
        })
    }
}

fn has_peak(sessions: &[Session], name: &str) -> bool {
    sessions.iter().flat_map(|session| session.interface.peak_names()).any(|peak| peak == name)
}

fn declares(session: &Session, parameter: &str) -> bool {
    session.interface.parameters.iter().any(|(name, _)| name == parameter)
}
