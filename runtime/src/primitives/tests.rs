//! Reading and printing floats, on random bits.

use super::*;
use crate::Float;

#[test]
fn every_float_reads_back_from_its_text_and_from_no_shorter_one() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let number = Float::new(f64::from_bits(rng.u64(..) & (!0 << rng.u32(..60))));
        for text in [float_to_string(&number), float_to_decimal(&number)] {
            assert_eq!(float_of_string(&text), Some(number), "{text}");
        }
        let text = number.to_string();
        let mantissa = text.split('e').next().unwrap().replace(['-', '.'], "");
        if let Some(decimals) = mantissa.trim_matches('0').len().checked_sub(2)
            && number.get().is_finite()
        {
            assert_ne!(format!("{:.decimals$e}", number.get()).parse(), Ok(number), "{text}");
        }
    }
}

#[test]
fn an_integer_becomes_the_float_that_its_digits_do() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..5_000 {
        // Halfway between two floats, or just beside that.
        let halfway = Int::from(rng.u64(1 << 53..1 << 54) | 1).shift_left(rng.usize(..1000));
        let number = &halfway + &Int::small(rng.i32(-1..=1));
        assert_eq!(Some(float_of_int(&number)), float_of_string(&int_to_string(&number)));
    }
}
