//! Holds reading and printing to the limits of a run.

use crate::{Halt, Meter};

/// Tells a meter, now and then, how much has been done. Without one there is no limit.
#[derive(Default)]
pub(super) struct Pace<'a> {
    meter: Option<&'a mut Meter>,
    unreported: usize,
}

/// The meter has halted.
pub(super) struct Stopped;

/// About the memory that one step of a reader or of the printer takes.
const STEP: usize = 128;
const BETWEEN_REPORTS: usize = 128 << 10;

impl<'a> Pace<'a> {
    pub fn new(meter: &'a mut Meter) -> Self {
        Pace { meter: Some(meter), unreported: 0 }
    }

    pub fn check(&self) -> Result<(), Stopped> {
        if self.meter.as_ref().is_some_and(|meter| meter.is_halted()) {
            Err(Stopped)
        } else {
            Ok(())
        }
    }

    pub fn steps(&mut self, steps: usize) -> Result<(), Stopped> {
        self.spend(steps.saturating_mul(STEP))
    }

    /// Asks for this much more memory.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Stopped> {
        self.unreported = self.unreported.saturating_add(bytes);
        let Some(meter) = self.meter.as_mut().filter(|_| self.unreported >= BETWEEN_REPORTS) else {
            return Ok(());
        };
        self.unreported = 0;
        if bytes >= BETWEEN_REPORTS { meter.reserve(bytes as u64) } else { meter.look() }
            .ok_or(Stopped)
    }

    /// Lets `text` grow by `bytes`. The system may have less to give than the limit allows.
    pub fn make_room(&mut self, text: &mut String, bytes: usize) -> Result<(), Stopped> {
        self.spend(bytes)?;
        match &mut self.meter {
            Some(meter) if text.try_reserve(bytes).is_err() => {
                meter.halt(Halt::Memory).ok_or(Stopped)
            }
            _ => Ok(()),
        }
    }
}
