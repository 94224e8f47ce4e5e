//! The lines and columns of some bytes of a text, found in one pass.

use super::super::annex::Position;

/// Each byte with its line and column, which count from 1; sorted.
pub(super) struct Lines(Vec<(usize, [usize; 2])>);

impl Lines {
    pub fn new(text: &str, mut bytes: Vec<usize>) -> Self {
        bytes.sort_unstable();
        bytes.dedup();
        let (mut from, mut line, mut column, mut previous) = (0, 1, 1, ' ');
        let locate = |byte: usize| {
            for character in text[from..byte].chars() {
                match (std::mem::replace(&mut previous, character), character) {
                    ('\r', '\n') => {}
                    (_, '\r' | '\n') => (line, column) = (line + 1, 1),
                    _ => column += 1,
                }
            }
            from = byte;
            (byte, [line, column])
        };
        Lines(bytes.into_iter().map(locate).collect())
    }

    /// The byte is one of those that were given.
    pub fn get(&self, byte: usize, position: Position) -> usize {
        let [line, column] = self.0[self.0.partition_point(|entry| entry.0 < byte)].1;
        match position {
            Position::Line => line,
            Position::Column => column,
        }
    }
}
