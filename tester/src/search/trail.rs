//! The rules that one run went through, as pairs of a rule and the one before it.

use skel_lang::interpreter::{Observer, Sample};
use skel_runtime::Meter;

pub(crate) struct Trail {
    /// How often the run has taken each pair, by its hash.
    counts: Vec<u8>,
    pairs: Vec<u16>,
    /// The rules of the semantics under test, without those of one that it is compared with.
    rules: Vec<u32>,
    is_listed: Vec<bool>,
    previous: u16,
    pub is_of_other: bool,
    /// The probes of all runs so far: a measure of time that is the same on every machine.
    pub length: u64,
}

const PAIRS: usize = 1 << 16;
/// Counts are told apart up to 3, and then by their order of magnitude.
const BUCKETS: usize = 8;

impl Trail {
    pub const FEATURES: usize = PAIRS * BUCKETS;

    pub fn new() -> Trail {
        Trail {
            counts: vec![0; PAIRS],
            pairs: Vec::new(),
            rules: Vec::new(),
            is_listed: Vec::new(),
            previous: 0,
            is_of_other: false,
            length: 0,
        }
    }

    pub fn clear(&mut self) {
        self.pairs.drain(..).for_each(|pair| self.counts[usize::from(pair)] = 0);
        self.rules.drain(..).for_each(|rule| self.is_listed[rule as usize] = false);
        (self.previous, self.is_of_other) = (0, false);
    }

    pub fn rules(&self) -> impl Iterator<Item = u32> {
        self.rules.iter().copied()
    }

    /// Each pair with about how often it was taken, as a number below [`Trail::FEATURES`].
    pub fn features(&self) -> impl Iterator<Item = usize> {
        self.pairs.iter().map(|&pair| {
            let bucket = match self.counts[usize::from(pair)] {
                few @ ..4 => u32::from(few),
                many => (many.ilog2() + 2).min(BUCKETS as u32 - 1),
            };
            usize::from(pair) * BUCKETS + bucket as usize
        })
    }
}

impl Observer for Trail {
    fn probe(&mut self, number: u32, _: Sample, _: &mut Meter) {
        self.length += 1;
        let rule = 2 * number + u32::from(self.is_of_other) + 1;
        let here = (rule.wrapping_mul(0x9e37_79b9) >> 16) as u16;
        let pair = here ^ std::mem::replace(&mut self.previous, here.rotate_left(5));
        let count = &mut self.counts[usize::from(pair)];
        if *count == 0 {
            self.pairs.push(pair);
        }
        *count = count.saturating_add(1);
        if !self.is_of_other {
            if self.is_listed.len() <= number as usize {
                self.is_listed.resize(number as usize + 1, false);
            }
            if !std::mem::replace(&mut self.is_listed[number as usize], true) {
                self.rules.push(number);
            }
        }
    }

    fn choice(&mut self, _: usize) {}

    fn backtrack(&mut self, _: usize) {}

    fn start(&mut self) {}
}
