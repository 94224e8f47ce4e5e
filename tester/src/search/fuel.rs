//! How much fuel a call gets. Many random programs loop, and each would burn all that it is given.
//! So a call starts with little, and is made again with more while that wastes a small share of the
//! work.

pub(super) struct Ladder {
    /// The fuel of each rung, and how much of it calls have burnt to no end.
    rungs: Vec<(u64, u64)>,
}

const FIRST: u64 = 1000;
const FACTOR: u64 = 8;
/// Each rung may waste this many of its calls, and then one part in [`SHARE`] of the work.
const FREE_CALLS: u64 = 4;
const SHARE: u64 = 16;

impl Ladder {
    pub fn new(most: u64) -> Ladder {
        let below = std::iter::successors(Some(FIRST), |fuel| fuel.checked_mul(FACTOR));
        let fuels = below.take_while(|&fuel| fuel < most / 2).chain([most]);
        Ladder { rungs: fuels.map(|fuel| (fuel, 0)).collect() }
    }

    pub fn fuel(&self, rung: usize) -> u64 {
        self.rungs[rung].0
    }

    pub fn is_top(&self, rung: usize) -> bool {
        rung + 1 == self.rungs.len()
    }

    /// Takes note of a call that ran out on `rung`, and tells whether the next can afford it.
    pub fn climb(&mut self, rung: usize, work: u64) -> bool {
        self.rungs[rung].1 += self.rungs[rung].0;
        let next = self.rungs.get(rung + 1);
        next.is_some_and(|&(fuel, wasted)| wasted / FREE_CALLS < fuel || wasted < work / SHARE)
    }
}
