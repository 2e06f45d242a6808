//! A double with a coarse exponent of its own, for long chains of dependent operations.
//!
//! [`Wide`] rewrites its exponent after every operation, and the next one must wait for that. This type rounds
//! in the same way, but rescales only once in 512 bits, on a branch that is almost never taken.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::numeric::{Fraction, Scalar, Wide};

const BLOCK_BITS: i64 = 512;
const BLOCK: f64 = power_of_two(BLOCK_BITS);
const HIGH: f64 = power_of_two(BLOCK_BITS / 2);
const LOW: f64 = 1.0 / HIGH;
/// Below the block of any other number, so that a sum needs no test for zero.
const ZERO: Coarse = Coarse { value: 0.0, blocks: i64::MIN / 4 };

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// `value × BLOCK^blocks`. Unless it is [`ZERO`], the magnitude of `value` is from `LOW` up to `HIGH`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Coarse {
    value: f64,
    blocks: i64,
}

impl Coarse {
    #[inline]
    fn new(value: f64, blocks: i64) -> Coarse {
        if (LOW..HIGH).contains(&value.abs()) { Coarse { value, blocks } } else { Coarse::rescaled(value, blocks) }
    }

    #[cold]
    fn rescaled(value: f64, blocks: i64) -> Coarse {
        match value.abs() {
            0.0 => ZERO,
            size if size < LOW => Coarse::new(value * BLOCK, blocks - 1),
            size if size.is_finite() => Coarse::new(value / BLOCK, blocks + 1),
            _ => Coarse { value, blocks: 0 },
        }
    }
}

impl Add for Coarse {
    type Output = Coarse;

    #[inline]
    fn add(self, other: Coarse) -> Coarse {
        if self.blocks == other.blocks {
            return Coarse::new(self.value + other.value, self.blocks);
        }
        let (large, small) = if self.blocks > other.blocks { (self, other) } else { (other, self) };
        if large.blocks - small.blocks > 1 {
            large
        } else {
            Coarse::new(large.value + small.value / BLOCK, large.blocks)
        }
    }
}

impl Neg for Coarse {
    type Output = Coarse;

    fn neg(self) -> Coarse {
        Coarse::new(-self.value, self.blocks)
    }
}

impl Sub for Coarse {
    type Output = Coarse;

    fn sub(self, other: Coarse) -> Coarse {
        self.add(other.neg())
    }
}

impl Mul for Coarse {
    type Output = Coarse;

    #[inline]
    fn mul(self, other: Coarse) -> Coarse {
        Coarse::new(self.value * other.value, self.blocks + other.blocks)
    }
}

impl Div for Coarse {
    type Output = Coarse;

    #[inline]
    fn div(self, other: Coarse) -> Coarse {
        Coarse::new(self.value / other.value, self.blocks - other.blocks)
    }
}

impl PartialOrd for Coarse {
    fn partial_cmp(&self, other: &Coarse) -> Option<Ordering> {
        self.to_wide().partial_cmp(&other.to_wide())
    }
}

impl Scalar for Coarse {
    #[inline]
    fn zero() -> Coarse {
        ZERO
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.value == 0.0
    }

    #[inline]
    fn from_u64(value: u64) -> Coarse {
        Coarse::new(value as f64, 0)
    }

    fn from_fraction(value: &Fraction) -> Coarse {
        let (mantissa, exponent) = value.to_wide().parts();
        Coarse::new(mantissa * power_of_two(exponent.rem_euclid(BLOCK_BITS)), exponent.div_euclid(BLOCK_BITS))
    }

    fn from_parts(_exact: &Fraction, double: f64) -> Coarse {
        Coarse::new(double, 0)
    }

    fn to_wide(&self) -> Wide {
        Wide::scaled(self.value, self.blocks.saturating_mul(BLOCK_BITS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_that_of_wide_numbers_to_the_last_bit() {
        let mut random = fastrand::Rng::with_seed(8);
        let mut draw = || {
            let value = Fraction::from(random.i32(-9..10)) / Fraction::from(7)
                * Fraction::from(2).pow(random.isize(-1100..1100));
            (Coarse::from_fraction(&value), value.to_wide())
        };
        for _ in 0..20_000 {
            let ((a, x), (b, y)) = (draw(), draw());
            assert_eq!([a + b, a - b, a * b].map(|result| result.to_wide()), [x + y, x - y, x * y]);
            assert!(y.is_zero() || (a / b).to_wide() == x / y);
            assert_eq!(a.partial_cmp(&b), x.partial_cmp(&y));
        }
    }
}
