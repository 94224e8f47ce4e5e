//! Reads the answers to `Print Assumptions`. That Coq compiles a file does not show a proof: it
//! also compiles one that admits its theorems.

use super::{Failure, Proved};
use crate::Theorem;

const EXCLUDED_MIDDLE: &str = "Classical_Prop.classic";

/// `report` has an answer to each question, in order.
pub(super) fn read(report: &str, theorems: &[Theorem]) -> Result<Vec<Proved>, Failure> {
    let mut answers: Vec<Vec<String>> = Vec::new();
    // A line that starts with a space goes on with the type of an axiom.
    for line in report.lines().filter(|line| line.starts_with(|first: char| !first.is_whitespace()))
    {
        match (line.trim_end(), answers.last_mut()) {
            ("Closed under the global context" | "Axioms:", _) => answers.push(Vec::new()),
            (line, _) if line.starts_with("Fetching opaque proofs") || line.starts_with(':') => {}
            (line, Some(axioms)) => axioms.extend(line.split(' ').next().map(str::to_owned)),
            (_, None) => return Err(Failure::Unreported),
        }
    }
    let questions = theorems.iter().map(|theorem| theorem.question + 1).max();
    if answers.len() != questions.unwrap_or(0) {
        return Err(Failure::Unreported);
    }
    let mut proved = Vec::new();
    for theorem in theorems {
        let axioms = answers[theorem.question].clone();
        let is_allowed = |axiom: &&String| theorem.classical && *axiom == EXCLUDED_MIDDLE;
        let theorem = theorem.name.clone();
        if let Some(axiom) = axioms.iter().find(|axiom| !is_allowed(axiom)).cloned() {
            return Err(Failure::Assumes { theorem, axiom });
        }
        proved.push(Proved { theorem, axioms });
    }
    Ok(proved)
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLOSED: &str = "Closed under the global context\n";
    const CLASSIC: &str = "Axioms:\nClassical_Prop.classic\n  : forall P : Prop, P \\/ ~ P\n";

    fn verdict(report: &str) -> Result<Vec<Vec<String>>, String> {
        let theorem = |(name, classical): (&str, bool)| Theorem {
            name: name.to_owned(),
            classical,
            question: classical.into(),
        };
        let proved = read(report, &[("finite_p", false), ("infinite_p", true)].map(theorem));
        let proved = proved.map_err(|failure| failure.to_string())?;
        Ok(proved.into_iter().map(|proved| proved.axioms).collect())
    }

    #[test]
    fn only_a_classical_theorem_may_use_excluded_middle() {
        let axioms = vec![vec![], vec![EXCLUDED_MIDDLE.to_owned()]];
        assert_eq!(verdict(&[CLOSED, CLASSIC].concat()), Ok(axioms));
        assert_eq!(
            verdict(&[CLASSIC, CLASSIC].concat()).unwrap_err(),
            "`finite_p` rests on the axiom `Classical_Prop.classic`"
        );
    }

    #[test]
    fn any_other_assumption_fails() {
        assert_eq!(
            verdict(&[CLOSED, CLASSIC, "loop is assumed to be guarded.\n"].concat()).unwrap_err(),
            "`infinite_p` rests on the axiom `loop`"
        );
    }

    #[test]
    fn a_missing_answer_fails() {
        assert_eq!(verdict(CLOSED).unwrap_err(), "Coq did not report the axioms of each theorem");
    }
}
