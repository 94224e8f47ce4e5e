//! Integers of any size, which cost no allocation while they fit in a word.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, AddAssign, BitAnd, BitXor, Mul, Sub};

use num_bigint::{BigInt, ParseBigIntError, Sign};
use num_integer::Integer;

use super::Shared;
use super::pointer::Word;

/// The library's `int`. A number is boxed only if it does not fit, so each has one form.
#[derive(Clone)]
pub struct Int(Word<BigInt>);

impl Int {
    pub const ZERO: Int = Int::small(0);
    pub const ONE: Int = Int::small(1);

    /// A constant. On a 32-bit target it must fit in 31 bits; `Int::from` takes any number.
    #[inline]
    pub const fn small(value: i32) -> Int {
        Int(Word::immediate((value as isize).checked_mul(2).expect("the constant fits in a word")))
    }

    /// The number, if it is unboxed: every one that has a bit less than a word is.
    #[inline]
    pub fn as_small(&self) -> Option<i64> {
        let bits = self.0.bits();
        (bits & 1 == 1).then_some((bits >> 1) as i64)
    }

    /// The number as a position, if it can be one.
    #[inline]
    pub fn to_usize(&self) -> Option<usize> {
        usize::try_from(self.as_small()?).ok()
    }

    pub fn to_big(&self) -> BigInt {
        self.big().into_owned()
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self.0.as_boxed() {
            None => self.0.bits() < 0,
            Some(big) => big.sign() == Sign::Minus,
        }
    }

    /// The binary digits of the magnitude; 0 has none.
    #[inline]
    pub fn bit_length(&self) -> u64 {
        match self.as_small() {
            Some(small) => u64::from(64 - small.unsigned_abs().leading_zeros()),
            None => self.big().bits(),
        }
    }

    /// The quotient, rounded down; none for a zero divisor.
    #[inline]
    pub fn div_floor(&self, divisor: &Int) -> Option<Int> {
        match (self.as_small(), divisor.as_small()) {
            (_, Some(0)) => None,
            (Some(a), Some(b)) => Some(Integer::div_floor(&a, &b).into()),
            _ => Some(self.clone().combine(divisor.clone(), Integer::div_floor)),
        }
    }

    /// The remainder, with the divisor's sign; none for a zero divisor.
    #[inline]
    pub fn mod_floor(&self, divisor: &Int) -> Option<Int> {
        match (self.as_small(), divisor.as_small()) {
            (_, Some(0)) => None,
            (Some(a), Some(b)) => Some(a.mod_floor(&b).into()),
            _ => Some(self.clone().combine(divisor.clone(), Integer::mod_floor)),
        }
    }

    #[inline]
    pub fn shift_left(&self, distance: usize) -> Int {
        match self.as_small() {
            Some(small) if distance < 63 && self.bit_length() + (distance as u64) < 63 => {
                (small << distance).into()
            }
            _ => (&*self.big() << distance).into(),
        }
    }

    /// Rounds down.
    #[inline]
    pub fn shift_right(&self, distance: usize) -> Int {
        match self.as_small() {
            Some(small) => (small >> distance.min(63)).into(),
            None => (&*self.big() >> distance).into(),
        }
    }

    /// Tells a boxed number from every other that is alive.
    pub(crate) fn address(&self) -> Option<usize> {
        self.0.as_boxed().map(|_| self.0.bits() as usize)
    }

    pub(crate) fn big(&self) -> Cow<'_, BigInt> {
        match self.0.as_boxed() {
            Some(big) => Cow::Borrowed(big),
            None => Cow::Owned((self.0.bits() >> 1).into()),
        }
    }

    /// Applies `quick` to the two tagged words, or `exact` if either is boxed or that overflows.
    #[inline(always)]
    fn operate(
        &self,
        other: &Int,
        quick: impl FnOnce(isize, isize) -> Option<isize>,
        exact: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Int {
        let (a, b) = (self.0.bits(), other.0.bits());
        match (a & b & 1 == 1).then(|| quick(a, b)).flatten() {
            Some(tagged) => Int(Word::immediate(tagged)),
            None => self.clone().combine(other.clone(), exact),
        }
    }

    /// The slow paths take copies. A reference would keep every number in memory on the quick ones.
    #[cold]
    #[inline(never)]
    fn combine(self, other: Int, exact: fn(&BigInt, &BigInt) -> BigInt) -> Int {
        exact(&self.big(), &other.big()).into()
    }

    #[cold]
    #[inline(never)]
    fn compare_boxed(self, other: Int) -> Ordering {
        self.big().cmp(&other.big())
    }

    #[inline]
    fn unboxed(value: impl TryInto<isize>) -> Option<Int> {
        Some(Int(Word::immediate(value.try_into().ok()?.checked_mul(2)?)))
    }

    #[cold]
    fn boxed(value: impl Into<BigInt>) -> Int {
        Int(Word::boxed(Shared::new(value.into())))
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident $quick:expr;)+) => {$(
        impl $operator for &Int {
            type Output = Int;

            #[inline(always)]
            fn $method(self, other: &Int) -> Int {
                self.operate(other, $quick, |a, b| a.$method(b))
            }
        }
    )+};
}

operators! {
    Add add |a, b| a.checked_add(b - 1);
    Sub sub |a, b| a.checked_sub(b - 1);
    Mul mul |a, b| (a >> 1).checked_mul(b - 1);
    BitAnd bitand |a, b| Some(a & b);
    BitXor bitxor |a, b| Some(a ^ b);
}

impl AddAssign<&Int> for Int {
    #[inline(always)]
    fn add_assign(&mut self, other: &Int) {
        let (a, b) = (self.0.bits(), other.0.bits());
        match a.checked_add(b.wrapping_sub(1)) {
            Some(tagged) if a & b & 1 == 1 => self.0.overwrite(Word::immediate(tagged)),
            _ => *self = self.clone().combine(other.clone(), |a, b| a + b),
        }
    }
}

macro_rules! conversions {
    ($($machine:ty),+) => {$(
        impl From<$machine> for Int {
            #[inline]
            fn from(value: $machine) -> Int {
                Int::unboxed(value).unwrap_or_else(|| Int::boxed(value))
            }
        }
    )+};
}

conversions!(i32, i64, u64, usize);

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        Int::unboxed(&value).unwrap_or_else(|| Int::boxed(value))
    }
}

impl std::str::FromStr for Int {
    type Err = ParseBigIntError;

    fn from_str(digits: &str) -> Result<Int, Self::Err> {
        digits.parse::<BigInt>().map(Int::from)
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl PartialEq for Int {
    #[inline(always)]
    fn eq(&self, other: &Int) -> bool {
        let (a, b) = (self.0.bits(), other.0.bits());
        a == b || (a | b) & 1 == 0 && self.clone().compare_boxed(other.clone()).is_eq()
    }
}

impl Eq for Int {}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Int {
    #[inline(always)]
    fn cmp(&self, other: &Int) -> Ordering {
        let (a, b) = (self.0.bits(), other.0.bits());
        if a & b & 1 == 1 { a.cmp(&b) } else { self.clone().compare_boxed(other.clone()) }
    }
}

impl Hash for Int {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.0.as_boxed() {
            Some(big) => big.hash(state),
            None => self.0.bits().hash(state),
        }
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_small() {
            Some(small) => small.fmt(formatter),
            None => self.big().fmt(formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
