//! The tail of the chi-square law.

use statrs::function::gamma::{gamma_ur, ln_gamma};

/// ln P(X ≥ `statistic`) for a chi-square law with this many degrees of freedom.
pub(crate) fn ln_chi_square(freedom: f64, statistic: f64) -> f64 {
    let (shape, x) = (freedom / 2.0, statistic / 2.0);
    if x.is_nan() || x <= 0.0 {
        return 0.0;
    }
    if shape <= 0.0 || x == f64::INFINITY {
        return f64::NEG_INFINITY;
    }
    if x <= shape + 1.0 {
        return gamma_ur(shape, x).ln();
    }
    // Legendre's continued fraction, from its far end. The library's own would underflow in its last product.
    let depth = 200 + (10.0 * shape.sqrt()) as u32;
    let level = |i: u32| x + 1.0 - shape + 2.0 * f64::from(i);
    let fraction =
        (1..=depth).rev().fold(level(depth), |below, i| level(i - 1) - f64::from(i) * (f64::from(i) - shape) / below);
    shape * x.ln() - x - ln_gamma(shape) - fraction.ln()
}
