//! A supply of names that differ from each other and from those already taken.

use std::collections::{HashMap, HashSet};

#[derive(Clone, Debug, Default)]
pub struct Names {
    taken: HashSet<String>,
    /// The last number tried for each stem, so that many names on one stem take linear time.
    numbers: HashMap<String, u32>,
}

impl Names {
    /// `wanted` if it is free, and otherwise as [`Names::numbered`].
    pub fn fresh(&mut self, wanted: &str) -> String {
        if self.taken.insert(wanted.to_owned()) { wanted.to_owned() } else { self.numbered(wanted) }
    }

    /// The first free name of `stem1`, `stem2`, …; of `stem_1`, … if the stem ends in a digit.
    pub fn numbered(&mut self, stem: &str) -> String {
        let separator = if stem.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let number = self.numbers.entry(stem.to_owned()).or_default();
        loop {
            *number += 1;
            let name = format!("{stem}{separator}{number}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }
}

impl<Name: Into<String>> FromIterator<Name> for Names {
    fn from_iter<Taken: IntoIterator<Item = Name>>(taken: Taken) -> Self {
        Names { taken: taken.into_iter().map(Into::into).collect(), numbers: HashMap::new() }
    }
}
