//! Floating-point numbers with as many digits as a computation asks for.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use dashu_base::BitTest;
use dashu_int::IBig;

use super::{Fraction, Scalar, Wide};

thread_local! {
    static BITS: Cell<usize> = const { Cell::new(128) };
}

/// `mantissa × 2^exponent`. Each result is cut to the bits that [`with_bits`](Self::with_bits) has set.
#[derive(Clone, Debug)]
pub(crate) struct Precise {
    mantissa: IBig,
    exponent: i64,
}

impl Precise {
    /// Runs `work` with this precision on this thread.
    pub(crate) fn with_bits<R>(bits: usize, work: impl FnOnce() -> R) -> R {
        let before = BITS.replace(bits);
        let result = work();
        BITS.set(before);
        result
    }

    fn cut(mantissa: IBig, exponent: i64) -> Precise {
        let excess = mantissa.bit_len().saturating_sub(BITS.get());
        Precise { mantissa: mantissa >> excess, exponent: exponent.saturating_add(excess as i64) }
    }

    /// The power of two just above the value.
    fn top(&self) -> i64 {
        self.exponent.saturating_add(self.mantissa.bit_len() as i64)
    }
}

impl Scalar for Precise {
    fn zero() -> Precise {
        Precise { mantissa: IBig::ZERO, exponent: 0 }
    }

    fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    fn from_u64(value: u64) -> Precise {
        Precise { mantissa: value.into(), exponent: 0 }
    }

    fn from_fraction(value: &Fraction) -> Precise {
        Precise::cut(value.numerator().clone(), 0) / Precise::cut(value.denominator().clone().into(), 0)
    }

    fn to_wide(&self) -> Wide {
        let shift = self.mantissa.bit_len().saturating_sub(120);
        Wide::scaled((&self.mantissa >> shift).to_f64().value(), self.exponent.saturating_add(shift as i64))
    }

    fn plus(&self, other: &Precise) -> Precise {
        let gap = BITS.get() as i64 + 2;
        if self.is_zero() || (!other.is_zero() && other.top().saturating_sub(self.top()) > gap) {
            return other.clone();
        }
        if other.is_zero() || self.top().saturating_sub(other.top()) > gap {
            return self.clone();
        }
        let (high, low) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        Precise::cut((&high.mantissa << high.exponent.abs_diff(low.exponent) as usize) + &low.mantissa, low.exponent)
    }

    fn times(&self, other: &Precise) -> Precise {
        Precise::cut(&self.mantissa * &other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

impl Add for Precise {
    type Output = Precise;

    fn add(self, other: Precise) -> Precise {
        self.plus(&other)
    }
}

impl Sub for Precise {
    type Output = Precise;

    fn sub(self, other: Precise) -> Precise {
        self.plus(&-other)
    }
}

impl Mul for Precise {
    type Output = Precise;

    fn mul(self, other: Precise) -> Precise {
        self.times(&other)
    }
}

impl Div for Precise {
    type Output = Precise;

    fn div(self, other: Precise) -> Precise {
        let shift = BITS.get() + other.mantissa.bit_len();
        let mantissa = (self.mantissa << shift) / other.mantissa;
        // Without its trailing zeros, a chance such as 1/4 stays as cheap as a machine word.
        let zeros = mantissa.trailing_zeros().unwrap_or(0);
        let exponent = self.exponent.saturating_sub(other.exponent).saturating_add(zeros as i64 - shift as i64);
        Precise::cut(mantissa >> zeros, exponent)
    }
}

impl Neg for Precise {
    type Output = Precise;

    fn neg(self) -> Precise {
        Precise { mantissa: -self.mantissa, ..self }
    }
}

impl PartialEq for Precise {
    fn eq(&self, other: &Precise) -> bool {
        self.minus(other).is_zero()
    }
}

impl PartialOrd for Precise {
    fn partial_cmp(&self, other: &Precise) -> Option<Ordering> {
        self.minus(other).mantissa.partial_cmp(&IBig::ZERO)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn formula<T: Scalar>(numbers: &[Fraction]) -> Wide {
        let [a, b, c] = [0, 1, 2].map(|place| T::from_fraction(&numbers[place]));
        let tiny = c.over(&T::from_u64(1 << 60).power(3));
        (a.times(&b).plus(&tiny).over(&b) - a).to_wide()
    }

    #[test]
    fn digits_survive_a_cancellation_of_180_bits() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..200 {
            let mut draw = || Fraction::from(random.i32(-999..999) | 1) / Fraction::from(random.u32(1..999));
            let numbers = [draw(), draw(), draw()];
            let ratio = Precise::with_bits(300, || formula::<Precise>(&numbers)) / formula::<Fraction>(&numbers);
            assert!((ratio.to_f64() - 1.0).abs() < 1e-15);
        }
    }
}
