//! On random semantics, the optimised plan gives what a naive reading of the core gives: the same
//! results, as often, in the same order and with the same counts, with and without committing.

mod branchings;
mod naive;

use skel_lang::interpreter::explain_stuck;
use skel_lang::{Interpreter, interface, load_text};
use skel_runtime::text::Syntax;
use skel_runtime::{Options, Search};

use crate::random;
use naive::Naive;

fn seeds(usually: u64) -> std::ops::Range<u64> {
    0..std::env::var("SKEL_SEEDS").map_or(usually, |seeds| seeds.parse().unwrap())
}

/// Gives the number of results that were compared.
fn compare(text: &str, programs: &[String]) -> usize {
    let loaded = load_text(text);
    let errors = loaded.diagnostics.iter().filter(|it| it.is_error());
    let errors: String = errors.map(|it| it.render(&loaded.sources, false)).collect();
    let semantics = loaded.semantics.expect(&errors);
    let interface = interface(&semantics).unwrap();
    let print = |tree: &_| interface.schema.print(tree, interface.answer, Syntax::Constructors);
    let mut interpreter = Interpreter::new(&semantics);
    let (mut compared, mut explained) = (0, false);
    for source in programs {
        let program = interface.schema.read(interface.program, source, Syntax::Constructors);
        let program = program.unwrap();
        for search in [Search::Depth, Search::Commit] {
            let Some(expected) = Naive::run(&semantics, &program, search == Search::Commit) else {
                continue;
            };
            let expected = Vec::from_iter(expected.iter().map(|it| (print(&it.0), it.1.clone())));
            let mut options = Options::default();
            options.search = search;
            let mut found = Vec::new();
            let run = interface.run(&program, &options, &mut |job, meter, _| {
                interpreter.explore(job, meter, &mut |meter, result| {
                    let counts = meter.counts().iter().map(|it| it.as_small().unwrap());
                    found.push((print(&result), Vec::from_iter(counts)));
                });
            });
            assert_eq!(run.unwrap().halt, None);
            assert_eq!(found, expected, "{search:?} on {source} in\n{text}");
            compared += found.len();
            if found.is_empty() && !std::mem::replace(&mut explained, true) {
                let report =
                    explain_stuck(&semantics, &loaded.sources, &interface, &program, &options);
                assert!(report.is_some(), "no report for {source} in\n{text}");
            }
        }
    }
    compared
}

#[test]
fn recursive_procedures_run_as_the_naive_evaluator_runs_them() {
    let seeds = seeds(150);
    let all = seeds.clone().map(random::generate);
    let compared: usize = all.map(|it| compare(&it.whole, &it.programs)).sum();
    assert!(compared as u64 > 4 * seeds.end, "only {compared} results");
}

#[test]
fn branchings_with_leading_tests_run_as_the_naive_evaluator_runs_them() {
    let seeds = seeds(300);
    let all = seeds.clone().map(branchings::generate);
    let compared: usize = all.map(|(text, programs)| compare(&text, &programs)).sum();
    assert!(compared as u64 > 10 * seeds.end, "only {compared} results");
}
