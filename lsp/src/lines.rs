//! Between byte offsets and the client's lines and columns.

use std::ops::Range;

use lsp_types::Position;

/// What a column counts.
#[derive(Clone, Copy, Default)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub const ALL: [(&str, Encoding); 3] =
        [("utf-8", Encoding::Utf8), ("utf-16", Encoding::Utf16), ("utf-32", Encoding::Utf32)];

    fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// The lines of one text, which end in LF, CRLF or CR.
pub struct Lines {
    /// Without their ends.
    lines: Vec<Range<usize>>,
    /// Each character of several bytes, and the columns of the whole text before and after it.
    wide: Vec<(Range<usize>, Range<usize>)>,
}

impl Lines {
    pub fn new(text: &str, encoding: Encoding) -> Lines {
        let (mut lines, mut wide, mut start, mut columns) = (Vec::new(), Vec::new(), 0, 0);
        for (at, character) in text.char_indices() {
            let (end, width) = (at + character.len_utf8(), encoding.width(character));
            match character {
                '\n' if text[..at].ends_with('\r') => start = end,
                '\n' | '\r' => lines.push(std::mem::replace(&mut start, end)..at),
                _ if !character.is_ascii() => wide.push((at..end, columns..columns + width)),
                _ => {}
            }
            columns += width;
        }
        lines.push(start..text.len());
        Lines { lines, wide }
    }

    pub fn position(&self, offset: usize) -> Position {
        let number = self.lines.partition_point(|line| line.start <= offset) - 1;
        let line = &self.lines[number];
        let column = self.columns(offset.min(line.end)) - self.columns(line.start);
        Position::new(number as u32, column as u32)
    }

    pub fn range(&self, bytes: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(bytes.start), self.position(bytes.end))
    }

    /// A position past the end of its line is that end, and one inside a character is its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(line) = self.lines.get(position.line as usize) else {
            return self.lines[self.lines.len() - 1].end;
        };
        let column = self.columns(line.start).saturating_add(position.character as usize);
        let earlier = &self.wide[..self.wide.partition_point(|(_, it)| it.start <= column)];
        let offset = match earlier.last() {
            Some((bytes, columns)) if column < columns.end => bytes.start,
            Some((bytes, columns)) => bytes.end.saturating_add(column - columns.end),
            None => column,
        };
        offset.min(line.end)
    }

    /// The part of `bytes` that is on each of its lines.
    pub fn split(&self, bytes: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.position(bytes.start).line as usize;
        let lines = self.lines[first..].iter().take_while(move |line| line.start < bytes.end);
        lines.map(move |line| line.start.max(bytes.start)..line.end.min(bytes.end))
    }

    /// Those of the whole text before `offset`.
    fn columns(&self, offset: usize) -> usize {
        let earlier = &self.wide[..self.wide.partition_point(|(bytes, _)| bytes.end <= offset)];
        earlier.last().map_or(offset, |(bytes, columns)| columns.end + offset - bytes.end)
    }
}
