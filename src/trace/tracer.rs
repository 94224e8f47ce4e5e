//! Turns the probes of a run into rows.
//!
//! A small-step run keeps the terms around the call in progress on its stack. The tracer keeps them
//! too, and plugs them together only for a row that is shown, so other steps cost next to nothing.

use std::collections::HashSet;

use skel_lang::core::FunctionId;
use skel_lang::interpreter::{Observer, Sample};
use skel_runtime::{Halt, Int, Meter, Shared};
use skel_transform::Probe;

use super::changes::Hashed;
use super::page::Page;
use super::printer::Printer;
use super::row::{Kind, Part, Row, Rule};
use super::steps::Steps;
use super::subject::Subject;

pub struct Tracer<'a> {
    subject: Subject<'a>,
    common_counters: HashSet<(FunctionId, usize)>,
    steps: Steps,
    pub printer: Option<Printer>,
    pub page: Option<Page>,
    /// Says that the range is over, if that ended the run.
    pub stopped: Option<String>,
    position: Position,
    at_choices: Vec<Position>,
    /// The trees of `position.previous`, if they were made.
    shown: Option<Vec<Hashed>>,
    /// Whether a row was shown since the search last went back.
    has_moved: bool,
}

/// All that backtracking puts back.
#[derive(Clone, Default)]
struct Position {
    number: u64,
    depth: usize,
    context: Context,
    /// The configuration and the counts that the next step starts from, if that is to be shown.
    previous: Option<(Context, Sample, Vec<Int>)>,
}

/// The configurations around the call in progress, from the innermost.
type Context = Option<Shared<Frame>>;

struct Frame {
    /// The `Enter` that says where its holes are, or the `Start` that ends the context.
    probe: u32,
    configuration: Sample,
    outer: Context,
}

impl<'a> Tracer<'a> {
    pub fn new(
        subject: Subject<'a>,
        steps: Steps,
        printer: Option<Printer>,
        page: Option<Page>,
    ) -> Self {
        Tracer {
            subject,
            common_counters: subject.common_counters(),
            steps,
            printer,
            page,
            stopped: None,
            position: Position::default(),
            at_choices: Vec::new(),
            shown: None,
            has_moved: false,
        }
    }

    fn shows(&self, number: u64) -> bool {
        let has_room =
            self.printer.is_some() || self.page.as_ref().is_some_and(|it| it.cut().is_none());
        has_room && (self.steps.first..=self.steps.last).contains(&number)
    }

    /// Counts a step or a call, and stops the run if that is past the range.
    fn advance(&mut self, meter: &mut Meter) {
        self.position.number += 1;
        if self.position.number > self.steps.last {
            self.stopped = Some(format!("stopped after step {}", self.steps.last));
            meter.halt::<()>(Halt::Interrupted);
        }
    }

    /// Shows the whole configuration around `inner`, which the next step starts from.
    fn arrive(
        &mut self,
        kind: Kind,
        rule: impl FnOnce(&Self) -> Rule,
        inner: Sample,
        meter: &Meter,
    ) {
        let number = self.position.number;
        let earlier = self.shown.take();
        if self.shows(number) {
            let previous = self.position.previous.as_ref().filter(|_| kind == Kind::Step);
            let earlier = previous.map(|(context, inner, _)| {
                earlier.unwrap_or_else(|| self.subject.trees(&self.plug(context, inner)))
            });
            let whole = self.plug(&self.position.context, &inner);
            let trees = self.subject.trees(&whole);
            let parts = self.subject.parts(&whole, &trees, earlier.as_deref());
            self.show(kind, rule(self), parts, &trees, meter);
            self.shown = Some(trees);
        }
        self.position.previous = self
            .shows(number + 1)
            .then(|| (self.position.context.clone(), inner, meter.counts().to_vec()));
    }

    fn plug(&self, mut context: &Context, inner: &Sample) -> Sample {
        let mut whole = inner.clone();
        while let Some(frame) = context
            && let Probe::Enter { holes } = &self.subject.traced.probes[frame.probe as usize]
        {
            let part = std::mem::replace(&mut whole, frame.configuration.clone());
            whole.plug(holes, part);
            context = &frame.outer;
        }
        self.subject.unwrapped(whole)
    }

    /// Shows a call or its results.
    fn judge(&mut self, kind: Kind, procedure: Option<FunctionId>, values: &Sample, meter: &Meter) {
        if self.shows(self.position.number) {
            let trees = self.subject.trees(values);
            let rule = procedure.map(|procedure| self.subject.rule_for(procedure, &trees));
            let parts = self.subject.parts(values, &trees, None);
            self.show(kind, rule.unwrap_or_default(), parts, &trees, meter);
        }
    }

    fn show(&mut self, kind: Kind, rule: Rule, parts: Vec<Part>, trees: &[Hashed], meter: &Meter) {
        let row = Row {
            kind,
            number: self.position.number,
            depth: self.position.depth.saturating_sub(1),
            rule,
            parts,
            figures: [meter.counts(), meter.peaks()].concat(),
        };
        self.emit(&row, trees.iter().map(|it| it.tree.ids().len()).sum());
        self.has_moved = true;
    }

    fn emit(&mut self, row: &Row, nodes: usize) {
        if let Some(page) = &mut self.page {
            page.add(row, nodes);
        }
        if let Some(printer) = &mut self.printer {
            printer.add(row);
        }
    }

    /// The one telling counter that the step counted, if there is just one.
    fn counted(&self, procedure: FunctionId, meter: &Meter) -> Option<&str> {
        let (_, _, before) = self.position.previous.as_ref()?;
        let mut changed = (0..before.len())
            .filter(|&index| before[index] != meter.counts()[index])
            .filter(|&index| !self.common_counters.contains(&(procedure, index)));
        let only = changed.next().filter(|_| changed.next().is_none())?;
        Some(&self.subject.interface.counters[only])
    }

    fn enter(&mut self, probe: u32, configuration: Sample) {
        let outer = self.position.context.take();
        self.position.context = Some(Shared::new(Frame { probe, configuration, outer }));
    }

    fn go_back(&mut self, to: Position) {
        self.position = to;
        self.shown = None;
        if std::mem::take(&mut self.has_moved) {
            let row = Row {
                kind: Kind::Back,
                number: self.position.number,
                depth: 0,
                rule: Rule::default(),
                parts: Vec::new(),
                figures: Vec::new(),
            };
            self.emit(&row, 0);
        }
    }
}

impl Observer for Tracer<'_> {
    fn probe(&mut self, number: u32, sample: Sample, meter: &mut Meter) {
        let subject = self.subject;
        match subject.traced.probes[number as usize] {
            Probe::Start { procedure } => {
                self.enter(number, sample.clone());
                let span = subject.traced.semantics.functions[procedure].span;
                self.arrive(Kind::Start, |_| subject.rule("start", procedure, span), sample, meter);
            }
            Probe::Enter { .. } => self.enter(number, sample),
            Probe::Leave => {
                let context = self.position.context.take();
                self.position.context = context.and_then(|frame| frame.outer.clone());
            }
            Probe::Step { procedure, constructor, span } => {
                self.advance(meter);
                let rule = |this: &Self| {
                    let name = this.counted(procedure, meter).unwrap_or(subject.label(constructor));
                    subject.rule(name, procedure, span)
                };
                self.arrive(Kind::Step, rule, sample, meter);
            }
            Probe::Descend => self.position.depth += 1,
            Probe::Apply { procedure } => {
                self.advance(meter);
                self.judge(Kind::Call, Some(procedure), &sample, meter);
            }
            Probe::Conclude => {
                self.judge(Kind::Result, None, &sample, meter);
                self.position.depth -= 1;
            }
        }
        if self.printer.as_ref().is_some_and(Printer::has_failed) {
            meter.halt::<()>(Halt::Interrupted);
        }
    }

    fn choice(&mut self, depth: usize) {
        self.at_choices.truncate(depth);
        self.at_choices.push(self.position.clone());
    }

    fn backtrack(&mut self, depth: usize) {
        self.go_back(self.at_choices[depth].clone());
    }

    fn start(&mut self) {
        self.go_back(Position::default());
        if let Some(page) = &mut self.page {
            *page = Page::default();
        }
    }
}
