//! Writes rows on standard output as they come.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use skel_runtime::terminal::visible;

use super::row::{Kind, Part, Row};
use crate::failure::{Failure, Outcome};

/// The most bytes of one component of a configuration.
pub const LONGEST_PART: usize = 600;
/// Deeper calls show their depth as a number.
const DEEPEST_INDENT: usize = 24;

pub struct Printer {
    out: BufWriter<Stdout>,
    is_terminal: bool,
    /// What stands before and after a changed part.
    marks: [&'static str; 2],
    /// Those of the columns for a rule's name and its place.
    widths: [usize; 2],
    /// The depth of a call whose line is not ended, so that its results can join it.
    open_call: Option<usize>,
    /// Whether the program's output stopped in the middle of a line.
    is_in_output: bool,
    error: Option<io::Error>,
}

impl Printer {
    pub fn new(widths: [usize; 2]) -> Self {
        let is_terminal = io::stdout().is_terminal();
        let has_colour = is_terminal && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
        Printer {
            out: BufWriter::new(io::stdout()),
            is_terminal,
            marks: if has_colour { ["\x1b[1;33m", "\x1b[0m"] } else { ["⟦", "⟧"] },
            widths,
            open_call: None,
            is_in_output: false,
            error: None,
        }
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
        let parts = String::from_iter(row.parts.iter().map(|part| self.text(part)));
        let tuple = match row.parts.len() {
            1 if row.kind == Kind::Result => parts.clone(),
            _ => format!("({parts})"),
        };
        if row.kind == Kind::Result && self.open_call.take_if(|depth| *depth == row.depth).is_some()
        {
            return writeln!(self.out, " ⇓ {tuple}");
        }
        self.end_call()?;
        if std::mem::take(&mut self.is_in_output) {
            writeln!(self.out)?;
        }
        if self.is_terminal {
            // Progress may be showing on this line.
            write!(self.out, "\r\x1b[K")?;
        }
        let number = match row.kind {
            Kind::Result | Kind::Back => String::new(),
            Kind::Start | Kind::Step | Kind::Call => row.number.to_string(),
        };
        let ([name_width, place_width], rule) = (self.widths, &row.rule);
        write!(self.out, "{number:>5}  ")?;
        if row.kind != Kind::Back {
            let [name, place] = [&rule.name, &rule.place].map(|text| on_one_line(text));
            write!(self.out, "{name:name_width$}  {place:place_width$}  ")?;
        }
        let mut indent = "│ ".repeat(row.depth.min(DEEPEST_INDENT));
        if row.depth > DEEPEST_INDENT {
            indent += &format!("[{}] ", row.depth);
        }
        match row.kind {
            Kind::Start | Kind::Step if row.depth == 0 => writeln!(self.out, "{parts}")?,
            Kind::Start | Kind::Step => writeln!(self.out, "[{}] {parts}", row.depth)?,
            Kind::Call => {
                self.open_call = Some(row.depth);
                write!(self.out, "{indent}{} {tuple}", rule.procedure)?;
            }
            Kind::Result => writeln!(self.out, "{indent}⇓ {tuple}")?,
            Kind::Back => writeln!(self.out, "back to step {}", row.number)?,
        }
        if self.is_terminal { self.out.flush() } else { Ok(()) }
    }

    fn end_call(&mut self) -> io::Result<()> {
        self.open_call.take().map_or(Ok(()), |_| writeln!(self.out))
    }

    fn text(&self, part: &Part) -> String {
        let part = part.shortened(LONGEST_PART);
        let [before, changed, after] = part.pieces().map(on_one_line);
        let [open, close] = if changed.is_empty() { [""; 2] } else { self.marks };
        format!("{}{before}{open}{changed}{close}{after}", part.role.lead)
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
