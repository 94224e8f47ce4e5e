//! Turns the probes of a run into rows.

use std::collections::HashSet;

use skel_codegen::rules::reading::later;
use skel_lang::core::FunctionId;
use skel_lang::interpreter::{Observer, Sample};
use skel_runtime::{Halt, Meter, Output};
use skel_transform::Probe;

use super::layout::Layout;
use super::page::{self, Page};
use super::parts::Parts;
use super::position::{Position, Whole};
use super::printer::Printer;
use super::row::{Kind, Part, Row, Rule};
use super::steps::Steps;
use super::subject::Subject;
use crate::terminal;

pub struct Tracer<'a> {
    subject: Subject<'a>,
    parts: Parts<'a>,
    common_counters: HashSet<(FunctionId, usize)>,
    steps: Steps,
    pub printer: Option<Printer>,
    pub page: Option<Page>,
    /// Whether the run holds its own output back for the tracer.
    pub writes_output: bool,
    /// The positions of the peaks that rows show.
    pub peaks: Vec<usize>,
    /// Says that the range is over, if that ended the run.
    pub stopped: Option<String>,
    position: Position<'a>,
    at_choices: Vec<Position<'a>>,
    /// A call whose row waits to learn the name of its rule.
    call: Option<(FunctionId, Row)>,
    /// Whether a row was shown since the search last went back.
    has_moved: bool,
}

impl<'a> Tracer<'a> {
    pub fn new(
        subject: Subject<'a>,
        parts: Parts<'a>,
        steps: Steps,
        printer: Option<Printer>,
        page: Option<Page>,
    ) -> Self {
        Tracer {
            subject,
            parts,
            common_counters: subject.common_counters(),
            steps,
            printer,
            page,
            writes_output: false,
            peaks: Vec::new(),
            stopped: None,
            position: Position::default(),
            at_choices: Vec::new(),
            call: None,
            has_moved: false,
        }
    }

    /// Writes the row of the latest call, if it still waits.
    pub fn show_call(&mut self) {
        if let Some((procedure, mut row)) = self.call.take() {
            if let Some(name) = self.position.name {
                row.rule = self.subject.named(name, procedure, None);
            }
            self.emit(&row);
        }
    }

    /// Puts what the program has written between the rows.
    fn pass_on_output(&mut self, meter: &mut Meter) {
        if !self.writes_output {
            return;
        }
        let Output { standard, error, .. } = meter.take_output();
        if let Some(page) = &mut self.page {
            page.add_output(&standard);
            page.add_output(&error);
        }
        match &mut self.printer {
            _ if standard.is_empty() && error.is_empty() => return,
            Some(printer) => printer.add_output(&standard),
            None if terminal::print(&standard).is_err() => _ = meter.halt::<()>(Halt::OutputClosed),
            None => {}
        }
        if !error.is_empty() {
            terminal::say(error.strip_suffix('\n').unwrap_or(&error));
        }
    }

    /// How many bytes of each component the row with this number shows, if it is shown.
    fn length(&self, number: u64) -> Option<usize> {
        let on_page =
            self.page.as_ref().filter(|it| it.cut().is_none()).map(|_| page::LONGEST_PART);
        let printed = self.printer.as_ref().map(Printer::longest_part);
        on_page.max(printed).filter(|_| (self.steps.first..=self.steps.last).contains(&number))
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
        let (subject, number) = (self.subject, self.position.number);
        if let Some(length) = self.length(number) {
            let Whole { configuration, earlier, hidden } =
                self.position.around(&inner, |probe| subject.holes(probe));
            let layout = |whole| Layout::of_configuration(subject, self.position.procedure, whole);
            let earlier = earlier.map(|it| layout(it).values);
            let parts = self.parts.of(layout(configuration), earlier.as_ref(), length);
            self.emit(&self.row(kind, hidden, rule(self), parts, meter));
        }
        self.position.previous = (self.length(number + 1))
            .map(|_| (self.position.context.clone(), inner, meter.counts().to_vec()));
    }

    /// Shows a call of `procedure`, or else results.
    fn judge(&mut self, procedure: Option<FunctionId>, values: &Sample, meter: &Meter) {
        let Some(length) = self.length(self.position.number) else {
            return;
        };
        let layout = Layout::of_judgement(self.subject, procedure, values.clone());
        let parts = self.parts.of(layout, None, length);
        let depth = self.position.depth.saturating_sub(1);
        let Some(procedure) = procedure else {
            return self.emit(&self.row(Kind::Result, depth, Rule::default(), parts, meter));
        };
        let rule = self.subject.rule_for(procedure, values);
        self.call = Some((procedure, self.row(Kind::Call, depth, rule, parts, meter)));
        if self.subject.marks.is_empty() {
            self.show_call();
        }
    }

    fn row(&self, kind: Kind, depth: usize, rule: Rule, parts: Vec<Part>, meter: &Meter) -> Row {
        let peaks = self.peaks.iter().map(|&position| &meter.peaks()[position]);
        let figures = meter.counts().iter().chain(peaks).cloned().collect();
        Row { kind, number: self.position.number, depth, rule, parts, figures }
    }

    fn emit(&mut self, row: &Row) {
        self.has_moved = row.kind != Kind::Back;
        if let Some(page) = &mut self.page {
            page.add(row);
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
        Some(&self.subject.semantics.counters[only].name)
    }

    fn go_back(&mut self, to: Position<'a>) {
        self.show_call();
        self.position = to;
        if self.has_moved {
            self.emit(&Row {
                kind: Kind::Back,
                number: self.position.number,
                depth: 0,
                rule: Rule::default(),
                parts: Vec::new(),
                figures: Vec::new(),
            });
        }
    }
}

impl Observer for Tracer<'_> {
    fn probe(&mut self, number: u32, sample: Sample, meter: &mut Meter) {
        let subject = self.subject;
        let Some(probe) = subject.probes.get(number as usize) else {
            self.position.name = later(self.position.name, subject.marks.name(number));
            return;
        };
        self.show_call();
        let name = self.position.name.take();
        if !matches!(probe, Probe::Step { .. }) {
            self.pass_on_output(meter);
        }
        match *probe {
            Probe::Start { procedure } => {
                (self.position.procedure, self.position.previous) = (Some(procedure), None);
                let span = subject.semantics.functions[procedure].span;
                self.arrive(Kind::Start, |_| subject.rule("start", procedure, span), sample, meter);
            }
            Probe::Enter { .. } => self.position.enter(number, sample),
            Probe::Leave => self.position.leave(),
            Probe::Step { procedure, constructor, span } => {
                self.advance(meter);
                let rule = |this: &Self| match (name, this.counted(procedure, meter)) {
                    (Some(name), _) => subject.named(name, procedure, Some(span)),
                    (_, counter) => {
                        subject.rule(counter.unwrap_or(subject.label(constructor)), procedure, span)
                    }
                };
                self.arrive(Kind::Step, rule, sample, meter);
                if self.stopped.is_none() {
                    self.pass_on_output(meter);
                }
            }
            Probe::Descend => self.position.depth += 1,
            Probe::Apply { procedure } => {
                self.advance(meter);
                self.judge(Some(procedure), &sample, meter);
            }
            Probe::Conclude => {
                self.judge(None, &sample, meter);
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
