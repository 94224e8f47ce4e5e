//! Runs the programs of `skel test`, and says which did not print what they should.

use std::fmt;
use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};
use similar::{ChangeTag, TextDiff};
use skel_codegen::output::Update;
use skel_runtime::{Halt, Options};
use skel_tester::Coverage;
use skel_tester::examples::{Engine, Runner, Transcript};

use super::{Case, Subject};
use crate::failure::Outcome;
use crate::progress::{Progress, grouped};
use crate::session::Session;

/// How each program did, by its name.
pub struct Examples(Vec<(String, Verdict)>);

enum Verdict {
    Passed,
    Written,
    Failed {
        expected: Option<String>,
        actual: Option<Transcript>,
    },
    /// It is in a folder, and expects nothing.
    Skipped,
    Interrupted {
        had_started: bool,
    },
}

const LONGEST_DIFF: usize = 40;
const LONGEST_LINE: usize = 300;
const CONTEXT: usize = 2;

/// With `updates`, writes the expected files that are missing or differ.
pub fn run_examples(
    session: &Session,
    cases: &[Case],
    options: &Options,
    updates: bool,
    covered: Option<(&Subject, &mut Coverage)>,
) -> Outcome<Examples> {
    let derived;
    let (interface, engine) = match (&covered, session.generated) {
        // The rules are those that the user wrote, with no monad unfolded.
        (Some((it, _)), _) => (&it.interface, Engine::Direct(&it.checked.semantics)),
        (None, Some(generated)) => ((generated.interface)(), Engine::Generated(generated.engine)),
        (None, None) if options.small_step => {
            derived = session.checked.derive(&session.deriving)?.runner();
            (&session.interface, Engine::Direct(&derived))
        }
        (None, None) => (&session.interface, Engine::Direct(&session.checked.semantics)),
    };
    let coverage = covered.map(|(_, coverage)| coverage);
    let is_run = |case: &Case| updates || case.expectation.is_some();
    let examples = Vec::from_iter(cases.iter().filter(|it| is_run(it)).map(|case| &case.example));
    let mut line = Progress::new();
    let mut progress = |done| line.show(|| format!("examples: {done} of {}", examples.len()));
    let runner = Runner { interface, engine, options };
    let mut transcripts = runner.run(&examples, coverage, &mut progress).into_iter();
    let verdicts = cases.iter().map(|case| {
        let verdict = match is_run(case).then(|| transcripts.next().flatten()) {
            None if case.is_named => Verdict::Failed { expected: None, actual: None },
            None => Verdict::Skipped,
            Some(None) => Verdict::Interrupted { had_started: false },
            Some(Some(transcript)) => verdict(case, transcript, updates)?,
        };
        Ok((case.example.name.clone(), verdict))
    });
    verdicts.collect::<Outcome<_>>().map(Examples)
}

fn verdict(case: &Case, actual: Transcript, updates: bool) -> Outcome<Verdict> {
    if actual.limit == Some(Halt::Interrupted) {
        return Ok(Verdict::Interrupted { had_started: true });
    }
    let expected = match case.expectation.as_ref().map(|it| it.correction(&actual)) {
        Some(None) => return Ok(Verdict::Passed),
        expected => expected.flatten(),
    };
    match &case.expected_file {
        Some(file) if updates && actual.limit.is_none() && actual.is_readable => {
            write(file, actual.text())?;
            Ok(Verdict::Written)
        }
        _ => Ok(Verdict::Failed { expected, actual: Some(actual) }),
    }
}

fn write(file: &Path, text: String) -> Outcome<()> {
    let update = match file.exists() {
        true => Update::replace(file, text.into()),
        false => Update::create([(file.to_owned(), text.into())])?,
    };
    Ok(update.apply()?)
}

impl Examples {
    pub fn has_failed(&self) -> bool {
        self.counts()[1].1 > 0
    }

    pub fn is_interrupted(&self) -> bool {
        self.0.iter().any(|(_, verdict)| matches!(verdict, Verdict::Interrupted { .. }))
    }

    /// The programs that were run to their end.
    pub fn tests(&self) -> u64 {
        let was_run = |(_, verdict): &&(String, Verdict)| {
            use Verdict::{Failed, Passed, Written};
            matches!(verdict, Passed | Written | Failed { actual: Some(_), .. })
        };
        self.0.iter().filter(was_run).count() as u64
    }

    pub fn to_json(&self) -> Value {
        let failures = self.0.iter().filter_map(|(name, verdict)| {
            let Verdict::Failed { expected, actual } = verdict else { return None };
            let actual = actual.as_ref().map(Transcript::text);
            Some(json!({"program": name, "expected": expected, "actual": actual}))
        });
        let mut object = Value::from_iter(self.counts());
        object["failures"] = failures.collect();
        object
    }

    fn counts(&self) -> [(&'static str, usize); 5] {
        let mut counts =
            ["passed", "failed", "written", "skipped", "interrupted"].map(|it| (it, 0));
        for (_, verdict) in &self.0 {
            let position = match verdict {
                Verdict::Passed => 0,
                Verdict::Failed { .. } => 1,
                Verdict::Written => 2,
                Verdict::Skipped => 3,
                Verdict::Interrupted { .. } => 4,
            };
            counts[position].1 += 1;
        }
        counts
    }
}

impl fmt::Display for Examples {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, verdict) in &self.0 {
            match verdict {
                Verdict::Failed { actual: None, .. } => {
                    writeln!(out, "{name}: no expected output")?
                }
                Verdict::Failed { expected, actual: Some(actual) } => {
                    writeln!(out, "{name}: failed")?;
                    diff(out, expected.as_deref().unwrap_or_default(), &actual.text())?;
                    for line in actual.complaint.iter().flat_map(|it| it.trim_end().lines()) {
                        writeln!(out, "  {line}")?;
                    }
                }
                Verdict::Interrupted { had_started: true } => writeln!(out, "{name}: interrupted")?,
                Verdict::Written => writeln!(out, "{name}: written")?,
                _ => {}
            }
        }
        let counts = self.counts().into_iter().filter(|(_, count)| *count > 0);
        let counts = counts.map(|(label, count)| format!("{} {label}", grouped(count)));
        writeln!(out, "examples: {}", Vec::from_iter(counts).join(", "))?;
        let expects_nothing = |(_, verdict): &(String, Verdict)| {
            matches!(verdict, Verdict::Skipped | Verdict::Failed { actual: None, .. })
        };
        if self.0.iter().any(expects_nothing) {
            writeln!(
                out,
                "  a program needs `expect:` comments, or the file that `--update` writes"
            )?;
        }
        Ok(())
    }
}

/// `-` is before an expected line that is missing, and `+` before one that was not expected.
fn diff(out: &mut fmt::Formatter<'_>, expected: &str, actual: &str) -> fmt::Result {
    let diff = TextDiff::configure().timeout(Duration::from_secs(2)).diff_lines(expected, actual);
    let mut lines = Vec::new();
    for group in diff.grouped_ops(CONTEXT) {
        let start = group[0].old_range().start;
        lines.extend((start > 0).then(|| format!("@ line {}", start + 1)));
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let sign = match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            };
            let text = change.value().trim_end_matches('\n');
            let cut = if text.chars().nth(LONGEST_LINE).is_some() { "…" } else { "" };
            lines.push(format!("{sign} {text:.LONGEST_LINE$}{cut}"));
        }
    }
    lines.iter().take(LONGEST_DIFF).try_for_each(|line| writeln!(out, "  {line}"))?;
    match lines.len().saturating_sub(LONGEST_DIFF) {
        0 => Ok(()),
        more => writeln!(out, "  … and {} more", grouped(more)),
    }
}
