//! Makes a counterexample as simple as it can in a bounded amount of work.

use std::rc::Rc;

use fastrand::Rng;
use skel_runtime::Halt;

use super::trials::Trials;
use crate::arguments::{Complexity, Draft, Head, Policy, Sketch, Taste, mutant, simpler_atoms};
use crate::claims::{Failing, Stop, Verdict};

/// The work for cutting parts away, which nearly always ends long before.
const CUTTING: u64 = 100_000_000;
/// Looking for other counterexamples takes as much work as finding the first, within these bounds.
const LOOKING: (u64, u64) = (400_000, 3_000_000);

/// Also gives the limit that ended it early.
pub(super) fn shrink(
    trials: &mut Trials<'_>,
    (verdict, sketch): (Verdict, Sketch),
    fuel: u64,
    rng: &mut Rng,
) -> (Sketch, Option<Halt>) {
    let Verdict::Fails(failing) = verdict else { return (sketch, None) };
    let looking = trials.work().clamp(LOOKING.0, LOOKING.1);
    let mut shrinker = Shrinker {
        draft: Draft::new(trials.sorts.clone(), rng.u64(..)),
        rank: (failing, sketch.complexity(&trials.sorts)),
        best: sketch,
        deadline: trials.work() + CUTTING + 2 * looking,
        halt: None,
        trials,
        fuel,
    };
    shrinker.shrink(looking, rng);
    (shrinker.best, shrinker.halt)
}

struct Shrinker<'a, 'claim> {
    trials: &'a mut Trials<'claim>,
    draft: Rc<Draft>,
    fuel: u64,
    best: Sketch,
    rank: (Failing, Complexity),
    deadline: u64,
    halt: Option<Halt>,
}

/// How a candidate did. Methods give `None` when the shrinking must end.
#[derive(PartialEq, Eq)]
enum Outcome {
    Better,
    /// It is a counterexample too, and no simpler.
    Fails,
    Discarded,
    Holds,
}

impl Shrinker<'_, '_> {
    fn shrink(&mut self, looking: u64, rng: &mut Rng) -> Option<()> {
        self.cut()?;
        let is_smallest = self.replace(0, looking / 4)?;
        let mut position = 1;
        while !is_smallest && position < self.best.parts().len() {
            self.replace(position, looking / 4 / self.best.parts().len() as u64)?;
            position += 1;
        }
        if !is_smallest {
            self.wander(looking / 2, rng)?;
        }
        self.cut()
    }

    /// Puts something simpler in the place of each part, until nothing helps.
    fn cut(&mut self) -> Option<()> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let mut position = 0;
            while position < self.best.parts().len() {
                match self.cut_at(position)? {
                    true => has_changed = true,
                    false => position += 1,
                }
            }
        }
        Some(())
    }

    fn cut_at(&mut self, position: usize) -> Option<bool> {
        let best = self.best.clone();
        let part = &best.parts()[position];
        let mut inner = Vec::from_iter(best.extent(position).skip(1));
        inner.retain(|&inner| best.parts()[inner].sort == part.sort);
        inner.sort_by_key(|&inner| best.extent(inner).len());
        let hoisted = inner.iter().map(|&inner| best.with(position, best.under(inner)));
        let mut others = Vec::new();
        match &part.head {
            Head::Open(_) => {}
            Head::Form(_) => others.push(best.with_head(position, Head::Open(0))),
            Head::Atom(atom) => {
                for simpler in simpler_atoms(atom) {
                    others.push(best.exchanged(part.sort, atom, &simpler));
                    others.push(best.with_head(position, Head::Atom(simpler)));
                }
            }
        }
        for candidate in others.into_iter().chain(hoisted) {
            self.draft.follow(candidate, Policy::Systematic(0));
            if self.judge()? == Outcome::Better {
                return Some(true);
            }
        }
        Some(false)
    }

    /// Tries every smaller value at `position`, from the smallest up. Tells whether it got through
    /// all those that could do better.
    fn replace(&mut self, position: usize, work: u64) -> Option<bool> {
        let end = self.trials.work() + work;
        let guide = self.best.with_head(position, Head::Open(0));
        for most in 0..self.best.extra(&self.trials.sorts, position) {
            self.draft.follow(guide.clone(), Policy::Systematic(most));
            loop {
                if self.judge()? == Outcome::Better {
                    return Some(true);
                }
                if self.trials.work() > end {
                    return Some(false);
                }
                if !self.draft.advance() {
                    break;
                }
            }
        }
        Some(true)
    }

    /// Walks among counterexamples of about the same size, some of which can be cut further.
    fn wander(&mut self, work: u64, rng: &mut Rng) -> Option<()> {
        let (sorts, end) = (self.trials.sorts.clone(), self.trials.work() + work);
        let mut current = self.best.clone();
        while self.trials.work() < end {
            let policy = Policy::Random { taste: Taste::random(rng), repairs: true };
            self.draft.follow(mutant(&sorts, &current, &self.best, rng), policy);
            for _ in 0..4 {
                match self.judge()? {
                    Outcome::Discarded if self.draft.retreat() => continue,
                    Outcome::Better => current = self.best.clone(),
                    Outcome::Fails => {
                        let found = self.draft.sketch();
                        if found.extra(&sorts, 0) <= self.best.extra(&sorts, 0) + 2 {
                            current = found;
                        }
                    }
                    Outcome::Discarded | Outcome::Holds => {}
                }
                break;
            }
        }
        Some(())
    }

    fn judge(&mut self) -> Option<Outcome> {
        if self.trials.work() > self.deadline {
            return None;
        }
        let failing = match self.trials.run(&self.draft, self.fuel) {
            Ok(Verdict::Fails(failing)) => failing,
            Ok(Verdict::Discarded) => return Some(Outcome::Discarded),
            Ok(_) | Err(Stop::Fault(_)) => return Some(Outcome::Holds),
            Err(Stop::Limit(halt)) => {
                self.halt = Some(halt);
                return None;
            }
        };
        let sketch = self.draft.sketch();
        let rank = (failing, sketch.complexity(&self.trials.sorts));
        if rank >= self.rank {
            return Some(Outcome::Fails);
        }
        (self.best, self.rank) = (sketch, rank);
        Some(Outcome::Better)
    }
}
