//! What the runs that finish can have written. Output is no part of a state, or no loop that prints
//! would close, so it is gathered along the paths afterwards.

use indexmap::IndexSet;

use super::Graph;

#[non_exhaustive]
pub struct Outputs {
    /// Those of the shortest runs first.
    pub texts: Vec<String>,
    pub is_complete: bool,
}

/// How often, on average, a state may be visited with another output.
const VISITS_PER_STATE: usize = 4;
const SPARE_VISITS: usize = 500_000;

impl Graph {
    /// No more than `most` of them; none if no transition writes.
    pub fn outputs(&self, most: usize) -> Option<Outputs> {
        // An output is an earlier one and a label, by its position here.
        let mut outputs = IndexSet::from([None]);
        let mut visits = IndexSet::from([(0, 0)]);
        let (mut texts, mut next) = (IndexSet::new(), self.writes().then_some(0)?);
        while let Some(&(state, output)) = visits.get_index(next)
            && texts.len() <= most
            && next < VISITS_PER_STATE * self.states() + SPARE_VISITS
        {
            next += 1;
            if self.finals().binary_search(&(state as usize)).is_ok() {
                let earlier = |&(output, _): &(u32, u32)| outputs[output as usize];
                let parts =
                    Vec::from_iter(std::iter::successors(outputs[output as usize], earlier));
                texts.insert(String::from_iter(parts.iter().rev().map(|part| self.text(part.1))));
            }
            for (target, label) in self.labelled(state as usize) {
                let longer = label.map(|label| outputs.insert_full(Some((output, label))).0 as u32);
                visits.insert((target as u32, longer.unwrap_or(output)));
            }
        }
        let is_complete = next == visits.len() && texts.len() <= most;
        Some(Outputs { texts: texts.into_iter().take(most).collect(), is_complete })
    }
}
