//! `skel explore`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use skel_codegen::output::{self, Comment, Update};
use skel_runtime::{Meter, Options, Search, Status, cli};
use skel_tester::explore::{Explorer, Graph};

use crate::exploring::{Drawing, Findings, Shown, States};
use crate::extensions::{has_extension, refuse_other_format};
use crate::failure::{Failure, Outcome};
use crate::progress::{Progress, counted, grouped};
use crate::session::Session;
use crate::target::{Deriving, Target, With};
use crate::{inputs, regenerate, terminal};

/// Visit each state that a program can reach: its results, its stuck states and its cycles
#[derive(clap::Args)]
#[command(
    override_usage = "skel explore [OPTIONS] <SEMANTICS> <PROGRAM|-e <TEXT>>",
    after_help = "Example:\n  skel explore cbv-choice -e '(\\a. a) | (\\x. x x) (\\x. x x)' --html graph.html",
    mut_args = hide_what_is_implied
)]
pub struct Explore {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    #[command(flatten)]
    program: cli::Program,
    /// Show every state of a long trace
    #[arg(long)]
    trace: bool,
    /// Write the graph as Graphviz text
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,
    /// Write the graph as a page in which a click shows a state
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Draw no more than N states
    #[arg(long, value_name = "N", default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..))]
    draw: u32,
    /// Make calls of this function steps; repeatable [default: the hooks and each #procedure, or else the recursive functions]
    #[arg(long = "proc", value_name = "NAME")]
    procedures: Vec<String>,
    #[command(flatten)]
    options: Options,
    #[command(flatten)]
    with: With,
}

const DOT_COMMENT: Comment = Comment("//", "");
const HTML_COMMENT: Comment = Comment("<!--", "-->");

impl Explore {
    pub fn run(self) -> Outcome {
        if self.options.search == Search::Commit {
            return Err(Failure::new("`explore` follows every branch, so it cannot commit to one"));
        }
        let (target, deriving) =
            (Target::find(&self.semantics)?, Deriving::whole_run(&self.procedures));
        let session = Session::open(&target, &self.with.request(), &deriving, &self.options)?;
        let program = session.read(&self.program, &self.options)?;
        let parameters = self.options.parameters(&session.interface).map_err(Failure::new)?;
        self.check_outputs()?;
        let derivation = session.checked.derive(&deriving)?;
        let explorer = Explorer::new(&derivation)
            .ok_or_else(|| Failure::new("`main` has no definition; give it one in an instance"))?;
        let shown = Shown::new(explorer.semantics(), &derivation, &session.checked.sources)?;
        let states = States::new(&shown, &derivation, &session.interface, self.options.syntax());

        let exploration = cli::interruptible(|interrupt| {
            let mut settings = self.options.settings();
            (settings.search, settings.peaks) = Default::default();
            settings.interrupt = Some(interrupt);
            let mut meter = Meter::new(session.interface.counters.len(), 0, settings);
            meter.read_from(std::io::stdin());
            let mut line = Progress::new();
            explorer.explore(&program, &parameters, &mut meter, &mut |graph: &Graph| {
                let waiting = graph.states() - graph.expanded();
                line.show(|| {
                    format!("{}, {} to visit", counted(graph.states(), "state"), grouped(waiting))
                });
            })
        });
        // Freeing millions of states one by one would only delay the end of the process.
        let exploration =
            Box::leak(Box::new(exploration.map_err(|it| session.checked.failure(it))?));

        let findings = Findings::new(exploration, &states, self.trace);
        terminal::print(&if self.options.json {
            findings.to_json()
        } else {
            findings.to_string()
        })?;
        exploration.halt.iter().for_each(|halt| terminal::say(format!("stopped: {halt}")));
        if self.dot.is_some() || self.html.is_some() {
            let drawing = Drawing::new(&target.name(), &findings, &states, self.draw as usize);
            if let Some(path) = &self.dot {
                regenerate::apply(&update(path, &drawing.to_dot(), DOT_COMMENT)?)?;
            }
            if let Some(path) = &self.html {
                regenerate::apply(&update(path, &drawing.to_html()?, HTML_COMMENT)?)?;
            }
            drawing.cut().iter().for_each(|cut| terminal::say(format!("note: {cut}")));
        }
        let status = if exploration.halt.is_some() { Status::Limit } else { Status::Done };
        Ok(ExitCode::from(status.exit_code()))
    }

    /// Finds out before a long search that a file is not ours to replace.
    fn check_outputs(&self) -> Outcome<()> {
        if self.dot.is_some() && self.dot == self.html {
            return Err(Failure::new("`--dot` and `--html` name the same file"));
        }
        for (path, option, other) in [(&self.dot, "--dot", "html"), (&self.html, "--html", "dot")] {
            let Some(path) = path else { continue };
            if has_extension(path, &["svg", other]) {
                return Err(Failure::new(format!(
                    "`{option}` does not write the format of {}: `--html` writes a page, and `--dot` \
                     the text from which Graphviz makes pictures",
                    path.display()
                )));
            }
            refuse_other_format(path, "Graphviz makes pictures from the text of `--dot`")?;
            inputs::spare(&update(path, "", DOT_COMMENT)?)?;
        }
        Ok(())
    }
}

fn update(path: &Path, text: &str, comment: Comment) -> Outcome<Update> {
    Ok(output::file(path, &output::stamped(text, comment))?)
}

/// Some options of `run` are accepted and change nothing.
fn hide_what_is_implied(option: clap::Arg) -> clap::Arg {
    let is_implied =
        ["small_step", "all", "search", "peaks", "peak"].contains(&option.get_id().as_str());
    option.hide(is_implied)
}
