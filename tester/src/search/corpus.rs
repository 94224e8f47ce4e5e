//! The arguments that are worth changing: for each feature of a trail, two that have it.

use std::rc::Rc;

use fastrand::Rng;

use super::Trail;
use crate::arguments::{Draft, Sketch};

pub(super) struct Corpus {
    /// For each possible feature, one more than its position in `features`, or zero.
    positions: Vec<u32>,
    features: Vec<Feature>,
}

struct Feature {
    /// How many different arguments have had it.
    hits: u64,
    /// The one of which a run looked at least, and how much that was.
    smallest: (Rc<Sketch>, usize),
    /// A recent one, so that the search moves on when it finds no new feature.
    recent: Rc<Sketch>,
}

/// A larger argument is kept only for a feature that is new.
const LARGEST_RECENT: usize = 48;

impl Corpus {
    pub fn new() -> Corpus {
        Corpus { positions: vec![0; Trail::FEATURES], features: Vec::new() }
    }

    /// Takes note of the latest run of `draft`.
    pub fn add(&mut self, draft: &Draft, trail: &Trail, rng: &mut Rng) {
        let (mut sketch, size) = (None, draft.looked_at());
        let mut sketch = || sketch.get_or_insert_with(|| Rc::new(draft.sketch())).clone();
        let mut rarest = None;
        for feature in trail.features() {
            let Some(position) = self.positions[feature].checked_sub(1) else {
                let (smallest, recent) = ((sketch(), size), sketch());
                self.features.push(Feature { hits: 1, smallest, recent });
                self.positions[feature] = self.features.len() as u32;
                continue;
            };
            let feature = &mut self.features[position as usize];
            feature.hits += 1;
            if size < feature.smallest.1 {
                feature.smallest = (sketch(), size);
            }
            if rarest.is_none_or(|(hits, _)| feature.hits < hits) {
                rarest = Some((feature.hits, position));
            }
        }
        if let Some((_, position)) = rarest.filter(|_| rng.usize(..LARGEST_RECENT) > size) {
            self.features[position as usize].recent = sketch();
        }
    }

    /// An argument, more likely a small one, or one with a rare feature.
    pub fn choose(&self, rng: &mut Rng) -> Option<Rc<Sketch>> {
        let (one, other) = (rng.choice(&self.features)?, rng.choice(&self.features)?);
        let by_size = rng.bool();
        let cost = |feature: &Feature| match by_size {
            true => feature.smallest.1 as u64,
            false => feature.hits,
        };
        let feature = if cost(one) <= cost(other) { one } else { other };
        Some(if rng.bool() { &feature.smallest.0 } else { &feature.recent }.clone())
    }
}
