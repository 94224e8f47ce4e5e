//! What a run counts and what limits it.
//!
//! An engine reports each call, step, count and choice to the [`Meter`], and every engine that
//! does so in the same order gets the same results, counts and outcome. Where a method returns
//! `None`, the engine fails as it would on a rule that does not apply. Whether that leads to
//! another alternative or ends the run is the meter's decision, made in [`Meter::retry`].

mod checkpoint;
mod effects;
mod halt;
mod journal;
mod search;
mod stack;
mod trials;
mod watch;

use std::any::Any;
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

pub(crate) use checkpoint::Checkpoint;
pub use effects::Input;
use effects::{Effects, Position};
pub use halt::Halt;
pub use journal::Output;
pub(crate) use journal::Stream;
use search::Budget;
pub use search::{Choice, Search};
pub use stack::affordable_stack;
#[doc(hidden)]
pub use trials::Bookmark;
use watch::Watch;

use crate::Int;

/// How to run. The default is a depth-first search, with no limit but [`DEFAULT_MEMORY`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    pub search: Search,
    /// The most calls, and the most steps, over the whole search.
    pub fuel: Option<u64>,
    /// Whether measures are computed.
    pub peaks: bool,
    /// The most memory of the process, in bytes, stack included.
    pub memory: u64,
    /// The run halts soon after this is set.
    pub interrupt: Option<&'static AtomicBool>,
}

pub const DEFAULT_MEMORY: u64 = 2 << 30;

impl Default for Settings {
    fn default() -> Self {
        Settings {
            search: Search::Depth,
            fuel: None,
            peaks: false,
            memory: DEFAULT_MEMORY,
            interrupt: None,
        }
    }
}

/// The counts, peaks, steps and effects of the current derivation, and the limits of the run.
pub struct Meter {
    /// For each [`Work`], how much more can be done before the slow path must look at the limits.
    countdowns: [i64; 3],
    /// For calls and steps, the fuel that no countdown has been given yet.
    fuel: [u64; 2],
    /// In a trial, the work without fuel that may still be done.
    allowance: Option<u64>,
    tally: Tally,
    counters: usize,
    in_measure: bool,
    budget: Budget,
    halt: Option<Halt>,
    settings: Settings,
    watch: Watch,
    effects: Effects,
    /// For generated code: the values that replace the defaults of parameters.
    parameters: Vec<Option<Box<dyn Any>>>,
}

/// What [`Meter::end_measure`] puts back.
pub struct Measure {
    countdowns: [i64; 3],
    tally: Tally,
    in_measure: bool,
    budget: Budget,
}

/// What backtracking undoes.
#[derive(Clone)]
struct Tally {
    /// The counts, then the peaks. They are copied only when written after a choice.
    gauges: Rc<[Int]>,
    steps: u64,
    position: Position,
}

#[derive(Clone, Copy)]
enum Work {
    Call,
    Step,
    Tick,
}

impl Meter {
    /// A meter for a semantics with this many counters and peaks.
    pub fn new(counters: usize, peaks: usize, settings: Settings) -> Meter {
        Meter {
            countdowns: [0; 3],
            fuel: [settings.fuel.unwrap_or(u64::MAX); 2],
            tally: Tally {
                gauges: vec![Int::ZERO; counters + peaks].into(),
                steps: 0,
                position: Position::default(),
            },
            allowance: None,
            counters,
            in_measure: false,
            budget: Budget::default(),
            halt: None,
            watch: Watch::new(settings.memory),
            effects: Effects::default(),
            settings,
            parameters: Vec::new(),
        }
    }

    /// Enters a function that uses fuel.
    #[inline]
    #[must_use]
    pub fn call(&mut self) -> Option<()> {
        self.work(Work::Call)
    }

    /// Enters a recursive function that uses no fuel, but may use up memory or patience.
    #[inline]
    #[must_use]
    pub fn tick(&mut self) -> Option<()> {
        self.work(Work::Tick)
    }

    /// Takes one derived step.
    #[inline]
    #[must_use]
    pub fn step(&mut self) -> Option<()> {
        self.work(Work::Step)?;
        self.tally.steps += 1;
        Some(())
    }

    #[inline(always)]
    pub fn count(&mut self, counter: usize, amount: &Int) {
        #[cold]
        fn unshare(gauges: &mut Rc<[Int]>) -> &mut [Int] {
            Rc::make_mut(gauges)
        }

        match Rc::get_mut(&mut self.tally.gauges) {
            Some(gauges) => gauges[counter] += amount,
            None => unshare(&mut self.tally.gauges)[counter] += amount,
        }
    }

    #[inline]
    pub fn count_one(&mut self, counter: usize) {
        self.count(counter, &Int::ONE);
    }

    /// Whether measures are to be computed.
    #[inline]
    pub fn measuring(&self) -> bool {
        self.settings.peaks
    }

    /// Raises a peak to `size`, if measures are to be computed.
    #[inline]
    #[must_use]
    pub fn measure(
        &mut self,
        peak: usize,
        size: impl FnOnce(&mut Meter) -> Option<Int>,
    ) -> Option<()> {
        if !self.measuring() {
            return Some(());
        }
        let measure = self.begin_measure();
        let size = size(self);
        self.end_measure(measure, peak, size)
    }

    /// Starts the work of a measure, which counts nothing and uses no fuel.
    pub fn begin_measure(&mut self) -> Measure {
        Measure {
            countdowns: self.countdowns,
            tally: self.tally.clone(),
            in_measure: std::mem::replace(&mut self.in_measure, true),
            budget: self.budget,
        }
    }

    /// Ends that work, and raises the peak to its result if it has one.
    #[must_use]
    pub fn end_measure(&mut self, measure: Measure, peak: usize, size: Option<Int>) -> Option<()> {
        self.tally = measure.tally;
        self.in_measure = measure.in_measure;
        self.budget = measure.budget;
        self.running()?;
        self.countdowns[..2].copy_from_slice(&measure.countdowns[..2]);
        if let Some(size) = size.filter(|size| *size > self.peaks()[peak]) {
            Rc::make_mut(&mut self.tally.gauges)[self.counters + peak] = size;
        }
        Some(())
    }

    #[doc(hidden)]
    pub fn set_parameter(&mut self, parameter: usize, value: impl Any) {
        let length = self.parameters.len().max(parameter + 1);
        self.parameters.resize_with(length, || None);
        self.parameters[parameter] = Some(Box::new(value));
    }

    #[doc(hidden)]
    #[inline]
    pub fn parameter<T: Any + Clone>(&self, parameter: usize) -> Option<T> {
        let value = self.parameters.get(parameter)?.as_ref()?;
        value.downcast_ref().cloned()
    }

    /// Ends the run, unless it has ended already. Always `None`.
    #[cold]
    pub fn halt<T>(&mut self, reason: Halt) -> Option<T> {
        self.halt.get_or_insert(reason);
        self.countdowns = [0; 3];
        None
    }

    #[inline]
    pub fn is_halted(&self) -> bool {
        self.halt.is_some()
    }

    /// Why the run was ended, if it was.
    pub fn halted(&self) -> Option<&Halt> {
        self.halt.as_ref()
    }

    /// In the order of their declarations.
    pub fn counts(&self) -> &[Int] {
        &self.tally.gauges[..self.counters]
    }

    /// In the order of their declarations; zero unless the run is measuring.
    pub fn peaks(&self) -> &[Int] {
        &self.tally.gauges[self.counters..]
    }

    /// The derived steps of the current derivation.
    pub fn steps(&self) -> u64 {
        self.tally.steps
    }

    #[inline]
    fn running(&self) -> Option<()> {
        self.halt.is_none().then_some(())
    }

    #[inline]
    fn work(&mut self, work: Work) -> Option<()> {
        let countdown = &mut self.countdowns[work as usize];
        *countdown -= 1;
        if *countdown < 0 { self.renew(work) } else { Some(()) }
    }

    /// Has the next unit of each kind of work poll.
    fn end_strides(&mut self) {
        let countdowns = std::mem::take(&mut self.countdowns);
        // The end of a measure puts back the countdowns that hold fuel.
        for (fuel, unspent) in self.fuel.iter_mut().zip(countdowns).filter(|_| !self.in_measure) {
            *fuel += unspent as u64;
        }
    }

    #[cold]
    fn renew(&mut self, work: Work) -> Option<()> {
        let kind = work as usize;
        self.countdowns[kind] = 0;
        self.running()?;
        if self.in_measure || matches!(work, Work::Tick) {
            let granted = self.watch.stride.min(self.allowance.unwrap_or(u64::MAX));
            self.spend_allowance(granted)?;
            self.countdowns[kind] = granted as i64 - 1;
            return self.poll();
        }
        // A fair search accounts for every unit, so it never lets a countdown run.
        let is_fair = self.settings.search == Search::Fair;
        if is_fair {
            self.budget.spend()?;
        }
        let granted = self.fuel[kind].min(if is_fair { 1 } else { self.watch.stride });
        if granted == 0 {
            return self.halt(Halt::Fuel);
        }
        self.fuel[kind] -= granted;
        self.countdowns[kind] = granted as i64 - 1;
        if is_fair { self.tick() } else { self.poll() }
    }
}

#[cfg(test)]
mod tests;
