//! Output, input, fresh names and the clock, which belong to the derivation as its counts do.
//!
//! A derivation knows only how far it has got with each, and backtracking puts that back. What was
//! read stays on record to be read again, and what was written waits in a journal until no choice
//! can take it back.

use std::io::{self, Read, Write};
use std::rc::Rc;
use std::time::Duration;

use super::journal::{Journal, Output, Stream};
use super::{Halt, Meter, Search};
use crate::Str;

/// What a run reads from outside: its lines, and the times that its clock shows. A run that is
/// given the input of another does as that one did.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Input {
    text: Vec<u8>,
    times: Vec<Duration>,
}

/// How far a derivation has got.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    pub writes: u64,
    pub bytes_read: u64,
    pub times_read: u64,
    pub names: u64,
}

#[derive(Default)]
pub(super) struct Effects {
    /// Each choice that may still be retried holds a copy.
    pub open_choices: Rc<()>,
    pub journal: Journal,
    are_expected: bool,
    input: Input,
    /// Where `input` starts, once some of it has been dropped.
    forgotten: Position,
    /// What follows `input`, until it ends.
    source: Option<Box<dyn Read + Send>>,
}

/// Past this many bytes, input that cannot be read again is dropped.
const LONGEST_RECORD: usize = 16 << 20;
const CHUNK: usize = 64 << 10;

impl From<&str> for Input {
    fn from(text: &str) -> Input {
        Input { text: text.into(), times: Vec::new() }
    }
}

impl Meter {
    /// Sends what the run writes to these two. Without them it is kept for [`Meter::output`].
    pub fn write_to(&mut self, standard: impl Write + 'static, error: impl Write + 'static) {
        self.effects.journal.connect([Box::new(standard), Box::new(error)]);
    }

    /// Has the run take its lines from `source`. Without one, its input is empty.
    pub fn read_from(&mut self, source: impl Read + Send + 'static) {
        self.effects.source = Some(Box::new(source));
    }

    /// What the current derivation has written, but for what went to [`Meter::write_to`].
    pub fn output(&self) -> Output {
        self.effects.journal.unsent(self.tally.position.writes)
    }

    /// An engine says so at its start if its semantics can read, write or exit.
    pub fn expect_effects(&mut self) {
        self.effects.are_expected = true;
    }

    pub(crate) fn expects_effects(&self) -> bool {
        self.effects.are_expected
    }

    pub(crate) fn set_input(&mut self, input: Input) {
        self.effects.input = input;
    }

    /// All that the run has read, unless that was too much to keep.
    pub(crate) fn take_input(&mut self) -> Option<Input> {
        self.effects.can_be_repeated().then(|| std::mem::take(&mut self.effects.input))
    }

    /// Removes and gives the part of [`Meter::output`] that no choice can take back.
    pub fn take_output(&mut self) -> Output {
        self.settle_output();
        self.effects.journal.take_held()
    }

    pub(crate) fn write(&mut self, stream: Stream, text: &Str) -> Option<()> {
        if self.in_measure || text.is_empty() {
            return Some(());
        }
        self.reserve(text.len() as u64)?;
        self.effects.journal.record(self.tally.position.writes, stream, text);
        self.tally.position.writes += 1;
        self.settle_output();
        self.running()
    }

    /// The next line without its end, if there is one.
    pub(crate) fn read_line(&mut self) -> Option<Option<Str>> {
        self.forget_input();
        let start = (self.tally.position.bytes_read - self.effects.forgotten.bytes_read) as usize;
        let mut end = start;
        loop {
            let rest = &self.effects.input.text[end..];
            let found = rest.iter().position(|byte| *byte == b'\n');
            end += found.map_or(rest.len(), |at| at + 1);
            if found.is_some() || !self.read_more()? {
                break;
            }
        }
        self.reserve((end - start) as u64)?;
        self.tally.position.bytes_read += (end - start) as u64;
        let line = &self.effects.input.text[start..end];
        let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
        Some((start < end).then(|| Str::new(&String::from_utf8_lossy(text))))
    }

    pub(crate) fn read_clock(&mut self) -> Duration {
        self.forget_input();
        let index = (self.tally.position.times_read - self.effects.forgotten.times_read) as usize;
        if index == self.effects.input.times.len() {
            let now = self.elapsed();
            self.effects.input.times.push(now);
        }
        self.tally.position.times_read += 1;
        self.effects.input.times[index]
    }

    pub(crate) fn fresh(&mut self) -> u64 {
        self.tally.position.names += 1;
        self.tally.position.names - 1
    }

    /// Makes the output of the current derivation that of the whole search.
    pub(crate) fn close_output(&mut self) {
        self.send_output(self.tally.position.writes);
        self.effects.journal.close();
        self.flush_output();
    }

    /// Sends the output so far, if nothing can take it back.
    #[inline]
    pub(super) fn settle_output(&mut self) {
        if self.tally.position.writes > self.effects.journal.sent() && self.is_settled() {
            self.send_output(self.tally.position.writes);
        }
    }

    pub(super) fn flush_output(&mut self) {
        self.settle_output();
        let flushed = self.effects.journal.flush();
        self.check_output(flushed);
    }

    /// Sends the rest of the output at the end of a search.
    pub(super) fn finish_output(&mut self) {
        match &self.halt {
            None => self.send_output(self.effects.journal.end()),
            // The round may be on a path that an earlier round has seen fail.
            Some(halt) if halt.is_limit() && self.settings.search == Search::Fair => {}
            Some(_) => self.send_output(self.tally.position.writes),
        }
        self.tally.position.writes = self.effects.journal.finish();
        self.flush_output();
    }

    /// Whether every derivation that the search has yet to try goes on from the current one.
    fn is_settled(&self) -> bool {
        Rc::strong_count(&self.effects.open_choices) == 1
            && !self.in_measure
            && self.budget.is_exhaustive()
    }

    #[inline(never)]
    fn send_output(&mut self, end: u64) {
        let journal = &mut self.effects.journal;
        let sent = journal.send(end);
        // A fair search writes it all again in its next round.
        if self.settings.search != Search::Fair {
            journal.forget_sent();
        }
        self.check_output(sent);
    }

    /// Halts the run if a write has failed.
    pub(crate) fn check_output(&mut self, outcome: io::Result<()>) {
        let Err(error) = outcome else { return };
        self.halt.take_if(|halt| matches!(halt, Halt::Enough | Halt::Exit(_)));
        self.halt::<()>(match error.kind() {
            io::ErrorKind::BrokenPipe => Halt::OutputClosed,
            _ => Halt::Io(format!("cannot write the output: {error}")),
        });
    }

    /// Waits for more input, and tells whether there is any.
    fn read_more(&mut self) -> Option<bool> {
        let Some(mut source) = self.effects.source.take() else {
            return Some(false);
        };
        // A prompt must show before the wait.
        self.flush_output();
        self.look()?;
        let (chunk, source) = self.wait_for(move || (read_chunk(&mut *source), source))?;
        match chunk {
            Ok(chunk) if chunk.is_empty() => Some(false),
            Ok(chunk) => {
                self.effects.input.text.extend(chunk);
                self.effects.source = Some(source);
                Some(true)
            }
            Err(error) => self.halt(Halt::Io(format!("cannot read the input: {error}"))),
        }
    }

    fn forget_input(&mut self) {
        let (position, forgotten) = (self.tally.position, self.effects.forgotten);
        let bytes = (position.bytes_read - forgotten.bytes_read) as usize;
        let times = (position.times_read - forgotten.times_read) as usize;
        if bytes + times * size_of::<Duration>() > LONGEST_RECORD
            && self.is_settled()
            && self.settings.search != Search::Fair
        {
            self.effects.input.text.drain(..bytes);
            self.effects.input.times.drain(..times);
            self.effects.forgotten = position;
        }
    }
}

impl Effects {
    /// Whether all the input is still on record.
    pub(super) fn can_be_repeated(&self) -> bool {
        self.forgotten.bytes_read == 0 && self.forgotten.times_read == 0
    }
}

fn read_chunk(source: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut chunk = vec![0; CHUNK];
    loop {
        match source.read(&mut chunk) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => {
                chunk.truncate(read?);
                return Ok(chunk);
            }
        }
    }
}
