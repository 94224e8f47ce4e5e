//! The search for a counterexample. Three strategies take turns:
//!
//! - every argument, by rising size;
//! - random arguments, whose latest decision is changed until one is not discarded;
//! - changes to arguments that took the rules in a new or rare order.

mod corpus;
mod fuel;
mod shrink;
mod trail;
mod trials;

use std::rc::Rc;
use std::time::{Duration, Instant};

use fastrand::Rng;
use rustc_hash::FxHashSet;
use skel_runtime::{Halt, Settings};

pub(crate) use trail::Trail;

use crate::Coverage;
use crate::arguments::{Draft, Policy, Sketch, Sorts, Taste, mutant};
use crate::claims::{Claim, Fault, Looping, Stop, Verdict, Witness};
use corpus::Corpus;
use fuel::Ladder;
use trials::Trials;

/// When a search ends, if it finds nothing.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Budget {
    /// The same seed gives the same tests in the same order.
    pub seed: u64,
    pub time: Duration,
    pub tests: Option<u64>,
    /// The fuel of one call, the memory limit, and the flag of an interrupt.
    pub settings: Settings,
}

/// What a search has done. Calls that looked at the same parts of their arguments count as one.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    pub tests: u64,
    pub discarded: u64,
    pub out_of_fuel: u64,
}

#[non_exhaustive]
pub struct Finding {
    pub tally: Tally,
    /// Shrunk, and confirmed on the interpreter with no probe and no unknown part.
    pub counterexample: Option<Witness>,
    /// The smallest arguments that used up all the fuel.
    pub looping: Option<Witness>,
    /// Whether every argument was tried.
    pub is_exhaustive: bool,
    /// The limit that ended the search early.
    pub halt: Option<Halt>,
}

/// Is shown the tally every few milliseconds.
pub type Progress<'a> = dyn FnMut(Tally) + 'a;

const DEFAULT_FUEL: u64 = 1_000_000;
/// Past this many different calls, a repeated one may count again.
const MOST_REMEMBERED: usize = 1_800_000;
/// The work of one turn of the systematic, the random and the mutating strategy.
const TURNS: [u64; 3] = [4000, 4000, 8000];
/// No attempt counts for more, or one program that loops would suspend the strategy that made it.
const LONGEST_DEBT: u64 = 16_000;

impl Budget {
    pub fn new(seed: u64, time: Duration, settings: Settings) -> Budget {
        Budget { seed, time, tests: None, settings }
    }

    /// The most calls that one test may make.
    pub fn fuel(&self) -> u64 {
        self.settings.fuel.unwrap_or(DEFAULT_FUEL)
    }
}

impl Tally {
    pub fn is_nearly_all_discarded(&self) -> bool {
        self.discarded >= 99 * self.tests.max(1)
    }
}

impl Finding {
    pub fn has_passed(&self) -> bool {
        self.counterexample.is_none() && self.tally.tests > 0
    }
}

pub(crate) fn search(
    claim: &mut dyn Claim,
    sorts: Rc<Sorts>,
    budget: &Budget,
    coverage: &mut Coverage,
    progress: &mut Progress<'_>,
) -> Result<Finding, Fault> {
    let mut rng = Rng::with_seed(budget.seed);
    let mut search = Search {
        systematic: (Draft::new(sorts.clone(), 0), 0),
        random: Draft::new(sorts.clone(), rng.u64(..)),
        trials: Trials::new(claim, sorts, budget.settings.clone()),
        ladder: Ladder::new(budget.fuel()),
        passing: Corpus::new(),
        discarded: Corpus::new(),
        seen: FxHashSet::default(),
        tally: Tally::default(),
        looping: None,
        was_sparing: false,
        started: Instant::now(),
        rng,
        budget,
        coverage,
    };
    let Err(end) = search.run(progress);
    let is_exhaustive = matches!(end, End::Exhausted);
    let (counterexample, halt) = match end {
        End::Found(witness, halt) => (Some(witness), halt),
        End::Stopped(Stop::Limit(halt)) => (None, Some(halt)),
        End::Stopped(Stop::Fault(fault)) => return Err(fault),
        End::Exhausted | End::OutOfBudget => (None, None),
    };
    let looping = search.looping.take().and_then(|(_, sketch)| search.witness(sketch));
    let looping = looping.map(|(_, witness)| witness);
    Ok(Finding { tally: search.tally, counterexample, looping, is_exhaustive, halt })
}

struct Search<'a, 'claim> {
    trials: Trials<'claim>,
    budget: &'a Budget,
    coverage: &'a mut Coverage,
    rng: Rng,
    ladder: Ladder,
    /// With the cost that it has risen to.
    systematic: (Rc<Draft>, u32),
    random: Rc<Draft>,
    passing: Corpus,
    /// These lead to the first passing arguments, where those are hard to find.
    discarded: Corpus,
    seen: FxHashSet<u64>,
    tally: Tally,
    looping: Option<((Looping, usize), Sketch)>,
    /// Whether some call was given less than all the fuel, and ran out.
    was_sparing: bool,
    started: Instant,
}

enum End {
    /// With the limit that cut its shrinking short.
    Found(Witness, Option<Halt>),
    Exhausted,
    OutOfBudget,
    Stopped(Stop),
}

impl Search<'_, '_> {
    fn run(&mut self, progress: &mut Progress<'_>) -> Result<std::convert::Infallible, End> {
        let strategies = [Self::next_in_order, Self::at_random, Self::by_mutation];
        // A strategy that overruns its turn has to make up for that.
        let (mut allowed, mut used) = ([0; 3], [0; 3]);
        loop {
            for (turn, strategy) in strategies.iter().enumerate() {
                allowed[turn] += TURNS[turn];
                while used[turn] < allowed[turn] {
                    let before = self.trials.work();
                    strategy(self)?;
                    used[turn] += (self.trials.work() - before).min(LONGEST_DEBT);
                }
            }
            progress(self.tally);
        }
    }

    fn next_in_order(&mut self) -> Result<(), End> {
        let draft = self.systematic.0.clone();
        self.test(&draft)?;
        if !draft.advance() {
            if !draft.is_partial() && !self.was_sparing {
                return Err(End::Exhausted);
            }
            self.systematic.1 += 1;
            draft
                .follow(Sketch::open(&self.trials.sorts, 0), Policy::Systematic(self.systematic.1));
        }
        Ok(())
    }

    fn at_random(&mut self) -> Result<(), End> {
        // Twice the size is half as likely, so that each order of magnitude gets the same work.
        let largest = 6 << self.rng.u32(..).trailing_zeros().min(4);
        let guide = Sketch::open(&self.trials.sorts, self.rng.u32(largest / 3..=largest));
        let patience = [8, 32, 32, 128][self.rng.usize(..4)];
        self.attempt(guide, false, patience)
    }

    fn by_mutation(&mut self) -> Result<(), End> {
        let mut choose = || {
            let passing = self.passing.choose(&mut self.rng).filter(|_| self.rng.u8(..16) > 0);
            passing.or_else(|| self.discarded.choose(&mut self.rng))
        };
        let (Some(parent), Some(donor)) = (choose(), choose()) else {
            return self.at_random();
        };
        let mut guide = mutant(&self.trials.sorts, &parent, &donor, &mut self.rng);
        while self.rng.u8(..4) == 0 {
            guide = mutant(&self.trials.sorts, &guide, &donor, &mut self.rng);
        }
        let (repairs, patience) = (self.rng.u8(..4) == 0, [4, 16, 32][self.rng.usize(..3)]);
        self.attempt(guide, repairs, patience)
    }

    /// Tests what fits `guide`, again after each discard while `patience` lasts.
    fn attempt(&mut self, guide: Sketch, repairs: bool, patience: u32) -> Result<(), End> {
        let draft = self.random.clone();
        draft.follow(guide, Policy::Random { taste: Taste::random(&mut self.rng), repairs });
        // A property may say `True` where another would have no result.
        let doubts = self.rng.u8(..8) == 0;
        for _ in 0..patience {
            let is_discarded = self.test(&draft)? == Verdict::Discarded;
            if !(is_discarded || doubts) || !draft.retreat() {
                break;
            }
        }
        Ok(())
    }

    fn test(&mut self, draft: &Rc<Draft>) -> Result<Verdict, End> {
        let has_enough = self.budget.tests.is_some_and(|most| self.tally.tests >= most);
        if has_enough || self.started.elapsed() >= self.budget.time {
            return Err(End::OutOfBudget);
        }
        let (verdict, fuel) = self.judge(draft).map_err(End::Stopped)?;
        if let Verdict::Fails(_) = verdict {
            self.coverage.reach(self.trials.trail.rules());
            let fuel = fuel.saturating_mul(2).min(self.budget.fuel());
            let (sketch, halt) =
                shrink::shrink(&mut self.trials, (verdict, draft.sketch()), fuel, &mut self.rng);
            if let Some((Verdict::Fails(_), witness)) = self.witness(sketch) {
                self.tally.tests += 1;
                return Err(End::Found(witness, halt));
            }
        } else if self.is_new(draft.fingerprint()) {
            self.count(draft, verdict);
        }
        Ok(verdict)
    }

    /// Gives the verdict, and the fuel that it took.
    fn judge(&mut self, draft: &Rc<Draft>) -> Result<(Verdict, u64), Stop> {
        for rung in 0.. {
            let fuel = self.ladder.fuel(rung);
            let verdict = self.trials.run(draft, fuel)?;
            let Verdict::OutOfFuel(how) = verdict else {
                return Ok((verdict, fuel));
            };
            let rank = (how, draft.looked_at());
            let is_best = self.looping.as_ref().is_none_or(|(best, _)| rank < *best);
            let can_afford = self.ladder.climb(rung, self.trials.work());
            if self.ladder.is_top(rung) && is_best {
                self.looping = Some((rank, draft.sketch()));
            }
            if self.ladder.is_top(rung) || !(can_afford || is_best) {
                self.was_sparing |= !self.ladder.is_top(rung);
                return Ok((verdict, fuel));
            }
        }
        unreachable!("a ladder has a top")
    }

    fn is_new(&mut self, fingerprint: u64) -> bool {
        match self.seen.len() {
            ..MOST_REMEMBERED => self.seen.insert(fingerprint),
            _ => !self.seen.contains(&fingerprint),
        }
    }

    fn count(&mut self, draft: &Draft, verdict: Verdict) {
        let trail = &self.trials.trail;
        if let Verdict::Holds | Verdict::OutOfFuel(Looping::AfterHolding) = verdict {
            self.tally.tests += 1;
            self.coverage.reach(trail.rules());
        }
        match verdict {
            Verdict::Holds => self.passing.add(draft, trail, &mut self.rng),
            Verdict::Discarded => {
                self.tally.discarded += 1;
                self.discarded.add(draft, trail, &mut self.rng);
            }
            Verdict::OutOfFuel(_) => self.tally.out_of_fuel += 1,
            Verdict::Fails(_) => {}
        }
    }

    /// Fills what is open with the simplest values, and runs the claim in the ordinary way.
    fn witness(&mut self, sketch: Sketch) -> Option<(Verdict, Witness)> {
        let draft = Draft::new(self.trials.sorts.clone(), 0);
        draft.follow(sketch, Policy::Systematic(0));
        let mut settings = self.budget.settings.clone();
        settings.interrupt = None;
        self.trials.claim.witness(&draft.arguments(), self.budget.fuel(), settings)
    }
}
