//! Writes rows on standard output as they come.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use skel_runtime::terminal::visible;
use unicode_width::UnicodeWidthStr;

use super::fitting::fit;
use super::row::{Kind, Part, Row};
use crate::failure::{Failure, Outcome};

/// The most bytes of one component of a configuration.
const LONGEST_PART: usize = 600;
/// Deeper calls show their depth as a number.
const DEEPEST_INDENT: usize = 24;
/// With fewer columns left, results go on the next line.
const RESULT_ROOM: usize = 24;
const BRACKETS: [&str; 2] = ["⟦", "⟧"];

pub struct Printer {
    out: BufWriter<Stdout>,
    is_terminal: bool,
    /// What stands before and after a changed part.
    marks: [&'static str; 2],
    /// Those of the columns for a rule's name and its place.
    widths: [usize; 2],
    /// The most that a line may take, if there is a limit.
    columns: Option<usize>,
    /// The depth and the width of a call whose line is not ended, so that its results can join it.
    open_call: Option<(usize, usize)>,
    /// Whether the program's output stopped in the middle of a line.
    is_in_output: bool,
    error: Option<io::Error>,
}

impl Printer {
    pub fn new(widths: [usize; 2], columns: Option<usize>) -> Self {
        let is_terminal = io::stdout().is_terminal();
        let has_colour = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
        Printer {
            out: BufWriter::new(io::stdout()),
            is_terminal,
            marks: if has_colour { ["\x1b[1;33m", "\x1b[0m"] } else { BRACKETS },
            widths,
            columns,
            open_call: None,
            is_in_output: false,
            error: None,
        }
    }

    /// The most bytes of one component that a line can show.
    pub fn longest_part(&self) -> usize {
        self.columns.map_or(LONGEST_PART, |columns| columns.saturating_mul(3))
    }

    pub fn add(&mut self, row: &Row) {
        if self.error.is_none() {
            self.error = self.write(row).err();
        }
    }

    /// What the program itself wrote. The next row still starts a line.
    pub fn add_output(&mut self, text: &str) {
        if self.error.is_none() {
            let text = if self.is_terminal { visible(text) } else { text.into() };
            let written = self.end_call().and_then(|()| self.out.write_all(text.as_bytes()));
            self.error = written.and_then(|()| self.out.flush()).err();
            self.is_in_output = text.chars().last().map_or(self.is_in_output, |last| last != '\n');
        }
    }

    pub fn has_failed(&self) -> bool {
        self.error.is_some()
    }

    /// Whether anyone is still reading.
    pub fn finish(mut self) -> Outcome<bool> {
        let written = self.error.take().map_or(Ok(()), Err);
        match written.and_then(|()| self.end_call()).and_then(|()| self.out.flush()) {
            Ok(()) => Ok(true),
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
            Err(error) => Err(Failure::new(format!("cannot write the trace: {error}"))),
        }
    }

    fn write(&mut self, row: &Row) -> io::Result<()> {
        let number = match row.kind {
            Kind::Result | Kind::Back => String::new(),
            Kind::Start | Kind::Step | Kind::Call => row.number.to_string(),
        };
        let ([name_width, place_width], rule) = (self.widths, &row.rule);
        let [name, place] = [&rule.name, &rule.place].map(|text| on_one_line(text));
        let margin = format!("{number:>5}  {name:name_width$}  {place:place_width$}  ");
        let mut indent = "│ ".repeat(row.depth.min(DEEPEST_INDENT));
        if row.depth > DEEPEST_INDENT {
            indent += &format!("[{}] ", row.depth);
        }
        let [open, close] = if row.parts.len() == 1 { ["", ""] } else { ["(", ")"] };
        let joins = |call: &mut (usize, usize)| {
            row.kind == Kind::Result
                && call.0 == row.depth
                && self.columns.is_none_or(|columns| call.1 + RESULT_ROOM <= columns)
        };
        if let Some((_, taken)) = self.open_call.take_if(joins) {
            let line = self.line(taken, format!(" ⇓ {open}"), row, close);
            return writeln!(self.out, "{line}");
        }
        let (start, end) = match row.kind {
            Kind::Start | Kind::Step if row.depth == 0 => (margin, ""),
            Kind::Start | Kind::Step => (format!("{margin}[{}] ", row.depth), ""),
            Kind::Call => (format!("{margin}{indent}{} (", rule.procedure), ")"),
            Kind::Result => (format!("{margin}{indent}⇓ {open}"), close),
            Kind::Back => (format!("{number:>5}  back to step {}", row.number), ""),
        };
        let line = self.line(0, start, row, end);
        self.end_call()?;
        if std::mem::take(&mut self.is_in_output) {
            writeln!(self.out)?;
        }
        if self.is_terminal {
            // Progress may be showing on this line.
            write!(self.out, "\r\x1b[K")?;
        }
        self.open_call = (row.kind == Kind::Call).then(|| (row.depth, line.width()));
        write!(self.out, "{line}{}", if row.kind == Kind::Call { "" } else { "\n" })?;
        if self.is_terminal { self.out.flush() } else { Ok(()) }
    }

    fn end_call(&mut self) -> io::Result<()> {
        self.open_call.take().map_or(Ok(()), |_| writeln!(self.out))
    }

    /// The row's components between `start` and `end`, on a line of which `taken` columns are used.
    fn line(&self, taken: usize, mut start: String, row: &Row, end: &str) -> String {
        let shortened = row.parts.iter().map(|part| part.shortened(self.longest_part()));
        let mut parts = Vec::from_iter(shortened.map(|part| {
            let [before, changed, after] = part.pieces().map(on_one_line);
            let range = (!changed.is_empty()).then_some(before.len()..before.len() + changed.len());
            Part { text: [before, changed, after].concat(), changed: range, role: part.role }
        }));
        if let Some(columns) = self.columns {
            let marks = if self.marks == BRACKETS { 2 } else { 0 };
            let fixed = parts
                .iter()
                .map(|it| it.role.lead.width() + it.changed.as_ref().map_or(0, |_| marks));
            let taken = taken + start.width() + fixed.sum::<usize>() + end.width();
            fit(&mut parts, columns.saturating_sub(taken));
        }
        for part in &parts {
            let [before, changed, after] = part.pieces();
            let [open, close] = if changed.is_empty() { [""; 2] } else { self.marks };
            start.extend([&*part.role.lead, before, open, changed, close, after]);
        }
        start + end
    }
}

/// With a space for each line end and its indentation, and nothing that a terminal would obey.
fn on_one_line(text: &str) -> String {
    let mut lines = text.split(['\n', '\r']);
    let mut line = lines.next().unwrap_or_default().to_owned();
    for next in lines {
        line.extend((!line.ends_with(' ')).then_some(' '));
        line += next.trim_start();
    }
    visible(&line.replace('\t', " ")).into_owned()
}
