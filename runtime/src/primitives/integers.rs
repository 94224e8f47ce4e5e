//! The primitives on integers. Those that can take long on huge ones stay open to the limits.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Pow;

use super::amount;
use crate::{Int, Meter, Str};

/// Work on two numbers is long if the product of their numbers of bits is above this.
const LONG_WORK: u64 = 1 << 38;

#[inline(always)]
pub fn int_add(a: &Int, b: &Int) -> Int {
    a + b
}

#[inline(always)]
pub fn int_sub(a: &Int, b: &Int) -> Int {
    a - b
}

#[inline]
pub fn int_mul(meter: &mut Meter, a: &Int, b: &Int) -> Option<Int> {
    if a.as_small().is_some() && b.as_small().is_some() {
        return Some(a * b);
    }
    on_large(meter, a.clone(), b.clone(), |a, b| a * b)
}

#[inline]
pub fn int_div(a: &Int, b: &Int) -> Option<Int> {
    a.div_floor(b)
}

#[inline]
pub fn int_div_metered(meter: &mut Meter, a: &Int, b: &Int) -> Option<Int> {
    match b.as_small() {
        Some(_) => a.div_floor(b),
        None => on_large(meter, a.clone(), b.clone(), Integer::div_floor),
    }
}

#[inline]
pub fn int_mod(a: &Int, b: &Int) -> Option<Int> {
    a.mod_floor(b)
}

#[inline]
pub fn int_mod_metered(meter: &mut Meter, a: &Int, b: &Int) -> Option<Int> {
    match b.as_small() {
        Some(_) => a.mod_floor(b),
        None => on_large(meter, a.clone(), b.clone(), Integer::mod_floor),
    }
}

pub fn int_pow(meter: &mut Meter, base: &Int, exponent: &Int) -> Option<Int> {
    let mut times = amount(exponent)?;
    let bits_per_factor = match base.as_small() {
        // Only the parity of a huge exponent tells on 0, 1 and -1.
        Some(-1..=1) if times > 2 => {
            times = 2 - u64::from(exponent & &Int::ONE == Int::ONE);
            0.0
        }
        Some(small) => (small as f64).abs().log2(),
        None => base.bit_length() as f64,
    };
    let word = base.as_small().zip(u32::try_from(times).ok());
    if let Some(power) = word.and_then(|(base, times)| base.checked_pow(times)) {
        return Some(power.into());
    }
    let (base, bits) = (base.to_big(), (bits_per_factor * times as f64) as u64);
    meter.reserve(bits / 8)?;
    patiently(meter, bits, bits, move || Pow::pow(base, times)).map(Int::from)
}

#[inline]
pub fn int_shift_left(meter: &mut Meter, a: &Int, distance: &Int) -> Option<Int> {
    let distance = amount(distance)?;
    if *a == Int::ZERO {
        return Some(Int::ZERO);
    }
    meter.reserve(a.bit_length() / 8 + distance / 8)?;
    Some(match usize::try_from(distance) {
        Ok(distance) => a.shift_left(distance),
        Err(_) => (&*a.big() << distance).into(),
    })
}

#[inline]
pub fn int_shift_right(a: &Int, distance: &Int) -> Option<Int> {
    let distance = amount(distance)?;
    Some(match usize::try_from(distance) {
        Ok(distance) => a.shift_right(distance),
        Err(_) => (&*a.big() >> distance).into(),
    })
}

#[inline]
pub fn int_and(a: &Int, b: &Int) -> Int {
    a & b
}

#[inline]
pub fn int_xor(a: &Int, b: &Int) -> Int {
    a ^ b
}

#[inline]
pub fn int_bit_length(a: &Int) -> Int {
    a.bit_length().into()
}

pub fn int_to_string(a: &Int) -> Str {
    a.to_string().into()
}

pub fn int_to_string_metered(meter: &mut Meter, a: &Int) -> Option<Str> {
    if a.as_small().is_some() {
        return Some(int_to_string(a));
    }
    let (big, bits) = (a.to_big(), a.bit_length());
    meter.reserve(bits / 3)?;
    patiently(meter, bits, bits, move || big.to_string()).map(Str::from)
}

pub fn int_of_string(meter: &mut Meter, text: &Str) -> Option<Option<Int>> {
    if let Ok(word) = text.with(str::parse::<i64>) {
        return Some(Some(word.into()));
    }
    let (text, bits) = (text.to_string(), text.len() as u64 * 4);
    let digits = text.strip_prefix(['-', '+']).unwrap_or(&text);
    if !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return Some(None);
    }
    Some(patiently(meter, bits, bits, move || text.parse::<BigInt>())?.ok().map(Int::from))
}

/// It takes copies: a reference would keep every number in memory on the quick paths.
#[cold]
#[inline(never)]
fn on_large(
    meter: &mut Meter,
    a: Int,
    b: Int,
    work: fn(&BigInt, &BigInt) -> BigInt,
) -> Option<Int> {
    let (left, right) = (a.bit_length(), b.bit_length());
    meter.reserve((left + right) / 8)?;
    if !is_long(left, right) {
        return Some(work(&a.big(), &b.big()).into());
    }
    let (a, b) = (a.to_big(), b.to_big());
    meter.wait_for(move || work(&a, &b)).map(Int::from)
}

/// Does work on numbers with this many bits.
fn patiently<T: Send + 'static>(
    meter: &mut Meter,
    left: u64,
    right: u64,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    if is_long(left, right) { meter.wait_for(work) } else { Some(work()) }
}

fn is_long(left: u64, right: u64) -> bool {
    left.saturating_mul(right) > LONG_WORK
}
