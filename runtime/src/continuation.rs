//! Backtracking for generated code: continuations, choice points, and the loop that runs them.
//!
//! A function with many results hands each to a [`Then`]. It returns `None` to backtrack, or a
//! [`Bounce`] to go on with an empty stack.

use std::cell::Cell;
use std::rc::Rc;

use crate::{Choice, Meter, Shared};

/// The results of one call, which are computed as they are asked for.
pub struct Results<T> {
    choices: Choices,
    next: Option<Bounce>,
    found: Rc<Cell<Option<T>>>,
}

impl<T: 'static> Results<T> {
    #[doc(hidden)]
    pub fn new<Arguments: 'static>(arguments: Arguments, start: Start<Arguments, T>) -> Self {
        let found = Rc::new(Cell::new(None));
        let place = found.clone();
        let then = Then::new(move |_, _, result| {
            place.set(Some(result));
            None
        });
        Results { choices: Choices::default(), next: then.bounce(arguments, start), found }
    }

    /// The next result, whose counts are then in the meter. There is none once the meter has halted.
    pub fn next(&mut self, meter: &mut Meter) -> Option<T> {
        while !meter.is_halted() {
            let Bounce(work) = self.next.take().or_else(|| self.choices.points.pop())?;
            self.choices.depth = 0;
            self.next = work(meter, &mut self.choices);
            if let Some(result) = self.found.take() {
                return Some(result);
            }
        }
        None
    }
}

/// The alternatives that are still to be tried, the latest last.
#[doc(hidden)]
#[derive(Default)]
pub struct Choices {
    points: Vec<Bounce>,
    depth: u32,
}

/// Work that waits on the heap.
#[doc(hidden)]
pub struct Bounce(Box<Work>);

/// What is to be done with each result.
#[doc(hidden)]
pub struct Then<T>(Shared<Box<dyn Frame<T>>>);

type Work = dyn FnOnce(&mut Meter, &mut Choices) -> Option<Bounce>;
type Start<Saved, T> = fn(&mut Meter, &mut Choices, Saved, Then<T>) -> Option<Bounce>;
type Resume<Saved, Input, T> =
    fn(&mut Meter, &mut Choices, Saved, Input, Then<T>) -> Option<Bounce>;

/// Calls are made on the stack up to this depth, as that is quicker than a bounce.
const DEEPEST: u32 = 32;

impl Choices {
    /// Notes one more call, and tells whether it is time to bounce.
    #[inline]
    pub fn is_deep(&mut self) -> bool {
        self.depth += 1;
        self.depth > DEEPEST
    }

    /// Runs each alternative whose guard has passed. A single one leaves nothing behind.
    pub fn choose<Saved: Clone + 'static, T: 'static>(
        &mut self,
        meter: &mut Meter,
        guards: &[bool],
        saved: Saved,
        then: Then<T>,
        run: Resume<Saved, usize, T>,
    ) -> Option<Bounce> {
        let mut open = (0..guards.len()).filter(|alternative| guards[*alternative]);
        let first = open.next()?;
        let later = Vec::from_iter(open.rev());
        if later.is_empty() {
            return run(meter, self, saved, first, then);
        }
        let choice = meter.choice();
        self.attempt(meter, (first, later, choice), saved, then, run)
    }

    fn attempt<Saved: Clone + 'static, T: 'static>(
        &mut self,
        meter: &mut Meter,
        (alternative, mut later, choice): (usize, Vec<usize>, Choice),
        saved: Saved,
        mut then: Then<T>,
        run: Resume<Saved, usize, T>,
    ) -> Option<Bounce> {
        if let Some(next) = later.pop() {
            let (height, kept) = (self.points.len(), (saved.clone(), then.clone()));
            self.points.push(Bounce(Box::new(move |meter, choices| {
                // A search may be long without any recursion.
                meter.tick()?;
                meter.retry(&choice, later.is_empty())?;
                choices.attempt(meter, (next, later, choice), kept.0, kept.1, run)
            })));
            if meter.commits() {
                then = then.after(height, |meter, choices, height, result, then| {
                    choices.points.truncate(height);
                    then.resume(meter, choices, result)
                });
            }
        } else {
            drop(choice);
        }
        run(meter, self, saved, alternative, then)
    }
}

impl<T: 'static> Then<T> {
    /// A continuation that runs `rest` and then this one.
    pub fn after<Saved: Clone + 'static, Input: 'static>(
        self,
        saved: Saved,
        rest: Resume<Saved, Input, T>,
    ) -> Then<Input> {
        Then::new(move |meter, choices, input| rest(meter, choices, saved, input, self))
    }

    pub fn resume(self, meter: &mut Meter, choices: &mut Choices, result: T) -> Option<Bounce> {
        if choices.is_deep() {
            return self.bounce(result, |meter, choices, result, then| {
                then.resume(meter, choices, result)
            });
        }
        // What no choice point holds is moved, so a state in it is still updated in place.
        let frame = Shared::try_unwrap(self.0).unwrap_or_else(|shared| shared.duplicate());
        frame.run(meter, choices, result)
    }

    pub fn bounce<Saved: 'static>(self, saved: Saved, start: Start<Saved, T>) -> Option<Bounce> {
        let work =
            move |meter: &mut Meter, choices: &mut Choices| start(meter, choices, saved, self);
        Some(Bounce(Box::new(work)))
    }

    fn new(
        frame: impl FnOnce(&mut Meter, &mut Choices, T) -> Option<Bounce> + Clone + 'static,
    ) -> Self {
        Then(Shared::new(Box::new(frame)))
    }
}

impl<T> Clone for Then<T> {
    fn clone(&self) -> Self {
        Then(self.0.clone())
    }
}

/// Whether a guard succeeds.
#[doc(hidden)]
#[inline]
pub fn passes(guard: impl FnOnce() -> Option<()>) -> bool {
    guard().is_some()
}

trait Frame<T> {
    fn run(self: Box<Self>, meter: &mut Meter, choices: &mut Choices, input: T) -> Option<Bounce>;
    fn duplicate(&self) -> Box<dyn Frame<T>>;
}

impl<T, Rest> Frame<T> for Rest
where
    Rest: FnOnce(&mut Meter, &mut Choices, T) -> Option<Bounce> + Clone + 'static,
{
    fn run(self: Box<Self>, meter: &mut Meter, choices: &mut Choices, input: T) -> Option<Bounce> {
        self(meter, choices, input)
    }

    fn duplicate(&self) -> Box<dyn Frame<T>> {
        Box::new(self.clone())
    }
}
