//! Seeded random semantics in the manner of real ones, with a store and an environment.
//!
//! Most rules hand the store on, as a result or inside an outcome, and test what their calls give.
//! Some read an old store, change the environment, hand an outcome to a filter, or walk a list.

use fastrand::Rng;

use crate::random::Random;

const TYPES: &str = "type colour = | Red | Green | Blue
type store = | Empty | Push (colour, store)
type outcome = | Good (colour, store) | Bad (store, colour) | Stop store
type tree = | Leaf colour | One tree | Two (tree, colour, tree) | Three (tree, tree, tree)
  | Many (tree, list<tree>)
#counter ticks
";

/// Each filter: its name, parameters, result and definition.
const FILTERS: [[&str; 4]; 5] = [
    ["write", "s: store, c: colour", "store", "Push (c, s)"],
    ["read", "s: store", "colour", "match s with | Push (c, _) -> c | Empty -> Red end"],
    ["turn", "c: colour", "colour", "branch let Red = c in Green or c end"],
    [
        "judge",
        "c: colour, s: store",
        "outcome",
        "match c with | Blue -> Bad (s, c) | _ -> Good (c, s) end",
    ],
    [
        "settle",
        "o: outcome",
        "store",
        "match o with | Good (_, s) -> s | Bad (s, _) -> s | Stop s -> s end",
    ],
];

/// What a procedure gives back.
#[derive(Clone, Copy, PartialEq)]
enum Gives {
    Pair,
    Outcome,
    /// The store is then an environment.
    Colour,
}

#[derive(Clone, Default)]
struct Scope {
    /// The latest is last.
    stores: Vec<String>,
    colours: Vec<String>,
    /// The next to evaluate is first.
    trees: Vec<&'static str>,
    has_list: bool,
}

struct Generator {
    rng: Rng,
    procedures: Vec<Gives>,
    variables: usize,
}

pub fn generate(seed: u64) -> Random {
    let mut rng = Rng::with_seed(seed);
    let kinds = [Gives::Pair, Gives::Outcome, Gives::Outcome, Gives::Colour];
    let mut procedures = vec![kinds[seed as usize % 3]];
    procedures.extend((0..rng.usize(..2)).map(|_| kinds[rng.usize(..4)]));
    let mut generator = Generator { rng, procedures, variables: 0 };
    let common = TYPES.to_owned() + &generator.rules();
    let (mut declarations, mut instance) = (String::new(), String::new());
    for [name, parameters, result, body] in FILTERS {
        let types = parameters.split(", ").map(|parameter| &parameter[3..]);
        declarations +=
            &format!("val {name} : ({}) -> {result}\n", Vec::from_iter(types).join(", "));
        instance +=
            &format!("val {name} (({})) : {result} = {body}\n", parameters.replace(", ", "), ("));
    }
    let result = generator.procedures[0].ty();
    instance += &format!("val main (t: tree) : {result} = p0 (Red, Empty, t)\n");
    Random {
        semantics: format!("{common}{declarations}"),
        whole: format!("{common}{instance}"),
        instance,
        programs: (0..4).map(|_| generator.tree(2)).collect(),
    }
}

impl Gives {
    fn ty(self) -> &'static str {
        match self {
            Gives::Pair => "(store, colour)",
            Gives::Outcome => "outcome",
            Gives::Colour => "colour",
        }
    }
}

impl Generator {
    fn rules(&mut self) -> String {
        let cases: [(&str, &[&str]); 5] = [
            ("Leaf c", &[]),
            ("One a", &["a"]),
            ("Two (a, c, b)", &["a", "b"]),
            ("Three (a, b, d)", &["a", "b", "d"]),
            ("Many (a, ts)", &["a"]),
        ];
        let head = |name: &str, subject, gives: Gives| {
            let ty = gives.ty();
            format!(
                "#procedure {name}\nval {name} ((env: colour), (s: store), (t: {subject})) : {ty} = match t with\n"
            )
        };
        let mut text = String::new();
        for (index, gives) in self.procedures.clone().into_iter().enumerate() {
            text += &head(&format!("p{index}"), "tree", gives);
            cases.iter().for_each(|(pattern, trees)| text += &self.arm(pattern, trees, gives));
            text += "end\n";
        }
        let gives = self.procedures[0];
        let arms = self.arm("[]", &[], gives) + &self.arm("[a, ..ts]", &["a"], gives);
        text + &head("each", "list<tree>", gives) + &arms + "end\n"
    }

    fn arm(&mut self, pattern: &str, trees: &[&'static str], gives: Gives) -> String {
        let colours = ["env"].into_iter().chain(pattern.contains('c').then_some("c"));
        let scope = Scope {
            stores: vec!["s".to_owned()],
            colours: colours.map(str::to_owned).collect(),
            trees: trees.to_vec(),
            has_list: pattern.contains("ts"),
        };
        format!("| {pattern} ->\n{}\n", self.skeleton(scope, gives, trees.len() + 1))
    }

    /// At most `length` premises on each path, and then the results.
    fn skeleton(&mut self, mut scope: Scope, gives: Gives, length: usize) -> String {
        let (store, colour) = (self.store(&scope), self.colour(&scope));
        let Some(length) = length.checked_sub(1) else {
            return match (gives, self.rng.u8(..8)) {
                (Gives::Pair, _) => format!("({store}, {colour})"),
                (Gives::Colour, _) => colour,
                (Gives::Outcome, 0) => format!("Bad ({store}, {colour})"),
                (Gives::Outcome, 1) => format!("judge ({colour}, {store})"),
                (Gives::Outcome, _) => format!("Good ({colour}, {store})"),
            };
        };
        let has_call = scope.has_list || !scope.trees.is_empty();
        let first = match self.rng.u8(..if has_call { 24 } else { 8 }) {
            0 | 1 => format!("let {} = write ({store}, {colour}) in", self.bind(&mut scope.stores)),
            2 => format!("let {} = read {store} in", self.bind(&mut scope.colours)),
            3 => format!("let {} = turn {colour} in", self.bind(&mut scope.colours)),
            4 => "#count ticks;".to_owned(),
            5 => {
                let [one, other] = [0, 1].map(|_| self.skeleton(scope.clone(), gives, length));
                return format!("branch {one}\nor {other} end");
            }
            6 | 7 => return self.skeleton(scope, gives, length),
            8 => {
                let inner = self.skeleton(scope.clone(), Gives::Pair, 1);
                let names = (self.bind(&mut scope.stores), self.bind(&mut scope.colours));
                let others = format!("| Blue -> ({store}, Red) | _ -> {inner}");
                format!("let ({}, {}) = match {colour} with {others} end in", names.0, names.1)
            }
            _ => return self.call(scope, gives, length),
        };
        format!("{first}\n{}", self.skeleton(scope, gives, length))
    }

    fn call(&mut self, mut scope: Scope, gives: Gives, length: usize) -> String {
        let mut callee = self.rng.usize(..self.procedures.len());
        let (name, subject) = match scope.trees.first() {
            Some(&tree) => {
                scope.trees.drain(..usize::from(self.rng.u8(..8) > 0));
                (format!("p{callee}"), tree)
            }
            None => {
                (scope.has_list, callee) = (false, 0);
                ("each".to_owned(), "ts")
            }
        };
        let env = if self.rng.u8(..3) == 0 { self.colour(&scope) } else { "env".to_owned() };
        let call = format!("{name} ({env}, {}, {subject})", self.store(&scope));
        let given = self.procedures[callee];
        if given == gives && scope.trees.is_empty() && !scope.has_list && self.rng.bool() {
            return call;
        }
        let mut other = scope.clone();
        let (colour, store) = match given {
            Gives::Colour => (self.bind(&mut scope.colours), String::new()),
            _ => (self.bind(&mut scope.colours), self.bind(&mut scope.stores)),
        };
        if given != Gives::Colour {
            other.stores.push(store.clone());
        }
        let mut rest = |scope: &Scope, length| self.skeleton(scope.clone(), gives, length);
        let (on, off) = (rest(&scope, length), rest(&other, length.min(1)));
        let good = format!("| Good ({colour}, {store}) -> {on}\n");
        match (given, self.rng.u8(..6)) {
            (Gives::Colour, _) => format!("let {colour} = {call} in\n{on}"),
            (Gives::Pair, 0 | 1) => format!(
                "match {call} with\n| ({store}, Green) -> {off}\n| ({store}, {colour}) -> {on} end"
            ),
            (Gives::Pair, _) => format!("let ({store}, {colour}) = {call} in\n{on}"),
            (_, 0) => format!("let Good ({colour}, {store}) = {call} in\n{on}"),
            (_, 1) => {
                format!("match {call} with\n{good}| o -> let {store} = settle o in {off} end")
            }
            (_, 2 | 3) if gives == given => format!("match {call} with\n{good}| o -> o end"),
            (_, 4) => format!(
                "match {call} with\n| Bad ({store}, Red) -> {off}\n{good}| Stop Empty -> {} end",
                self.skeleton(Scope { stores: vec!["Empty".to_owned()], ..other }, gives, 0)
            ),
            _ => format!("match {call} with\n| Bad ({store}, _) -> {off}\n{good}end"),
        }
    }

    fn bind(&mut self, known: &mut Vec<String>) -> String {
        self.variables += 1;
        known.push(format!("x{}", self.variables));
        known[known.len() - 1].clone()
    }

    fn store(&mut self, scope: &Scope) -> String {
        let latest = scope.stores.len() - 1;
        scope.stores[if self.rng.u8(..14) == 0 { self.rng.usize(..=latest) } else { latest }]
            .clone()
    }

    fn colour(&mut self, scope: &Scope) -> String {
        let position = self.rng.usize(..=scope.colours.len());
        scope.colours.get(position).map_or("Green", String::as_str).to_owned()
    }

    fn tree(&mut self, depth: usize) -> String {
        let colour = ["Red", "Green", "Blue"][self.rng.usize(..3)];
        let shape = if depth == 0 { 0 } else { self.rng.u8(1..5) };
        let mut part = || self.tree(depth - 1);
        match shape {
            0 => format!("Leaf {colour}"),
            1 => format!("One ({})", part()),
            2 => format!("Two ({}, {colour}, {})", part(), part()),
            3 => format!("Three ({}, {}, {})", part(), part(), part()),
            _ => format!("Many ({}, [{}])", part(), part()),
        }
    }
}
