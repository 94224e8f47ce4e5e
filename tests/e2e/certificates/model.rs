//! Holds each function of the Coq model against the runtime's, on random arguments.
//!
//! One run makes all the calls, and Coq confirms its results. For each call that had none, Coq then
//! shows that the model has none either.

use fastrand::Rng;
use skel_lang::core::Builtin;

use super::project::{EXAMPLES, compile_all};
use crate::support::Folder;
use Kind::{Array, Code, Int, Key, Map, Numeral, Part, Small, Text};

const CALLS: usize = 14;

#[derive(Clone, Copy)]
enum Kind {
    Int,
    Small,
    /// Near the edges of the ranges of UTF-8.
    Code,
    Text,
    /// A short text, which a longer one may well hold.
    Part,
    Numeral,
    Array,
    Key,
    Map,
}

const PRELUDE: &str = "
type key = | Low | Number int | Word string | Row array<int> | Table map<int, int> | Both (key, key)

val stored (xs: array<int>) (i: int) : (store<int>, array<location<int>>, location<int>) =
  let (s, all) = allocate (store_empty, array_empty, [0, ..array_to_list xs]) in
  (s, all, array_get (all, int_mod (i, array_length all)))
val allocate ((s: store<int>), (all: array<location<int>>), (xs: list<int>)) : (store<int>, array<location<int>>) =
  match xs with
  | [] -> (s, all)
  | [x, ..rest] -> let (s, l) = store_alloc (s, x) in allocate (s, array_push (all, l), rest)
  end
val contents (s: store<int>) (all: array<location<int>>) : list<int> =
  list_map (array_to_list all, \\l: location<int> -> store_get (s, l))
val cells ((xs: array<int>), (i: int), (j: int)) : (int, bool, list<int>, list<int>) =
  let (s, all, l) = stored xs i in
  let other = array_get (all, int_mod (j, array_length all)) in
  let (t, old) = store_swap (s, l, 5) in
  (old, lt (l, other), contents (store_set (t, other, 6)) all, contents s all)
val quiet (text: string) : bool = print text; print_error text; measuring ()
";

const FUNCTIONS: &[(&str, &[Kind], &str)] = &[
    ("eq", &[Key, Key], "bool"),
    ("lt", &[Key, Key], "bool"),
    ("lt", &[Text, Text], "bool"),
    ("lt", &[Array, Array], "bool"),
    ("lt", &[Map, Map], "bool"),
    ("int_add", &[Int, Int], "int"),
    ("int_sub", &[Int, Int], "int"),
    ("int_mul", &[Int, Int], "int"),
    ("int_div", &[Int, Int], "int"),
    ("int_div", &[Small, Small], "int"),
    ("int_mod", &[Int, Int], "int"),
    ("int_mod", &[Small, Small], "int"),
    ("int_pow", &[Int, Small], "int"),
    ("int_shift_left", &[Int, Small], "int"),
    ("int_shift_right", &[Int, Small], "int"),
    ("int_and", &[Int, Int], "int"),
    ("int_xor", &[Int, Int], "int"),
    ("int_bit_length", &[Int], "int"),
    ("int_to_string", &[Int], "string"),
    ("int_of_string", &[Numeral], "option<int>"),
    ("string_concat", &[Text, Text], "string"),
    ("string_length", &[Text], "int"),
    ("string_slice", &[Text, Small, Small], "string"),
    ("string_code_point", &[Text, Small], "int"),
    ("string_of_code_point", &[Code], "string"),
    ("string_code_points", &[Text], "list<int>"),
    ("string_find", &[Text, Part], "option<int>"),
    ("string_split", &[Text, Part], "list<string>"),
    ("string_repeat", &[Text, Small], "string"),
    ("string_trim", &[Text], "string"),
    ("string_upper", &[Text], "string"),
    ("string_lower", &[Text], "string"),
    ("map_size", &[Map], "int"),
    ("map_find", &[Map, Key], "option<int>"),
    ("map_set", &[Map, Key, Int], "map<key, int>"),
    ("map_remove", &[Map, Key], "map<key, int>"),
    ("map_first", &[Map], "option<(key, int)>"),
    ("map_last", &[Map], "option<(key, int)>"),
    ("map_before", &[Map, Key], "option<(key, int)>"),
    ("map_after", &[Map, Key], "option<(key, int)>"),
    ("map_to_list", &[Map], "list<(key, int)>"),
    ("emptied", &[Map], "map<key, int>"),
    ("array_length", &[Array], "int"),
    ("array_get", &[Array, Small], "int"),
    ("array_set", &[Array, Small, Int], "array<int>"),
    ("array_push", &[Array, Int], "array<int>"),
    ("array_pop", &[Array], "(array<int>, int)"),
    ("cells", &[Array, Int, Int], "(int, bool, list<int>, list<int>)"),
    ("quiet", &[Text], "bool"),
];

impl Kind {
    fn ty(self) -> &'static str {
        match self {
            Int | Small | Code => "int",
            Text | Part | Numeral => "string",
            Array => "array<int>",
            Key => "key",
            Map => "map<key, int>",
        }
    }

    /// In Skel, and, if a partial function takes it, in Coq.
    fn random(self, rng: &mut Rng) -> (String, String) {
        let number = |n: i128| (n.to_string(), format!("({n})%Z"));
        let text = |letters: &str, most: usize, rng: &mut Rng| {
            let letters = Vec::from_iter(letters.chars());
            let text: String =
                (0..rng.usize(..=most)).map(|_| letters[rng.usize(..letters.len())]).collect();
            (format!("{text:?}"), format!("\"{}\"%string", text.replace('"', "\"\"")))
        };
        match self {
            Int => number(rng.i128(..) >> rng.choice([0, 63, 64, 96, 120, 126]).unwrap()),
            Small => number(rng.i128(-2..6)),
            Code => {
                let edges = [0, 0x80, 0x800, 0xD800, 0xE000, 0x10000, 0x110000];
                number(rng.choice(edges).unwrap() - rng.i128(0..2))
            }
            Text => text("aaaéé zZA{\t\n\"€😀", 8, rng),
            Part => text("aaé", 2, rng),
            Numeral => text("00119-+_", 3, rng),
            Array => {
                let (skel, coq): (Vec<_>, Vec<_>) =
                    (0..rng.usize(..5)).map(|_| Small.random(rng)).unzip();
                let coq =
                    coq.iter().rfold("(@nil Z)".to_owned(), |rest, x| format!("(cons {x} {rest})"));
                (format!("[{}]", skel.join(", ")), coq)
            }
            Key => (key(rng), String::new()),
            Map => {
                let keys =
                    std::collections::BTreeSet::from_iter((0..rng.usize(..6)).map(|_| key(rng)));
                let entries = keys.iter().map(|key| format!("{key} = {}", rng.u8(..3)));
                (format!("{{{}}}", Vec::from_iter(entries).join(", ")), String::new())
            }
        }
    }
}

fn key(rng: &mut Rng) -> String {
    match rng.u8(..9) {
        0..3 => "Low".to_owned(),
        3 | 4 => format!("Number ({})", rng.i8(-1..2)),
        5 => format!("Word {}", Part.random(rng).0),
        6 => format!("Row {}", Array.random(rng).0),
        7 => format!("Table {{{} = {}}}", rng.u8(..2), rng.u8(..2)),
        _ => format!("Both ({}, {})", key(rng), key(rng)),
    }
}

/// `main` takes calls, and gives their answers and the numbers of those that have none.
fn semantics() -> String {
    let (mut calls, mut answers, mut arms) = (String::new(), String::new(), String::new());
    for (row, (name, kinds, result)) in FUNCTIONS.iter().enumerate() {
        let types = Vec::from_iter(kinds.iter().map(|kind| kind.ty())).join(", ");
        let arguments = ["a", "b", "c"][..kinds.len()].join(", ");
        calls += &format!("| Call{row} ({types})\n");
        answers += &format!("| Answer{row} ({result})\n");
        arms += &format!("| Call{row} ({arguments}) -> Answer{row} ({name} ({arguments}))\n");
    }
    format!(
        "{PRELUDE}type call =\n{calls}type answer =\n{answers}
        val emptied (_: map<key, int>) : map<key, int> = map_empty
        val answer (call: call) : answer = match call with\n{arms}end
        val main (calls: list<call>) : (list<answer>, list<int>) = from (0, calls)
        val from ((n: int), (calls: list<call>)) : (list<answer>, list<int>) =
          match calls with
          | [] -> ([], [])
          | [call, ..rest] ->
            let (answers, failed) = from (n + 1, rest) in
            branch let first = answer call in ([first, ..answers], failed) or (answers, [n, ..failed]) end
          end"
    )
}

#[test]
fn the_model_agrees_with_the_runtime() {
    let seed = std::env::var("SKEL_MODEL_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let (mut in_skel, mut in_coq) = (Vec::new(), Vec::new());
    for (row, (name, kinds, _)) in FUNCTIONS.iter().enumerate() {
        for _ in 0..CALLS {
            let (skel, coq): (Vec<_>, Vec<_>) = kinds.iter().map(|it| it.random(&mut rng)).unzip();
            in_skel.push(format!("Call{row} ({})", skel.join(", ")));
            in_coq.push(format!("Model.{name} {}", coq.join(" ")));
        }
    }
    let program = format!("[{}]", in_skel.join(",\n"));
    let folder = Folder::with(&[("model.sk", &semantics()), ("calls.term", &program)]);
    folder.skel(&["coq", "model.sk", "--example", "calls.term", "-o", "out"]).success();
    compile_all(&folder, &EXAMPLES);

    let run = folder.skel(&["run", "model.sk", "calls.term", "--json"]).json();
    let (_, failed) = run["results"][0].as_str().unwrap().rsplit_once('[').unwrap();
    let failed = failed.trim_end_matches([']', ')']).split(", ");
    let goals = failed.map(|number| {
        format!("Goal {} = None. reflexivity. Qed.\n", in_coq[number.parse::<usize>().unwrap()])
    });
    let imports = "From Coq Require Import BinInt String.\nFrom Model Require Model.\n";
    folder.write("out/Failures.v", imports.to_owned() + &String::from_iter(goals));
    compile_all(&folder, &["Failures.v"]);
}

#[test]
fn every_function_with_a_model_is_compared() {
    let semantics = semantics();
    let open = ["read_line", "fresh", "clock"];
    let ending = ["refuse", "end_run"];
    for Builtin { name, .. } in Builtin::ALL {
        let is_exempt = name.starts_with("float_") || open.contains(name) || ending.contains(name);
        assert!(is_exempt || semantics.contains(name), "{name}");
    }
}
