//! Says where a stuck run got furthest.
//!
//! Ordinary runs keep no record for this. The program is run again with a probe at each premise of
//! the rules, and the probe that ends the longest path is the place. If that premise calls a filter
//! of the semantics, the call alone is run once more, with probes in the filters too.

mod instrument;
mod report;

use std::io;

use skel_runtime::text::Tree;
use skel_runtime::{Halt, Interface, Meter, Options, Search};

use super::{Interpreter, Observer, Sample, Start};
use crate::core::Semantics;
use crate::{Diagnostic, Sources, with_stack};
use instrument::{Point, Reach};
use report::Report;

/// Runs `program` again, as `options` say, and reports its furthest dead end. There is no report if
/// this run has a result, or reaches a limit. It writes nothing; for it to read what the first run
/// read, put that one's `Report::input` in the options.
pub fn explain_stuck(
    semantics: &Semantics,
    sources: &Sources,
    interface: &Interface,
    program: &Tree,
    options: &Options,
) -> Option<Diagnostic> {
    let mut options = options.clone();
    // A stuck search is finite, so any order of search will do, and it needs no fuel.
    (options.fuel, options.all) = (None, false);
    if options.search != Search::Commit {
        options.search = Search::Depth;
    }
    let rerun = Rerun { semantics, interface, program, options: &options };
    let end = rerun.furthest(Reach::Rules, None)?;
    let filter = end.point.filter(semantics);
    let inner = filter.and_then(|(id, arguments)| {
        rerun.furthest(Reach::Filters, Some((id, end.sample.values[arguments..].to_vec())))
    });
    let report = Report { semantics, sources, schema: &interface.schema, syntax: options.syntax() };
    Some(report.write(&end, inner.as_ref()))
}

struct Rerun<'a> {
    semantics: &'a Semantics,
    interface: &'a Interface,
    program: &'a Tree,
    options: &'a Options,
}

struct DeadEnd {
    point: Point,
    sample: Sample,
    /// How many the search met, with this one.
    among: u64,
}

impl Rerun<'_> {
    /// Runs `call`, or else the program.
    fn furthest(&self, reach: Reach, call: Option<Start>) -> Option<DeadEnd> {
        let (probed, mut points) = with_stack(|| instrument::instrument(self.semantics, reach));
        let mut interpreter = Interpreter::new(&probed);
        // By itself, the call would read other lines and take other names than it did in the run.
        if call.as_ref().is_some_and(|(id, _)| interpreter.plan.routines[*id].behaviour.effects) {
            return None;
        }
        let mut paths = Paths::default();
        let report = self.interface.run(self.program, self.options, &mut |job, meter, _| {
            meter.write_to(io::sink(), io::sink());
            let start = call.clone().or_else(|| interpreter.start(job.program));
            let mut found = |meter: &mut Meter, _| _ = meter.halt::<()>(Halt::Interrupted);
            interpreter.search(start, job, meter, &mut found, Some(&mut paths));
        });
        paths.end_path();
        let (_, number, sample) =
            paths.longest.filter(|_| report.is_ok_and(|it| it.halt.is_none()))?;
        Some(DeadEnd { point: points.swap_remove(number as usize), sample, among: paths.dead_ends })
    }
}

/// Measures each path by its probes, and keeps the last probe of the first longest one.
#[derive(Default)]
struct Paths {
    length: u64,
    lengths_at_choices: Vec<u64>,
    latest: Option<(u32, Sample)>,
    longest: Option<(u64, u32, Sample)>,
    dead_ends: u64,
}

impl Paths {
    fn end_path(&mut self) {
        if let Some((number, sample)) = self.latest.take() {
            self.dead_ends += 1;
            if self.longest.as_ref().is_none_or(|longest| longest.0 < self.length) {
                self.longest = Some((self.length, number, sample));
            }
        }
    }
}

impl Observer for Paths {
    fn probe(&mut self, number: u32, sample: Sample, _: &mut Meter) {
        self.length += 1;
        self.latest = Some((number, sample));
    }

    fn choice(&mut self, depth: usize) {
        self.lengths_at_choices.truncate(depth);
        self.lengths_at_choices.push(self.length);
    }

    fn backtrack(&mut self, depth: usize) {
        self.end_path();
        self.length = self.lengths_at_choices[depth];
    }

    fn start(&mut self) {
        *self = Paths::default();
    }
}
