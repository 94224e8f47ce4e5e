//! A semantics in a monad means the same once it is unfolded, and reads as one passed by hand.

mod commands;
mod growth;
mod meaning;
mod random;
mod reading;

use skel_lang::core::{Semantics, Shape, validate};
use skel_lang::{load_text, unfold};

/// A state monad, and a counter that lives in it.
const STATE: &str = r"type m<a> = int -> (a, int)
val return<a> (x: a) : m<a> = \s: int -> (x, s)
val bind<a, b> ((m: m<a>), (k: a -> m<b>)) : m<b> = \s: int -> let (x, t) = m s in k x t
binder @ = bind
val tick : m<int> = \s: int -> (s, s + 1)
";

/// The core of `text`, before and after.
#[track_caller]
fn unfolded(text: &str) -> (Semantics, Semantics) {
    let loaded = load_text(text);
    let errors = loaded.diagnostics.iter().filter(|it| it.is_error());
    let errors: String = errors.map(|it| it.render(&loaded.sources, false)).collect();
    let before = loaded.semantics.unwrap_or_else(|| panic!("{errors}"));
    let after = unfold(&before, &loaded.sources, &[]).expect("there is a monad to unfold");
    validate(&after).unwrap_or_else(|fault| panic!("{fault} in\n{text}"));
    (before, after)
}

fn closures(semantics: &Semantics) -> Vec<&str> {
    let constructors = semantics.constructors.iter();
    let closures = constructors.filter(|it| semantics.shape_of(it.owner) == Some(&Shape::Closure));
    closures.map(|it| it.name.as_str()).collect()
}
