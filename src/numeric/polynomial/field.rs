//! Arithmetic modulo a random prime of 60 bits.

use dashu_base::{Sign, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::numeric::Fraction;

/// So many products can be added before one reduction, as the prime is 4 bits short of a word.
pub(super) const LAZY: usize = 16;

/// The integers modulo a prime. An element is stored times 2^64 (Montgomery's form), so 0 is 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Field {
    prime: u64,
    /// The prime's inverse modulo 2^64.
    inverse: u64,
    /// 2^128 modulo the prime.
    square: u64,
    pub(super) one: u64,
}

impl Field {
    /// A random prime, which no input can have been chosen against.
    pub(super) fn random(random: &mut fastrand::Rng) -> Field {
        loop {
            let prime = random.u64(1 << 59..1 << 60) | 1;
            if [3, 5, 7, 11, 13].iter().any(|&small| prime.is_multiple_of(small)) {
                continue;
            }
            let inverse = (0..6).fold(1u64, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x))));
            let one = (1u128 << 64) % u128::from(prime);
            let field = Field { prime, inverse, square: (one * one % u128::from(prime)) as u64, one: one as u64 };
            if field.is_prime() {
                return field;
            }
        }
    }

    /// Miller and Rabin's test. These bases decide it for every number of 64 bits.
    fn is_prime(self) -> bool {
        let twos = (self.prime - 1).trailing_zeros();
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let first = self.power(self.of(base), self.prime >> twos);
            let mut squares = std::iter::successors(Some(first), |&x| Some(self.mul(x, x))).take(twos as usize);
            first == self.one || squares.any(|x| x == self.prime - self.one)
        })
    }

    pub(super) fn prime(self) -> u64 {
        self.prime
    }

    pub(super) fn draw(self, random: &mut fastrand::Rng) -> u64 {
        random.u64(1..self.prime)
    }

    /// Divides by 2^64 a sum of at most [`LAZY`] products.
    #[inline(always)]
    pub(super) fn reduce(self, sum: u128) -> u64 {
        let multiple = u128::from((sum as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub((sum >> 64) as u64, (multiple >> 64) as u64)
    }

    #[inline(always)]
    pub(super) fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    #[inline(always)]
    pub(super) fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a + b, self.prime)
    }

    #[inline(always)]
    pub(super) fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// The sum of the products of corresponding entries, as far as the shorter list goes.
    #[inline]
    pub(super) fn dot(self, left: &[u64], right: &[u64]) -> u64 {
        left.chunks(LAZY).zip(right.chunks(LAZY)).fold(0, |total, (left, right)| {
            let sum = left.iter().zip(right).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
            self.add(total, self.reduce(sum))
        })
    }

    pub(super) fn power(self, base: u64, exponent: u64) -> u64 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.one, |result, bit| {
            let square = self.mul(result, result);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The inverse of 0 is 0.
    pub(super) fn invert(self, value: u64) -> u64 {
        self.power(value, self.prime - 2)
    }

    /// Inverts every entry with one exponentiation. If one is 0, all become 0.
    pub(super) fn invert_all(self, values: &mut [u64]) {
        let mut before = Vec::with_capacity(values.len());
        let mut product = self.one;
        for &value in values.iter() {
            before.push(product);
            product = self.mul(product, value);
        }
        let mut inverse = self.invert(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }

    pub(super) fn of(self, value: u64) -> u64 {
        self.mul(value % self.prime, self.square)
    }

    pub(super) fn of_natural(self, value: &UBig) -> u64 {
        self.of(value % self.prime)
    }

    pub(super) fn of_integer(self, value: &IBig) -> u64 {
        let size = self.of_natural(&value.unsigned_abs());
        if value.sign() == Sign::Negative { self.sub(0, size) } else { size }
    }

    pub(super) fn of_fractions<'a>(self, values: impl Iterator<Item = &'a Fraction> + Clone) -> Vec<u64> {
        let mut below: Vec<u64> = values.clone().map(|value| self.of_natural(value.denominator())).collect();
        self.invert_all(&mut below);
        values.zip(below).map(|(value, below)| self.mul(self.of_integer(value.numerator()), below)).collect()
    }

    /// The integer nearest to 0 that an element stands for.
    pub(super) fn centered(self, element: u64) -> i64 {
        let value = self.reduce(element.into());
        if value > self.prime / 2 { value as i64 - self.prime as i64 } else { value as i64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_is_that_of_remainders() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20 {
            let field = Field::random(&mut random);
            let prime = u128::from(field.prime);
            let left: Vec<u64> = (0..50).map(|_| field.prime - random.u64(1..1 << 20)).collect();
            let right: Vec<u64> = (0..50).map(|_| field.draw(&mut random)).collect();
            let expected = left.iter().zip(&right).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum::<u128>() % prime;
            let [left, right] = [left, right].map(|list| list.into_iter().map(|x| field.of(x)).collect::<Vec<_>>());
            assert_eq!(field.dot(&left, &right), field.of(expected as u64));
            let mut inverses = right.clone();
            field.invert_all(&mut inverses);
            assert_eq!(field.centered(field.dot(&right, &inverses)), 50);
            assert_eq!(field.centered(field.of_integer(&IBig::from(-7))), -7);
        }
    }
}
