//! `--trace` and `--html`: a run as rows, each a step or a judgement of the derivation.

mod edits;
mod fitting;
mod layout;
mod page;
mod parts;
mod position;
mod printer;
mod row;
mod steps;
mod subject;
mod tracer;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use skel_codegen::output::{self, Comment};
use skel_codegen::rules::reading::{self, Presenter};
use skel_runtime::text::Tree;
use skel_runtime::{Options, cli};
use skel_transform::{CallKind, Derivation, Style};

use crate::failure::{Failure, Outcome};
use crate::session::Session;
use crate::target::Target;
use crate::{inputs, regenerate, terminal};
use page::{Ending, Page};
use parts::Parts;
use printer::Printer;
use steps::Steps;
use subject::Subject;
use tracer::Tracer;

/// The width of a line that does not go to a terminal.
const COLUMNS: u16 = 120;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("shown").args(["trace", "html"]).multiple(true))]
pub struct Tracing {
    /// Show each step with its rule; for a big-step run, the derivation
    #[arg(long, conflicts_with = "json")]
    trace: bool,
    /// Write the same as a page to step through
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Show only step N, or FIRST..LAST (either may be left out); the run stops after the last
    #[arg(long, value_name = "RANGE", requires = "shown", conflicts_with = "json")]
    steps: Option<Steps>,
    /// Cut each line of the trace to N columns; 0 for no limit [default: with --style textbook or machine, the terminal's, or else 120]
    #[arg(long, value_name = "N", requires = "trace")]
    width: Option<u16>,
}

impl Tracing {
    pub fn is_wanted(&self) -> bool {
        self.trace || self.html.is_some()
    }

    pub fn run(
        &self,
        target: &Target,
        session: &Session,
        program: &Tree,
        options: &Options,
    ) -> Outcome {
        if let Some(path) = &self.html {
            // Finds out before a long run that the file is not ours to replace.
            inputs::spare(&page_update(path, "")?)?;
        }
        let derivation = session.checked.derive(&session.deriving)?;
        if derivation.procedures().is_empty() {
            terminal::say(
                "note: the semantics has no procedure, so it takes no step; see `--proc`",
            );
        }
        let by_steps =
            options.small_step || derivation.style() != Style::Paper || is_machine(&derivation);
        let mut traced =
            if by_steps { derivation.traced_runner() } else { derivation.traced_big_step() };
        let sources = &session.checked.sources;
        let marks = subject::mark(&mut traced, by_steps, sources);
        let interface = &session.interface;
        let shown = reading::relabelled(&traced.semantics, Some(&derivation), sources);
        let schema = reading::schema(&shown, Some(&derivation))
            .map_err(|errors| Failure::from_diagnostics(&errors, sources))?;
        let hidden = reading::hidden_parameters(&derivation, by_steps, options.syntax());
        let presenter =
            Presenter::hiding(&shown, &schema, Some(&derivation), &hidden, options.syntax())
                .of_values(&shown, &derivation);
        let subject = Subject {
            derivation: &derivation,
            semantics: &shown,
            probes: &traced.probes,
            marks: &marks,
            hidden: &hidden,
            sources,
        };
        let columns = self.columns(&derivation);
        let printer =
            self.trace.then(|| Printer::new(subject.column_widths(columns.is_some()), columns));
        let page = self.html.as_ref().map(|_| Page::default());
        let parts = Parts::new(&presenter);
        let mut tracer = Tracer::new(subject, parts, self.steps.unwrap_or_default(), printer, page);
        tracer.writes_output = !options.json;
        tracer.peaks = options.reported_peaks(interface).map(|(position, _)| position).collect();
        let mut holding = options.clone();
        holding.holds_output = true;
        let run =
            session.interpret(&traced.semantics, interface, program, &holding, Some(&mut tracer));
        tracer.show_call();
        let Tracer { printer, page, stopped, .. } = tracer;
        if !printer.map_or(Ok(true), Printer::finish)? {
            return Ok(ExitCode::SUCCESS);
        }
        let mut report = run?;
        let stuck = session.explain(&mut report, program, options);
        if let (Some(path), Some(mut page)) = (&self.html, page) {
            let ending = match (&stopped, stuck) {
                (Some(note), _) => Ending::stopped(note),
                (None, stuck) => Ending::of(&report, stuck.map(|it| it.render(sources, false))),
            };
            if let Some(rest) = report.output.as_ref().filter(|_| stopped.is_none()) {
                page.add_output(&rest.standard);
                page.add_output(&rest.error);
            }
            if let Some(note) = page.cut() {
                terminal::say(format!("note: {note}"));
            }
            let html = page.render(&target.name(), interface, options, &ending)?;
            regenerate::apply(&page_update(path, &html)?)?;
        }
        Ok(match stopped {
            Some(note) => {
                terminal::say(note);
                ExitCode::SUCCESS
            }
            None => cli::print(&report, options),
        })
    }

    fn columns(&self, derivation: &Derivation) -> Option<usize> {
        let terminal =
            || terminal_size::terminal_size_of(std::io::stdout()).map(|(width, _)| width.0);
        let usual = || (derivation.style() != Style::Paper).then(|| terminal().unwrap_or(COLUMNS));
        self.width.or_else(usual).filter(|&width| width > 0).map(usize::from)
    }
}

/// Whether the procedures only loop. The derivation is then a line of transitions.
fn is_machine(derivation: &Derivation) -> bool {
    derivation.procedures().iter().all(|procedure| {
        !procedure.calls.is_empty() && procedure.calls.values().all(|&kind| kind == CallKind::Tail)
    })
}

fn page_update(path: &Path, html: &str) -> Outcome<output::Update> {
    Ok(output::file(path, &output::stamped(html, Comment("<!--", "-->")))?)
}
