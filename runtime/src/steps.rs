//! A small-step run of generated code, one configuration at a time.

use crate::Meter;

/// Gives the configuration after each step, until no rule applies or the meter halts. Where several
/// rules apply it takes the first, and never comes back.
pub struct Steps<'a, Configuration> {
    meter: &'a mut Meter,
    current: Option<Configuration>,
    step: fn(&mut Meter, Configuration) -> Option<Configuration>,
}

impl<'a, Configuration> Steps<'a, Configuration> {
    #[doc(hidden)]
    pub fn new(
        meter: &'a mut Meter,
        start: Configuration,
        step: fn(&mut Meter, Configuration) -> Option<Configuration>,
    ) -> Self {
        let current = Some(start);
        Steps { meter, current, step }
    }

    /// The counts and steps so far.
    pub fn meter(&self) -> &Meter {
        self.meter
    }
}

impl<Configuration: Clone> Iterator for Steps<'_, Configuration> {
    type Item = Configuration;

    fn next(&mut self) -> Option<Configuration> {
        let (current, before) = (self.current.take()?, self.meter.choice());
        let Some(next) = (self.step)(self.meter, current) else {
            // A rule that did not apply counts nothing.
            return self.meter.retry(&before, true).and(None);
        };
        self.meter.step()?;
        Some(self.current.insert(next).clone())
    }
}
