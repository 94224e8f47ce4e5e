//! What a run has written, by the number of each write in its derivation.
//!
//! Backtracking erases nothing here: the writes of a failed path stay until another path writes
//! something else in their place. So at the end of a stuck search the journal has the last dead end
//! that wrote something new. Unlike the very last dead end, that does not depend on which hopeless
//! alternatives an engine skips, nor on which common calls it shares.

use std::collections::VecDeque;
use std::io::{self, Write};

use crate::Str;

/// Text that a run wrote.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Output {
    pub standard: String,
    pub error: String,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Standard,
    Error,
}

#[derive(Default)]
pub(super) struct Journal {
    writes: VecDeque<(Stream, Str)>,
    /// The number of the first of them.
    first: u64,
    /// How many have gone to the sinks, or else to `held`.
    sent: u64,
    sinks: Option<[Box<dyn Write>; 2]>,
    /// The sink that may have text in a buffer.
    unflushed: Option<Stream>,
    held: Output,
    is_closed: bool,
    /// The writes of this round on all its paths, and how many of them it made before a restart.
    made: u64,
    repeated: u64,
}

impl Journal {
    pub fn connect(&mut self, sinks: [Box<dyn Write>; 2]) {
        self.sinks = Some(sinks);
    }

    #[inline]
    pub fn sent(&self) -> u64 {
        self.sent
    }

    pub fn end(&self) -> u64 {
        self.first + self.writes.len() as u64
    }

    pub fn record(&mut self, number: u64, stream: Stream, text: &Str) {
        self.made += 1;
        let (index, write) = (self.index(number), (stream, text.clone()));
        if !self.is_closed && self.made > self.repeated && self.writes.get(index) != Some(&write) {
            self.writes.truncate(index);
            self.writes.push_back(write);
        }
    }

    /// Sends the writes before `end`. After an error it sends no more.
    pub fn send(&mut self, end: u64) -> io::Result<()> {
        let unsent = self.index(self.sent)..self.index(end);
        self.sent = self.sent.max(self.first + unsent.end as u64);
        let outcome = unsent.into_iter().try_for_each(|index| self.deliver(index));
        outcome.inspect_err(|_| self.close())
    }

    pub fn forget_sent(&mut self) {
        let sent = self.index(self.sent);
        self.writes.drain(..sent);
        self.first += sent as u64;
    }

    pub fn flush(&mut self) -> io::Result<()> {
        match (&mut self.sinks, self.unflushed.take()) {
            (Some(sinks), Some(stream)) => sinks[stream as usize].flush(),
            _ => Ok(()),
        }
    }

    /// What is held, then the writes before `end` that still wait.
    pub fn unsent(&self, end: u64) -> Output {
        let mut output = self.held.clone();
        for (stream, text) in self.writes.iter().take(self.index(end)).skip(self.index(self.sent)) {
            output.push(*stream, text);
        }
        output
    }

    pub fn take_held(&mut self) -> Output {
        std::mem::take(&mut self.held)
    }

    /// A round of the search begins, on a derivation that has made `start` writes.
    pub fn begin_round(&mut self, start: u64) {
        self.writes.truncate(self.index(start));
        (self.made, self.repeated) = (0, 0);
    }

    /// The round begins again, and will first do all that it has done.
    pub fn repeat_round(&mut self) {
        self.repeated = self.repeated.max(std::mem::take(&mut self.made));
    }

    /// Drops what waits, and what the rest of the search writes.
    pub fn close(&mut self) {
        self.writes.clear();
        (self.first, self.is_closed) = (self.sent, true);
    }

    /// Ends a search, and gives the number of the next write.
    pub fn finish(&mut self) -> u64 {
        self.close();
        (self.is_closed, self.repeated) = (false, 0);
        self.sent
    }

    fn deliver(&mut self, index: usize) -> io::Result<()> {
        let stream = self.writes[index].0;
        // The two streams may be one file.
        if self.unflushed != Some(stream) {
            self.flush()?;
        }
        let text = &self.writes[index].1;
        let Some(sinks) = &mut self.sinks else {
            self.held.push(stream, text);
            return Ok(());
        };
        self.unflushed = Some(stream);
        text.with(|text| sinks[stream as usize].write_all(text.as_bytes()))
    }

    fn index(&self, number: u64) -> usize {
        number.saturating_sub(self.first).min(self.writes.len() as u64) as usize
    }
}

impl Output {
    fn push(&mut self, stream: Stream, text: &Str) {
        let whole = match stream {
            Stream::Standard => &mut self.standard,
            Stream::Error => &mut self.error,
        };
        text.with(|text| whole.push_str(text));
    }
}
