//! Choices and the order in which their alternatives are explored.
//!
//! An engine only ever backtracks depth first. A fair search runs it again and again with a
//! doubling budget of calls and steps, and ends after a round in which no call was refused. Every
//! other round is plain, so what a depth-first search finds costs only a constant factor more. In
//! the rounds between, an alternative gets a share of what is left, and the rest is kept for the
//! later ones. The share starts at a half, and follows Laplace's rule of succession along a path:
//! it grows with each alternative entered, and shrinks with each that ran out. So a long series of
//! harmless choices, or of choices whose first branch diverges, costs a polynomial factor.

use std::rc::Rc;

use super::{Halt, Meter, Tally};

/// How the alternatives of a branching are explored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Search {
    /// Backtrack depth first
    #[default]
    Depth,
    /// Find a result even if an earlier branch diverges
    Fair,
    /// Keep the first branch that succeeds
    Commit,
}

/// The meter's state at a choice. Output waits for as long as one is kept.
#[derive(Clone)]
pub struct Choice {
    tally: Tally,
    share: Share,
    refusals: u64,
    _open: Rc<()>,
}

/// The state of one round of a fair search.
#[derive(Clone, Copy, Default)]
pub(super) struct Budget {
    left: u64,
    is_divided: bool,
    refusals: u64,
    share: Share,
}

#[derive(Clone, Copy, Default)]
struct Share {
    /// The part of the budget that is kept for later alternatives.
    kept: u64,
    entered: u32,
    exhausted: u32,
}

const FIRST_BUDGET: u64 = 1024;

impl Meter {
    /// Runs a whole search, on a stack that may become as large as the memory limit. `explore`
    /// tries every alternative, depth first, from the start. A fair search calls it many times, and
    /// so does one that needs more stack where that is scarce.
    pub fn search(&mut self, mut explore: impl FnMut(&mut Meter)) {
        self.search_from(self.first_stack(), &mut explore);
    }

    pub(super) fn search_from(&mut self, mut stack: usize, explore: &mut dyn FnMut(&mut Meter)) {
        let start = self.tally.clone();
        for round in 0_u32.. {
            self.tally = start.clone();
            self.budget = Budget {
                left: FIRST_BUDGET << (round / 2).min(50),
                is_divided: round % 2 == 1,
                ..Budget::default()
            };
            self.run_round(&mut stack, explore);
            if self.is_halted() || self.budget.is_exhaustive() {
                break;
            }
        }
        self.finish_output();
    }

    /// Searches until `explore` hands over a result, and keeps the counts of that one.
    pub fn first_result<T>(
        &mut self,
        mut explore: impl FnMut(&mut Meter, &mut dyn FnMut(&mut Meter, T)),
    ) -> Option<T> {
        let mut first = None;
        self.search(|meter| {
            explore(meter, &mut |meter, result| {
                first.get_or_insert(result);
                meter.halt::<()>(Halt::Enough);
            });
        });
        // Having a result is no reason to refuse more work.
        self.halt.take_if(|halt| *halt == Halt::Enough);
        first
    }

    /// Whether a branching is to drop its other alternatives once one has succeeded.
    #[inline]
    pub fn commits(&self) -> bool {
        self.settings.search == Search::Commit
    }

    /// Enters the first of several alternatives.
    #[inline]
    pub fn choice(&mut self) -> Choice {
        self.settle_output();
        let choice = Choice {
            tally: self.tally.clone(),
            share: self.budget.share,
            refusals: self.budget.refusals,
            _open: self.effects.open_choices.clone(),
        };
        self.budget.divide();
        choice
    }

    /// Undoes what was counted since the choice, and enters its next alternative. Once the run has
    /// halted it gives `None`, and keeps the counts.
    #[inline]
    #[must_use]
    pub fn retry(&mut self, choice: &Choice, is_last: bool) -> Option<()> {
        self.running()?;
        self.tally = choice.tally.clone();
        self.budget.share = choice.share;
        if self.budget.refusals > choice.refusals {
            self.budget.share.exhausted = choice.share.exhausted.saturating_add(1);
        }
        if !is_last {
            self.budget.divide();
        }
        Some(())
    }

    /// Gives up the untried alternatives of a choice, and of every choice made since.
    #[inline]
    pub fn commit(&mut self, choice: &Choice) {
        self.budget.share = choice.share;
    }
}

impl Budget {
    /// Whether the round has left nothing out so far.
    pub(super) fn is_exhaustive(&self) -> bool {
        self.refusals == 0
    }

    pub(super) fn spend(&mut self) -> Option<()> {
        if self.left <= self.share.kept {
            self.refusals += 1;
            return None;
        }
        self.left -= 1;
        Some(())
    }

    #[inline]
    fn divide(&mut self) {
        if self.is_divided {
            let share = &mut self.share;
            let later = u128::from(share.exhausted) + 1;
            let whole = u128::from(share.entered) + 1 + later;
            share.kept += (u128::from(self.left.saturating_sub(share.kept)) * later / whole) as u64;
            share.entered = share.entered.saturating_add(1);
        }
    }
}
