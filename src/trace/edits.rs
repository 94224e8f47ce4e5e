//! A text as pieces of an earlier one, which may have moved, and new text between them.

use std::collections::HashMap;

use serde::Serialize;

/// A shorter piece is not looked for.
const CHUNK: usize = 16;

/// Positions are in UTF-16 units.
#[derive(Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Edit {
    /// A start and a length in the earlier text.
    Copy(usize, usize),
    Text(String),
}

/// About how many bytes they take on the page.
pub fn size(edits: &[Edit]) -> usize {
    edits.iter().map(|edit| if let Edit::Text(text) = edit { text.len() } else { 10 }).sum()
}

pub fn edits(old: &[u16], new: &[u16]) -> Vec<Edit> {
    let start = common(old.iter(), new.iter());
    let end = common(old[start..].iter().rev(), new[start..].iter().rev());
    let middle = &new[start..new.len() - end];
    let mut chunks = HashMap::new();
    if middle.len() > 4 * CHUNK {
        chunks.extend(old.chunks_exact(CHUNK).enumerate().rev().map(|(at, it)| (it, at * CHUNK)));
    }
    let mut edits = vec![Edit::Copy(0, start)];
    let (mut written, mut at) = (0, 0);
    while let Some(chunk) = middle.get(at..at + CHUNK) {
        let from = chunks.get(chunk).copied().unwrap_or(old.len());
        let ahead = common(old[from..].iter(), middle[at..].iter());
        if ahead < CHUNK {
            at += 1;
            continue;
        }
        let behind = common(old[..from].iter().rev(), middle[written..at].iter().rev());
        edits.push(Edit::Text(String::from_utf16_lossy(&middle[written..at - behind])));
        edits.push(Edit::Copy(from - behind, behind + ahead));
        at += ahead;
        written = at;
    }
    edits.push(Edit::Text(String::from_utf16_lossy(&middle[written..])));
    edits.push(Edit::Copy(old.len() - end, end));
    edits.retain(|edit| !matches!(edit, Edit::Copy(_, 0)) && *edit != Edit::Text(String::new()));
    edits
}

/// No piece may end inside a surrogate pair, so none takes one in.
fn common<'a>(old: impl Iterator<Item = &'a u16>, new: impl Iterator<Item = &'a u16>) -> usize {
    old.zip(new).take_while(|(old, new)| old == new && !(0xd800..0xe000).contains(*new)).count()
}
