//! Lower bounds on ln p that cost a few operations. A word whose floor cannot pass is never evaluated.

use std::f64::consts::LN_2;

use statrs::function::factorial::ln_binomial;

const LN_4: f64 = 2.0 * LN_2;

/// The floor for one count that is above its expectation, as a function of that expectation.
///
/// Of the laws with mean E, the binomial of c trials has the lightest tail at c, which is (E/c)^c. The allowance is
/// for words that come in clumps, and so are less likely to occur at all.
#[derive(Clone, Copy)]
pub(super) struct Excess {
    pub(super) count: f64,
    pub(super) ln_count: f64,
}

impl Excess {
    #[inline]
    pub(super) fn new(count: u64) -> Self {
        Self { count: count as f64, ln_count: (count as f64).ln() }
    }

    /// The bound as a straight line, which means nothing once the expectation is past the count.
    #[inline]
    pub(super) fn line(self, ln_expected: f64) -> f64 {
        self.count * (ln_expected - self.ln_count) - self.ln_count - 2.0 * LN_4
    }

    /// Infinite where the count is not above the expectation.
    #[inline]
    pub(super) fn floor(self, ln_expected: f64) -> f64 {
        if ln_expected > self.ln_count + 1e-9 { f64::INFINITY } else { self.line(ln_expected) }
    }
}

/// The floor for any count below an expectation of at most `expected`, for words of two letters or more.
#[inline]
pub(super) fn any_deficit(expected: f64) -> f64 {
    -LN_4 * expected
}

/// The floor for `count`. It is infinite where the count is not below the expectation.
#[inline]
pub(super) fn deficit(count: u64, expected: f64) -> f64 {
    let missing = expected * (1.0 + 1e-9) - count as f64;
    if missing < 0.0 { f64::INFINITY } else { any_deficit(expected).max(-(missing + 1.0) * expected.ln_1p() - LN_4) }
}

/// The floor for any cell of a table of at most `total` items: they have fewer than 2^`total` arrangements.
#[inline]
pub(super) fn any_table(total: u64) -> f64 {
    -(total as f64) * LN_2
}

/// The same, where the cell's row or column, or all the others together, hold at most `few` items.
pub(super) fn narrow_table(total: u64, few: u64) -> f64 {
    -ln_binomial(total, few.min(total / 2))
}

/// The occurrences of a word aXb and of its parts, each part with a letter on both sides of X.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    /// N(aXb).
    pub(super) count: u64,
    /// N(aX+).
    pub(super) prefix: u64,
    /// N(+Xb).
    pub(super) suffix: u64,
    /// N(+X+).
    pub(super) middle: u64,
}

impl Cell {
    /// Pearson's χ². The chance of the cell's count is at least exp(−χ² − [`allowance`](Self::allowance)).
    #[inline]
    pub(super) fn chi_square(self) -> f64 {
        let [count, prefix, suffix, middle] = [self.count, self.prefix, self.suffix, self.middle].map(|n| n as f64);
        let margins = prefix * suffix * (middle - prefix) * (middle - suffix);
        if margins > 0.0 { middle * (count * middle - prefix * suffix).powi(2) / margins } else { 0.0 }
    }

    /// What Stirling's formula takes off the chance of any cell of a table of `middle` items.
    #[inline]
    pub(super) fn allowance(middle: u64) -> f64 {
        f64::from(middle.max(1).ilog2() + 4) * LN_2
    }
}
