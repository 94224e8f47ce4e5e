//! Generated Rust, built by the real Cargo: it has no warnings, and does what the direct
//! interpreter does.

pub mod cargo;
mod states;

use std::sync::LazyLock;

use serde_json::json;

use crate::random::generate;
use crate::support::{Folder, REPOSITORY, generated_target, run};
use cargo::{Batch, Package};

const SEEDS: u64 = 16;

/// The options that change how a run searches or ends.
const SEARCHES: [&[&str]; 7] = [
    &["--fuel", "5000"],
    &["--fuel", "5000", "--all"],
    &["--fuel", "5000", "--all", "--small-step"],
    &["--fuel", "5000", "--all", "--search", "commit"],
    &["--fuel", "5000", "--all", "--search", "fair", "--peaks"],
    &["--fuel", "4", "--all"],
    &["--fuel", "9", "--small-step", "--peaks"],
];

static WRITTEN: LazyLock<Batch> = LazyLock::new(|| {
    let files = [
        ("names.sk", include_str!("rust/semantics/names.sk")),
        ("values.sk", include_str!("rust/semantics/values.sk")),
        ("depth.sk", include_str!("rust/semantics/depth.sk")),
        ("scale.sk", &scale(20, 2000)),
    ];
    let members = files.map(|(file, _)| (file.replace(".sk", ""), vec![file.to_owned()]));
    Batch::build("written", Folder::with(&files), &members)
});

/// Branchings in a row, a long rule, and a match on a pair of large types.
fn scale(branchings: usize, lets: usize) -> String {
    let repeat = |count, line: &dyn Fn(usize) -> String| String::from_iter((0..count).map(line));
    let choose = repeat(branchings, &|_| "let n = branch n + n or n + n + 1 end in\n".into());
    let add = repeat(lets, &|number| format!("let n = n + {number} in\n"));
    let wrap = repeat(lets / 10, &|_| "let t = Wrap t in\n".into());
    let constructors = repeat(40, &|number| format!("| C{number} "));
    let arms = repeat(40, &|k| format!("| (C{k}, C{k}) -> {k} | (C{k}, C0) -> -{k}\n"));
    format!(
        "type big = {constructors}| Wrap big
         val choose (n: int) : int = {choose} n
         val add (n: int) : int = {add} n
         val wrap (t: big) : big = {wrap} t
         val pair ((a: big), (b: big)) : int = match (a, b) with {arms} | (_, _) -> 100 end
         val main ((a: big), (b: big)) : (int, int, int, big) =
           let n = choose 0 in let True = lt (4, n) in (n, add 0, pair (a, b), wrap a)"
    )
}

#[test]
fn random_semantics_run_as_on_the_direct_interpreter() {
    let seeds = 0..std::env::var("SKEL_SEEDS").map_or(SEEDS, |seeds| seeds.parse().unwrap());
    let (folder, mut members) = (Folder::new(), Vec::new());
    for seed in seeds.clone() {
        let (random, name) = (generate(seed), format!("seed{seed}"));
        folder.write(&format!("{name}.sk"), &random.semantics);
        folder.write(&format!("{name}.impl.sk"), &random.instance);
        let mut arguments = vec![format!("{name}.sk")];
        arguments.extend((seed % 2 == 1).then(|| "--no-reuse".to_owned()));
        members.push((name, arguments));
    }
    // Without their instances, they have a trait.
    for seed in seeds.clone().step_by(4) {
        folder.write(&format!("open{seed}.sk"), generate(seed).semantics);
        members.push((format!("open{seed}"), vec![format!("open{seed}.sk")]));
    }
    let batch = Batch::build("random", folder, &members);
    let mut statuses = std::collections::BTreeSet::new();
    for (seed, (member, semantics)) in seeds.zip(&members) {
        let semantics = Vec::from_iter(semantics.iter().map(String::as_str));
        for program in &generate(seed).programs {
            for search in SEARCHES {
                let report = batch.agree(member, &semantics, &[&["-e", program], search].concat());
                statuses.insert(report["status"].as_str().unwrap().to_owned());
            }
        }
    }
    assert_eq!(Vec::from_iter(statuses), ["done", "limit", "stuck"]);
}

#[test]
fn a_state_that_is_updated_in_place_is_that_of_the_direct_interpreter() {
    let seeds = 0..std::env::var("SKEL_SEEDS").map_or(12, |seeds| seeds.parse().unwrap());
    let (folder, mut members) = (Folder::new(), Vec::new());
    for seed in seeds.clone() {
        folder.write(&format!("state{seed}.sk"), states::generate(seed).0);
        members.push((format!("state{seed}"), vec![format!("state{seed}.sk")]));
    }
    let batch = Batch::build("states", folder, &members);
    let (mut in_place, mut done) = (0, 0);
    for (seed, (member, semantics)) in seeds.clone().zip(&members) {
        let code = batch.folder.read(&format!("{member}/src/semantics.rs"));
        let eval = code.split_once("fn _eval_inner(").and_then(|(_, rest)| rest.split_once('{'));
        in_place += u64::from(eval.is_some_and(|(head, _)| head.contains("&mut State")));
        for program in states::generate(seed).1 {
            let arguments = ["-e", &program, "--all", "--peaks", "--fuel", "3000"];
            done +=
                u64::from(batch.agree(member, &[&semantics[0]], &arguments)["status"] == "done");
        }
    }
    assert!(in_place > seeds.end / 3 && in_place < seeds.end, "{in_place} are in place");
    assert!(done > 2 * seeds.end, "only {done} programs had a result");
}

#[test]
fn an_environment_is_lent_and_a_state_is_not_moved() {
    let folder = Folder::new();
    folder.skel(&["rust", "lox", "-o", "lox"]).success();
    let code = folder.read("lox/src/semantics.rs");
    let signature = |name: &str| {
        let (_, rest) = code.split_once(&format!("fn {name}(")).unwrap();
        Vec::from_iter(rest.split_once('{').unwrap().0.split_whitespace()).join(" ")
    };
    insta::assert_snapshot!(signature("eval"), @"meter: &mut Meter, e: Expr, env: List<Location<Value>>, mut s: State, ) -> Option<(OutcomeValue, State)>");
    insta::assert_snapshot!(signature("_eval_inner"), @"meter: &mut Meter, e: &Expr, env: &List<Location<Value>>, s: &mut State, ) -> Option<OutcomeValue>");
    assert!(!code.contains("s.variables.clone()") && !code.contains("{ false } else { true }"));
    let longest = code.lines().max_by_key(|line| line.len()).unwrap();
    assert!(longest.len() < 160, "{longest}");
}

#[test]
fn a_bundled_name_runs_as_its_file_does() {
    let folder = Folder::new();
    for bundled in skel_semantics::all() {
        assert!(bundled.generated.is_some() || option_env!("SKEL_GENERATE").is_some());
        let home = format!("{REPOSITORY}/semantics/{}", bundled.folder);
        let file = format!("{home}/{}.sk", bundled.name);
        let sample = format!("{home}/{}", bundled.sample);
        for options in [["--peaks", "--all"], ["--peaks", "--small-step"]] {
            let [generated, direct] = [bundled.name, &file].map(|semantics| {
                let arguments = ["run", semantics, &sample, "--json"];
                folder.skel(&[&arguments[..], &options].concat()).success()
            });
            assert_eq!(generated, direct, "{} {options:?}", bundled.name);
        }
    }
}

#[test]
fn no_name_or_comment_breaks_the_rust() {
    let program = "(Some (Ok Self), (self = 3, ref = Var', crate = Box 1, ref_ = True), \
                   Item1 (Ret_item FooBar, Ret_item Foo_bar))";
    for search in SEARCHES {
        WRITTEN.agree("names", &["names.sk"], &[&["-e", program], search].concat());
    }
    let report = WRITTEN.run("names", &["-e", program]).success();
    assert!(report.contains("[3, 1, 2]"), "{report}");
}

#[test]
fn values_of_every_layout_behave_as_on_the_direct_interpreter() {
    let node = r#"Node (Node (Tip 1, "left", Tip 2), "top", Node (Tip 3, "right", Tip 4))"#;
    let thirteen = "1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12";
    let programs = [
        format!("Rotate ({node})"),
        r#"Rotate (Node (Tip 0, "", Node (Tip 5, "", Leaf)))"#.into(),
        r#"Rotate (Node (Tip 1, "a name longer than a word", Tip 100000000000000000000000))"#
            .into(),
        format!("Both ({node})"),
        r#"Both (Node (Leaf, "", Tip 2))"#.into(),
        r#"Both (Node (Tip 0, "", Tip 1))"#.into(),
        format!("Walk ({node}, 5)"),
        "Chain 3".into(),
        "Tick ((cells = {}, trail = [], clock = 0), 3)".into(),
        format!("Spread (Wide ({thirteen}, 13, Leaf), ({thirteen}, True))"),
        "Arithmetic (-98765432109876543210, 77)".into(),
        r#"Text "héllo""#.into(),
        "Cells 1".into(),
        format!("Pick ({node})"),
        "Paint".into(),
        "Sort [3, 1, 2]".into(),
    ];
    let set: &[&str] = &["--set", "bonus=2", "--set", "shade=blue", "--peaks", "--all"];
    for program in &programs {
        for search in SEARCHES {
            WRITTEN.agree("values", &["values.sk"], &[&["-e", program], search].concat());
        }
        let report = WRITTEN.agree("values", &["values.sk"], &[&["-e", program], set].concat());
        assert_eq!(report["status"], "done", "{program}");
    }
    for stuck in ["Arithmetic (1, 0)", "Cells 2", "Both Leaf"] {
        WRITTEN.run("values", &["-e", stuck]).failure(3);
    }
    assert_eq!(WRITTEN.run("values", &["-e", "Refuse"]).failure(1), "error: not today\n");
}

#[test]
fn code_grows_in_proportion_to_the_semantics() {
    let report = WRITTEN.agree("scale", &["scale.sk"], &["-e", "(C7, C0)"]);
    assert!(report["results"][0].as_str().unwrap().starts_with("(5, 1999000, -7, Wrap (Wrap"));

    let folder = Folder::with(&[("scale.sk", &scale(2, 200))]);
    folder.skel(&["rust", "scale.sk", "-o", "scale"]).success();
    let [small, large] =
        [&folder, &WRITTEN.folder].map(|at| at.read("scale/src/semantics.rs").len());
    assert!(large < 10 * small, "{small} bytes became {large}");
}

#[test]
fn a_million_levels_are_read_run_compared_printed_and_dropped() {
    let levels = 1_000_000;
    let number = format!("{}S Z{}", "S (".repeat(levels - 1), ")".repeat(levels - 1));
    WRITTEN.folder.write("deep.term", format!("Copy ({number})"));
    for mode in [&[][..], &["--small-step"]] {
        let result = WRITTEN.run("depth", &[&["deep.term"], mode].concat()).success();
        assert!(result == format!("Same (True, True, {number})\n"), "{}", &result[..40]);
    }
    let guesses = WRITTEN.run("depth", &["-e", "Guesses 300000"]).success();
    assert_eq!(guesses, "Total 300000\n");
}

#[test]
fn loops_run_in_flat_memory() {
    let run = |arguments: &[&str]| {
        let arguments = [&["--memory", "24M", "-e"], arguments].concat();
        WRITTEN.run("depth", &arguments).success()
    };
    // By small steps, a call of another procedure makes the configuration itself grow.
    assert_eq!(run(&["Parity 2000001"]), "Even False\n");
    assert_eq!(run(&["Coins 1000000"]), "Total 500000\n");
    assert_eq!(run(&["Coins 1000000", "--small-step"]), "Total 500000\n");
}

#[test]
fn endless_recursion_stops_at_the_memory_limit() {
    let output = WRITTEN.run("depth", &["--memory", "64M", "-e", "Endless", "--json"]);
    assert_eq!(output.code, Some(4));
    assert!(output.stderr.contains("--memory"), "{}", output.stderr);
    assert_eq!(output.json()["status"], json!("limit"));
}

#[test]
fn a_package_stands_alone_and_is_tidy() {
    let names = include_str!("rust/semantics/names.sk");
    let folder = Folder::with(&[("fn.sk", names)]);
    let package = Package::generate("alone", &folder, &["fn.sk"]);
    let manifest = std::fs::read_to_string(package.path("Cargo.toml")).unwrap();
    assert!(!manifest.contains("skel-") && !manifest.contains(REPOSITORY));
    package.build_cleanly();
    package.cargo(&["fmt", "--check"]).success();
    let doctests = package.cargo(&["test", "--doc"]).success();
    assert!(doctests.contains("running 0 tests"), "{doctests}");
    assert_eq!(package.cargo(&["doc", "--no-deps"]).stderr, "");

    let binary = generated_target().join("debug/fn_");
    let refusal = run(folder.command(binary.to_str().unwrap()).args(["-e", "Nonsense"]));
    assert!(refusal.failure(1).contains("Nonsense"));
}

#[test]
fn the_trait_is_implemented_in_rust() {
    let imp = include_str!("../../semantics/languages/imp.sk");
    let package =
        Package::generate("open_imp", &Folder::with(&[("open_imp.sk", imp)]), &["open_imp.sk"]);
    assert!(!package.path("src/main.rs").exists());
    package.copy("with_trait/main.rs", "src/main.rs");
    package.build_cleanly();
    insta::assert_snapshot!(package.cargo(&["run"]).success(), @"
    Some({'i': 1000000})
    None, halted: None
    Some(({'i': 0}, 4294967295))
    None
    Some(({'i': 2}, RetExec({'i': 2}))) after 28 steps
    ");
}

#[test]
fn a_build_script_regenerates_the_interpreter() {
    let package = Package::new("calculator");
    let manifest = format!(
        "package = {{ name = 'calculator', edition = '2024' }}
         dependencies.skel-runtime.path = '{REPOSITORY}/runtime'
         build-dependencies.skel-codegen.path = '{REPOSITORY}/codegen'
         workspace = {{}}"
    );
    let run = || package.cargo(&["run"]);
    package.write("Cargo.toml", &manifest);
    for file in ["build.rs", "calculator.sk", "src/main.rs"] {
        package.copy(&format!("with_build_script/{file}"), file);
    }
    let output = run();
    assert_eq!(output.stderr, "");
    insta::assert_snapshot!(output.stdout, @"
    6 in 2 additions
    60 in 5 steps
    Sum((RetEval(4), Number(5)))
    Sum((RetEval(4), RetEval(5)))
    RetEval(9)
    expected a number or `(`, found the end of the program
    ");

    let semantics = include_str!("rust/with_build_script/calculator.sk");
    package.write("calculator.sk", &semantics.replace("additions; x + y", "additions; x - y"));
    assert!(run().success().starts_with("-4 in 2 additions\n"));

    package.write("calculator.sk", &semantics.replace("eval b", "eval c"));
    let errors = run().failure(101);
    assert!(errors.contains("calculator.sk:17:"), "{errors}");
}
