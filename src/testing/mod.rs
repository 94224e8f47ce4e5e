//! What `skel test` reads and reports.

mod covered;
mod examples;
mod files;
mod searched;

use serde_json::json;
use skel_runtime::text::{Syntax, Tree};
use skel_runtime::{Halt, Interface, Options, Status};
use skel_tester::Language;

pub use covered::Covered;
pub use examples::{Examples, run_examples};
pub use files::{Case, cases, sample};
pub use searched::Searched;

use crate::failure::{Failure, Outcome};
use crate::target::{Checked, Target};

/// A semantics under test, which needs no `main`.
pub struct Subject {
    pub name: String,
    pub checked: Checked,
    interface: Interface,
    parameters: Vec<Option<Tree>>,
    syntax: Syntax,
}

pub struct Results {
    pub examples: Option<Examples>,
    pub searches: Vec<Searched>,
    pub coverage: Option<Covered>,
    seed: u64,
}

impl Subject {
    pub fn new(target: &Target, checked: Checked, options: &Options) -> Outcome<Subject> {
        let interface = skel_lang::interface(&checked.semantics)
            .map_err(|errors| Failure::from_diagnostics(&errors, &checked.sources))?;
        let parameters = options.parameters(&interface).map_err(Failure::new)?;
        Ok(Subject {
            name: target.name(),
            checked,
            interface,
            parameters,
            syntax: options.syntax(),
        })
    }

    pub fn language(&self) -> Language<'_> {
        let Subject { checked, interface, parameters, syntax, .. } = self;
        Language { semantics: &checked.semantics, interface, parameters, syntax: *syntax }
    }
}

impl Results {
    pub fn new(seed: u64) -> Results {
        Results { examples: None, searches: Vec::new(), coverage: None, seed }
    }

    /// What keeps the rest of the tests from running.
    pub fn limit(&self) -> Option<Halt> {
        let is_interrupted = self.examples.as_ref().is_some_and(Examples::is_interrupted);
        let of_search = self.searches.iter().find_map(|search| search.finding.halt.clone());
        is_interrupted.then_some(Halt::Interrupted).or(of_search)
    }

    pub fn exit_code(&self) -> u8 {
        let has_failed = self.examples.as_ref().is_some_and(Examples::has_failed)
            || self.searches.iter().any(Searched::has_failed);
        let status = match self.limit() {
            _ if has_failed => Status::Failed,
            Some(_) => Status::Limit,
            None if self.tests() == 0 => Status::Failed,
            None => Status::Done,
        };
        status.exit_code()
    }

    pub fn to_json(&self) -> String {
        let findings = || self.searches.iter().map(|search| &search.finding);
        let mut object = json!({
            "status": if self.exit_code() == 0 { "passed" } else { "failed" },
            "tests": self.tests(),
            "discarded": findings().map(|it| it.tally.discarded).sum::<u64>(),
            "out_of_fuel": findings().map(|it| it.tally.out_of_fuel).sum::<u64>(),
            "seed": self.seed,
            "properties": Vec::from_iter(self.searches.iter().map(Searched::to_json)),
        });
        let counterexample = findings().find_map(|finding| finding.counterexample.as_ref());
        let optional = [
            ("counterexample", counterexample.map(|witness| witness.text().into())),
            ("examples", self.examples.as_ref().map(Examples::to_json)),
            ("coverage", self.coverage.as_ref().map(Covered::to_json)),
            ("stopped", self.limit().map(|limit| limit.to_string().into())),
        ];
        for (key, value) in optional {
            value.into_iter().for_each(|value| object[key] = value);
        }
        skel_runtime::json::line(&object) + "\n"
    }

    fn tests(&self) -> u64 {
        let searched = self.searches.iter().map(|search| search.finding.tally.tests);
        searched.chain(self.examples.as_ref().map(Examples::tests)).sum()
    }
}
