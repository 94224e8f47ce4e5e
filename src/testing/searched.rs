//! The report on one search for a counterexample.

use std::fmt;

use serde_json::{Value, json};
use skel_tester::{Finding, Witness};

use crate::progress::{counted, grouped};

pub struct Searched {
    pub name: String,
    /// The names of the two semantics, if it compared two.
    pub sides: Option<[String; 2]>,
    pub finding: Finding,
    pub seed: u64,
    pub fuel: u64,
}

impl Searched {
    pub fn has_failed(&self) -> bool {
        let Finding { counterexample, halt, .. } = &self.finding;
        counterexample.is_some() || halt.is_none() && !self.finding.has_passed()
    }

    pub fn to_json(&self) -> Value {
        let Finding { tally, counterexample, looping, is_exhaustive, halt, .. } = &self.finding;
        let has_passed = self.finding.has_passed() && halt.is_none();
        json!({
            "name": self.name,
            "status": if has_passed { "passed" } else { "failed" },
            "tests": tally.tests,
            "discarded": tally.discarded,
            "out_of_fuel": tally.out_of_fuel,
            "exhaustive": is_exhaustive,
            "counterexample": counterexample.as_ref().map(Witness::text),
            "behaviours": counterexample.as_ref().and_then(|it| it.behaviours.as_ref()),
            "looping": looping.as_ref().map(Witness::text),
        })
    }

    fn witness(
        &self,
        out: &mut fmt::Formatter<'_>,
        witness: &Witness,
        indent: &str,
    ) -> fmt::Result {
        let indented = |text: &str| text.replace('\n', &format!("\n{indent}  "));
        for (name, value) in &witness.arguments {
            writeln!(out, "{indent}{name} = {}", indented(value))?;
        }
        let behaviours = self.sides.iter().flatten().zip(witness.behaviours.iter().flatten());
        for (side, behaviour) in behaviours {
            writeln!(out, "{indent}{side}: {}", indented(behaviour))?;
        }
        Ok(())
    }
}

impl fmt::Display for Searched {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Finding { tally, counterexample, looping, is_exhaustive, halt, .. } = &self.finding;
        let (name, tests) = (&self.name, counted(tally.tests, "test"));
        if let Some(witness) = counterexample {
            writeln!(out, "{name}: failed after {tests}, with seed {}", self.seed)?;
            return self.witness(out, witness, "  ");
        }
        match halt {
            Some(_) => write!(out, "{name}: stopped after {tests}")?,
            None if tally.tests == 0 => write!(out, "{name}: failed, since no call had a result")?,
            None => write!(out, "{name}: passed {tests}")?,
        }
        if *is_exhaustive && tally.tests > 0 && tally.out_of_fuel == 0 {
            write!(out, ", which cover every argument")?;
        }
        match tally.discarded {
            0 => writeln!(out)?,
            discarded => writeln!(out, "; {} discarded", grouped(discarded))?,
        }
        if tally.is_nearly_all_discarded() || tally.tests == 0 && tally.discarded > 0 {
            let share =
                if tally.tests == 0 && tally.out_of_fuel == 0 { "every" } else { "nearly every" };
            let cause = match self.sides {
                Some(_) => {
                    "program was discarded: both are stuck on it, or the second cannot read it"
                }
                None => {
                    "argument was discarded: weaken the premises, or build arguments that meet them"
                }
            };
            writeln!(out, "  {share} {cause}")?;
        }
        if tally.out_of_fuel > 0 {
            let (calls, fuel) = (counted(tally.out_of_fuel, "call"), grouped(self.fuel));
            write!(out, "  {calls} ran out of fuel")?;
            match looping {
                Some(witness) => {
                    writeln!(out, "; this one needs more than {fuel}:")?;
                    self.witness(out, witness, "    ")?;
                }
                None => writeln!(out)?,
            }
        }
        Ok(())
    }
}
