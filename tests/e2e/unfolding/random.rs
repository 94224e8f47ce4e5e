//! Seeded random semantics over several monads, each spelled in its own way.
//!
//! They do work before they return their actions, run actions twice or never, and keep them in
//! lists. Recursion is on parts of the program, so every run ends.

use fastrand::Rng;

/// Each defines `m`, `return`, `bind`, `run` and some of the operations. `OPERATIONS` has the rest.
pub const MONADS: [&str; 8] = [
    r"type m<a> = (int, int) -> (result<a>, int)
val return<a> (x: a) : m<a> = \(_, s): (int, int) -> (Ok x, s)
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> = \(r, s): (int, int) ->
  match m (r, s) with | (Ok x, t) -> let n = k x in n (r, t) | (Err e, t) -> (Err e, t) end
val get : m<int> = \(_, s): (int, int) -> (Ok s, s)
val put (s: int) : m<()> = \_: (int, int) -> (Ok (), s)
val ask : m<int> = \(r, s): (int, int) -> (Ok r, s)
val local<a> ((f: int -> int), (m: m<a>)) : m<a> = \(r, s): (int, int) -> m (f r, s)
val throw<a> (e: int) : m<a> = \(_, s): (int, int) -> (Err e, s)
val catch<a> ((m: m<a>), (h: int -> m<a>)) : m<a> = \(r, s): (int, int) ->
  let (x, t) = m (r, s) in match x with | Ok _ -> (x, t) | Err e -> let n = h e in n (r, t) end
val run (m: m<int>) : (result<int>, int) = m (1, 2)",
    r"type m<a> = int -> int -> (result<a>, int)
val return<a> (x: a) : m<a> = \_: int -> \s: int -> (Ok x, s)
val bind<a, b> (m: m<a>) (k: a -> m<b>) : m<b> = \r: int -> \s: int ->
  let (x, s) = m r s in branch let Ok v = x in k v r s or let Err e = x in (Err e, s) end
val get : m<int> = \_: int -> \s: int -> (Ok s, s)
val put (s: int) : m<()> = \_: int -> \_: int -> (Ok (), s)
val ask : m<int> = \r: int -> \s: int -> (Ok r, s)
val local<a> ((f: int -> int), (m: m<a>)) : m<a> = \r: int -> m (f r)
val throw<a> (e: int) : m<a> = \_: int -> \s: int -> (Err e, s)
val run (m: m<int>) : (result<int>, int) = m 1 2",
    r"type m<a> = | State (int -> (a, int))
val step<a> ((m: m<a>), (s: int)) : (a, int) = let State f = m in f s
val return<a> (x: a) : m<a> = State (\s: int -> (x, s))
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> =
  State (\s: int -> let (x, t) = step (m, s) in step (k x, t))
val get : m<int> = State (\s: int -> (s, s))
val put (s: int) : m<()> = State (\_: int -> ((), s))
val run (m: m<int>) : (int, int) = step (m, 2)",
    r"type m<a> = (read: int -> a)
val return<a> (x: a) : m<a> = (read = \_: int -> x)
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> = (read = \r: int -> let n = k (m.read r) in n.read r)
val ask : m<int> = (read = \r: int -> r)
val local<a> ((f: int -> int), (m: m<a>)) : m<a> = (read = \r: int -> m.read (f r))
val run (m: m<int>) : int = m.read 1",
    r"type m<a> = result<a>
val return<a> (x: a) : m<a> = Ok x
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> = branch let Ok x = m in k x or let Err e = m in Err e end
val throw<a> (e: int) : m<a> = Err e
val catch<a> ((m: m<a>), (h: int -> m<a>)) : m<a> = match m with | Err e -> h e | _ -> m end
val run (m: m<int>) : result<int> = m",
    r"type m<a> = (a, list<int>)
val return<a> (x: a) : m<a> = (x, [])
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> =
  let (x, w) = m in let (y, v) = k x in (y, list_append (w, v))
val put (s: int) : m<()> = ((), [s])
val run (m: m<int>) : m<int> = m",
    r"type m<a> = (a -> result<int>) -> result<int>
val return<a> (x: a) : m<a> = \k: (a -> result<int>) -> k x
val bind<a, b> ((m: m<a>), (f: a -> m<b>)) : m<b> = \k: (b -> result<int>) -> m (\x: a -> f x k)
val throw<a> (e: int) : m<a> = \_: (a -> result<int>) -> Err e
val run (m: m<int>) : result<int> = m (\x: int -> Ok x)",
    r"type st<a> = | St (int -> (a, int))
val st_return<a> (x: a) : st<a> = St (\s: int -> (x, s))
val st_bind<a, b> ((m: st<a>), (k: a -> st<b>)) : st<b> =
  St (\s: int -> let St f = m in let (x, t) = f s in let St g = k x in g t)
type m<a> = int -> st<result<a>>
val lift<a> (m: st<a>) : m<a> = \_: int -> let x =%st_bind m in st_return (Ok x)
val return<a> (x: a) : m<a> = lift (st_return x)
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> = \r: int ->
  let x =%st_bind m r in match x with | Ok v -> k v r | Err e -> st_return (Err e) end
val get : m<int> = lift (St (\s: int -> (s, s)))
val put (s: int) : m<()> = lift (St (\_: int -> ((), s)))
val ask : m<int> = \r: int -> st_return (Ok r)
val local<a> ((f: int -> int), (m: m<a>)) : m<a> = \r: int -> m (f r)
val throw<a> (e: int) : m<a> = \_: int -> st_return (Err e)
val catch<a> ((m: m<a>), (h: int -> m<a>)) : m<a> = \r: int ->
  let x =%st_bind m r in match x with | Ok _ -> st_return x | Err e -> h e r end
val run (m: m<int>) : (result<int>, int) = let St f = m 1 in f 2",
];

/// For a monad that lacks one.
const OPERATIONS: [(&str, &str); 6] = [
    ("get", " : m<int> = return 3"),
    ("put", " (_: int) : m<()> = return ()"),
    ("ask", " : m<int> = return 4"),
    ("local", "<a> ((_: int -> int), (m: m<a>)) : m<a> = m"),
    ("throw", " (e: int) : m<int> = return e"),
    ("catch", "<a> ((m: m<a>), (_: int -> m<a>)) : m<a> = m"),
];

const COMMON: &str = r"
binder @ = bind
#counter work
type result<a> = | Ok a | Err int
type e = | Leaf int | One e | Two (e, e) | Many list<e>
val twice (m: m<int>) : m<int> = let x =@ m in let y =@ m in return (x - y)
val never (_: m<int>) : m<int> = return 7
val swap ((m: m<int>), (n: m<int>)) : m<int> = let y =@ n in let x =@ m in return (2 * x + y)
val when ((x: int), (m: m<int>)) : m<int> = match int_mod (x, 2) with | 0 -> m | _ -> return x end
val either ((x: int), (k: int -> m<int>)) : m<int> = branch k x or k (x + 1) end
val repeat ((n: int), (m: m<int>)) : m<int> = match n with | 0 -> get | _ -> m ;@ repeat (n - 1, m) end
val each<a, b> ((f: a -> m<b>), (xs: list<a>)) : m<list<b>> =
  match xs with
  | [] -> return []
  | [x, ..rest] -> let y =@ f x in let ys =@ each (f, rest) in return [y, ..ys]
  end
val all (ms: list<m<int>>) : m<int> =
  match ms with | [] -> return 0 | [m, ..rest] -> let x =@ m in let y =@ all rest in return (x + y) end
val sum (xs: list<int>) : int = list_fold (xs, 0, \(x, y): (int, int) -> x + y)
";

pub const PROGRAMS: [&str; 4] =
    ["Leaf 3", "One (Leaf 2)", "Two (One (Leaf 1), Leaf 4)", "Many [Leaf 5, Two (Leaf 0, Leaf 1)]"];

/// The definitions of a monad, with every operation and helper.
pub fn prelude(monad: &str) -> String {
    let missing = OPERATIONS.iter().filter(|(name, _)| !monad.contains(&format!("val {name}")));
    let missing: String = missing.map(|(name, rest)| format!("\nval {name}{rest}")).collect();
    format!("{monad}{missing}{COMMON}")
}

pub fn generate(seed: u64) -> String {
    let monad = MONADS[seed as usize % MONADS.len()];
    let mut rng = Rng::with_seed(seed);
    let is_eager = rng.bool();
    let mut generator = Generator { rng, is_eager, has_helper: false, names: 0 };
    let mut text = prelude(monad);
    let scope = |numbers: &[&str], parts: &[&str]| Scope {
        numbers: numbers.iter().map(|&it| it.to_owned()).collect(),
        parts: parts.iter().map(|&it| it.to_owned()).collect(),
        actions: Vec::new(),
    };
    text +=
        &format!("val helper (n: int) : m<int> = {}\n", generator.action(&scope(&["n"], &[]), 2));
    generator.has_helper = true;
    for name in ["f", "g"] {
        let leaf = generator.action(&scope(&["n"], &[]), 2);
        let one = generator.action(&scope(&[], &["a"]), 3);
        let two = generator.action(&scope(&[], &["a", "b"]), 3);
        let item = generator.action(&scope(&["n"], &["a"]), 1);
        text += &format!(
            "val {name} (e: e) : m<int> = match e with\n| Leaf n -> {leaf}\n| One a -> {one}\n\
             | Two (a, b) -> {two}\n\
             | Many es -> let n =@ get in let xs =@ each (\\a: e -> {item}, es) in return (sum xs)\nend\n"
        );
    }
    let results = monad.rsplit_once(") : ").and_then(|(_, rest)| rest.split_once(" = ")).unwrap().0;
    text + &format!("val main (e: e) : {results} = run (f e)\n")
}

#[derive(Clone)]
struct Scope {
    numbers: Vec<String>,
    /// Of the program.
    parts: Vec<String>,
    actions: Vec<String>,
}

struct Generator {
    rng: Rng,
    /// Whether functions count, print, fail and choose before they return their actions.
    is_eager: bool,
    has_helper: bool,
    names: usize,
}

impl Generator {
    fn number(&mut self, scope: &Scope) -> String {
        match self.rng.choice(&scope.numbers) {
            Some(name) if self.rng.u8(..4) > 0 => name.clone(),
            _ => self.rng.u8(..5).to_string(),
        }
    }

    fn action(&mut self, scope: &Scope, depth: usize) -> String {
        let n = self.number(scope);
        let Some(depth) = depth.checked_sub(1) else {
            return match (
                self.rng.u8(..12),
                self.rng.choice(&scope.parts),
                self.rng.choice(&scope.actions),
            ) {
                (0..3, _, Some(action)) => action.clone(),
                (0..7, Some(part), _) => {
                    format!("{} {part}", if self.rng.bool() { "f" } else { "g" })
                }
                (7, ..) => "get".to_owned(),
                (8, ..) => "ask".to_owned(),
                (9, ..) => format!("throw {n}"),
                (10, ..) if self.has_helper => format!("helper {n}"),
                _ => format!("return {n}"),
            };
        };
        self.names += 1;
        let (x, m) = (format!("x{}", self.names), format!("m{}", self.names));
        let (mut with_number, mut with_action) = (scope.clone(), scope.clone());
        with_number.numbers.push(x.clone());
        with_action.actions.push(m.clone());
        let first_depth = self.rng.usize(..=depth);
        let a = format!("({})", self.action(scope, first_depth));
        let kind = self.rng.u8(..if self.is_eager { 23 } else { 18 });
        let b = match kind {
            0..7 => self.action(&with_number, depth),
            7 | 8 => self.action(&with_action, depth),
            _ => self.action(scope, depth),
        };
        match kind {
            0..4 => format!("let {x} =@ {a} in {b}"),
            4 => format!("catch ({a}, \\{x}: int -> {b})"),
            5 => format!(
                "let {x} =@ {a} in match int_mod ({x}, 3) with | 0 -> throw {x} | _ -> {b} end"
            ),
            6 => format!("either ({n}, \\{x}: int -> {b})"),
            7 | 8 => format!("let {m} = {a} in {b}"),
            9 => format!("put ({n} + 1) ;@ {b}"),
            10 => format!("local (\\r: int -> int_div (9 + r, {n}), ({b}))"),
            11 => format!("twice ({b})"),
            12 => format!("swap ({a}, ({b}))"),
            13 => format!("when ({n}, ({b}))"),
            14 => format!("never {a} ;@ repeat (2, ({b}))"),
            15 => format!("all [{a}, ({b})]"),
            16 => format!("match {n} with | 1 -> {a} | _ -> {b} end"),
            17 => format!("get ;@ print \"{x} \"; {b}"),
            18 => format!("#count work; {b}"),
            19 => format!("print \"{x} \"; {b}"),
            20 => format!("branch {a} or {b} end"),
            21 => format!("let True = lt ({n}, 4) in {b}"),
            _ => format!("let {x} = fresh () in put {x} ;@ {b}"),
        }
    }
}
