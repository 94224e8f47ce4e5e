//! IEEE 754 doubles, with the total order that maps need.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::ParseFloatError;

/// The library's `float`. Unlike an `f64` it is totally ordered: `-0.0` is below `0.0`, and there
/// is one NaN, which is equal to itself and above infinity.
// As bits it travels in the same registers as every other value.
#[derive(Clone, Copy, Default)]
pub struct Float(u64);

impl Float {
    #[inline(always)]
    pub const fn new(value: f64) -> Float {
        Float(value.to_bits())
    }

    #[inline(always)]
    pub const fn get(self) -> f64 {
        f64::from_bits(self.0)
    }

    /// Processors differ in the sign and the payload that they give a NaN, so neither may show.
    #[inline]
    fn canonical(self) -> f64 {
        const NAN: f64 = f64::from_bits(0x7ff8 << 48);
        if self.get().is_nan() { NAN } else { self.get() }
    }
}

impl From<f64> for Float {
    #[inline(always)]
    fn from(value: f64) -> Float {
        Float::new(value)
    }
}

/// Gives the nearest double, and the even one of two.
impl std::str::FromStr for Float {
    type Err = ParseFloatError;

    fn from_str(text: &str) -> Result<Float, ParseFloatError> {
        text.parse().map(Float::new)
    }
}

impl PartialEq for Float {
    #[inline]
    fn eq(&self, other: &Float) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}

impl PartialOrd for Float {
    #[inline]
    fn partial_cmp(&self, other: &Float) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Float {
    #[inline]
    fn cmp(&self, other: &Float) -> Ordering {
        self.canonical().total_cmp(&other.canonical())
    }
}

impl Hash for Float {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.canonical().to_bits().hash(state);
    }
}

/// The fewest digits that read back as the same double: `1.0`, `0.1`, `1e21`, `-inf`, `NaN`.
impl fmt::Display for Float {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = self.get();
        if value != 0.0 && !(1e-4..1e16).contains(&value.abs()) {
            write!(formatter, "{value:e}")
        } else if value.fract() == 0.0 {
            write!(formatter, "{value}.0")
        } else {
            write!(formatter, "{value}")
        }
    }
}

impl fmt::Debug for Float {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
