//! Runs the programs of `--example` as `skel run` does.

use std::path::Path;

use skel_coq::Example;
use skel_lang::Diagnostic;
use skel_runtime::text::Syntax;
use skel_runtime::{Halt, Input, Options, cli};

use crate::failure::{Failure, Outcome};
use crate::session::Session;

/// With `all`, the example has every result.
pub fn run(session: &Session, file: &Path, all: bool) -> Outcome<Example> {
    let mut options = Options::default();
    (options.all, options.fuel) = (all, Some(Example::FUEL));
    (options.print_terms, options.holds_output) = (true, true);
    options.input = Some(Input::default());
    let program = cli::Program { file: Some(file.to_owned()), text: None };
    let program = session.read(&program, &options)?;
    let mut report = session.run(&program, &options)?;

    let name = file.display().to_string();
    let refusal = |why: &str| Diagnostic::error(format!("{name} cannot be an example: {why}"));
    let errors = match &report.halt {
        None if !report.results.is_empty() => {
            let interface = &session.interface;
            let text = interface.schema.print(&program, interface.program, Syntax::Constructors);
            return Ok(Example::new(name, text, report.results));
        }
        None => {
            let explanation = session.explain(&mut report, &program, &options);
            [refusal("its run is stuck")].into_iter().chain(explanation).collect()
        }
        Some(Halt::Fuel) => {
            let limit = format!("an example may apply {} rules at most", Example::LONGEST_RUN);
            vec![
                refusal(&format!("its run has not ended after {} calls", Example::FUEL))
                    .note(limit),
            ]
        }
        Some(Halt::Memory) => vec![refusal("its run is out of memory")],
        Some(Halt::Exit(_)) => vec![refusal("it calls `exit`, so `main` has no result")],
        Some(halt) => vec![refusal(&halt.to_string())],
    };
    Err(Failure::from_diagnostics(&errors, &session.checked.sources))
}
