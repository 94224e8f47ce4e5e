//! `skel test`

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use skel_lang::Diagnostic;
use skel_runtime::{Options, cli};
use skel_tester::{Agreement, Budget, Coverage, Fault, Finding, Property, Tally};

use crate::failure::{Failure, Outcome};
use crate::progress::{Progress, counted, grouped};
use crate::session::Session;
use crate::target::{Deriving, Target, With};
use crate::terminal;
use crate::testing::{self, Results, Searched, Subject};

/// Run programs against their expected output, and look for counterexamples to properties
#[derive(clap::Args)]
#[command(
    after_help = "\
Examples:
  skel test lang.sk programs/
  skel test lang.sk --property progress
  skel test machine.sk --against calculus.sk",
    mut_arg("fuel", |fuel| fuel.help(
        "Stop each test after N calls or steps [default: 1000000 for a property, none for a program]"
    ))
)]
pub struct Test {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// Programs, or folders of them, each with `expect:` comments or a PROGRAM.expected beside it
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Test this function to `bool`; repeatable [default: each #property]
    #[arg(long = "property", value_name = "NAME")]
    properties: Vec<String>,
    /// Look for a program on which this other semantics does something else
    #[arg(long, value_name = "SEMANTICS")]
    against: Option<PathBuf>,
    /// The same seed gives the same tests
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Search this long for each property [default: 5, or 60 with --tests]
    #[arg(long, value_name = "SECONDS", value_parser = parse_time)]
    time: Option<Duration>,
    /// Stop each property after N tests
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    tests: Option<u64>,
    /// Write what each program prints to PROGRAM.expected
    #[arg(long, requires = "paths", conflicts_with_all = ["properties", "against"])]
    update: bool,
    /// List the rules that no test reached
    #[arg(long, conflicts_with_all = ["small_step", "style"])]
    coverage: bool,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    deriving: Deriving,
}

impl Test {
    pub fn run(mut self) -> Outcome {
        self.options.small_step |= self.deriving.implies_small_step();
        let target = Target::find(&self.semantics)?;
        let subject = Subject::new(&target, target.load(&self.with.request())?, &self.options)?;
        let other = self.against.as_ref().map(|other| self.other(other, &target)).transpose()?;
        let properties = self.properties(&subject)?;
        let agreement = other.as_ref().map(|other| {
            let languages = [subject.language(), other.language()];
            Agreement::new(languages).map_err(|error| subject.checked.failure(error))
        });
        let agreement = agreement.transpose()?;
        let is_asked = !self.properties.is_empty() || agreement.is_some();
        let cases = match target.bundled.filter(|_| self.paths.is_empty() && !is_asked) {
            Some(bundled) => testing::sample(bundled, &subject, &self.options)?,
            None => testing::cases(&self.paths, &subject, &self.options)?,
        };
        if cases.is_empty() && properties.is_empty() && agreement.is_none() {
            return Err(self.nothing_to_test(&subject));
        }

        let mut coverage = Coverage::new(&subject.checked.semantics);
        let mut results = Results::new(self.seed);
        cli::interruptible(|interrupt| -> Outcome<()> {
            self.options.interrupt = Some(interrupt);
            if !cases.is_empty() {
                let session = self.session(&target, &self.with)?;
                let covered = self.coverage.then_some((&subject, &mut coverage));
                let (options, updates) = (&self.options, self.update);
                results.examples =
                    Some(testing::run_examples(&session, &cases, options, updates, covered)?);
                self.show(results.examples.iter())?;
            }
            let budget = self.budget();
            let claims = properties
                .iter()
                .map(Claim::Property)
                .chain(agreement.iter().map(Claim::Agreement));
            for claim in claims {
                if results.limit().is_none() {
                    let subjects = [&subject, other.as_ref().unwrap_or(&subject)];
                    results.searches.push(claim.search(subjects, &budget, &mut coverage)?);
                    self.show(results.searches.last())?;
                }
            }
            Ok(())
        })?;
        if self.coverage {
            let tested = Vec::from_iter(properties.iter().map(Property::function));
            results.coverage = Some(testing::Covered::new(&coverage, &subject.checked, tested));
            self.show(&results.coverage)?;
        }
        if self.options.json {
            terminal::print(&results.to_json())?;
        }
        results.limit().iter().for_each(|limit| terminal::say(format!("stopped: {limit}")));
        Ok(ExitCode::from(results.exit_code()))
    }

    /// The semantics of `--against`. It takes the parameters that it shares with the first.
    fn other(&self, argument: &Path, first: &Target) -> Outcome<Subject> {
        self.session(first, &self.with)?;
        let target = Target::find(argument)?;
        let session = self.session(&target, &With::default())?;
        let mut options = self.options.clone();
        options.set.retain(|(name, _)| session.interface.parameters.iter().any(|it| it.0 == *name));
        Subject::new(&target, session.checked, &options)
    }

    fn properties<'a>(&self, subject: &'a Subject) -> Outcome<Vec<Property<'a>>> {
        let (language, sources) = (subject.language(), &subject.checked.sources);
        let mut declared = sources.properties(language.semantics);
        declared.retain(|_| self.properties.is_empty() && self.against.is_none() && !self.update);
        let named = self.properties.iter().map(|name| Property::named(language, name));
        let (mut properties, mut errors) = (Vec::new(), Vec::new());
        for property in named.chain(declared.into_iter().map(|id| Property::new(language, id))) {
            match property {
                Ok(property) => properties.push(property),
                Err(error) => errors.push(error),
            }
        }
        if errors.is_empty() {
            Ok(properties)
        } else {
            Err(Failure::from_diagnostics(&errors, sources))
        }
    }

    /// Fails if the semantics has no `main`.
    fn session(&self, target: &Target, with: &With) -> Outcome<Session> {
        Session::open(target, &with.request(), &self.deriving, &self.options)
    }

    fn budget(&self) -> Budget {
        let default = Duration::from_secs(if self.tests.is_some() { 60 } else { 5 });
        let mut options = self.options.clone();
        // Every result of a property counts, and none of its measures.
        (options.search, options.peaks) = Default::default();
        let mut budget = Budget::new(self.seed, self.time.unwrap_or(default), options.settings());
        budget.tests = self.tests;
        budget
    }

    fn show(&self, parts: impl IntoIterator<Item = impl ToString>) -> Outcome<()> {
        let mut parts = parts.into_iter().filter(|_| !self.options.json);
        parts.try_for_each(|part| terminal::print(&part.to_string()))
    }

    fn nothing_to_test(&self, subject: &Subject) -> Failure {
        let name = self.semantics.display();
        let error = Diagnostic::error(match self.paths.is_empty() {
            true => {
                format!("nothing to test: {name} declares no property, and no program is given")
            }
            false => format!("nothing to test: {name} can read no program there"),
        });
        let notes = [
            format!(
                "for examples, give programs with `expect: …` comments: `skel test {name} programs/`"
            ),
            "`--update` writes what each prints to a file beside it".to_owned(),
            "for a property, write `val holds (x: …) : bool = …` and `#property holds`".to_owned(),
            "`--against OTHER.sk` compares two semantics on random programs".to_owned(),
        ];
        subject.checked.failure(notes.into_iter().fold(error, Diagnostic::note))
    }
}

enum Claim<'a> {
    Property(&'a Property<'a>),
    Agreement(&'a Agreement<'a>),
}

impl Claim<'_> {
    fn search(
        &self,
        subjects: [&Subject; 2],
        budget: &Budget,
        coverage: &mut Coverage,
    ) -> Outcome<Searched> {
        let sides = subjects.map(|subject| subject.name.clone());
        let name = match self {
            Claim::Property(property) => property.label().to_owned(),
            Claim::Agreement(_) => sides.join(" against "),
        };
        let mut line = Progress::new();
        let mut progress = |Tally { tests, discarded, .. }| {
            line.show(|| {
                format!("{name}: {}, {} discarded", counted(tests, "test"), grouped(discarded))
            });
        };
        let finding: Result<Finding, Fault> = match self {
            Claim::Property(property) => property.test(budget, coverage, &mut progress),
            Claim::Agreement(agreement) => agreement.test(budget, coverage, &mut progress),
        };
        let finding = finding.map_err(|fault| {
            subjects[usize::from(fault.is_in_other)].checked.failure(fault.diagnostic)
        })?;
        let sides = matches!(self, Claim::Agreement(_)).then_some(sides);
        Ok(Searched { name, sides, finding, seed: budget.seed, fuel: budget.fuel() })
    }
}

fn parse_time(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| *seconds > 0.0);
    let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or("expected a positive number of seconds")
}
