//! The report of `--coverage`.

use std::fmt;

use serde::Serialize;
use serde_json::{Value, json};
use skel_lang::core::FunctionId;
use skel_tester::Coverage;

use crate::progress::{counted, grouped};
use crate::target::Checked;

pub struct Covered {
    rules: usize,
    reached: usize,
    gaps: Vec<Gap>,
}

#[derive(Serialize)]
struct Gap {
    file: String,
    line: usize,
    function: Option<String>,
    /// Its `#rule` name or its first words; none for a whole function.
    rule: Option<String>,
}

const LONGEST_RULE: usize = 60;

impl Covered {
    /// Leaves out the rules of `properties`, and of those that the semantics declares.
    pub fn new(coverage: &Coverage, checked: &Checked, mut properties: Vec<FunctionId>) -> Covered {
        let Checked { semantics, sources, .. } = checked;
        properties.extend(sources.properties(semantics));
        let summary = coverage.summary(semantics, sources, &properties);
        let gaps = summary.gaps.into_iter().map(|gap| {
            let text = Vec::from_iter(sources.text(gap.span).split_whitespace()).join(" ");
            let cut = if text.chars().nth(LONGEST_RULE).is_some() { "…" } else { "" };
            let name = sources.rule_names(gap.span).next().map(|it| format!("[{}] ", it.name));
            let rule = format!("{}{text:.LONGEST_RULE$}{cut}", name.unwrap_or_default());
            Gap {
                file: sources.name(gap.span).to_owned(),
                line: sources.line(gap.span),
                function: gap.function,
                rule: (!gap.is_whole_function).then_some(rule),
            }
        });
        Covered { rules: summary.rules, reached: summary.reached, gaps: gaps.collect() }
    }

    pub fn to_json(&self) -> Value {
        json!({"rules": self.rules, "reached": self.reached, "unreached": self.gaps})
    }
}

impl fmt::Display for Covered {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "coverage: {} of {}", grouped(self.reached), counted(self.rules, "rule"))?;
        writeln!(out, "{}", if self.gaps.is_empty() { "" } else { "; no test reached" })?;
        for Gap { file, line, function, rule } in &self.gaps {
            let function = function.as_deref().map_or("a λ".to_owned(), |it| format!("`{it}`"));
            match rule {
                Some(rule) => writeln!(out, "  {file}:{line}: in {function}: {rule}")?,
                None => writeln!(out, "  {file}:{line}: {function}")?,
            }
        }
        Ok(())
    }
}
