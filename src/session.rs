//! A semantics made ready to run programs, on the engine that suits it.

use skel_lang::core::Semantics;
use skel_lang::interpreter::{Observer, explain_stuck};
use skel_lang::{Diagnostic, Instance, Interpreter, Request};
use skel_runtime::text::Tree;
use skel_runtime::{Input, Interface, Options, Report, Search, Status, cli};
use skel_semantics::Generated;
use skel_transform::Style;

use crate::failure::{Failure, Outcome};
use crate::target::{Checked, Deriving, Target};
use crate::{inputs, terminal};

pub struct Session {
    pub checked: Checked,
    /// Reads the programs of the source.
    pub interface: Interface,
    pub deriving: Deriving,
    /// The interpreter that was generated for a bundled name, if the options leave it as it was.
    pub generated: Option<&'static Generated>,
}

impl Session {
    pub fn open(
        target: &Target,
        request: &Request,
        deriving: &Deriving,
        options: &Options,
    ) -> Outcome<Session> {
        // Unfolding moves the run of an action into the branch that made it, where a search commits.
        let is_big_step = !options.small_step && options.search != Search::Commit;
        let checked = target.load(request)?.unfolded(deriving, is_big_step);
        if checked.semantics.entry.is_none() {
            if let Some(main) = checked.semantics.functions.iter().find(|it| it.label == "main") {
                let error = Diagnostic::error("`main` cannot take a program")
                    .at(main.span, "it must be a function, with no type parameters");
                return Err(checked.failure(error));
            }
            let name = target.name();
            let error = Diagnostic::error(format!("{} has no `main`", target.path.display()))
                .note(format!("define `val main (program: …) : … = …` in it or in {name}.impl.sk"))
                .note("or give a call to `skel eval`");
            return Err(checked.failure(error));
        }
        let is_as_bundled = request.instance == Instance::Beside
            && request.expression.is_none()
            && !deriving.no_reuse
            && deriving.style() == Style::Paper
            && (checked.sources.asks_to_unfold() || !checked.is_unfolded)
            && deriving.procedures.is_empty();
        let bundled = target.bundled.filter(|_| is_as_bundled);
        Ok(Session {
            generated: bundled.and_then(|bundled| bundled.generated.as_ref()),
            interface: interface(&checked.semantics, &checked)?,
            checked,
            deriving: deriving.clone(),
        })
    }

    pub fn read(&self, program: &cli::Program, options: &Options) -> Outcome<Tree> {
        program.file.iter().for_each(|file| inputs::note(file));
        Ok(program.read(&self.interface, options)?)
    }

    /// A stuck run has no explanation until [`Session::explain`] gives it one.
    pub fn run(&self, program: &Tree, options: &Options) -> Outcome<Report> {
        if let Some(Generated { interface, engine, .. }) = self.generated {
            return Ok(cli::run(interface(), program, options, &mut { *engine })?);
        }
        if options.small_step {
            let runner = self.checked.derive(&self.deriving)?.runner();
            return self.interpret(&runner, &self.interface, program, options, None);
        }
        self.interpret(&self.checked.semantics, &self.interface, program, options, None)
    }

    /// Runs the source, or something made from it, on the direct interpreter.
    pub fn interpret(
        &self,
        semantics: &Semantics,
        interface: &Interface,
        program: &Tree,
        options: &Options,
        mut observer: Option<&mut dyn Observer>,
    ) -> Outcome<Report> {
        let mut interpreter = Interpreter::new(semantics);
        let report = cli::run(interface, program, options, &mut |job, meter, found| {
            let observer = observer.as_mut().map(|it| &mut **it as &mut dyn Observer);
            interpreter.observe(job, meter, found, observer);
        })?;
        match interpreter.failure() {
            Some(failure) if report.results.is_empty() => Err(self.checked.failure(failure)),
            _ => Ok(report),
        }
    }

    /// If the run was stuck, says in the report where, and gives the same as a diagnostic.
    pub fn explain(
        &self,
        report: &mut Report,
        program: &Tree,
        options: &Options,
    ) -> Option<Diagnostic> {
        if report.status() != Status::Stuck {
            return None;
        }
        let diagnostic = self.why_stuck(program, report.input.take()?, options)?;
        report.explanation =
            Some(terminal::render(std::slice::from_ref(&diagnostic), &self.checked.sources));
        Some(diagnostic)
    }

    /// Runs a stuck program again, on the input that it had.
    pub fn why_stuck(&self, program: &Tree, input: Input, options: &Options) -> Option<Diagnostic> {
        let Checked { semantics, sources, .. } = &self.checked;
        let mut options = options.clone();
        options.input = Some(input);
        let options = &options;
        // Both runs meet the same dead ends, unless they commit: a derived branch reaches further.
        if options.small_step && options.search == Search::Commit {
            let runner = self.checked.derive(&self.deriving).ok()?.runner();
            explain_stuck(&runner, sources, &self.interface_of(&runner).ok()?, program, options)
        } else {
            explain_stuck(semantics, sources, &self.interface, program, options)
        }
    }

    /// For something made from the source, which may have more constructors.
    pub fn interface_of(&self, semantics: &Semantics) -> Outcome<Interface> {
        interface(semantics, &self.checked)
    }
}

fn interface(semantics: &Semantics, checked: &Checked) -> Outcome<Interface> {
    skel_lang::interface(semantics)
        .map_err(|errors| Failure::from_diagnostics(&errors, &checked.sources))
}
