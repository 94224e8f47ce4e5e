//! What a search tries to refute: a property, or that two semantics agree.

mod agreement;
mod binders;
mod property;

use std::rc::Rc;

use skel_lang::core::{Semantics, TypeId};
use skel_lang::interpreter::{Caller, Value};
use skel_lang::{Diagnostic, Span, print};
use skel_runtime::text::{Syntax, Tree};
use skel_runtime::{Bookmark, Halt, Interface, Meter, Settings};

pub use agreement::Agreement;
pub use property::Property;

use crate::arguments::{Draft, Obstacle};
use crate::search::Trail;

/// A semantics, ready to be tested.
#[derive(Clone, Copy)]
pub struct Language<'a> {
    pub semantics: &'a Semantics,
    pub interface: &'a Interface,
    /// For each of the interface's parameters, the value that replaces its default.
    pub parameters: &'a [Option<Tree>],
    /// How values are printed.
    pub syntax: Syntax,
}

/// Arguments that show something, as they are printed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// Each with the name of its parameter.
    pub arguments: Vec<(String, String)>,
    /// What each of two semantics did with it.
    pub behaviours: Option<[String; 2]>,
}

/// A run met something that has no definition.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    pub diagnostic: Diagnostic,
    /// Whether it points into the second of two semantics.
    pub is_in_other: bool,
}

pub(crate) trait Claim {
    /// How many counters a meter needs for it.
    fn counters(&self) -> usize;

    /// Runs it on the next arguments of `draft`.
    fn judge(
        &mut self,
        draft: &Rc<Draft>,
        fuel: u64,
        meter: &mut Meter,
        trail: &mut Trail,
    ) -> Result<Verdict, Stop>;

    /// Decides all of `arguments`, and runs it on them as `skel run` would.
    fn witness(
        &mut self,
        arguments: &Value,
        fuel: u64,
        settings: Settings,
    ) -> Option<(Verdict, Witness)>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Holds,
    Fails(Failing),
    Discarded,
    OutOfFuel(Looping),
}

/// The first is the plainer to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Failing {
    AtOnce,
    AfterHolding,
}

/// The first is the most worth showing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Looping {
    /// One of two semantics ended.
    OneSided,
    Wholly,
    /// The results before it ran out were all `True`.
    AfterHolding,
}

/// Why no more tests can be run.
pub(crate) enum Stop {
    Limit(Halt),
    Fault(Fault),
}

impl Witness {
    /// All the arguments as one value.
    pub fn text(&self) -> String {
        match &self.arguments[..] {
            [(_, only)] => only.clone(),
            all => format!("({})", Vec::from_iter(all.iter().map(|it| &*it.1)).join(", ")),
        }
    }
}

/// Readies the meter for one more call.
fn begin(meter: &mut Meter, fuel: u64) {
    meter.refuel(fuel);
    meter.rewind(Bookmark::default());
    // A claim with no recursion would never look at the limits. A halt is seen when the call ends.
    let _ = meter.tick();
}

/// Whether the call that has just ended ran out of fuel, unless it met something worse.
fn is_out_of_fuel(meter: &Meter, caller: &Caller<'_>, is_in_other: bool) -> Result<bool, Stop> {
    match meter.halted() {
        Some(Halt::Fuel) => Ok(true),
        Some(halt) if halt.is_limit() => Err(Stop::Limit(halt.clone())),
        Some(halt @ (Halt::Unspecified(_) | Halt::Existential(_))) => {
            let diagnostic = caller.failure().unwrap_or_else(|| Diagnostic::error(halt));
            Err(Stop::Fault(Fault { diagnostic, is_in_other }))
        }
        _ => Ok(false),
    }
}

/// `headline`, at the function whose parameter cannot be given a value.
fn refusal(
    semantics: &Semantics,
    (headline, span): (String, Span),
    parameters: &[(String, TypeId)],
    obstacle: Obstacle,
) -> Diagnostic {
    let (Obstacle::Function(position, ty)
    | Obstacle::Unspecified(position, ty)
    | Obstacle::NoValue(position, ty)) = obstacle;
    let (name, own) = &parameters[position];
    let verb = if *own == ty { "is" } else { "holds" };
    let shown = print::ty(semantics, ty);
    let (label, note) = match obstacle {
        Obstacle::Function(..) => (
            format!("`{name}` {verb} a function"),
            "functions cannot be generated; take data that stands for one, such as a map"
                .to_owned(),
        ),
        Obstacle::Unspecified(..) => (
            format!("`{name}` {verb} a value of the unspecified type `{shown}`"),
            format!("define `{shown}` in an instance"),
        ),
        Obstacle::NoValue(..) => (
            format!("`{name}` has type `{shown}`, of which no finite value can be written"),
            "the type needs a constructor without a recursion or a location in it".to_owned(),
        ),
    };
    Diagnostic::error(headline).at(span, label).note(note)
}
