//! Numbers and strings. They come from small pools, so that a variable meets its binder, and from
//! what the semantics mentions or is comparing them with, so that a special case is met too.

use std::collections::BTreeSet;

use fastrand::Rng;
use skel_lang::core::{Action, FunctionId, Literal, Origin, Pattern, Semantics, Term};
use skel_lang::interpreter::Value;
use skel_runtime::{Float, Int, Str};

use super::Taste;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Atom {
    Int,
    Float,
    String,
}

/// The literals of a semantics.
#[derive(Default)]
pub(super) struct Atoms {
    ints: Vec<Int>,
    floats: Vec<f64>,
    strings: Vec<String>,
    /// Whether a string is ever more than a name, which is only compared.
    reads_strings: bool,
}

pub(super) const NAMES: [&str; 4] = ["x", "y", "z", "w"];
const PIECES: [&str; 8] = ["x", "y", "X", "0", "1", " ", "'", "é"];
const FLOATS: [f64; 9] = [0.0, 1.0, -1.0, 0.5, 0.1, -0.0, 1e308, f64::INFINITY, f64::NAN];
/// A systematic search tries no more literals than this for one atom.
const FEW: usize = 8;

impl Atoms {
    pub fn of(semantics: &Semantics, root: FunctionId) -> Atoms {
        let mut atoms = Atoms::default();
        let (mut pending, mut seen) = (vec![root], BTreeSet::from([root]));
        while let Some(function) = pending.pop().map(|id| &semantics.functions[id]) {
            atoms.reads_strings |= function.origin == Origin::Library
                && (function.label.starts_with("string_") || function.label.ends_with("of_string"));
            let Some(body) = function.skeleton() else { continue };
            let is_own = function.origin != Origin::Library;
            let mut patterns = Vec::from_iter(body.bindings.iter().flat_map(|it| &it.patterns));
            body.visit(&mut |element| {
                match &element.action {
                    Action::Call(callee, _) if seen.insert(*callee) => pending.push(*callee),
                    Action::Match(_, arms) => {
                        patterns.extend(arms.iter().flat_map(|arm| &arm.patterns));
                    }
                    _ => {}
                }
                let bindings = element.action.parts().flat_map(|part| &part.bindings);
                patterns.extend(bindings.flat_map(|binding| &binding.patterns));
                element.action.terms().iter().filter(|_| is_own).for_each(|it| atoms.add_term(it));
            });
            patterns.iter().filter(|_| is_own).for_each(|pattern| atoms.add_pattern(pattern));
        }
        atoms.ints.sort_by_key(|number| (number.bit_length(), number.clone()));
        atoms.ints.dedup();
        atoms.strings.sort_by_key(|text| (text.len(), text.clone()));
        atoms.strings.dedup();
        atoms.floats.extend(atoms.strings.iter().filter_map(|text| text.parse::<f64>().ok()));
        atoms
    }

    pub fn random(&self, atom: Atom, rival: Option<&Value>, taste: &Taste, rng: &mut Rng) -> Value {
        match (atom, rival.filter(|_| rng.bool())) {
            (_, Some(Value::Int(rival))) => Value::Int(near(rival, rng)),
            (_, Some(rival)) => rival.clone(),
            (Atom::Int, None) => Value::Int(self.random_int(taste, rng)),
            (Atom::Float, None) => float(match rng.u8(..4) {
                0 => f64::from(rng.i32(-40..=40)) / 4.0,
                1 if !self.floats.is_empty() => self.floats[rng.usize(..self.floats.len())],
                _ => FLOATS[rng.usize(..FLOATS.len())],
            }),
            (Atom::String, None) => self.random_string(taste, rng),
        }
    }

    /// The values that a systematic search tries after the simplest, each with what it costs.
    /// Names are alike, so it takes just one beyond the `names` that are in use.
    pub fn listed(&self, atom: Atom, rival: Option<&Value>, names: usize) -> Vec<(Value, u32)> {
        let mut listed = match atom {
            Atom::Int => vec![(int(1), 0), (int(2), 1), (int(-1), 1), (int(3), 2)],
            Atom::Float => {
                FLOATS[1..].iter().map(|&it| (float(it), u32::from(it != 1.0))).collect()
            }
            Atom::String => NAMES[1..=names.min(2)].iter().map(|name| (string(name), 0)).collect(),
        };
        listed.extend(rival.map(|rival| (rival.clone(), 1)));
        match atom {
            Atom::Int => {
                listed.extend(self.ints.iter().take(FEW).map(|it| (Value::Int(it.clone()), 2)));
            }
            Atom::Float => listed.extend(self.floats.iter().take(FEW).map(|&it| (float(it), 2))),
            Atom::String => {
                let odd = ["", "xy"].into_iter().filter(|_| self.reads_strings);
                let literals = self.strings.iter().take(FEW).map(String::as_str);
                listed.extend(odd.chain(literals).map(|text| (string(text), 2)));
            }
        }
        listed
    }

    fn random_int(&self, taste: &Taste, rng: &mut Rng) -> Int {
        match rng.u8(..32) {
            0 => near(&Int::ONE.shift_left([7, 8, 16, 31, 32, 63, 64][rng.usize(..7)]), rng),
            1..4 => Int::small(-rng.i32(1..=taste.largest_int)),
            4..8 if !self.ints.is_empty() => near(&self.ints[rng.usize(..self.ints.len())], rng),
            _ => Int::small(rng.i32(0..=taste.largest_int)),
        }
    }

    fn random_string(&self, taste: &Taste, rng: &mut Rng) -> Value {
        let literal = rng.choice(&self.strings).map(String::as_str);
        let name = NAMES[rng.usize(..taste.names)];
        match (rng.u8(..16), literal) {
            (0 | 1, Some(literal)) => string(literal),
            (2, Some(literal)) if self.reads_strings => string(&[name, literal].concat()),
            (2..6, _) if self.reads_strings => {
                let pieces = (0..rng.u8(..5)).map(|_| PIECES[rng.usize(..PIECES.len())]);
                string(&String::from_iter(pieces))
            }
            _ => string(name),
        }
    }

    fn add_term(&mut self, term: &Term) {
        match term {
            Term::Literal(literal) => self.add(literal),
            Term::Construct(_, fields) => fields.iter().for_each(|field| self.add_term(field)),
            Term::Variable(_) => {}
        }
    }

    fn add_pattern(&mut self, pattern: &Pattern) {
        match pattern {
            Pattern::Literal(literal) => self.add(literal),
            Pattern::Construct(_, fields) => fields.iter().for_each(|it| self.add_pattern(it)),
            Pattern::Variable(_) | Pattern::Wildcard => {}
        }
    }

    fn add(&mut self, literal: &Literal) {
        match literal {
            Literal::Int(number) => self.ints.push(number.clone().into()),
            Literal::String(text) => self.strings.push(text.clone()),
        }
    }
}

impl Atom {
    pub fn simplest(self) -> Value {
        match self {
            Atom::Int => int(0),
            Atom::Float => float(0.0),
            Atom::String => string(NAMES[0]),
        }
    }
}

/// The place of a string among the names.
pub(super) fn name_number(atom: &Value) -> Option<usize> {
    let Value::String(text) = atom else { return None };
    text.with(|text| NAMES.iter().position(|name| *name == text))
}

/// How far an atom is from the simplest.
pub(super) fn weight(atom: &Value) -> u64 {
    match atom {
        Value::Int(number) => match number.as_small().filter(|it| it.abs() < 1 << 40) {
            Some(small) => small.unsigned_abs() * 2 + u64::from(small < 0),
            None => (1 << 41) + number.bit_length(),
        },
        Value::Float(number) => {
            let place = FLOATS.iter().position(|&it| Float::new(it) == *number);
            place.unwrap_or(FLOATS.len() + number.to_string().len()) as u64
        }
        Value::String(text) => name_number(atom).unwrap_or(NAMES.len() + text.len()) as u64,
        _ => 0,
    }
}

/// Values of the same type that weigh less, the lightest first.
pub(crate) fn simpler_atoms(atom: &Value) -> Vec<Value> {
    let mut simpler = match atom {
        Value::Int(number) => {
            let steps = (1..number.bit_length().min(128)).map(|it| number.shift_right(it as usize));
            let nearer = steps.map(|step| number - &step).chain([&Int::ZERO - number]);
            [0, 1, 2, -1].map(int).into_iter().chain(nearer.map(Value::Int)).collect()
        }
        Value::Float(number) => {
            FLOATS.into_iter().chain([number.get().trunc()]).map(float).collect()
        }
        Value::String(text) => text.with(|text| {
            let without =
                |(at, it): (usize, char)| [&text[..at], &text[at + it.len_utf8()..]].concat();
            let shorter = text.char_indices().map(without).map(|text| string(&text));
            NAMES.map(string).into_iter().chain(shorter).collect()
        }),
        _ => Vec::new(),
    };
    simpler.retain(|other| weight(other) < weight(atom));
    simpler.sort_by_key(weight);
    simpler.dedup();
    simpler
}

fn near(number: &Int, rng: &mut Rng) -> Int {
    number + &Int::small([-1, 0, 0, 1][rng.usize(..4)])
}

fn int(number: i32) -> Value {
    Value::Int(Int::small(number))
}

fn float(number: f64) -> Value {
    Value::Float(Float::new(number))
}

fn string(text: &str) -> Value {
    Value::String(Str::new(text))
}
