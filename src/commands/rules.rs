//! `skel rules`

use std::path::PathBuf;
use std::process::ExitCode;

use skel_codegen::output::{self, Comment};
use skel_codegen::rules::{Document, Format, Options, Source};
use skel_runtime::text::Syntax;

use crate::extensions::{has_extension, refuse_other_format};
use crate::failure::{Failure, Outcome};
use crate::regenerate::Regeneration;
use crate::target::{Deriving, Target, With};
use crate::terminal;

/// Print the semantics as inference rules
#[derive(clap::Args)]
#[command(after_help = "Example:\n  skel rules imp --small-step --format latex -o imp.tex")]
pub struct Rules {
    /// A .sk file, a folder or a bundled name
    semantics: PathBuf,
    /// Show the derived small-step semantics
    #[arg(long)]
    small_step: bool,
    /// What to print [default: by the extension of the output, or else text]
    #[arg(long, value_enum)]
    format: Option<Markup>,
    /// Give the rules alone, to include in a paper or a page
    #[arg(long)]
    fragment: bool,
    /// Show just the procedures
    #[arg(long = "procedures")]
    just_procedures: bool,
    /// Show just these functions; repeatable, and adds to --procedures
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out the rules that only pass an exception on, and say how many
    #[arg(long)]
    hide_propagation: bool,
    /// Write terms in constructor syntax, whatever notation they have
    #[arg(long)]
    terms: bool,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    with: With,
    #[command(flatten)]
    deriving: Deriving,
    #[command(flatten)]
    regeneration: Regeneration,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Markup {
    Text,
    Latex,
    Html,
}

impl Rules {
    pub fn run(mut self) -> Outcome {
        self.small_step |= self.deriving.implies_small_step();
        let target = Target::find(&self.semantics)?;
        let Some(path) = &self.output else {
            terminal::print(&self.text(&target)?)?;
            return Ok(ExitCode::SUCCESS);
        };
        refuse_other_format(path, "rules are text, HTML (.html) or LaTeX (.tex), for pdflatex")?;
        self.regeneration.run(&target, || Ok(output::file(path, &self.text(&target)?)?))
    }

    fn text(&self, target: &Target) -> Outcome<String> {
        let checked = target.load(&self.with.request())?.unfolded(&self.deriving, !self.small_step);
        let mut options = Options::default();
        options.syntax = if self.terms { Syntax::Constructors } else { Syntax::Notation };
        options.procedures = self.just_procedures;
        options.functions.clone_from(&self.only);
        options.hides_propagation = self.hide_propagation;
        let plan =
            |source: Source| Document::with(&target.name(), source, &checked.sources, &options);
        let document = if self.small_step {
            plan(Source::SmallStep(&checked.derive(&self.deriving)?))
        } else {
            let procedures =
                skel_transform::procedures(&checked.semantics, &self.deriving.procedures);
            plan(Source::BigStep(
                &checked.semantics,
                &procedures.map_err(|error| checked.failure(error))?,
            ))
        };
        let document =
            document.map_err(|errors| Failure::from_diagnostics(&errors, &checked.sources))?;
        if let Some(note) = document.note().filter(|_| self.fragment || self.output.is_some()) {
            terminal::say(note);
        }

        let (format, comment) = match self.markup() {
            Markup::Text => (Format::Text, Comment("", "")),
            Markup::Latex => (Format::Latex, Comment("%", "")),
            Markup::Html => (Format::Html, Comment("<!--", "-->")),
        };
        let text = if self.fragment { document.fragment(format) } else { document.print(format) };
        // Plain text cannot hide the stamp, so only a file has it.
        let is_for_reading = format == Format::Text && self.output.is_none();
        Ok(if is_for_reading { text } else { output::stamped(&text, comment) })
    }

    fn markup(&self) -> Markup {
        self.format.unwrap_or(match &self.output {
            Some(path) if has_extension(path, &["tex"]) => Markup::Latex,
            Some(path) if has_extension(path, &["html", "htm"]) => Markup::Html,
            _ => Markup::Text,
        })
    }
}
