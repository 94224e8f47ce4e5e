//! How generating an interpreter, and running it, grow with the number of rules.

use crate::harness::Bench;
use crate::imp::build;

pub fn run(bench: &Bench) {
    let [small, large] = [30, 300].map(|rules| {
        let name = format!("rules{rules}");
        let file = format!("{name}.sk");
        bench.write(&file, &semantics(rules));
        let generate = || {
            // It is absent on a first run.
            let _ = std::fs::remove_dir_all(bench.folder.join(&name));
            bench.once(&mut bench.skel(&["rust", &file, "-o", &name]))
        };
        let generations = (0..5).map(|_| generate());
        let generation = generations.min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let (binary, compilation) = build(bench, &name, &name);
        let program = format!("Repeat (10000000, Node{} (Number 1, Number 2))", rules - 1);
        let run = bench.measure(&mut bench.command(binary, &["-e", &program]));
        assert_eq!(run.output, format!("{}\n", rules + 2));
        [generation.expect("there are five"), compilation, run]
    });
    for (stage, name) in ["skel rust", "release build", "run"].iter().enumerate() {
        bench.report_growth(&format!("ten times the rules: {name}"), &small[stage], &large[stage]);
    }
}

fn semantics(rules: usize) -> String {
    let each = |line: fn(usize) -> String| String::from_iter((0..rules).map(line));
    let constructors = each(|n| format!("| Node{n} (expr, expr)\n"));
    let arms =
        each(|n| format!("| Node{n} (a, b) -> let x = eval a in let y = eval b in x + y + {n}\n"));
    format!(
        "type expr = | Number int | Repeat (int, expr) {constructors}
         val eval (e: expr) : int =
           match e with
           | Number n -> n
           | Repeat (0, a) -> eval a
           | Repeat (n, a) -> let _ = eval a in eval (Repeat (n - 1, a))
           {arms}
           end
         val main (e: expr) : int = eval e"
    )
}
