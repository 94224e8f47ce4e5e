//! Undoing one step. A [`Choice`](super::Choice) can do that too, but costs as much as a step does.

use std::rc::Rc;

use super::Meter;
use super::effects::Position;
use crate::Int;

/// A copy of the counts and effects, which is written over at each step.
pub(crate) struct Checkpoint {
    gauges: Box<[Int]>,
    position: Position,
    /// Holds output back, as an open choice does.
    open: Option<Rc<()>>,
}

impl Meter {
    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            gauges: self.tally.gauges[..].into(),
            position: self.tally.position,
            open: Some(self.effects.open_choices.clone()),
        }
    }

    /// Moves a checkpoint to the present, and lets out what was written before it.
    #[inline]
    pub(crate) fn advance(&mut self, checkpoint: &mut Checkpoint) {
        for (kept, gauge) in checkpoint.gauges.iter_mut().zip(&*self.tally.gauges) {
            kept.clone_from(gauge);
        }
        if checkpoint.position.writes != self.tally.position.writes {
            checkpoint.open = self.let_output_out(checkpoint.open.take());
        }
        checkpoint.position = self.tally.position;
    }

    #[cold]
    fn let_output_out(&mut self, open: Option<Rc<()>>) -> Option<Rc<()>> {
        drop(open);
        self.settle_output();
        Some(self.effects.open_choices.clone())
    }

    /// Once the run has halted it keeps the counts.
    #[inline]
    pub(crate) fn go_back(&mut self, checkpoint: &Checkpoint) {
        if !self.is_halted() {
            self.tally.gauges = checkpoint.gauges[..].into();
            self.tally.position = checkpoint.position;
        }
    }
}
