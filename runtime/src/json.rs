//! The JSON that commands print: a space after each comma and colon, and integers of any size.

use std::io::{self, Write};

use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

use crate::Int;

/// `value` on one line.
pub fn line(value: &impl Serialize) -> String {
    write(value, Layout { has_rows: false, arrays: 0 })
}

/// Writes [`line()`] and a line end, with no copy in memory.
pub(crate) fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    let layout = Layout { has_rows: false, arrays: 0 };
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, layout))?;
    writeln!(out)
}

/// `value` with a line for each element of its outermost arrays.
pub fn rows(value: &impl Serialize) -> String {
    write(value, Layout { has_rows: true, arrays: 0 })
}

/// Named figures, as an object in their order.
pub(crate) struct Figures<'a>(pub &'a [(String, Int)]);

impl Serialize for Figures<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let exact = |(name, figure): &'_ (String, Int)| {
            RawValue::from_string(figure.to_string()).map(|number| (name.clone(), number))
        };
        let entries: Result<Vec<_>, _> = self.0.iter().map(exact).collect();
        serializer.collect_map(entries.map_err(S::Error::custom)?)
    }
}

fn write(value: &impl Serialize, layout: Layout) -> String {
    let mut text = Vec::new();
    let mut serializer = serde_json::Serializer::with_formatter(&mut text, layout);
    value.serialize(&mut serializer).expect("a report is plain data, and goes to memory");
    String::from_utf8(text).expect("JSON is UTF-8")
}

struct Layout {
    has_rows: bool,
    /// How many arrays are open.
    arrays: usize,
}

impl Layout {
    fn is_in_rows(&self) -> bool {
        self.has_rows && self.arrays == 1
    }
}

impl Formatter for Layout {
    /// JSON itself escapes only the first 32 of the characters that a terminal acts on.
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        while let Some((at, control)) = text.char_indices().find(|(_, it)| it.is_control()) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(control))?;
            text = &text[at + control.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.arrays += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        let end: &[u8] = if self.is_in_rows() { b"\n]" } else { b"]" };
        self.arrays -= 1;
        out.write_all(end)
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(match (self.is_in_rows(), first) {
            (true, true) => b"\n  ",
            (true, false) => b",\n  ",
            (false, true) => b"",
            (false, false) => b", ",
        })
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b", " })
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
