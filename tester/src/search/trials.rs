//! Runs a claim on drafts, and keeps account of the work.

use std::rc::Rc;

use skel_runtime::{Meter, Settings};

use super::Trail;
use crate::arguments::{Draft, Sorts};
use crate::claims::{Claim, Stop, Verdict};

pub(super) struct Trials<'a> {
    pub claim: &'a mut dyn Claim,
    pub sorts: Rc<Sorts>,
    pub trail: Trail,
    meter: Meter,
    /// What runs have cost beside their probes.
    overhead: u64,
}

/// What starting a run costs, in probes.
const START: u64 = 16;

impl<'a> Trials<'a> {
    pub fn new(claim: &'a mut dyn Claim, sorts: Rc<Sorts>, settings: Settings) -> Self {
        let meter = Meter::new(claim.counters(), 0, settings);
        Trials { claim, sorts, trail: Trail::new(), meter, overhead: 0 }
    }

    /// Shares and limits are in this measure and not in time, so that a seed decides everything.
    pub fn work(&self) -> u64 {
        self.trail.length + self.overhead
    }

    pub fn run(&mut self, draft: &Rc<Draft>, fuel: u64) -> Result<Verdict, Stop> {
        self.trail.clear();
        let before = self.trail.length;
        let verdict = self.claim.judge(draft, fuel, &mut self.meter, &mut self.trail)?;
        self.overhead += START + 2 * draft.looked_at() as u64;
        if let Verdict::OutOfFuel(_) = verdict {
            self.overhead += fuel.saturating_sub(self.trail.length - before);
        }
        Ok(verdict)
    }
}
