//! Seeded random semantics, well typed and terminating, with programs for them.
//!
//! They are made to be awkward: few variable names, so much shadowing; calls under `match` and in
//! `let`-bound branchings; partial and many-valued filters; closures; counters.

use fastrand::Rng;

pub struct Random {
    /// Leaves its filters unspecified.
    pub semantics: String,
    /// Defines the filters and `main`.
    pub instance: String,
    /// The two as one file, with nothing unspecified.
    pub whole: String,
    /// Arguments for `main`, in constructor syntax.
    pub programs: Vec<String>,
}

pub fn generate(seed: u64) -> Random {
    let mut rng = Rng::with_seed(seed);
    let types = [Type::Colour, Type::Int, Type::Tree, Type::Tree];
    let mut nodes = vec![("Nought", vec![]), ("Leaf", vec![Type::Colour])];
    for name in ["One", "Two", "Three", "One1"].into_iter().take(rng.usize(2..=4)) {
        let mut fields: Vec<_> = (0..rng.usize(0..3)).map(|_| pick(&mut rng, &types)).collect();
        fields.insert(rng.usize(..=fields.len()), Type::Tree);
        nodes.push((name, fields));
    }
    let signature = |_| {
        let mut parameters: Vec<_> = (0..rng.usize(0..3)).map(|_| pick(&mut rng, &types)).collect();
        let subject = rng.usize(..=parameters.len());
        parameters.insert(subject, Type::Tree);
        let results =
            (0..pick(&mut rng, &[0, 1, 1, 1, 2, 2])).map(|_| pick(&mut rng, &types)).collect();
        Signature { parameters, subject, results }
    };
    let procedures = (0..1 + seed % 3).map(signature).collect();
    Generator { rng, nodes, procedures, filters: Vec::new(), may_call: true, may_filter: true }
        .finish()
}

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Colour,
    Int,
    Tree,
    /// `colour -> colour`
    Function,
}

#[derive(Clone)]
struct Signature {
    parameters: Vec<Type>,
    subject: usize,
    results: Vec<Type>,
}

#[derive(Clone)]
struct Variable {
    name: &'static str,
    ty: Type,
    /// A proper part of the subject. Procedures recur on these alone, so every run ends.
    is_smaller: bool,
    is_used: bool,
}

type Scope = Vec<Variable>;

const NAMES: [&str; 9] = ["a", "b", "c", "x", "y", "z1", "r", "t0", "x'"];
const COLOURS: [&str; 3] = ["Red", "Green", "Blue"];

struct Generator {
    rng: Rng,
    nodes: Vec<(&'static str, Vec<Type>)>,
    procedures: Vec<Signature>,
    filters: Vec<(Vec<Type>, Vec<Type>)>,
    may_call: bool,
    may_filter: bool,
}

impl Generator {
    fn finish(mut self) -> Random {
        let nodes: String = self
            .nodes
            .iter()
            .map(|(name, fields)| format!("\n| {}", construct(name, fields.iter().map(type_name))))
            .collect();
        let names: Vec<_> = (0..self.procedures.len()).map(|index| format!("p{index}")).collect();
        let mut common = format!(
            "type colour = | Red | Green | Blue\ntype tree ={nodes}\n#counter ticks, tocks\n#procedure {}\n",
            names.join(", ")
        );
        for (name, signature) in names.iter().zip(self.procedures.clone()) {
            common += &self.procedure(name, &signature);
        }

        (self.may_call, self.may_filter) = (false, false);
        let (mut declarations, mut instance) = (String::new(), String::new());
        for (index, (parameters, results)) in self.filters.clone().into_iter().enumerate() {
            declarations +=
                &format!("val f{index} : {} -> {}\n", product(&parameters), product(&results));
            let (head, mut scope) = self.head(&format!("f{index}"), &parameters, &results);
            instance += &format!("{head}{}\n", self.skeleton(&mut scope, &results, 1));
        }
        let Signature { parameters, results, .. } = self.procedures[0].clone();
        let (head, scope) = self.head("main", &parameters, &results);
        instance += &format!("{head}p0 {}\n", tuple(scope.iter().map(|variable| variable.name)));

        let program = |_| {
            tuple(
                parameters.iter().map(|&ty| self.term(&mut Vec::new(), ty, 3)).collect::<Vec<_>>(),
            )
        };
        let programs = (0..4).map(program).collect();
        Random {
            semantics: format!("{common}{declarations}"),
            whole: format!("{common}{instance}"),
            instance,
            programs,
        }
    }

    fn head(&mut self, name: &str, parameters: &[Type], results: &[Type]) -> (String, Scope) {
        let mut scope = Scope::new();
        let names = self.bind(&mut scope, parameters, false);
        let typed =
            names.iter().zip(parameters).map(|(name, ty)| format!("({name}: {})", type_name(ty)));
        (
            format!(
                "\nval {name} ({}) : {} =\n",
                typed.collect::<Vec<_>>().join(", "),
                product(results)
            ),
            scope,
        )
    }

    fn procedure(&mut self, name: &str, signature: &Signature) -> String {
        let (head, mut scope) = self.head(name, &signature.parameters, &signature.results);
        let subject = scope[signature.subject].name;
        scope[signature.subject].is_used = true;
        let style = self.rng.u8(..5);
        let mut cases = Vec::new();
        for (constructor, fields) in self.nodes.clone() {
            let mut scope = scope.clone();
            self.may_call = fields.contains(&Type::Tree);
            let pattern = construct(constructor, self.bind(&mut scope, &fields, true));
            let length = if self.may_call { self.rng.usize(1..5) } else { self.rng.usize(..2) };
            cases.push((pattern, self.skeleton(&mut scope, &signature.results, length)));
        }
        let arms: String =
            cases.iter().map(|(pattern, body)| format!("| {pattern} ->\n{body}\n")).collect();
        let alternatives: Vec<_> = cases
            .iter()
            .map(|(pattern, body)| format!("let {pattern} = {subject} in\n{body}\n"))
            .collect();
        match style {
            0 => format!("{head}branch {}end\n", alternatives.join("or ")),
            // The copy hides that the procedure is defined by cases.
            1 => format!("{head}let copy = {subject} in match copy with\n{arms}end\n"),
            _ => format!("{head}match {subject} with\n{arms}end\n"),
        }
    }

    /// `length` bindings, and a last element.
    fn skeleton(&mut self, scope: &mut Scope, results: &[Type], length: usize) -> String {
        let bindings: String = (0..length).map(|_| self.binding(scope, length - 1)).collect();
        bindings + &self.element(scope, results, length.min(2))
    }

    fn binding(&mut self, scope: &mut Scope, depth: usize) -> String {
        let callee = self.rng.usize(..self.procedures.len());
        let (element, types) = match self.rng.u8(..16) {
            0 => return format!("#count {};\n", pick(&mut self.rng, &["ticks", "tocks 2"])),
            1 if self.may_call => {
                let mut inner = scope.clone();
                let parameter = self.bind(&mut inner, &[Type::Colour], false)[0];
                (
                    format!(
                        "(\\ ({parameter}: colour) -> {})",
                        self.skeleton(&mut inner, &[Type::Colour], 1)
                    ),
                    vec![Type::Function],
                )
            }
            2..=10 if self.may_call => {
                (self.call(scope, callee), self.procedures[callee].results.clone())
            }
            _ => {
                let types: Vec<_> = (0..self.rng.usize(..3))
                    .map(|_| pick(&mut self.rng, &[Type::Colour, Type::Int, Type::Tree]))
                    .collect();
                (self.element(scope, &types, depth.min(1)), types)
            }
        };
        let names = self.bind(scope, &types, false);
        let mut patterns: Vec<_> = names.iter().map(|name| name.to_string()).collect();
        if !types.is_empty() && self.rng.u8(..10) == 0 {
            scope.retain(|variable| variable.name != names[0]);
            patterns[0] =
                if types[0] == Type::Colour { pick(&mut self.rng, &COLOURS) } else { "_" }
                    .to_owned();
        }
        format!("let {} = {element} in\n", tuple(patterns))
    }

    fn element(&mut self, scope: &mut Scope, results: &[Type], depth: usize) -> String {
        let callees: Vec<_> = (0..self.procedures.len())
            .filter(|&index| self.procedures[index].results == results)
            .collect();
        let function = scope
            .iter()
            .find(|variable| variable.ty == Type::Function)
            .map(|variable| variable.name);
        match (self.rng.u8(..10), function) {
            (0..=5, Some(function)) if results == [Type::Colour] => {
                format!("{function} {}", self.term(scope, Type::Colour, 0))
            }
            (0 | 1, _) if depth > 0 => {
                let alternatives: Vec<_> = (0..self.rng.usize(2..=3))
                    .map(|_| self.part(scope.clone(), results, depth))
                    .collect();
                format!("branch {}\nend", alternatives.join("\nor "))
            }
            (2 | 3, _) if depth > 0 => self.matching(scope, results, depth),
            (4..=6, _) if self.may_call && !callees.is_empty() => {
                let callee = pick(&mut self.rng, &callees);
                self.call(scope, callee)
            }
            (7 | 8, _) if self.may_filter => {
                let parameters: Vec<_> = (0..self.rng.usize(..3))
                    .map(|_| pick(&mut self.rng, &[Type::Colour, Type::Int, Type::Tree]))
                    .collect();
                let arguments = self.terms(scope, &parameters);
                self.filters.push((parameters, results.to_vec()));
                format!("f{} ({})", self.filters.len() - 1, arguments.join(", "))
            }
            (9, _) if results == [Type::Int] => {
                format!("{} + {}", self.term(scope, Type::Int, 0), self.term(scope, Type::Int, 0))
            }
            (8 | 9, _) if self.may_call && !results.is_empty() => self.hiding(scope, results),
            _ => tuple(self.terms(scope, results)),
        }
    }

    /// Hides a variable inside a branching with a call, and reads it after. Distribution moves
    /// that reading under the inner binder.
    fn hiding(&mut self, scope: &mut Scope, results: &[Type]) -> String {
        let mut terms = self.terms(scope, results);
        let outer = std::mem::replace(&mut terms[0], "kept".to_owned());
        let inner = self.term(&mut Vec::new(), results[0], 1);
        let call = self.call(&mut Vec::new(), 0);
        let branching = format!("branch let kept = {inner} in {call}; () or () end");
        format!("(let kept = {outer} in {branching}; {})", tuple(terms))
    }

    fn part(&mut self, mut scope: Scope, results: &[Type], depth: usize) -> String {
        let length = self.rng.usize(..depth.min(2) + 1);
        let bindings: String = (0..length).map(|_| self.binding(&mut scope, depth - 1)).collect();
        bindings + &self.element(&mut scope, results, depth - 1)
    }

    /// The arms overlap, so that their order matters.
    fn matching(&mut self, scope: &mut Scope, results: &[Type], depth: usize) -> String {
        let scrutinee = tuple(self.terms(scope, &[Type::Colour, Type::Tree]));
        let mut arms = String::new();
        for _ in 0..self.rng.usize(1..3) {
            let mut scope = scope.clone();
            let colour = pick(&mut self.rng, &["Red", "Green", "_"]);
            let tree = match self.rng.u8(..4) {
                0 => "Nought".to_owned(),
                1 => "Leaf Blue".to_owned(),
                2 => construct("Leaf", self.bind(&mut scope, &[Type::Colour], false)),
                _ => self.bind(&mut scope, &[Type::Tree], false)[0].to_owned(),
            };
            arms += &format!("| ({colour}, {tree}) -> {}\n", self.part(scope, results, depth));
        }
        if self.rng.u8(..6) > 0 {
            arms += &format!("| _ -> {}\n", self.part(scope.clone(), results, depth));
        }
        format!("match {scrutinee} with\n{arms}end")
    }

    fn call(&mut self, scope: &mut Scope, callee: usize) -> String {
        let Signature { mut parameters, subject, .. } = self.procedures[callee].clone();
        let smaller =
            self.variable(scope, |variable| variable.ty == Type::Tree && variable.is_smaller);
        parameters.remove(subject);
        let mut arguments = self.terms(scope, &parameters);
        arguments.insert(subject, smaller.unwrap_or("Leaf Green").to_owned());
        format!("p{callee} ({})", arguments.join(", "))
    }

    fn terms(&mut self, scope: &mut Scope, types: &[Type]) -> Vec<String> {
        types.iter().map(|&ty| self.term(scope, ty, 1)).collect()
    }

    fn term(&mut self, scope: &mut Scope, ty: Type, depth: usize) -> String {
        if self.rng.u8(..8) > 0
            && let Some(name) = self.variable(scope, |variable| variable.ty == ty)
        {
            return name.to_owned();
        }
        match ty {
            Type::Int => self.rng.u8(..4).to_string(),
            Type::Tree => {
                let choices =
                    if depth == 0 { 0..2 } else { usize::from(depth > 1) * 2..self.nodes.len() };
                let (name, fields) = self.nodes[self.rng.usize(choices)].clone();
                construct(
                    name,
                    fields
                        .iter()
                        .map(|&ty| self.term(scope, ty, depth.saturating_sub(1)))
                        .collect::<Vec<_>>(),
                )
            }
            Type::Colour | Type::Function => pick(&mut self.rng, &COLOURS).to_owned(),
        }
    }

    /// Mostly one that is not used yet, since only such a variable lets a call be reused.
    fn variable(
        &mut self,
        scope: &mut Scope,
        fits: impl Fn(&Variable) -> bool,
    ) -> Option<&'static str> {
        self.rng.shuffle(scope);
        let prefers_unused = self.rng.u8(..6) > 0;
        let variable = scope
            .iter_mut()
            .filter(|variable| fits(variable))
            .min_by_key(|variable| prefers_unused && variable.is_used)?;
        variable.is_used = true;
        Some(variable.name)
    }

    /// Distinct names for `types`, which hide any earlier variables of those names.
    fn bind(&mut self, scope: &mut Scope, types: &[Type], is_smaller: bool) -> Vec<&'static str> {
        let mut names = NAMES;
        self.rng.shuffle(&mut names);
        for (&name, &ty) in names.iter().zip(types) {
            scope.retain(|variable| variable.name != name);
            scope.push(Variable { name, ty, is_smaller, is_used: false });
        }
        names[..types.len()].to_vec()
    }
}

fn pick<Item: Copy>(rng: &mut Rng, items: &[Item]) -> Item {
    items[rng.usize(..items.len())]
}

fn type_name(ty: &Type) -> &'static str {
    match ty {
        Type::Colour => "colour",
        Type::Int => "int",
        Type::Tree => "tree",
        Type::Function => "(colour -> colour)",
    }
}

fn product(types: &[Type]) -> String {
    tuple(types.iter().map(type_name))
}

fn tuple(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    if let [item] = &items[..] { item.clone() } else { format!("({})", items.join(", ")) }
}

fn construct(name: &str, fields: impl IntoIterator<Item = impl ToString>) -> String {
    let fields: Vec<_> = fields.into_iter().map(|field| field.to_string()).collect();
    if fields.is_empty() { name.to_owned() } else { format!("{name} ({})", fields.join(", ")) }
}
