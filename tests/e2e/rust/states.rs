//! Random semantics that hand a state on, in every way that generated code might update in place.

use fastrand::Rng;

const PRELUDE: &str = "
type expr = | Leaf int | R0 (expr, expr) | R1 (expr, expr) | R2 (expr, expr) | R3 (expr, expr)
type table = map<int, int>
type inner = (trail: array<int>, flag: bool, pair: (int, table))
type state = (
  cells: table, other: table, frames: list<table>, log: list<int>, clock: int, inner: inner,
  heap: store<int>, last: location<int>
)
type summary = (int, table, table, list<table>, list<int>, int, inner, int)
#counter work
#peak size

val start (n: int) : state =
  let (heap, last) = store_alloc (store_empty, n) in
  (cells = {}, other = {0 = n}, frames = [], log = [], clock = n, heap = heap, last = last,
   inner = (trail = array_empty, flag = False, pair = (0, {})))

val restart ((n: int), (heap: store<int>), (last: location<int>)) : (int, state) =
  if 0 < n then restart (n - 4, heap, last)
  else (n, (cells = {}, other = {}, frames = [], log = [n], clock = 3, heap = heap, last = last,
            inner = (trail = array_empty, flag = True, pair = (1, {}))))

val total ((s: state), (n: int)) : int = if n < 1 then map_size s.cells else total (s, n - 3) + 1
val either (s: state) : int = branch map_size s.other or s.clock end

val fill ((n: int), (t: table)) : table = if n < 1 then t else fill (n - 2, map_set (t, n, n))

val ping ((n: int), (s: state)) : (int, state) =
  if n < 1 then (s.clock, s) else pong (s <- (other = map_set (s.other, n, 1)), [n], n - 1)
val pong ((s: state), (xs: list<int>), (n: int)) : (int, state) =
  if n < 1 then (list_length xs, s) else ping (n - 2, s <- (log = list_append (xs, s.log)))

val both ((n: int), (t: table), (u: table)) : (table, int, table) =
  if n < 1 then (t, n, u)
  else let (t, m, u) = both (n - 3, map_set (t, n, 0), u) in (t, m + 1, map_set (u, m, n))

val summary ((n: int), (s: state)) : summary =
  (n, s.cells, s.other, s.frames, s.log, s.clock, s.inner, store_get (s.heap, s.last))

val main (e: expr) : summary =
  let s = start 0 in
  let (n, s) = branch eval (e, [], s) or eval (R0 (e, e), [1], s) end in
  summary (n, s)

val eval ((e: expr), (env: list<int>), (s: state)) : (int, state) =
  match e with
  | Leaf n -> (n + list_length env, s)
";

/// In each, `N` is a new number and `M` an earlier one.
const PREMISES: &[&str] = &[
    "let (N, s) = eval (a, env, s) in",
    "let (N, s) = eval (b, [M, ..env], s) in",
    "let (N, s) = eval (a, env, s <- (clock = M)) in",
    "let (N, s) = eval (Leaf s.clock, s.log, s) in",
    "let (N, s) = if M < 3 then eval (a, env, s) else (7, s) in",
    "let (N, s) = ping (int_mod (M, 7), s) in",
    "let N = s.clock in let s = s <- (clock = N + 1) in",
    "let N = total (s, int_mod (M, 7)) in",
    "let N = option_or (map_find (s.cells, M), 1) in",
    "let N = M in let s = s <- (cells = map_set (s.cells, M, s.clock)) in",
    "let N = M in let s = s <- (cells = map_remove (s.cells, s.clock), log = [M, ..s.log]) in",
    "let (N, s) = match s.log with | [] -> (0, s) | [x, ..rest] -> (x, s <- (log = rest)) end in",
    "let (N, s) = match (s.clock, M) with | (0, 1) -> (2, s) | (1, 2) -> (3, s <- (clock = 5))
       | (_, _) -> let t = fill (3, s.other) in (map_size t, s <- (other = t)) end in",
    "let N = M in let t = if M < 2 then map_set (s.cells, 1, M) else s.cells in
     let s = s <- (cells = t) in",
    "let N = M in let i = s.inner in
     let s = s <- (inner = i <- (trail = array_push (i.trail, M), flag = not i.flag)) in",
    "let i = s.inner in let (N, t) = i.pair in
     let s = s <- (inner = i <- (pair = (M, map_set (t, N, M)))) in",
    "let i = s.inner in let N = if i.flag then 1 else array_length i.trail in",
    "let (t, N, u) = both (int_mod (M, 7), s.cells, s.other) in
     let s = s <- (cells = t, other = u) in",
    "let (heap, l) = store_alloc (s.heap, M) in let N = store_get (heap, s.last) in
     let s = s <- (heap = heap, last = l) in",
    "let (heap, N) = store_swap (s.heap, s.last, M) in let s = s <- (heap = heap) in",
    "let N = M in let s = s <- (cells = map_set (s.cells, 9, 9)) in let False = M == 4 in",
    "#measure size (let i = s.inner in map_size s.cells + array_length i.trail); let N = M in",
    "#measure size (either s); #count work s.clock; let N = M in",
];

/// These may need two versions of the state, or of a part, at once.
const AWKWARD: &[&str] = &[
    "let N = M in let s = s <- (cells = s.other, other = s.cells) in",
    "let N = M in let s = s <- (frames = [s.cells, ..s.frames], cells = {}) in",
    "let (N, _) = eval (a, env, s) in",
    "let old = s in let (N, s) = eval (a, env, s) in let s = if N < 3 then old else s in",
    "let old = s.cells in let (N, s) = eval (b, env, s) in let s = s <- (cells = old) in",
    "let N = M in let s = s <- (other = map_set (s.cells, M, M)) in",
    "let (t, N, u) = both (3, s.cells, s.cells) in let s = s <- (cells = u, other = t) in",
    "let N = M in let s = match s.frames with | [] -> s
       | [top, ..rest] -> s <- (cells = top, frames = rest) end in",
    "let (N, s) = if M < 2 then restart (M, s.heap, s.last) else (M, s) in",
];

const CONCLUSIONS: &[&str] = &[
    "(M, s)",
    "(s.clock, s <- (clock = M))",
    "(M, if M == 5 then start M else s)",
    "eval (b, env, s)",
    "eval (a, [M, ..env], s <- (cells = map_set (s.cells, M, 2)))",
    "eval (b, s.log, s <- (log = env))",
    "if M < 4 then restart (M, s.heap, s.last) else ping (int_mod (M, 5), s)",
    "if M == 11 then refuse \"eleven\" else (M, s)",
];

/// A semantics, and programs for it.
pub fn generate(seed: u64) -> (String, Vec<String>) {
    let mut rng = Rng::with_seed(seed);
    let mut text = PRELUDE.to_owned();
    for rule in 0..4 {
        let mut premises = vec![PREMISES[0]];
        premises.extend((0..5).map(|_| PREMISES[rng.usize(..PREMISES.len())]));
        if rule == 0 && !seed.is_multiple_of(4) {
            premises.insert(rng.usize(1..6), AWKWARD[(seed - seed / 4) as usize % AWKWARD.len()]);
        }
        premises.push(CONCLUSIONS[rng.usize(..CONCLUSIONS.len())]);
        text += &format!("  | R{rule} (a, b) ->\n");
        for (number, premise) in premises.iter().enumerate() {
            let [new, old] = [number, rng.usize(..number.max(1))].map(|it| format!("n{it}"));
            let line = premise.replace('N', &new).replace('M', &old);
            text += &format!("    {line}\n");
        }
    }
    (text + "  end\n", (0..4).map(|_| program(&mut rng, 2)).collect())
}

fn program(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return format!("Leaf {}", rng.u8(..4));
    }
    format!("R{} ({}, {})", rng.u8(..4), program(rng, depth - 1), program(rng, depth - 1))
}
