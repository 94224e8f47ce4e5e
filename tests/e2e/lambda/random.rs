//! Random λ-terms, as text. They use few names, so that binders repeat and shadow.

use super::reference::{Strategy, Term};
use fastrand::Rng;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fragment {
    Any,
    /// Λdet, in which every argument is a variable or an abstraction.
    Deterministic,
}

/// Closed terms that reach a value under `strategy`, in five β-steps or more.
pub fn programs(seed: u64, fragment: Fragment, strategy: Strategy) -> impl Iterator<Item = String> {
    let mut random = Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let size = random.usize(15..70);
        application(&mut random, size, &[], fragment)
    })
    .filter(move |text| Term::parse(text).evaluate(strategy).is_some_and(|(_, steps)| steps >= 5))
}

/// An abstraction of about `size` constructors, in which `scope` may be free.
pub fn abstraction(random: &mut Rng, size: usize, scope: &[&str], fragment: Fragment) -> String {
    let name = random.choice(["x", "y", "z", "x0", "p0", "s1"]).unwrap();
    let body = term(random, size.saturating_sub(1), &[scope, &[name]].concat(), fragment);
    format!("(\\{name}. {body})")
}

fn term(random: &mut Rng, size: usize, scope: &[&str], fragment: Fragment) -> String {
    if size < 3 || random.u8(..3) == 0 {
        value(random, size, scope, fragment)
    } else {
        application(random, size, scope, fragment)
    }
}

fn value(random: &mut Rng, size: usize, scope: &[&str], fragment: Fragment) -> String {
    match random.choice(scope) {
        Some(name) if size < 3 => (*name).to_owned(),
        _ => abstraction(random, size, scope, fragment),
    }
}

fn application(random: &mut Rng, size: usize, scope: &[&str], fragment: Fragment) -> String {
    let left = random.usize(1..size - 1);
    let function = term(random, left, scope, fragment);
    let argument = match fragment {
        Fragment::Any => term(random, size - 1 - left, scope, fragment),
        Fragment::Deterministic => value(random, size - 1 - left, scope, fragment),
    };
    format!("({function} {argument})")
}
