//! One meter for many short runs, as a tester makes them: a new meter costs more than such a run.

use super::effects::Position;
use super::journal::Journal;
use super::{Halt, Meter};

/// What a run can still tell of its past: how much it has read, and how many names it has made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Bookmark {
    bytes_read: u64,
    names: u64,
}

/// The work that a unit of fuel allows beside its call: calls of the library's recursive functions.
const WORK_PER_CALL: u64 = 16;

#[doc(hidden)]
impl Meter {
    /// Gives the next run this much fuel, and bounds in proportion the work that takes none.
    pub fn refuel(&mut self, fuel: u64) {
        self.halt = None;
        self.countdowns = [0; 3];
        self.fuel = [fuel; 2];
        self.allowance = Some(fuel.saturating_mul(WORK_PER_CALL));
    }

    pub(super) fn spend_allowance(&mut self, work: u64) -> Option<()> {
        if self.allowance == Some(0) {
            return self.halt(Halt::Fuel);
        }
        self.allowance = self.allowance.map(|left| left.saturating_sub(work));
        Some(())
    }

    pub fn bookmark(&self) -> Bookmark {
        let Position { bytes_read, names, .. } = self.tally.position;
        Bookmark { bytes_read, names }
    }

    /// Forgets all output, and goes back to a bookmark. An open [`super::Choice`] keeps the input.
    pub fn rewind(&mut self, Bookmark { bytes_read, names }: Bookmark) {
        self.tally.position = Position { bytes_read, names, ..Position::default() };
        self.effects.journal = Journal::default();
    }

    /// The status of a run that has exited, which may then go on with its other alternatives.
    pub fn take_exit(&mut self) -> Option<u8> {
        let Some(Halt::Exit(status)) = self.halt else { return None };
        self.halt = None;
        Some(status)
    }
}
