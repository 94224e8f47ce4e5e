//! The λ-calculus by its definitions, with nothing cached or shared, to judge the machines by.

use std::collections::BTreeSet;
use std::rc::Rc;

/// Equal terms are α-equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Bound(usize),
    Free(String),
    Lam(Rc<Term>),
    App(Rc<Term>, Rc<Term>),
}
use Term::{App, Bound, Free, Lam};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    ByName,
    /// From right to left.
    ByValue,
}

impl Term {
    pub fn parse(text: &str) -> Term {
        let spaced = ["\\", ".", "(", ")"]
            .iter()
            .fold(text.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
        let mut words: Vec<&str> = spaced.split_whitespace().rev().collect();
        let term = read(&mut words, &mut Vec::new());
        assert_eq!(words, [""; 0], "in {text}");
        term
    }

    pub fn size(&self) -> u64 {
        match self {
            Bound(_) | Free(_) => 1,
            Lam(body) => 1 + body.size(),
            App(function, argument) => 1 + function.size() + argument.size(),
        }
    }

    /// The value of a closed term and its β-steps, unless the run is long or a term is large.
    pub fn evaluate(&self, strategy: Strategy) -> Option<(Term, u64)> {
        let (mut term, mut steps) = (self.clone(), 0);
        while let Some(next) = term.step(strategy) {
            (term, steps) = (next, steps + 1);
            if steps > 200 || term.size() > 2000 {
                return None;
            }
        }
        Some((term, steps))
    }

    /// Puts `value`, which has no loose index, for the index `depth`.
    pub fn substitute(&self, depth: usize, value: &Term) -> Term {
        match self {
            Bound(index) if *index == depth => value.clone(),
            Bound(_) | Free(_) => self.clone(),
            Lam(body) => Lam(body.substitute(depth + 1, value).into()),
            App(function, argument) => App(
                function.substitute(depth, value).into(),
                argument.substitute(depth, value).into(),
            ),
        }
    }

    /// The indices that no binder inside the term binds.
    pub fn loose(&self) -> BTreeSet<usize> {
        match self {
            Bound(index) => [*index].into(),
            Free(_) => [].into(),
            Lam(body) => body.loose().iter().filter_map(|index| index.checked_sub(1)).collect(),
            App(function, argument) => &function.loose() | &argument.loose(),
        }
    }

    fn step(&self, strategy: Strategy) -> Option<Term> {
        let App(function, argument) = self else {
            return None;
        };
        if strategy == Strategy::ByValue
            && let Some(argument) = argument.step(strategy)
        {
            return Some(App(function.clone(), argument.into()));
        }
        Some(match &**function {
            Lam(body) => body.substitute(0, argument),
            _ => App(function.step(strategy)?.into(), argument.clone()),
        })
    }
}

fn read<'a>(words: &mut Vec<&'a str>, scope: &mut Vec<&'a str>) -> Term {
    let mut term = None;
    while let Some(word) = words.pop_if(|word| !matches!(*word, ")" | "in")) {
        let next = match word {
            "(" => {
                let inner = read(words, scope);
                assert_eq!(words.pop(), Some(")"));
                inner
            }
            "\\" => {
                let name = words.pop().unwrap();
                assert_eq!(words.pop(), Some("."));
                read_under(name, words, scope)
            }
            "let" => {
                let name = words.pop().unwrap();
                assert_eq!(words.pop(), Some("="));
                let definition = read(words, scope);
                assert_eq!(words.pop(), Some("in"));
                App(read_under(name, words, scope).into(), definition.into())
            }
            name => match scope.iter().rev().position(|bound| *bound == name) {
                Some(index) => Bound(index),
                None => Free(name.to_owned()),
            },
        };
        term = Some(match term {
            Some(function) => App(Rc::new(function), next.into()),
            None => next,
        });
    }
    term.expect("a term")
}

fn read_under<'a>(name: &'a str, words: &mut Vec<&'a str>, scope: &mut Vec<&'a str>) -> Term {
    scope.push(name);
    let body = read(words, scope);
    scope.pop();
    Lam(body.into())
}

/// A closure as a tree. Its entries are by index, and only those that its term uses are there.
#[derive(Clone)]
struct Closure(Term, Vec<Option<Closure>>);

impl Closure {
    fn new(term: &Term, entries: &[Option<Closure>]) -> Closure {
        let used = term.loose();
        let kept = entries.iter().enumerate();
        let kept = kept.map(|(index, entry)| entry.clone().filter(|_| used.contains(&index)));
        Closure(term.clone(), kept.collect())
    }

    fn count(&self) -> u64 {
        1 + self.1.iter().flatten().map(Closure::count).sum::<u64>()
    }
}

/// The peaks `closures` and `bits` of the Space KAM, on a term that has a value.
pub fn space_kam_peaks(program: &Term) -> (u64, u64) {
    let (mut active, mut stack) = (Closure::new(program, &[]), Vec::new());
    let (mut most_closures, mut most_pointers) = (0, 0);
    loop {
        let closures = active.count() + stack.iter().map(Closure::count).sum::<u64>();
        let entries = closures - 1 - stack.len() as u64;
        most_closures = most_closures.max(closures);
        most_pointers = most_pointers.max(closures + entries);
        let Closure(term, env) = &active;
        active = match term {
            App(function, argument) => {
                stack.push(match **argument {
                    Bound(index) => env[index].clone().unwrap(),
                    _ => Closure::new(argument, env),
                });
                Closure::new(function, env)
            }
            Lam(body) if !stack.is_empty() => {
                Closure::new(body, &[&[stack.pop()], &env[..]].concat())
            }
            Bound(index) => env[*index].clone().unwrap(),
            Lam(_) | Free(_) => break,
        };
    }
    let pointer = program.size().next_power_of_two().ilog2();
    (most_closures, most_pointers * u64::from(pointer))
}
