//! The primitives on doubles. Their comparisons are those of IEEE 754.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use crate::{Float, Int, Str};

/// No double has more decimals than this.
const MOST_DECIMALS: usize = 1074;

macro_rules! on_doubles {
    ($($name:ident($($operand:ident),+) -> $result:ty = $value:expr;)+) => {$(
        #[inline(always)]
        pub fn $name($($operand: &Float),+) -> $result {
            $(let $operand = $operand.get();)+
            <$result>::from($value)
        }
    )+};
}

on_doubles! {
    float_add(a, b) -> Float = a + b;
    float_sub(a, b) -> Float = a - b;
    float_mul(a, b) -> Float = a * b;
    float_div(a, b) -> Float = a / b;
    float_rem(a, b) -> Float = a % b;
    float_neg(a) -> Float = -a;
    float_abs(a) -> Float = a.abs();
    float_sqrt(a) -> Float = a.sqrt();
    float_floor(a) -> Float = a.floor();
    float_ceil(a) -> Float = a.ceil();
    float_round(a) -> Float = a.round_ties_even();
    float_pow(a, b) -> Float = a.powf(b);
    float_exp(a) -> Float = a.exp();
    float_log(a) -> Float = a.ln();
    float_sin(a) -> Float = a.sin();
    float_cos(a) -> Float = a.cos();
    float_atan2(a, b) -> Float = a.atan2(b);
    float_eq(a, b) -> bool = a == b;
    float_lt(a, b) -> bool = a < b;
    float_le(a, b) -> bool = a <= b;
    float_to_decimal(a) -> Str = a.to_string();
}

#[inline]
pub fn float_of_int(number: &Int) -> Float {
    Float::new(match number.as_small() {
        Some(small) => small as f64,
        None => number.big().to_f64().unwrap_or(f64::NAN),
    })
}

#[inline]
pub fn float_to_int(number: &Float) -> Option<Int> {
    match number.get().to_i64() {
        Some(word) => Some(word.into()),
        None => BigInt::from_f64(number.get()).map(Int::from),
    }
}

pub fn float_of_string(text: &Str) -> Option<Float> {
    text.with(|text| text.parse().ok())
}

pub fn float_literal(text: &Str) -> Float {
    float_of_string(text).unwrap_or(Float::new(f64::NAN))
}

pub fn float_to_string(number: &Float) -> Str {
    number.to_string().into()
}

pub fn float_to_fixed(number: &Float, decimals: &Int) -> Option<Str> {
    let decimals = decimals.to_usize().filter(|decimals| *decimals <= MOST_DECIMALS)?;
    Some(format!("{:.decimals$}", number.get()).into())
}
