//! On random semantics that write, read and take names between their choices, every engine, style
//! and search order writes what a plain reading of the rules does.

use fastrand::Rng;
use skel_lang::{Interpreter, interface, load_text};
use skel_runtime::text::Syntax;
use skel_runtime::{Options, Search, Status};
use skel_transform::Style::{Machine, Paper, Textbook};

use super::GENERATED;

const SEEDS: u64 = 30;
const GENERATED_SEEDS: u64 = 6;
const RULES: usize = 3;
const LINES: [&str; 3] = ["p", "q", "r"];

/// Each premise sees the number `x`, and may replace it.
#[derive(Clone)]
enum Premise {
    Print(char),
    PrintError,
    Fresh,
    /// Takes a name, and drops it.
    Waste,
    Echo,
    Eval(usize),
    Parity(u64),
    Branch(Vec<Vec<Premise>>),
}

/// A leaf, or a rule's constructor on two programs.
struct Program(Option<(usize, Box<[Program; 2]>)>);

struct Random {
    rules: Vec<Vec<Premise>>,
    programs: Vec<Program>,
}

/// The first result, the output and the error output.
type Outcome = (Option<String>, String, String);

impl Random {
    fn new(seed: u64) -> Random {
        let rng = &mut Rng::with_seed(seed);
        let rules = Vec::from_iter((0..RULES).map(|_| premises(rng, 2)));
        Random { rules, programs: Vec::from_iter((0..8).map(|_| program(rng, 2))) }
    }

    fn text(&self) -> String {
        let constructors = String::from_iter((0..RULES).map(|rule| format!("| K{rule} (e, e) ")));
        let rule = |(at, rule): (usize, &Vec<_>)| {
            format!("| K{at} (e0, e1) -> let x = 0 in {}\n", text(rule))
        };
        format!(
            "type e = | Leaf {constructors}\n#procedure eval
             val echo (_: ()) : () = print (option_or (read_line (), \".\"))
             val eval (e: e) : int = match e with | Leaf -> print \"_\"; 1\n{}end
             val main (e: e) : int = eval e",
            String::from_iter(self.rules.iter().enumerate().map(rule))
        )
    }

    fn expected(&self, program: &Program) -> Outcome {
        let mut reading = Reading { rules: &self.rules, dead_end: Vec::new(), result: None };
        reading.eval(program, Path::default(), &mut |reading, path| {
            reading.result.get_or_insert(path);
        });
        let writes = reading.result.as_ref().map_or(&reading.dead_end, |path| &path.writes);
        let stream = |wanted| writes.iter().filter(move |it| it.0 == wanted).map(|it| &*it.1);
        let result = reading.result.as_ref().map(|path| path.x.to_string());
        (result, stream(false).collect(), stream(true).collect())
    }
}

fn premises(rng: &mut Rng, depth: u32) -> Vec<Premise> {
    Vec::from_iter((0..rng.usize(1..5)).map(|_| match rng.u8(0..if depth > 0 { 14 } else { 10 }) {
        0 | 1 => Premise::Print(rng.lowercase()),
        2 => Premise::PrintError,
        3 => Premise::Fresh,
        4 => Premise::Waste,
        5 => Premise::Echo,
        6 | 7 => Premise::Eval(rng.usize(..2)),
        8 | 9 => Premise::Parity(rng.u64(..2)),
        10 | 11 => Premise::Branch((0..rng.u8(2..4)).map(|_| premises(rng, depth - 1)).collect()),
        // The plan shares the start of these alternatives, and turns their tests into a decision.
        _ => {
            let common = premises(rng, 0);
            let alternative =
                |parity| [common.clone(), vec![Premise::Parity(parity)], premises(rng, 0)].concat();
            Premise::Branch([0, 1].map(alternative).into())
        }
    }))
}

fn text(premises: &[Premise]) -> String {
    let premises = premises.iter().map(|premise| match premise {
        Premise::Print(letter) => format!("print \"{letter}\"; "),
        Premise::PrintError => "print_error (int_to_string x); ".to_owned(),
        Premise::Fresh => "let x = x + fresh () in ".to_owned(),
        Premise::Waste => "let _ = fresh () in ".to_owned(),
        Premise::Echo => "echo (); ".to_owned(),
        Premise::Eval(child) => format!("let y = eval e{child} in let x = x + y in "),
        Premise::Parity(parity) => format!("let {parity} = int_mod (x, 2) in "),
        Premise::Branch(all) => {
            let all = Vec::from_iter(all.iter().map(|alternative| text(alternative)));
            format!("let x = branch {} end in ", all.join("\nor "))
        }
    });
    String::from_iter(premises) + "x"
}

fn program(rng: &mut Rng, depth: u32) -> Program {
    let node = || (rng.usize(..RULES), Box::new([(); 2].map(|()| program(rng, depth - 1))));
    Program((depth > 0).then(node))
}

impl Program {
    fn text(&self) -> String {
        match &self.0 {
            None => "Leaf".to_owned(),
            Some((rule, parts)) => format!("K{rule} ({}, {})", parts[0].text(), parts[1].text()),
        }
    }
}

/// Whether each write is an error, and its text.
type Writes = Vec<(bool, String)>;

#[derive(Clone, Default)]
struct Path {
    x: u64,
    writes: Writes,
    names: u64,
    lines: usize,
}

/// Tries every path, each with its own copy of the effects, up to the first result.
struct Reading<'a> {
    rules: &'a [Vec<Premise>],
    /// The writes of the last path that wrote something new.
    dead_end: Writes,
    result: Option<Path>,
}

type Then<'t, 'a> = &'t mut dyn FnMut(&mut Reading<'a>, Path);

impl<'a> Reading<'a> {
    fn eval(&mut self, program: &Program, mut path: Path, then: Then<'_, 'a>) {
        let Some((rule, parts)) = &program.0 else {
            self.write(&mut path, false, "_".to_owned());
            return then(self, Path { x: 1, ..path });
        };
        self.run(&self.rules[*rule], parts, Path { x: 0, ..path }, then);
    }

    fn run(
        &mut self,
        all: &'a [Premise],
        parts: &[Program; 2],
        mut path: Path,
        then: Then<'_, 'a>,
    ) {
        let Some((first, rest)) = all.split_first() else { return then(self, path) };
        let x = path.x;
        match first {
            _ if self.result.is_some() => return,
            Premise::Print(letter) => self.write(&mut path, false, letter.to_string()),
            Premise::PrintError => self.write(&mut path, true, x.to_string()),
            Premise::Fresh => (path.x, path.names) = (x + path.names, path.names + 1),
            Premise::Waste => path.names += 1,
            Premise::Echo => {
                let line = LINES.get(path.lines).unwrap_or(&".").to_string();
                path.lines += 1;
                self.write(&mut path, false, line);
            }
            Premise::Parity(parity) if x % 2 == *parity => {}
            Premise::Parity(_) => return,
            Premise::Eval(child) => {
                return self.eval(&parts[*child], path, &mut |this, path| {
                    this.run(rest, parts, Path { x: x + path.x, ..path }, then);
                });
            }
            Premise::Branch(alternatives) => {
                for alternative in alternatives {
                    self.run(alternative, parts, path.clone(), &mut |this, path| {
                        this.run(rest, parts, path, then);
                    });
                }
                return;
            }
        }
        self.run(rest, parts, path, then);
    }

    fn write(&mut self, path: &mut Path, is_error: bool, text: String) {
        path.writes.push((is_error, text));
        if !self.dead_end.starts_with(&path.writes) {
            self.dead_end.clone_from(&path.writes);
        }
    }
}

pub fn generated() -> impl Iterator<Item = (String, String)> {
    (0..GENERATED_SEEDS).map(|seed| (format!("seed{seed}"), Random::new(seed).text()))
}

#[test]
fn the_direct_interpreter_writes_what_the_rules_do() {
    let (mut done, mut stuck) = (0, 0);
    for seed in 0..std::env::var("SKEL_SEEDS").map_or(SEEDS, |seeds| seeds.parse().unwrap()) {
        let random = Random::new(seed);
        let source = load_text(&random.text()).semantics.unwrap();
        let mut ways = vec![source.clone()];
        for (style, no_reuse) in
            [(Paper, false), (Paper, true), (Textbook, false), (Machine, false)]
        {
            let mut options = skel_transform::Options::default();
            (options.style, options.no_reuse) = (style, no_reuse);
            let derivation = skel_transform::derive(&source, &options).unwrap();
            ways.extend([derivation.runner(), derivation.traced_runner().semantics]);
        }
        for (way, semantics) in ways.iter().enumerate() {
            let (interface, mut engine) =
                (interface(semantics).unwrap(), Interpreter::new(semantics));
            for (program, search) in
                random.programs.iter().zip([Search::Depth, Search::Fair].iter().cycle())
            {
                let (text, expected) = (program.text(), random.expected(program));
                let tree = interface.schema.read(interface.program, &text, Syntax::Constructors);
                let mut options = Options::default();
                (options.search, options.fuel) = (*search, Some(1000));
                options.input = Some(LINES.join("\n").as_str().into());
                let report = interface.run(&tree.unwrap(), &options, &mut |job, meter, found| {
                    engine.explore(job, meter, found);
                });
                let report = report.unwrap();
                done += usize::from(report.status() == Status::Done);
                stuck += usize::from(report.status() == Status::Stuck);
                if report.status() != Status::Limit {
                    let output = report.output.unwrap();
                    let found = (report.results.first().cloned(), output.standard, output.error);
                    assert_eq!(found, expected, "way {way}, {search:?}, {text}\n{}", random.text());
                }
            }
        }
    }
    assert!(done > 400 && stuck > 400, "only {done} runs were done and {stuck} stuck");
}

#[test]
fn generated_interpreters_stream_what_the_rules_write() {
    GENERATED.folder.write("lines", LINES.join("\n"));
    for seed in 0..GENERATED_SEEDS {
        let (random, [_, engine]) = (Random::new(seed), super::engines(&format!("seed{seed}")));
        for (program, options) in random.programs.iter().zip(["", "--small-step"].iter().cycle()) {
            let (result, standard, error) = random.expected(program);
            let script = format!("{engine} -e '{}' {options} <lines", program.text());
            let output = crate::support::run(&mut super::shell(&script));
            let expected = standard + &result.map_or(String::new(), |result| result + "\n");
            assert_eq!(output.stdout, expected, "{script}\n{}", random.text());
            assert!(output.stderr.starts_with(&error), "{script}: {}", output.stderr);
        }
    }
}
