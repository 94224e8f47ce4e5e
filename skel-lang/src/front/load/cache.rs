//! Spares the parser the files that have not changed since the last load.

use std::collections::HashMap;

use crate::front::syntax::{self, Declared, Parsed};

/// The latest parse of each file, by its number, and by whether it saw the names of other files.
#[derive(Default)]
pub(crate) struct Parses(HashMap<(u32, bool), (String, Declared, Parsed)>);

impl Parses {
    pub(super) fn parse(&mut self, file: u32, text: &str, declared: &Declared) -> Parsed {
        let key = (file, declared.is_empty());
        if !self.0.get(&key).is_some_and(|(old, seen, _)| old == text && seen == declared) {
            let parsed = syntax::parse_file(file, text, declared);
            self.0.insert(key, (text.to_owned(), declared.clone(), parsed));
        }
        self.0[&key].2.clone()
    }
}
