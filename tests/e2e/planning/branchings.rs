//! Random semantics that give the planner work: alternatives and arms that test the same few
//! variables, by patterns, comparisons and small filters, with counts between the tests.

use fastrand::Rng;

const PRELUDE: &str = "\
type t = | A | B | C t | D (t, t) | N int | P pair
type pair = (left: t, right: t)
#counter one, two
val is_a (x: t) : bool = match x with | A -> True | _ -> False end
val is_leaf (x: t) : bool = match x with | C _ -> False | D _ -> False | P _ -> False | _ -> True end
val is_even (x: t) : bool = match x with | C y -> #count two; not (is_even y) | A -> True | B -> False end
val peel (x: t) : t = match x with | C y -> y | D (y, _) -> y | A -> B | B -> A end
val either (x: t) : t = branch x or let C y = x in y or A end
";

/// A semantics, and programs for it.
pub fn generate(seed: u64) -> (String, Vec<String>) {
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new(), functions: 0 };
    let mut text = PRELUDE.to_owned();
    for (name, depth) in [("f0", 1), ("f1", 2), ("main", 3)] {
        let body = generator.skeleton(depth);
        text += &format!("val {name} ((x: t), (y: t), (n: int)) : t =\n{body}\n");
        generator.functions += 1;
    }
    let programs = (0..24).map(|_| {
        let [x, y] = [(); 2].map(|()| generator.shape(2, &mut |it| it.pick(&["A", "B"]), false));
        format!("({x}, {y}, {})", generator.rng.u8(0..3))
    });
    (text, programs.collect())
}

struct Generator {
    rng: Rng,
    /// The variables of type `t` besides the parameters.
    scope: Vec<String>,
    functions: usize,
}

impl Generator {
    fn skeleton(&mut self, depth: u32) -> String {
        let outer = self.scope.len();
        let premises = if depth == 3 { 0 } else { self.rng.usize(0..3) };
        let premises: String = (0..premises).map(|_| self.premise(depth)).collect();
        let last = match self.rng.u8(0..8) {
            0..4 if depth > 0 => {
                let alternatives = (0..self.rng.usize(2..5)).map(|_| self.skeleton(depth - 1));
                format!("branch {} end", Vec::from_iter(alternatives).join("\nor "))
            }
            4..7 if depth > 0 => self.matching(depth - 1),
            7 if self.functions > 0 => {
                let (callee, x, y) = (self.rng.usize(..self.functions), self.term(), self.term());
                format!("f{callee} ({x}, {y}, n)")
            }
            _ => self.term(),
        };
        self.scope.truncate(outer);
        premises + &last
    }

    fn matching(&mut self, depth: u32) -> String {
        let subjects = Vec::from_iter((0..self.rng.usize(1..3)).map(|_| self.variable()));
        let arms = (0..self.rng.usize(1..6)).map(|_| {
            let outer = self.scope.len();
            let patterns = Vec::from_iter(subjects.iter().map(|_| self.pattern(2)));
            let arm = format!("| ({}) -> {}\n", patterns.join(", "), self.skeleton(depth));
            self.scope.truncate(outer);
            arm
        });
        let arms: String = arms.collect();
        format!("match ({}) with\n{arms}end", subjects.join(", "))
    }

    fn premise(&mut self, depth: u32) -> String {
        let (truth, variable) = (self.pick(&["True", "False"]), self.variable());
        let subject = match self.rng.u8(0..14) {
            0 | 1 => return format!("#count {}; ", self.pick(&["one", "two 10", "one n"])),
            2 | 3 => {
                let comparison = self.pick(&["lt", "le", "eq", "ne", "gt", "ge"]);
                let operands = self.pick(&["n, 1", "1, n", "n, 0", "x, y", "y, x", "x, A"]);
                return format!("let {truth} = {comparison} ({operands}) in ");
            }
            4 | 5 => {
                let filter = self.pick(&["is_a", "is_leaf", "is_even"]);
                return format!("let {truth} = {filter} {variable} in ");
            }
            6 | 7 => format!("{} {variable}", self.pick(&["peel", "peel", "either"])),
            8 | 9 if depth > 0 => format!("({})", self.skeleton(depth - 1)),
            _ => variable,
        };
        format!("let {} = {subject} in ", self.pattern(1))
    }

    fn pattern(&mut self, depth: u32) -> String {
        let mut leaf = |this: &mut Self| {
            if this.rng.bool() {
                return "_".to_owned();
            }
            this.scope.push(format!("v{}", this.scope.len()));
            this.scope[this.scope.len() - 1].clone()
        };
        self.shape(depth, &mut leaf, false)
    }

    fn term(&mut self) -> String {
        self.shape(2, &mut Self::variable, true)
    }

    /// Constructors around leaves; a term, a pattern and a program differ only in those.
    fn shape(
        &mut self,
        depth: u32,
        leaf: &mut dyn FnMut(&mut Self) -> String,
        open: bool,
    ) -> String {
        let choice = if depth == 0 { 9 } else { self.rng.u8(0..10) };
        let mut part = |this: &mut Self| this.shape(depth - 1, leaf, open);
        match choice {
            0 | 1 => self.pick(&["A", "A", "B"]),
            2 | 3 => format!("C ({})", part(self)),
            4 => format!("D ({}, {})", part(self), part(self)),
            5 if open => self.pick(&["N n", "N (n + 1)", "N 1"]),
            5 => self.pick(&["N 0", "N 1"]),
            6 => format!("P (left = {}, right = {})", part(self), part(self)),
            _ => leaf(self),
        }
    }

    fn variable(&mut self) -> String {
        match self.rng.choice(&self.scope) {
            Some(variable) if self.rng.bool() => variable.clone(),
            _ => self.pick(&["x", "x", "y"]),
        }
    }

    fn pick(&mut self, options: &[&str]) -> String {
        options[self.rng.usize(..options.len())].to_owned()
    }
}
