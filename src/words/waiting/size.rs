//! How large an exact answer would be, found before any of it is computed.

use dashu_base::{BitTest, Gcd};
use dashu_int::UBig;

use super::walk::Walk;
use crate::error::{Result, refuse};
use crate::numeric::{Fraction, Scalar};

/// The most bits in a denominator: about 79,000 digits.
pub(super) const MAX_BITS: usize = 1 << 18;
/// The most bits in all the denominators of one list or matrix.
pub(super) const MAX_REPLY_BITS: usize = 1 << 24;
/// The most products of two machine words, by a bound that real work stays well below.
const MAX_OPERATIONS: f64 = 3e10;

/// The least common denominator, unless it is past the limit.
pub(super) fn common_denominator<'a>(chances: impl IntoIterator<Item = &'a Fraction>) -> Option<UBig> {
    chances.into_iter().try_fold(UBig::ONE, |common, chance| {
        let common = chance.denominator() / (&common).gcd(chance.denominator()) * common;
        (common.bit_len() <= MAX_BITS).then_some(common)
    })
}

/// The bits of the fractions in a solution of a walk's equations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size(f64);

impl Size {
    /// Once each row is scaled to whole numbers, the product of the scales bounds every determinant.
    pub(super) fn of<T: Scalar>(walk: &Walk<T>) -> Size {
        let mut bits = 0;
        for state in 1..walk.len() {
            let chances: Vec<Fraction> =
                walk.steps(state).iter().filter_map(|step| walk.chance(step).to_fraction()).collect();
            let row = common_denominator(&chances);
            bits += row.map_or(MAX_BITS + 1, |denominator| (denominator - UBig::ONE).bit_len());
            if bits > MAX_BITS {
                break;
            }
        }
        Size(bits as f64)
    }

    /// Refuses `numbers` results, each `degree` times this size, that take `operations` steps.
    pub(super) fn check(self, degree: usize, numbers: usize, operations: u64) -> Result<()> {
        let bits = self.0 * degree as f64;
        let remedy = "use shorter words, simpler probabilities or fewer moments, or leave out exact";
        if bits > MAX_BITS as f64 {
            refuse!(LimitExceeded, "the exact fractions could have more than {MAX_BITS} bits, the limit; {remedy}");
        }
        if bits * numbers as f64 > MAX_REPLY_BITS as f64 {
            refuse!(
                LimitExceeded,
                "{numbers} exact fractions of up to {bits} bits pass the limit of {MAX_REPLY_BITS} bits in all; {remedy}"
            );
        }
        let work = operations as f64 * (bits / 64.0 + 16.0).powi(2);
        if work > MAX_OPERATIONS {
            refuse!(
                LimitExceeded,
                "the exact fractions could take {work:.1e} steps, and the limit is {MAX_OPERATIONS:e}; {remedy}"
            );
        }
        Ok(())
    }
}
