//! A small-step run of generated code, one configuration at a time.

use crate::Meter;
use crate::meter::Checkpoint;

/// Gives the configuration after each step, until no rule applies or the meter halts. Where several
/// rules apply it takes the first, and never comes back.
pub struct Steps<'a, Configuration> {
    meter: &'a mut Meter,
    /// Boxed, so that nothing points into the iterator and a loop over it can inline `step`.
    before: Box<Checkpoint>,
    current: Option<Configuration>,
    step: fn(&mut Meter, Configuration) -> Option<Configuration>,
}

impl<'a, Configuration> Steps<'a, Configuration> {
    #[doc(hidden)]
    #[inline]
    pub fn new(
        meter: &'a mut Meter,
        start: Configuration,
        step: fn(&mut Meter, Configuration) -> Option<Configuration>,
    ) -> Self {
        let before = Box::new(meter.checkpoint());
        Steps { meter, before, current: Some(start), step }
    }

    /// The counts and steps so far.
    pub fn meter(&self) -> &Meter {
        self.meter
    }
}

impl<Configuration: Clone> Iterator for Steps<'_, Configuration> {
    type Item = Configuration;

    #[inline]
    fn next(&mut self) -> Option<Configuration> {
        let current = self.current.take()?;
        self.meter.advance(&mut self.before);
        let Some(next) = (self.step)(self.meter, current) else {
            // A rule that did not apply counts nothing.
            self.meter.go_back(&self.before);
            return None;
        };
        self.meter.step()?;
        self.current = Some(next.clone());
        Some(next)
    }
}

#[cfg(test)]
mod tests {
    use super::Steps;
    use crate::meter::Stream;
    use crate::{Int, Meter, Settings, Str};

    #[test]
    fn a_rule_that_does_not_apply_counts_and_writes_nothing() {
        let mut meter = Meter::new(1, 0, Settings::default());
        let steps = Steps::new(&mut meter, 3_u8, |meter, left| {
            meter.count_one(0);
            meter.write(Stream::Standard, &Str::new(&left.to_string()))?;
            left.checked_sub(1)
        });
        assert_eq!(Vec::from_iter(steps), [2, 1, 0]);
        assert_eq!((meter.steps(), meter.counts()), (3, &[Int::from(3)][..]));
        assert_eq!(meter.output().standard, "321");
    }
}
